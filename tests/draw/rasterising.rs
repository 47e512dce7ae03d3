//! Which pixels points, lines, polygons and images cover.

use crate::studio::*;
use glam::Vec4;
use strandgl::draw::state::{BlendFactor, PolygonMode, PolygonStipple};
use strandgl::draw::{Mode, PixelRow, WindowVertex, attribute};
use strandgl::gl;

/// Whether a pixel's centre is in a triangle, by exact arithmetic on subpixels. Left and bottom edges are inside.
fn covers(corners: [[i64; 2]; 3], [x, y]: [i64; 2]) -> bool {
    let cross = |[a, b, c]: [[i64; 2]; 3]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let winding = cross(corners).signum();
    (0..3).all(|index| {
        let (from, to) = (corners[index], corners[(index + 1) % 3]);
        let sides = [cross([from, to, [256 * x + 128, 256 * y + 128]]), from[1] - to[1], to[0] - from[0]];
        sides.map(|side| side * winding) > [0; 3]
    })
}

fn adding(mut studio: Studio) -> Studio {
    let blend = &mut studio.state.colour.blend;
    (blend.enabled, blend.rgb.destination, blend.alpha.destination) = ([true; _], BlendFactor::One, BlendFactor::One);
    studio
}

#[test]
fn triangles_cover_exactly_the_centres_inside_them() {
    let mut random = Random(1);
    for _ in 0..400 {
        let (step, reach) = (random.pick(&[1, 128, 256]), random.pick(&[4, 40, 8000]));
        let mut coordinate = || (random.below(2 * reach * 256 / step) * step) as i64 + 256 * (32 - reach as i64);
        let corners = [(); 3].map(|()| [coordinate(), coordinate()]);
        let mut studio = Studio::new(64, 64);
        studio.draw(Mode::Triangles, &corners.map(|[x, y]| at(x as f32 / 256.0, y as f32 / 256.0)));
        studio.flush();
        for (index, texel) in (0..).zip(studio.colour.bytes.chunks(4)) {
            assert_eq!(texel[0] != 0, covers(corners, [index % 64, index / 64]), "pixel {index} of {corners:?}");
        }
    }
}

#[test]
fn a_clipped_fan_draws_every_pixel_once() {
    let mut random = Random(2);
    for radius in [100.0, 1e5, 1e9] {
        let mut studio = adding(Studio::new(61, 47));
        let rim: Vec<_> = (0..40).map(|step| ((step as f32 + random.unit()) * 9.0).to_radians().sin_cos()).collect();
        let rim = rim.iter().chain(&rim[..1]).map(|(sin, cos)| at(radius * cos, radius * sin));
        studio.current[attribute::COLOUR] = Vec4::splat(0.2);
        studio.draw(Mode::TriangleFan, &[at(20.3, 30.1)].into_iter().chain(rim).collect::<Vec<_>>());
        studio.flush();
        assert!(studio.colour.bytes.iter().all(|&byte| byte == 51), "radius {radius}");
    }
}

#[test]
fn lines_leave_out_their_last_pixel() {
    let mut studio = Studio::new(8, 4);
    studio.draw(Mode::Lines, &[at(0.5, 0.5), at(6.5, 2.5), at(7.5, 3.5), at(7.5, 0.5), at(3.5, 3.5), at(0.5, 3.5)]);
    assert_eq!(studio.picture(), [".###...#", ".....#.#", "..###..#", "##......"]);
}

#[test]
fn a_line_from_boundary_to_boundary_covers_the_pixels_between() {
    let mut studio = Studio::new(6, 4);
    studio.draw(Mode::Lines, &[at(1.0, 0.5), at(4.0, 0.5), at(4.0, 2.5), at(1.0, 2.5), at(5.5, 1.0), at(5.5, 3.0)]);
    assert_eq!(studio.picture(), ["......", ".###.#", ".....#", ".###.."]);
}

