//! Where the members of uniform blocks lie, as the GL is told and as programs read them.

use crate::harness::{build_330, evaluate_330};
use strandgl::{
    glsl::{Home, LinkOptions, Stages},
    shader::Stage::{Fragment, Vertex},
};

const BLOCKS: &str = "
    struct Part { vec2 pair; mat2x3 m; float last; };
    layout(std140) uniform Plain { float f; vec3 three; float fits; vec2 two[2]; bool flag; Part part; float after; };
    layout(row_major) uniform Rows { mat2x3 ms[2]; layout(column_major) mat3x2 columns; Part parts[2]; } rows[2];";

#[test]
fn members_are_listed_with_their_offsets_and_strides() {
    let (vertex, fragment) = ("void main() { gl_Position = vec4(rows[0].columns); }", "void main() {}");
    let sources = [(Vertex, &[BLOCKS, vertex].concat()[..]), (Fragment, &[BLOCKS, fragment].concat())];
    let linked = build_330(&sources, &LinkOptions::default()).unwrap();
    let blocks: Vec<_> =
        linked.blocks.iter().map(|each| (&*each.name, each.bytes, each.members.len(), each.stages)).collect();
    let (none, vertex) = (Stages::default(), Stages::default().with(Vertex));
    assert_eq!(blocks, [("Plain", 160, 9, none), ("Rows[0]", 304, 8, vertex), ("Rows[1]", 304, 8, vertex)]);
    for (name, block, offset, array_stride, matrix_stride, is_row_major) in [
        ("three", 0, 16, 0, 0, false),
        ("fits", 0, 28, 0, 0, false),
        ("two", 0, 32, 16, 0, false),
        ("flag", 0, 64, 0, 0, false),
        ("part.pair", 0, 80, 0, 0, false),
        ("part.m", 0, 96, 0, 16, false),
        ("after", 0, 144, 0, 0, false),
        ("Rows.ms", 1, 0, 48, 16, true),
        ("Rows.columns", 1, 96, 0, 16, false),
        ("Rows.parts[1].m", 1, 240, 0, 16, true),
        ("Rows.parts[1].last", 1, 288, 0, 0, false),
    ] {
        let uniform = linked.uniforms.iter().find(|uniform| uniform.leaf.name == name).unwrap();
        let Home::Block(member) = uniform.home else { panic!("{name} is in no block") };
        let found = (member.block, member.offset, member.array_stride, member.matrix_stride, member.is_row_major);
        assert_eq!(found, (block, offset, array_stride, matrix_stride, is_row_major), "{name}");
    }
}

/// Each word of a buffer holds its index, and 1000 more for each block before.
#[test]
fn programs_read_those_offsets() {
    for (expression, expected) in [
        ("three.z, fits, two[i].y, flag", [6, 7, 13, 1]),
        ("part.m[i], after", [28, 29, 30, 36]),
        ("rows[1].ms[i][i], rows[0].columns[i + 1].y", [2013, 2017, 2021, 1033]),
        ("rows[0].parts[i].m[0][i], rows[0].ms[0][i].zx[i], two[i + 9].x, two[-i].x", [1064, 1001, 0, 0]),
        ("rows[1].parts[i] == rows[1].parts[1], rows[0].parts[i] == rows[0].parts[0], rows.length(), f", [1, 0, 2, 0]),
    ] {
        let body = format!("int i = int(v.x); gl_FragColor = vec4({expression});");
        assert_eq!(evaluate_330(BLOCKS, &body, [1.0; 4]), expected.map(|word: i16| f32::from(word)), "{expression}");
    }
}

#[test]
fn stages_must_agree_and_keep_to_the_limits() {
    for (vertex, fragment, expected) in [
        ("uniform B { int i, j; };", "uniform B { int j, i; };", "`B` has other members in another shader"),
        ("uniform B { int i; };", "uniform B { uint i; };", "`i` is uint here, but int in another shader"),
        ("uniform B { int i; } b[2];", "uniform B { int i; } b[3];", "`B` has other instances in another shader"),
        ("uniform B { int i; };", "layout(std140) uniform B { int i; };", "`B` has another layout in another shader"),
        (
            "uniform B { mat2 m; };",
            "layout(row_major) uniform B { mat2 m; };",
            "`m` has another layout in another shader",
        ),
        ("uniform B { int i; };", "uniform int i;", "`i` is in another interface block in another shader"),
        ("uniform B { float f[4097]; };", "", "with `f`, the block passes the limit of 65536 bytes"),
        ("uniform B { int i; } b[15]; int j = b[0].i;", "", "with `B`, the vertex uniform blocks pass the limit of 14"),
        ("uniform B { int i; } b[60000];", "", "with `B`, the uniform blocks pass the limit of 84"),
    ] {
        let [vertex, fragment] = [vertex, fragment].map(|globals| format!("{globals} void main() {{}}"));
        assert_eq!(
            build_330(&[(Vertex, &vertex), (Fragment, &fragment)], &LinkOptions::default()).unwrap_err(),
            expected
        );
    }
}
