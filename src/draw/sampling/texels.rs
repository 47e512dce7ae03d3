//! How the texels that have been gathered become channels, and how two of those are mixed.

use super::gather::{self, Offsets};
use super::sampler::{Decoder, Sampler};
use crate::draw::codec::Texels;
use crate::draw::lanes::*;
use crate::draw::srgb;
use crate::shader::Values;

/// Each gets loops of its own. It may work in other units than a lookup gives.
pub trait Reader<S: Simd>: Copy {
    /// Those after them are left out.
    const CHANNELS: usize;

    /// How many of each texel it needs.
    fn words(self) -> usize;
    fn decode(self, texels: &Texels<S>, block: usize) -> Vector<S>;
    /// What stands for a channel's 1.
    fn unit(channel: usize) -> f32;
    /// A `fraction` of zero gives `from` exactly.
    fn mix(from: Floats<S>, to: Floats<S>, fraction: Floats<S>) -> Floats<S>;
}

/// For `Decoder::Bytes`. The first three stay where they are in their word, which spares them a shift.
#[derive(Clone, Copy)]
pub struct Bytes<const CHANNELS: usize>;

impl<S: Simd, const CHANNELS: usize> Reader<S> for Bytes<CHANNELS> {
    const CHANNELS: usize = CHANNELS;

    #[inline(always)]
    fn words(self) -> usize {
        1
    }

    #[inline(always)]
    fn decode(self, &[word, ..]: &Texels<S>, _: usize) -> Vector<S> {
        [
            (word & 0xff).cast_signed().to_float(),
            (word & 0xff00).cast_signed().to_float(),
            (word & 0xff_0000).cast_signed().to_float(),
            (word >> 24).cast_signed().to_float(),
        ]
    }

    #[inline(always)]
    fn unit(channel: usize) -> f32 {
        [0xff, 0xff00, 0xff_0000, 0xff][channel] as f32
    }

    #[inline(always)]
    fn mix(from: Floats<S>, to: Floats<S>, fraction: Floats<S>) -> Floats<S> {
        from + (to - from) * fraction
    }
}

/// For the other decoders.
#[derive(Clone, Copy)]
pub struct Any<'a, const CHANNELS: usize> {
    sampler: &'a Sampler<'a>,
    words: usize,
    /// What a depth texture is compared with.
    references: Values<'a>,
}

impl<'a, const CHANNELS: usize> Any<'a, CHANNELS> {
    #[inline(always)]
    pub fn new(sampler: &'a Sampler<'a>, references: Values<'a>) -> Self {
        Self { sampler, words: sampler.codec.words(CHANNELS), references }
    }
}

impl<S: Simd, const CHANNELS: usize> Reader<S> for Any<'_, CHANNELS> {
    const CHANNELS: usize = CHANNELS;

    #[inline(always)]
    fn words(self) -> usize {
        self.words
    }

    #[inline(always)]
    fn decode(self, texels: &Texels<S>, block: usize) -> Vector<S> {
        let mut texel = self.sampler.codec.decode(texels, CHANNELS);
        if self.sampler.decoder == Decoder::Srgb {
            for channel in &mut texel[..CHANNELS.min(3)] {
                *channel = srgb::decode(*channel);
            }
        }
        self.sampler.compare(texel, self.references, block)
    }

    #[inline(always)]
    fn unit(_: usize) -> f32 {
        1.0
    }

    /// An infinite texel must not spoil the lanes that give it no weight.
    #[inline(always)]
    fn mix(from: Floats<S>, to: Floats<S>, fraction: Floats<S>) -> Floats<S> {
        let is_alone = fraction.simd_eq(0.0) | from.simd_eq(to);
        is_alone.select(from, from * (splat(from.simd, 1.0) - fraction) + to * fraction)
    }
}

/// One texel for each lane, with the channels as the sampler's decoder gives them, and no comparison.
#[inline(always)]
pub fn read<S: Simd>(simd: S, sampler: &Sampler, bytes: &[u8], offsets: &Offsets) -> Vector<S> {
    let texels = gather::texels(simd, bytes, offsets, sampler.texel_bytes.div_ceil(4));
    if sampler.decoder == Decoder::Bytes {
        return scale(from_bytes(texels[0]), splat(simd, 1.0 / 255.0));
    }
    let texel = sampler.codec.decode(&texels, 4);
    if sampler.decoder == Decoder::Srgb { srgb::decode_colour(texel) } else { texel }
}
