//! The registers of AVX-512 hold all four tables. With AVX2 it is quicker to work scale and bias out again.

use crate::pixel::{
    ScaleBias, Transfer,
    kernel::Rest,
    number::{Divisor, ROUNDER_32, four},
    simd::Simd,
    transfer::Steps,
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
        (None, Some(avx2)) if !transfer.steps.has(Steps::MAP_COLOUR) && is_moderate(&transfer.colour) => {
            each!(src, dst, |pixels: __m256i| scale_and_bias(avx2, pixels, &transfer.colour));
            src.len() / 32 * 32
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

/// Whether 255 times any result fits in 16 bits, so that clamping can wait until it is packed into a byte.
#[inline(always)]
fn is_moderate(by: &ScaleBias) -> bool {
    (0..4).all(|i| by.scale[i].abs() + by.bias[i].abs() <= 128.0)
}

kernel!(
    /// The operations that made the tables, on eight pixels. `by` must be moderate.
    #[inline(always)]
    fn scale_and_bias(avx2: Avx2, pixels: __m256i, by: &ScaleBias) -> __m256i {
        let Divisor { high, low, .. } = Divisor::new(255);
        let channel = |i: usize| {
            let indices = [four(|pixel| 0x8080_8000 + (4 * pixel + i) as u32); 2];
            let bytes = _mm256_cvtepi32_ps(_mm256_shuffle_epi8(pixels, cast(indices)));
            let unit = _mm256_fmadd_ps(bytes, cast([high; 8]), _mm256_mul_ps(bytes, cast([low; 8])));
            let value = _mm256_add_ps(_mm256_mul_ps(unit, cast([by.scale[i]; 8])), cast([by.bias[i]; 8]));
            _mm256_castps_si256(_mm256_fmadd_ps(value, cast([255f32; 8]), cast([1.5 * ROUNDER_32; 8])))
        };
        let pair = |i: usize| _mm256_blend_epi16::<0xaa>(channel(i), _mm256_slli_epi32::<16>(channel(i + 1)));
        const ORDER: [u8; 16] = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];
        _mm256_shuffle_epi8(_mm256_packus_epi16(pair(0), pair(2)), cast([ORDER; 2]))
    }
);
