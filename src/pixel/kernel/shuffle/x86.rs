//! Shuffles that fill whole vectors. Stores that overlap, or that straddle two cache lines, would halve the speed.

use super::Shuffle;
use crate::pixel::{kernel::Rest, simd::Simd};
use bytemuck::{cast, pod_read_unaligned};
use fearless_simd::{Avx512, kernel, prelude::*, u8x16, u8x64};
use std::arch::x86_64::*;

/// Below this many bytes, preparing the vectors takes longer than they save.
pub const SHORTEST_ROW: usize = 128;

/// Does most of a row if the level has AVX2, and returns what is left.
#[inline(always)]
pub fn wide_steps<'a>(simd: impl Simd, src: &'a [u8], dst: &'a mut [u8], shuffle: &Shuffle) -> Rest<'a> {
    macro_rules! with_sizes {
        ($($from:literal => $to:literal),*) => {
            match (shuffle.src_step, shuffle.dst_step) {
                $(($from, $to) => steps::<$from, $to>(simd, src, dst, shuffle),)*
                _ => (src, dst),
            }
        };
    }
    with_sizes!(
        4 => 12, 8 => 12, 12 => 12, 16 => 12, 4 => 16, 8 => 16, 12 => 16, 16 => 16, 12 => 4, 16 => 4, 12 => 8, 16 => 8
    )
}

/// Each step makes `TO` bytes out of `FROM`.
#[inline(always)]
fn steps<'a, const FROM: usize, const TO: usize>(
    simd: impl Simd,
    mut src: &'a [u8],
    mut dst: &'a mut [u8],
    shuffle: &Shuffle,
) -> Rest<'a> {
    // A vector of results must come from no more than two.
    if let Some(avx512) = simd.level().as_avx512().filter(|_| FROM <= 2 * TO) {
        let permutes = [
            Permute::new::<FROM, TO, 0>(avx512, shuffle),
            Permute::new::<FROM, TO, 1>(avx512, shuffle),
            Permute::new::<FROM, TO, 2>(avx512, shuffle),
            Permute::new::<FROM, TO, 3>(avx512, shuffle),
        ];
        let reach = permutes[..TO / 4].iter().map(Permute::reach).fold(0, usize::max);
        while src.len() >= reach && dst.len() >= 16 * TO {
            for (permute, to) in permutes.iter().zip(dst[..16 * TO].as_chunks_mut().0) {
                *to = permute.apply(src);
            }
            (src, dst) = (&src[16 * FROM..], &mut dst[16 * TO..]);
        }
    }
    if let Some(avx2) = simd.level().as_avx2() {
        while src.len() >= 7 * FROM + 16 && dst.len() >= 8 * TO {
            let pairs = [
                two_steps(avx2, src, FROM, shuffle),
                two_steps(avx2, &src[2 * FROM..], FROM, shuffle),
                two_steps(avx2, &src[4 * FROM..], FROM, shuffle),
                two_steps(avx2, &src[6 * FROM..], FROM, shuffle),
            ];
            for (vector, to) in dst[..8 * TO].as_chunks_mut().0.iter_mut().enumerate() {
                *to = close_gaps(avx2, pairs, const { &Join::new(TO / 4) }, vector);
            }
            (src, dst) = (&src[8 * FROM..], &mut dst[8 * TO..]);
        }
    }
    (src, dst)
}

/// Where one vector of the results of 16 steps comes from.
struct Window {
    /// The first byte of the source that is loaded.
    start: usize,
    is_two_vectors: bool,
    /// For each byte: its place in the result of its step, and where the source of that step lies in the window.
    in_step: [u8; 64],
    step_start: [u8; 64],
}

impl Window {
    const fn new(from: usize, to: usize, vector: usize) -> Self {
        let first = 64 * vector;
        let (needed, end) = (first / to * from, (first + 64).div_ceil(to) * from);
        // Neighbours share the loads that start at whole vectors.
        let start = if end - needed / 64 * 64 <= 128 { needed / 64 * 64 } else { needed };
        let mut window = Self { start, is_two_vectors: end - start > 64, in_step: [0; 64], step_start: [0; 64] };
        let mut i = 0;
        while i < 64 {
            window.in_step[i] = ((first + i) % to) as u8;
            window.step_start[i] = ((first + i) / to * from - start) as u8;
            i += 1;
        }
        window
    }

