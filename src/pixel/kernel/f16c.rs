//! x86's own conversions of halves. Each loop does whole batches if the level has them, and returns what is left.

use super::{Rest, Word, map_array};
use crate::pixel::simd::Simd;
use bytemuck::cast;
use fearless_simd::{f32x16, kernel, prelude::*};
use std::arch::x86_64::*;

/// Enough numbers to fill a vector of AVX2 with bytes.
const BATCH: usize = 32;

kernel!(
    #[inline(always)]
    fn widen_8(avx2: Avx2, halves: __m128i) -> __m256 {
        _mm256_cvtph_ps(halves)
    }
);

kernel!(
    #[inline(always)]
    fn widen_16(avx512: Avx512, halves: __m256i) -> [f32; 16] {
        f32x16::simd_from(avx512, _mm512_cvtph_ps(halves)).into()
    }
);

kernel!(
    #[inline(always)]
    fn narrow_8(avx2: Avx2, floats: __m256) -> __m128i {
        _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(floats)
    }
);

kernel!(
    #[inline(always)]
    fn narrow_16(avx512: Avx512, floats: [f32; 16]) -> __m256i {
        _mm512_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(f32x16::simd_from(avx512, floats).into())
    }
);

/// `convert` is given the bits of each float.
#[inline(always)]
pub fn from_halves<'a, B: Word>(
    simd: impl Simd,
    src: &'a [u8],
    dst: &'a mut [u8],
    convert: impl Fn(u32) -> B,
) -> Rest<'a> {
    let Some(avx2) = simd.level().as_avx2() else { return (src, dst) };
    each!(src, dst, |halves: [u16; BATCH]| {
        let floats = match simd.level().as_avx512() {
            Some(avx512) => cast(map_array::<_, _, 2>(cast(halves), &|halves| widen_16(avx512, halves))),
            None => cast(map_array::<_, _, 4>(cast(halves), &|halves| widen_8(avx2, halves))),
        };
        map_array::<_, _, BATCH>(floats, &convert)
    });
    let done = src.len() / (2 * BATCH) * BATCH;
    (&src[2 * done..], &mut dst[size_of::<B>() * done..])
}

/// `convert` returns the bits of each float.
#[inline(always)]
pub fn to_halves<'a, A: Word>(
    simd: impl Simd,
    src: &'a [u8],
    dst: &'a mut [u8],
    convert: impl Fn(A) -> u32,
) -> Rest<'a> {
    let Some(avx2) = simd.level().as_avx2() else { return (src, dst) };
    each!(src, dst, |words: [A; BATCH]| {
        let floats = map_array(words, &convert);
        match simd.level().as_avx512() {
            Some(avx512) => cast(map_array::<_, _, 2>(cast(floats), &|floats| narrow_16(avx512, floats))),
            None => cast::<_, [u16; BATCH]>(map_array::<_, _, 4>(cast(floats), &|floats| narrow_8(avx2, floats))),
        }
    });
    let done = dst.len() / (2 * BATCH) * BATCH;
    (&src[size_of::<A>() * done..], &mut dst[2 * done..])
}
