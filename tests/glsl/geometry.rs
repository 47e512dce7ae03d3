//! Geometry shaders, between the other two stages.

use crate::harness::{Ports, build_330, run, run_geometry};
use strandgl::{
    glsl::LinkOptions,
    shader::{
        GeometryLayout, Primitive, Slot,
        Stage::{Fragment, Geometry, Vertex},
    },
};

const LAYOUT: &str = "layout(lines) in; layout(line_strip, max_vertices = 3) out;";

#[test]
fn values_pass_through_all_three_stages() {
    let vertex = "in vec4 dead; out vec4 unused; out float plain; out Group { float some[]; vec2 pair; } group;
        void main() {
            gl_Position = gl_Vertex; gl_ClipDistance[4] = gl_Vertex.y; unused = dead;
            plain = gl_Vertex.x * 2; group.some[1] = gl_Vertex.z; group.pair = gl_Vertex.wx;
        }";
    let geometry = "in vec4 unused[]; in float plain[]; in Group { float some[]; vec2 pair; } groups[];
        out Group { vec4 colour; };
        void main() {
            for (int i = int(plain[0]) - 1; i >= 0; i--) {
                colour = vec4(plain[i], groups[i].some[1], groups[1 - i].pair.x, gl_in[i].gl_ClipDistance[4]);
                gl_Position = gl_in[i].gl_Position;
                EmitVertex();
            }
        }";
    let fragment = "in Group { vec4 colour; } group; void main() { gl_FragColor = group.colour; }";
    let sources = [(Vertex, vertex), (Geometry, &[LAYOUT, geometry].concat()), (Fragment, fragment)];
    let linked = build_330(&sources, &LinkOptions::default()).unwrap();
    assert_eq!(linked.inputs.iter().map(|input| &input.leaf.name).collect::<Vec<_>>(), ["gl_Vertex"]);
    let geometry = linked.stages.geometry.unwrap();
    let layout = geometry.layout.geometry.unwrap();
    assert_eq!(
        layout,
        GeometryLayout { input: Primitive::Lines, output: Primitive::Lines, max_vertices: 3, invocations: 1 }
    );

    let corners = [[1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]];
    let [first, second] = corners
        .map(|corner| run(linked.stages.vertex.as_ref().unwrap(), &[], &Ports::from([(Slot::Attribute(0), corner)])));
    let [strip] = &run_geometry(&geometry, &[&first, &second])[..] else { panic!("there is not one strip") };
    let shade = |vertex: &Ports| {
        (vertex[&Slot::Position], run(linked.stages.fragment.as_ref().unwrap(), &[], vertex)[&Slot::FragmentColour])
    };
    let expected = [(corners[1], [10.0, 7.0, 4.0, 6.0]), (corners[0], [2.0, 3.0, 8.0, 2.0])];
    assert_eq!(strip.iter().map(shade).collect::<Vec<_>>(), expected);
}

#[test]
fn strips_end_where_they_are_told_to_and_at_the_limit() {
    let geometry = "void main() {
        for (int i = 0; i < 100; i++) { EmitVertex(); if (i == 1) EndPrimitive(); gl_PointSize = i + 1; }
    }";
    let sources = [(Vertex, "void main() {}"), (Geometry, &[LAYOUT, geometry].concat())];
    let geometry = build_330(&sources, &LinkOptions::default()).unwrap().stages.geometry.unwrap();
    let sizes = |strip: &Vec<Ports>| strip.iter().map(|vertex| vertex[&Slot::PointSize][0]).collect::<Vec<_>>();
    assert_eq!(run_geometry(&geometry, &[]).iter().map(sizes).collect::<Vec<_>>(), [&[0.0, 1.0][..], &[2.0]]);
}

#[test]
fn link_errors() {
    for (vertex, geometry, expected) in [
        ("", ["layout(points) in;", "layout(points) out;"], "no geometry shader declares `max_vertices`"),
        ("", [LAYOUT, "layout(points) in;"], "another shader declares the input primitive differently"),
        ("", [LAYOUT, "in float f[3];"], "`f` must have 2 elements"),
        ("", [LAYOUT, "vec4 p = gl_in[2].gl_Position;"], "`gl_in` has 2 elements, but the index 2 is used"),
        ("out float f[2];", [LAYOUT, "in float f[];"], "`f` is float here, but float[2] in another shader"),
        ("out B { float f; } b[2];", [LAYOUT, "in B { float f; } b[];"], "`B` has other instances in the stage before"),
        (
            "out gl_PerVertex { vec4 gl_Position; };",
            [LAYOUT, "float size = gl_in[0].gl_PointSize;"],
            "the stage before declares `gl_PerVertex` differently",
        ),
    ] {
        let [vertex, first] = [vertex, geometry[0]].map(|globals| format!("{globals} void main() {{}}"));
        let sources = [(Vertex, &*vertex), (Geometry, &first), (Geometry, geometry[1])];
        assert_eq!(build_330(&sources, &LinkOptions::default()).unwrap_err(), expected);
    }
    let alone = build_330(&[(Geometry, &[LAYOUT, "void main() {}"].concat())], &LinkOptions::default());
    assert_eq!(alone.unwrap_err(), "a geometry shader needs a vertex shader");
}
