//! Multisampling: which samples a shape covers, and what happens to each.

use crate::studio::*;
use glam::Vec2;
use strandgl::draw::state::*;
use strandgl::draw::{Mode, attribute};
use strandgl::gl;
use strandgl::objects::{SAMPLE_POSITIONS, SAMPLES};

const SIDE: usize = 40;

fn multisampled(side: usize) -> Studio {
    Studio::with_formats([side; 2], gl::RGBA32F, gl::DEPTH24_STENCIL8).with_samples()
}

/// The red of each sample of a pixel.
fn reds(studio: &mut Studio, x: usize, y: usize) -> [f32; SAMPLES] {
    std::array::from_fn(|sample| studio.sample(x, y, sample)[0])
}

/// Checks every sample that is not within rounding of the outline. `depth_inside` is negative outside.
#[track_caller]
fn assert_covers(studio: &mut Studio, depth_inside: impl Fn(Vec2) -> f32) {
    let mut covered = 0;
    for (x, y) in (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y))) {
        for (red, position) in reds(studio, x, y).into_iter().zip(SAMPLE_POSITIONS) {
            let depth = depth_inside(Vec2::new(x as f32, y as f32) + Vec2::from(position));
            assert!(depth.abs() < 0.01 || (red > 0.0) == (depth > 0.0), "{position:?} of ({x}, {y}) at {depth}");
            covered += usize::from(red > 0.0);
        }
    }
    assert!(covered > 0);
}

#[test]
fn shapes_cover_the_samples_within_them() {
    for seed in 0..16 {
        let random = &mut Random(seed);
        let [a, b, c] = [(); 3].map(|()| Vec2::new(random.unit(), random.unit()) * SIDE as f32);
        let (size, positions) = (1.0 + 6.0 * random.unit(), [a, b, c].map(|point| at(point.x, point.y)));
        let draw = |mode, count, is_sprite| {
            let mut studio = multisampled(SIDE);
            (studio.state.line.width, studio.state.point.size, studio.state.point.sprite) = (size, size, is_sprite);
            studio.state.polygon.smooth = true;
            studio.draw(mode, &positions[..count]);
            studio
        };
        let left_of = |from: Vec2, to: Vec2, point: Vec2| (to - from).normalize().perp_dot(point - from);
        let winding = left_of(a, b, c).signum();
        assert_covers(&mut draw(Mode::Triangles, 3, false), |point| {
            [(a, b), (b, c), (c, a)]
                .map(|(from, to)| left_of(from, to, point) * winding)
                .into_iter()
                .fold(9.0, f32::min)
        });
        assert_covers(&mut draw(Mode::Lines, 2, false), |point| {
            let along = (b - a).normalize().dot(point - a);
            (size / 2.0 - left_of(a, b, point).abs()).min(along).min(a.distance(b) - along)
        });
        assert_covers(&mut draw(Mode::Points, 1, false), |point| size / 2.0 - point.distance(a));
        assert_covers(&mut draw(Mode::Points, 1, true), |point| size / 2.0 - (point - a).abs().max_element());
    }
}

#[test]
fn polygons_that_meet_on_samples_draw_each_once() {
    let mut studio = multisampled(4);
    let blend = &mut studio.state.colour.blend;
    (blend.enabled, blend.rgb.destination) = ([true; _], BlendFactor::One);
    let hub = at(1.375, 1.125);
    let rim =
        [(-9.0, 1.125), (-8.625, -8.875), (1.375, -9.0), (19.0, 1.125), (11.375, 11.125), (1.375, 19.0), (-9.0, 1.125)];
    studio.draw(Mode::TriangleFan, &[&[hub][..], &rim.map(|(x, y)| at(x, y))].concat());
    for pixel in 0..16 {
        assert_eq!(reds(&mut studio, pixel % 4, pixel / 4), [1.0; SAMPLES], "{pixel}");
    }
}

#[test]
fn each_sample_has_its_own_depth_unless_multisampling_is_off() {
    for (is_on, expected, passed) in [(true, [1.0, 0.0, 1.0, 0.0], 2), (false, [1.0; 4], 4)] {
        let mut studio = multisampled(1);
        (studio.state.depth.enabled, studio.state.multisample.enabled) = (true, is_on);
        studio.clear([0.0; 4], 0.55, 0);
        studio.draw(Mode::Quads, &[[0.0, 0.0, -1.0, 1.0], [1.0, 0.0, 1.0, 1.0], [1.0; 4], [0.0, 1.0, -1.0, 1.0]]);
        assert_eq!(reds(&mut studio, 0, 0), expected);
        assert_eq!(studio.renderer.samples_passed(), passed);
    }
}

#[test]
fn alpha_coverage_and_the_mask_each_remove_samples() {
    let plain = Multisample::default();
    for (state, expected) in [
        (Multisample { alpha_to_coverage: true, ..plain }, [0.75, 0.75, 0.75, 0.0]),
        (Multisample { alpha_to_coverage: true, alpha_to_one: true, ..plain }, [1.0, 1.0, 1.0, 0.0]),
        (Multisample { coverage: true, coverage_value: 0.25, coverage_invert: true, ..plain }, [0.0, 0.75, 0.75, 0.75]),
        (Multisample { mask_enabled: true, mask: 0b1010, alpha_to_coverage: true, ..plain }, [0.0, 0.75, 0.0, 0.0]),
        (Multisample { enabled: false, mask_enabled: true, mask: 0, alpha_to_one: true, ..plain }, [0.75; 4]),
    ] {
        let mut studio = multisampled(1);
        studio.state.multisample = state;
        studio.cover([1.0, 1.0, 1.0, 0.75], 0.0);
        assert_eq!([0, 1, 2, 3].map(|sample| studio.sample(0, 0, sample)[3]), expected, "{state:?}");
    }
}

#[test]
fn a_point_below_the_threshold_fades_instead_of_shrinking() {
    let mut studio = multisampled(4);
    (studio.state.point.size, studio.state.point.fade_threshold) = (1.5, 3.0);
    studio.draw(Mode::Points, &[at(2.0, 2.0)]);
    assert_eq!(studio.sample(1, 1, 0), [1.0, 1.0, 1.0, 0.25]);
}

#[test]
fn a_centroid_lies_within_the_primitive() {
    for (qualifier, expected) in [("", 0.5), ("centroid", 0.875)] {
        let mut studio = multisampled(1);
        studio.use_shaders(
            &format!(
                "{qualifier} varying float x; void main() {{ x = gl_MultiTexCoord0.x; gl_Position = ftransform(); }}"
            ),
            &format!("{qualifier} varying float x; void main() {{ gl_FragColor = vec4(x); }}"),
        );
        let corners = [at(0.75, -1.0), at(4.75, -1.0), at(0.75, 3.0)];
        studio.draw_streams(Mode::Triangles, &corners, &[(attribute::TEXTURE, &corners)]);
        assert_eq!(reds(&mut studio, 0, 0), [0.0, expected, 0.0, 0.0], "{qualifier}");
    }
}
