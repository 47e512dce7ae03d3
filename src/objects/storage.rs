//! The bytes behind an image or a buffer.

use crate::host::cells::{Cells, Unit};
use std::{
    collections::TryReserveError,
    ops::{Deref, DerefMut, Range},
};

/// An allocation failed or was past the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

/// Checks that `bytes` could be had now, ahead of small allocations that would abort the process if they failed.
pub fn probe(bytes: usize) -> Result<(), OutOfMemory> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(bytes)?;
    std::hint::black_box(&mut room);
    Ok(())
}

/// A vector of `len` copies of `value`, if there is memory for it.
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    items.resize(len, value);
    Ok(items)
}

/// Zeroed bytes that start on a cache line. The system commits their pages only when they are touched.
#[derive(Default)]
pub struct Storage {
    allocation: Cells,
    start: usize,
    len: usize,
}

impl Storage {
    /// The largest image or buffer. Offsets into one fit an `i32`, which keeps vector addressing narrow.
    pub const MAX_BYTES: usize = i32::MAX as usize - 2 * Self::ALIGNMENT;
    pub const ALIGNMENT: usize = 64;

    pub fn zeroed(len: usize) -> Result<Self, OutOfMemory> {
        if len > Self::MAX_BYTES {
            return Err(OutOfMemory);
        }
        let allocation = Cells::zeroed(len + 2 * Self::ALIGNMENT).ok_or(OutOfMemory)?;
        Ok(Self { start: allocation.as_ptr().align_offset(Self::ALIGNMENT), allocation, len })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self, OutOfMemory> {
        let mut storage = Self::zeroed(bytes.len())?;
        storage.copy_from_slice(bytes);
        Ok(storage)
    }

    /// Some of the bytes, as shaders load and store them.
    #[inline]
    pub fn units<U: Unit>(&self, bytes: Range<usize>) -> &[U] {
        self.allocation.units(self.start + bytes.start..self.start + bytes.end)
    }

    /// The bytes and at least `ALIGNMENT` more, so that a wide load of the last texel stays in bounds.
    #[inline]
    pub fn padded(&self) -> &[u8] {
        &self.allocation[self.start..]
    }

    #[inline(always)]
    pub fn padded_mut(&mut self) -> &mut [u8] {
        &mut self.allocation[self.start..]
    }
}

impl Deref for Storage {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        &self.allocation[self.start..self.start + self.len]
    }
}

impl DerefMut for Storage {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.allocation[self.start..self.start + self.len]
    }
}
