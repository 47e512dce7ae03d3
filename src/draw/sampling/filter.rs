//! Wrapping and filtering within one image.

use super::binding::{Axis, Level, Sampler};
use super::texels;
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;

/// Where and how the lanes of a block read one level.
pub struct Lookup<S: Simd> {
    /// The third coordinate is also what a depth texture is compared with.
    pub at: Triple<S>,
    pub is_linear: Mask<S>,
    /// This level's share of the result.
    pub weight: Floats<S>,
}

/// One of the two texels that a coordinate lies between.
#[derive(Clone, Copy)]
struct Tap<S: Simd> {
    /// In bytes.
    offset: Ints<S>,
    /// Zero where the border colour takes the texel's place.
    weight: Floats<S>,
}

/// Adds the filtered texels to `sum`, with their channels in the order of `texels::fetch`.
#[inline(always)]
pub fn add_level<S: Simd>(simd: S, sampler: &Sampler, level: &Level, lookup: &Lookup<S>, sum: &mut Vector<S>) {
    let start = Tap { offset: Ints::splat(simd, 0), weight: lookup.weight * sampler.texel_scale };
    let mut taps = [start; 8];
    let (mut count, mut inside) = (1, lookup.weight);
    let any_linear = lookup.is_linear.any_true();
    for axis in 0..sampler.axes {
        let [lower, upper] = along_axis(sampler.wrap[axis], &level.axes[axis], lookup.at[axis], lookup.is_linear);
        inside *= lower.weight + upper.weight;
        for index in 0..count {
            let Tap { offset, weight } = taps[index % 8];
            taps[index % 8] = Tap { offset: offset + lower.offset, weight: weight * lower.weight };
            taps[(index + count) % 8] = Tap { offset: offset + upper.offset, weight: weight * upper.weight };
        }
        count <<= usize::from(any_linear);
    }
    for tap in &taps[..count] {
        let texel = texels::fetch(simd, sampler, level.bytes, tap.offset);
        accumulate(sampler, texel, tap.weight, lookup.at[2], sum);
    }
    if sampler.uses_border_colour {
        accumulate(sampler, splat_each(simd, sampler.border_colour), lookup.weight - inside, lookup.at[2], sum);
    }
}

#[inline(always)]
fn accumulate<S: Simd>(
    sampler: &Sampler,
    mut texel: Vector<S>,
    weight: Floats<S>,
    reference: Floats<S>,
    sum: &mut Vector<S>,
) {
    if let Some(function) = sampler.comparison {
        let passes = compare(function, saturate(reference), texel[0]);
        texel[0] = passes.select(splat(weight.simd, 1.0), splat(weight.simd, 0.0));
    }
    for channel in 0..4 {
        sum[channel] += texel[channel] * weight;
    }
}

/// Lanes that filter by nearest give all their weight to the first tap.
#[inline(always)]
fn along_axis<S: Simd>(wrap: Wrap, axis: &Axis, coordinate: Floats<S>, is_linear: Mask<S>) -> [Tap<S>; 2] {
    let (simd, size, last) = (coordinate.simd, axis.size as f32, axis.size - 1);
    let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
    let half = is_linear.select(splat(simd, 0.5), zero);
    let (folded, least, greatest) = match wrap {
        Wrap::Repeat => (coordinate - coordinate.floor(), -half, size - 0.5),
        Wrap::Clamp => (coordinate, -half, size - 0.5),
        Wrap::ClampToBorder => (coordinate, -one, size),
        Wrap::ClampToEdge => (coordinate, zero, size - 1.0),
        Wrap::MirrorClampToEdge => (coordinate.abs(), zero, size - 1.0),
        Wrap::MirroredRepeat => ((coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(), zero, size - 1.0),
    };
    let position = (folded * axis.scale - half).max(least).min(greatest);
    let fraction = is_linear.select(position - position.floor(), zero);
    let lower: Ints<S> = position.floor().to_int();
    let mut taps = [Tap { offset: lower, weight: one - fraction }, Tap { offset: lower + 1, weight: fraction }];
    if wrap == Wrap::Repeat {
        taps[0].offset += lower.simd_lt(0).to_vector() & axis.size;
        taps[1].offset &= lower.simd_lt(last).to_vector();
    }
    for tap in &mut taps {
        let stored = tap.offset.max(-axis.border).min(last + axis.border);
        tap.weight = stored.simd_eq(tap.offset).select(tap.weight, zero);
        tap.offset = (stored + axis.border) * axis.stride;
    }
    taps
}
