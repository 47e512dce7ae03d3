//! Wrapping: which texels of one image each lane reads, and how far it lies between them.

use super::sampler::{Axis, Level, Sampler};
use super::wide::*;
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;
use crate::shader::{Blocks, Register};

/// One filtered read for each invocation. Anisotropic filtering makes several.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub at: [&'a Register; 3],
    /// In texels.
    pub offset: [i8; 3],
    /// If any lane filters linearly: half a texel in those that do, and otherwise 0.
    pub halves: Option<&'a Register>,
}

impl Probe<'_> {
    /// The offset along an axis, as a coordinate.
    #[inline(always)]
    pub fn shift(&self, axis: usize, level: &Level) -> f32 {
        if self.offset[axis] == 0 { 0.0 } else { f32::from(self.offset[axis]) / level.axes[axis].scale }
    }
}

/// The texels that the invocations read from one image: one each or, if any filters linearly, two along each axis.
#[derive(bytemuck::Zeroable)]
pub struct Taps {
    /// Those that read the image.
    pub blocks: Blocks,
    /// Those in which a texel's partner along x is not the next in memory, or a texel lies outside.
    pub at_edges: Blocks,
    /// The image's share of the result, unless it is the only one.
    pub share: Register,
    /// For each row: the offset of its first texel, in bytes. Bit 0 of a row's index stands for y, and bit 1 for z.
    pub rows: [Register; 4],
    /// From there to the second.
    pub step: Register,
    /// By axis: the weight of the upper texel.
    pub fractions: [Register; 3],
    /// By axis, if the sampler has an outside: not zero where the lower, and where the upper texel lies there.
    pub outside: [[Register; 2]; 3],
}

impl Taps {
    /// Takes in one more axis, with a loop of its own for each common way to wrap.
    #[inline(always)]
    fn spread<S: Simd, const AXIS: usize, const LINEAR: bool>(
        &mut self,
        simd: S,
        sampler: &Sampler,
        level: &Level,
        probe: &Probe,
    ) {
        match sampler.wrap[AXIS] {
            wrap if sampler.has_outside || level.axes[AXIS].border != 0 => {
                self.spread_as::<S, AXIS, LINEAR, false>(simd, wrap, level, probe)
            }
            Wrap::Repeat => self.spread_as::<S, AXIS, LINEAR, true>(simd, Wrap::Repeat, level, probe),
            Wrap::ClampToEdge => self.spread_as::<S, AXIS, LINEAR, true>(simd, Wrap::ClampToEdge, level, probe),
            wrap => self.spread_as::<S, AXIS, LINEAR, true>(simd, wrap, level, probe),
        }
    }

