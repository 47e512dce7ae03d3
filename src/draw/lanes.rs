//! The vector arithmetic that the stages around programs share.

use super::shuffles::{from_fours, to_fours};
use crate::objects::texture::Compare;
pub use crate::shader::lanes::*;
use glam::Vec4;

/// From a four-component value for each lane to a vector for each component.
#[inline(always)]
pub fn from_elements<S: Simd>(simd: S, elements: &[[f32; 4]; LANES]) -> Vector<S> {
    let [x, y, z, w] = from_fours(simd, bytemuck::cast_ref(elements));
    [x.bitcast(), y.bitcast(), z.bitcast(), w.bitcast()]
}

#[inline(always)]
pub fn to_elements<S: Simd>([x, y, z, w]: Vector<S>) -> [[f32; 4]; LANES] {
    bytemuck::cast(to_fours([x.bitcast(), y.bitcast(), z.bitcast(), w.bitcast()]))
}

#[inline(always)]
pub fn bits_of<S: Simd>(floats: Floats<S>) -> Words<S> {
    floats.bitcast()
}

#[inline(always)]
pub fn compare<S: Simd, V: SimdBase<S>>(function: Compare, left: V, right: V) -> V::Mask {
    match function {
        Compare::Less => left.simd_lt(right),
        Compare::LessOrEqual => left.simd_le(right),
        Compare::Equal => left.simd_eq(right),
        Compare::NotEqual => !left.simd_eq(right),
        Compare::GreaterOrEqual => left.simd_ge(right),
        Compare::Greater => left.simd_gt(right),
        Compare::Always | Compare::Never => V::Mask::splat(left.token(), function == Compare::Always),
    }
}

#[inline(always)]
pub fn saturate_each<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    [saturate(red), saturate(green), saturate(blue), saturate(alpha)]
}

/// `old`, with the `bits` of `lanes` taken from `new`.
#[inline(always)]
pub fn merge_bits<S: Simd>(old: Words<S>, new: Words<S>, bits: Words<S>, lanes: Mask<S>) -> Words<S> {
    old ^ (old ^ new) & bits & lanes.to_vector().bitcast::<Words<S>>()
}

/// The four bytes of each word, from 0 to 255.
#[inline(always)]
pub fn from_bytes<S: Simd>(words: Words<S>) -> Vector<S> {
    [
        (words & 0xff).cast_signed().to_float(),
        (words >> 8 & 0xff).cast_signed().to_float(),
        (words >> 16 & 0xff).cast_signed().to_float(),
        (words >> 24).cast_signed().to_float(),
    ]
}

#[inline(always)]
pub fn scale<S: Simd, const N: usize>(mut vector: [Floats<S>; N], factor: Floats<S>) -> [Floats<S>; N] {
    for component in &mut vector {
        *component *= factor;
    }
    vector
}

#[inline(always)]
pub fn distance_to<S: Simd>(plane: Vec4, [x, y, z, w]: Vector<S>) -> Floats<S> {
    x * plane.x + y * plane.y + z * plane.z + w * plane.w
}
