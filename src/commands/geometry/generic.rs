//! Generic vertex attributes: their current values and their arrays.

use super::{
    array_object,
    format::{self, Choices},
    immediate, vertex_binding,
};
pub use crate::context::arrays::Reading;
use crate::{
    client::Address,
    commands::{c_types::Values, setting::unknown_name},
    context::{
        Context, Result,
        arrays::{ArraySet, MAX_BINDINGS, MAX_RELATIVE_OFFSET, Source, generic_array},
        buffers::buffer_name,
        require,
    },
    draw::{Scalar, attribute, rest_of},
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

/// `glVertexAttribP*`.
pub fn set_packed(
    gl: &mut Context,
    index: u32,
    components: usize,
    ty: u32,
    normalised: bool,
    word: [u32; 1],
) -> Result {
    let has_floats = components < 4 && gl.has(Features::ARB_VERTEX_TYPE_10F_11F_11F_REV);
    let value = match ty {
        gl::UNSIGNED_INT_10F_11F_11F_REV if has_floats => format::unpack(components, Scalar::PackedFloats, false, word),
        _ => format::packed(components, ty, normalised, word)?,
    };
    set(gl, index, value)
}

/// `glVertexAttribL*`.
pub fn set_doubles<const N: usize>(gl: &mut Context, index: u32, given: [f64; N]) -> Result {
    let mut doubles = [0.0, 0.0, 0.0, 1.0];
    doubles[..N].copy_from_slice(&given);
    let [first, rest]: [Vec4; 2] = bytemuck::cast(doubles);
    immediate::set(gl, rest_of(attribute::generic(checked_index(index)?)), rest)?;
    set(gl, index, first)
}

/// `object` is the name of a vertex array object, or `None` for the bound one.
pub fn enable(gl: &mut Context, object: Option<u32>, index: u32, enabled: bool) -> Result {
    let set = if object.is_some() { array_object::find(gl, object)? } else { gl.arrays.bound_mut() };
    set.switches[generic_array(checked_index(index)?)] = enabled;
    Ok(())
}

/// `glVertexAttrib*Pointer`.
pub fn pointer(
    gl: &mut Context,
    index: u32,
    size: i32,
    ty: u32,
    reading: Reading,
    stride: i32,
    pointer: Address,
) -> Result {
    let (slot, stride) = (generic_array(checked_index(index)?), vertex_binding::checked_stride(gl, stride)?);
    let format = Choices::of_generic(reading).check(gl, size, ty)?;
    array_object::check_source(gl, pointer)?;
    let buffer = gl.buffers.array.clone();
    array_object::find(gl, None)?.point(slot, format, stride, pointer, buffer);
    Ok(())
}

/// `glVertexAttrib*Format` and `glVertexArrayAttrib*Format`.
pub fn set_format(
    gl: &mut Context,
    object: Option<u32>,
    index: u32,
    size: i32,
    ty: u32,
    reading: Reading,
    offset: u32,
) -> Result {
    array_object::find(gl, object)?;
    let (slot, offset) = (generic_array(checked_index(index)?), offset as usize);
    let format = Choices::of_generic(reading).check(gl, size, ty)?;
    require!(offset <= MAX_RELATIVE_OFFSET, INVALID_VALUE, "relativeoffset {offset} is above {MAX_RELATIVE_OFFSET}");
    let array = &mut array_object::find(gl, object)?.arrays[slot];
    (array.format, array.relative_offset) = (format, offset);
    Ok(())
}

pub fn set_binding(gl: &mut Context, object: Option<u32>, index: u32, binding: u32) -> Result {
    let set = array_object::find(gl, object)?;
    set.arrays[generic_array(checked_index(index)?)].binding = vertex_binding::place(binding)?;
    Ok(())
}

/// It also gives the array the binding of its own index.
pub fn set_divisor(gl: &mut Context, index: u32, divisor: u32) -> Result {
    let (slot, set) = (generic_array(checked_index(index)?), gl.arrays.bound_mut());
    (set.arrays[slot].binding, set.bindings[slot].divisor) = (slot, divisor);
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
        _ => array_parameter(gl, gl.arrays.bound(), index, name),
    }
}

