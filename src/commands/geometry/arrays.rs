//! Describing the arrays of the conventional attributes.

use super::{array_object::check_source, format::Choices};
use crate::{
    client::Address,
    commands::{non_negative, numbered, unaccepted},
    context::{
        Context, Result,
        arrays::{INDEX, Reading, Source},
        require,
    },
    draw::{Scalar, attribute::*, state::MAX_TEXTURE_UNITS},
    gl::{self, Enum, Features},
};

/// One kind of array and the names that enable and query it. A size of 0 means that it has no such query.
pub struct Kind {
    slot: usize,
    pub switch: u32,
    pub size: u32,
    pub ty: u32,
    pub stride: u32,
    pub pointer: u32,
    pub buffer: u32,
}

const fn kind(slot: usize, [switch, size, ty, stride, pointer, buffer]: [u32; 6]) -> Kind {
    Kind { slot, switch, size, ty, stride, pointer, buffer }
}

#[rustfmt::skip]
const KINDS: [Kind; 8] = {
    use gl::*;
    use crate::draw::attribute as slot;
    [
        kind(slot::POSITION, [VERTEX_ARRAY, VERTEX_ARRAY_SIZE, VERTEX_ARRAY_TYPE, VERTEX_ARRAY_STRIDE,
            VERTEX_ARRAY_POINTER, VERTEX_ARRAY_BUFFER_BINDING]),
        kind(slot::NORMAL, [NORMAL_ARRAY, 0, NORMAL_ARRAY_TYPE, NORMAL_ARRAY_STRIDE,
            NORMAL_ARRAY_POINTER, NORMAL_ARRAY_BUFFER_BINDING]),
        kind(slot::COLOUR, [COLOR_ARRAY, COLOR_ARRAY_SIZE, COLOR_ARRAY_TYPE, COLOR_ARRAY_STRIDE,
            COLOR_ARRAY_POINTER, COLOR_ARRAY_BUFFER_BINDING]),
        kind(slot::SECONDARY_COLOUR, [SECONDARY_COLOR_ARRAY, SECONDARY_COLOR_ARRAY_SIZE, SECONDARY_COLOR_ARRAY_TYPE,
            SECONDARY_COLOR_ARRAY_STRIDE, SECONDARY_COLOR_ARRAY_POINTER, SECONDARY_COLOR_ARRAY_BUFFER_BINDING]),
        kind(slot::FOG, [FOG_COORD_ARRAY, 0, FOG_COORD_ARRAY_TYPE, FOG_COORD_ARRAY_STRIDE,
            FOG_COORD_ARRAY_POINTER, FOG_COORD_ARRAY_BUFFER_BINDING]),
        kind(slot::EDGE_FLAG, [EDGE_FLAG_ARRAY, 0, 0, EDGE_FLAG_ARRAY_STRIDE,
            EDGE_FLAG_ARRAY_POINTER, EDGE_FLAG_ARRAY_BUFFER_BINDING]),
        kind(slot::TEXTURE, [TEXTURE_COORD_ARRAY, TEXTURE_COORD_ARRAY_SIZE, TEXTURE_COORD_ARRAY_TYPE,
            TEXTURE_COORD_ARRAY_STRIDE, TEXTURE_COORD_ARRAY_POINTER, TEXTURE_COORD_ARRAY_BUFFER_BINDING]),
        kind(crate::context::arrays::INDEX, [INDEX_ARRAY, 0, INDEX_ARRAY_TYPE, INDEX_ARRAY_STRIDE,
            INDEX_ARRAY_POINTER, INDEX_ARRAY_BUFFER_BINDING]),
    ]
};

/// The kinds of array that the context has.
pub fn kinds(gl: &Context) -> impl Iterator<Item = &'static Kind> + use<> {
    let features = gl.features;
    KINDS.iter().filter(move |kind| match kind.slot {
        SECONDARY_COLOUR => features.has(Features::EXT_SECONDARY_COLOR),
        FOG => features.has(Features::EXT_FOG_COORD),
        _ => features.has(Features::EXT_VERTEX_ARRAY),
    })
}

impl Kind {
    pub fn enabled<'a>(&self, gl: &'a mut Context) -> &'a mut bool {
        switch(gl, self.slot)
    }

    pub fn source<'a>(&self, gl: &'a Context) -> Source<'a> {
        gl.arrays.bound().source(place(gl, self.slot))
    }
}

/// `TEXTURE` stands for the array of the client's active unit.
fn place(gl: &Context, slot: usize) -> usize {
    if slot == TEXTURE { slot + gl.arrays.active_unit } else { slot }
}

fn switch(gl: &mut Context, slot: usize) -> &mut bool {
    let place = place(gl, slot);
    &mut gl.arrays.bound_mut().switches[place]
}

pub fn enable(gl: &mut Context, name: u32, enabled: bool) -> Result {
    let kind = kinds(gl).find(|kind| kind.switch == name).ok_or_else(|| unaccepted(name, "array"))?;
    *kind.enabled(gl) = enabled;
    Ok(())
}

