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
    /// The curved part as a quotient of two cubics in the square root. The highest term is first.
    const ABOVE: [f32; 4] = [20.275_337, 20.163_824, 1.326_965_6, -0.055_281_65];
    const BELOW: [f32; 4] = [1.0, 23.234_82, 16.346_535, 1.129_630_8];
    #[inline(always)]
    fn cubic<S: Simd>([a, b, c, d]: [f32; 4], x: Floats<S>, square: Floats<S>) -> Floats<S> {
        (x * a + b) * square + (x * c + d)
    }
    let linear = saturate(linear);
    let root = linear.sqrt();
    linear.simd_lt(0.003_130_8).select(linear * 12.92, cubic(ABOVE, root, linear) / cubic(BELOW, root, linear))
}

#[inline(always)]
pub fn encode_colour<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    [encode(red), encode(green), encode(blue), alpha]
}
