//! Asking about a context: `glGet*`, strings and pointers; and query objects.

mod bindings;
pub mod framebuffers;
mod images;
pub mod indexed;
mod limits;
pub mod object;
mod pipeline;
mod shaders;
pub mod strings;

use super::{
    c_types::Values,
    fixed::{active_unit, enable},
    geometry::arrays::kinds,
    pixels::state::{Variable, store_variable, transfer_variable},
    setting::unknown_name,
};
use crate::{
    context::{Context, Result},
    gl::{self, Enum, Features},
    pixel::PixelMap,
};

/// `glGetBooleanv`, `glGetIntegerv`, `glGetFloatv` and the rest.
pub fn state(gl: &mut Context, name: u32) -> Result<Values> {
    type Topic = fn(&mut Context, u32) -> Option<Values>;
    const ALWAYS: &[Topic] = &[
        pixel_store,
        bindings::objects,
        images::bound,
        shaders::in_use,
        framebuffers::bound,
        limits::limit,
        images::limit,
        shaders::limit,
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

pub fn pointer(gl: &mut Context, name: u32) -> Result<usize> {
    let (legacy, debug) = (gl.has(Features::LEGACY), gl.features.has_any(Features::DEBUG_OUTPUTS));
    match (name, kinds(gl).find(|kind| kind.pointer == name)) {
        (gl::DEBUG_CALLBACK_FUNCTION, _) if debug => Ok(gl.debug.callback.map_or(0, |callback| callback as usize)),
        (gl::DEBUG_CALLBACK_USER_PARAM, _) if debug => Ok(gl.debug.user_parameter),
        (gl::FEEDBACK_BUFFER_POINTER, _) if legacy => Ok(gl.feedback.values.address.value()),
        (gl::SELECTION_BUFFER_POINTER, _) if legacy => Ok(gl.feedback.selection.address.value()),
        (_, Some(kind)) if legacy => Ok(kind.source(gl).array.pointer.value()),
        _ => Err(unknown_name(name)),
    }
}
