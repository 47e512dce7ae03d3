//! The kernel that only moves bytes: it reorders, repeats, drops and fills in channels, and swaps bytes.

#[cfg(target_arch = "x86_64")]
mod x86;

use crate::pixel::simd::Simd;
use fearless_simd::{prelude::*, u8x16};

/// Where one byte of a pixel comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Byte {
    Source(u8),
    Constant(u8),
}

/// What to do in one step: with the largest power of two of pixels that fit in 16 bytes, both before and after.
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
        let pixels = 16 / src_bytes.max(pixel.len()).next_power_of_two();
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
    fn run_with<'a, S: Simd>(&self, simd: S, mut src: &'a [u8], mut dst: &'a mut [u8]) {
        let (src_step, dst_step) = (usize::from(self.src_step).min(16), usize::from(self.dst_step).min(16));
        #[cfg(target_arch = "x86_64")]
        if src.len().max(dst.len()) >= x86::SHORTEST_ROW {
            (src, dst) = x86::wide_steps(simd, src, dst, self);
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
}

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
