//! Stored texels to and from plain values, a span at a time, for drawing, blits, clears and mipmaps.
//!
//! Each function handles as many pixels as its slice of values holds. Luminance and intensity are replicated when
//! read and taken from red when written. Writing depth keeps the stencil beside it, and the other way round.

use super::{Conversion, Layout, Rgba};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use once_cell::sync::Lazy;

#[inline]
fn read<T: Pod>(layout: &'static Layout, texels: &[u8], plain: &'static Layout, values: &mut [T]) {
    let count = values.len();
    Conversion::new(layout.into(), plain.into(), None).row(texels, cast_slice_mut(values), count);
}

#[inline]
fn write<T: Pod>(layout: &'static Layout, values: &[T], plain: &'static Layout, texels: &mut [u8]) {
    Conversion::new(plain.into(), layout.into(), None).row(cast_slice(values), texels, values.len());
}

pub fn decode(layout: &'static Layout, texels: &[u8], colours: &mut [Rgba]) {
    read(layout, texels, Layout::RGBA_F32, colours);
}

pub fn encode(layout: &'static Layout, colours: &[Rgba], texels: &mut [u8]) {
    write(layout, colours, Layout::RGBA_F32, texels);
}

pub fn decode_depth(layout: &'static Layout, texels: &[u8], depths: &mut [f32]) {
    read(layout, texels, Layout::DEPTH_F32, depths);
}

pub fn encode_depth(layout: &'static Layout, depths: &[f32], texels: &mut [u8]) {
    write(layout, depths, Layout::DEPTH_F32, texels);
}

pub fn decode_stencil(layout: &'static Layout, texels: &[u8], indices: &mut [u8]) {
    read(layout, texels, Layout::STENCIL_U8, indices);
}

pub fn encode_stencil(layout: &'static Layout, indices: &[u8], texels: &mut [u8]) {
    write(layout, indices, Layout::STENCIL_U8, texels);
}

/// Writes an integer format, clamping. The values are taken as signed if the format is.
pub fn encode_integers(layout: &'static Layout, values: &[[u32; 4]], texels: &mut [u8]) {
    let signed = layout.fields()[0].number.is_signed();
    write(layout, values, if signed { Layout::RGBA_INT32 } else { Layout::RGBA_UINT32 }, texels);
}

/// OpenGL 4.6, section 8.24.
pub fn srgb_to_linear(value: f32) -> f32 {
    let value = f64::from(value);
    (if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }) as f32
}

/// OpenGL 4.6, section 17.3.7. The result lies in [0, 1].
pub fn linear_to_srgb(value: f32) -> f32 {
    let value = f64::from(super::number::saturate(value));
    (if value < 0.0031308 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }) as f32
}

/// The linear value of each sRGB byte.
pub fn srgb_table() -> &'static [f32; 256] {
    static TABLE: Lazy<[f32; 256]> = Lazy::new(|| {
        let _env = super::simd::FloatEnv::enter();
        std::array::from_fn(|byte| srgb_to_linear(byte as f32 / 255.0))
    });
    &TABLE
}