pub fn select_unit(gl: &mut Context, unit: u32) -> Result {
    gl.arrays.active_unit =
        numbered(unit, gl::TEXTURE0, MAX_TEXTURE_UNITS).ok_or_else(|| unaccepted(unit, "texture"))?;
    Ok(())
}

/// Every `gl*Pointer`.
pub fn pointer(gl: &mut Context, slot: usize, size: i32, ty: u32, stride: i32, pointer: Address) -> Result {
    use Scalar::*;
    const COORDINATES: &[Scalar] = &[I16, I32, F16, F32, F64, PackedSigned, PackedUnsigned];
    const COLOURS: &[Scalar] = &[I8, U8, I16, U16, I32, U32, F16, F32, F64, PackedSigned, PackedUnsigned];
    let (sizes, scalars): (_, &[Scalar]) = match slot {
        POSITION => (2..=4, COORDINATES),
        NORMAL => (3..=3, &[I8, I16, I32, F16, F32, F64, PackedSigned, PackedUnsigned]),
        COLOUR => (3..=4, COLOURS),
        SECONDARY_COLOUR => (3..=3, COLOURS),
        FOG => (1..=1, &[F16, F32, F64]),
        EDGE_FLAG => (1..=1, &[U8]),
        INDEX => (1..=1, &[U8, I16, I32, F32, F64]),
        _ => (1..=4, COORDINATES),
    };
    let is_colour = matches!(slot, COLOUR | SECONDARY_COLOUR);
    let reading = if is_colour || slot == NORMAL { Reading::Normalised } else { Reading::Float };
    let stride = non_negative(stride, "stride")?;
    let format = Choices { sizes, has_bgra: is_colour, scalars, reading }.check(gl, size, ty)?;
    check_source(gl, pointer)?;
    let place = place(gl, slot);
    gl.arrays.bound_mut().point(place, format, stride, pointer, gl.buffers.array.clone());
    Ok(())
}

/// `glInterleavedArrays` (OpenGL 1.5, table 2.5).
pub fn interleaved(gl: &mut Context, format: u32, stride: i32, base: Address) -> Result {
    non_negative(stride, "stride")?;
    // The components of the texture coordinate, colour, normal and position, in the order that they lie in memory.
    let sizes = match format {
        gl::V2F => [0, 0, 0, 2],
        gl::V3F => [0, 0, 0, 3],
        gl::C4UB_V2F => [0, 4, 0, 2],
        gl::C4UB_V3F => [0, 4, 0, 3],
        gl::C3F_V3F => [0, 3, 0, 3],
        gl::N3F_V3F => [0, 0, 3, 3],
        gl::C4F_N3F_V3F => [0, 4, 3, 3],
        gl::T2F_V3F => [2, 0, 0, 3],
        gl::T4F_V4F => [4, 0, 0, 4],
        gl::T2F_C4UB_V3F => [2, 4, 0, 3],
        gl::T2F_C3F_V3F => [2, 3, 0, 3],
        gl::T2F_N3F_V3F => [2, 0, 3, 3],
        gl::T2F_C4F_N3F_V3F => [2, 4, 3, 3],
        gl::T4F_C4F_N3F_V4F => [4, 4, 3, 4],
        _ => return Err(unaccepted(format, "format")),
    };
    // The later fields are at an offset from the base, so they are not NULL even if it is.
    check_source(gl, base.field(usize::from(!matches!(format, gl::V2F | gl::V3F))))?;
    let colour =
        if matches!(format, gl::C4UB_V2F | gl::C4UB_V3F | gl::T2F_C4UB_V3F) { Scalar::U8 } else { Scalar::F32 };
    let slots = [(TEXTURE, Scalar::F32), (COLOUR, colour), (NORMAL, Scalar::F32), (POSITION, Scalar::F32)];
    let fields = slots.into_iter().zip(sizes);
    let packed: usize = fields.clone().map(|((_, scalar), size)| scalar.element_bytes(size)).sum();
    let (stride, mut offset) = (if stride == 0 { packed as i32 } else { stride }, 0);
    for ((slot, scalar), size) in fields {
        *switch(gl, slot) = size > 0;
        if size > 0 {
            pointer(gl, slot, size as i32, scalar.to_gl(), stride, base.field(offset))?;
        }
        offset += scalar.element_bytes(size);
    }
    [EDGE_FLAG, INDEX, SECONDARY_COLOUR, FOG].into_iter().for_each(|slot| *switch(gl, slot) = false);
    Ok(())
}

pub fn set_restart_index(gl: &mut Context, index: u32) -> Result {
    gl.arrays.restart.index = index;
    Ok(())
}

/// A lock only promises that the elements will not change, so drawing ignores it.
pub fn lock(gl: &mut Context, first: i32, count: i32) -> Result {
    let first = non_negative(first, "first")?;
    require!(count > 0, INVALID_VALUE, "count {count} is not positive");
    require!(gl.arrays.locked.is_empty(), INVALID_OPERATION, "the arrays are locked already");
    gl.arrays.locked = first..first + count as usize;
    Ok(())
}

pub fn unlock(gl: &mut Context) -> Result {
    require!(!gl.arrays.locked.is_empty(), INVALID_OPERATION, "the arrays are not locked");
    gl.arrays.locked = 0..0;
    Ok(())
}
