//! The targets that have an array of binding points, each of which holds a range of a buffer.

use super::{binding, find};
use crate::{
    client::Address,
    commands::{Which, c_types::Values, change_each, consecutive, grown_to, items_at, non_negative, unaccepted},
    context::{Context, Result, buffers::buffer_name, require},
    gl::{self, Features, Name},
    objects::{BufferRange, Key},
    shader::limits::{MAX_COMBINED_UNIFORM_BLOCKS, MAX_COUNTER_BINDINGS, MAX_FEEDBACK_BUFFERS, MAX_STORAGE_BINDINGS},
};

/// Any multiple of 4 would work. This one lets a program keep the alignment of `std140` in its own memory.
pub const UNIFORM_ALIGNMENT: usize = 16;
pub const STORAGE_ALIGNMENT: usize = UNIFORM_ALIGNMENT;

pub struct Target {
    name: u32,
    /// The names that query a binding point.
    pub binding: u32,
    pub start: u32,
    pub size: u32,
    needs: Features,
    points: usize,
    /// What the offset and the size of a range are multiples of.
    offset_alignment: usize,
    size_alignment: usize,
    /// A binding point below `points`.
    point: fn(&mut Context, usize) -> &mut BufferRange,
}

static TARGETS: [Target; 4] = [
    Target {
        name: gl::TRANSFORM_FEEDBACK_BUFFER,
        binding: gl::TRANSFORM_FEEDBACK_BUFFER_BINDING,
        start: gl::TRANSFORM_FEEDBACK_BUFFER_START,
        size: gl::TRANSFORM_FEEDBACK_BUFFER_SIZE,
        needs: Features::EXT_TRANSFORM_FEEDBACK,
        points: MAX_FEEDBACK_BUFFERS,
        offset_alignment: 4,
        size_alignment: 4,
        point: |gl, index| &mut gl.transform_feedback.bound_mut().buffers[index],
    },
    Target {
        name: gl::UNIFORM_BUFFER,
        binding: gl::UNIFORM_BUFFER_BINDING,
        start: gl::UNIFORM_BUFFER_START,
        size: gl::UNIFORM_BUFFER_SIZE,
        needs: Features::ARB_UNIFORM_BUFFER_OBJECT,
        points: MAX_COMBINED_UNIFORM_BLOCKS,
        offset_alignment: UNIFORM_ALIGNMENT,
        size_alignment: 1,
        point: |gl, index| grown_to(&mut gl.uniform_buffers, index),
    },
    Target {
        name: gl::ATOMIC_COUNTER_BUFFER,
        binding: gl::ATOMIC_COUNTER_BUFFER_BINDING,
        start: gl::ATOMIC_COUNTER_BUFFER_START,
        size: gl::ATOMIC_COUNTER_BUFFER_SIZE,
        needs: Features::ARB_SHADER_ATOMIC_COUNTERS,
        points: MAX_COUNTER_BINDINGS,
        offset_alignment: 4,
        size_alignment: 1,
        point: |gl, index| grown_to(&mut gl.buffers.counters, index),
    },
    Target {
        name: gl::SHADER_STORAGE_BUFFER,
        binding: gl::SHADER_STORAGE_BUFFER_BINDING,
        start: gl::SHADER_STORAGE_BUFFER_START,
        size: gl::SHADER_STORAGE_BUFFER_SIZE,
        needs: Features::ARB_SHADER_STORAGE_BUFFER_OBJECT,
        points: MAX_STORAGE_BINDINGS,
        offset_alignment: STORAGE_ALIGNMENT,
        size_alignment: 1,
        point: |gl, index| grown_to(&mut gl.buffers.storage, index),
    },
];

