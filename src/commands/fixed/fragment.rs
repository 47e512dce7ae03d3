//! The tests and operations on fragments, and the write masks.

use crate::{
    commands::typed,
    context::{Context, Result, require},
    draw::state::{BlendEquation, BlendFactor, Face, MAX_DRAW_BUFFERS, StencilFace, StencilOp},
    gl::{self, Features, Name},
    pixel::saturate,
};
use glam::Vec4;

pub fn alpha_function(gl: &mut Context, function: u32, reference: f32) -> Result {
    let test = &mut gl.state.colour.alpha_test;
    (test.function, test.reference) = (typed(function, "func")?, reference);
    Ok(())
}

fn change_stencil(gl: &mut Context, face: u32, change: impl Fn(&mut StencilFace)) -> Result {
    gl.state.stencil.faces[typed::<Face>(face, "face")?.sides()].iter_mut().for_each(change);
    Ok(())
}

pub fn stencil_function(gl: &mut Context, face: u32, function: u32, reference: i32, value_mask: u32) -> Result {
    let function = typed(function, "func")?;
    change_stencil(gl, face, |face| *face = StencilFace { function, reference, value_mask, ..*face })
}

pub fn stencil_operations(gl: &mut Context, face: u32, operations: [u32; 3]) -> Result {
    let [fail, depth_fail, depth_pass] = operations.map(|name| {
        let operation = typed(name, "operation")?;
        let wraps = matches!(operation, StencilOp::IncrementWrap | StencilOp::DecrementWrap);
        gl.need(if wraps { Features::EXT_STENCIL_WRAP } else { Features::NONE }, gl::INVALID_ENUM, Name(name))
            .and(Ok(operation))
    });
    let (fail, depth_fail, depth_pass) = (fail?, depth_fail?, depth_pass?);
    change_stencil(gl, face, |face| *face = StencilFace { fail, depth_fail, depth_pass, ..*face })
}

pub fn stencil_mask(gl: &mut Context, face: u32, mask: u32) -> Result {
    change_stencil(gl, face, |face| face.write_mask = mask)
}

pub fn depth_function(gl: &mut Context, function: u32) -> Result {
    gl.state.depth.function = typed(function, "func")?;
    Ok(())
}

pub fn depth_mask(gl: &mut Context, write: bool) -> Result {
    gl.state.depth.write = write;
    Ok(())
}

pub fn colour_mask(gl: &mut Context, mask: [u8; 4]) -> Result {
    gl.state.colour.masks = [mask.map(|flag| flag != 0); _];
    Ok(())
}

pub fn draw_buffer(index: u32) -> Result<usize> {
    const LAST: usize = MAX_DRAW_BUFFERS - 1;
    require!(index as usize <= LAST, INVALID_VALUE, "index {index} is past the last draw buffer ({LAST})");
    Ok(index as usize)
}

pub fn indexed_colour_mask(gl: &mut Context, index: u32, mask: [u8; 4]) -> Result {
    gl.state.colour.masks[draw_buffer(index)?] = mask.map(|flag| flag != 0);
    Ok(())
}

pub fn index_mask(gl: &mut Context, mask: u32) -> Result {
    gl.fixed.index.write_mask = mask;
    Ok(())
}

/// What a context needs for a factor of the source, or else of the destination.
fn factor_needs(name: u32, is_source: bool) -> Features {
    match (name, is_source) {
        (gl::CONSTANT_COLOR..=gl::ONE_MINUS_CONSTANT_ALPHA, _) => Features::EXT_BLEND_COLOR,
        (gl::SRC_COLOR | gl::ONE_MINUS_SRC_COLOR, true) | (gl::DST_COLOR | gl::ONE_MINUS_DST_COLOR, false) => {
            Features::NV_BLEND_SQUARE
        }
        (gl::SRC_ALPHA_SATURATE, false)
        | (gl::SRC1_COLOR | gl::ONE_MINUS_SRC1_COLOR | gl::SRC1_ALPHA | gl::ONE_MINUS_SRC1_ALPHA, _) => {
            Features::ARB_BLEND_FUNC_EXTENDED
        }
        _ => Features::NONE,
    }
}

/// Source and destination for red, green and blue, then for alpha. With no buffer, for all.
pub fn blend_factors(gl: &mut Context, buffer: Option<u32>, factors: [u32; 4]) -> Result {
    let factor = |name, is_source| -> Result<BlendFactor> {
        let what = if is_source { "source factor" } else { "destination factor" };
        gl.need(factor_needs(name, is_source), gl::INVALID_ENUM, format_args!("{what} {}", Name(name)))?;
        typed(name, what)
    };
    let rgb = (factor(factors[0], true)?, factor(factors[1], false)?);
    let alpha = (factor(factors[2], true)?, factor(factors[3], false)?);
    gl.state.colour.change_blending(buffer.map(draw_buffer).transpose()?, |of_rgb, of_alpha| {
        (of_rgb.source, of_rgb.destination) = rgb;
        (of_alpha.source, of_alpha.destination) = alpha;
    });
    Ok(())
}

pub fn blend_equations(gl: &mut Context, buffer: Option<u32>, rgb: u32, alpha: u32) -> Result {
    let equation = |name| -> Result<BlendEquation> {
        let needs = match name {
            gl::MIN | gl::MAX => Features::EXT_BLEND_MINMAX,
            gl::FUNC_SUBTRACT | gl::FUNC_REVERSE_SUBTRACT => Features::EXT_BLEND_SUBTRACT,
            _ => Features::NONE,
        };
        gl.need(needs, gl::INVALID_ENUM, Name(name)).and(typed(name, "mode"))
    };
    let (buffer, equations) = (buffer.map(draw_buffer).transpose()?, (equation(rgb)?, equation(alpha)?));
    gl.state.colour.change_blending(buffer, |rgb, alpha| (rgb.equation, alpha.equation) = equations);
    Ok(())
}

pub fn blend_colour(gl: &mut Context, colour: Vec4) -> Result {
    gl.state.colour.blend.colour = colour;
    Ok(())
}

pub fn logic_operation(gl: &mut Context, operation: u32) -> Result {
    gl.state.colour.logic_op = typed(operation, "opcode")?;
    Ok(())
}

pub fn sample_coverage(gl: &mut Context, value: f32, invert: bool) -> Result {
    (gl.state.multisample.coverage_value, gl.state.multisample.coverage_invert) = (saturate(value), invert);
    Ok(())
}

pub fn min_sample_shading(gl: &mut Context, share: f32) -> Result {
    gl.state.multisample.shaded_share = saturate(share);
    Ok(())
}

/// There are so few samples that their mask has one word.
pub fn check_mask_word(index: u32) -> Result {
    require!(index == 0, INVALID_VALUE, "index {index} is past the only word of the sample mask");
    Ok(())
}

pub fn sample_mask(gl: &mut Context, index: u32, mask: u32) -> Result {
    check_mask_word(index)?;
    gl.state.multisample.mask = mask;
    Ok(())
}
