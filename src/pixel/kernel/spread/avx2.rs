//! The compiler would take the pixels apart into channels, and does not know the rounding multiplication.

use super::{MAX_FIELD_BITS, Spread, Word};
use crate::pixel::{
    kernel::{Rest, map_array, values},
    number::four,
    simd::Simd,
};
use bytemuck::{bytes_of, cast};
use fearless_simd::kernel;
use std::arch::x86_64::*;

/// Converts groups of eight pixels if the level has AVX2, and returns what is left.
#[inline(always)]
pub fn eights<'a, A: Word, B: Word, const N: usize>(
    simd: impl Simd,
    src: &'a [u8],
    dst: &'a mut [u8],
    spread: &Spread,
) -> Rest<'a> {
    let Some(avx2) = simd.level().as_avx2().filter(|_| src.len() >= 8 * size_of::<A>()) else { return (src, dst) };
    // The two bytes that hold each field, as indices for the first of the four words in a half of a vector.
    let window = four(|i| u16::from(spread.offset[i] / 8) * 0x101 + 0x100);
    let to_top = four(|i| (1u32 << (16 - spread.offset[i] % 8 - spread.bits[i])) as u16);
    let mask = four(|i| spread.mask(i));
    let repeat = |channels: [u16; 4]| -> __m256i { cast([channels; 4]) };
    let factors =
        [repeat(to_top), repeat(mask), repeat(spread.whole), repeat(spread.fraction), repeat(spread.constant)];
    let pair = |first: u16| -> __m256i {
        cast([[four(|i| window[i] + 0x404 * first), four(|i| window[i] + 0x404 * (first + 1))]; 2])
    };
    let windows = [pair(0), pair(2)];
    let (shorts, bytes) = (size_of::<B>() == 2, size_of::<[B; N]>());
    for (words, to) in values::<[A; 8]>(src).iter().zip(dst.chunks_exact_mut(8 * bytes)) {
        let words = cast::<[u32; 8], _>(map_array(words.0, &A::into));
        let (low, high) =
            (scale(avx2, words, windows[0], &factors, shorts), scale(avx2, words, windows[1], &factors, shorts));
        to.copy_from_slice(&bytes_of(&arrange(avx2, low, high, bytes))[..8 * bytes]);
    }
    let done = src.len() / size_of::<[A; 8]>() * 8;
    (&src[done * size_of::<A>()..], &mut dst[done * size_of::<[B; N]>()..])
}

kernel!(
    #[inline(always)]
    fn scale(avx2: Avx2, words: __m256i, windows: __m256i, factors: &[__m256i; 5], shorts: bool) -> __m256i {
        let [to_top, mask, whole, fraction, constant] = *factors;
        let at_top = _mm256_mullo_epi16(_mm256_shuffle_epi8(words, windows), to_top);
        let fields = _mm256_and_si256(_mm256_srli_epi16::<{ 16 - MAX_FIELD_BITS as i32 }>(at_top), mask);
        let scaled = _mm256_or_si256(_mm256_mulhrs_epi16(fields, fraction), constant);
        // The factor for a byte is less than 1.
        if shorts { _mm256_add_epi16(scaled, _mm256_mullo_epi16(fields, whole)) } else { scaled }
    }
);

kernel!(
    /// Puts pixels 0, 1, 4, 5 and 2, 3, 6, 7 in order, each in `bytes` bytes.
    #[inline(always)]
    fn arrange(avx2: Avx2, low: __m256i, high: __m256i, bytes: usize) -> [__m256i; 2] {
        const THREE_OF_FOUR: [u8; 16] = [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0];
        let packed = _mm256_packus_epi16(low, high);
        match bytes {
            3 => {
                [_mm256_permutevar8x32_epi32(
                    _mm256_shuffle_epi8(packed, cast([THREE_OF_FOUR; 2])),
                    cast([0, 1, 2, 4, 5, 6, 0, 0]),
                ); 2]
            }
            4 => [packed; 2],
            _ => [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)],
        }
    }
);