    /// `INSIDE` promises that there is neither a border nor an outside.
    #[inline(always)]
    fn spread_as<S: Simd, const AXIS: usize, const LINEAR: bool, const INSIDE: bool>(
        &mut self,
        simd: S,
        wrap: Wrap,
        level: &Level,
        probe: &Probe,
    ) {
        let (axis, coordinates, shift) = (level.axes[AXIS], probe.at[AXIS], probe.shift(AXIS, level));
        let (halves, zero) = (probe.halves.unwrap_or(coordinates), WideInts::<S>::splat(simd, 0));
        let (last, mut at_edges) = (zero + (axis.size - 1), 0);
        for at in vectors(simd, self.blocks) {
            let half = if LINEAR { halves.wide(simd, at) } else { wide_splat(simd, 0.0) };
            let position = position(wrap, &axis, coordinates.wide(simd, at) + shift, half);
            let whole = if LINEAR || !INSIDE { position.floor() } else { position };
            let mut lower: WideInts<S> = whole.to_int();
            let mut upper = lower + 1;
            let mut is_at_edge = WideMask::<S>::splat(simd, false);
            if wrap == Wrap::Repeat && LINEAR {
                let wraps = lower.cast_unsigned().simd_ge(last.cast_unsigned());
                (lower, upper) = (wraps.select(last, lower), wraps.select(zero, upper));
                if AXIS == 0 {
                    is_at_edge = wraps;
                }
            } else if INSIDE {
                upper = upper.min(last);
            }
            if !INSIDE {
                for (texel, outside) in [&mut lower, &mut upper].into_iter().zip(&mut self.outside[AXIS]) {
                    let stored = (*texel).max(-axis.border).min(last + axis.border);
                    outside.set_wide(simd, at, stored ^ *texel);
                    (*texel, is_at_edge) = (stored + axis.border, is_at_edge | stored.simd_ne(*texel));
                }
            }
            if AXIS == 0 || !INSIDE {
                at_edges |= blocks_at(simd, at, is_at_edge.any_true());
            }
            if LINEAR {
                self.fractions[AXIS].set_wide(simd, at, (position - whole).min(half + half));
            }
            let (lower, upper) = ((lower * axis.stride).cast_unsigned(), (upper * axis.stride).cast_unsigned());
            if AXIS == 0 {
                self.rows[0].set_wide(simd, at, lower);
                if LINEAR {
                    self.step.set_wide(simd, at, upper - lower);
                }
                continue;
            }
            let count = if LINEAR { 1 << (AXIS - 1) } else { 1 };
            for row in 0..count {
                let start = self.rows[row].wide_words(simd, at);
                self.rows[row].set_wide(simd, at, start + lower);
                if LINEAR {
                    self.rows[row + count].set_wide(simd, at, start + upper);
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
        for at in vectors(simd, self.blocks) {
            let layer = nearest_layer(&axis, layers.wide(simd, at));
            let offset = (layer.to_int::<WideInts<S>>() * axis.stride).cast_unsigned();
            for row in &mut self.rows[..count] {
                row.set_wide(simd, at, row.wide_words(simd, at) + offset);
            }
        }
    }
}

vectorised!(
    /// Fills in the taps of `taps.blocks`.
    pub fn locate<S: Simd>(simd: S, sampler: &Sampler, level: &Level, probe: &Probe, taps: &mut Taps) {
        taps.at_edges = Blocks::default();
        match probe.halves {
            Some(_) => taps.spread_all::<S, true>(simd, sampler, level, probe),
            None => taps.spread_all::<S, false>(simd, sampler, level, probe),
        }
        if sampler.target.axes() > sampler.axes {
            let rows = if probe.halves.is_some() { 1 << (sampler.axes - 1) } else { 1 };
            taps.move_to_layer(simd, rows, level.axes[sampler.axes], probe.at[sampler.axes]);
        }
    }
);

#[inline(always)]
pub fn nearest_layer<S: Simd, V: SimdFloat<S, Element = f32>>(axis: &Axis, coordinate: V) -> V {
    (coordinate + 0.5).floor().max(0.0).min((axis.size - 1) as f32)
}

/// Where a coordinate lies, in texels, less `half`. Not a number gives the lower end.
#[inline(always)]
pub fn position<S: Simd, V: SimdFloat<S, Element = f32>>(wrap: Wrap, axis: &Axis, coordinate: V, half: V) -> V {
    let (size, zero) = (axis.size as f32, V::splat(half.token(), 0.0));
    let (folded, least, greatest) = match wrap {
        Wrap::Repeat => (coordinate - coordinate.floor(), -half, size - 0.5),
        Wrap::Clamp => (coordinate, -half, size - 0.5),
        Wrap::ClampToBorder => (coordinate, zero - 1.0, size),
        Wrap::ClampToEdge => (coordinate, zero, size - 1.0),
        Wrap::MirrorClampToEdge => (coordinate.abs(), zero, size - 1.0),
        Wrap::MirroredRepeat => ((coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(), zero, size - 1.0),
    };
    (folded * axis.scale - half).max(least).min(greatest)
}
