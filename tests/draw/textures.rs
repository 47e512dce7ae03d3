//! Sampling and texture environments, with values worked out from the specification.

use crate::studio::*;
use glam::Vec4;
use strandgl::draw::Mode;
use strandgl::draw::attribute;
use strandgl::draw::state::{CombineFunction, CombineSource, EnvironmentMode};
use strandgl::gl;
use strandgl::objects::texture::{Filter, Target, Wrap};

/// The colour of a point with these coordinates on unit 0.
fn look_up(studio: &mut Studio, coordinates: [f32; 3]) -> [f32; 4] {
    studio.current[attribute::TEXTURE] = glam::Vec3::from(coordinates).extend(1.0);
    studio.draw(Mode::Points, &[at(0.5, 0.5)]);
    studio.pixel(0, 0)
}

#[test]
fn wrap_modes_choose_their_texels() {
    let cases = [
        (Wrap::Repeat, [0.2, 0.4, 0.4]),
        (Wrap::MirroredRepeat, [0.6, 0.2, 0.6]),
        (Wrap::Clamp, [0.6, 0.6, 0.8]),
        (Wrap::ClampToEdge, [0.2, 0.2, 0.6]),
        (Wrap::ClampToBorder, [1.0, 0.6, 1.0]),
        (Wrap::MirrorClampToEdge, [0.6, 0.2, 0.6]),
    ];
    for name in [gl::RGB8, gl::LUMINANCE8, gl::RGBA16F] {
        for (wrap, expected) in cases {
            let mut studio = Studio::new(1, 1);
            let parameters =
                studio.set_image(0, Target::D1, [0, 0], image(name, [2, 1, 1], [0; 3], &[grey(0.2), grey(0.6)]));
            (parameters.wrap, parameters.border_colour) = ([wrap; 3], [1f32.to_bits(); 4]);
            for (s, expected) in [-0.75, 0.0, 3.0].into_iter().zip(expected) {
                assert_close(look_up(&mut studio, [s, 0.0, 0.0]), grey(expected));
            }
        }
    }
}

#[test]
fn border_texels_take_the_place_of_the_border_colour() {
    let mut studio = Studio::new(1, 1);
    let texels = [1.0, 0.2, 0.4, 0.8].map(grey);
    studio.set_image(0, Target::D1, [0, 0], image(gl::RGBA8, [4, 1, 1], [1, 0, 0], &texels)).wrap = [Wrap::Clamp; 3];
    for (s, expected) in [(0.0, 0.6), (0.25, 0.2), (1.0, 0.6)] {
        assert_close(look_up(&mut studio, [s, 0.0, 0.0]), grey(expected));
    }
}

#[test]
fn the_level_of_detail_picks_and_mixes_levels() {
    let cases = [
        (Filter::NearestMipmapNearest, 0.25, 0.4),
        (Filter::LinearMipmapLinear, 0.25, 0.5),
        (Filter::Linear, 1.0, 0.0),
    ];
    for (filter, bias, expected) in cases {
        let mut studio = Studio::new(2, 2);
        for level in 0..3 {
            let image = image(gl::RGBA8, [4 >> level, 4 >> level, 1], [0; 3], &[grey(0.4 * level as f32)]);
            studio.set_image(0, Target::D2, [0, level], image).min_filter = filter;
        }
        studio.state.units[0].environment.lod_bias = bias;
        studio.cover_with(0.0, 0.0, 1.0);
        assert_close(studio.pixel(1, 1), grey(expected));
    }
}

#[test]
fn volumes_filter_along_three_axes() {
    let mut studio = Studio::new(1, 1);
    let texels: Vec<_> = (0..8).map(|index| [index & 1, index >> 1 & 1, index >> 2, 1].map(|bit| bit as f32)).collect();
    studio.set_image(0, Target::D3, [0, 0], image(gl::RGBA8, [2, 2, 2], [0; 3], &texels));
    assert_close(look_up(&mut studio, [0.35, 0.5, 0.65]), [0.2, 0.5, 0.8, 1.0]);
}

