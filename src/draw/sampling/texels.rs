//! Reads one texel for each lane.

use crate::draw::encoding::MAX_TEXEL_BYTES;
use crate::draw::lanes::*;
use crate::objects::texture::Parameters;
use crate::pixel::{self, Channel, InternalFormat, Kind, Layout, Number};

/// How a format's texels become the four words of a lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decoder {
    /// Channels in the order they are stored, from 0 to 255.
    Bytes,
    /// Red, green, blue and alpha, through the general converter.
    Colour,
    Srgb,
    /// Likewise, with depth in the first channel.
    Depth,
    /// Red, or a stencil index, then green, blue and alpha.
    Integer,
}

impl Decoder {
    pub fn of(format: &InternalFormat, parameters: &Parameters) -> Self {
        let has = |channel| format.layout.field(channel).is_some();
        if format.layout.is_integer() || has(Channel::Stencil) && (parameters.sample_stencil || !has(Channel::Depth)) {
            Self::Integer
        } else if has(Channel::Depth) {
            Self::Depth
        } else if format.srgb && parameters.decodes_srgb {
            Self::Srgb
        } else if format.layout.fields().iter().all(|field| field.number == Number::new(Kind::Unorm, 8)) {
            Self::Bytes
        } else {
            Self::Colour
        }
    }
}

/// With any decoder. Bytes come out from 0 to 1.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    format: &InternalFormat,
    decoder: Decoder,
    bytes: &[u8],
    offsets: &[u32; LANES],
) -> Vector<S> {
    match decoder {
        Decoder::Bytes => scale(gather(simd, bytes, offsets), splat(simd, 1.0 / 255.0)),
        _ => from_elements(simd, &convert(format, decoder, bytes, offsets)),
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
fn convert(format: &InternalFormat, decoder: Decoder, bytes: &[u8], offsets: &[u32; LANES]) -> [[f32; 4]; LANES] {
    let (layout, size) = (format.layout, format.layout.bytes());
    if decoder == Decoder::Integer {
        return offsets.map(|offset| {
            integers(layout, bytemuck::pod_read_unaligned(&bytes[offset as usize..][..MAX_TEXEL_BYTES]))
        });
    }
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
    if decoder == Decoder::Srgb {
        let table = pixel::srgb_table();
        for value in colours.iter_mut().flat_map(|colour| &mut colour[..3]) {
            *value = table[usize::from((*value * 255.0 + 0.5) as u8)];
        }
    }
    colours
}

fn integers(layout: &Layout, texel: u128) -> [f32; 4] {
    let mut channels = [0.0; 4];
    for field in layout.fields() {
        let channel = match field.channel {
            Channel::Depth | Channel::Padding => continue,
            Channel::Green => 1,
            Channel::Blue => 2,
            Channel::Alpha => 3,
            _ => 0,
        };
        let spare = 32 - u32::from(field.number.bits);
        let at_top = ((texel >> field.offset) as u32) << spare;
        channels[channel] =
            f32::from_bits(if field.number.is_signed() { (at_top as i32 >> spare) as u32 } else { at_top >> spare });
    }
    channels
}
