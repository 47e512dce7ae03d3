//! Wrapping and filtering within one image.

use super::footprint::{Footprints, Lanes};
use super::sampler::{Axis, Level, Sampler};
use super::texels::{self, Decoder};
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;
use crate::shader::{BLOCKS, Register, Values, get_four, set_four};

/// One filtered read for each invocation. Anisotropic filtering makes several.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub at: [Values<'a>; 3],
    /// In texels.
    pub offset: [i8; 3],
    /// What a depth texture is compared with.
    pub reference: Values<'a>,
    /// Its share of the result.
    pub share: Values<'a>,
    pub footprints: &'a Footprints,
    /// Whether the sums hold nothing yet and will get nothing else, so that they need not start as zeros.
    pub is_alone: bool,
}

/// The texels that the invocations read from one image. Each axis doubles them, if any of them filters linearly.
#[derive(Default)]
pub struct Taps {
    /// The blocks that read the image. The registers below follow this list.
    blocks: [u8; BLOCKS],
    len: usize,
    /// The image's share of the result. What the weights lack of it goes to the border colour.
    pub share: Register,
    /// In bytes.
    offsets: [Register; 8],
    weights: [Register; 8],
}

impl Taps {
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, probe: &Probe, lanes: &Lanes, level: usize) {
        let mut len = 0;
        if let Values::Each(levels) = probe.footprints.levels() {
            for block in lanes.blocks.clone() {
                let distance = (levels.get(simd, block) - level as f32).abs();
                let share = (splat(simd, 1.0) - distance).max(0.0) * probe.share.get(simd, block);
                self.blocks[len % BLOCKS] = block as u8;
                self.share.set(len, share);
                len += usize::from(share.simd_gt(0.0).any_true());
            }
        } else {
            for block in lanes.blocks.clone() {
                self.blocks[len % BLOCKS] = block as u8;
                len += usize::from(lanes.used[block % BLOCKS] != 0);
            }
            self.share.fill(len, 1.0);
        }
        self.len = len;
    }

    /// Each block that reads the image, after its place in the list.
    #[inline(always)]
    pub fn jobs(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.blocks[..self.len].iter().map(|&block| usize::from(block)).enumerate()
    }

    /// Takes in one more axis.
    #[inline(always)]
    fn spread<S: Simd, const AXIS: usize, const LINEAR: bool>(
        &mut self,
        simd: S,
        wrap: Wrap,
        axis: Axis,
        probe: &Probe,
    ) {
        let (count, at, halves) = (if LINEAR { 1 << AXIS } else { 1 }, probe.at[AXIS], probe.footprints.halves());
        let shift = f32::from(probe.offset[AXIS]) / axis.scale;
        for (job, &block) in self.blocks[..self.len].iter().enumerate() {
            let half = if LINEAR { halves.get(simd, block.into()) } else { splat(simd, 0.0) };
            let [lower, upper] = along_axis(wrap, &axis, at.get(simd, block.into()) + shift, half);
            for tap in 0..count {
                let (offset, weight) = match AXIS {
                    0 => (Words::splat(simd, 0), self.share.get(simd, job)),
                    _ => (Words::simd_from(simd, *self.offsets[tap].words(job)), self.weights[tap].get(simd, job)),
                };
                self.offsets[tap].set_words(job, offset + lower.offset.cast_unsigned());
                self.weights[tap].set(job, weight * lower.weight);
                if LINEAR {
                    self.offsets[tap + count].set_words(job, offset + upper.offset.cast_unsigned());
                    self.weights[tap + count].set(job, weight * upper.weight);
                }
            }
        }
    }

    #[inline(always)]
    fn spread_all<S: Simd, const LINEAR: bool>(&mut self, simd: S, sampler: &Sampler, level: &Level, probe: &Probe) {
        self.spread::<S, 0, LINEAR>(simd, sampler.wrap[0], level.axes[0], probe);
        if sampler.axes > 1 {
            self.spread::<S, 1, LINEAR>(simd, sampler.wrap[1], level.axes[1], probe);
        }
        if sampler.axes > 2 {
            self.spread::<S, 2, LINEAR>(simd, sampler.wrap[2], level.axes[2], probe);
        }
    }

    /// Adds the first `count` taps, in an image that has a byte for each of its channels.
    #[inline(always)]
    fn add_bytes<S: Simd, const CHANNELS: usize>(
        &self,
        simd: S,
        count: usize,
        bytes: &[u8],
        is_alone: bool,
        sums: &mut [Register; 4],
    ) {
        let (offsets, weights) = (&self.offsets[..count], &self.weights[..count]);
        for (job, &block) in self.blocks[..self.len].iter().enumerate() {
            let mut filtered = [splat(simd, 0.0); 4];
            for tap in 0..count {
                accumulate(
                    &mut filtered,
                    texels::gather(simd, bytes, offsets[tap].words(job)),
                    weights[tap].get(simd, job),
                );
            }
            for (channel, sum) in sums[..CHANNELS].iter_mut().enumerate() {
                let value = filtered[channel] * (1.0 / 255.0);
                sum.set(block.into(), if is_alone { value } else { sum.get(simd, block.into()) + value });
            }
        }
    }

    /// Moves the first `count` taps to the nearest layer of an array texture.
    #[inline(always)]
    fn move_to_layer<S: Simd>(&mut self, simd: S, count: usize, axis: Axis, layers: Values) {
        for (job, &block) in self.blocks[..self.len].iter().enumerate() {
            let layer = (layers.get(simd, block.into()) + 0.5).floor().max(0.0).min((axis.size - 1) as f32);
            let offset = (layer.to_int::<Ints<S>>() * axis.stride).cast_unsigned();
            for offsets in &mut self.offsets[..count] {
                offsets.set_words(job, Words::simd_from(simd, *offsets.words(job)) + offset);
            }
        }
    }
}