#[test]
fn a_wide_stippled_strip_keeps_counting() {
    let mut studio = Studio::new(16, 4);
    let line = &mut studio.state.line;
    (line.width, line.stipple, line.stipple_pattern, line.stipple_repeat) = (2.0, true, 0b1101_0011, 2);
    studio.draw(Mode::LineStrip, &[at(0.0, 2.0), at(5.0, 2.0), at(16.0, 2.0)]);
    assert_eq!(studio.picture(), ["................", "####....##..####", "####....##..####", "................"]);
}

#[test]
fn even_points_centre_on_corners_and_odd_ones_on_pixels() {
    let mut studio = Studio::new(8, 4);
    studio.state.point.size = 2.5;
    studio.draw(Mode::Points, &[at(1.5, 1.25)]);
    studio.state.point.size = 3.0;
    studio.draw(Mode::Points, &[at(6.0, 2.75)]);
    assert_eq!(studio.picture(), [".....###", ".....###", ".##..###", ".##....."]);
}

#[test]
fn outlines_follow_edge_flags_and_hide_diagonals() {
    let mut studio = Studio::new(8, 4);
    studio.state.polygon.modes = [PolygonMode::Line; 2];
    let flags = [[1.0; 4], [0.0; 4], [1.0; 4], [1.0; 4]];
    let corners = [at(0.5, 0.5), at(6.5, 0.5), at(6.5, 3.5), at(0.5, 3.5)];
    studio.draw_streams(Mode::Polygon, &corners, &[(attribute::EDGE_FLAG, &flags)]);
    assert_eq!(studio.picture(), ["#######.", "#.......", "#.......", "######.."]);
}

#[test]
fn polygon_stipple_is_fixed_to_the_window() {
    let mut studio = Studio::new(8, 2);
    studio.state.polygon.stipple = true;
    studio.state.polygon_stipple = PolygonStipple(std::array::from_fn(|row| 0b1011 << row));
    studio.cover([1.0; 4], 0.0);
    assert_eq!(studio.picture(), [".##.#...", "##.#...."]);
}

#[test]
fn the_coverage_of_smooth_shapes_adds_up_to_their_area() {
    let shapes = [
        (Mode::Points, &[at(15.2, 16.7)][..], 25.0 * std::f32::consts::PI),
        (Mode::Lines, &[at(4.1, 5.0), at(20.1, 17.0)], 60.0),
        (Mode::Quads, &[at(3.3, 2.2), at(23.3, 2.2), at(28.0, 22.2), at(8.0, 22.2)], 400.0),
    ];
    for (mode, corners, area) in shapes {
        let mut studio = adding(Studio::with_formats([32, 32], gl::RGBA32F, gl::DEPTH_COMPONENT16));
        let state = &mut studio.state;
        (state.point.smooth, state.line.smooth, state.polygon.smooth) = (true, true, true);
        (state.point.size, state.line.width) = (10.0, 3.0);
        studio.draw(mode, corners);
        let total: f32 = (0..32 * 32).map(|index| studio.pixel(index % 32, index / 32)[3]).sum();
        assert!((total / area - 1.0).abs() < 0.02, "{mode:?} covers {total}, not {area}");
    }
}

#[test]
fn pixels_zoom_and_mirror_and_bitmaps_are_clipped() {
    let mut studio = Studio::new(8, 4);
    let raster = WindowVertex { position: at(7.0, 2.0).into(), ..WindowVertex::default() };
    studio.with_inputs(|renderer, inputs| {
        renderer.draw_pixels(inputs, &raster, [-2.0, 2.0], [0, 0], PixelRow::Colour(&[[1.0; 4], [0.0; 4], [1.0; 4]]));
        renderer.bitmap(inputs, &raster, [13.0, 2.0], 10, &[0b0100_0000, 0b11, 0b1011_1111, 0b00]).unwrap();
    });
    assert_eq!(studio.picture(), [".##..##.", ".##..##.", ".#......", "#.##...."]);
}
