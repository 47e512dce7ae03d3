//! Giving a buffer its bytes, and reading and changing them.

use super::{binding, checked_range, find, find_to_change};
use crate::{
    client::Address,
    commands::{Pixels, Which, non_negative, numbered, unaccepted},
    context::{Context, Result, error, require},
    gl::{self, Name},
    objects::{Buffer, Storage},
    pixel::{Class, InternalFormat, Kind},
};
use std::ops::Range;

fn allocate(gl: &mut Context, which: Which, size: usize, data: Address, describe: impl FnOnce(&mut Buffer)) -> Result {
    let handle = find_to_change(gl, which)?;
    let buffer = gl.objects.key.rw(&handle);
    require!(!buffer.immutable, INVALID_OPERATION, "buffer {} has immutable storage", buffer.name);
    let mut bytes = Storage::zeroed(size)?;
    data.bytes(0..size).inspect(|data| bytes.copy_from_slice(data));
    (buffer.bytes, buffer.mapping) = (bytes, None);
    describe(buffer);
    Ok(())
}

pub fn data(gl: &mut Context, which: Which, size: isize, data: Address, usage: u32) -> Result {
    if ![gl::STREAM_DRAW, gl::STATIC_DRAW, gl::DYNAMIC_DRAW].iter().any(|&draw| numbered(usage, draw, 3).is_some()) {
        return Err(unaccepted(usage, "usage"));
    }
    allocate(gl, which, non_negative(size, "size")?, data, |buffer| {
        (buffer.usage, buffer.storage_flags) = (usage, gl::MAP_READ_BIT | gl::MAP_WRITE_BIT | gl::DYNAMIC_STORAGE_BIT);
    })
}

pub fn storage(gl: &mut Context, which: Which, size: isize, data: Address, flags: u32) -> Result {
    const ACCESS: u32 = gl::MAP_READ_BIT | gl::MAP_WRITE_BIT;
    const KNOWN: u32 =
        ACCESS | gl::MAP_PERSISTENT_BIT | gl::MAP_COHERENT_BIT | gl::DYNAMIC_STORAGE_BIT | gl::CLIENT_STORAGE_BIT;
    let has = |bits: u32| flags & bits != 0;
    find(gl, which)?;
    require!(size > 0, INVALID_VALUE, "size {size} is not positive");
    require!(!has(!KNOWN), INVALID_VALUE, "flags {flags:#x} has unknown bits");
    require!(
        !has(gl::MAP_PERSISTENT_BIT) || has(ACCESS),
        INVALID_VALUE,
        "flags {flags:#x} is persistent but cannot be mapped"
    );
    require!(
        !has(gl::MAP_COHERENT_BIT) || has(gl::MAP_PERSISTENT_BIT),
        INVALID_VALUE,
        "flags {flags:#x} is coherent but not persistent"
    );
    allocate(gl, which, size as usize, data, |buffer| {
        (buffer.usage, buffer.storage_flags, buffer.immutable) = (gl::DYNAMIC_DRAW, flags, true);
    })
}

/// A range of the buffer that no mapping is in the way of.
fn free_range(buffer: &Buffer, offset: isize, size: isize) -> Result<Range<usize>> {
    let range = checked_range(offset, size, buffer.bytes.len())?;
    let blocked = buffer.blocked_range().is_some_and(|mapped| mapped.start < range.end && range.start < mapped.end);
    require!(!blocked, INVALID_OPERATION, "bytes {range:?} of buffer {} are mapped", buffer.name);
    Ok(range)
}

fn check_unmapped(buffer: &Buffer) -> Result {
    require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "buffer {} is mapped", buffer.name);
    Ok(())
}

pub fn write(gl: &mut Context, which: Which, offset: isize, size: isize, data: Address) -> Result {
    let handle = find_to_change(gl, which)?;
    let buffer = gl.objects.key.rw(&handle);
    let range = free_range(buffer, offset, size)?;
    let dynamic = !buffer.immutable || buffer.storage_flags & gl::DYNAMIC_STORAGE_BIT != 0;
    require!(dynamic, INVALID_OPERATION, "buffer {} was made without GL_DYNAMIC_STORAGE_BIT", buffer.name);
    data.bytes(0..range.len()).inspect(|data| buffer.bytes[range].copy_from_slice(data));
    Ok(())
}

