//! `textureQueryLod`: the level that a lookup would read.

use super::cube::{self, OnFace};
use super::footprint::{Lanes, log2, square_in_texels, stretch};
use super::sampler::Sampler;
use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::state::MAX_LOD_BIAS;
use crate::objects::texture::Filter;
use crate::shader::{Register, Sample, Values};

vectorised!(
    pub fn answer<S: Simd>(
        simd: S,
        sampler: &Sampler,
        sample: &Sample<Values>,
        lanes: &Lanes,
        on_face: &mut OnFace,
        results: &mut [Register; 4],
    ) {
        if !sampler.target.is_cubic() {
            return answer_in_image(simd, sampler, &sample.coordinates, lanes, results);
        }
        for face in set_bits(cube::faces_in_use(simd, sample, lanes)) {
            let (sample, lanes) = on_face.aim(simd, sample, lanes, face);
            answer_in_image(simd, sampler, &sample.coordinates, &lanes, results);
        }
    }
);

/// Leaves the other lanes alone.
#[inline(always)]
fn answer_in_image<S: Simd>(
    simd: S,
    sampler: &Sampler,
    coordinates: &[Values; 3],
    lanes: &Lanes,
    [levels, details, ..]: &mut [Register; 4],
) {
    let (scales, [least, greatest]) = (sampler.base.axes.map(|axis| axis.scale), sampler.detail_limits);
    let picks_one = matches!(sampler.min_filter, Filter::NearestMipmapNearest | Filter::LinearMipmapNearest);
    for at in vectors(simd, lanes.blocks) {
        let mut gradients = [[wide_splat(simd, 0.0); 3]; 2];
        for (axis, coordinate) in coordinates[..sampler.axes].iter().enumerate() {
            if let Values::Each(register) = coordinate {
                [gradients[0][axis], gradients[1][axis]] = register.wide_derivatives(simd, at);
            }
        }
        let squares = [
            square_in_texels(gradients[0], scales, sampler.axes),
            square_in_texels(gradients[1], scales, sampler.axes),
        ];
        let stretch = stretch(squares, sampler.max_anisotropy);
        let longest = squares[0].max(squares[1]).min(f32::MAX) / (stretch * stretch);
        let detail = log2(simd, longest) * 0.5 + sampler.bias.clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS);
        let level = detail.max(least).min(greatest).max(0.0).min(sampler.last_level);
        let level = if picks_one { (level + 0.5).ceil() - 1.0 } else { level };
        let is_used = lanes.wide_mask(simd, at);
        levels.set_wide(simd, at, is_used.select(level, levels.wide(simd, at)));
        details.set_wide(simd, at, is_used.select(detail, details.wide(simd, at)));
    }
}
