//! Filtering within one image. It takes one channel at a time, and mixes along x, then y, then z.

use super::gather::{self, Gathered, Source};
use super::sampler::{Level, Sampler};
use super::taps::Taps;
use super::texels::{self, Half, Masked, Reader, Shifted, Whole};
use super::wide::*;
use crate::draw::codec::Stored;
use crate::draw::lanes::*;
use crate::shader::{Blocks, Register, Values};

/// Two texels along each of three axes.
const MOST_CORNERS: usize = 8;

#[derive(bytemuck::Zeroable)]
pub struct Scratch {
    gathered: [Gathered; MOST_CORNERS],
    /// One channel of one corner, and of each.
    decoded: Register,
    prepared: [Register; MOST_CORNERS],
}

/// How the values from one image join those of the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    /// There are no others.
    Alone,
    /// Each counts by its share.
    Weighted,
    /// A lane that has a share has all.
    Unmixed,
}

/// Where the channels of a lookup are summed, before the swizzle.
pub struct Sums<'a> {
    pub registers: &'a mut [Register; 4],
    /// Those that are wanted, by bit.
    pub channels: u32,
}

impl Sums<'_> {
    #[inline(always)]
    pub fn clear(&mut self, blocks: Blocks) {
        for channel in set_bits(self.channels) {
            self.registers[channel].assign(blocks, Values::All(0.0));
        }
    }
}

#[derive(Clone, Copy)]
pub struct Filtering<'a> {
    pub sampler: &'a Sampler<'a>,
    pub level: &'a Level<'a>,
    pub is_linear: bool,
    /// What the texels of a depth texture are compared with, if they are.
    pub reference: Option<Values<'a>>,
    pub joining: Joining,
}

vectorised!(
    /// Adds the filtered texels to `sums`.
    pub fn add<S: Simd>(simd: S, filtering: &Filtering, taps: &mut Taps, scratch: &mut Scratch, sums: &mut Sums) {
        let (Filtering { sampler, level, is_linear, .. }, Scratch { gathered, decoded, prepared }) =
            (filtering, scratch);
        let count = if *is_linear { 1 << sampler.axes } else { 1 };
        let words = sampler.codec.words(sums.channels);
        gather::gather(
            simd,
            Source { bytes: level.bytes, texel_bytes: sampler.texel_bytes, words },
            taps,
            &mut gathered[..count],
        );
        for channel in set_bits(sums.channels) {
            let sum = &mut sums.registers[channel];
            let mut pass = Pass { filtering, taps, channel, count, gathered, prepared, sum };
            match if sampler.is_srgb(channel) { Stored::Otherwise } else { sampler.codec.stored(channel) } {
                Stored::Unorm { word, mask } if mask.leading_zeros() > 0 => {
                    pass.run(simd, Masked(mask), word, mask as f32)
                }
                Stored::Unorm { word, mask } => {
                    let shift = mask.trailing_zeros();
                    pass.run(simd, Shifted(shift), word, (mask >> shift) as f32);
                }
                Stored::Half { word, shift } => pass.run(simd, Half(shift), word, 1.0),
                Stored::Whole { word } => pass.run(simd, Whole, word, 1.0),
                Stored::Otherwise => {
                    for (corner, texels) in gathered[..count].iter().enumerate() {
                        texels::decode(simd, sampler, channel, texels, taps.blocks, decoded);
                        pass.prepare(simd, Whole, decoded, corner, taps.blocks, 1.0);
                    }
                    pass.mix_prepared(simd, taps.blocks, 1.0);
                }
            }
        }
    }
);

/// The work on one channel. A `unit` is what its reader gives for 1.
struct Pass<'a> {
    filtering: &'a Filtering<'a>,
    taps: &'a Taps,
    channel: usize,
    /// Of the corners.
    count: usize,
    gathered: &'a [Gathered; MOST_CORNERS],
    prepared: &'a mut [Register; MOST_CORNERS],
    sum: &'a mut Register,
}

