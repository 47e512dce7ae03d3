//! The kernel that only moves bytes: it reorders, repeats, drops and fills in channels, and swaps bytes.

use crate::pixel::simd::Simd;
use bytemuck::cast;
use fearless_simd::{prelude::*, u8x16, u8x32, u8x64};

/// Where one byte of a pixel comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Byte {
    Source(u8),
    Constant(u8),
}

/// What to do with as many whole pixels as fit in 16 bytes, both before and after.
#[derive(Clone, Copy)]
pub struct Shuffle {
    indices: [u8; 16],
    /// All bits set where a byte is moved, and none where it is constant.
    moved: [u8; 16],
    constants: [u8; 16],
    src_step: u8,
    dst_step: u8,
}

impl Shuffle {
    /// The shuffle that makes `pixel` out of each `src_bytes` bytes.
    pub fn new(src_bytes: usize, pixel: &[Byte]) -> Self {
        let pixels = 16 / src_bytes.max(pixel.len());
        let (mut indices, mut moved, mut constants) = ([0; 16], [0; 16], [0; 16]);
        for n in 0..pixels {
            for (i, &byte) in pixel.iter().enumerate() {
                let at = n * pixel.len() + i;
                match byte {
                    Byte::Source(index) => (indices[at], moved[at]) = ((n * src_bytes) as u8 + index, 0xff),
                    Byte::Constant(value) => constants[at] = value,
                }
            }
        }
        Self { indices, moved, constants, src_step: (pixels * src_bytes) as u8, dst_step: (pixels * pixel.len()) as u8 }
    }

    #[inline]
    pub fn run(&self, src: &[u8], dst: &mut [u8]) {
        vectorised!(simd, src, dst => self.run_with(simd, src, dst));
    }

