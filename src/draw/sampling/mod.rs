//! Texture sampling (OpenGL 1.5, sections 3.8.6 to 3.8.9 and 3.8.14) for a block of fragments.

mod binding;
mod filter;
mod texels;

pub use binding::{BoundTexture, Sampler};

use super::lanes::*;
use crate::objects::texture::{Filter, Target};
use filter::Lookup;

/// For each face of a cube: the axis and the sign of what becomes s, then t (table 3.19).
const CUBE_FACES: [[(usize, f32); 2]; 6] = [
    [(2, -1.0), (1, -1.0)],
    [(2, 1.0), (1, -1.0)],
    [(0, 1.0), (2, 1.0)],
    [(0, 1.0), (2, -1.0)],
    [(0, 1.0), (1, -1.0)],
    [(0, -1.0), (1, -1.0)],
];

/// Lanes that are not `live` serve only for derivatives.
#[inline(always)]
pub fn sample<S: Simd>(simd: S, sampler: &Sampler, coordinates: Vector<S>, live: Mask<S>) -> Vector<S> {
    let mut sum = [splat(simd, 0.0); 4];
    let projected = scale(first_three(coordinates), splat(simd, 1.0) / coordinates[3]);
    let is_cube = sampler.target == Target::Cube;
    let faces = if is_cube { cube_faces(first_three(coordinates)) } else { Ints::splat(simd, 0) };
    let mut remaining = live;
    while let Some(lane) = set_bits(remaining.to_bitmask() as u32).next() {
        let face = faces[lane % LANES];
        let lanes = remaining & faces.simd_eq(face);
        let at = if is_cube { onto_face(first_three(coordinates), face as usize, coordinates[3]) } else { projected };
        add_face(simd, sampler, face as usize, at, lanes, &mut sum);
        remaining ^= lanes;
    }
    let [red, green, blue, alpha] = sum;
    let (sources, swizzle) = ([red, green, blue, alpha, splat(simd, 0.0), splat(simd, 1.0)], sampler.swizzle);
    [sources[swizzle[0]], sources[swizzle[1]], sources[swizzle[2]], sources[swizzle[3]]]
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

/// Adds the colour of `lanes` to `sum`, one level at a time.
#[inline(always)]
fn add_face<S: Simd>(simd: S, sampler: &Sampler, face: usize, at: Triple<S>, lanes: Mask<S>, sum: &mut Vector<S>) {
    let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
    let mut is_linear = Mask::splat(simd, sampler.magnifies_linearly);
    let (mut level, mut levels) = (zero, 0..1);
    if sampler.needs_detail {
        let detail = level_of_detail(sampler, at);
        let is_minified = detail.simd_gt(0.0);
        if sampler.minifies_linearly != sampler.magnifies_linearly {
            is_linear ^= is_minified;
        }
        level = detail.max(0.0).min(sampler.last_level);
        if matches!(sampler.min_filter, Filter::NearestMipmapNearest | Filter::LinearMipmapNearest) {
            level = (level - 0.5).ceil();
        }
        let lowest = lanes.select(level, splat(simd, f32::MAX)).reduce_min();
        levels = lowest as u8..lanes.select(level.ceil(), zero).reduce_max() as u8 + 1;
    }
    for index in levels {
        let weight = lanes.select((one - (level - f32::from(index)).abs()).max(0.0), zero);
        filter::add_level(simd, sampler, sampler.level(face, index.into()), &Lookup { at, is_linear, weight }, sum);
    }
}

/// The specification's λ, with bias and limits.
#[inline(always)]
fn level_of_detail<S: Simd>(sampler: &Sampler, at: Triple<S>) -> Floats<S> {
    let mut squares = [splat(at[0].simd, 0.0); 2];
    for (axis, coordinate) in at.into_iter().enumerate() {
        if axis < sampler.axes {
            let texels = coordinate * sampler.level(0, 0).axes[axis].scale;
            for (square, neighbour) in squares.iter_mut().zip(neighbours(texels)) {
                *square += (neighbour - texels) * (neighbour - texels);
            }
        }
    }
    let [least, greatest] = sampler.detail_limits;
    (log2(squares[0].max(squares[1]).min(f32::MAX)) * 0.5 + sampler.bias).max(least).min(greatest)
}
