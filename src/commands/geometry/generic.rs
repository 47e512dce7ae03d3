//! Generic vertex attributes: their current values and their arrays.

use super::{array_object, immediate};
use crate::{
    client::Address,
    commands::{c_types::Values, non_negative, setting::unknown_name, typed},
    context::{
        Context, Result,
        arrays::{Array, generic_array},
        bindings::buffer_name,
        require,
    },
    draw::{Scalar, attribute},
    gl::{self, Features},
    shader::limits::MAX_VERTEX_ATTRIBUTES,
};
use glam::Vec4;

#[inline]
pub fn checked_index(index: u32) -> Result<usize> {
    const LAST: usize = MAX_VERTEX_ATTRIBUTES - 1;
    require!(index as usize <= LAST, INVALID_VALUE, "index {index} is past the last attribute ({LAST})");
    Ok(index as usize)
}

/// `glVertexAttrib*`. Attribute 0 gives a vertex.
#[inline]
pub fn set(gl: &mut Context, index: u32, value: Vec4) -> Result {
    match checked_index(index)? {
        0 => immediate::vertex(gl, value),
        index => immediate::set(gl, attribute::generic(index), value),
    }
}

/// `object` is the name of a vertex array object, or `None` for the bound one.
pub fn enable(gl: &mut Context, object: Option<u32>, index: u32, enabled: bool) -> Result {
    let set = array_object::find(gl, object)?;
    set.arrays[generic_array(checked_index(index)?)].enabled = enabled;
    Ok(())
}

pub fn pointer(
    gl: &mut Context,
    index: u32,
    size: i32,
    ty: u32,
    normalised: bool,
    stride: i32,
    pointer: Address,
) -> Result {
    let (index, bgra) = (checked_index(index)?, size == gl::BGRA as i32 && gl.has(Features::V3_2));
    require!(bgra || (1..=4).contains(&size), INVALID_VALUE, "size {size} is outside 1..=4");
    let (stride, scalar) = (non_negative(stride, "stride")?, typed(ty, "type")?);
    let is_colour = scalar == Scalar::U8 && normalised;
    require!(!bgra || is_colour, INVALID_OPERATION, "size GL_BGRA needs normalised values of GL_UNSIGNED_BYTE");
    array_object::check_source(gl, pointer)?;
    let (components, buffer) = (if bgra { 4 } else { size as usize }, gl.buffers.array.clone());
    let array = &mut array_object::find(gl, None)?.arrays[generic_array(index)];
    *array = Array {
        integer: false,
        divisor: 0,
        enabled: array.enabled,
        components,
        scalar,
        normalised,
        bgra,
        stride,
        pointer,
        buffer,
    };
    Ok(())
}

/// `glGetVertexAttrib*v`.
pub fn parameter(gl: &mut Context, index: u32, name: u32) -> Result<Values> {
    let index = checked_index(index)?;
    if name == gl::CURRENT_VERTEX_ATTRIB {
        require!(index != 0 || !gl.has(Features::LEGACY), INVALID_OPERATION, "attribute 0 has no current value");
        return Ok(gl.immediate.batch.current[attribute::generic(index)].into());
    }
    array_parameter(gl, &gl.arrays.bound().arrays[generic_array(index)], name)
}

/// `glGetVertexArrayIndexediv`.
pub fn named_parameter(gl: &mut Context, object: u32, index: u32, name: u32) -> Result<Values> {
    let array = array_object::find(gl, Some(object))?.arrays[generic_array(checked_index(index)?)].clone();
    array_parameter(gl, &array, name)
}

fn array_parameter(gl: &Context, array: &Array, name: u32) -> Result<Values> {
    Ok(match name {
        gl::VERTEX_ATTRIB_ARRAY_ENABLED => array.enabled.into(),
        gl::VERTEX_ATTRIB_ARRAY_SIZE if array.bgra => gl::BGRA.into(),
        gl::VERTEX_ATTRIB_ARRAY_SIZE => array.components.into(),
        gl::VERTEX_ATTRIB_ARRAY_STRIDE => array.stride.into(),
        gl::VERTEX_ATTRIB_ARRAY_TYPE => array.scalar.into(),
        gl::VERTEX_ATTRIB_ARRAY_NORMALIZED => array.normalised.into(),
        gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING if gl.has(Features::ARB_VERTEX_BUFFER_OBJECT) => {
            buffer_name(&array.buffer, &gl.objects.key).into()
        }
        _ => return Err(unknown_name(name)),
    })
}

pub fn get_pointer(gl: &mut Context, index: u32, name: u32) -> Result<usize> {
    let array = &gl.arrays.bound().arrays[generic_array(checked_index(index)?)];
    if name == gl::VERTEX_ATTRIB_ARRAY_POINTER { Ok(array.pointer.value()) } else { Err(unknown_name(name)) }
}