/// `glGetVertexAttribI*v`.
pub fn integer_parameter(gl: &mut Context, index: u32, name: u32) -> Result<Values> {
    match name {
        gl::CURRENT_VERTEX_ATTRIB => Ok(Values::of(current_value(gl, index)?.to_array().map(f32::to_bits))),
        _ => parameter(gl, index, name),
    }
}

/// `glGetVertexAttribLdv`.
pub fn double_parameter(gl: &mut Context, index: u32, name: u32) -> Result<Values> {
    if name != gl::CURRENT_VERTEX_ATTRIB {
        return parameter(gl, index, name);
    }
    let first = current_value(gl, index)?;
    let rest = gl.immediate.batch.current[rest_of(attribute::generic(index as usize))];
    Ok(Values::of(bytemuck::cast::<_, [f64; 4]>([first, rest])))
}

/// `glGetVertexArrayIndexediv`.
pub fn named_parameter(gl: &mut Context, object: u32, index: u32, name: u32) -> Result<Values> {
    let set = &array_object::find(gl, Some(object))?.clone();
    match name {
        gl::VERTEX_BINDING_STRIDE | gl::VERTEX_BINDING_DIVISOR | gl::VERTEX_BINDING_BUFFER => {
            vertex_binding::parameter(gl, set, index, name)
        }
        _ => array_parameter(gl, set, index, name),
    }
}

fn array_parameter(gl: &Context, set: &ArraySet, index: u32, name: u32) -> Result<Values> {
    let slot = generic_array(checked_index(index)?);
    let Source { array, binding } = set.source(slot);
    let (format, has_bindings) = (array.format, gl.has(Features::ARB_VERTEX_ATTRIB_BINDING));
    let is_read_as = |reading| Values::from(format.reading == reading);
    Ok(match name {
        gl::VERTEX_ATTRIB_ARRAY_ENABLED => set.switches[slot].into(),
        gl::VERTEX_ATTRIB_ARRAY_SIZE if format.bgra => gl::BGRA.into(),
        gl::VERTEX_ATTRIB_ARRAY_SIZE => format.components.into(),
        gl::VERTEX_ATTRIB_ARRAY_STRIDE => array.stride.into(),
        gl::VERTEX_ATTRIB_ARRAY_TYPE => format.scalar.into(),
        gl::VERTEX_ATTRIB_ARRAY_NORMALIZED => is_read_as(Reading::Normalised),
        gl::VERTEX_ATTRIB_ARRAY_INTEGER if gl.has(Features::V3_0) => is_read_as(Reading::Integer),
        gl::VERTEX_ATTRIB_ARRAY_LONG if gl.features.has_any(Features::V4_3 | Features::ARB_DIRECT_STATE_ACCESS) => {
            is_read_as(Reading::Double)
        }
        gl::VERTEX_ATTRIB_ARRAY_DIVISOR if gl.has(Features::ARB_INSTANCED_ARRAYS) => binding.divisor.into(),
        gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING if gl.has(Features::ARB_VERTEX_BUFFER_OBJECT) => {
            buffer_name(&binding.buffer, &gl.objects.key).into()
        }
        gl::VERTEX_ATTRIB_RELATIVE_OFFSET if has_bindings => array.relative_offset.into(),
        gl::VERTEX_ATTRIB_BINDING if has_bindings => {
            Values::of((0..MAX_BINDINGS).find(|&index| generic_array(index) == array.binding))
        }
        _ => return Err(unknown_name(name)),
    })
}

pub fn get_pointer(gl: &mut Context, index: u32, name: u32) -> Result<usize> {
    let array = &gl.arrays.bound().arrays[generic_array(checked_index(index)?)];
    if name == gl::VERTEX_ATTRIB_ARRAY_POINTER { Ok(array.pointer.value()) } else { Err(unknown_name(name)) }
}
