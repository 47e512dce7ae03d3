//! Kernels for pixels that hold a depth and a stencil index.

use crate::pixel::{
    Kind, Number,
    number::{convert, saturate},
    simd::has_fma,
};

const DEPTH_24: Number = Number::new(Kind::Unorm, 24);

/// `GL_UNSIGNED_INT_24_8` to `GL_FLOAT_32_UNSIGNED_INT_24_8_REV`.
pub fn fixed_to_float(src: &[u8], dst: &mut [u8]) {
    vectorised!(simd, src, dst => {
        each!(src, dst, |pixel: u32| [convert(pixel >> 8, DEPTH_24, Number::F32, has_fma(simd)), pixel & 0xff]);
    });
}

pub fn float_to_fixed(src: &[u8], dst: &mut [u8]) {
    vectorised!(simd, src, dst => each!(src, dst, |[depth, stencil]: [u32; 2]| {
        convert(depth, Number::F32, DEPTH_24, has_fma(simd)) << 8 | stencil & 0xff
    }));
}

pub fn saturate_float(src: &[u8], dst: &mut [u8]) {
    vectorised!(_, src, dst => {
        each!(src, dst, |[depth, stencil]: [u32; 2]| [saturate(f32::from_bits(depth)).to_bits(), stencil & 0xff]);
    });
}

/// Keeps the bits `keep` of `dst`, takes the bits `take` from `src` and clears the rest. Both masks repeat every
/// eight bytes, of which `dst` may end with four.
pub fn merge(src: &[u8], dst: &mut [u8], keep: u64, take: u64) {
    vectorised!(_, src, dst => {
        let ((words, rest), (new_words, new_rest)) = (dst.as_chunks_mut(), src.as_chunks());
        for (old, new) in words.iter_mut().zip(new_words) {
            *old = (u64::from_le_bytes(*old) & keep | u64::from_le_bytes(*new) & take).to_le_bytes();
        }
        if let (Some(old), Some(new)) = (rest.first_chunk_mut(), new_rest.first_chunk()) {
            *old = (u32::from_le_bytes(*old) & keep as u32 | u32::from_le_bytes(*new) & take as u32).to_le_bytes();
        }
    });
}