    /// Gives each byte of the vector what belongs to its place in a step.
    #[inline(always)]
    fn repeat(&self, avx512: Avx512, step: [u8; 16]) -> u8x64<Avx512> {
        let steps = u8x64::block_splat(u8x16::simd_from(avx512, step));
        avx512.swizzle_dyn_within_blocks_u8x64(steps, self.in_step.simd_into(avx512))
    }
}

/// Makes one vector of results out of its window.
struct Permute {
    window: &'static Window,
    indices: u8x64<Avx512>,
    moved: u8x64<Avx512>,
    constants: u8x64<Avx512>,
}

impl Permute {
    #[inline(always)]
    fn new<const FROM: usize, const TO: usize, const VECTOR: usize>(avx512: Avx512, shuffle: &Shuffle) -> Self {
        let window = const { &Window::new(FROM, TO, VECTOR) };
        Self {
            window,
            indices: window.repeat(avx512, shuffle.indices) + u8x64::simd_from(avx512, window.step_start),
            moved: window.repeat(avx512, shuffle.moved),
            constants: window.repeat(avx512, shuffle.constants),
        }
    }

    /// How many bytes of the source it loads.
    #[inline(always)]
    fn reach(&self) -> usize {
        self.window.start + if self.window.is_two_vectors { 128 } else { 64 }
    }

    #[inline(always)]
    fn apply(&self, src: &[u8]) -> [u8; 64] {
        let avx512 = self.indices.simd;
        let load = |offset: usize| u8x64::from_slice(avx512, &src[self.window.start + offset..][..64]);
        let bytes = if self.window.is_two_vectors {
            avx512.concat_swizzle_dyn_u8x64(load(0), load(64), self.indices)
        } else {
            avx512.swizzle_dyn_u8x64(load(0), self.indices)
        };
        (bytes & self.moved | self.constants).into()
    }
}

kernel!(
    /// Does the steps that start at 0 and at `second`. The result of each starts a half of the vector.
    #[inline(always)]
    fn two_steps(avx2: Avx2, src: &[u8], second: usize, shuffle: &Shuffle) -> __m256i {
        let twice = |step: [u8; 16]| -> __m256i { cast([step; 2]) };
        // An index with its top bit set gives 0.
        let indices =
            _mm256_or_si256(twice(shuffle.indices), _mm256_xor_si256(twice(shuffle.moved), twice([0xff; 16])));
        let bytes = _mm256_set_m128i(pod_read_unaligned(&src[second..][..16]), pod_read_unaligned(&src[..16]));
        _mm256_or_si256(_mm256_shuffle_epi8(bytes, indices), twice(shuffle.constants))
    }
);

/// How the results of four pairs of steps become whole vectors, counted in 32-bit words.
struct Join {
    /// For each pair: the order that puts its words in the lanes that they have in the end.
    orders: [[u32; 8]; 4],
    /// For each vector: the pair that each lane comes from.
    sources: [[u32; 8]; 4],
}

impl Join {
    /// Each step makes so many `words`.
    const fn new(words: usize) -> Self {
        let (mut join, mut i) = (Self { orders: [[0; 8]; 4], sources: [[0; 8]; 4] }, 0);
        while i < 8 * words {
            let step = i / words;
            join.orders[step / 2][i % 8] = (step % 2 * 4 + i % words) as u32;
            join.sources[i / 8][i % 8] = (step / 2) as u32;
            i += 1;
        }
        join
    }
}

kernel!(
    /// As `join` is constant, the compiler leaves only the permutations and blends that have an effect.
    #[inline(always)]
    fn close_gaps(avx2: Avx2, pairs: [__m256i; 4], join: &Join, vector: usize) -> [u8; 32] {
        let mut result = _mm256_setzero_si256();
        for (index, pair) in pairs.into_iter().enumerate() {
            let is_source = _mm256_cmpeq_epi32(cast(join.sources[vector]), _mm256_set1_epi32(index as i32));
            result = _mm256_blendv_epi8(result, _mm256_permutevar8x32_epi32(pair, cast(join.orders[index])), is_source);
        }
        cast(result)
    }
);
