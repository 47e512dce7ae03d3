//! Texture sampling (OpenGL 1.5, sections 3.8.6 to 3.8.9 and 3.8.14) for a queue of fragments.
//!
//! The work goes one image at a time, each taking the blocks that it has a share in, so that no inner loop chooses
//! between faces or levels.

mod binding;
mod filter;
mod texels;

pub use binding::{BoundTexture, Sampler, TexelSource};

use super::lanes::*;
use super::queue::{Block, Register, get_four, set_four};
use crate::objects::texture::{Filter, Target};

/// For each face of a cube: the axis and the sign of what becomes s, then t (table 3.19).
const CUBE_FACES: [[(usize, f32); 2]; 6] = [
    [(2, -1.0), (1, -1.0)],
    [(2, 1.0), (1, -1.0)],
    [(0, 1.0), (2, 1.0)],
    [(0, 1.0), (2, -1.0)],
    [(0, 1.0), (1, -1.0)],
    [(0, -1.0), (1, -1.0)],
];

/// Where and how the fragments read one face.
#[derive(Default)]
struct Lookup {
    /// The third coordinate is also what a depth texture is compared with.
    at: [Register; 3],
    /// From the base level, with a fraction between two. `UNUSED` in lanes that do not read this face.
    level: Register,
    /// Half a texel in lanes that filter linearly, and otherwise 0.
    half: Register,
    any_linear: bool,
}

const UNUSED: f32 = -2.0;

#[derive(Default)]
pub struct Scratch {
    lookup: Lookup,
    taps: filter::Taps,
}

vectorised!(
    /// Lanes that are not live serve only for derivatives.
    pub fn sample<S: Simd>(
        simd: S,
        sampler: &Sampler,
        blocks: &[Block],
        coordinates: &[Register; 4],
        results: &mut [Register; 4],
        scratch: &mut Scratch,
    ) {
        for index in 0..blocks.len() {
            set_four(results, index, [splat(simd, 0.0); 4]);
        }
        let Scratch { lookup, taps } = scratch;
        let is_cube = sampler.target == Target::Cube;
        for face in set_bits(if is_cube { faces_in_use(simd, blocks, coordinates) } else { 1 }) {
            match is_cube {
                true => lookup.aim_at_face(simd, blocks, coordinates, face),
                false => lookup.project(simd, blocks, coordinates, sampler.coordinates),
            }
            for level in set_bits(lookup.choose_levels(simd, sampler, blocks.len())) {
                taps.start(simd, lookup, blocks.len(), level);
                filter::add_level(simd, sampler, sampler.level(face, level), lookup, taps, results);
            }
        }
    }
);

impl Lookup {
    /// Divides the `wanted` coordinates, by bit, by q.
    #[inline(always)]
    fn project<S: Simd>(&mut self, simd: S, blocks: &[Block], coordinates: &[Register; 4], wanted: u8) {
        for (index, block) in blocks.iter().enumerate() {
            let scale = splat(simd, 1.0) / coordinates[3].get(simd, index);
            for (axis, register) in self.at.iter_mut().enumerate() {
                if wanted >> axis & 1 != 0 {
                    register.set(index, coordinates[axis].get(simd, index) * scale);
                }
            }
            self.mark_used(index, block.live_lanes(simd));
        }
    }

    #[inline(always)]
    fn aim_at_face<S: Simd>(&mut self, simd: S, blocks: &[Block], coordinates: &[Register; 4], face: usize) {
        for (index, block) in blocks.iter().enumerate() {
            let [s, t, r, q] = get_four(simd, coordinates.each_ref(), index);
            for (register, coordinate) in self.at.iter_mut().zip(onto_face([s, t, r], face, q)) {
                register.set(index, coordinate);
            }
            self.mark_used(index, block.live_lanes(simd) & cube_faces([s, t, r]).simd_eq(face as i32));
        }
    }

    #[inline(always)]
    fn mark_used<S: Simd>(&mut self, block: usize, lanes: Mask<S>) {
        self.level.set(block, lanes.select(splat(lanes.token(), 0.0), splat(lanes.token(), UNUSED)));
    }