vectorised!(
    /// Adds the filtered texels to `sums`, with their channels as the sampler's decoder gives them.
    pub fn add_level<S: Simd>(
        simd: S,
        sampler: &Sampler,
        level: &Level,
        probe: &Probe,
        taps: &mut Taps,
        sums: &mut [Register; 4],
    ) {
        match probe.footprints.any_linear {
            true => taps.spread_all::<S, true>(simd, sampler, level, probe),
            false => taps.spread_all::<S, false>(simd, sampler, level, probe),
        }
        let count = if probe.footprints.any_linear { 1 << sampler.axes } else { 1 };
        if sampler.target.axes() > sampler.axes {
            taps.move_to_layer(simd, count, level.axes[sampler.axes], probe.at[sampler.axes]);
        }
        let (offsets, weights, bytes) = (&taps.offsets[..count], &taps.weights[..count], level.bytes);
        let jobs = taps.jobs();
        if sampler.decoder == Decoder::Bytes {
            match sampler.format.layout.fields().len() {
                1 => taps.add_bytes::<S, 1>(simd, count, bytes, probe.is_alone, sums),
                2 => taps.add_bytes::<S, 2>(simd, count, bytes, probe.is_alone, sums),
                3 => taps.add_bytes::<S, 3>(simd, count, bytes, probe.is_alone, sums),
                _ => taps.add_bytes::<S, 4>(simd, count, bytes, probe.is_alone, sums),
            }
        } else {
            for (job, block) in jobs.clone() {
                if probe.is_alone {
                    set_four(sums, block, [splat(simd, 0.0); 4]);
                }
                for tap in 0..count {
                    let texel = texels::read(simd, sampler.format, sampler.decoder, bytes, offsets[tap].words(job));
                    add_texel(sampler, probe, texel, weights[tap].get(simd, job), sums, block);
                }
            }
        }
        if sampler.uses_border_colour {
            for (job, block) in jobs {
                let mut rest = taps.share.get(simd, job);
                for weight in weights {
                    rest -= weight.get(simd, job);
                }
                add_texel(sampler, probe, splat_each(simd, sampler.border_colour), rest, sums, block);
            }
        }
    }
);

