//! Kernels for the transfer operations, on RGBA floats and on 32-bit indices.

use super::{map, map_in_place};
use crate::pixel::{Rgba, Transfer, imaging::ColourTable, simd::dispatch, transfer::Steps};
use bytemuck::Pod;

/// Scale and bias, then the lookups and the matrix among `steps`.
pub fn colours(transfer: &Transfer, steps: Steps, src: &[u8], dst: &mut [u8]) {
    let imaging = &transfer.imaging;
    if steps.has(Steps::SCALE_BIAS) {
        // Two pixels at a time fill a vector without being taken apart into channels.
        let (scale_bias, pairs) = (transfer.colour, src.len() / 32 * 32);
        dispatch!(_ => {
            map(&src[..pairs], &mut dst[..pairs], #[inline(always)] |[a, b]: [Rgba; 2]| [scale_bias.apply(a), scale_bias.apply(b)]);
            map(&src[pairs..], &mut dst[pairs..], #[inline(always)] |colour| scale_bias.apply(colour));
        });
    } else {
        dst.copy_from_slice(src);
    }
    if steps.has(Steps::MAP_COLOUR) {
        dispatch!(_ => map_in_place(dst, transfer.colour_to_colour()));
    }
    let look_up = |step, table: &ColourTable, dst: &mut [u8]| {
        if steps.has(step) {
            dispatch!(_ => map_in_place(dst, table.lookup()));
        }
    };
    look_up(Steps::COLOUR_TABLE, &imaging.colour_table, dst);
    look_up(Steps::POST_CONVOLUTION_TABLE, &imaging.post_convolution_table, dst);
    if steps.has(Steps::MATRIX) {
        dispatch!(_ => map_in_place(dst, imaging.transform()));
    }
    look_up(Steps::POST_MATRIX_TABLE, &imaging.post_matrix_table, dst);
}

pub fn depths(transfer: &Transfer, src: &[u8], dst: &mut [u8]) {
    let (scale, bias) = (transfer.depth_scale, transfer.depth_bias);
    dispatch!(_ => map(src, dst, |depth: f32| depth * scale + bias));
}

pub fn indices_to_colours(transfer: &Transfer, src: &[u8], dst: &mut [u8]) {
    let (arithmetic, look_up) = (transfer.shift_and_offset(), transfer.index_to_colour());
    map(src, dst, |index| look_up(arithmetic(index)));
}

/// Shift and offset, then the stencil map if it is among `steps`, then `mask`.
pub fn indices(transfer: &Transfer, steps: Steps, mask: u32, src: &[u8], dst: &mut [u8]) {
    let arithmetic = transfer.shift_and_offset();
    if steps.has(Steps::MAP_STENCIL) {
        let look_up = transfer.stencil_to_stencil();
        map(src, dst, |index| look_up(arithmetic(index)) & mask);
    } else {
        dispatch!(_ => map(src, dst, |index| arithmetic(index) & mask));
    }
}

/// Puts R + G + B in red (OpenGL 4.6, section 18.2.7).
pub fn sum_floats(src: &[u8], dst: &mut [u8]) {
    dispatch!(_ => map(src, dst, |[r, g, b, a]: Rgba| [r + g + b, g, b, a]));
}

/// The same for integers of type `T`, clamping the sum and alpha to 32 bits that are `SIGNED` or not.
pub fn sum_integers<T: Pod + Into<i64>, const SIGNED: bool>(src: &[u8], dst: &mut [u8]) {
    let (min, max) = if SIGNED { (i32::MIN.into(), i32::MAX.into()) } else { (0, u32::MAX.into()) };
    map(src, dst, |pixel: [T; 4]| {
        let [r, g, b, a]: [i64; 4] = pixel.map(T::into);
        [r + g + b, 0, 0, a].map(|value| value.clamp(min, max) as u32)
    });
}
