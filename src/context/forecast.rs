//! Tells the processor early where a copy will go.
//!
//! The address of some texels lies at the end of a chain of loads, from the context through the texture to its image,
//! and no byte can be stored before it is known. Nearly always it is the address of the last update. Taking that, and
//! only comparing it with the real one, lets the processor copy while it still follows the chain.
#![allow(unsafe_code)]

use std::{arch::asm, ptr, slice};

/// The address that was seen last.
#[derive(Default)]
pub struct Forecast(usize);

impl Forecast {
    /// Returns `bytes`.
    #[inline(always)]
    pub fn confirm<'a>(&mut self, bytes: &'a mut [u8]) -> &'a mut [u8] {
        let (actual, mut expected) = (bytes.as_mut_ptr().expose_provenance(), opaque(self.0));
        if actual != self.0 {
            // Going through `opaque` keeps this a branch: a conditional move would wait for the chain.
            (self.0, expected) = (actual, opaque(actual));
        }
        // SAFETY: either way `expected` is the address of `bytes`, whose borrow the result takes over.
        unsafe { slice::from_raw_parts_mut(ptr::with_exposed_provenance_mut(expected), bytes.len()) }
    }
}

/// The same number, but the compiler does not know it.
#[inline(always)]
fn opaque(mut number: usize) -> usize {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {} */", inout(reg) number, options(nomem, nostack, preserves_flags)) };
    number
}
