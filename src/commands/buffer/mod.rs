//! Buffer objects: making, binding and deleting them.

pub mod data;
pub mod indexed;
pub mod map;

use super::{Which, c_types::Values, check_bindable, non_negative, setting::unknown_name, unaccepted};
use crate::{
    context::{
        Context, Error, Result,
        buffers::{BufferBinding, PLAIN_TARGETS},
        error, require,
    },
    gl::{self, Features, Name},
    objects::{Buffer, BufferRange, Handle, new_handle},
};
use std::{ops::Range, sync::Arc};

fn binding(gl: &mut Context, target: u32) -> Result<&mut BufferBinding> {
    let pixels = gl.has(Features::ARB_PIXEL_BUFFER_OBJECT);
    match (target, PLAIN_TARGETS.iter().position(|row| row.0 == target && gl.has(row.2))) {
        (gl::ARRAY_BUFFER, _) => Ok(&mut gl.buffers.array),
        (gl::ELEMENT_ARRAY_BUFFER, _) => Ok(&mut gl.arrays.bound_mut().elements),
        (gl::PIXEL_PACK_BUFFER, _) if pixels => Ok(&mut gl.buffers.pack),
        (gl::PIXEL_UNPACK_BUFFER, _) if pixels => Ok(&mut gl.buffers.unpack),
        (_, Some(index)) => Ok(&mut gl.buffers.plain[index]),
        _ => Err(unaccepted(target, "target")),
    }
}

pub(super) fn is_bound(gl: &Context, target: u32) -> bool {
    plain_binding(gl, target).is_some()
}

fn plain_binding(gl: &Context, target: u32) -> Option<&Handle<Buffer>> {
    gl.buffers.plain[PLAIN_TARGETS.iter().position(|row| row.0 == target)?].as_ref()
}

fn unbound(target: u32) -> Error {
    error!(INVALID_OPERATION, "no buffer is bound to {}", Name(target))
}

pub(super) fn find(gl: &mut Context, which: Which) -> Result<Handle<Buffer>> {
    match which {
        Which::Bound(target) => binding(gl, target)?.clone().ok_or_else(|| unbound(target)),
        Which::Named(name) => (gl.objects.buffers.get(name).cloned())
            .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing buffer")),
    }
}

/// The same for a command that changes the buffer's bytes, or lets the program do so.
fn find_to_change(gl: &mut Context, which: Which) -> Result<Handle<Buffer>> {
    find(gl, which).inspect(|buffer| gl.finish_sampling(buffer))
}

/// A range within `bound` bytes.
fn checked_range(offset: isize, size: isize, bound: usize) -> Result<Range<usize>> {
    let (start, length) = (non_negative(offset, "offset")?, non_negative(size, "size")?);
    require!(start + length <= bound, INVALID_VALUE, "offset {offset} + size {size} is past the end ({bound} bytes)");
    Ok(start..start + length)
}

/// The `size` bytes of indirect commands that lie at `offset` in the buffer bound to `target`.
pub fn indirect_bytes(gl: &Context, target: u32, offset: isize, size: usize) -> Result<&[u8]> {
    let start = non_negative(offset, "indirect")?;
    require!(start.is_multiple_of(4), INVALID_VALUE, "indirect {start} is no multiple of 4");
    let buffer = plain_binding(gl, target).map(|buffer| gl.objects.key.ro(buffer)).ok_or_else(|| unbound(target))?;
    let (name, length) = (buffer.name, buffer.bytes.len());
    require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "buffer {name} is mapped");
    buffer.bytes.get(start..start.saturating_add(size)).ok_or_else(|| {
        error!(INVALID_OPERATION, "{size} bytes from {start} reach past the end of buffer {name} ({length} bytes)")
    })
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    super::generate(&mut gl.objects.buffers, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    let objects = &mut *gl.objects;
    Ok(objects.buffers.create(non_negative(count, "n")?, |name| new_handle(&objects.key, Buffer::new(name)))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.objects.buffers.get(name).is_some())
}

/// What binding this name gives.
pub(super) fn find_or_create(gl: &mut Context, name: u32) -> Result<BufferBinding> {
    if name != 0 && gl.objects.buffers.get(name).is_none() {
        check_bindable(gl, &gl.objects.buffers, name)?;
        let handle = new_handle(&gl.objects.key, Buffer::new(name));
        gl.objects.buffers.insert(name, handle);
    }
    Ok(gl.objects.buffers.get(name).cloned())
}

pub fn bind(gl: &mut Context, target: u32, name: u32) -> Result {
    binding(gl, target)?;
    *binding(gl, target)? = find_or_create(gl, name)?;
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    for &name in names {
        let Some(handle) = gl.objects.buffers.remove(name) else { continue };
        gl.objects.key.rw(&handle).mapping = None;
        let (buffers, set) = (&mut gl.buffers, gl.arrays.bound_mut());
        let bindings = [&mut buffers.array, &mut buffers.pack, &mut buffers.unpack, &mut set.elements];
        bindings
            .into_iter()
            .chain(&mut buffers.plain)
            .chain(set.bindings.iter_mut().map(|binding| &mut binding.buffer))
            .for_each(|binding| drop(binding.take_if(|b| Arc::ptr_eq(b, &handle))));
        let of_shaders = [&mut gl.uniform_buffers, &mut buffers.storage, &mut buffers.counters];
        for range in of_shaders.into_iter().flatten().chain(&mut gl.transform_feedback.bound_mut().buffers) {
            if range.buffer.as_ref().is_some_and(|buffer| Arc::ptr_eq(buffer, &handle)) {
                *range = BufferRange::default();
            }
        }
    }
    Ok(())
}

pub fn parameter(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    let handle = find(gl, which)?;
    let buffer = gl.objects.key.ro(&handle);
    let (range, access) = buffer.mapping.as_ref().map_or((0..0, 0), |mapping| (mapping.range.clone(), mapping.access));
    let (ranges, storage) = (gl.has(Features::ARB_MAP_BUFFER_RANGE), gl.has(Features::ARB_BUFFER_STORAGE));
    Ok(match name {
        gl::BUFFER_SIZE => buffer.bytes.len().into(),
        gl::BUFFER_USAGE => buffer.usage.into(),
        gl::BUFFER_ACCESS => match access & (gl::MAP_READ_BIT | gl::MAP_WRITE_BIT) {
            gl::MAP_READ_BIT => gl::READ_ONLY.into(),
            gl::MAP_WRITE_BIT => gl::WRITE_ONLY.into(),
            _ => gl::READ_WRITE.into(),
        },
        gl::BUFFER_MAPPED => buffer.mapping.is_some().into(),
        gl::BUFFER_ACCESS_FLAGS if ranges => access.into(),
        gl::BUFFER_MAP_OFFSET if ranges => range.start.into(),
        gl::BUFFER_MAP_LENGTH if ranges => range.len().into(),
        gl::BUFFER_IMMUTABLE_STORAGE if storage => buffer.immutable.into(),
        gl::BUFFER_STORAGE_FLAGS if storage => buffer.storage_flags.into(),
        _ => return Err(unknown_name(name)),
    })
}
