//! The lookups that take integers: `texelFetch` and `textureSize`.

use super::footprint::Lanes;
use super::sampler::Sampler;
use super::texels;
use crate::draw::lanes::*;
use crate::shader::{Register, Values, set_four};

vectorised!(
    /// Gives the channels as the sampler's decoder does, and zeros for what lies outside the texture.
    pub fn fetch<S: Simd>(
        simd: S,
        sampler: &Sampler,
        coordinates: &[Values; 3],
        levels: Values,
        lanes: &Lanes,
        texels: &mut [Register; 4],
    ) {
        let axes = sampler.target.axes();
        for block in lanes.blocks.iter() {
            let levels: Words<S> = levels.get(simd, block).bitcast();
            let mut waiting = lanes.mask(simd, block) & levels.simd_lt(sampler.levels.len() as u32);
            let mut result = [splat(simd, 0.0); 4];
            while let Some(lane) = set_bits(waiting.to_bitmask() as u32).next() {
                let (level, mut is_inside) =
                    (&sampler.levels[levels[lane] as usize], waiting & levels.simd_eq(levels[lane]));
                waiting &= !is_inside;
                let mut offsets = Words::splat(simd, 0);
                for (coordinate, axis) in coordinates.iter().zip(&level.axes).take(axes) {
                    let at: Words<S> = coordinate.get(simd, block).bitcast();
                    is_inside &= at.simd_lt(axis.size as u32);
                    offsets += (at + axis.border as u32) * axis.stride as u32;
                }
                if is_inside.any_true() {
                    let offsets = is_inside.select(offsets, Words::splat(simd, 0));
                    let read = texels::read(simd, sampler, level.bytes, &offsets);
                    for (channel, result) in result.iter_mut().enumerate() {
                        *result = is_inside.select(read[channel], *result);
                    }
                }
            }
            set_four(texels, block, result);
        }
    }
);

vectorised!(
    pub fn measure<S: Simd>(simd: S, sampler: &Sampler, levels: Values, lanes: &Lanes, sizes: &mut [Register; 4]) {
        for block in lanes.blocks.iter() {
            let halvings = levels.get(simd, block).bitcast::<Words<S>>().min(31);
            for (index, (axis, sizes)) in sampler.levels[0].axes.iter().zip(&mut *sizes).enumerate() {
                let size = Words::splat(simd, axis.size as u32);
                sizes.set_words(block, if index < sampler.axes { (size >> halvings).max(size.min(1)) } else { size });
            }
        }
    }
);
