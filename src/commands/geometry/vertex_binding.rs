//! The bindings that generic arrays take their elements from.

use super::array_object;
use crate::{
    client::Address,
    commands::{
        Which, buffer, c_types::Values, change_each, consecutive, items_at, non_negative, setting::unknown_name,
    },
    context::{
        Context, Result,
        arrays::{ArraySet, MAX_BINDINGS, MAX_STRIDE, VertexBinding, generic_array},
        buffers::buffer_name,
        require,
    },
    gl::{self, Features},
};

/// Where an `ArraySet` has the binding of this index.
pub(super) fn place(index: u32) -> Result<usize> {
    const LAST: usize = MAX_BINDINGS - 1;
    require!(index as usize <= LAST, INVALID_VALUE, "index {index} is past the last vertex binding ({LAST})");
    Ok(generic_array(index as usize))
}

pub(super) fn checked_stride(gl: &Context, stride: i32) -> Result<usize> {
    let stride = non_negative(stride, "stride")?;
    require!(stride <= MAX_STRIDE || !gl.has(Features::V4_4), INVALID_VALUE, "stride {stride} is above {MAX_STRIDE}");
    Ok(stride)
}

/// One that still lacks its buffer.
fn checked_binding(gl: &Context, offset: isize, stride: i32) -> Result<VertexBinding> {
    let (offset, stride) = (non_negative(offset, "offset")?, checked_stride(gl, stride)?);
    Ok(VertexBinding { offset, stride, ..VertexBinding::INITIAL })
}

fn replace(gl: &mut Context, object: Option<u32>, place: usize, new: VertexBinding) -> Result {
    let binding = &mut array_object::find(gl, object)?.bindings[place];
    *binding = VertexBinding { divisor: binding.divisor, ..new };
    Ok(())
}

/// `object` is the name of a vertex array object, or `None` for the bound one.
pub fn bind(gl: &mut Context, object: Option<u32>, index: u32, name: u32, offset: isize, stride: i32) -> Result {
    array_object::find(gl, object)?;
    let (place, binding) = (place(index)?, checked_binding(gl, offset, stride)?);
    let buffer = buffer::find_or_create(gl, name)?;
    replace(gl, object, place, VertexBinding { buffer, ..binding })
}

/// `glBindVertexBuffers`. With no names it resets the bindings.
pub fn bind_many(gl: &mut Context, object: Option<u32>, first: u32, count: i32, lists: [Address; 3]) -> Result {
    array_object::find(gl, object)?;
    let (places, [names, offsets, strides]) = (consecutive(first, count, MAX_BINDINGS)?.map(generic_array), lists);
    if names.is_null() {
        return change_each(places, |place| replace(gl, object, place, VertexBinding::INITIAL));
    }
    let count = places.len();
    let (names, offsets, strides) = (items_at(names, count)?, items_at(offsets, count)?, items_at(strides, count)?);
    change_each(places.enumerate(), |(item, place)| {
        let (binding, name) = (checked_binding(gl, offsets[item], strides[item])?, names[item]);
        let buffer = (name != 0).then(|| buffer::find(gl, Which::Named(name))).transpose()?;
        replace(gl, object, place, VertexBinding { buffer, ..binding })
    })
}

pub fn set_divisor(gl: &mut Context, object: Option<u32>, index: u32, divisor: u32) -> Result {
    let set = array_object::find(gl, object)?;
    set.bindings[place(index)?].divisor = divisor;
    Ok(())
}

pub fn parameter(gl: &Context, set: &ArraySet, index: u32, name: u32) -> Result<Values> {
    let binding = &set.bindings[place(index)?];
    Ok(match name {
        gl::VERTEX_BINDING_OFFSET => binding.offset.into(),
        gl::VERTEX_BINDING_STRIDE => binding.stride.into(),
        gl::VERTEX_BINDING_DIVISOR => binding.divisor.into(),
        gl::VERTEX_BINDING_BUFFER => buffer_name(&binding.buffer, &gl.objects.key).into(),
        _ => return Err(unknown_name(name)),
    })
}

/// `glGetVertexArrayIndexed64iv`.
pub fn named_offset(gl: &mut Context, object: u32, index: u32, name: u32) -> Result<Values> {
    let offset = array_object::find(gl, Some(object))?.bindings[place(index)?].offset;
    if name == gl::VERTEX_BINDING_OFFSET { Ok(offset.into()) } else { Err(unknown_name(name)) }
}