#[test]
fn a_cube_looks_up_the_face_and_its_corner() {
    let mut studio = Studio::new(1, 1);
    for face in 0..6 {
        let texels = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|[s, t]| [s, t, face as f32 / 5.0, 1.0]);
        studio.set_image(0, Target::Cube, [face, 0], image(gl::RGBA8, [2, 2, 1], [0; 3], &texels));
    }
    assert_close(look_up(&mut studio, [2.0, 1.0, -1.0]), [1.0, 0.0, 0.0, 1.0]);
    assert_close(look_up(&mut studio, [1.0, -2.0, -1.0]), [1.0, 1.0, 0.6, 1.0]);
    assert_close(look_up(&mut studio, [1.0, -1.0, -2.0]), [0.0, 1.0, 1.0, 1.0]);
}

#[test]
fn depth_is_compared_before_it_is_filtered() {
    let mut studio = Studio::new(1, 1);
    let depths = image(gl::DEPTH_COMPONENT24, [2, 1, 1], [0; 3], &[grey(0.2), grey(0.6)]);
    studio.set_image(0, Target::D1, [0, 0], depths).compare = true;
    assert_close(look_up(&mut studio, [0.375, 0.0, 0.5]), grey(0.25));
}

#[test]
fn environments_depend_on_the_base_format() {
    let cases = [
        (EnvironmentMode::Replace, gl::ALPHA8, [0.5, 0.5, 0.5, 0.4]),
        (EnvironmentMode::Modulate, gl::LUMINANCE8, [0.1, 0.1, 0.1, 0.5]),
        (EnvironmentMode::Decal, gl::RGBA8, [0.38, 0.7, 0.3, 0.5]),
        (EnvironmentMode::Blend, gl::INTENSITY8, [0.6, 0.4, 0.4, 0.4]),
        (EnvironmentMode::Add, gl::RGBA8, [0.7, 1.0, 0.5, 0.2]),
    ];
    for (mode, name, expected) in cases {
        let mut studio = Studio::new(1, 1);
        studio.set_image(0, Target::D2, [0, 0], image(name, [1; 3], [0; 3], &[[0.2, 1.0, 0.0, 0.4]]));
        (studio.state.units[0].environment.mode, studio.state.units[0].environment.colour) = (mode, Vec4::X);
        studio.cover([0.5; 4], 0.0);
        assert_close(studio.pixel(0, 0), expected);
    }
}

#[test]
fn a_combiner_reads_a_later_unit() {
    let mut studio = Studio::new(1, 1);
    for (unit, texel) in [(0, [1.0, 0.6, 0.0, 1.0]), (7, [0.8, 1.0, 0.6, 1.0])] {
        studio.set_image(unit, Target::D2, [0, 0], image(gl::RGBA8, [1; 3], [0; 3], &[texel]));
    }
    let environment = &mut studio.state.units[0].environment;
    (environment.mode, environment.rgb.function) = (EnvironmentMode::Combine, CombineFunction::Dot3Rgba);
    environment.rgb.sources[1] = CombineSource::Texture7;
    studio.cover([1.0; 4], 0.0);
    assert_close(studio.pixel(0, 0), [0.48, 0.6, 0.36, 0.6]);
}

#[test]
fn float_texels_are_clamped_only_after_the_environment() {
    let mut studio = Studio::new(1, 1);
    studio.set_image(0, Target::D2, [0, 0], image(gl::RGBA32F, [1; 3], [0; 3], &[[3.0, -2.0, 9.0, 5.0]]));
    studio.set_image(1, Target::D2, [0, 0], image(gl::RGBA8, [1; 3], [0; 3], &[grey(0.6)]));
    studio.cover([0.2; 4], 0.0);
    assert_close(studio.pixel(0, 0), [0.36, 0.0, 0.6, 1.0]);
}

#[test]
fn a_primitive_keeps_the_image_that_its_texture_loses_before_the_flush() {
    let mut studio = Studio::new(1, 1);
    studio.set_image(0, Target::D2, [0, 0], image(gl::RGBA8, [4, 4, 1], [0; 3], &[[1.0; 4]]));
    studio.cover([1.0; 4], 0.0);
    studio.set_image(0, Target::D2, [0, 0], image(gl::RGBA8, [0; 3], [0; 3], &[]));
    assert_eq!(studio.pixel(0, 0), [1.0; 4]);
}
