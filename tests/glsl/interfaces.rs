//! Locations, interpolation and transform feedback.

use crate::harness::{Ports, build_330, run};
use strandgl::{
    glsl::{LinkOptions, OutputBinding},
    shader::{
        Method, Slot,
        Stage::{Fragment, Vertex},
    },
};

#[test]
fn the_shader_has_the_last_word_on_an_attribute() {
    let source = "layout(location = 1) in ivec2 own; in mat2 many[2]; in uint bound;
        void main() { gl_Position = vec4(own.x, many[1][1].x, bound, gl_InstanceID); }";
    let attribute_bindings = vec![("own".to_owned(), 9), ("bound".to_owned(), 5)];
    let linked = build_330(&[(Vertex, source)], &LinkOptions { attribute_bindings, ..LinkOptions::default() }).unwrap();
    let found: Vec<_> =
        linked.inputs.iter().map(|each| (&*each.leaf.name, each.leaf.array_length, each.location)).collect();
    assert_eq!(
        found,
        [("own", None, Some(1)), ("many", Some(2), Some(6)), ("bound", None, Some(5)), ("gl_InstanceID", None, None)]
    );
}

fn bound(bindings: &[(&str, usize, usize)]) -> LinkOptions {
    let binding = |&(name, location, index): &(&str, _, _)| OutputBinding { name: name.to_owned(), location, index };
    LinkOptions { output_bindings: bindings.iter().map(binding).collect(), ..LinkOptions::default() }
}

#[test]
fn fragment_outputs_fill_the_gaps_that_locations_leave() {
    let source = "out vec4 unused; out float free; layout(location = 1) out float own; out float pair[2], bound[1];
        void main() { free = 1; own = 2; pair = float[](3, 4); bound[0] = 5; }";
    let linked = build_330(&[(Fragment, source)], &bound(&[("own", 7, 0), ("bound[0]", 3, 0)])).unwrap();
    let mut locations: Vec<_> =
        linked.outputs.iter().map(|output| (output.location.unwrap(), &*output.leaf.name)).collect();
    locations.sort();
    assert_eq!(locations, [(0, "free"), (1, "own"), (3, "bound"), (4, "pair")]);
    let written: Vec<_> = run(&linked.stages.fragment.unwrap(), &[], &Ports::new())
        .iter()
        .map(|(&slot, words)| (slot, words[0]))
        .collect();
    assert_eq!(
        written,
        [(0, 1.0), (1, 2.0), (3, 5.0), (4, 3.0), (5, 4.0)].map(|(at, red)| (Slot::FragmentData(at), red))
    );
}

#[test]
fn a_second_source_leaves_room_for_one_colour() {
    let build = |bindings| build_330(&[(Fragment, "out float a, b; void main() { a = 1; b = 2; }")], &bound(bindings));
    let outputs = run(&build(&[("a", 0, 1)]).unwrap().stages.fragment.unwrap(), &[], &Ports::new());
    assert_eq!([outputs[&Slot::SecondSource][0], outputs[&Slot::FragmentData(0)][0]], [1.0, 2.0]);
    assert_eq!(build(&[("a", 0, 1), ("b", 1, 0)]).unwrap_err(), "there is no room for the output `b` at location 1");
    assert_eq!(build(&[("a", 2, 0), ("b", 2, 0)]).unwrap_err(), "there is no room for the output `b` at location 2");
}

#[test]
fn only_varyings_that_are_interpolated_alike_share_a_slot() {
    let varyings = "flat $ int a; $ float b; noperspective $ float c; smooth $ float d; flat centroid $ float e;";
    let vertex = varyings.replace('$', "out") + "void main() { a = 1; b = 2; c = 3; d = 4; e = 5; }";
    let fragment = varyings.replace('$', "in") + "void main() { gl_FragColor = vec4(a + e, b, c, d); }";
    let linked = build_330(&[(Vertex, &vertex), (Fragment, &fragment)], &LinkOptions::default()).unwrap();
    let fragment = linked.stages.fragment.unwrap();
    let slots =
        fragment.inputs.iter().map(|port| (port.interpolation.method, port.components.iter().flatten().count()));
    assert_eq!(slots.collect::<Vec<_>>(), [(Method::Unqualified, 2), (Method::Flat, 2), (Method::NoPerspective, 1)]);
    let between = run(&linked.stages.vertex.unwrap(), &[], &Ports::new());
    assert_eq!(run(&fragment, &[], &between)[&Slot::FragmentColour], [6.0, 2.0, 3.0, 4.0]);
}

