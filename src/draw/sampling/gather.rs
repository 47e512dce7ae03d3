//! Reads what lies at a different offset for each lane. The bytes are padded, so that more than a texel can be read.

use crate::draw::codec::Texels;
use crate::draw::lanes::*;
use crate::draw::shuffles::{from_fours, from_pairs};
use bytemuck::Pod;

pub type Offsets = [u32; LANES];

#[inline(always)]
fn each<T: Pod>(bytes: &[u8], offsets: &Offsets) -> [T; LANES] {
    let (mut values, last) = ([T::zeroed(); LANES], bytes.len().checked_sub(size_of::<T>()).expect("it is padded"));
    for (lane, value) in values.iter_mut().enumerate() {
        let offset = offsets[lane] as usize;
        // One comparison, from which the compiler can tell that both ends of the value are within the bytes.
        assert!(offset <= last);
        *value = bytemuck::pod_read_unaligned(&bytes[offset..][..size_of::<T>()]);
    }
    values
}

/// The first `words` of a texel.
#[inline(always)]
pub fn texels<S: Simd>(simd: S, bytes: &[u8], offsets: &Offsets, words: usize) -> Texels<S> {
    match words {
        1 => [Words::simd_from(simd, each(bytes, offsets)); 4],
        2 => {
            let [first, second] = from_pairs(simd, each(bytes, offsets));
            [first, second, first, second]
        }
        _ => from_fours(simd, &each(bytes, offsets)),
    }
}

/// The first `words` of a texel of `size` bytes, and of the one that follows it.
#[inline(always)]
pub fn neighbours<S: Simd>(simd: S, bytes: &[u8], offsets: &Offsets, size: usize, words: usize) -> [Texels<S>; 2] {
    match size {
        ..=2 => {
            let both = Words::simd_from(simd, each(bytes, offsets));
            [[both; 4], [both >> (8 * size as u32); 4]]
        }
        3 | 4 => {
            let [low, high] = from_pairs(simd, each(bytes, offsets));
            [[low; 4], [if size == 4 { high } else { low >> 24 | high << 8 }; 4]]
        }
        8 => {
            let [a, b, c, d] = from_fours(simd, &each(bytes, offsets));
            [[a, b, a, b], [c, d, c, d]]
        }
        _ => [texels(simd, bytes, offsets, words), texels(simd, &bytes[size..], offsets, words)],
    }
}
