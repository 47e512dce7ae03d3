//! Reads one texel for each lane.

use crate::draw::encoding::MAX_TEXEL_BYTES;
use crate::draw::lanes::*;
use crate::pixel::{self, Channel, InternalFormat, Kind, Number};

/// How a format's texels become floats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decoder {
    /// Channels in the order they are stored, from 0 to 255.
    Bytes,
    /// Red, green, blue and alpha, through the general converter.
    Colour,
    /// Likewise, with depth in the first channel.
    Depth,
}

impl Decoder {
    pub fn of(format: &InternalFormat) -> Self {
        if format.layout.field(Channel::Depth).is_some() {
            Self::Depth
        } else if !format.srgb && format.layout.fields().iter().all(|field| field.number == Number::new(Kind::Unorm, 8))
        {
            Self::Bytes
        } else {
            Self::Colour
        }
    }
}

/// For `Decoder::Bytes`. `bytes` is padded, so that a whole word can be read at the last texel.
#[inline(always)]
pub fn gather<S: Simd>(simd: S, bytes: &[u8], offsets: &[u32; LANES]) -> Vector<S> {
    let (mut words, last) = ([0; LANES], bytes.len().checked_sub(4).expect("it is padded"));
    for (lane, word) in words.iter_mut().enumerate() {
        let offset = offsets[lane] as usize;
        // One comparison, from which the compiler can tell that both ends of the word are within the bytes.
        assert!(offset <= last);
        *word = bytemuck::pod_read_unaligned(&bytes[offset..][..4]);
    }
    from_bytes(Words::simd_from(simd, words))
}

/// For the other decoders.
#[inline(never)]
pub fn convert(format: &InternalFormat, decoder: Decoder, bytes: &[u8], offsets: &[u32; LANES]) -> [[f32; 4]; LANES] {
    let (layout, size) = (format.layout, format.layout.bytes());
    let mut texels = [0; (LANES + 1) * MAX_TEXEL_BYTES];
    for (lane, &offset) in offsets.iter().enumerate() {
        texels[lane * size..][..MAX_TEXEL_BYTES].copy_from_slice(&bytes[offset as usize..][..MAX_TEXEL_BYTES]);
    }
    let texels = &texels[..LANES * size];
    if decoder == Decoder::Depth {
        let mut depths = [0.0; LANES];
        pixel::decode_depth(layout, texels, &mut depths);
        return depths.map(|depth| [depth; 4]);
    }
    let mut colours = [[0.0; 4]; LANES];
    pixel::decode(layout, texels, &mut colours);
    if format.srgb {
        let table = pixel::srgb_table();
        for value in colours.iter_mut().flat_map(|colour| &mut colour[..3]) {
            *value = table[usize::from((*value * 255.0 + 0.5) as u8)];
        }
    }
    colours
}