pub fn read(gl: &mut Context, which: Which, offset: isize, size: isize, mut data: Address) -> Result {
    let handle = find(gl, which)?;
    let buffer = gl.objects.key.ro(&handle);
    let range = checked_range(offset, size, buffer.bytes.len())?;
    check_unmapped(buffer)?;
    if let Some(data) = data.bytes_mut(0..range.len()) {
        data.copy_from_slice(&buffer.bytes[range]);
    }
    Ok(())
}

pub fn copy(gl: &mut Context, from: (Which, isize), to: (Which, isize), size: isize) -> Result {
    let (source, destination, key) = (find(gl, from.0)?, find_to_change(gl, to.0)?, &mut gl.objects.key);
    check_unmapped(key.ro(&source)).and(check_unmapped(key.ro(&destination)))?;
    let read = checked_range(from.1, size, key.ro(&source).bytes.len())?;
    let written = checked_range(to.1, size, key.ro(&destination).bytes.len())?;
    if std::sync::Arc::ptr_eq(&source, &destination) {
        require!(
            read.end <= written.start || written.end <= read.start,
            INVALID_VALUE,
            "bytes {read:?} and {written:?} overlap"
        );
        key.rw(&source).bytes.copy_within(read, written.start);
    } else {
        let (source, destination) = key.rw2(&source, &destination);
        destination.bytes[written].copy_from_slice(&source.bytes[read]);
    }
    Ok(())
}

/// `glClearBufferData` and, with an offset and size, `glClearBufferSubData`. `value` is one pixel, or null for zeros.
pub fn clear(gl: &mut Context, which: Which, format: u32, part: Option<[isize; 2]>, value: &Pixels) -> Result {
    // Unlike the other commands, these call a missing buffer a bad value (OpenGL 4.5, section 6.2.1).
    if let Which::Bound(target) = which {
        require!(binding(gl, target)?.is_some(), INVALID_VALUE, "no buffer is bound to {}", Name(target));
    }
    let handle = find_to_change(gl, which)?;
    // The formats of buffer textures (OpenGL 4.6, table 8.24): whole bytes, with three components only if 32 bits wide.
    let plain = |f: &&InternalFormat| {
        let (fields, class) = (f.layout.fields(), f.layout.class());
        let bits = if fields.len() == 3 { 32 } else { 8 };
        let whole = fields.iter().all(|field| field.number.bits % bits == 0 && field.number.kind != Kind::Snorm);
        f.sized && !f.srgb && whole && matches!(class, Class::Colour | Class::Integer) && gl.has(f.needs)
    };
    let stored =
        InternalFormat::lookup(format).filter(plain).ok_or_else(|| unaccepted(format, "internalformat"))?.layout;
    let layout = value.layout(gl).map_err(|error| error!(INVALID_VALUE, "{error}"))?;
    require!(
        layout.class() == stored.class(),
        INVALID_OPERATION,
        "{} cannot be stored as {}",
        Name(value.format),
        Name(format)
    );
    let buffer = gl.objects.key.rw(&handle);
    let [offset, size] = part.unwrap_or([0, buffer.bytes.len() as isize]);
    let (range, bytes) = (free_range(buffer, offset, size)?, stored.bytes());
    let aligned = range.start % bytes == 0 && range.end % bytes == 0;
    require!(aligned, INVALID_VALUE, "offset {offset} and size {size} are not both multiples of {bytes}");
    let element = value.clear_value(layout, stored)?;
    buffer.bytes[range].chunks_mut(bytes).for_each(|place| place.copy_from_slice(&element));
    Ok(())
}

/// `glInvalidateBufferData` and `glInvalidateBufferSubData` are hints, so they are only checked.
pub fn invalidate(gl: &mut Context, name: u32, part: Option<[isize; 2]>) -> Result {
    let handle = find(gl, Which::Named(name)).map_err(|error| error!(INVALID_VALUE, "{error}"))?;
    let buffer = gl.objects.key.ro(&handle);
    let [offset, size] = part.unwrap_or([0, buffer.bytes.len() as isize]);
    free_range(buffer, offset, size).map(drop)
}
