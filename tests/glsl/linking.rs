//! Shaders together: what they share, and what a program says of itself.

use crate::harness::{Ports, build, build_bound, colour, run};
use strandgl::{
    glsl::{ActiveUniform, Home},
    shader::{Slot, attribute},
};

#[test]
fn shaders_of_one_stage_share_globals_and_functions() {
    let first = "struct S { float f; }; float all[]; float start = gl_Color.x + 1.0; void fill(S s);
        void main() { fill(S(5.0)); gl_FragColor = vec4(all[0], all[1], start, 0); }";
    let second = "struct S { float f; }; float all[]; float start;
        void fill(S s) { all[3] = s.f; all[1] = all[3] + start; all[0] = start++; }";
    assert_eq!(colour(&build(&[], &[first, second]).unwrap(), [1.0; 4]), [2.0, 7.0, 3.0, 0.0]);
}

#[test]
fn only_the_varyings_that_matter_are_computed() {
    let varyings = "varying vec4 unused; varying vec3 few[60]; varying mat2 m;";
    let vertex = "attribute vec4 dead;
        void main() { gl_Position = gl_Vertex; unused = dead; few[59] = gl_Vertex.xyz; m = mat2(gl_Vertex * 2.0); }";
    let fragment = "void main() { vec4 copy = unused; gl_FragColor = vec4(few[59].zx, m[1]); }";
    let linked = build(&[&[varyings, vertex].concat()], &[&[varyings, fragment].concat()]).unwrap();
    assert_eq!(linked.inputs.iter().map(|input| &input.leaf.name).collect::<Vec<_>>(), ["gl_Vertex"]);
    let inputs = Ports::from([(Slot::Attribute(0), [1.0, 2.0, 3.0, 4.0])]);
    let between = run(&linked.stages.vertex.unwrap(), &[], &inputs);
    assert_eq!(between.keys().collect::<Vec<_>>(), [&Slot::Position, &Slot::Varying(0)]);
    assert_eq!(run(&linked.stages.fragment.unwrap(), &[], &between)[&Slot::FragmentColour], [3.0, 1.0, 6.0, 8.0]);
}

#[test]
fn attributes_fill_the_gaps_that_bindings_leave() {
    let source = "attribute float dead, a, bound, alias; attribute mat3 m;
        void main() { float x = dead; gl_Position = vec4(a, bound, alias, m[2].x) + gl_Vertex; }";
    let linked = build_bound(&[source], &[], &[("bound", 2), ("alias", 2), ("dead", 1)]).unwrap();
    let mut locations: Vec<_> = linked.inputs.iter().map(|each| (each.leaf.name.as_str(), each.location)).collect();
    locations.sort();
    assert_eq!(
        locations,
        [("a", Some(1)), ("alias", Some(2)), ("bound", Some(2)), ("gl_Vertex", None), ("m", Some(3))]
    );
    let inputs = (0..6).map(|location| (Slot::Attribute(attribute::generic(location) as u8), [location as f32; 4]));
    assert_eq!(run(&linked.stages.vertex.unwrap(), &[], &inputs.collect())[&Slot::Position], [1.0, 2.0, 2.0, 5.0]);
    assert_eq!(
        build_bound(&[source], &[], &[("m", 14)]).unwrap_err(),
        "0:1(55): error: the attribute `m` does not fit at location 14"
    );
}

#[test]
fn uniforms_are_listed_by_their_basic_parts() {
    let vertex = "#version 120
        struct Light { vec3 colour; float weights[2]; }; uniform Light lights[2];
        uniform float unused, some[10]; uniform bvec2 on = bvec2(0, 1);
        void main() { gl_Position = vec4(lights[1].colour, some[3]) * gl_NormalScale; }";
    let linked = build(&[vertex], &["uniform float some[10]; void main() { gl_FragColor = vec4(some[5]); }"]).unwrap();
    let parts = linked.uniforms.iter().map(|ActiveUniform { leaf, home, .. }| {
        let first_word = if let Home::Words { first, .. } = *home { Some(first) } else { None };
        (leaf.name.as_str(), leaf.kind.rows, leaf.array_length, first_word)
    });
    let expected = [
        ("lights[0].colour", 3, None, Some(12)),
        ("lights[0].weights", 1, Some(2), Some(15)),
        ("lights[1].colour", 3, None, Some(17)),
        ("lights[1].weights", 1, Some(2), Some(20)),
        ("some", 1, Some(6), Some(2)),
        ("on", 2, None, Some(0)),
        ("gl_NormalScale", 1, None, None),
    ];
    assert_eq!(parts.collect::<Vec<_>>(), expected);
    assert_eq!(linked.uniform_words[..3], [0, 1, 0]);
}

#[test]
fn one_shader_of_a_later_version_lets_the_position_go_unwritten() {
    assert!(build(&["#version 130\nvoid main() {}"], &["#version 140\nvoid main() {}"]).is_ok());
}

#[test]
fn link_errors_point_at_their_cause() {
    const MAIN: &str = "void main() { gl_Position = vec4(0); }";
    let cases: [(&[&str], &[&str], &str); _] = [
        (&["void f() {}"], &[], "0:1(1): error: no vertex shader defines `main`"),
        (&["void main() {}"], &[], "0:1(6): error: the vertex shader does not write `gl_Position`"),
        (&[MAIN, MAIN], &[], "0:1(6): error: `main()` is also defined in another shader"),
        (&[], &["void f(int);\nvoid main() { f(1); }"], "0:2(15): error: `f(int)` is called, but no shader defines it"),
        (
            &[MAIN, "void g(); void f() { g(); }", "void f(); void g() { f(); }"],
            &[],
            "0:1(16): error: `f()` is recursive",
        ),
        (
            &[MAIN, "uniform vec2 u;"],
            &["uniform int u; void main() {}"],
            "0:1(13): error: `u` is int here, but vec2 in another shader",
        ),
        (
            &[MAIN, "varying vec2 v;"],
            &["varying vec3 v; void main() {}"],
            "0:1(14): error: `v` is vec3 here, but vec2 in another shader",
        ),
        (&[MAIN, "int i = 1;", "int i = 2;"], &[], "0:1(5): error: `i` has another value in another shader"),
        (
            &[MAIN, "struct S { int a; } s;", "struct S { int b; } s;"],
            &[],
            "0:1(21): error: `s` is S, which has other fields in another shader",
        ),
        (
            &[MAIN, "int a[2];", "int a[]; void f() { a[2] = 0; }"],
            &[],
            "0:1(5): error: `a` has 2 elements in one shader, and the index 2 in another",
        ),
        (
            &[MAIN],
            &["varying vec4 v; void main() { gl_FragColor = v; }"],
            "0:1(14): error: the varying `v` is read, but no vertex shader writes it",
        ),
        (
            &[],
            &["void main() { gl_FragColor.r = 1.0; }", "void f() { gl_FragData[0].r = 1.0; }"],
            "0:1(6): error: `gl_FragColor` and `gl_FragData` cannot both be written",
        ),
    ];
    for (vertex, fragment, expected) in cases {
        assert_eq!(build(vertex, fragment).unwrap_err(), expected);
    }
}
