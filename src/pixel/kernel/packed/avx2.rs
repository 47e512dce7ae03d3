//! Loops that keep the channels of a pixel together, where the compiler would take them apart.

use super::{Moves, ROUNDER_32, Word, four};
use crate::pixel::{kernel::Rest, simd::Simd};
use bytemuck::cast;
use fearless_simd::kernel;
use std::arch::x86_64::*;

/// Repacks groups of 16 words of four bytes if the level has AVX2, and returns what is left.
#[inline(always)]
pub fn bytes_to_words<'a, A: Word, B: Word>(
    simd: impl Simd,
    src: &'a [u8],
    dst: &'a mut [u8],
    moves: &Moves,
) -> Rest<'a> {
    let sizes_suit = size_of::<A>() == 4 && size_of::<B>() > 1;
    let suits = sizes_suit && src.len() >= 64 && moves.from_max.iter().all(|&max| max == 0 || max == 255);
    let Some(avx2) = simd.level().as_avx2().filter(|_| suits) else { return (src, dst) };
    // Each 32-bit lane works on two fields at a time: the lower two of its word, and then the upper two.
    let pair = |low: usize| -> [__m256i; 4] {
        let both = |value: &dyn Fn(usize) -> u32| value(low) | value(low + 1) << 16;
        let bytes =
            both(&|i| if moves.from_max[i] == 0 { 0x8080 } else { 0x8000 | u32::from(moves.from_offset[i] / 8) });
        let ratio = |i: usize| ((moves.to_max[i] << 15) + 127) / 255;
        let step = both(&|i| 1 << (moves.to_offset[i] - moves.to_offset[low]));
        let [whole, fraction] = [both(&|i| ratio(i) >> 15), both(&|i| ratio(i) & 0x7fff)];
        [
            cast([four(|word| bytes + 0x0004_0004 * word as u32); 2]),
            cast([whole; 8]),
            cast([fraction; 8]),
            cast([step; 8]),
        ]
    };
    let (pairs, shift) = ([pair(0), pair(2)], cast([u32::from(moves.to_offset[2]); 8]));
    let constant = cast([moves.gather::<4>(|i| moves.constant(i, moves.to_max[i])); 8]);
    let words = |bytes| eight(avx2, bytes, &pairs, shift, constant);
    match size_of::<B>() {
        4 => each!(src, dst, |[first, second]: [__m256i; 2]| [words(first), words(second)]),
        _ => each!(src, dst, |[first, second]: [__m256i; 2]| shorten(avx2, words(first), words(second))),
    }
    let done = src.len() / 64 * 16;
    (&src[4 * done..], &mut dst[size_of::<B>() * done..])
}

kernel!(
    #[inline(always)]
    fn shorten(avx2: Avx2, first: __m256i, second: __m256i) -> __m256i {
        _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi32(first, second))
    }
);

kernel!(
    #[inline(always)]
    fn eight(avx2: Avx2, words: __m256i, pairs: &[[__m256i; 4]; 2], shift: __m256i, constant: __m256i) -> __m256i {
        let join = |[bytes, whole, fraction, step]: [__m256i; 4]| {
            let fields = _mm256_shuffle_epi8(words, bytes);
            let scaled = _mm256_add_epi16(_mm256_mullo_epi16(fields, whole), _mm256_mulhrs_epi16(fields, fraction));
            _mm256_madd_epi16(scaled, step)
        };
        _mm256_or_si256(_mm256_or_si256(join(pairs[0]), constant), _mm256_sllv_epi32(join(pairs[1]), shift))
    }
);

/// Packs groups of eight pixels of four floats if the level has AVX2, and returns what is left.
#[inline(always)]
pub fn floats_to_words<'a>(simd: impl Simd, src: &'a [u8], dst: &'a mut [u8], moves: &Moves) -> Rest<'a> {
    let Some(avx2) = simd.level().as_avx2() else { return (src, dst) };
    let (max, offset) =
        (cast([four(|i| moves.to_max[i] as f32); 2]), cast([four(|i| u32::from(moves.to_offset[i])); 2]));
    let rounders = cast([moves.rounders(); 8]);
    each!(src, dst, |pixels: [__m256; 4]| round_and_join(avx2, pixels, max, offset, rounders));
    let done = src.len() / 128 * 8;
    (&src[16 * done..], &mut dst[4 * done..])
}

kernel!(
    #[inline(always)]
    fn round_and_join(avx2: Avx2, pixels: [__m256; 4], max: __m256, offset: __m256i, rounders: __m256i) -> __m256i {
        let fields = |i: usize| {
            let unit = _mm256_min_ps(_mm256_max_ps(pixels[i], _mm256_setzero_ps()), _mm256_set1_ps(1.0));
            _mm256_sllv_epi32(_mm256_castps_si256(_mm256_fmadd_ps(unit, max, _mm256_set1_ps(ROUNDER_32))), offset)
        };
        let pairs = |a, b| _mm256_xor_si256(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
        let (low, high) = (pairs(fields(0), fields(1)), pairs(fields(2), fields(3)));
        let words = _mm256_xor_si256(_mm256_unpacklo_epi64(low, high), _mm256_unpackhi_epi64(low, high));
        _mm256_xor_si256(_mm256_permutevar8x32_epi32(words, cast([0, 4, 1, 5, 2, 6, 3, 7])), rounders)
    }
);
