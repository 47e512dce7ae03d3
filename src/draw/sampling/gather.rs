//! Copies the texels that the taps name into registers, a word of each at a time, still as they are stored.

use super::taps::Taps;
use super::wide::*;
use crate::draw::lanes::*;
use crate::shader::{BLOCKS, Blocks, Register};
use bytemuck::Pod;
use fearless_simd::{u32x4, u64x2};

/// By word of a texel.
pub type Gathered = [Register; 4];

/// An image's texels. They are padded, so that more than the last can be read.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    pub texel_bytes: usize,
    /// How many words of each are wanted.
    pub words: usize,
}

/// Fills in a corner for each tap. Bit `n` of its index is set for the upper texel along axis `n`.
#[inline(always)]
pub fn gather<S: Simd>(simd: S, source: Source, taps: &mut Taps, corners: &mut [Gathered]) {
    if let [only] = corners {
        return singles(simd, source, &taps.rows[0], taps.blocks, only);
    }
    for (offsets, [first, second]) in taps.rows.iter_mut().zip(corners.as_chunks_mut().0) {
        neighbours(simd, source, offsets, taps.blocks, first, second);
        if !taps.at_edges.is_empty() {
            for at in vectors(simd, taps.at_edges) {
                offsets.set_wide(simd, at, offsets.wide_words(simd, at) + taps.step.wide_words(simd, at));
            }
            singles(simd, source, offsets, taps.at_edges, second);
        }
    }
}

/// Offsets at each of which a `T` lies within the bytes.
struct Places<'a, T> {
    bytes: &'a [u8],
    offsets: &'a Register,
    value: std::marker::PhantomData<T>,
}

/// Runs `$body` for each four invocations of `$blocks`, from `$at` on, with the `$type` at each one's offset.
macro_rules! for_each_four {
    ($simd:ident, $bytes:expr, $offsets:ident, $blocks:ident, |$at:ident, $values:ident: $type:ty| $body:block) => {{
        let places = Places::<$type> { bytes: $bytes, offsets: $offsets, value: std::marker::PhantomData };
        let last = places.bytes.len().checked_sub(size_of::<$type>()).expect("the bytes are padded");
        for first in vectors($simd, $blocks) {
            let first = first % (BLOCKS * LANES);
            assert!($offsets.wide_words($simd, first).simd_le(last as u32).all_true());
            for part in 0..WideWords::<S>::LEN / 4 {
                let $at = first + 4 * part;
                // SAFETY: these four offsets have just been compared with the last one that fits.
                let $values = unsafe { places.read($at) };
                $body
            }
        }
    }};
}

impl<T: Pod> Places<'_, T> {
    /// # Safety
    /// A `T` must lie within the bytes at the offsets of the four invocations from `at` on.
    #[inline(always)]
    unsafe fn read(&self, at: usize) -> [T; 4] {
        let (mut values, offsets) = ([T::zeroed(); 4], &self.offsets.all_words()[at..][..4]);
        for lane in 0..4 {
            // SAFETY: the caller's promise. Loading an offset again is quicker than taking it out of a vector, which
            // the compiler would do if the load were not volatile.
            values[lane] = unsafe {
                let offset = std::ptr::read_volatile(&offsets[lane]);
                self.bytes.as_ptr().add(offset as usize).cast::<T>().read_unaligned()
            };
        }
        values
    }
}

#[inline(always)]
fn put<S: Simd>(register: &mut Register, at: usize, words: u32x4<S>) {
    words.store_slice(&mut register.all_words_mut()[at..][..4]);
}

/// The low and the high word of each.
#[inline(always)]
fn split_pairs<S: Simd>(simd: S, [a, b, c, d]: [u64; 4]) -> (u32x4<S>, u32x4<S>) {
    let (first, second) = (u64x2::simd_from(simd, [a, b]), u64x2::simd_from(simd, [c, d]));
    first.bitcast::<u32x4<S>>().deinterleave(second.bitcast::<u32x4<S>>())
}

#[inline(always)]
fn transpose<S: Simd>(simd: S, [a, b, c, d]: [[u32; 4]; 4]) -> [u32x4<S>; 4] {
    let (near, far) = u32x4::simd_from(simd, a).interleave(u32x4::simd_from(simd, c));
    let (other_near, other_far) = u32x4::simd_from(simd, b).interleave(u32x4::simd_from(simd, d));
    let ((x, y), (z, w)) = (near.interleave(other_near), far.interleave(other_far));
    [x, y, z, w]
}

vectorised!(
    fn singles<S: Simd>(simd: S, source: Source, offsets: &Register, blocks: Blocks, texels: &mut Gathered) {
        match source.words {
            1 => for_each_four!(simd, source.bytes, offsets, blocks, |at, words: u32| {
                put(&mut texels[0], at, u32x4::simd_from(simd, words));
            }),
            2 => for_each_four!(simd, source.bytes, offsets, blocks, |at, pairs: u64| {
                let (low, high) = split_pairs(simd, pairs);
                put(&mut texels[0], at, low);
                put(&mut texels[1], at, high);
            }),
            _ => for_each_four!(simd, source.bytes, offsets, blocks, |at, fours: [u32; 4]| {
                let [x, y, z, w] = transpose(simd, fours);
                put(&mut texels[0], at, x);
                put(&mut texels[1], at, y);
                put(&mut texels[2], at, z);
                put(&mut texels[3], at, w);
            }),
        }
    }
);

vectorised!(
    /// The texel at each offset and the next in memory, with one load for both if they are small enough.
    fn neighbours<S: Simd>(
        simd: S,
        source: Source,
        offsets: &Register,
        blocks: Blocks,
        first: &mut Gathered,
        second: &mut Gathered,
    ) {
        match source.texel_bytes {
            size @ ..=2 => for_each_four!(simd, source.bytes, offsets, blocks, |at, both: u32| {
                let both = u32x4::simd_from(simd, both);
                put(&mut first[0], at, both);
                put(&mut second[0], at, both >> (8 * size as u32));
            }),
            3 => for_each_four!(simd, source.bytes, offsets, blocks, |at, both: u64| {
                let (low, high) = split_pairs(simd, both);
                put(&mut first[0], at, low);
                put(&mut second[0], at, low >> 24 | high << 8);
            }),
            4 => for_each_four!(simd, source.bytes, offsets, blocks, |at, both: u64| {
                let (low, high) = split_pairs(simd, both);
                put(&mut first[0], at, low);
                put(&mut second[0], at, high);
            }),
            8 => for_each_four!(simd, source.bytes, offsets, blocks, |at, both: [u32; 4]| {
                let [x, y, z, w] = transpose(simd, both);
                put(&mut first[0], at, x);
                put(&mut first[1], at, y);
                put(&mut second[0], at, z);
                put(&mut second[1], at, w);
            }),
            size => {
                singles(simd, source, offsets, blocks, first);
                singles(simd, Source { bytes: &source.bytes[size..], ..source }, offsets, blocks, second);
            }
        }
    }
);
