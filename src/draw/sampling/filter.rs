//! Filtering within one image: along x, then y, then z.

use super::gather;
use super::sampler::{Decoder, Level, Sampler};
use super::taps::{Probe, Taps};
use super::texels::{Any, Bytes, Reader};
use crate::draw::lanes::*;
use crate::shader::{Blocks, Register};

/// What stays the same for all the blocks.
#[derive(Clone, Copy)]
pub struct Filtering<'a> {
    pub sampler: &'a Sampler<'a>,
    pub level: &'a Level<'a>,
    pub probe: &'a Probe<'a>,
    pub taps: &'a Taps,
}

/// Makes a function that filters with one reader. For bytes, each count of axes has a loop of its own.
macro_rules! filter_with {
    ($name:ident, |$filtering:ident| $reader:expr, $($axes:literal)|*) => {
        vectorised!(
            fn $name<S: Simd>(simd: S, $filtering: &Filtering, sums: &mut [Register; 4]) {
                let ($filtering, reader) = (*$filtering, $reader);
                let Filtering { sampler, probe, taps, .. } = $filtering;
                let inner = Blocks(taps.blocks.0 & !taps.at_edges.0);
                match (probe.footprints.any_linear, sampler.axes) {
                    (false, _) => $filtering.nearest(simd, reader, sums),
                    $((true, $axes) => $filtering.linear::<S, _, false>(simd, reader, $axes, inner, sums),)*
                    (true, axes) => $filtering.linear::<S, _, false>(simd, reader, axes, inner, sums),
                }
                if probe.footprints.any_linear {
                    $filtering.linear::<S, _, true>(simd, reader, sampler.axes, taps.at_edges, sums);
                }
            }
        );
    };
}

filter_with!(one_byte, |filtering| Bytes::<1>, 1 | 2);
filter_with!(three_bytes, |filtering| Bytes::<3>, 1 | 2);
filter_with!(four_bytes, |filtering| Bytes::<4>, 1 | 2);
filter_with!(one_channel, |filtering| Any::<1>::new(filtering.sampler, filtering.probe.reference), 1);
filter_with!(four_channels, |filtering| Any::<4>::new(filtering.sampler, filtering.probe.reference), 1);

