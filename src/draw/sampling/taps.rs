//! Wrapping: which texels of one image each lane reads, and how far it lies between them.

use super::footprint::{Footprints, Lanes};
use super::sampler::{Axis, Level, Sampler};
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;
use crate::shader::{Blocks, Register, Values};

/// One filtered read for each invocation. Anisotropic filtering makes several.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub at: [&'a Register; 3],
    /// In texels.
    pub offset: [i8; 3],
    /// What a depth texture is compared with.
    pub reference: Values<'a>,
    /// Its share of the result.
    pub share: Values<'a>,
    pub footprints: &'a Footprints,
    /// How many of the decoder's channels are wanted.
    pub channels: usize,
    /// Whether the sums hold nothing yet and will get nothing else, so that they need not start as zeros.
    pub is_alone: bool,
}

/// The texels that the invocations read from one image: one each or, if any filters linearly, two along each axis.
#[derive(Default)]
pub struct Taps {
    /// Those that read the image.
    pub blocks: Blocks,
    /// Those in which a texel's partner along x is not the next in memory, or a texel lies outside.
    pub at_edges: Blocks,
    /// The image's share of the result, unless the probe is alone.
    pub share: Register,
    /// For each row: the offset of its first texel, in bytes. Bit 0 of a row's index stands for y, and bit 1 for z.
    pub rows: [Register; 4],
    /// From there to the second.
    pub step: Register,
    /// By axis: the weight of the upper texel.
    pub fractions: [Register; 3],
    /// By axis, if the sampler has an outside: whether the lower and the upper texel lie there.
    pub outside: [[Register; 2]; 3],
}

impl Taps {
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, probe: &Probe, lanes: &Lanes, level: usize) {
        self.blocks = match probe.footprints.levels() {
            Values::Each(levels) if !probe.is_alone => lanes.blocks.filter(
                #[inline(always)]
                |block| {
                    let distance = (levels.get(simd, block) - level as f32).abs();
                    let share = (splat(simd, 1.0) - distance).max(0.0) * probe.share.get(simd, block);
                    self.share.set(block, share);
                    share.simd_gt(0.0).any_true()
                },
            ),
            _ => lanes.blocks,
        };
        self.at_edges = Blocks::default();
    }

    /// Takes in one more axis, with a loop of its own for each common way to wrap.
    #[inline(always)]
    fn spread<S: Simd, const AXIS: usize, const LINEAR: bool>(
        &mut self,
        simd: S,
        sampler: &Sampler,
        level: &Level,
        probe: &Probe,
    ) {
        let axis = level.axes[AXIS];
        match sampler.wrap[AXIS] {
            wrap if sampler.has_outside || axis.border != 0 => {
                self.spread_as::<S, AXIS, LINEAR, false>(simd, wrap, axis, probe)
            }
            Wrap::Repeat => self.spread_as::<S, AXIS, LINEAR, true>(simd, Wrap::Repeat, axis, probe),
            Wrap::ClampToEdge => self.spread_as::<S, AXIS, LINEAR, true>(simd, Wrap::ClampToEdge, axis, probe),
            wrap => self.spread_as::<S, AXIS, LINEAR, true>(simd, wrap, axis, probe),
        }
    }

    /// `INSIDE` promises that there is neither a border nor an outside.
    #[inline(always)]
    fn spread_as<S: Simd, const AXIS: usize, const LINEAR: bool, const INSIDE: bool>(
        &mut self,
        simd: S,
        wrap: Wrap,
        axis: Axis,
        probe: &Probe,
    ) {
        let (halves, shift) = (probe.footprints.halves(), f32::from(probe.offset[AXIS]) / axis.scale);
        let (last, mut at_edges) = (axis.size - 1, 0);
        for block in self.blocks.iter() {
            let half = if LINEAR { halves.get(simd, block) } else { splat(simd, 0.0) };
            let position = position(wrap, &axis, probe.at[AXIS].get(simd, block) + shift, half);
            let whole = if LINEAR || !INSIDE { position.floor() } else { position };
            let mut lower: Ints<S> = whole.to_int();
            let mut upper = lower + 1;
            let mut is_at_edge = Mask::splat(simd, false);
            if wrap == Wrap::Repeat && LINEAR {
                is_at_edge = lower.cast_unsigned().simd_ge(last as u32);
                (lower, upper) = (is_at_edge.select(last.simd_into(simd), lower), upper & !is_at_edge.to_vector());
            }
            if INSIDE {
                upper = upper.min(last);
            } else {
                is_at_edge = if AXIS == 0 { is_at_edge } else { Mask::splat(simd, false) };
                for (texel, outside) in [&mut lower, &mut upper].into_iter().zip(&mut self.outside[AXIS]) {
                    let stored = (*texel).max(-axis.border).min(last + axis.border);
                    let is_outside = !stored.simd_eq(*texel);
                    outside.set_words(block, is_outside.to_vector().bitcast());
                    (*texel, is_at_edge) = (stored + axis.border, is_at_edge | is_outside);
                }
            }
            if AXIS == 0 || !INSIDE {
                at_edges |= u32::from(is_at_edge.any_true()) << block;
            }
            if LINEAR {
                self.fractions[AXIS].set(block, (position - whole).min(half + half));
            }
            let (lower, upper) = ((lower * axis.stride).cast_unsigned(), (upper * axis.stride).cast_unsigned());
            if AXIS == 0 {
                self.rows[0].set_words(block, lower);
                if LINEAR {
                    self.step.set_words(block, upper - lower);
                }
                continue;
            }
            let count = if LINEAR { 1 << (AXIS - 1) } else { 1 };
            for row in 0..count {
                let start = self.rows[row].get_words(simd, block);
                self.rows[row].set_words(block, start + lower);
                if LINEAR {
                    self.rows[row + count].set_words(block, start + upper);
                }
            }
        }
        self.at_edges.0 |= at_edges;
    }

    #[inline(always)]
    fn spread_all<S: Simd, const LINEAR: bool>(&mut self, simd: S, sampler: &Sampler, level: &Level, probe: &Probe) {
        self.spread::<S, 0, LINEAR>(simd, sampler, level, probe);
        if sampler.axes > 1 {
            self.spread::<S, 1, LINEAR>(simd, sampler, level, probe);
        }
        if sampler.axes > 2 {
            self.spread::<S, 2, LINEAR>(simd, sampler, level, probe);
        }
    }

    /// Moves the first `count` rows to the nearest layer of an array texture.
    #[inline(always)]
    fn move_to_layer<S: Simd>(&mut self, simd: S, count: usize, axis: Axis, layers: &Register) {
        for block in self.blocks.iter() {
            let layer = (layers.get(simd, block) + 0.5).floor().max(0.0).min((axis.size - 1) as f32);
            let offset = (layer.to_int::<Ints<S>>() * axis.stride).cast_unsigned();
            for row in &mut self.rows[..count] {
                row.set_words(block, row.get_words(simd, block) + offset);
            }
        }
    }
}

