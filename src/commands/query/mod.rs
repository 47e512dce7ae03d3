//! Asking about a context: `glGet*`, strings and pointers; and query objects.

mod bindings;
pub mod indexed;
mod limits;
pub mod object;
mod pipeline;
pub mod strings;

use super::{
    Which,
    c_types::Values,
    fixed::{active_unit, enable},
    framebuffer,
    geometry::arrays::kinds,
    pixels::state::{Variable, store_variable, transfer_variable},
    setting::unknown_name,
};
use crate::{
    context::{Context, Result, require},
    gl::{self, Enum, Features},
    pixel::PixelMap,
};

/// `glGetBooleanv`, `glGetIntegerv`, `glGetFloatv` and the rest.
pub fn state(gl: &mut Context, name: u32) -> Result<Values> {
    type Topic = fn(&mut Context, u32) -> Option<Values>;
    const ALWAYS: &[Topic] = &[
        pixel_store,
        bindings::objects,
        bindings::framebuffer,
        limits::limit,
        limits::shader_limit,
        limits::identity,
        pipeline::shared,
    ];
    const LEGACY: &[Topic] =
        &[pixel_transfer, bindings::arrays, limits::legacy_limit, pipeline::vertices, pipeline::legacy];
    let legacy = if gl.has(Features::LEGACY) { LEGACY } else { &[] };
    if gl.has(Features::LEGACY) && is_of_texture_coordinates(name) {
        active_unit(gl)?;
    }
    match ALWAYS.iter().chain(legacy).find_map(|topic| topic(gl, name)) {
        Some(values) => Ok(values),
        None => enable::get(gl, name).map(Values::from).map_err(|_| unknown_name(name)),
    }
}

/// Whether only the texture units that have coordinates have this state (OpenGL 2.1, section 6.1.2).
fn is_of_texture_coordinates(name: u32) -> bool {
    matches!(
        name,
        gl::CURRENT_TEXTURE_COORDS
            | gl::CURRENT_RASTER_TEXTURE_COORDS
            | gl::TEXTURE_MATRIX
            | gl::TRANSPOSE_TEXTURE_MATRIX
            | gl::TEXTURE_STACK_DEPTH
            | gl::TEXTURE_GEN_S..=gl::TEXTURE_GEN_Q
    )
}

fn pixel_store(gl: &mut Context, name: u32) -> Option<Values> {
    store_variable(gl, name).map(Variable::get)
}

fn pixel_transfer(gl: &mut Context, name: u32) -> Option<Values> {
    match PixelMap::from_gl(name.wrapping_sub(gl::PIXEL_MAP_I_TO_I_SIZE - gl::PIXEL_MAP_I_TO_I)) {
        Some(map) => Some(gl.transfer.maps.get(map).len().into()),
        None => transfer_variable(gl, name).map(Variable::get),
    }
}

/// `glGetFramebufferParameteriv`. A framebuffer object has no default size here, so it always needs an attachment.
pub fn framebuffer_parameter(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    let chosen = framebuffer::Chosen::new(gl, which)?;
    if matches!(name, gl::FRAMEBUFFER_DEFAULT_WIDTH..=gl::FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS) {
        require!(chosen.name != 0, INVALID_OPERATION, "the window system's framebuffer has no {}", gl::Name(name));
        return Ok(0.into());
    }
    bindings::visual(gl, chosen.get(&gl.framebuffers), name).ok_or_else(|| unknown_name(name))
}

pub fn pointer(gl: &mut Context, name: u32) -> Result<usize> {
    let (legacy, debug) = (gl.has(Features::LEGACY), gl.features.has_any(Features::DEBUG_OUTPUTS));
    match (name, kinds(gl).find(|kind| kind.pointer == name)) {
        (gl::DEBUG_CALLBACK_FUNCTION, _) if debug => Ok(gl.debug.callback.map_or(0, |callback| callback as usize)),
        (gl::DEBUG_CALLBACK_USER_PARAM, _) if debug => Ok(gl.debug.user_parameter),
        (gl::FEEDBACK_BUFFER_POINTER, _) if legacy => Ok(gl.feedback.values.address.value()),
        (gl::SELECTION_BUFFER_POINTER, _) if legacy => Ok(gl.feedback.selection.address.value()),
        (_, Some(kind)) if legacy => Ok(kind.array(gl).pointer.value()),
        _ => Err(unknown_name(name)),
    }
}
