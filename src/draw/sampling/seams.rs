//! Seamless cube maps (OpenGL 3.3, section 3.8.10). Filtering within a face gives no weight to the taps beyond its
//! edges; here those are read from its neighbours.

use super::cube::texel_across;
use super::filter::{Filtering, Sums};
use super::sampler::Axis;
use super::taps::{Probe, Taps, nearest_layer, position};
use crate::draw::encoding::MAX_TEXEL_BYTES;
use crate::draw::lanes::*;
use crate::draw::shuffles::from_fours;
use crate::draw::srgb;
use crate::objects::texture::Wrap;

/// One of the four taps of each lane.
#[derive(Clone, Copy, Default)]
struct Reads {
    faces: [u32; LANES],
    offsets: [u32; LANES],
    weights: [f32; LANES],
    /// By bit.
    faces_in_use: u32,
}

vectorised!(
    pub fn add_neighbours<S: Simd>(
        simd: S,
        filtering: &Filtering,
        face: usize,
        level: usize,
        probe: &Probe,
        taps: &Taps,
        sums: &mut Sums,
    ) {
        let (Filtering { sampler, level: own, reference, .. }, Some(halves)) = (filtering, probe.halves) else {
            return;
        };
        let axes = &own.axes;
        let size = axes[0].size;
        for block in taps.at_edges.iter() {
            let (half, shares) = (halves.get(simd, block), taps.share.get(simd, block));
            let (x, across) = locate(&axes[0], probe.at[0].get(simd, block), half);
            let (y, up) = locate(&axes[1], probe.at[1].get(simd, block), half);
            let is_at_edge = (x.min(y).simd_lt(0) | x.max(y).simd_ge(size - 1)) & (shares * half).simd_gt(0.0);
            if !is_at_edge.any_true() {
                continue;
            }
            // A cube map that is no array has one layer.
            let layers: Ints<S> = nearest_layer(&axes[2], probe.at[2].get(simd, block)).to_int();
            let mut reads = [Reads::default(); 4];
            for lane in set_bits(is_at_edge.to_bitmask() as u32) {
                let missing = missing_weights([x[lane], y[lane]], [across[lane], up[lane]], size);
                for (tap, reads) in reads.iter_mut().enumerate().filter(|&(tap, _)| missing[tap] > 0.0) {
                    let (face, [x, y]) = texel_across(face, corner([x[lane], y[lane]], tap), size);
                    reads.faces[lane] = face as u32;
                    reads.offsets[lane] =
                        (x * axes[0].stride + y * axes[1].stride + layers[lane] * axes[2].stride) as u32;
                    reads.weights[lane] = missing[tap] * shares[lane];
                    reads.faces_in_use |= 1 << face;
                }
            }
            for reads in &reads {
                for face in set_bits(reads.faces_in_use) {
                    let bytes = sampler.level(face, level).bytes;
                    let read = |offset: u32| bytemuck::pod_read_unaligned(&bytes[offset as usize..][..MAX_TEXEL_BYTES]);
                    let texels = from_fours(simd, &reads.offsets.map(read));
                    let is_on_face = Words::simd_from(simd, reads.faces).simd_eq(face as u32);
                    let weight = is_on_face.select(Floats::simd_from(simd, reads.weights), splat(simd, 0.0));
                    for channel in set_bits(sums.channels) {
                        let (mut value, sum) =
                            (sampler.codec.decode_channel(&texels, channel), &mut sums.registers[channel]);
                        if let Some(reference) = reference {
                            value = sampler.compare(reference.get(simd, block), value);
                        } else if sampler.is_srgb(channel) {
                            value = srgb::decode(value);
                        }
                        let old = sum.get(simd, block);
                        sum.set(block, weight.simd_eq(0.0).select(old, old + value * weight));
                    }
                }
            }
        }
    }
);

/// The lower of the two texels that a coordinate lies between, and the weight of the upper.
#[inline(always)]
fn locate<S: Simd>(axis: &Axis, coordinate: Floats<S>, half: Floats<S>) -> (Ints<S>, Floats<S>) {
    let position = position(Wrap::Clamp, axis, coordinate, half);
    (position.floor().to_int(), position - position.floor())
}

fn corner([x, y]: [i32; 2], tap: usize) -> [i32; 2] {
    [x + (tap & 1) as i32, y + (tap >> 1) as i32]
}

/// By tap: the weight that it has yet to get. The cube has no texel beyond two edges, so the other three share that one's.
fn missing_weights(lower: [i32; 2], [across, up]: [f32; 2], size: i32) -> [f32; 4] {
    let weights = [(1.0 - across) * (1.0 - up), across * (1.0 - up), (1.0 - across) * up, across * up];
    let edges_crossed = [0, 1, 2, 3].map(|tap| corner(lower, tap).iter().filter(|at| !(0..size).contains(at)).count());
    let third = edges_crossed.iter().position(|&edges| edges == 2).map_or(0.0, |tap| weights[tap] / 3.0);
    std::array::from_fn(|tap| [third, weights[tap] + third, 0.0][edges_crossed[tap]])
}