    /// Every step loads and stores 16 bytes, and the next one overwrites what was too much.
    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, mut src: &[u8], mut dst: &mut [u8]) {
        let (src_step, dst_step) = (usize::from(self.src_step).min(16), usize::from(self.dst_step).min(16));
        if src.len().max(dst.len()) >= 64 {
            let done = self.wide_steps(simd, src, dst, src_step, dst_step);
            (src, dst) = (&src[done * src_step..], &mut dst[done * dst_step..]);
        }
        while let (Some(from), Some(to)) = (src.first_chunk::<64>(), dst.first_chunk_mut::<64>()) {
            for i in 0..4 {
                store(self.step(simd, load(&from[i * src_step..][..16])), &mut to[i * dst_step..][..16]);
            }
            (src, dst) = (&src[4 * src_step..], &mut dst[4 * dst_step..]);
        }
        loop {
            store(self.step(simd, load(src)), dst);
            if dst.len() <= dst_step {
                break;
            }
            (src, dst) = (&src[src_step..], &mut dst[dst_step..]);
        }
    }

    #[inline(always)]
    fn step<S: Simd>(&self, simd: S, bytes: [u8; 16]) -> [u8; 16] {
        let moved = simd.swizzle_dyn_within_blocks_u8x16(bytes.simd_into(simd), self.indices.simd_into(simd));
        (moved & u8x16::simd_from(simd, self.moved) | u8x16::simd_from(simd, self.constants)).into()
    }

    /// Does several steps with each vector where their results can be put together. Returns the number of steps done.
    #[inline(always)]
    fn wide_steps<S: Simd>(&self, simd: S, src: &[u8], dst: &mut [u8], src_step: usize, dst_step: usize) -> usize {
        if src_step == 16 && matches!(dst_step, 4 | 16) {
            let wide = |bytes: [u8; 16]| u8x64::block_splat(u8x16::simd_from(simd, bytes));
            let (indices, moved, constants) = (wide(self.indices), wide(self.moved), wide(self.constants));
            let steps = |bytes: [u8; 64]| -> [[u32; 4]; 4] {
                let results = simd.swizzle_dyn_within_blocks_u8x64(bytes.simd_into(simd), indices) & moved | constants;
                cast::<[u8; 64], _>(results.into())
            };
            match dst_step {
                16 => each!(src, dst, |bytes: [u8; 64]| steps(bytes)),
                _ => each!(src, dst, |bytes: [u8; 64]| {
                    let [a, b, c, d] = steps(bytes);
                    [a[0], b[0], c[0], d[0]]
                }),
            }
            return src.len() / 64 * 4;
        }
        if dst_step == 16 {
            return self.pairs_of_steps(simd, src, dst, [src_step, 16], |bytes| bytes);
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = simd.level().as_avx2().filter(|_| dst_step.is_multiple_of(4)) {
            const ORDERS: [[u32; 8]; 3] =
                [[0, 4, 0, 0, 0, 0, 0, 0], [0, 1, 4, 5, 0, 0, 0, 0], [0, 1, 2, 4, 5, 6, 0, 0]];
            let order = ORDERS[dst_step / 4 - 1];
            return self
                .pairs_of_steps(simd, src, dst, [src_step, dst_step], |bytes| permute_words(avx2, bytes, order));
        }
        0
    }

    /// `join` closes the gap between the results of two steps.
    #[inline(always)]
    fn pairs_of_steps<S: Simd>(
        &self,
        simd: S,
        mut src: &[u8],
        mut dst: &mut [u8],
        [src_step, dst_step]: [usize; 2],
        join: impl Fn([u8; 32]) -> [u8; 32],
    ) -> usize {
        let wide = |bytes: [u8; 16]| u8x32::block_splat(u8x16::simd_from(simd, bytes));
        let (indices, moved, constants) = (wide(self.indices), wide(self.moved), wide(self.constants));
        let mut done = 0;
        while let (Some(from), Some(to)) = (src.get(..3 * src_step + 16), dst.get_mut(..2 * dst_step + 32)) {
            for i in [0, 2] {
                let block = |i: usize| u8x16::simd_from(simd, load(&from[i * src_step..][..16]));
                let both = simd.swizzle_dyn_within_blocks_u8x32(simd.combine_u8x16(block(i), block(i + 1)), indices);
                *to[i * dst_step..].first_chunk_mut().expect("room for a vector") =
                    join((both & moved | constants).into());
            }
            (src, dst, done) = (&src[4 * src_step..], &mut dst[4 * dst_step..], done + 4);
        }
        done
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn permute_words(avx2: Avx2, bytes: [u8; 32], order: [u32; 8]) -> [u8; 32] {
        cast(std::arch::x86_64::_mm256_permutevar8x32_epi32(cast(bytes), cast(order)))
    }
);

/// Up to 16 bytes, in at most two reads that may overlap.
#[inline(always)]
fn load(src: &[u8]) -> [u8; 16] {
    #[inline(always)]
    fn ends<const N: usize>(src: &[u8]) -> u128 {
        let widen = |part: &[u8]| {
            let mut bytes = [0; 8];
            bytes[..N].copy_from_slice(part);
            u128::from(u64::from_le_bytes(bytes))
        };
        widen(&src[..N]) | widen(&src[src.len() - N..]) << (8 * (src.len() - N))
    }
    match src.len() {
        16.. => return src[..16].try_into().expect("16 bytes"),
        8.. => ends::<8>(src),
        4.. => ends::<4>(src),
        2.. => ends::<2>(src),
        1 => src[0].into(),
        0 => 0,
    }
    .to_le_bytes()
}

/// As many of the bytes as fit, in at most two writes that may overlap.
#[inline(always)]
fn store(bytes: [u8; 16], dst: &mut [u8]) {
    #[inline(always)]
    fn ends<const N: usize>(bytes: [u8; 16], dst: &mut [u8]) {
        let last = dst.len() - N;
        dst[..N].copy_from_slice(&bytes[..N]);
        dst[last..].copy_from_slice(&(u128::from_le_bytes(bytes) >> (8 * last)).to_le_bytes()[..N]);
    }
    match dst.len() {
        16.. => *dst.first_chunk_mut().expect("16 bytes") = bytes,
        8.. => ends::<8>(bytes, dst),
        4.. => ends::<4>(bytes, dst),
        2.. => ends::<2>(bytes, dst),
        1 => dst[0] = bytes[0],
        0 => {}
    }
}