impl Pass<'_> {
    /// Most blocks are mixed as they are read. A lane gets the same bits either way.
    #[inline(always)]
    fn run<S: Simd, R: Reader>(&mut self, simd: S, reader: R, word: usize, unit: f32) {
        let (Filtering { sampler, reference, joining, .. }, Taps { blocks, at_edges, .. }) =
            (*self.filtering, self.taps);
        let (gathered, count) = (self.gathered, self.count);
        let indirect = match reference {
            Some(_) => *blocks,
            None if sampler.has_outside => *at_edges,
            None => Blocks::default(),
        };
        let mixing = Mixing { taps: self.taps, blocks: Blocks(blocks.0 & !indirect.0), unit, joining };
        mixing.run(simd, reader, count, &gathered.each_ref().map(|texels| &texels[word % 4]), self.sum);
        if !indirect.is_empty() {
            for (corner, texels) in gathered[..count].iter().enumerate() {
                self.prepare(simd, reader, &texels[word], corner, indirect, unit);
            }
            self.mix_prepared(simd, indirect, if reference.is_some() { 1.0 } else { unit });
        }
    }

    #[inline(always)]
    fn mix_prepared<S: Simd>(&mut self, simd: S, blocks: Blocks, unit: f32) {
        let mixing = Mixing { taps: self.taps, blocks, unit, joining: self.filtering.joining };
        mixing.run(simd, Whole, self.count, &self.prepared.each_ref(), self.sum);
    }

    /// Reads a corner, puts the border colour in the place of what lies outside, and applies the comparison.
    #[inline(always)]
    fn prepare<S: Simd, R: Reader>(
        &mut self,
        simd: S,
        reader: R,
        words: &Register,
        corner: usize,
        blocks: Blocks,
        unit: f32,
    ) {
        let (sampler, taps, prepared) = (self.filtering.sampler, self.taps, &mut self.prepared[corner]);
        let (border, zero) = (wide_splat(simd, sampler.border_colour[self.channel]), wide_splat(simd, 0.0));
        for at in vectors(simd, blocks) {
            let mut is_outside = WideWords::<S>::splat(simd, 0);
            if taps.at_edges.0 >> (at / LANES) & 1 != 0 && sampler.has_outside {
                for (axis, sides) in taps.outside[..sampler.axes].iter().enumerate() {
                    is_outside |= sides[corner >> axis & 1].wide_words(simd, at);
                }
            }
            let (is_inside, value) = (is_outside.simd_eq(0), reader.read(simd, words.wide_words(simd, at)));
            let value = match self.filtering.reference {
                Some(reference) => sampler.compare(reference.wide(simd, at), is_inside.select(value / unit, border)),
                None => is_inside.select(value, border * unit),
            };
            // What lies beyond a seamless face is added later.
            prepared.set_wide(simd, at, if sampler.is_seamless { is_inside.select(value, zero) } else { value });
        }
    }
}

#[derive(Clone, Copy)]
struct Mixing<'a> {
    taps: &'a Taps,
    blocks: Blocks,
    unit: f32,
    joining: Joining,
}

impl Mixing<'_> {
    #[inline(always)]
    fn run<S: Simd, R: Reader>(
        &self,
        simd: S,
        reader: R,
        count: usize,
        corners: &[&Register; MOST_CORNERS],
        sum: &mut Register,
    ) {
        match count {
            1 => self.run_along::<S, R, 0>(simd, reader, corners, sum),
            2 => self.run_along::<S, R, 1>(simd, reader, corners, sum),
            4 => self.run_along::<S, R, 2>(simd, reader, corners, sum),
            _ => self.run_along::<S, R, 3>(simd, reader, corners, sum),
        }
    }

    #[inline(never)]
    fn run_along<S: Simd, R: Reader, const AXES: usize>(
        &self,
        simd: S,
        reader: R,
        corners: &[&Register; MOST_CORNERS],
        sum: &mut Register,
    ) {
        simd.vectorize(
            #[inline(always)]
            move || {
                let Self { taps, blocks, unit, joining } = *self;
                let corners = std::array::from_fn(|corner| corners[corner % (1 << AXES)]);
                let (scale, is_normalised) = (unit.recip(), R::IS_ALWAYS_FINITE || unit != 1.0);
                for at in vectors(simd, blocks) {
                    let mut value = mixed::<S, R, AXES, false>(simd, reader, taps, &corners, at);
                    if is_normalised {
                        // Filtering has rounded anyway, and the product is exact for white.
                        value = if AXES == 0 { value / unit } else { value * scale };
                    } else if AXES > 0 && !value.is_finite().all_true() {
                        value = value
                            .is_finite()
                            .select(value, mixed::<S, R, AXES, true>(simd, reader, taps, &corners, at));
                    }
                    if joining != Joining::Alone {
                        let (share, old) = (taps.share.wide(simd, at), sum.wide(simd, at));
                        let new = if joining == Joining::Weighted { old + value * share } else { value };
                        // An infinite texel must not spoil the lanes that give it no weight.
                        value = share.simd_eq(0.0).select(old, new);
                    }
                    sum.set_wide(simd, at, value);
                }
            },
        );
    }
}

#[inline(always)]
fn mixed<S: Simd, R: Reader, const AXES: usize, const CAREFULLY: bool>(
    simd: S,
    reader: R,
    taps: &Taps,
    corners: &[&Register; MOST_CORNERS],
    at: usize,
) -> WideFloats<S> {
    macro_rules! along {
        (0, $corner:expr) => {
            reader.read(simd, corners[$corner].wide_words(simd, at))
        };
        (1, $corner:expr) => {
            mix::<S, CAREFULLY>(along!(0, $corner), along!(0, $corner + 1), taps.fractions[0].wide(simd, at))
        };
        (2, $corner:expr) => {
            mix::<S, CAREFULLY>(along!(1, $corner), along!(1, $corner + 2), taps.fractions[1].wide(simd, at))
        };
    }
    match AXES {
        0 => along!(0, 0),
        1 => along!(1, 0),
        2 => along!(2, 0),
        _ => mix::<S, CAREFULLY>(along!(2, 0), along!(2, 4), taps.fractions[2].wide(simd, at)),
    }
}

/// Only the careful way is right for texels that are infinite, or nearly.
#[inline(always)]
fn mix<S: Simd, const CAREFULLY: bool>(
    from: WideFloats<S>,
    to: WideFloats<S>,
    fraction: WideFloats<S>,
) -> WideFloats<S> {
    if CAREFULLY {
        fraction.simd_eq(0.0).select(from, from * (-fraction + 1.0) + to * fraction)
    } else {
        from + (to - from) * fraction
    }
}
