//! Each pixel gets 64 bits of a vector, in which one instruction moves all its fields into place.

use super::{MAX_FIELD_BITS, Spread, Word};
use crate::pixel::{
    kernel::{Rest, map_array, values},
    number::four,
    simd::Simd,
};
use bytemuck::cast;
use fearless_simd::{Avx512, kernel, prelude::*, u8x64, u16x32, u64x8};
use std::arch::x86_64::{_mm512_mulhrs_epi16, _mm512_multishift_epi64_epi8};

/// Converts groups of 16 pixels if the level has AVX-512, and returns what is left.
#[inline(always)]
pub fn sixteens<'a, A: Word, B: Word, const N: usize>(
    simd: impl Simd,
    src: &'a [u8],
    dst: &'a mut [u8],
    spread: &Spread,
) -> Rest<'a> {
    let is_long = src.len() >= size_of::<[A; 16]>();
    let Some(avx512) = simd.level().as_avx512().filter(|_| is_long) else { return (src, dst) };
    let (factors, bytes) = (Factors::new(avx512, spread), size_of::<[B; N]>());
    let low_bytes = u8x64::simd_from(avx512, const { low_bytes(N) });
    for (words, to) in values::<[[A; 8]; 2]>(src).iter().zip(dst.chunks_exact_mut(16 * bytes)) {
        let [first, second] = words.0;
        let (first, second) = (factors.scale::<A, B>(first), factors.scale::<A, B>(second));
        if size_of::<B>() == 1 {
            to.copy_from_slice(&avx512.concat_swizzle_dyn_u8x64(first, second, low_bytes).as_slice()[..16 * bytes]);
        } else {
            first.store_slice(&mut to[..64]);
            second.store_slice(&mut to[64..]);
        }
    }
    let done = src.len() / size_of::<[A; 16]>() * 16;
    (&src[done * size_of::<A>()..], &mut dst[done * bytes..])
}

/// The indices of the low bytes of the first `channels` of each pixel, in two vectors.
const fn low_bytes(channels: usize) -> [u8; 64] {
    let (mut indices, mut i) = ([0; 64], 0);
    while i < 16 * channels {
        indices[i] = (i / channels * 8 + i % channels * 2) as u8;
        i += 1;
    }
    indices
}

/// A `Spread` in vectors.
struct Factors {
    /// For each byte: the bit of the pixel at which it starts, so that the field ends at `MAX_FIELD_BITS`.
    first_bits: u16x32<Avx512>,
    mask: u16x32<Avx512>,
    whole: u16x32<Avx512>,
    fraction: u16x32<Avx512>,
    constant: u16x32<Avx512>,
}

impl Factors {
    #[inline(always)]
    fn new(avx512: Avx512, spread: &Spread) -> Self {
        let repeat = |channels: [u16; 4]| u64x8::splat(avx512, cast(channels)).bitcast();
        let first_bit = |i: usize| (spread.offset[i] + spread.bits[i]).wrapping_sub(MAX_FIELD_BITS) % 64;
        Self {
            first_bits: repeat(four(|i| u16::from_le_bytes([first_bit(i), first_bit(i) + 8]))),
            mask: repeat(four(|i| spread.mask(i))),
            whole: repeat(spread.whole),
            fraction: repeat(spread.fraction),
            constant: repeat(spread.constant),
        }
    }

    /// Eight pixels, with 16 bits for each channel.
    #[inline(always)]
    fn scale<A: Word, B: Word>(&self, words: [A; 8]) -> u8x64<Avx512> {
        let avx512 = self.mask.simd;
        let words = u64x8::simd_from(avx512, map_array(words, &|word: A| u64::from(word.into())));
        let fields = pick_bits(avx512, words, self.first_bits) & self.mask;
        let scaled = multiply_and_round(avx512, fields, self.fraction) | self.constant;
        // The factor for a byte is less than 1.
        if size_of::<B>() == 2 { scaled + fields * self.whole } else { scaled }.bitcast()
    }
}

kernel!(
    #[inline(always)]
    fn pick_bits(avx512: Avx512, words: u64x8<Avx512>, first_bits: u16x32<Avx512>) -> u16x32<Avx512> {
        _mm512_multishift_epi64_epi8(first_bits.into(), words.into()).simd_into(avx512)
    }
);

kernel!(
    #[inline(always)]
    fn multiply_and_round(avx512: Avx512, values: u16x32<Avx512>, fractions: u16x32<Avx512>) -> u16x32<Avx512> {
        _mm512_mulhrs_epi16(values.into(), fractions.into()).simd_into(avx512)
    }
);
