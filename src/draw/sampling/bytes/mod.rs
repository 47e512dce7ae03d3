//! The short way for the commonest textures: unsigned normalised bytes that repeat or are clamped to the edge. It does
//! for one image what `taps.rs`, `gather.rs` and `filter.rs` do for the others, but for all channels at once.

mod linear;
mod nearest;

use super::sampler::{Decoder, Level, Sampler};
use super::taps::{Probe, Taps};
use super::wide::*;
use crate::draw::codec::Stored;
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;
use crate::shader::{Blocks, Register};

#[derive(bytemuck::Zeroable)]
pub struct Scratch {
    /// Of each lane's first texel, in bytes.
    offsets: Register,
    footing: linear::Footing,
}

/// A read of one image.
pub struct Reading<'a> {
    pub sampler: &'a Sampler<'a>,
    pub level: &'a Level<'a>,
    pub probe: &'a Probe<'a>,
    pub blocks: Blocks,
    /// If there are other images: this one's share of the sums. Otherwise it replaces them.
    pub share: Option<&'a Register>,
}

/// By byte of a texel: where its channel is summed, if that is wanted.
type Outputs<'a> = [Option<&'a mut Register>; 4];

/// If the sampler suits: the byte of a texel that holds each of the channels that it fetches.
pub fn channel_bytes(sampler: &Sampler) -> Option<[u8; 4]> {
    let is_plain = |axis: usize| {
        matches!(sampler.wrap[axis], Wrap::Repeat | Wrap::ClampToEdge) && sampler.base.axes[axis].border == 0
    };
    let has_layers = sampler.target.axes() != sampler.axes;
    if sampler.decoder != Decoder::Colour || sampler.texel_bytes > 4 || has_layers || !(0..sampler.axes).all(is_plain) {
        return None;
    }
    let mut bytes = [0; 4];
    for channel in set_bits(sampler.fetched_for(0b1111)) {
        let Stored::Unorm { mask, .. } = sampler.codec.stored(channel) else { return None };
        bytes[channel] = (0..4).find(|byte| mask == 0xff << (8 * byte))?;
    }
    Some(bytes)
}

/// Gives `sums` the `channels` whose bits are set. All lanes filter linearly if the probe has halves.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    reading: &Reading,
    channel_bytes: [u8; 4],
    channels: u32,
    scratch: &mut Scratch,
    sums: &mut [Register; 4],
) {
    let (Scratch { offsets, footing }, mut outputs) = (scratch, outputs(channel_bytes, channels, sums));
    match (reading.probe.halves, reading.sampler.axes) {
        (None, _) => {
            nearest::locate(simd, reading, offsets);
            nearest::fetch(simd, reading.level.bytes, offsets, reading.blocks, reading.share, &mut outputs);
        }
        (Some(_), 1) => linear::read::<S, 1>(simd, reading, offsets, footing, &mut outputs),
        (Some(_), 2) => linear::read::<S, 2>(simd, reading, offsets, footing, &mut outputs),
        (Some(_), _) => linear::read::<S, 3>(simd, reading, offsets, footing, &mut outputs),
    }
}

/// `read` for taps of one texel each, which have been found already. It adds their shares.
#[inline(always)]
pub fn add_texels<S: Simd>(
    simd: S,
    level: &Level,
    taps: &Taps,
    channel_bytes: [u8; 4],
    channels: u32,
    sums: &mut [Register; 4],
) {
    let outputs = &mut outputs(channel_bytes, channels, sums);
    nearest::fetch(simd, level.bytes, &taps.rows[0], taps.blocks, Some(&taps.share), outputs);
}

#[inline(always)]
fn outputs(channel_bytes: [u8; 4], channels: u32, sums: &mut [Register; 4]) -> Outputs<'_> {
    let mut outputs = Outputs::default();
    for (channel, sum) in sums.iter_mut().enumerate() {
        if channels >> channel & 1 != 0 {
            outputs[usize::from(channel_bytes[channel]) % 4] = Some(sum);
        }
    }
    outputs
}

/// Stores the value of each wanted byte at `at`, or adds its share.
#[inline(always)]
fn deliver<S: Simd>(
    simd: S,
    outputs: &mut Outputs,
    share: Option<&Register>,
    at: usize,
    value_of: impl Fn(usize) -> WideFloats<S>,
) {
    // A loop would be left rolled, with a choice of byte in it.
    macro_rules! each {
        ($($byte:literal),*) => {$(
            if let Some(sum) = &mut outputs[$byte] {
                let value = value_of($byte);
                match share {
                    Some(share) => sum.set_wide(simd, at, sum.wide(simd, at) + value * share.wide(simd, at)),
                    None => sum.set_wide(simd, at, value),
                }
            }
        )*};
    }
    each!(0, 1, 2, 3);
}

/// The same outputs, in a value that the compiler can keep in registers.
#[inline(always)]
fn borrowed<'a>([first, second, third, fourth]: &'a mut Outputs) -> Outputs<'a> {
    [first.as_deref_mut(), second.as_deref_mut(), third.as_deref_mut(), fourth.as_deref_mut()]
}
