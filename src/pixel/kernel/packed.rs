//! Kernels for pixels whose fields share one word. They spread such a word over 32-bit lanes, gather it from them,
//! or turn it straight into another.

use super::{Kernel, Word, map};
use crate::pixel::{
    Field, Kind, Number,
    number::{self, ROUNDER_32, mask},
    simd::{self, dispatch},
};
use bytemuck::Pod;
use std::array;

/// The fields of a word, in the order of their lanes. A lane with no field has a `max` of 0.
#[derive(Clone, Copy)]
pub struct Lanes {
    max: [u32; 4],
    offset: [u8; 4],
    /// The value that stands for 1 in a lane of normalised numbers.
    lane_one: u32,
}

pub type LaneKernel = fn(&Lanes, &[u8], &mut [u8]);

impl Lanes {
    pub fn new(fields: &[Field], lane: Number) -> Self {
        Self {
            max: array::from_fn(|i| fields.get(i).map_or(0, |field| field.number.max())),
            offset: array::from_fn(|i| fields.get(i).map_or(0, |field| field.offset)),
            lane_one: lane.one(),
        }
    }

    /// The kernel from 32-bit words to four lanes of `lane`: an integer, a float, or a normalised number.
    pub fn unpacker(lane: Number) -> LaneKernel {
        match lane.kind {
            Kind::Float => |lanes, src, dst| {
                let max = lanes.max.map(|max| max.max(1) as f32);
                dispatch!(_ => lanes.unpack(src, dst, #[inline(always)] |value, i| value as f32 / max[i]));
            },
            Kind::Unorm | Kind::Snorm => |lanes, src, dst| {
                let factor = lanes.max.map(|max| f64::from(lanes.lane_one) / f64::from(max.max(1)));
                dispatch!(_ => lanes.unpack(src, dst, #[inline(always)] |value, i| number::round(f64::from(value) * factor[i])));
            },
            _ => |lanes, src, dst| dispatch!(_ => lanes.unpack(src, dst, #[inline(always)] |value, _| value)),
        }
    }

    /// The kernel from `N` lanes of `lane` to 32-bit words. Lanes that are not floats hold no negative values.
    pub fn packer<const N: usize>(lane: Number) -> LaneKernel {
        match lane.kind {
            Kind::Float => |lanes, src, dst| {
                let max = lanes.max.map(|max| max as f32);
                dispatch!(simd => lanes.pack::<N>(src, dst, #[inline(always)] |bits, i| {
                    number::scale_and_round(f32::from_bits(bits), max[i], simd::has_fma(simd))
                }));
            },
            Kind::Unorm | Kind::Snorm => |lanes, src, dst| {
                let factor = lanes.max.map(|max| f64::from(max) / f64::from(lanes.lane_one));
                dispatch!(_ => lanes.pack::<N>(src, dst, #[inline(always)] |value, i| number::round(f64::from(value) * factor[i])));
            },
            _ => |lanes, src, dst| {
                let max = lanes.max;
                dispatch!(_ => lanes.pack::<N>(src, dst, #[inline(always)] |value, i| value.min(max[i])));
            },
        }
    }

    #[inline(always)]
    fn unpack<T: Pod>(self, src: &[u8], dst: &mut [u8], convert: impl Fn(i32, usize) -> T) {
        map(
            src,
            dst,
            #[inline(always)]
            |word: u32| {
                let lane = |i: usize| convert((word >> self.offset[i] & self.max[i]) as i32, i);
                [lane(0), lane(1), lane(2), lane(3)]
            },
        );
    }

    #[inline(always)]
    fn pack<const N: usize>(self, src: &[u8], dst: &mut [u8], convert: impl Fn(u32, usize) -> u32) {
        map(
            src,
            dst,
            #[inline(always)]
            |lanes: [u32; N]| {
                let mut word = 0;
                for (i, lane) in lanes.into_iter().enumerate() {
                    word |= convert(lane, i) << self.offset[i];
                }
                word
            },
        );
    }
}

/// The kernel from words of small floats or of a shared exponent to `N` floats. A fourth one is 1.
pub fn float_unpacker<const N: usize>(kind: Kind) -> Kernel {
    #[inline(always)]
    fn extend<const N: usize>(colour: [f32; 3]) -> [f32; N] {
        array::from_fn(|i| if i < 3 { colour[i] } else { 1.0 })
    }
    match kind {
        Kind::Shared => |src, dst| {
            dispatch!(_ => map(src, dst, #[inline(always)] |word| extend::<N>(number::shared_exponent_to_floats(word))));
        },
        _ => |src, dst| {
            dispatch!(_ => map(src, dst, #[inline(always)] |word: u32| {
                let small = number::small_to_float;
                extend::<N>([small(word & mask(11), 6), small(word >> 11 & mask(11), 6), small(word >> 22, 5)])
            }));
        },
    }
}

/// The kernel from the first three of `N` floats to words of small floats or of a shared exponent.
pub fn float_packer<const N: usize>(kind: Kind) -> Kernel {
    match kind {
        Kind::Shared => |src, dst| {
            dispatch!(_ => map(src, dst, #[inline(always)] |c: [f32; N]| number::floats_to_shared_exponent([c[0], c[1], c[2]])));
        },
        _ => |src, dst| {
            dispatch!(_ => map(src, dst, #[inline(always)] |c: [f32; N]| {
                let small = number::float_to_small;
                small(c[0], 6) | small(c[1], 6) << 11 | small(c[2], 5) << 22
            }));
        },
    }
}

/// Turns one word of unsigned normalised fields into another. Fields of at most `MAX_BITS` leave a 32-bit float
/// enough precision to round exactly.
#[derive(Clone, Copy, Default)]
pub struct Repack {
    factor: [f32; 4],
    from_offset: [u8; 4],
    from_bits: [u8; 4],
    to_offset: [u8; 4],
    /// The fields that have no source.
    constant: u32,
    moves: u8,
}

pub type RepackKernel = fn(&Repack, &[u8], &mut [u8]);

impl Repack {
    pub const MAX_BITS: u8 = 10;

    pub fn add_move(&mut self, from: Field, to: Field) {
        let i = usize::from(self.moves);
        self.factor[i] = to.number.max() as f32 / from.number.max() as f32;
        (self.from_offset[i], self.from_bits[i], self.to_offset[i]) = (from.offset, from.number.bits, to.offset);
        self.moves += 1;
    }

    pub fn add_one(&mut self, to: Field) {
        self.constant |= to.number.max() << to.offset;
    }

    /// The kernel between words of these sizes.
    pub fn kernel(&self, from_bytes: usize, to_bytes: usize) -> RepackKernel {
        fn between<A: Word, B: Word>(moves: u8) -> RepackKernel {
            if moves == 4 { Repack::run::<A, B, 4> } else { Repack::run::<A, B, 3> }
        }
        fn from<A: Word>(to_bytes: usize, moves: u8) -> RepackKernel {
            match to_bytes {
                1 => between::<A, u8>(moves),
                2 => between::<A, u16>(moves),
                _ => between::<A, u32>(moves),
            }
        }
        match from_bytes {
            1 => from::<u8>(to_bytes, self.moves),
            2 => from::<u16>(to_bytes, self.moves),
            _ => from::<u32>(to_bytes, self.moves),
        }
    }

    fn run<A: Word, B: Word, const N: usize>(&self, src: &[u8], dst: &mut [u8]) {
        let Self { factor, from_offset, to_offset, .. } = *self;
        let from_max = self.from_bits.map(|bits| (1u32 << bits) - 1);
        // Each rounded field drags the bits of `ROUNDER_32` along; starting with them cancels them out.
        let start = to_offset[..N].iter().fold(self.constant, |word, offset| word ^ ROUNDER_32.to_bits() << offset);
        dispatch!(simd => map(src, dst, #[inline(always)] |from: A| {
            let mut word = start;
            for i in 0..N {
                let value = (from.into() >> from_offset[i] & from_max[i]) as i32 as f32;
                let rounded = if simd::has_fma(simd) { value.mul_add(factor[i], ROUNDER_32) } else { value * factor[i] + ROUNDER_32 };
                word ^= rounded.to_bits() << to_offset[i];
            }
            B::truncate(word)
        }));
    }
}
