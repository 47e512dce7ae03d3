//! The bytes behind an image or a buffer.

use std::ops::{Deref, DerefMut};

/// An allocation failed or was past the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Zeroed bytes that start on a cache line. The system commits their pages only when they are touched.
#[derive(Default)]
pub struct Storage {
    allocation: Box<[u8]>,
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
        let allocation: Box<[u8]> = bytemuck::try_zeroed_slice_box(len + 2 * Self::ALIGNMENT).or(Err(OutOfMemory))?;
        Ok(Self { start: allocation.as_ptr().align_offset(Self::ALIGNMENT), allocation, len })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self, OutOfMemory> {
        let mut storage = Self::zeroed(bytes.len())?;
        storage.copy_from_slice(bytes);
        Ok(storage)
    }

    /// The bytes and at least `ALIGNMENT` more, so that a wide load of the last texel stays in bounds.
    #[inline]
    pub fn padded(&self) -> &[u8] {
        &self.allocation[self.start..]
    }

    #[inline]
    pub fn padded_mut(&mut self) -> &mut [u8] {
        &mut self.allocation[self.start..]
    }
}

impl Deref for Storage {
    type Target = [u8];

    #[inline]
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
