//! The loops that conversions are made of. Each reads all of one slice and fills another, at any alignment.

pub mod bitmap;
pub mod elements;
pub mod packed;
pub mod shuffle;
pub mod transfer;

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

/// A kernel that needs no parameters.
pub type Kernel = fn(&[u8], &mut [u8]);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Unaligned<T>(T);

/// Sets each value of `dst` from the one at the same place in `src`. The compiler makes vector code of this loop.
#[inline(always)]
fn map<A: Pod, B: Pod>(src: &[u8], dst: &mut [u8], function: impl Fn(A) -> B) {
    let (src, dst): (&[Unaligned<A>], &mut [Unaligned<B>]) = (cast_slice(src), cast_slice_mut(dst));
    for (from, to) in src.iter().zip(dst) {
        to.0 = function(from.0);
    }
}

#[inline(always)]
fn map_in_place<T: Pod>(values: &mut [u8], function: impl Fn(T) -> T) {
    for value in cast_slice_mut::<_, Unaligned<T>>(values) {
        value.0 = function(value.0);
    }
}

/// An unsigned integer of 8, 16 or 32 bits.
pub trait Word: Pod + Into<u32> {
    fn truncate(value: u32) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}
words!(u8, u16, u32);
