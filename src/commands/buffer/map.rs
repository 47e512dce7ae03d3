//! Mapping buffers into the program's memory.

use super::{checked_range, find, find_to_change};
use crate::{
    commands::{Which, setting::unknown_name, unaccepted},
    context::{Context, Result, error, require},
    gl::{self, Features},
    objects::{Buffer, Mapping},
};
use std::{ffi::c_void, ops::Range};

const READ_WRITE: u32 = gl::MAP_READ_BIT | gl::MAP_WRITE_BIT;
const LASTING: u32 = gl::MAP_PERSISTENT_BIT | gl::MAP_COHERENT_BIT;
const DISCARDING: u32 = gl::MAP_INVALIDATE_RANGE_BIT | gl::MAP_INVALIDATE_BUFFER_BIT | gl::MAP_UNSYNCHRONIZED_BIT;

fn start(buffer: &mut Buffer) -> *mut c_void {
    let offset = buffer.mapping.as_ref().map(|mapping| mapping.range.start);
    offset.map_or(std::ptr::null_mut(), |offset| buffer.bytes[offset..].as_mut_ptr().cast())
}

fn map(buffer: &mut Buffer, range: Range<usize>, access: u32) -> Result<*mut c_void> {
    let (name, missing) = (buffer.name, access & (READ_WRITE | LASTING) & !buffer.storage_flags);
    require!(buffer.mapping.is_none(), INVALID_OPERATION, "buffer {name} is mapped already");
    require!(missing == 0, INVALID_OPERATION, "the storage of buffer {name} lacks the access bits {missing:#x}");
    buffer.mapping = Some(Mapping { range, access });
    Ok(start(buffer))
}

pub fn whole(gl: &mut Context, which: Which, access: u32) -> Result<*mut c_void> {
    let access = match access {
        gl::READ_ONLY => gl::MAP_READ_BIT,
        gl::WRITE_ONLY => gl::MAP_WRITE_BIT,
        gl::READ_WRITE => READ_WRITE,
        _ => return Err(unaccepted(access, "access")),
    };
    let handle = find_to_change(gl, which)?;
    let buffer = gl.objects.key.rw(&handle);
    require!(!buffer.bytes.is_empty(), OUT_OF_MEMORY, "buffer {} has no bytes to map", buffer.name);
    map(buffer, 0..buffer.bytes.len(), access)
}

pub fn range(gl: &mut Context, which: Which, offset: isize, length: isize, access: u32) -> Result<*mut c_void> {
    let known = READ_WRITE
        | DISCARDING
        | gl::MAP_FLUSH_EXPLICIT_BIT
        | if gl.has(Features::ARB_BUFFER_STORAGE) { LASTING } else { 0 };
    let (handle, has) = (find_to_change(gl, which)?, |bits: u32| access & bits != 0);
    let buffer = gl.objects.key.rw(&handle);
    let range = checked_range(offset, length, buffer.bytes.len())?;
    require!(!has(!known), INVALID_VALUE, "access {access:#x} has unknown bits");
    require!(length > 0, INVALID_OPERATION, "length is 0");
    require!(has(READ_WRITE), INVALID_OPERATION, "access {access:#x} neither reads nor writes");
    require!(
        !has(gl::MAP_READ_BIT) || !has(DISCARDING),
        INVALID_OPERATION,
        "access {access:#x} reads what it gives up"
    );
    let flushable = !has(gl::MAP_FLUSH_EXPLICIT_BIT) || has(gl::MAP_WRITE_BIT);
    require!(flushable, INVALID_OPERATION, "access {access:#x} flushes but does not write");
    map(buffer, range, access)
}

/// Mappings are coherent, so this is only checked.
pub fn flush(gl: &mut Context, which: Which, offset: isize, length: isize) -> Result {
    let handle = find(gl, which)?;
    let buffer = gl.objects.key.ro(&handle);
    let mapping = buffer.mapping.as_ref().filter(|mapping| mapping.access & gl::MAP_FLUSH_EXPLICIT_BIT != 0);
    let mapping = mapping
        .ok_or_else(|| error!(INVALID_OPERATION, "buffer {} is not mapped for explicit flushing", buffer.name))?;
    checked_range(offset, length, mapping.range.len()).map(drop)
}

pub fn unmap(gl: &mut Context, which: Which) -> Result<bool> {
    let handle = find(gl, which)?;
    let buffer = gl.objects.key.rw(&handle);
    buffer.mapping.take().map(|_| true).ok_or_else(|| error!(INVALID_OPERATION, "buffer {} is not mapped", buffer.name))
}

pub fn pointer(gl: &mut Context, which: Which, name: u32) -> Result<usize> {
    if name != gl::BUFFER_MAP_POINTER {
        return Err(unknown_name(name));
    }
    let handle = find(gl, which)?;
    Ok(start(gl.objects.key.rw(&handle)).expose_provenance())
}
