//! Generic vertex attributes: their current values and their arrays.

use super::{
    array_object,
    format::{Choices, Format},
    immediate,
};
use crate::{
    client::Address,
    commands::{c_types::Values, non_negative, setting::unknown_name},
    context::{
        Context, Result,
        arrays::{Array, generic_array},
        buffers::buffer_name,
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
    let set = if object.is_some() { array_object::find(gl, object)? } else { gl.arrays.bound_mut() };
    set.arrays[generic_array(checked_index(index)?)].enabled = enabled;
    Ok(())
}

/// What a shader gets for the integers of an array.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Float,
    Normalised,
    Integer,
}

impl Reading {
    pub fn of_floats(normalised: u8) -> Self {
        if normalised == 0 { Self::Float } else { Self::Normalised }
    }
}

/// `glVertexAttribPointer` and `glVertexAttribIPointer`.
pub fn pointer(
    gl: &mut Context,
    index: u32,
    size: i32,
    ty: u32,
    reading: Reading,
    stride: i32,
    pointer: Address,
) -> Result {
    use Scalar::*;
    let (normalised, integer) = (reading == Reading::Normalised, reading == Reading::Integer);
    let scalars = if integer { &[I8, U8, I16, U16, I32, U32] } else { Choices::ALL_SCALARS };
    let (index, stride) = (checked_index(index)?, non_negative(stride, "stride")?);
    let Format { components, scalar, bgra } =
        Choices { sizes: 1..=4, has_bgra: !integer, scalars }.check(gl, size, ty)?;
    require!(!bgra || normalised, INVALID_OPERATION, "size GL_BGRA needs normalised values");
    array_object::check_source(gl, pointer)?;
    let buffer = gl.buffers.array.clone();
    let array = &mut array_object::find(gl, None)?.arrays[generic_array(index)];
    *array = Array { components, scalar, normalised, integer, bgra, stride, pointer, buffer, ..*array };
    Ok(())
}

pub fn set_divisor(gl: &mut Context, index: u32, divisor: u32) -> Result {
    gl.arrays.bound_mut().arrays[generic_array(checked_index(index)?)].divisor = divisor;
    Ok(())
}

fn current_value(gl: &Context, index: u32) -> Result<Vec4> {
    require!(index != 0 || !gl.has(Features::LEGACY), INVALID_OPERATION, "attribute 0 has no current value");
    Ok(gl.immediate.batch.current[attribute::generic(checked_index(index)?)])
}

/// `glGetVertexAttrib*v`.
pub fn parameter(gl: &mut Context, index: u32, name: u32) -> Result<Values> {
    match name {
        gl::CURRENT_VERTEX_ATTRIB => Ok(current_value(gl, index)?.into()),
        _ => array_parameter(gl, &gl.arrays.bound().arrays[generic_array(checked_index(index)?)], name),
    }
}

/// `glGetVertexAttribI*v`.
pub fn integer_parameter(gl: &mut Context, index: u32, name: u32) -> Result<Values> {
    match name {
        gl::CURRENT_VERTEX_ATTRIB => Ok(Values::of(current_value(gl, index)?.to_array().map(f32::to_bits))),
        _ => parameter(gl, index, name),
    }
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
        gl::VERTEX_ATTRIB_ARRAY_INTEGER if gl.has(Features::V3_0) => array.integer.into(),
        gl::VERTEX_ATTRIB_ARRAY_DIVISOR if gl.has(Features::ARB_INSTANCED_ARRAYS) => array.divisor.into(),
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
