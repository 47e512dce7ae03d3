//! The tests and operations on fragments, and the write masks.

use crate::{
    commands::{number::saturate, pixels::checked_size, typed, unaccepted},
    context::{Context, Result, refuse},
    draw::state::{BlendEquation, BlendFactor, Face, Rectangle, StencilFace, StencilOp},
    gl::{self, Features, Name},
};
use glam::Vec4;

pub fn scissor(gl: &mut Context, [x, y, width, height]: [i32; 4]) -> Result {
    checked_size([width, height, 1])?;
    gl.state.scissor.rectangle = Rectangle { x, y, width, height };
    Ok(())
}

pub fn alpha_function(gl: &mut Context, function: u32, reference: f32) -> Result {
    let test = &mut gl.state.colour.alpha_test;
    (test.function, test.reference) = (typed(function, "func")?, saturate(reference.into()) as f32);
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
    gl.state.colour.mask = mask.map(|flag| flag != 0);
    Ok(())
}

pub fn index_mask(gl: &mut Context, mask: u32) -> Result {
    gl.fixed.index.write_mask = mask;
    Ok(())
}

/// Source and destination for red, green and blue, then for alpha.
pub fn blend_factors(gl: &mut Context, factors: [u32; 4]) -> Result {
    let destination = |name| match typed(name, "destination factor")? {
        BlendFactor::SourceAlphaSaturate if !gl.has(Features::V3_3) => Err(unaccepted(name, "destination factor")),
        factor => Ok(factor),
    };
    let rgb = (typed(factors[0], "source factor")?, destination(factors[1])?);
    let alpha = (typed(factors[2], "source factor")?, destination(factors[3])?);
    let blend = &mut gl.state.colour.blend;
    ((blend.rgb.source, blend.rgb.destination), (blend.alpha.source, blend.alpha.destination)) = (rgb, alpha);
    Ok(())
}

pub fn blend_equations(gl: &mut Context, rgb: u32, alpha: u32) -> Result {
    let equations: (BlendEquation, _) = (typed(rgb, "mode")?, typed(alpha, "mode")?);
    (gl.state.colour.blend.rgb.equation, gl.state.colour.blend.alpha.equation) = equations;
    Ok(())
}

pub fn blend_colour(gl: &mut Context, colour: Vec4) -> Result {
    let floats = gl.has(Features::ARB_TEXTURE_FLOAT);
    gl.state.colour.blend.colour = if floats { colour } else { colour.map(|c| saturate(c.into()) as f32) };
    Ok(())
}

pub fn logic_operation(gl: &mut Context, operation: u32) -> Result {
    gl.state.colour.logic_op = typed(operation, "opcode")?;
    Ok(())
}

pub fn sample_coverage(gl: &mut Context, value: f32, invert: bool) -> Result {
    (gl.state.multisample.coverage_value, gl.state.multisample.coverage_invert) =
        (saturate(value.into()) as f32, invert);
    Ok(())
}

/// The clamps of vertex and fragment colours cannot be lifted: strandgl says so and refuses.
pub fn clamp_colour(gl: &mut Context, target: u32, clamp: u32) -> Result {
    if ![gl::TRUE, gl::FALSE, gl::FIXED_ONLY].contains(&clamp) {
        return Err(unaccepted(clamp, "clamp"));
    }
    match (target, clamp) {
        (gl::CLAMP_READ_COLOR, _) => gl.fixed.clamp_read = clamp,
        (gl::CLAMP_VERTEX_COLOR, gl::TRUE) if gl.has(Features::LEGACY) => {}
        (gl::CLAMP_FRAGMENT_COLOR, gl::TRUE | gl::FIXED_ONLY) if gl.has(Features::LEGACY) => {
            gl.state.colour.always_clamps = clamp == gl::TRUE;
        }
        (gl::CLAMP_VERTEX_COLOR | gl::CLAMP_FRAGMENT_COLOR, _) if gl.has(Features::LEGACY) => {
            refuse!(INVALID_OPERATION, "strandgl cannot lift {}", Name(target))
        }
        _ => return Err(unaccepted(target, "target")),
    }
    Ok(())
}
