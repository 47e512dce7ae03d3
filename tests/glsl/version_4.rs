//! What GLSL 4.00 to 4.60 and the ES dialects accept and refuse.

use crate::harness::{build_with, compile, evaluate_in, texts};
use strandgl::{
    glsl::LinkOptions,
    shader::Stage::{self, *},
};

fn errors(stage: Stage, version: &str, source: &str) -> Option<String> {
    let (shader, log) = compile(stage, &[format!("#version {version}\n{source}").as_bytes()]);
    shader.is_none().then(|| texts(&log).join("\n"))
}

#[test]
fn each_feature_comes_with_its_version() {
    for (stage, before, since, source) in [
        (Vertex, "330", "400", "uniform dmat2x3 m;"),
        (Vertex, "330", "400", "uint u = 1;"),
        (Vertex, "330", "400", "subroutine void Step(); subroutine uniform Step step;"),
        (Control, "330", "400", "layout(vertices = 3) out; patch out float f;"),
        (Geometry, "330", "400", "layout(points, invocations = 2) in;"),
        (Vertex, "400", "410", "in dvec2 wide;"),
        (Vertex, "410", "420", "vec2 v = {1, 2};"),
        (Fragment, "410", "420", "layout(binding = 1, offset = 4) uniform atomic_uint counter;"),
        (Fragment, "410", "420", "layout(r32f) uniform image1D strip;"),
        (Vertex, "420", "430", "float grid[2][3];"),
        (Vertex, "420", "430", "buffer B { float rest[]; };"),
        (Compute, "420", "430", "layout(local_size_x = 2) in; shared int i;"),
        (Vertex, "430", "440", "layout(location = 1 + 1, component = 2) out vec2 v;"),
        (Fragment, "440", "450", "float f() { return dFdxFine(gl_FragCoord.x); }"),
        (Vertex, "100", "300 es", "uint u = 1u;"),
        (Compute, "300 es", "310 es", "layout(local_size_x = 2) in;"),
    ] {
        assert!(errors(stage, before, source).is_some(), "{before}: {source}");
        assert_eq!(errors(stage, since, source), None, "{since}: {source}");
    }
}

/// The text in `«»` is the mistake: without it, the shader compiles.
#[test]
fn mistakes_are_refused() {
    for (stage, version, source) in [
        (Vertex, "450", "float f = 1.0«lf»;"),
        (Fragment, "450", "in «d»vec2 wide;"),
        (Compute, "310 es", "buffer B { float rest[]; «float after;» };"),
        (Compute, "450", "buffer B { float grid[2][2]«[]»; };"),
        (Vertex, "450", "out B { float grid[2]«[]»; };"),
        (Vertex, "450", "«readonly» buffer B { int i; }; void f() { i = 1; }"),
        (Vertex, "450", "«writeonly» buffer B { int i; }; int f() { return i; }"),
        (Vertex, "450", "«layout(std430)» uniform B { int i; };"),
        (Vertex, "450", "layout(std140) uniform B { «layout(offset = 4)» vec4 v; };"),
        (Vertex, "450", "layout(location = 0«, component = 2») out vec3 v;"),
        (Vertex, "450", "«int S;» subroutine void S(); subroutine uniform S s; void f() { s(); }"),
        (Vertex, "450", "«patch» out float f;"),
        (Vertex, "450", "«shared» int i;"),
        (Vertex, "450", "void f() { «barrier();» }"),
        (Vertex, "450", "int local; void f() { «atomicAdd(local, 1);» }"),
        (Fragment, "450", "layout(r32f) uniform «i»image1D strip;"),
        (Fragment, "450", "layout(r32f) «readonly» uniform image1D s; void f() { imageStore(s, 0, vec4(0)); }"),
        (Fragment, "450", "layout(binding = 0«, offset = 2») uniform atomic_uint counter;"),
        (Control, "450", "layout(vertices = 3«3») out;"),
        (Control, "450", "out float f[]; void g() { f[gl_InvocationID« + 1»] = 0; }"),
        (Control, "450", "void main() { «if (gl_InvocationID == 0)» barrier(); }"),
        (Evaluation, "450", "layout(quads) in; «layout(triangles) in;»"),
        (Compute, "450", "layout(local_size_x = 1024«0») in;"),
        (Compute, "450", "shared int i« = 1»;"),
        (Compute, "450", "«out» float f;"),
        (Vertex, "300 es", "float f = «1; float g = »1.0;"),
        (Fragment, "300 es", "precision lowp int; out «vec4 colour; out »lowp vec4 other;"),
    ] {
        let ((before, _), (_, after)) = (source.split_once('«').unwrap(), source.split_once('»').unwrap());
        assert_eq!(errors(stage, version, &[before, after].concat()), None, "{source}");
        assert!(errors(stage, version, &source.replace(['«', '»'], "")).is_some(), "{source}");
    }
}

#[test]
fn stages_link_only_when_they_are_whole_and_belong_together() {
    const GROUP: &str = "layout(local_size_x = 1) in;";
    let link = |stages: &[(Stage, &str)], is_separable| {
        let texts: Vec<_> = stages.iter().map(|(_, text)| format!("#version 450\n{text} void main() {{}}")).collect();
        let sources: Vec<_> = stages.iter().zip(&texts).map(|(&(stage, _), text)| (stage, text.as_str())).collect();
        build_with(&sources, &LinkOptions { is_separable, ..LinkOptions::default() }).map(drop)
    };
    assert_eq!(link(&[(Compute, GROUP)], false), Ok(()));
    assert_eq!(link(&[(Evaluation, "layout(quads) in;")], true), Ok(()));
    let cases: [(&[_], _); _] = [
        (&[(Compute, "")], "the size of a work group"),
        (&[(Vertex, ""), (Compute, GROUP)], "cannot be linked with other stages"),
        (&[(Evaluation, "layout(quads) in;")], "needs a vertex shader"),
        (&[(Vertex, ""), (Evaluation, "")], "declares the primitive"),
        (&[(Vertex, ""), (Control, ""), (Evaluation, "layout(quads) in;")], "vertices"),
    ];
    for (stages, part) in cases {
        let log = link(stages, false).unwrap_err();
        assert!(log.contains(part), "{log}");
    }
}

#[test]
fn new_expressions_have_their_values() {
    for (globals, expression, expected) in [
        ("", "(double(v.x) + 1e-12lf - v.x) * 1e12lf > 0.99lf", 1.0),
        ("", "bitfieldReverse(uint(v.y)) >> 28", 4.0),
        ("", "findMSB(int(v.w)) + bitCount(int(v.z))", 4.0),
        ("", "ldexp(v.z, int(v.y))", 12.0),
        ("const int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};", "grid[int(v.x)][int(v.y)] + grid[0].length()", 9.0),
        ("float f(float x) { return 1; } float f(double x) { return 2; }", "f(int(v.x)) + 10 * f(v.x * 1.0lf)", 21.0),
    ] {
        let body = format!("gl_FragColor = vec4({expression});");
        assert_eq!(evaluate_in("450 compatibility", globals, &body, [1.0, 2.0, 3.0, 4.0])[0], expected, "{expression}");
    }
}
