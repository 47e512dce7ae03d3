//! Which vertices make which primitives, as transform feedback records them.

use crate::studio::*;
use strandgl::draw::state::ProvokingVertex;
use strandgl::draw::*;

const NUMBERING: &str = "flat out int number; void main() { number = 100000 * gl_InstanceID + gl_VertexID; }";
const NO_STREAMS: Vertices = Vertices { streams: [None; _], current: &INITIAL_ATTRIBUTES, material_changes: &[] };

/// Emits a point for each vertex of its primitive.
fn listing(layout: &str) -> String {
    format!(
        "layout({layout}) in; layout(points, max_vertices = 6) out; flat in int number[]; flat out int listed;
        void main() {{ for (int i = 0; i < gl_in.length(); i++) {{ listed = number[i]; EmitVertex(); }} }}"
    )
}

fn recorder(geometry: &str) -> Studio {
    let mut studio = Studio::new(1, 1);
    studio.state.rasteriser_discard = true;
    studio.use_program([NUMBERING, geometry, ""], &[if geometry.is_empty() { "number" } else { "listed" }]);
    studio
}

fn record(studio: &mut Studio, mode: Mode, count: usize) -> Vec<u32> {
    studio.submit(&Draw::new(&NO_STREAMS, &[Run { mode, first: 0, count }]))
}

#[test]
fn recorded_primitives_keep_their_winding_and_their_provoking_vertex() {
    for (mode, count, last_provokes, first_provokes) in [
        (Mode::LineLoop, 3, &[0, 1, 1, 2, 2, 0][..], &[0, 1, 1, 2, 2, 0][..]),
        (Mode::TriangleStrip, 4, &[0, 1, 2, 2, 1, 3], &[0, 1, 2, 1, 3, 2]),
        (Mode::TriangleFan, 4, &[0, 1, 2, 0, 2, 3], &[1, 2, 0, 2, 3, 0]),
        (Mode::Quads, 7, &[0, 1, 3, 1, 2, 3], &[0, 2, 3, 0, 1, 2]),
        (Mode::Polygon, 4, &[1, 2, 0, 2, 3, 0], &[0, 1, 2, 0, 2, 3]),
        (Mode::LineStripAdjacency, 5, &[1, 2, 2, 3], &[1, 2, 2, 3]),
        (Mode::TriangleStripAdjacency, 8, &[0, 2, 4, 4, 2, 6], &[0, 2, 4, 2, 6, 4]),
    ] {
        let studio = &mut recorder("");
        assert_eq!(record(studio, mode, count), last_provokes, "{mode:?}");
        studio.state.lighting.provoking_vertex = ProvokingVertex::First;
        assert_eq!(record(studio, mode, count), first_provokes, "{mode:?}");
    }
}

#[test]
fn a_geometry_program_sees_the_adjacent_vertices() {
    assert_eq!(
        record(&mut recorder(&listing("lines_adjacency")), Mode::LineStripAdjacency, 5),
        [0, 1, 2, 3, 1, 2, 3, 4]
    );
    let studio = &mut recorder(&listing("triangles_adjacency"));
    assert_eq!(record(studio, Mode::TriangleStripAdjacency, 7), [0, 1, 2, 5, 4, 3]);
    let three = [[0, 1, 2, 6, 4, 3], [4, 0, 2, 5, 6, 8], [4, 2, 6, 9, 8, 7]];
    assert_eq!(record(studio, Mode::TriangleStripAdjacency, 10), three.concat());
    assert_eq!(studio.renderer.primitives_generated(0), 24);
}

#[test]
fn restarts_and_instances_agree_with_separate_draws_across_batches() {
    const RESTART: u16 = 7;
    let random = &mut Random(1);
    let numbers: Vec<u16> = (0..3000)
        .map(|at| if at > 1000 && random.one_in(6) { RESTART } else { 8 + random.below(900) as u16 })
        .collect();
    let studio = &mut recorder("");
    let mut draw = |mode, numbers: &[u16], restart, instances| {
        let indices = Some(Indices { bytes: bytemuck::cast_slice(numbers), kind: IndexType::U16 });
        let runs = &[Run { mode, first: 0, count: numbers.len() }];
        studio.submit(&Draw { indices, base_vertex: -3, restart, instances, ..Draw::new(&NO_STREAMS, runs) })
    };
    for mode in (0..14).filter_map(<Mode as strandgl::gl::Enum>::from_gl) {
        let apart: Vec<_> =
            numbers.split(|&index| index == RESTART).flat_map(|part| draw(mode, part, None, 1)).collect();
        let expected: Vec<_> =
            (0..3).flat_map(|instance| apart.iter().map(move |number| 100_000 * instance + number)).collect();
        assert!(apart.len() > 500 && apart.iter().all(|&number| numbers.contains(&(number as u16 + 3))), "{mode:?}");
        assert!(draw(mode, &numbers, Some(RESTART.into()), 3) == expected, "{mode:?}");
    }
}

#[test]
fn a_huge_draw_is_recorded_in_parts_and_one_without_primitives_ends_at_once() {
    let studio = &mut recorder("");
    let mut draw = |mode, instances| {
        studio.submit(&Draw { instances, ..Draw::new(&NO_STREAMS, &[Run { mode, first: 0, count: 2 }]) })
    };
    assert_eq!(draw(Mode::Triangles, i32::MAX as usize), []);
    let expected = (0..400_000u32).map(|vertex| (vertex / 2).wrapping_mul(100_000) + vertex % 2);
    assert!(draw(Mode::Lines, 200_000).into_iter().eq(expected));
}

#[test]
fn emitted_strips_end_where_the_program_says_and_at_its_limit() {
    let geometry = "layout(points) in; layout(triangle_strip, max_vertices = 9) out; flat in int number[]; flat out int listed;
        void main() {
            for (int i = 0; i < 20; i++) { listed = 10 * gl_PrimitiveIDIn + i; EmitVertex(); if (i == 3 || i == 5) EndPrimitive(); }
        }";
    let expected: Vec<_> = (0..600).flat_map(|id| [0, 1, 2, 2, 1, 3, 6, 7, 8].map(|number| 10 * id + number)).collect();
    assert!(record(&mut recorder(geometry), Mode::Points, 600) == expected);
}
