//! Bytes that Rust code borrows as a slice, and that the threads of a shader may also write.

use std::{
    cell::UnsafeCell,
    ops::{Deref, DerefMut, Range},
    slice,
    sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering},
};

/// A draw may read bytes as a slice, for vertices or texels, that its shaders write meanwhile. It then finds old or new
/// values, as when a program writes through a persistent mapping. No reader trusts a byte to keep its value.
#[derive(Default)]
pub struct Cells(Box<[UnsafeCell<u8>]>);

// SAFETY: through a shared reference, bytes change only by atomic operations.
unsafe impl Sync for Cells {}

impl Cells {
    pub fn zeroed(len: usize) -> Option<Self> {
        let bytes: Box<[u8]> = bytemuck::try_zeroed_slice_box(len).ok()?;
        // SAFETY: `UnsafeCell<u8>` has the layout of `u8`.
        Some(Self(unsafe { Box::from_raw(Box::into_raw(bytes) as *mut [UnsafeCell<u8>]) }))
    }

    /// The whole units within some bytes. There are none if the first is out of line.
    #[inline]
    pub fn units<U: Unit>(&self, bytes: Range<usize>) -> &[U] {
        let cells = &self.0[bytes];
        let first = cells.as_ptr().cast::<U>();
        // SAFETY: the units are aligned and lie within the cells, and any bits make an atomic integer.
        if first.is_aligned() { unsafe { slice::from_raw_parts(first, cells.len() / size_of::<U>()) } } else { &[] }
    }
}

impl Deref for Cells {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        // SAFETY: see the type.
        unsafe { slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len()) }
    }
}

impl DerefMut for Cells {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: nothing else borrows the cells.
        unsafe { slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), self.0.len()) }
    }
}

/// An atomic integer, whose value is the low bits of a word.
///
/// # Safety
/// Any bits must make a value of the type, and all of it must be free to change through a shared reference.
pub unsafe trait Unit {
    fn set(&self, word: u32);
}

macro_rules! units {
    ($($atomic:ty: $plain:ty),*) => {$(
        // SAFETY: it is an atomic integer.
        unsafe impl Unit for $atomic {
            #[inline(always)]
            fn set(&self, word: u32) {
                self.store(word as $plain, Ordering::Relaxed);
            }
        }
    )*};
}

units!(AtomicU8: u8, AtomicU16: u16, AtomicU32: u32);