#[test]
fn stages_must_agree() {
    for (vertex, fragment, expected) in [
        ("flat out float f;", "in float f;", "`f` has another interpolation in the stage before"),
        (
            "void f() { gl_ClipVertex.x = gl_ClipDistance[0] = 1; }",
            "",
            "`gl_ClipVertex` and `gl_ClipDistance` cannot both be written",
        ),
        ("out B { float f, g; };", "in B { float f; };", "`B` has other members in another shader"),
        (
            "out float f;",
            "in B { float f; }; void g() { discard; } bool b = f > 0 && (g(), true);",
            "the varying `f` is read, but no vertex shader writes it",
        ),
        (
            "void f() { gl_BackColor.r = 1; }",
            "flat in vec4 gl_Color; vec4 c = gl_Color;",
            "`gl_Color` has another interpolation than `gl_BackColor`",
        ),
        (
            "#extension GL_ARB_cull_distance : require\nout float gl_ClipDistance[4], gl_CullDistance[5];",
            "",
            "there are 9 clip and cull distances: the limit is 8",
        ),
    ] {
        let [vertex, fragment] = [vertex, fragment].map(|globals| format!("{globals} void main() {{}}"));
        assert_eq!(
            build_330(&[(Vertex, &vertex), (Fragment, &fragment)], &LinkOptions::default()).unwrap_err(),
            expected
        );
    }
}

const RECORDED: &str =
    "struct S { float f[2]; }; out S s[2]; out vec2 read; out B { float f; } b[2]; out mat4 large[9];
    void main() {
        gl_Position = vec4(1, 2, 3, 4); gl_ClipDistance[5] = 5; s[1].f = float[](6, 7);
        read = vec2(8, 9); b[1].f = 10;
    }";

fn recording(names: &[&str], separate_feedback: bool) -> LinkOptions {
    let feedback_varyings = names.iter().map(|&name| name.to_owned()).collect();
    LinkOptions { feedback_varyings, separate_feedback, ..LinkOptions::default() }
}

#[test]
fn feedback_records_outputs_and_their_parts() {
    let sources = [(Vertex, RECORDED), (Fragment, "in vec2 read; void main() { gl_FragDepth = read.y; }")];
    let recorded = |names, is_separate| {
        let linked = build_330(&sources, &recording(names, is_separate)).unwrap();
        let outputs = run(&linked.stages.vertex.unwrap(), &[], &Ports::new());
        let word = |&(slot, component): &(Slot, u8)| outputs[&slot][usize::from(component)] as u8;
        let buffers: Vec<Vec<_>> =
            linked.feedback_buffers.iter().map(|buffer| buffer.words.iter().flatten().map(word).collect()).collect();
        (
            buffers,
            linked.feedback_varyings.iter().map(|each| (each.kind.unwrap().rows, each.length)).collect::<Vec<_>>(),
        )
    };
    let interleaved = recorded(&["read", "gl_ClipDistance[5]", "s[1].f"], false);
    assert_eq!(interleaved, (vec![vec![8, 9, 5, 6, 7]], vec![(2, 1), (1, 1), (1, 2)]));
    assert_eq!(recorded(&["B[1].f", "gl_Position", "s[1].f[1]"], true).0, [&[10][..], &[1, 2, 3, 4], &[7]]);
}

#[test]
fn feedback_refuses_what_it_cannot_record() {
    const MISSING: &str = "the vertex shader has no such output";
    let cases: [(&[&str], &str); _] = [
        (&["b[1].f"], MISSING),
        (&["s[2].f"], MISSING),
        (&["s[01].f"], MISSING),
        (&["read[0]"], MISSING),
        (&["gl_Layer"], MISSING),
        (&["s[0]"], "its fields must be named one by one"),
        (&["s[0].f", "s[0].f[1]"], "it is named twice"),
        (&["large"], "the limit is 128 components"),
        (&["large[0]", "large[1]", "large[2]", "large[3]", "read"], "the limit is 4 buffers"),
    ];
    for (names, why) in cases {
        let expected = format!("transform feedback cannot record `{}`: {why}", names[names.len() - 1]);
        assert_eq!(build_330(&[(Vertex, RECORDED)], &recording(names, true)).unwrap_err(), expected);
    }
    let alone = build_330(&[(Fragment, "void main() {}")], &recording(&["gl_Position"], false));
    assert_eq!(alone.unwrap_err(), "transform feedback needs a vertex shader");
}
