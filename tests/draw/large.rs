//! Draws that are large enough to be shared among threads give what the same primitives do a few at a time.

use crate::studio::*;
use strandgl::draw::state::{BlendFactor, Rectangle};
use strandgl::draw::*;

const SIDE: usize = 96;

/// Corners that lie close to those before them.
fn wander(random: &mut Random, count: usize) -> Vec<[f32; 4]> {
    let mut place = [40.0; 2];
    let mut step = || {
        place =
            place.map(|along: f32| (along + 0.25 * (random.below(65) as f32 - 32.0)).clamp(-8.0, SIDE as f32 + 8.0));
        at(place[0], place[1])
    };
    (0..count).map(|_| step()).collect()
}

/// With this blending the order of primitives shows.
fn blending(threads: usize) -> Studio {
    let mut studio = Studio::new(SIDE, SIDE);
    studio.renderer.max_threads = Some(threads);
    let blend = &mut studio.state.colour.blend;
    (blend.enabled, blend.rgb.source, blend.rgb.destination) =
        ([true; _], BlendFactor::SourceAlpha, BlendFactor::OneMinusSourceAlpha);
    studio
}

#[test]
fn a_large_draw_keeps_its_order_across_instances_restarts_and_flushes() {
    const RESTART: u32 = u32::MAX;
    let random = &mut Random(7);
    let positions = wander(random, 30_000);
    let colours: Vec<_> = positions.iter().map(|_| [(); 4].map(|()| random.unit())).collect();
    let indices: Vec<_> = (0..30_000).map(|index| if random.one_in(700) { RESTART } else { index }).collect();
    let mut vertices = Vertices { streams: [None; _], current: &INITIAL_ATTRIBUTES, material_changes: &[] };
    (vertices.streams[attribute::POSITION], vertices.streams[attribute::COLOUR]) =
        (stream(&positions), stream(&colours));
    for mode in [Mode::Points, Mode::LineLoop, Mode::Triangles, Mode::TriangleStrip, Mode::Quads] {
        let mut expected = blending(1);
        let strips = indices.split(|&index| index == RESTART).filter(|strip| !strip.is_empty());
        for strip in strips.clone().chain(strips.clone()).chain(strips) {
            expected.submit(&Draw::new(&vertices, &[Run { mode, first: strip[0] as usize, count: strip.len() }]));
        }
        expected.flush();
        for threads in [1, usize::MAX] {
            let (mut studio, runs) = (blending(threads), [Run { mode, first: 0, count: indices.len() }]);
            let indices = Some(Indices { bytes: bytemuck::cast_slice(&indices), kind: IndexType::U32 });
            studio.submit(&Draw { indices, restart: Some(RESTART), instances: 3, ..Draw::new(&vertices, &runs) });
            studio.flush();
            assert!(studio.colour.bytes[..] == expected.colour.bytes[..], "{mode:?}");
            assert_eq!(studio.renderer.samples_passed(), expected.renderer.samples_passed(), "{mode:?}");
            assert_eq!(studio.renderer.primitives_generated(0), expected.renderer.primitives_generated(0), "{mode:?}");
        }
    }
}

#[test]
fn a_large_draw_numbers_its_primitives_from_the_start() {
    let mut studio = Studio::new(SIDE, SIDE);
    let fragment = "void main() { gl_FragColor = vec4(gl_PrimitiveID % 96, gl_PrimitiveID / 96, 0, 0) / 255.0; }";
    studio.use_program(["void main() { gl_Position = ftransform(); }", "", fragment], &[]);
    let pixels = || (0..SIDE * SIDE).map(|index| [index % SIDE, index / SIDE]);
    studio.draw(Mode::Points, &pixels().map(|[x, y]| at(x as f32 + 0.5, y as f32 + 0.5)).collect::<Vec<_>>());
    studio.flush();
    assert!(studio.colour.bytes.chunks(4).map(|texel| [texel[0], texel[1]].map(usize::from)).eq(pixels()));
}

/// A triangle that the scissor cuts goes by spans, whatever its size.
#[test]
fn small_triangles_cover_the_samples_that_spans_would() {
    let positions = wander(&mut Random(8), 600);
    for is_multisampled in [false, true] {
        let new = || if is_multisampled { blending(1).with_samples() } else { blending(1) };
        let (mut whole, mut in_columns) = (new(), new());
        (whole.current[attribute::COLOUR].w, in_columns.current[attribute::COLOUR].w) = (0.1, 0.1);
        whole.draw(Mode::TriangleStrip, &positions);
        in_columns.state.scissors[0].enabled = true;
        for x in 0..SIDE as i32 {
            in_columns.state.scissors[0].rectangle = Rectangle { x, y: 0, width: 1, height: SIDE as i32 };
            in_columns.draw(Mode::TriangleStrip, &positions);
        }
        whole.flush();
        in_columns.flush();
        assert!(whole.renderer.samples_passed() > 2000);
        assert!(whole.colour.bytes[..] == in_columns.colour.bytes[..], "multisampled: {is_multisampled}");
    }
}
