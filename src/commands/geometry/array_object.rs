//! Vertex array objects.

use crate::{
    client::Address,
    commands::{self, Which, buffer, c_types::Values, non_negative, setting::unknown_name},
    context::{Context, Result, arrays::ArraySet, buffers::buffer_name, error, require},
    gl::{self, Features},
};

/// The object of this name, or else the bound one. Only the compatibility profile has an object 0.
pub(super) fn find(gl: &mut Context, name: Option<u32>) -> Result<&mut ArraySet> {
    match name.unwrap_or(gl.arrays.bound_name) {
        0 => {
            gl.need(Features::LEGACY, gl::INVALID_OPERATION, "vertex array object 0")?;
            Ok(&mut gl.arrays.unnamed)
        }
        name => (gl.arrays.named.get_mut(name).map(Box::as_mut))
            .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing vertex array object")),
    }
}

/// Only object 0 can have arrays in the program's memory (OpenGL 3.0, section 2.10).
pub(super) fn check_source(gl: &Context, pointer: Address) -> Result {
    let name = gl.arrays.bound_name;
    let is_allowed = name == 0 || gl.buffers.array.is_some() || pointer.is_null();
    require!(is_allowed, INVALID_OPERATION, "vertex array object {name} is bound, but no GL_ARRAY_BUFFER");
    Ok(())
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.arrays.named, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    Ok(gl.arrays.named.create(non_negative(count, "n")?, |_| Box::default())?)
}

pub fn bind(gl: &mut Context, name: u32) -> Result {
    let arrays = &mut gl.arrays;
    if name != 0 && arrays.named.get(name).is_none() {
        require!(arrays.named.is_used(name), INVALID_OPERATION, "vertex array {name} was never generated");
        arrays.named.insert(name, Box::default());
    }
    arrays.bound_name = name;
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    names.iter().for_each(|&name| drop(gl.arrays.named.remove(name)));
    if names.contains(&gl.arrays.bound_name) {
        gl.arrays.bound_name = 0;
    }
    Ok(())
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.arrays.named.get(name).is_some())
}

pub fn set_element_buffer(gl: &mut Context, name: u32, buffer: u32) -> Result {
    let buffer = (buffer != 0).then(|| buffer::find(gl, Which::Named(buffer))).transpose()?;
    find(gl, Some(name))?.elements = buffer;
    Ok(())
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let elements = find(gl, Some(name))?.elements.clone();
    match parameter {
        gl::ELEMENT_ARRAY_BUFFER_BINDING => Ok(buffer_name(&elements, &gl.objects.key).into()),
        _ => Err(unknown_name(parameter)),
    }
}
