//! Between the texels of a block, as up to four words a lane, and their channels.

use super::encoding::MAX_TEXEL_BYTES;
use super::lanes::*;
use super::shuffles::{from_fours, from_halves, to_fours, to_halves};
use crate::pixel::{self, Channel, Kind, Layout, Number};

/// A vector for each word of the texels. What lies beyond their last byte means nothing.
pub type Texels<S> = [Words<S>; 4];

/// Adding this to a smaller number leaves the nearest whole one in the low bits, in two's complement.
const ROUNDER: f32 = (3 << 22) as f32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Coding {
    Absent,
    Unorm,
    Snorm,
    Unsigned,
    Signed,
    /// Floats and integers of 32 bits.
    Whole,
    /// Also the floats of 11 and 10 bits, which are the top of a half without its sign.
    Half,
}

/// Where a texel keeps one channel.
#[derive(Clone, Copy)]
pub struct Part {
    coding: Coding,
    word: u8,
    shift: u8,
    bits: u8,
}

impl Part {
    const ABSENT: Self = Self { coding: Coding::Absent, word: 0, shift: 0, bits: 32 };

    /// `None` if only the general converter reads it exactly.
    fn new(Number { kind, bits }: Number, offset: u8) -> Option<Self> {
        let coding = match (kind, bits) {
            (Kind::Unorm, ..=24 | 32) => Coding::Unorm,
            (Kind::Snorm, ..=16) => Coding::Snorm,
            (Kind::Float | Kind::UnitFloat | Kind::Unsigned | Kind::Signed, 32) => Coding::Whole,
            (Kind::Unsigned, _) => Coding::Unsigned,
            (Kind::Signed, _) => Coding::Signed,
            (Kind::Float, _) => Coding::Half,
            _ => return None,
        };
        Some(Self { coding, word: offset / 32, shift: offset % 32, bits })
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    #[inline(always)]
    fn decode<S: Simd>(self, word: Words<S>) -> Floats<S> {
        let (shift, bits) = (u32::from(self.shift), u32::from(self.bits));
        let unsigned = word >> shift & self.mask();
        match self.coding {
            Coding::Whole | Coding::Absent => word.bitcast(),
            // Only depths have 32 bits. Both halves convert exactly, so their sum is rounded once.
            Coding::Unorm if bits == 32 => {
                let high: Floats<S> = (word >> 16).cast_signed().to_float();
                (high * 65536.0 + (word & 0xffff).cast_signed().to_float::<Floats<S>>()) / u32::MAX as f32
            }
            Coding::Unorm => unsigned.cast_signed().to_float::<Floats<S>>() / self.mask() as f32,
            Coding::Half => from_halves(unsigned << 15u32.saturating_sub(bits), 0),
            Coding::Unsigned => unsigned.bitcast(),
            Coding::Snorm | Coding::Signed => {
                let signed = (unsigned << (32 - bits)).cast_signed() >> (32 - bits);
                match self.coding {
                    Coding::Snorm => (signed.to_float::<Floats<S>>() / (self.mask() >> 1) as f32).max(-1.0),
                    _ => signed.bitcast(),
                }
            }
        }
    }

    /// Gives its bits where they lie in their word. What is out of range is clamped.
    #[inline(always)]
    fn encode<S: Simd>(self, value: Floats<S>) -> Words<S> {
        let greatest_signed = (self.mask() >> 1) as i32;
        let bits = match self.coding {
            Coding::Whole | Coding::Absent => return value.bitcast(),
            Coding::Unorm => bits_of(saturate(value) * self.mask() as f32 + ROUNDER),
            Coding::Snorm => {
                let number = value.simd_eq(value).select(value, splat(value.simd, 0.0));
                bits_of(number.max(-1.0).min(1.0) * greatest_signed as f32 + ROUNDER)
            }
            Coding::Half => to_halves(value),
            Coding::Unsigned => bits_of(value).min(self.mask()),
            Coding::Signed => value.bitcast::<Ints<S>>().max(!greatest_signed).min(greatest_signed).cast_unsigned(),
        };
        (bits & self.mask()) << u32::from(self.shift)
    }
}

/// Where a channel is, if it is stored in one of the common ways.
pub enum Stored {
    Unorm { word: usize, mask: u32 },
    Half { word: usize, shift: u32 },
    Whole { word: usize },
    Otherwise,
}

/// Red, green, blue and alpha. Luminance, intensity, depth and stencil take the place of red. Integers are kept as the
/// floats that have their bits.
#[derive(Clone, Copy)]
pub struct Codec {
    layout: &'static Layout,
    /// `None` leaves all to the general converter.
    parts: Option<[Part; 4]>,
}

impl Codec {
    /// Of a layout with both, it reads `stencil` or else depth.
    pub fn new(layout: &'static Layout, stencil: bool) -> Self {
        let mut parts = [Part::ABSENT; 4];
        for field in layout.fields() {
            let place = match field.channel {
                Channel::Padding => continue,
                Channel::Depth if stencil => continue,
                Channel::Stencil if !stencil => continue,
                Channel::Green => 1,
                Channel::Blue => 2,
                Channel::Alpha => 3,
                _ => 0,
            };
            let Some(part) = Part::new(field.number, field.offset) else { return Self { layout, parts: None } };
            parts[place] = part;
        }
        Self { layout, parts: Some(parts) }
    }

