//! x86's own conversions of halves. Each loop does whole batches if the level has them, and returns what is left.

use super::{Rest, Word, map_array};
use crate::pixel::simd::Simd;
use bytemuck::cast;
use fearless_simd::kernel;
use std::arch::x86_64::{__m128i, __m256, _MM_FROUND_TO_NEAREST_INT, _mm256_cvtph_ps, _mm256_cvtps_ph};

/// Enough numbers to fill a vector with bytes.
const BATCH: usize = 32;

kernel!(
    #[inline(always)]
    fn widen(avx2: Avx2, halves: __m128i) -> __m256 {
        _mm256_cvtph_ps(halves)
    }
);

kernel!(
    #[inline(always)]
    fn narrow(avx2: Avx2, floats: __m256) -> __m128i {
        _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(floats)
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
    each!(src, dst, |[a, b, c, d]: [__m128i; 4]| {
        map_array::<_, _, BATCH>(cast([widen(avx2, a), widen(avx2, b), widen(avx2, c), widen(avx2, d)]), &convert)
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
        let [a, b, c, d]: [__m256; 4] = cast(map_array(words, &convert));
        [narrow(avx2, a), narrow(avx2, b), narrow(avx2, c), narrow(avx2, d)]
    });
    let done = dst.len() / (2 * BATCH) * BATCH;
    (&src[size_of::<A>() * done..], &mut dst[2 * done..])
}
