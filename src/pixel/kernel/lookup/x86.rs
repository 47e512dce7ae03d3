//! The registers of AVX-512 hold all four tables. AVX2 takes those that are ramps.

use crate::pixel::{
    Transfer,
    kernel::Rest,
    number::four,
    ramp::{NIBBLES, Ramp, Shape},
    simd::Simd,
};
use bytemuck::cast;
use fearless_simd::{Avx512, kernel, prelude::*, u8x64, u32x16};
use std::arch::x86_64::*;

/// Does whole batches of pixels where the level has a way to, and returns what is left.
#[inline(always)]
pub fn batches<'a>(simd: impl Simd, src: &'a [u8], dst: &'a mut [u8], transfer: &Transfer) -> Rest<'a> {
    let done = match (simd.level().as_avx512(), simd.level().as_avx2()) {
        (Some(avx512), _) => {
            let tables = &transfer.byte_tables;
            each!(src, dst, |pixels: [u8; 256]| {
                let [red, green, blue, alpha] = transpose(vectors(avx512, &pixels));
                let [a, b, c, d] = transpose([
                    look_up(red, &tables[0]),
                    look_up(green, &tables[1]),
                    look_up(blue, &tables[2]),
                    look_up(alpha, &tables[3]),
                ]);
                [<[u8; 64]>::from(a), b.into(), c.into(), d.into()]
            });
            src.len() / 256 * 256
        }
        (None, Some(avx2)) if !transfer.table_shapes.iter().any(|shape| matches!(shape, Shape::Irregular)) => {
            follow_ramps(avx2, src, dst, &transfer.table_shapes);
            src.len() / 128 * 128
        }
        _ => 0,
    };
    (&src[done..], &mut dst[done..])
}

type Vector = u8x64<Avx512>;

#[inline(always)]
fn vectors(avx512: Avx512, bytes: &[u8; 256]) -> [Vector; 4] {
    four(|i| u8x64::from_slice(avx512, &bytes[64 * i..][..64]))
}

/// Swaps byte `i` of each pixel in vector `j` with byte `j` of the one at the same place in vector `i`.
#[inline(always)]
fn transpose([a, b, c, d]: [Vector; 4]) -> [Vector; 4] {
    /// Swaps the bits `low` of `second` with those that lie `shift` above them in `first`.
    #[inline(always)]
    fn swap(first: Vector, second: Vector, low: u32, shift: u32) -> (Vector, Vector) {
        let (first, second): (u32x16<_>, u32x16<_>) = (first.bitcast(), second.bitcast());
        ((first & low | second << shift & !low).bitcast(), (first >> shift & low | second & !low).bitcast())
    }
    let ((a, b), (c, d)) = (swap(a, b, 0x00ff_00ff, 8), swap(c, d, 0x00ff_00ff, 8));
    let ((a, c), (b, d)) = (swap(a, c, 0xffff, 16), swap(b, d, 0xffff, 16));
    [a, b, c, d]
}

#[inline(always)]
fn look_up(bytes: Vector, table: &[u8; 256]) -> Vector {
    let (avx512, [a, b, c, d]) = (bytes.simd, vectors(bytes.simd, table));
    let (low, high) = (avx512.concat_swizzle_dyn_u8x64(a, b, bytes), avx512.concat_swizzle_dyn_u8x64(c, d, bytes));
    bytes.simd_lt(128).select(low, high)
}

kernel!(
    /// Takes 32 pixels at a time apart into a vector for each channel.
    #[inline(always)]
    fn follow_ramps(avx2: Avx2, src: &[u8], dst: &mut [u8], shapes: &[Shape; 4]) {
        const BY_CHANNEL: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
        each!(src, dst, |pixels: [__m256i; 4]| {
            let by_channel = |index: usize| _mm256_shuffle_epi8(pixels[index], cast([BY_CHANNEL; 2]));
            let (a, b, c, d) = (by_channel(0), by_channel(1), by_channel(2), by_channel(3));
            let red_green = [_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)];
            let blue_alpha = [_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d)];
            let red = follow(avx2, _mm256_unpacklo_epi64(red_green[0], red_green[1]), &shapes[0]);
            let green = follow(avx2, _mm256_unpackhi_epi64(red_green[0], red_green[1]), &shapes[1]);
            let blue = follow(avx2, _mm256_unpacklo_epi64(blue_alpha[0], blue_alpha[1]), &shapes[2]);
            let alpha = follow(avx2, _mm256_unpackhi_epi64(blue_alpha[0], blue_alpha[1]), &shapes[3]);
            let red_green = [_mm256_unpacklo_epi8(red, green), _mm256_unpackhi_epi8(red, green)];
            let blue_alpha = [_mm256_unpacklo_epi8(blue, alpha), _mm256_unpackhi_epi8(blue, alpha)];
            [
                _mm256_unpacklo_epi16(red_green[0], blue_alpha[0]),
                _mm256_unpackhi_epi16(red_green[0], blue_alpha[0]),
                _mm256_unpacklo_epi16(red_green[1], blue_alpha[1]),
                _mm256_unpackhi_epi16(red_green[1], blue_alpha[1]),
            ]
        });
    }
);

kernel!(
    #[inline(always)]
    fn follow(avx2: Avx2, bytes: __m256i, shape: &Shape) -> __m256i {
        const BITS: [u8; NIBBLES] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let Shape::Ramp(Ramp { steps, carries, raises, drops }) = *shape else { return bytes };
        let pick =
            |table: [u8; NIBBLES], indices| _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(cast(table)), indices);
        let low = _mm256_and_si256(bytes, _mm256_set1_epi8(0xf));
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(0xf));
        let carries = _mm256_blendv_epi8(pick(carries[0], high), pick(carries[1], high), _mm256_slli_epi16::<4>(bytes));
        let carry = _mm256_min_epu8(_mm256_and_si256(carries, pick(BITS, low)), _mm256_set1_epi8(1));
        let step = _mm256_adds_epu8(pick(steps, low), carry);
        _mm256_subs_epu8(_mm256_adds_epu8(step, pick(raises, high)), pick(drops, high))
    }
);
