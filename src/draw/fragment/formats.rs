//! How colours are stored in a buffer. Each of the common ways has a type, and so loops of its own.

use crate::draw::codec::{Codec, Texels};
use crate::draw::lanes::*;
use crate::draw::shuffles::{from_halves, pack_bytes, to_halves};
use crate::draw::srgb;
use crate::pixel::{Kind, Layout};

pub trait Format: Copy {
    /// What stands for 1 in the colours that it decodes and encodes.
    const UNIT: f32 = 1.0;

    fn texel_bytes(self) -> usize;

    /// If it is fixed point: the lower end of its range.
    #[inline(always)]
    fn least(self) -> Option<f32> {
        Some(0.0)
    }

    fn decode<S: Simd>(self, texels: &Texels<S>) -> Vector<S>;
    /// If it is fixed point, the colour is no further out of range than blending can take it.
    fn encode<S: Simd>(self, colour: Vector<S>) -> Texels<S>;
}

/// Red, green, blue and perhaps alpha, a byte each.
#[derive(Clone, Copy)]
pub struct RgbBytes<const SIZE: usize> {
    /// The bits of alpha, if there is none.
    pub opaque: u32,
}

impl<const SIZE: usize> Format for RgbBytes<SIZE> {
    const UNIT: f32 = 255.0;

    #[inline(always)]
    fn texel_bytes(self) -> usize {
        SIZE
    }

    #[inline(always)]
    fn decode<S: Simd>(self, texels: &Texels<S>) -> Vector<S> {
        from_bytes(texels[0] | self.opaque)
    }

    #[inline(always)]
    fn encode<S: Simd>(self, colour: Vector<S>) -> Texels<S> {
        [pack_bytes(colour) | self.opaque; 4]
    }
}

/// Four bytes, of which the first three follow the sRGB curve.
#[derive(Clone, Copy)]
pub struct SrgbBytes;

impl Format for SrgbBytes {
    #[inline(always)]
    fn texel_bytes(self) -> usize {
        4
    }

    #[inline(always)]
    fn decode<S: Simd>(self, &[word, ..]: &Texels<S>) -> Vector<S> {
        let alpha = from_bytes(word)[3] * (1.0 / 255.0);
        [srgb::decode_byte(word, 0), srgb::decode_byte(word, 1), srgb::decode_byte(word, 2), alpha]
    }

    #[inline(always)]
    fn encode<S: Simd>(self, colour: Vector<S>) -> Texels<S> {
        [pack_bytes(scale(srgb::encode_colour(colour), splat(colour[0].simd, 255.0))); 4]
    }
}

/// Four unsigned channels of 16 bits.
#[derive(Clone, Copy)]
pub struct Shorts;

impl Format for Shorts {
    const UNIT: f32 = 65535.0;

    #[inline(always)]
    fn texel_bytes(self) -> usize {
        8
    }

    #[inline(always)]
    fn decode<S: Simd>(self, &[first, second, ..]: &Texels<S>) -> Vector<S> {
        [
            (first & 0xffff).cast_signed().to_float(),
            (first >> 16).cast_signed().to_float(),
            (second & 0xffff).cast_signed().to_float(),
            (second >> 16).cast_signed().to_float(),
        ]
    }

    #[inline(always)]
    fn encode<S: Simd>(self, [red, green, blue, alpha]: Vector<S>) -> Texels<S> {
        /// In the low bits.
        #[inline(always)]
        fn rounded<S: Simd>(value: Floats<S>) -> Words<S> {
            bits_of(value.max(0.0).min(Shorts::UNIT) + (1 << 23) as f32)
        }
        let first = rounded(red) & 0xffff | rounded(green) << 16;
        let second = rounded(blue) & 0xffff | rounded(alpha) << 16;
        [first, second, first, second]
    }
}

#[derive(Clone, Copy)]
pub struct Halves;

impl Format for Halves {
    #[inline(always)]
    fn texel_bytes(self) -> usize {
        8
    }

    #[inline(always)]
    fn least(self) -> Option<f32> {
        None
    }

    #[inline(always)]
    fn decode<S: Simd>(self, &[first, second, ..]: &Texels<S>) -> Vector<S> {
        [from_halves(first, 0), from_halves(first, 16), from_halves(second, 0), from_halves(second, 16)]
    }

    #[inline(always)]
    fn encode<S: Simd>(self, [red, green, blue, alpha]: Vector<S>) -> Texels<S> {
        let (first, second) = (to_halves(red) | to_halves(green) << 16, to_halves(blue) | to_halves(alpha) << 16);
        [first, second, first, second]
    }
}

/// Four floats of 32 bits.
#[derive(Clone, Copy)]
pub struct Singles;

impl Format for Singles {
    #[inline(always)]
    fn texel_bytes(self) -> usize {
        16
    }

    #[inline(always)]
    fn least(self) -> Option<f32> {
        None
    }

    #[inline(always)]
    fn decode<S: Simd>(self, &[red, green, blue, alpha]: &Texels<S>) -> Vector<S> {
        [red.bitcast(), green.bitcast(), blue.bitcast(), alpha.bitcast()]
    }

    #[inline(always)]
    fn encode<S: Simd>(self, [red, green, blue, alpha]: Vector<S>) -> Texels<S> {
        [bits_of(red), bits_of(green), bits_of(blue), bits_of(alpha)]
    }
}

#[derive(Clone, Copy)]
pub struct Any<'a> {
    pub layout: &'static Layout,
    pub codec: &'a Codec,
    pub is_srgb: bool,
}

impl Format for Any<'_> {
    #[inline(always)]
    fn texel_bytes(self) -> usize {
        self.layout.bytes()
    }

    #[inline(always)]
    fn least(self) -> Option<f32> {
        match self.layout.fields()[0].number.kind {
            Kind::Unorm => Some(0.0),
            Kind::Snorm => Some(-1.0),
            _ => None,
        }
    }

    #[inline(always)]
    fn decode<S: Simd>(self, texels: &Texels<S>) -> Vector<S> {
        let stored = self.codec.decode(texels);
        if self.is_srgb { srgb::decode_colour(stored) } else { stored }
    }

    #[inline(always)]
    fn encode<S: Simd>(self, colour: Vector<S>) -> Texels<S> {
        self.codec.encode(if self.is_srgb { srgb::encode_colour(colour) } else { colour })
    }
}
