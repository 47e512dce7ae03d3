//! Kernels that convert every number of an array alike, whatever channel it stands for.

use super::{Kernel, Word, map};
use crate::pixel::{
    Kind, Number, number,
    simd::{self, dispatch},
};

/// A number in the high bits of a word of its own.
trait Element {
    type Word: Word;
    const NUMBER: Number;
    const SHIFT: u8 = 8 * size_of::<Self::Word>() as u8 - Self::NUMBER.bits;
}

fn convert<A: Element, B: Element>(src: &[u8], dst: &mut [u8]) {
    dispatch!(simd => map(src, dst, #[inline(always)] |word: A::Word| {
        let value = number::convert(word.into() >> A::SHIFT, A::NUMBER, B::NUMBER, simd::has_fma(simd));
        B::Word::truncate(value << B::SHIFT)
    }));
}

/// Declares a family of elements, and a function that finds the kernel between any two of them.
macro_rules! family {
    ($find:ident: $($name:ident($word:ty, $kind:ident, $bits:literal)),*) => {
        $(
            struct $name;
            impl Element for $name {
                type Word = $word;
                const NUMBER: Number = Number::new(Kind::$kind, $bits);
            }
        )*
        fn $find(from: Number, to: Number) -> Option<Kernel> {
            fn find_from<A: Element>(to: Number) -> Option<Kernel> {
                $(if to == $name::NUMBER { return Some(convert::<A, $name>); })*
                None
            }
            $(if from == $name::NUMBER { return find_from::<$name>(to); })*
            None
        }
    };
}

family!(between_reals:
    Unorm8(u8, Unorm, 8), Unorm16(u16, Unorm, 16), Unorm24(u32, Unorm, 24), Unorm32(u32, Unorm, 32),
    Snorm8(u8, Snorm, 8), Snorm16(u16, Snorm, 16), Snorm32(u32, Snorm, 32), Float32(u32, Float, 32)
);

family!(between_integers:
    Unsigned8(u8, Unsigned, 8), Unsigned16(u16, Unsigned, 16), Unsigned32(u32, Unsigned, 32),
    Signed8(u8, Signed, 8), Signed16(u16, Signed, 16), Signed32(u32, Signed, 32)
);

/// The kernel from one number to another. Halves convert only to and from 32-bit floats. So do integers, as indices.
pub fn between(from: Number, to: Number) -> Kernel {
    match (from, to) {
        (Number::F16, Number::F32) => halves_to_floats,
        (Number::F32, Number::F16) => floats_to_halves,
        (Number::F32, Number::U32) => |src, dst| dispatch!(_ => map(src, dst, number::float_to_index)),
        (Number::U32, Number::F32) => |src, dst| dispatch!(_ => map(src, dst, |index: i32| index as f32)),
        _ => between_reals(from, to).or_else(|| between_integers(from, to)).expect("numbers of one family"),
    }
}

pub fn saturate(src: &[u8], dst: &mut [u8]) {
    dispatch!(_ => map(src, dst, number::saturate));
}

/// Saturates the depth of pixels that are a float and a word of stencil.
pub fn saturate_depth(src: &[u8], dst: &mut [u8]) {
    dispatch!(_ => map(src, dst, |pixel: u64| {
        pixel & 0xff << 32 | u64::from(number::saturate(f32::from_bits(pixel as u32)).to_bits())
    }));
}

/// Keeps the bits `keep` of `dst`, takes the bits `take` from `src` and clears the rest. Both masks repeat every
/// eight bytes, of which `dst` may end with four.
pub fn merge(keep: u64, take: u64, src: &[u8], dst: &mut [u8]) {
    let (words, rest) = dst.as_chunks_mut();
    let (new_words, new_rest) = src.as_chunks();
    dispatch!(_ => for (old, new) in words.iter_mut().zip(new_words) {
        *old = (u64::from_le_bytes(*old) & keep | u64::from_le_bytes(*new) & take).to_le_bytes();
    });
    if let (Some(old), Some(new)) = (rest.first_chunk_mut(), new_rest.first_chunk()) {
        *old = (u32::from_le_bytes(*old) & keep as u32 | u32::from_le_bytes(*new) & take as u32).to_le_bytes();
    }
}

fn halves_to_floats(src: &[u8], dst: &mut [u8]) {
    let done = f16c::halves_to_floats(src, dst);
    map(&src[2 * done..], &mut dst[4 * done..], number::half_to_float);
}

fn floats_to_halves(src: &[u8], dst: &mut [u8]) {
    let done = f16c::floats_to_halves(src, dst);
    map(&src[4 * done..], &mut dst[2 * done..], number::float_to_half);
}

/// The CPU's own conversions of halves. Each function returns how many numbers it converted.
#[cfg(target_arch = "x86_64")]
mod f16c {
    use super::{dispatch, map, simd::Simd};
    use fearless_simd::kernel;
    use std::arch::x86_64::*;

    pub fn halves_to_floats(src: &[u8], dst: &mut [u8]) -> usize {
        kernel!(
            fn eights(avx2: Avx2, src: &[u8], dst: &mut [u8]) -> usize {
                let count = src.len() / 16 * 8;
                map(&src[..2 * count], &mut dst[..4 * count], |halves| _mm256_cvtph_ps(halves));
                count
            }
        );
        dispatch!(simd => simd.level().as_avx2()).map_or(0, |avx2| eights(avx2, src, dst))
    }

    pub fn floats_to_halves(src: &[u8], dst: &mut [u8]) -> usize {
        kernel!(
            fn eights(avx2: Avx2, src: &[u8], dst: &mut [u8]) -> usize {
                let count = src.len() / 32 * 8;
                map(&src[..4 * count], &mut dst[..2 * count], |floats| {
                    _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(floats)
                });
                count
            }
        );
        dispatch!(simd => simd.level().as_avx2()).map_or(0, |avx2| eights(avx2, src, dst))
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod f16c {
    pub use self::halves_to_floats as floats_to_halves;

    pub fn halves_to_floats(_: &[u8], _: &mut [u8]) -> usize {
        0
    }
}