#[inline(always)]
fn accumulate<S: Simd>(sum: &mut Vector<S>, texel: Vector<S>, weight: Floats<S>) {
    for (channel, sum) in sum.iter_mut().enumerate() {
        *sum += texel[channel] * weight;
    }
}

/// Adds a texel to a block's sum, after the depth comparison if there is one.
#[inline(always)]
pub fn add_texel<S: Simd>(
    sampler: &Sampler,
    probe: &Probe,
    mut texel: Vector<S>,
    weight: Floats<S>,
    sums: &mut [Register; 4],
    block: usize,
) {
    let simd = weight.simd;
    if let Some(function) = sampler.comparison {
        let reference = probe.reference.get(simd, block);
        let passes = compare(function, if sampler.is_unit_range { saturate(reference) } else { reference }, texel[0]);
        texel[0] = passes.select(splat(simd, 1.0), splat(simd, 0.0));
    }
    let mut sum = get_four(simd, sums.each_ref(), block);
    // Integers are never mixed, and an infinite texel must not spoil the lanes that give it no weight.
    for (channel, sum) in sum.iter_mut().enumerate() {
        let added = if sampler.decoder == Decoder::Integer { texel[channel] } else { *sum + texel[channel] * weight };
        *sum = weight.simd_eq(0.0).select(*sum, added);
    }
    set_four(sums, block, sum);
}

/// One of the two texels that a coordinate lies between.
struct Tap<S: Simd> {
    offset: Ints<S>,
    /// Zero where the border colour takes the texel's place.
    weight: Floats<S>,
}

/// The lower of the two texels that a coordinate lies between, and the weight of the upper. That is zero in lanes
/// whose `half` is.
#[inline(always)]
pub fn locate<S: Simd>(wrap: Wrap, axis: &Axis, coordinate: Floats<S>, half: Floats<S>) -> (Ints<S>, Floats<S>) {
    let (size, [zero, one]) = (axis.size as f32, splat_each(half.simd, [0.0, 1.0]));
    let (folded, least, greatest) = match wrap {
        Wrap::Repeat => (coordinate - coordinate.floor(), -half, size - 0.5),
        Wrap::Clamp => (coordinate, -half, size - 0.5),
        Wrap::ClampToBorder => (coordinate, -one, size),
        Wrap::ClampToEdge => (coordinate, zero, size - 1.0),
        Wrap::MirrorClampToEdge => (coordinate.abs(), zero, size - 1.0),
        Wrap::MirroredRepeat => ((coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(), zero, size - 1.0),
    };
    let position = (folded * axis.scale - half).max(least).min(greatest);
    (position.floor().to_int(), (position - position.floor()).min(half + half))
}

#[inline(always)]
fn along_axis<S: Simd>(wrap: Wrap, axis: &Axis, coordinate: Floats<S>, half: Floats<S>) -> [Tap<S>; 2] {
    let (last, [zero, one]) = (axis.size - 1, splat_each(half.simd, [0.0, 1.0]));
    let (lower, fraction) = locate(wrap, axis, coordinate, half);
    let mut taps = [Tap { offset: lower, weight: one - fraction }, Tap { offset: lower + 1, weight: fraction }];
    if wrap == Wrap::Repeat {
        taps[0].offset += lower.simd_lt(0).to_vector() & axis.size;
        taps[1].offset &= lower.simd_lt(last).to_vector();
    } else {
        for tap in &mut taps {
            let stored = tap.offset.max(-axis.border).min(last + axis.border);
            (tap.offset, tap.weight) = (stored, stored.simd_eq(tap.offset).select(tap.weight, zero));
        }
    }
    for tap in &mut taps {
        tap.offset = (tap.offset + axis.border) * axis.stride;
    }
    taps
}
