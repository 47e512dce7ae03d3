//! Reads the arguments that come by pointer. None need be aligned, and a null one is refused instead of followed.

use crate::{
    client::Address,
    commands::{
        Pixels, Setting,
        c_types::CType,
        non_negative,
        program::{
            shader::MAX_STORED_SOURCE_BYTES,
            uniform::{Elements, Word},
        },
    },
    context::{Result, require},
};
use std::ffi::c_char;

/// # Safety
/// `pointer` is null or valid for `N` values.
#[inline]
pub unsafe fn read<T: Copy, const N: usize>(pointer: *const T) -> Result<[T; N]> {
    require!(!pointer.is_null(), INVALID_VALUE, "the pointer to its values is NULL");
    // SAFETY: the caller's promise.
    Ok(unsafe { pointer.cast::<[T; N]>().read_unaligned() })
}

/// # Safety
/// `pointer` is null or valid for `count` values.
pub unsafe fn items<T: Copy>(count: i32, pointer: *const T) -> Result<Vec<T>> {
    let count = non_negative(count, "the count")?;
    require!(count == 0 || !pointer.is_null(), INVALID_VALUE, "the pointer to its {count} values is NULL");
    let mut items = Vec::new();
    items.try_reserve_exact(count)?;
    // SAFETY: the caller's promise.
    items.extend((0..count).map(|index| unsafe { pointer.add(index).read_unaligned() }));
    Ok(items)
}

/// # Safety
/// `pointer` is null or valid for as many values as `name` takes.
pub unsafe fn setting<T: CType>(name: u32, pointer: *const T) -> Result<Setting> {
    // SAFETY: the caller's promise.
    unsafe {
        Ok(match Setting::value_count(name) {
            1 => Setting::new(name, &read::<T, 1>(pointer)?),
            3 => Setting::new(name, &read::<T, 3>(pointer)?),
            _ => Setting::new(name, &read::<T, 4>(pointer)?),
        })
    }
}

/// A string of fewer than `limit` bytes. It has `length` bytes or, if that is negative, a terminator.
///
/// # Safety
/// `pointer` is null or points at such a string, of any length.
pub unsafe fn text(length: i32, pointer: *const c_char, limit: usize) -> Result<Vec<u8>> {
    if pointer.is_null() {
        return Ok(Vec::new());
    }
    // SAFETY: the caller's promise; `strnlen` stops at the terminator.
    let length = usize::try_from(length).unwrap_or_else(|_| unsafe { libc::strnlen(pointer, limit) });
    require!(length < limit, INVALID_VALUE, "the text has {length} characters or more; the limit is {}", limit - 1);
    // SAFETY: the caller's promise.
    unsafe { items(length as i32, pointer.cast()) }
}

/// The name of a variable or a block.
///
/// # Safety
/// `pointer` is null or points at a terminated string.
pub unsafe fn variable_name(pointer: *const c_char) -> Result<String> {
    // SAFETY: the caller's promise.
    let bytes = unsafe { text(-1, pointer, MAX_STORED_SOURCE_BYTES) }?;
    // No variable has a name that is not ASCII, and nor has any an empty one.
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

/// # Safety
/// `pointers` is null or valid for `count` values, each as for `variable_name`.
pub unsafe fn variable_names(count: i32, pointers: *const *const c_char) -> Result<Vec<String>> {
    // SAFETY: the caller's promise.
    let (pointers, mut names) = (unsafe { items(count, pointers) }?, Vec::new());
    names.try_reserve_exact(pointers.len())?;
    for pointer in pointers {
        // SAFETY: the caller's promise.
        names.push(unsafe { variable_name(pointer) }?);
    }
    Ok(names)
}

/// The strings of `glShaderSource`. One with a length ends at a terminator too: programs often count that in.
///
/// # Safety
/// `strings` and `lengths` are each null or valid for `count` values, and each string is as for `text`.
pub unsafe fn shader_source(count: i32, strings: *const *const c_char, lengths: *const i32) -> Result<Vec<Vec<u8>>> {
    // SAFETY: the caller's promise.
    let (strings, lengths) =
        unsafe { (items(count, strings)?, items(if lengths.is_null() { 0 } else { count }, lengths)?) };
    let (mut source, mut room) = (Vec::new(), MAX_STORED_SOURCE_BYTES);
    source.try_reserve_exact(strings.len())?;
    for (index, string) in strings.into_iter().enumerate() {
        let given = lengths.get(index).and_then(|&length| usize::try_from(length).ok()).unwrap_or(usize::MAX);
        require!(!string.is_null() || given == 0, INVALID_VALUE, "string {index} is NULL");
        // SAFETY: the caller's promise; `strnlen` stops at the terminator or the length.
        let length = if given == 0 { 0 } else { unsafe { libc::strnlen(string, given.min(room + 1)) } };
        require!(length <= room, OUT_OF_MEMORY, "a shader has at most {MAX_STORED_SOURCE_BYTES} bytes of source");
        room -= length;
        // SAFETY: `strnlen` has read as many.
        source.push(unsafe { items(length as i32, string.cast()) }?);
    }
    Ok(source)
}

/// The values of a uniform that is a scalar or a vector, or an array of such.
///
/// # Safety
/// As for `Address::new`.
#[inline]
pub unsafe fn vectors<T: Word>(rows: u8, count: i32, pointer: *const T) -> Elements {
    // SAFETY: the caller's promise.
    Elements::new::<T>([1, rows], count, false, unsafe { address(pointer) })
}

/// The same for matrices of so many columns and rows.
///
/// # Safety
/// As for `Address::new`.
#[inline]
pub unsafe fn matrices<T: Word>(size: [u8; 2], count: i32, transpose: u8, pointer: *const T) -> Elements {
    // SAFETY: the caller's promise.
    Elements::new::<T>(size, count, transpose != 0, unsafe { address(pointer) })
}

/// # Safety
/// As for `Address::new`.
#[inline]
pub unsafe fn address<T>(pointer: *const T) -> Address {
    // SAFETY: the caller's promise.
    unsafe { Address::new(pointer.cast()) }
}

/// # Safety
/// As for `Address::new`.
pub unsafe fn addresses<T>(count: i32, pointers: *const *const T) -> Result<Vec<Address>> {
    // SAFETY: the caller's promise, for the list and for each pointer in it.
    unsafe { Ok(items(count, pointers)?.into_iter().map(|pointer| address(pointer)).collect()) }
}

/// An image with as many axes as `size` has.
///
/// # Safety
/// As for `Address::new`.
#[inline]
pub unsafe fn image<T, const AXES: usize>(size: [i32; AXES], format: u32, ty: u32, pointer: *const T) -> Pixels {
    // SAFETY: the caller's promise.
    Pixels::new(size, format, ty, unsafe { address(pointer) })
}

/// The value of a `glClearBuffer*`: four numbers for a colour, otherwise one.
///
/// # Safety
/// `pointer` is null or valid for that many.
pub unsafe fn clear_value<T: Copy>(buffer: u32, pointer: *const T) -> Result<[T; 4]> {
    // SAFETY: the caller's promise.
    unsafe { if buffer == crate::gl::COLOR { read(pointer) } else { read(pointer).map(|[value]| [value; 4]) } }
}
