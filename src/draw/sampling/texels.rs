//! How one channel of the texels that have been gathered becomes floats.

use super::gather::Gathered;
use super::sampler::Sampler;
use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::shuffles::from_wide_halves;
use crate::draw::srgb;
use crate::shader::{Blocks, Register};

/// A common way to store a channel. Each gets loops of its own.
pub trait Reader: Copy {
    const IS_ALWAYS_FINITE: bool;

    fn read<S: Simd>(self, simd: S, words: WideWords<S>) -> WideFloats<S>;
}

/// An integer that is left where it is in its word, which spares it a shift. It must not reach the sign.
#[derive(Clone, Copy)]
pub struct Masked(pub u32);

impl Reader for Masked {
    const IS_ALWAYS_FINITE: bool = true;

    #[inline(always)]
    fn read<S: Simd>(self, _: S, words: WideWords<S>) -> WideFloats<S> {
        (words & self.0).cast_signed().to_float()
    }
}

/// An integer at the top of its word, from this bit on.
#[derive(Clone, Copy)]
pub struct Shifted(pub u32);

impl Reader for Shifted {
    const IS_ALWAYS_FINITE: bool = true;

    #[inline(always)]
    fn read<S: Simd>(self, simd: S, words: WideWords<S>) -> WideFloats<S> {
        (words >> WideWords::<S>::splat(simd, self.0)).cast_signed().to_float()
    }
}

/// A half, from this bit on.
#[derive(Clone, Copy)]
pub struct Half(pub u32);

impl Reader for Half {
    const IS_ALWAYS_FINITE: bool = false;

    #[inline(always)]
    fn read<S: Simd>(self, simd: S, words: WideWords<S>) -> WideFloats<S> {
        from_wide_halves(simd, words, self.0)
    }
}

#[derive(Clone, Copy)]
pub struct Whole;

impl Reader for Whole {
    const IS_ALWAYS_FINITE: bool = false;

    #[inline(always)]
    fn read<S: Simd>(self, _: S, words: WideWords<S>) -> WideFloats<S> {
        words.bitcast()
    }
}

vectorised!(
    /// For a channel that no reader knows.
    pub fn decode<S: Simd>(
        simd: S,
        sampler: &Sampler,
        channel: usize,
        texels: &Gathered,
        blocks: Blocks,
        values: &mut Register,
    ) {
        if sampler.is_srgb(channel) {
            for block in blocks.iter() {
                values.set(block, srgb::decode_byte(texels[0].get_words(simd, block) >> (8 * channel as u32), 0));
            }
            return;
        }
        for block in blocks.iter() {
            let [x, y, z, w] = texels;
            let words = [
                x.get_words(simd, block),
                y.get_words(simd, block),
                z.get_words(simd, block),
                w.get_words(simd, block),
            ];
            values.set(block, sampler.codec.decode_channel(&words, channel));
        }
    }
);
