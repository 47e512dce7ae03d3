//! Clearing buffers.

use super::{Chosen, accum, is_rendering};
use crate::{
    commands::{c_types::clamped_depth, unaccepted},
    context::{Context, Result, require},
    draw::{Clear, ClearColour, state::MAX_DRAW_BUFFERS},
    gl::{self, Features},
    pixel::saturate,
};
use glam::Vec4;

pub fn set_colour(gl: &mut Context, colour: Vec4) -> Result {
    let has_floats = gl.features.has_any(Features::ARB_TEXTURE_FLOAT | Features::ARB_COLOR_BUFFER_FLOAT);
    gl.state.colour.clear = if has_floats { colour } else { colour.map(saturate) };
    gl.fixed.clear_integer = None;
    Ok(())
}

pub fn set_integer_colour(gl: &mut Context, colour: [f64; 4]) -> Result {
    gl.fixed.clear_integer = Some(colour.map(|value| value as i64 as u32));
    Ok(())
}

pub fn set_depth(gl: &mut Context, depth: f64) -> Result {
    gl.state.depth.clear = clamped_depth(depth);
    Ok(())
}

pub fn set_stencil(gl: &mut Context, index: i32) -> Result {
    gl.state.stencil.clear = index;
    Ok(())
}

pub fn set_index(gl: &mut Context, index: f32) -> Result {
    gl.fixed.index.clear = index;
    Ok(())
}

pub fn clear(gl: &mut Context, mask: u32) -> Result {
    let accum_bit = if gl.has(Features::LEGACY) { gl::ACCUM_BUFFER_BIT } else { 0 };
    let unknown = mask & !(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT | accum_bit);
    require!(unknown == 0, INVALID_VALUE, "mask {mask:#x} has the unknown bits {unknown:#x}");
    let colour = gl.fixed.clear_integer.map_or(ClearColour::Float(gl.state.colour.clear.into()), ClearColour::Integer);
    let values = Clear {
        colour: [(mask & gl::COLOR_BUFFER_BIT != 0).then_some(colour); _],
        depth: (mask & gl::DEPTH_BUFFER_BIT != 0).then_some(gl.state.depth.clear),
        stencil: (mask & gl::STENCIL_BUFFER_BIT != 0).then_some(gl.state.stencil.clear as u32),
    };
    if apply(gl, &values)? && mask & accum_bit != 0 { accum::clear(gl) } else { Ok(()) }
}

/// Returns false where nothing is cleared.
fn apply(gl: &mut Context, values: &Clear) -> Result<bool> {
    let rendering = is_rendering(gl);
    gl.draw_target()?;
    if rendering {
        gl.clear(values)?;
    }
    Ok(rendering)
}

/// The value of a `glClearBuffer*`, by the suffix of the command.
#[derive(Clone, Copy)]
pub enum Value {
    Float([f32; 4]),
    Signed([i32; 4]),
    Unsigned([u32; 4]),
    DepthStencil(f32, i32),
}

/// `name` is `None` for the bound draw framebuffer.
pub fn buffer(gl: &mut Context, name: Option<u32>, buffer: u32, index: i32, value: Value) -> Result {
    let (chosen, mut values) = (Chosen::for_use(gl, name, false)?, Clear::default());
    let mut colour = None;
    match (buffer, value) {
        (gl::COLOR, Value::Float(value)) => colour = Some(ClearColour::Float(value)),
        (gl::COLOR, Value::Signed(value)) => colour = Some(ClearColour::Integer(value.map(|c| c as u32))),
        (gl::COLOR, Value::Unsigned(value)) => colour = Some(ClearColour::Integer(value)),
        (gl::DEPTH, Value::Float([depth, ..])) => values.depth = Some(clamped_depth(depth.into())),
        (gl::STENCIL, Value::Signed([stencil, ..])) => values.stencil = Some(stencil as u32),
        (gl::DEPTH_STENCIL, Value::DepthStencil(depth, stencil)) => {
            (values.depth, values.stencil) = (Some(clamped_depth(depth.into())), Some(stencil as u32));
        }
        _ => return Err(unaccepted(buffer, "buffer")),
    }
    let last = if buffer == gl::COLOR { MAX_DRAW_BUFFERS - 1 } else { 0 };
    require!(index as usize <= last, INVALID_VALUE, "drawbuffer {index} is outside [0, {last}]");
    match chosen.get(&gl.framebuffers).draws_to_both() {
        true if index == 0 => values.colour[..2].fill(colour),
        true => {}
        false => values.colour[index as usize] = colour,
    }

    let bound = gl.framebuffers.draw_name;
    rebind(gl, chosen.name);
    let outcome = apply(gl, &values);
    rebind(gl, bound);
    outcome.map(drop)
}

fn rebind(gl: &mut Context, name: u32) {
    if name != gl.framebuffers.draw_name {
        gl.finish_drawing();
        gl.framebuffers.draw_name = name;
    }
}
