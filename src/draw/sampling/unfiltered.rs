//! The lookups that take integers: `texelFetch`, `textureSize` and the counts of levels and samples.

use super::footprint::Lanes;
use super::sampler::Sampler;
use super::taps::Taps;
use super::wide::*;
use crate::draw::lanes::*;
use crate::shader::{Blocks, Register, Values};

/// Of those that exist, by bit.
#[inline(always)]
pub fn levels_in_use<S: Simd>(simd: S, sampler: &Sampler, levels: Values, lanes: &Lanes) -> u32 {
    let (one, mut used) = (WideWords::<S>::splat(simd, 1), WideWords::<S>::splat(simd, 0));
    for at in vectors(simd, lanes.blocks) {
        let levels: WideWords<S> = levels.wide(simd, at).bitcast();
        let exists = lanes.wide_mask(simd, at) & levels.simd_le(sampler.others.len() as u32);
        used = exists.select(used | one << (levels & 31), used);
    }
    used.as_slice().iter().fold(0, |all, some| all | some)
}

vectorised!(
    /// Gives a share to the lanes whose texel is in this `level`.
    pub fn locate<S: Simd>(
        simd: S,
        sampler: &Sampler,
        coordinates: &[Values; 3],
        levels: Values,
        level: usize,
        lanes: &Lanes,
        taps: &mut Taps,
    ) {
        let (axes, zero) = (&sampler.level(0, level).axes[..sampler.target.axes()], WideWords::<S>::splat(simd, 0));
        (taps.blocks, taps.at_edges) = (Blocks::default(), Blocks::default());
        for at in vectors(simd, lanes.blocks) {
            let levels: WideWords<S> = levels.wide(simd, at).bitcast();
            let (mut is_inside, mut offsets) = (lanes.wide_mask(simd, at) & levels.simd_eq(level as u32), zero);
            for (coordinate, axis) in coordinates.iter().zip(axes) {
                let texel: WideWords<S> = coordinate.wide(simd, at).bitcast();
                is_inside &= texel.simd_lt(axis.size as u32);
                offsets += (texel + axis.border as u32) * axis.stride as u32;
            }
            taps.rows[0].set_wide(simd, at, is_inside.select(offsets, zero));
            taps.share.set_wide(simd, at, is_inside.select(wide_splat(simd, 1.0), wide_splat(simd, 0.0)));
            taps.blocks.0 |= blocks_at(simd, at, is_inside.any_true());
        }
    }
);

vectorised!(
    pub fn measure<S: Simd>(simd: S, sampler: &Sampler, levels: Values, lanes: &Lanes, sizes: &mut [Register; 4]) {
        sizes[3].assign(lanes.blocks, Values::All(f32::from_bits(sampler.count)));
        for block in lanes.blocks.iter() {
            let halvings = levels.get(simd, block).bitcast::<Words<S>>().min(31);
            for (index, (axis, sizes)) in sampler.base.axes.iter().zip(&mut *sizes).enumerate() {
                let size = Words::splat(simd, axis.size as u32);
                sizes.set_words(block, if index < sampler.axes { (size >> halvings).max(size.min(1)) } else { size });
            }
        }
    }
);