    /// Finds each lane's level and filter, and returns the levels in use, by bit.
    #[inline(always)]
    fn choose_levels<S: Simd>(&mut self, simd: S, sampler: &Sampler, count: usize) -> u32 {
        let half = |is_linear| if is_linear { 0.5 } else { 0.0 };
        let [magnified, minified] =
            splat_each(simd, [half(sampler.magnifies_linearly), half(sampler.minifies_linearly)]);
        if !sampler.needs_detail {
            self.half.0[..count].fill(*magnified);
            self.any_linear = sampler.magnifies_linearly;
            return 1;
        }
        let picks_one = matches!(sampler.min_filter, Filter::NearestMipmapNearest | Filter::LinearMipmapNearest);
        let scales = sampler.level(0, 0).axes.map(|axis| axis.scale);
        let (mut lowest, mut highest, mut any_half) = (splat(simd, f32::MAX), splat(simd, 0.0), splat(simd, 0.0));
        for index in 0..count {
            let detail = self.level_of_detail(simd, sampler, scales, index);
            let is_used = self.level.get(simd, index).simd_eq(0.0);
            let level = detail.max(0.0).min(sampler.last_level);
            let level = is_used.select(if picks_one { (level - 0.5).ceil() } else { level }, splat(simd, UNUSED));
            let half = detail.simd_gt(0.0).select(minified, magnified);
            (lowest, highest, any_half) =
                (is_used.select(level, lowest).min(lowest), level.max(highest), half.max(any_half));
            self.level.set(index, level);
            self.half.set(index, half);
        }
        self.any_linear = any_half.simd_gt(0.0).any_true();
        let (first, last) = (lowest.reduce_min().min(sampler.last_level) as u32, highest.ceil().reduce_max() as u32);
        u32::MAX << first & !(u32::MAX << (last + 1))
    }

    /// The specification's λ, with bias and limits.
    #[inline(always)]
    fn level_of_detail<S: Simd>(&self, simd: S, sampler: &Sampler, scales: [f32; 3], block: usize) -> Floats<S> {
        let (mut along_x, mut along_y) = (splat(simd, 0.0), splat(simd, 0.0));
        for (axis, coordinate) in self.at.iter().enumerate() {
            if axis < sampler.axes {
                let texels = coordinate.get(simd, block) * scales[axis];
                let [beside, above] = neighbours(texels);
                along_x += (beside - texels) * (beside - texels);
                along_y += (above - texels) * (above - texels);
            }
        }
        let [least, greatest] = sampler.detail_limits;
        (log2(along_x.max(along_y).min(f32::MAX)) * 0.5 + sampler.bias).max(least).min(greatest)
    }
}

/// By bit.
#[inline(always)]
fn faces_in_use<S: Simd>(simd: S, blocks: &[Block], coordinates: &[Register; 4]) -> u32 {
    let mut faces = Ints::splat(simd, 0);
    for (index, block) in blocks.iter().enumerate() {
        let face = cube_faces(first_three(get_four(simd, coordinates.each_ref(), index)));
        faces |= Ints::splat(simd, 1) << face & block.live_lanes(simd).to_vector();
    }
    faces.iter().fold(0, |all, &some| all | some as u32)
}

#[inline(always)]
fn cube_faces<S: Simd>([x, y, z]: Triple<S>) -> Ints<S> {
    let is_x = x.abs().simd_ge(y.abs()) & x.abs().simd_ge(z.abs());
    let is_y = !is_x & y.abs().simd_ge(z.abs());
    let major = is_x.select(x, is_y.select(y, z));
    is_y.to_vector() & 2 | (!(is_x | is_y)).to_vector() & 4 | major.simd_lt(0.0).to_vector() & 1
}

/// Projects every lane, whichever face it looks at, so that derivatives hold across the cube's edges.
#[inline(always)]
fn onto_face<S: Simd>(direction: Triple<S>, face: usize, reference: Floats<S>) -> Triple<S> {
    let [(s, s_sign), (t, t_sign)] = CUBE_FACES[face];
    let scale = splat(reference.simd, 0.5) / direction[face / 2].abs();
    [direction[s] * scale * s_sign + 0.5, direction[t] * scale * t_sign + 0.5, reference]
}
