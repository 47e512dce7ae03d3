//! The mistakes that only GLSL 1.30 and later can make.

use crate::messages::check_in;
use strandgl::shader::Stage;

#[track_caller]
fn check(stage: Stage, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        check_in(stage, &format!("#version 330\n{source}"), &format!("error: {expected}"));
    }
}

#[test]
fn in_directives() {
    let cases = [
        ("#if 1\n#endif @DONE", "`#endif` should end before `DONE`"),
        ("#undef @GL_core_profile", "the name `GL_core_profile` is reserved"),
        ("#define A  1 + 2\n#define A 1  + 2\n#define @A 1+ 2", "the macro `A` already has another definition"),
    ];
    check(Stage::Vertex, &cases);
}

#[test]
fn with_integers() {
    let cases = [
        ("uint u = @4294967296u;", "4294967296 does not fit in 32 bits"),
        ("uint u = @1;", "cannot initialise `u`, which is uint, with int"),
        ("int i = 1 @& 2u;", "`&` cannot take int and uint"),
        ("float f = 1.0 @% 2;", "`%` cannot take float and int"),
        ("int i = 1 @<< ivec2(1);", "`<<` cannot take int and ivec2"),
        ("bool b = @~true;", "`~` cannot take bool"),
        ("void f() { switch (@1.0) { case 1: break; } }", "`switch` takes int or uint, not float"),
        ("void f() { switch (1u) { case @1: break; } }", "the `case` must be uint, not int"),
        ("void f(int i) { switch (i) { case @i: break; } }", "the `case` must be constant"),
        ("void f() { switch (1) { case -1: case @-1: break; } }", "the `switch` already has `case -1`"),
        ("void f() { switch (1) { default: @default: break; } }", "the `switch` already has a `default`"),
        ("void f() { switch (1) { @case 1: } }", "the last label of a `switch` needs a statement"),
        ("void f() { switch (1) { default: { @case 1: ; } } }", "`case` must stand directly inside a `switch`"),
        ("void f() { switch (1) { default: @continue; } }", "`continue` is not inside a loop"),
    ];
    check(Stage::Fragment, &cases);
}

#[test]
fn in_fragment_shaders() {
    let cases = [
        ("in ivec2 @i;", "`i` is ivec2, and so must be `flat`"),
        ("out mat2 @m;", "the output `m` cannot be mat2"),
        ("@flat out vec4 c;", "only what passes between stages can be `centroid` or have an interpolation"),
        ("@flat varying vec4 v;", "this qualifier needs `in` or `out`, not `attribute` or `varying`"),
        ("highp @bool b;", "bool cannot have a precision"),
        (
            "layout(location = 0) in vec4 @v;",
            "a location needs `#version 410` or `#extension GL_ARB_separate_shader_objects : enable`",
        ),
        ("layout(index = 1) out vec4 @c;", "`index` needs `location`"),
        (
            "layout(binding = 1) uniform @B { int i; };",
            "a binding needs `#version 420` or `#extension GL_ARB_shading_language_420pack : enable`",
        ),
        ("out vec4 c; void f() { c.r = 1.0; @gl_FragColor = c; }", "`c` and `gl_FragColor` cannot both be written"),
        ("vec4 p = gl_FragCoord; in vec4 @gl_FragCoord;", "`gl_FragCoord` cannot be declared after it is used"),
        (
            "uniform samplerCubeShadow s; float f = @textureLod(s, vec4(1), 0.0);",
            "`textureLod(samplerCubeShadow, vec4, float)` needs `#extension GL_EXT_texture_shadow_lod : enable`",
        ),
        ("vec4 c = @gl_Color;", "`gl_Color` needs the compatibility profile in GLSL 3.30"),
        ("uniform sampler1D s; int i; vec4 c = textureOffset(s, 0.0, @i);", "the offset of a texel must be constant"),
        (
            "uniform sampler1D s[2]; int i; vec4 c = texture(s[@i], 0.0);",
            "choosing a sampler by an index that is not constant needs `#version 400` or \
             `#extension GL_ARB_gpu_shader5 : enable`",
        ),
    ];
    check(Stage::Fragment, &cases);
}

#[test]
fn in_interface_blocks() {
    let cases = [
        (
            "in @B { vec4 v; } b; vec4 w = b.v;",
            "a block of inputs is only available in tessellation control, tessellation evaluation, geometry and fragment shaders",
        ),
        ("uniform B { sampler2D @s; };", "a member of an interface block cannot be sampler2D"),
        ("uniform B { @out int i; };", "a member of this interface block cannot be `out`"),
        ("uniform B { layout(@std140) int i; };", "the layout qualifier `std140` is not allowed here"),
        ("uniform B { int i; }; int @B;", "`B` is already declared in this scope"),
        ("uniform B { int i; } b; int j = b.@j;", "`B` has no member `j`"),
        ("uniform B { int i; } b[2]; int j = b.@i;", "the array of `B` needs an index"),
        ("uniform B { int i; } b[2]; int j, k = b[@j].i;", "the index of `B` must be constant"),
        ("uniform B { int i; } b; bool same = @b == b;", "the interface block `B` is no value: only its members are"),
        ("uniform B { int i; } b; void f() { @b.i++; }", "`i` is a uniform and cannot be written"),
        ("out float @gl_ClipDistance[9];", "`gl_ClipDistance` cannot have 9 elements: the limit is 8"),
        (
            "out gl_PerVertex { vec4 gl_Position; }; float f = @gl_PointSize;",
            "`gl_PointSize` is not in the shader's own `gl_PerVertex`",
        ),
    ];
    check(Stage::Vertex, &cases);
}

#[test]
fn in_geometry_shaders() {
    let cases = [
        ("in vec4 @v;", "the input `v` must be an array of vertices"),
        ("layout(lines) in; in vec4 @v[3];", "the inputs have 3 vertices here, but 2 earlier"),
        ("in float v[]; float f = v[2]; @layout(lines) in;", "`v` cannot have 2 elements: the index 2 is used"),
        ("int n = gl_in.@length();", "this instance of `gl_PerVertex` is no array with a length"),
        ("layout(points) out; @layout(line_strip) out;", "the primitive contradicts an earlier layout"),
        ("layout(@triangles) out;", "the layout qualifier `triangles` is not allowed here"),
        ("@layout(max_vertices = 257) out;", "`max_vertices` cannot be 257: the limit is 256"),
    ];
    check(Stage::Geometry, &cases);
}
