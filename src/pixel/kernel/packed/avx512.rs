//! A loop that keeps the channels of a pixel together, where the compiler would take them apart.

use super::{Moves, ROUNDER_32, four};
use crate::pixel::{kernel::Rest, simd::Simd};
use fearless_simd::{Avx512, f32x4, f32x16, prelude::*, u32x4, u32x16};

/// Packs groups of 16 pixels of four floats if the level has AVX-512, and returns what is left.
#[inline(always)]
pub fn floats_to_words<'a>(simd: impl Simd, src: &'a [u8], dst: &'a mut [u8], moves: &Moves) -> Rest<'a> {
    let Some(avx512) = simd.level().as_avx512() else { return (src, dst) };
    let max = f32x16::block_splat(f32x4::simd_from(avx512, four(|i| moves.to_max[i] as f32)));
    let offset = u32x16::block_splat(u32x4::simd_from(avx512, four(|i| moves.to_offset[i].into())));
    each!(src, dst, |[a, b, c, d]: [[f32; 16]; 4]| {
        let low = join_neighbours(fields(a, max, offset), fields(b, max, offset));
        let high = join_neighbours(fields(c, max, offset), fields(d, max, offset));
        <[u32; 16]>::from(join_neighbours(low, high) ^ moves.rounders())
    });
    let done = src.len() / 256 * 16;
    (&src[16 * done..], &mut dst[4 * done..])
}

/// Each channel rounded and shifted to its place, along with the bits of the rounder.
#[inline(always)]
fn fields(channels: [f32; 16], max: f32x16<Avx512>, offset: u32x16<Avx512>) -> u32x16<Avx512> {
    let (values, zero) = (f32x16::simd_from(max.simd, channels), f32x16::splat(max.simd, 0.0));
    // Unlike `max_precise`, this also turns a signalling NaN into 0.
    let unit = values.simd_gt(zero).select(values, zero).min(1.0);
    unit.mul_add(max, ROUNDER_32).bitcast::<u32x16<_>>() << offset
}

#[inline(always)]
fn join_neighbours(first: u32x16<Avx512>, second: u32x16<Avx512>) -> u32x16<Avx512> {
    first.unzip_low(second) ^ first.unzip_high(second)
}
