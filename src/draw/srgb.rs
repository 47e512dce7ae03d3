//! The sRGB curve (OpenGL 3.3, sections 3.8.18 and 4.1.9) for a block of colours.

use super::lanes::*;
use crate::pixel::srgb_table;

/// For one byte of each word.
#[inline(always)]
pub fn decode_byte<S: Simd>(words: Words<S>, byte: usize) -> Floats<S> {
    let (table, bytes) = (srgb_table(), bytemuck::cast::<_, [[u8; 4]; LANES]>(*words));
    let mut linear = [0.0; LANES];
    for (lane, linear) in linear.iter_mut().enumerate() {
        *linear = table[usize::from(bytes[lane][byte])];
    }
    linear.simd_into(words.simd)
}

/// For a channel that was read from a byte.
#[inline(always)]
pub fn decode<S: Simd>(encoded: Floats<S>) -> Floats<S> {
    decode_byte((encoded * 255.0 + 0.5).to_int::<Ints<S>>().cast_unsigned(), 0)
}

#[inline(always)]
pub fn decode_colour<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    [decode(red), decode(green), decode(blue), alpha]
}

/// Within a thousandth of a byte's step.
#[inline(always)]
fn encode<S: Simd>(linear: Floats<S>) -> Floats<S> {
    /// The curved part as a polynomial in the fourth root, which is smooth enough for one. The highest term is first.
    const TERMS: [f32; 7] =
        [0.061_734_308, -0.294_247_63, 0.621_002_26, -0.825_28, 1.354_572_7, 0.141_958_27, -0.059_739_012];
    let linear = saturate(linear);
    let (root, mut curved) = (linear.sqrt().sqrt(), splat(linear.simd, TERMS[0]));
    for &term in &TERMS[1..] {
        curved = curved * root + term;
    }
    linear.simd_lt(0.003_130_8).select(linear * 12.92, curved)
}

#[inline(always)]
pub fn encode_colour<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    [encode(red), encode(green), encode(blue), alpha]
}
