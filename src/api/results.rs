//! Writes the results that go out by pointer. None need be aligned, and nothing is written through a null one.

use crate::{
    commands::{
        c_types::{CType, Values},
        debug::LoggedMessages,
        non_negative,
        program::{binary::Binary, shader::Precision, variables::Variable},
    },
    context::{Result, require},
};
use std::{ffi::c_char, ptr};

/// What an export returns when its command is refused.
pub trait Nothing {
    const NOTHING: Self;
}

macro_rules! nothing {
    ($([$($generic:ident)?] $ty:ty = $value:expr),+) => {$(
        impl<$($generic)?> Nothing for $ty {
            const NOTHING: Self = $value;
        }
    )+};
}

nothing!([] () = (), [] u8 = 0, [] u32 = 0, [] i32 = 0, [T] *const T = ptr::null(), [T] *mut T = ptr::null_mut());

/// A command's result, which can be stored through the pointers `To`.
pub trait Deliver<To> {
    /// What the export returns.
    type Rest;

    /// # Safety
    /// Each pointer is null or valid for what the specification says the command writes.
    unsafe fn deliver(self, to: To) -> Result<Self::Rest>;
}

/// # Safety
/// `pointer` is null or valid for all of `items`.
unsafe fn write<T>(pointer: *mut T, items: impl IntoIterator<Item = T>) {
    if !pointer.is_null() {
        for (index, item) in items.into_iter().enumerate() {
            // SAFETY: the caller's promise.
            unsafe { pointer.add(index).write_unaligned(item) };
        }
    }
}

/// Implements `Deliver` by a body that only writes through the pointers it is given.
macro_rules! deliver {
    ($([$($generics:tt)*] $from:ty => $to:ty, $rest:ty: |$result:ident, $pointers:pat_param| $body:block)+) => {$(
        impl<$($generics)*> Deliver<$to> for $from {
            type Rest = $rest;

            unsafe fn deliver(self, $pointers: $to) -> Result<$rest> {
                let $result = self;
                // SAFETY: the caller's promise.
                Ok(unsafe { $body })
            }
        }
    )+};
}

/// `GLboolean` is the same C type as `GLubyte`, so a row marks it.
pub struct Booleans(pub *mut u8);

/// The size in bytes of the memory behind a pointer.
pub struct Bounded<T>(pub i32, pub *mut T);

/// The room for a text with its terminator, where the length of what was written goes, and where the text does.
pub struct Text(pub i32, pub *mut i32, pub *mut c_char);

deliver! {
    [T] Vec<T> => *mut T, (): |items, pointer| { write(pointer, items) }

    [T: CType] Values => *mut T, (): |values, pointer| {
        write(pointer, values.items.iter().map(|&value| T::from_query(value, values.scale)))
    }

    [] Values => Booleans, (): |values, Booleans(pointer)| {
        write(pointer, values.items.iter().map(|&value| u8::from(value != 0.0)))
    }

    [T: CType] Values => Bounded<T>, (): |values, Bounded(room, pointer)| {
        let needed = values.items.len() * size_of::<T>();
        require!(needed as i64 <= room.into(), INVALID_OPERATION, "the result takes {needed} bytes; bufSize is {room}");
        values.deliver(pointer)?
    }

    [T] usize => *mut *mut T, (): |address, pointer| { write(pointer, [ptr::with_exposed_provenance_mut(address)]) }

    [] Values => (i32, *mut i32, *mut i32), (): |values, (room, length, pointer)| {
        let items = &values.items[..values.items.len().min(non_negative(room, "bufSize")?)];
        write(length, [items.len() as i32]);
        write(pointer, items.iter().map(|&value| value as i32))
    }

    [] Vec<u8> => (i32, *mut i32, *mut c_char), (): |text, (room, length, pointer)| {
        let room = non_negative(room, "bufSize")?;
        let kept = if pointer.is_null() || room == 0 { text.len() } else { text.len().min(room - 1) };
        write(length, [kept as i32]);
        write(pointer.cast(), text[..kept].iter().copied().chain([0]).take(room))
    }

    [] Vec<u8> => Text, (): |text, Text(room, length, pointer)| {
        let room = non_negative(room, "bufSize")?;
        let kept = if pointer.is_null() { 0 } else { text.len().min(room.saturating_sub(1)) };
        write(length, [kept as i32]);
        write(pointer.cast(), text[..kept].iter().copied().chain([0]).take(room))
    }

    [] Variable => (Text, *mut i32, *mut u32), (): |variable, (name, size, ty)| {
        variable.name.into_bytes().deliver(name)?;
        write(size, [variable.array_length as i32]);
        write(ty, [variable.ty])
    }

    [T] Binary => (*mut i32, *mut u32, *mut T), (): |binary, (length, format, pointer)| {
        write(length, [binary.bytes.len() as i32]);
        write(format, [binary.format]);
        write(pointer.cast(), binary.bytes)
    }

    [] Precision => (*mut i32, *mut i32), (): |format, (range, precision)| {
        write(range, format.range);
        write(precision, [format.precision])
    }

    [] Vec<u32> => (i32, *mut i32, *mut u32), (): |names, (room, count, pointer)| {
        let names = &names[..names.len().min(non_negative(room, "maxCount")?)];
        write(count, [names.len() as i32]);
        write(pointer, names.iter().copied())
    }

    [] LoggedMessages => ([*mut u32; 4], *mut i32, *mut c_char), u32: |messages, (fields, lengths, texts)| {
        for (index, field) in fields.into_iter().enumerate() {
            write(field, messages.iter().map(|m| [m.source, m.kind, m.id, m.severity][index]));
        }
        write(lengths, messages.iter().map(|message| message.text.len() as i32 + 1));
        write(texts.cast(), messages.iter().flat_map(|message| message.text.iter().copied().chain([0])));
        messages.len() as u32
    }
}
