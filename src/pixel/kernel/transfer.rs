//! Kernels for the transfer operations, on RGBA floats and on 32-bit indices.

use super::values_mut;
use crate::pixel::{
    Rgba, ScaleBias, Transfer,
    imaging::ColourTable,
    number::four,
    simd::{Simd, dispatch},
    transfer::Steps,
};
use bytemuck::Pod;
use fearless_simd::{f32x4, f32x16, prelude::*};

/// Scale and bias, then the lookups and the matrix among `steps`.
pub fn colours(src: &[u8], dst: &mut [u8], transfer: &Transfer, steps: Steps) {
    if steps.has(Steps::SCALE_BIAS) {
        vectorised!(simd, src, dst => scale_and_bias(simd, src, dst, &transfer.colour));
    } else {
        dst.copy_from_slice(src);
    }
    if steps == Steps::SCALE_BIAS {
        return;
    }
    let imaging = &transfer.imaging;
    let look_up = |step, table: &ColourTable, pixels: &mut [u8]| {
        if steps.has(step) {
            dispatch!(_ => in_place(pixels, table.lookup()));
        }
    };
    if steps.has(Steps::MAP_COLOUR) {
        dispatch!(_ => in_place(dst, transfer.colour_to_colour()));
    }
    look_up(Steps::COLOUR_TABLE, &imaging.colour_table, dst);
    look_up(Steps::POST_CONVOLUTION_TABLE, &imaging.post_convolution_table, dst);
    if steps.has(Steps::MATRIX) {
        dispatch!(_ => in_place(dst, imaging.transform()));
    }
    look_up(Steps::POST_MATRIX_TABLE, &imaging.post_matrix_table, dst);
}

/// Written with vectors, because the compiler would take the pixels apart into channels.
#[inline(always)]
fn scale_and_bias<S: Simd>(simd: S, src: &[u8], dst: &mut [u8], by: &ScaleBias) {
    let scale = f32x16::block_splat(f32x4::simd_from(simd, by.scale));
    let bias = f32x16::block_splat(f32x4::simd_from(simd, by.bias));
    each!(src, dst, |pixels: [f32; 16]| <[f32; 16]>::from(f32x16::simd_from(simd, pixels) * scale + bias));
    let done = src.len() / 64 * 64;
    each!(&src[done..], &mut dst[done..], |colour: Rgba| by.apply(colour));
}

#[inline(always)]
fn in_place(pixels: &mut [u8], function: impl Fn(Rgba) -> Rgba) {
    for pixel in values_mut(pixels) {
        pixel.0 = function(pixel.0);
    }
}

pub fn depths(src: &[u8], dst: &mut [u8], transfer: &Transfer) {
    vectorised!(_, src, dst => each!(src, dst, |depth: f32| depth * transfer.depth_scale + transfer.depth_bias));
}

/// Shift and offset, then the stencil map if it is among `steps`, then `mask`.
pub fn indices(src: &[u8], dst: &mut [u8], transfer: &Transfer, steps: Steps, mask: u32) {
    let arithmetic = transfer.shift_and_offset();
    if steps.has(Steps::MAP_STENCIL) {
        let look_up = transfer.stencil_to_stencil();
        each!(src, dst, |index: u32| look_up(arithmetic(index)) & mask);
    } else {
        vectorised!(_, src, dst => each!(src, dst, |index: u32| arithmetic(index) & mask));
    }
}

/// Puts R + G + B in red (OpenGL 4.6, section 18.2.7).
pub fn sum_floats(src: &[u8], dst: &mut [u8]) {
    each!(src, dst, |[r, g, b, a]: Rgba| [r + g + b, g, b, a]);
}

/// The same for integers of type `T`, clamping the sum and alpha to 32 bits that are `SIGNED` or not.
pub fn sum_integers<T: Pod + Into<i64>, const SIGNED: bool>(src: &[u8], dst: &mut [u8]) {
    let (min, max) = if SIGNED { (i32::MIN.into(), i32::MAX.into()) } else { (0, u32::MAX.into()) };
    each!(src, dst, |pixel: [T; 4]| {
        let [r, g, b, a]: [i64; 4] = four(|i| pixel[i].into());
        [(r + g + b).clamp(min, max) as u32, 0, 0, a.clamp(min, max) as u32]
    });
}