impl Target {
    /// Those that the context has.
    pub fn all(gl: &Context) -> impl Iterator<Item = &'static Self> {
        TARGETS.iter().filter(|target| gl.has(target.needs))
    }

    pub const FEEDBACK: &Self = &TARGETS[0];

    /// One whose bindings may change now.
    fn to_bind(gl: &Context, name: u32) -> Result<&'static Self> {
        if name == gl::TRANSFORM_FEEDBACK_BUFFER {
            gl.transform_feedback.check_ended(gl.transform_feedback.bound_name)?;
        }
        Self::all(gl).find(|target| target.name == name).ok_or_else(|| unaccepted(name, "target"))
    }

    pub fn checked_index(&self, index: u32) -> Result<usize> {
        let (name, last) = (Name(self.name), self.points - 1);
        require!(index as usize <= last, INVALID_VALUE, "index {index} is past the last binding of {name} ({last})");
        Ok(index as usize)
    }

    pub fn range<'a>(&self, gl: &'a mut Context, index: u32) -> Result<&'a mut BufferRange> {
        Ok((self.point)(gl, self.checked_index(index)?))
    }

    /// `name` is one of the three that query a binding point.
    pub fn parameter(&self, range: &BufferRange, key: &Key, name: u32) -> Values {
        match name {
            _ if name == self.binding => buffer_name(&range.buffer, key).into(),
            _ if name == self.start => range.offset.into(),
            _ => range.size.unwrap_or(0).into(),
        }
    }

    /// It may reach past the end of the buffer, which can still grow.
    pub fn checked_extent(&self, offset: isize, size: Option<isize>) -> Result<BufferRange> {
        let (offset, Self { offset_alignment, size_alignment, .. }) = (non_negative(offset, "offset")?, self);
        require!(offset % offset_alignment == 0, INVALID_VALUE, "offset {offset} is no multiple of {offset_alignment}");
        if let Some(size) = size {
            require!(size > 0, INVALID_VALUE, "size {size} is not positive");
            let is_aligned = (size as usize).is_multiple_of(*size_alignment);
            require!(is_aligned, INVALID_VALUE, "size {size} is no multiple of {size_alignment}");
        }
        Ok(BufferRange { buffer: None, offset, size: size.map(|size| size as usize) })
    }
}

/// `glBindBufferRange`; with no size, `glBindBufferBase` and `glBindBufferOffsetEXT`. All bind the plain target too.
pub fn bind(gl: &mut Context, target: u32, index: u32, name: u32, offset: isize, size: Option<isize>) -> Result {
    let target = Target::to_bind(gl, target)?;
    target.checked_index(index)?;
    let extent = if name == 0 { BufferRange::default() } else { target.checked_extent(offset, size)? };
    super::bind(gl, target.name, name)?;
    let buffer = binding(gl, target.name)?.clone();
    *target.range(gl, index)? = BufferRange { buffer, ..extent };
    Ok(())
}

/// `glBindBuffersRange`, with its offsets and sizes, and `glBindBuffersBase`. They leave the plain target alone.
pub fn bind_many(
    gl: &mut Context,
    target: u32,
    first: u32,
    count: i32,
    names: Address,
    extents: Option<[Address; 2]>,
) -> Result {
    let target = Target::to_bind(gl, target)?;
    let points = consecutive(first, count, target.points)?;
    if names.is_null() {
        points.for_each(|point| *(target.point)(gl, point) = BufferRange::default());
        return Ok(());
    }
    let names: Vec<u32> = items_at(names, points.len())?;
    let (offsets, sizes) = match extents {
        Some([offsets, sizes]) => (items_at(offsets, points.len())?, items_at(sizes, points.len())?),
        None => (vec![0; points.len()], Vec::new()),
    };
    change_each(points.enumerate(), |(item, point)| {
        *(target.point)(gl, point) = match names[item] {
            0 => BufferRange::default(),
            name => {
                let extent = target.checked_extent(offsets[item], sizes.get(item).copied())?;
                BufferRange { buffer: Some(find(gl, Which::Named(name))?), ..extent }
            }
        };
        Ok(())
    })
}