vectorised!(
    /// Fills in the taps of the blocks that `Taps::start` chose.
    pub fn locate<S: Simd>(simd: S, sampler: &Sampler, level: &Level, probe: &Probe, taps: &mut Taps) {
        match probe.footprints.any_linear {
            true => taps.spread_all::<S, true>(simd, sampler, level, probe),
            false => taps.spread_all::<S, false>(simd, sampler, level, probe),
        }
        if sampler.target.axes() > sampler.axes {
            let rows = if probe.footprints.any_linear { 1 << (sampler.axes - 1) } else { 1 };
            taps.move_to_layer(simd, rows, level.axes[sampler.axes], probe.at[sampler.axes]);
        }
    }
);

/// Where a coordinate lies, in texels, less `half`. Not a number gives the lower end.
#[inline(always)]
pub fn position<S: Simd>(wrap: Wrap, axis: &Axis, coordinate: Floats<S>, half: Floats<S>) -> Floats<S> {
    let (size, [zero, one]) = (axis.size as f32, splat_each(half.simd, [0.0, 1.0]));
    let (folded, least, greatest) = match wrap {
        Wrap::Repeat => (coordinate - coordinate.floor(), -half, size - 0.5),
        Wrap::Clamp => (coordinate, -half, size - 0.5),
        Wrap::ClampToBorder => (coordinate, -one, size),
        Wrap::ClampToEdge => (coordinate, zero, size - 1.0),
        Wrap::MirrorClampToEdge => (coordinate.abs(), zero, size - 1.0),
        Wrap::MirroredRepeat => ((coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(), zero, size - 1.0),
    };
    (folded * axis.scale - half).max(least).min(greatest)
}