    /// How many words it takes to hold these channels, given by bit.
    #[inline(always)]
    pub fn words(&self, channels: u32) -> usize {
        match &self.parts {
            Some(parts) => set_bits(channels).fold(0, |last, channel| parts[channel % 4].word.max(last)) as usize + 1,
            None => self.layout.bytes().div_ceil(4),
        }
    }

    #[inline(always)]
    pub fn stored(&self, channel: usize) -> Stored {
        let Some(parts) = &self.parts else { return Stored::Otherwise };
        let part = parts[channel % 4];
        let (word, shift) = (usize::from(part.word), u32::from(part.shift));
        match part.coding {
            Coding::Unorm if part.bits < 32 => Stored::Unorm { word, mask: part.mask() << shift },
            Coding::Half if part.bits == 16 => Stored::Half { word, shift },
            Coding::Whole => Stored::Whole { word },
            _ => Stored::Otherwise,
        }
    }

    /// One that the texels lack comes from (0, 0, 0, 1).
    #[inline(always)]
    pub fn decode_channel<S: Simd>(&self, texels: &Texels<S>, channel: usize) -> Floats<S> {
        let simd = texels[0].simd;
        match self.parts.as_ref().map(|parts| parts[channel]) {
            None => from_elements(simd, &convert_from(self.layout, &to_fours(*texels)))[channel],
            Some(part) if part.coding == Coding::Absent => splat(simd, if channel == 3 { 1.0 } else { 0.0 }),
            Some(part) => part.decode(texels[usize::from(part.word) % 4]),
        }
    }

    #[inline(always)]
    pub fn decode<S: Simd>(&self, texels: &Texels<S>) -> Vector<S> {
        [
            self.decode_channel(texels, 0),
            self.decode_channel(texels, 1),
            self.decode_channel(texels, 2),
            self.decode_channel(texels, 3),
        ]
    }

    /// For colour buffers. Padding is all ones.
    #[inline(always)]
    pub fn encode<S: Simd>(&self, colour: Vector<S>) -> Texels<S> {
        let simd = colour[0].simd;
        let is_rounded_here = |part: &Part| part.coding != Coding::Half || part.bits == 16;
        let Some(parts) = self.parts.as_ref().filter(|parts| is_rounded_here(&parts[0])) else {
            return from_fours(simd, &convert_to(self.layout, &to_elements(colour)));
        };
        let mut texels = [Words::splat(simd, u32::MAX); 4];
        for (channel, part) in parts.iter().enumerate() {
            if part.coding != Coding::Absent {
                texels[usize::from(part.word) % 4] &= part.encode(colour[channel]) | !(part.mask() << part.shift);
            }
        }
        texels
    }
}

#[inline(never)]
fn convert_from(layout: &'static Layout, texels: &[[u32; 4]; LANES]) -> [[f32; 4]; LANES] {
    let (size, mut bytes) = (layout.bytes(), [0; (LANES + 1) * MAX_TEXEL_BYTES]);
    for (lane, texel) in texels.iter().enumerate() {
        bytes[lane * size..][..MAX_TEXEL_BYTES].copy_from_slice(bytemuck::bytes_of(texel));
    }
    let mut colours = [[0.0; 4]; LANES];
    pixel::decode(layout, &bytes[..LANES * size], &mut colours);
    colours
}

#[inline(never)]
fn convert_to(layout: &'static Layout, colours: &[[f32; 4]; LANES]) -> [[u32; 4]; LANES] {
    let (size, mut bytes) = (layout.bytes(), [0; (LANES + 1) * MAX_TEXEL_BYTES]);
    pixel::encode(layout, colours, &mut bytes[..LANES * size]);
    std::array::from_fn(|lane| bytemuck::pod_read_unaligned(&bytes[lane * size..][..MAX_TEXEL_BYTES]))
}
