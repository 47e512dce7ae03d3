//! The kernel that only moves bytes: it reorders, repeats, drops and fills in channels, and swaps bytes.

use crate::pixel::simd::{Simd, dispatch};
use fearless_simd::{prelude::*, u8x16};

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
    constants: [u8; 16],
    src_step: u8,
    dst_step: u8,
}

/// The index that gives zero.
const NOTHING: u8 = 0x80;

impl Shuffle {
    /// The shuffle that makes `pixel` out of each `src_bytes` bytes.
    pub fn new(src_bytes: usize, pixel: &[Byte]) -> Self {
        let pixels = 16 / src_bytes.max(pixel.len());
        let (mut indices, mut constants) = ([NOTHING; 16], [0; 16]);
        for n in 0..pixels {
            for (i, &byte) in pixel.iter().enumerate() {
                match byte {
                    Byte::Source(index) => indices[n * pixel.len() + i] = (n * src_bytes) as u8 + index,
                    Byte::Constant(value) => constants[n * pixel.len() + i] = value,
                }
            }
        }
        Self { indices, constants, src_step: (pixels * src_bytes) as u8, dst_step: (pixels * pixel.len()) as u8 }
    }

    pub fn run(&self, src: &[u8], dst: &mut [u8]) {
        dispatch!(simd => self.run_with(simd, src, dst));
    }

    /// Every step loads and stores 16 bytes, and the next one overwrites what was too much.
    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, mut src: &[u8], mut dst: &mut [u8]) {
        const UNROLL: usize = 8;
        let (indices, constants) = (u8x16::simd_from(simd, self.indices), u8x16::simd_from(simd, self.constants));
        let (src_step, dst_step) = (usize::from(self.src_step).min(16), usize::from(self.dst_step).min(16));
        let step = |bytes: [u8; 16]| -> [u8; 16] {
            (simd.swizzle_dyn_precise_u8x16(u8x16::simd_from(simd, bytes), indices) | constants).into()
        };
        while src.len() >= 16 * UNROLL && dst.len() >= 16 * UNROLL {
            let (from, to) = (&src[..16 * UNROLL], &mut dst[..16 * UNROLL]);
            for i in 0..UNROLL {
                to[i * dst_step..][..16].copy_from_slice(&step(load(&from[i * src_step..][..16])));
            }
            (src, dst) = (&src[UNROLL * src_step..], &mut dst[UNROLL * dst_step..]);
        }
        loop {
            store(step(load(src)), dst);
            if dst.len() <= dst_step {
                break;
            }
            (src, dst) = (&src[src_step..], &mut dst[dst_step..]);
        }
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
        16.. => dst[..16].copy_from_slice(&bytes),
        8.. => ends::<8>(bytes, dst),
        4.. => ends::<4>(bytes, dst),
        2.. => ends::<2>(bytes, dst),
        1 => dst[0] = bytes[0],
        0 => {}
    }
}
