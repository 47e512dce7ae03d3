//! Pointers into the program's memory whose extent is known only once a command has been validated.

use std::{ffi::c_void, ops::Range, slice};

/// A pointer that the program passed, or an offset into a bound buffer in the guise of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Address(usize);

impl Address {
    pub const NULL: Self = Self(0);

    /// # Safety
    /// Unless `pointer` is null or stands for a buffer offset, it must be valid for the bytes that the specification
    /// says the command reads or writes, for as long as it says so. Commands ask for no other bytes.
    pub unsafe fn new(pointer: *const c_void) -> Self {
        Self(pointer.expose_provenance())
    }

    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    /// The pointer as a number: an offset when a buffer is bound.
    pub fn value(self) -> usize {
        self.0
    }

    /// The address of a later field of the same client array.
    pub fn field(self, offset: usize) -> Self {
        Self(self.0.wrapping_add(offset))
    }

    /// `None` for a null pointer, and for a range that no address space could hold.
    #[inline]
    fn locate(self, range: &Range<usize>) -> Option<*mut u8> {
        const ADDRESS_SPACE: usize = if usize::BITS > 32 { isize::MAX as usize >> 7 } else { usize::MAX };
        // Null wraps around, so one comparison does for both.
        let possible = self.0.wrapping_sub(1) < ADDRESS_SPACE.checked_sub(range.end)?;
        possible.then(|| std::ptr::with_exposed_provenance_mut(self.0 + range.start))
    }

    #[inline]
    pub fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        // SAFETY: the pointer is not null, and the contract of `new` covers the range.
        self.locate(&range).map(|start| unsafe { slice::from_raw_parts(start, range.len()) })
    }

    #[inline]
    pub fn bytes_mut(&mut self, range: Range<usize>) -> Option<&mut [u8]> {
        // SAFETY: as in `bytes`; only commands that the specification lets write ask for this.
        self.locate(&range).map(|start| unsafe { slice::from_raw_parts_mut(start, range.len()) })
    }
}