impl Filtering<'_> {
    /// Adds the filtered texels to `sums`, with their channels as the sampler's decoder gives them.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, sums: &mut [Register; 4]) {
        match (self.sampler.decoder, self.probe.channels) {
            (Decoder::Bytes, ..=1) => one_byte(simd, self, sums),
            (Decoder::Bytes, ..=3) => three_bytes(simd, self, sums),
            (Decoder::Bytes, _) => four_bytes(simd, self, sums),
            (_, ..=1) => one_channel(simd, self, sums),
            _ => four_channels(simd, self, sums),
        }
    }

    #[inline(always)]
    fn nearest<S: Simd, R: Reader<S>>(&self, simd: S, reader: R, sums: &mut [Register; 4]) {
        let (taps, bytes) = (self.taps, self.level.bytes);
        for block in taps.blocks.iter() {
            let mut texel =
                reader.decode(&gather::texels(simd, bytes, taps.rows[0].words(block), reader.words()), block);
            if taps.at_edges.0 >> block & 1 != 0 {
                self.replace_outside::<S, R>(&mut texel, 0, block);
            }
            self.add::<S, R>(texel, block, sums);
        }
    }

    #[inline(always)]
    fn linear<S: Simd, R: Reader<S>, const AT_EDGES: bool>(
        &self,
        simd: S,
        reader: R,
        axes: usize,
        blocks: Blocks,
        sums: &mut [Register; 4],
    ) {
        for block in blocks.iter() {
            let mut texel = [splat(simd, 0.0); 4];
            for slice in 0..if axes > 2 { 2 } else { 1 } {
                let mut in_slice = self.row::<S, R, AT_EDGES>(simd, reader, 2 * slice, block);
                if axes > 1 {
                    let upper = self.row::<S, R, AT_EDGES>(simd, reader, 2 * slice + 1, block);
                    in_slice = self.mix::<S, R>([in_slice, upper], 1, block);
                }
                texel = if slice == 0 { in_slice } else { self.mix::<S, R>([texel, in_slice], 2, block) };
            }
            self.add::<S, R>(texel, block, sums);
        }
    }

    /// The mix of the two texels of one row.
    #[inline(always)]
    fn row<S: Simd, R: Reader<S>, const AT_EDGES: bool>(
        &self,
        simd: S,
        reader: R,
        row: usize,
        block: usize,
    ) -> Vector<S> {
        let (bytes, offsets, words) = (self.level.bytes, self.taps.rows[row].words(block), reader.words());
        let [first, second] = if AT_EDGES {
            let further = Words::simd_from(simd, *offsets) + self.taps.step.get_words(simd, block);
            [gather::texels(simd, bytes, offsets, words), gather::texels(simd, bytes, &further, words)]
        } else {
            gather::neighbours(simd, bytes, offsets, self.sampler.texel_bytes, words)
        };
        let mut texels = [reader.decode(&first, block), reader.decode(&second, block)];
        if AT_EDGES && self.sampler.has_outside {
            self.replace_outside::<S, R>(&mut texels[0], 2 * row, block);
            self.replace_outside::<S, R>(&mut texels[1], 2 * row + 1, block);
        }
        self.mix::<S, R>(texels, 0, block)
    }

    #[inline(always)]
    fn mix<S: Simd, R: Reader<S>>(&self, [mut lower, upper]: [Vector<S>; 2], axis: usize, block: usize) -> Vector<S> {
        let fraction = self.taps.fractions[axis].get(lower[0].simd, block);
        for channel in 0..R::CHANNELS {
            lower[channel] = R::mix(lower[channel], upper[channel], fraction);
        }
        lower
    }

    /// Puts the border colour in the lanes whose texel lies outside. Bit `n` of `corner` is set for the upper along axis `n`.
    #[inline(always)]
    fn replace_outside<S: Simd, R: Reader<S>>(&self, texel: &mut Vector<S>, corner: usize, block: usize) {
        let (simd, sampler) = (texel[0].simd, self.sampler);
        let mut is_outside = Words::splat(simd, 0);
        for (axis, sides) in self.taps.outside[..sampler.axes].iter().enumerate() {
            is_outside |= sides[corner >> axis & 1].get_words(simd, block);
        }
        // What lies beyond a seamless face is added later.
        let border = match sampler.is_seamless {
            true => [splat(simd, 0.0); 4],
            false => sampler.compare(splat_each(simd, sampler.border_colour), self.probe.reference, block),
        };
        for channel in 0..R::CHANNELS {
            let border = if R::unit(channel) == 1.0 { border[channel] } else { border[channel] * R::unit(channel) };
            texel[channel] = Mask::from_vector(is_outside.cast_signed()).select(border, texel[channel]);
        }
    }

    #[inline(always)]
    fn add<S: Simd, R: Reader<S>>(&self, mut texel: Vector<S>, block: usize, sums: &mut [Register; 4]) {
        for (channel, value) in texel[..R::CHANNELS].iter_mut().enumerate() {
            if R::unit(channel) != 1.0 {
                *value *= R::unit(channel).recip();
            }
        }
        if !self.probe.is_alone {
            let share = self.taps.share.get(texel[0].simd, block);
            return add_texel(self.sampler, &texel[..R::CHANNELS], share, sums, block);
        }
        for channel in 0..R::CHANNELS {
            sums[channel].set(block, texel[channel]);
        }
    }
}

#[inline(always)]
pub fn add_texel<S: Simd>(
    sampler: &Sampler,
    texel: &[Floats<S>],
    weight: Floats<S>,
    sums: &mut [Register; 4],
    block: usize,
) {
    // Integers are never mixed, and an infinite texel must not spoil the lanes that give it no weight.
    for (&value, sum) in texel.iter().zip(sums) {
        let old = sum.get(weight.simd, block);
        let added = if sampler.decoder == Decoder::Integer { value } else { old + value * weight };
        sum.set(block, weight.simd_eq(0.0).select(old, added));
    }
}
