//! Fog, the tests, blending and masks, in every format.

use crate::studio::*;
use glam::Vec4;
use strandgl::draw::state::*;
use strandgl::gl;
use strandgl::objects::texture::Compare;
use strandgl::pixel::{self, InternalFormat};

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];

#[test]
fn fog_follows_its_three_equations() {
    for (mode, clearness) in
        [(FogMode::Linear, 0.75), (FogMode::Exp, (-1.5f32).exp()), (FogMode::Exp2, (-2.25f32).exp())]
    {
        let mut studio = Studio::new(2, 2);
        studio.state.fog = Fog { enabled: true, mode, colour: Vec4::Y, density: 3.0, end: 2.0, ..Fog::default() };
        studio.cover(RED, -0.5);
        assert_close(studio.pixel(0, 0), [clearness, 1.0 - clearness, 0.0, 1.0]);
    }
}

#[test]
fn every_depth_format_keeps_the_nearest_and_equals_its_clear_value() {
    for format in InternalFormat::all().filter(|format| format.bits(pixel::Channel::Depth) > 0) {
        let mut studio = Studio::with_formats([5, 3], gl::RGBA8, format.name);
        studio.clear([0.0; 4], 0.625, 0);
        (studio.state.depth.enabled, studio.state.depth.function) = (true, Compare::Equal);
        studio.cover(RED, 0.25);
        assert_eq!(studio.pixel(4, 2), RED, "{format:?}");
        studio.state.depth.function = Compare::Less;
        studio.cover(GREEN, -0.5);
        studio.cover(RED, 0.0);
        assert_eq!(studio.pixel(4, 2), GREEN, "{format:?}");
        assert_eq!(studio.renderer.samples_passed(), 30);
    }
}

#[test]
fn every_depth_format_keeps_the_order_of_depths_from_the_far_plane_to_the_near() {
    for format in InternalFormat::all().filter(|format| format.bits(pixel::Channel::Depth) > 0) {
        for (function, passes_of_each) in [(Compare::Less, 1), (Compare::LessOrEqual, 2)] {
            let mut studio = Studio::with_formats([1, 1], gl::RGBA8, format.name);
            studio.clear([0.0; 4], 1.0, 0);
            (studio.state.depth.enabled, studio.state.depth.function) = (true, function);
            let nearer = [0.999, 0.001, 0.0, -0.001, -1.0];
            nearer.iter().for_each(|&z| [z, z, 1.0].into_iter().for_each(|z| studio.cover(RED, z)));
            studio.flush();
            assert_eq!(studio.renderer.samples_passed(), passes_of_each * nearer.len() as u64, "{format:?}");
        }
    }
}

#[test]
fn polygon_offset_settles_a_tie() {
    let mut studio = Studio::new(4, 4);
    studio.clear([0.0; 4], 1.0, 0);
    studio.state.depth.enabled = true;
    studio.cover(RED, 0.7);
    (studio.state.polygon.offset_fill, studio.state.polygon.offset_units) = (true, -1.0);
    studio.cover(GREEN, 0.7);
    assert_eq!(studio.pixel(2, 2), GREEN);
}

#[test]
fn stencil_operations_saturate_wrap_and_obey_the_mask() {
    use StencilOp::*;
    let cases = [
        (Increment, 255, 255),
        (IncrementWrap, 255, 128),
        (Decrement, 0, 0),
        (DecrementWrap, 0, 127),
        (Invert, 1, 126),
    ];
    for name in [gl::DEPTH24_STENCIL8, gl::DEPTH32F_STENCIL8, gl::STENCIL_INDEX8] {
        for (fail, before, after) in cases {
            let mut studio = Studio::with_formats([5, 3], gl::RGBA8, name);
            studio.clear(GREEN, 1.0, before);
            studio.state.stencil.enabled = true;
            studio.state.stencil.faces[FRONT] =
                StencilFace { function: Compare::Never, fail, write_mask: 127, ..Default::default() };
            studio.cover(RED, 0.0);
            assert_eq!(studio.pixel(4, 2), GREEN);
            let mut indices = [0; 15];
            pixel::decode_stencil(format(name).layout, &studio.depth.bytes, &mut indices);
            assert_eq!(indices, [after; 15], "{fail:?}");
        }
    }
}

#[test]
fn a_fragment_that_fails_the_alpha_test_leaves_no_depth() {
    let mut studio = Studio::new(4, 4);
    studio.clear([0.0; 4], 1.0, 0);
    studio.state.depth.enabled = true;
    studio.state.colour.alpha_test = AlphaTest { enabled: true, function: Compare::Greater, reference: 0.5 };
    studio.cover([1.0, 0.0, 0.0, 0.5], -0.5);
    studio.cover(GREEN, 0.5);
    assert_eq!(studio.pixel(0, 0), GREEN);
}

#[test]
fn every_colour_format_blends_through_a_mask() {
    let is_colour = |format: &&InternalFormat| format.renderable && format.layout.class() == pixel::Class::Colour;
    for format in InternalFormat::all().filter(is_colour) {
        let mut studio = Studio::with_formats([5, 3], format.name, gl::DEPTH_COMPONENT16);
        studio.clear([1.0, 1.0, 0.0, 1.0], 1.0, 0);
        let (source, destination) = (BlendFactor::SourceAlpha, BlendFactor::OneMinusSourceAlpha);
        let function = BlendFunction { equation: BlendEquation::Add, source, destination };
        studio.state.colour.blend = Blend { enabled: [true; _], rgb: function, alpha: function, colour: Vec4::ZERO };
        studio.state.colour.masks[0][1] = false;
        studio.cover([0.0, 0.0, 1.0, 0.2], 0.0);
        studio.flush();
        let expected = image(format.name, [5, 3, 1], [0; 3], &[[0.8, 1.0, 0.2, 0.84]]);
        let actual = studio.pixel(4, 2);
        studio.colour = expected;
        assert!(Vec4::from(actual).abs_diff_eq(studio.pixel(4, 2).into(), 1e-4), "{format:?} has {actual:?}");
    }
}

#[test]
fn logical_operations_work_on_stored_bits() {
    for name in [gl::RGBA8, gl::RGBA4] {
        let mut studio = Studio::with_formats([2, 2], name, gl::DEPTH_COMPONENT16);
        studio.clear([0.6, 1.0, 0.0, 0.0], 1.0, 0);
        (studio.state.colour.logic_op_enabled, studio.state.colour.logic_op) = (true, LogicOp::AndReverse);
        studio.cover([1.0, 1.0, 1.0, 0.0], 0.0);
        assert_close(studio.pixel(1, 1), [0.4, 0.0, 1.0, 0.0]);
    }
}

#[test]
fn clearing_obeys_the_scissor() {
    let mut studio = Studio::new(5, 3);
    studio.state.scissors[0] =
        Scissor { enabled: true, rectangle: Rectangle { x: -2, y: 1, width: 5, height: i32::MAX } };
    studio.clear(RED, 1.0, 0);
    assert_eq!(studio.picture(), ["###..", "###..", "....."]);
}
