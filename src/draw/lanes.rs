//! Eight values at once: the vector types of the pipeline and the arithmetic that its stages share.
//!
//! Only operations that IEEE 754 defines exactly are used, unfused, so every vector level gives the same bits.

pub use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8, mask32x8, u32x8, u64x4};
use glam::{Mat4, Vec4};

use crate::objects::texture::Compare;

pub const LANES: usize = 8;

pub type Floats<S> = f32x8<S>;
pub type Ints<S> = i32x8<S>;
pub type Words<S> = u32x8<S>;
pub type Mask<S> = mask32x8<S>;
pub type Triple<S> = [Floats<S>; 3];
pub type Vector<S> = [Floats<S>; 4];

/// Runs an expression with `simd` bound to the vector level in use. Eight lanes gain nothing from AVX-512, so that
/// level shares the code for AVX2.
macro_rules! dispatch {
    ($simd:ident => $body:expr) => {{
        use $crate::pixel::simd::{Level, level};
        match level() {
            Level::Baseline($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(wide) => {
                let $simd = wide.level().as_avx2().expect("AVX-512 includes AVX2");
                $body
            }
        }
    }};
}

/// Makes a function one piece of code for each vector level. Whatever it calls with vectors must be another such
/// function or `#[inline(always)]`.
macro_rules! vectorised {
    ($(#[$meta:meta])* $vis:vis fn $name:ident<S: Simd>($simd:ident: S $(, $argument:ident: $type:ty)* $(,)?)
        $(-> $result:ty)? $body:block) => {
        $(#[$meta])*
        #[inline(never)]
        $vis fn $name<S: Simd>($simd: S $(, $argument: $type)*) $(-> $result)? {
            $simd.vectorize(#[inline(always)] move || $body)
        }
    };
}

pub(super) use {dispatch, vectorised};

/// The numbers of the bits that are set, rising.
#[inline(always)]
pub fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Floats<S> {
    Floats::splat(simd, value)
}

#[inline(always)]
pub fn splat_each<S: Simd, const N: usize>(simd: S, values: [f32; N]) -> [Floats<S>; N] {
    let mut lanes = [splat(simd, 0.0); N];
    for index in 0..N {
        lanes[index] = splat(simd, values[index]);
    }
    lanes
}

/// From a four-component value for each lane to a vector for each component.
#[inline(always)]
pub fn from_elements<S: Simd>(simd: S, elements: &[[f32; 4]; LANES]) -> Vector<S> {
    let halves: &[[f32; 16]; 2] = bytemuck::cast_ref(elements);
    let (low, high) = (simd.load_four_interleaved_f32x4(&halves[0]), simd.load_four_interleaved_f32x4(&halves[1]));
    [low[0].combine(high[0]), low[1].combine(high[1]), low[2].combine(high[2]), low[3].combine(high[3])]
}

#[inline(always)]
pub fn to_elements<S: Simd>([x, y, z, w]: Vector<S>) -> [[f32; 4]; LANES] {
    let (simd, mut halves) = (x.simd, [[0.0; 16]; 2]);
    let [x, y, z, w]: [(f32x4<S>, f32x4<S>); 4] = [x.split(), y.split(), z.split(), w.split()];
    simd.store_four_interleaved_f32x4([x.0, y.0, z.0, w.0], &mut halves[0]);
    simd.store_four_interleaved_f32x4([x.1, y.1, z.1, w.1], &mut halves[1]);
    bytemuck::cast(halves)
}

/// In a block of four pixels by two, the values of each pixel's neighbour along x and along y.
#[inline(always)]
pub fn neighbours<S: Simd>(values: Floats<S>) -> [Floats<S>; 2] {
    let pairs: u64x4<S> = values.bitcast();
    let (lower, upper) = values.split();
    [(pairs << 32 | pairs >> 32).bitcast(), upper.combine(lower)]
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

/// Clamps to [0, 1].
#[inline(always)]
pub fn saturate<S: Simd>(value: Floats<S>) -> Floats<S> {
    value.max(0.0).min(1.0)
}

#[inline(always)]
pub fn saturate_each<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    [saturate(red), saturate(green), saturate(blue), saturate(alpha)]
}

/// Rounds each component to the nearest of the steps from 0 to 255 that stand for [0, 1], and packs the four bytes.
#[inline(always)]
pub fn to_bytes<S: Simd>(colour: Vector<S>) -> Words<S> {
    // Adding this leaves a whole number in the low bits; its own bits are shifted out of all but the first byte.
    const ROUNDER: f32 = (1 << 23) as f32;
    let mut words = Words::splat(colour[0].simd, ROUNDER.to_bits());
    for (index, component) in colour.into_iter().enumerate() {
        words ^= (saturate(component) * 255.0 + ROUNDER).to_bits() << (8 * index as u32);
    }
    words
}

/// `old`, with the `bits` of `lanes` taken from `new`.
#[inline(always)]
pub fn merge_bits<S: Simd>(old: Words<S>, new: Words<S>, bits: Words<S>, lanes: Mask<S>) -> Words<S> {
    old ^ (old ^ new) & bits & lanes.to_vector().bitcast::<Words<S>>()
}

/// The four bytes of each word, from 0 to 255.
#[inline(always)]
pub fn from_bytes<S: Simd>(words: Words<S>) -> Vector<S> {
    let mut bytes = [splat(words.simd, 0.0); 4];
    for (index, byte) in bytes.iter_mut().enumerate() {
        *byte = (words >> (8 * index as u32) & 0xff).cast_signed().to_float();
    }
    bytes
}

#[inline(always)]
pub fn first_three<S: Simd>([x, y, z, _]: Vector<S>) -> Triple<S> {
    [x, y, z]
}

#[inline(always)]
pub fn dot<S: Simd>(a: Triple<S>, b: Triple<S>) -> Floats<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn subtract<S: Simd>(a: Triple<S>, b: Triple<S>) -> Triple<S> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub fn scale<S: Simd, const N: usize>(mut vector: [Floats<S>; N], factor: Floats<S>) -> [Floats<S>; N] {
    for component in &mut vector {
        *component *= factor;
    }
    vector
}

/// Zero stays zero.
#[inline(always)]
pub fn normalise<S: Simd>(vector: Triple<S>) -> Triple<S> {
    scale(vector, splat(vector[0].simd, 1.0) / dot(vector, vector).max(f32::MIN_POSITIVE).sqrt())
}

#[inline(always)]
pub fn distance_to<S: Simd>(plane: Vec4, [x, y, z, w]: Vector<S>) -> Floats<S> {
    x * plane.x + y * plane.y + z * plane.z + w * plane.w
}

#[inline(always)]
pub fn transform<S: Simd>(matrix: &Mat4, vector: Vector<S>) -> Vector<S> {
    let mut result = vector;
    for (row, component) in result.iter_mut().enumerate() {
        *component = distance_to(matrix.row(row), vector);
    }
    result
}

/// The coefficients run from the constant term up.
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(coefficients: [f32; N], x: Floats<S>) -> Floats<S> {
    let mut sum = splat(x.simd, coefficients[N - 1]);
    for index in (0..N - 1).rev() {
        sum = sum * x + coefficients[index];
    }
    sum
}

/// Exact for powers of two, and otherwise within 2e-7 and the result's own rounding. Zero gives -127.
#[inline(always)]
pub fn log2<S: Simd>(value: Floats<S>) -> Floats<S> {
    use std::f32::consts::{FRAC_1_SQRT_2, LOG2_E};
    const SERIES: [f32; 4] = [2.0 * LOG2_E, 2.0 / 3.0 * LOG2_E, 2.0 / 5.0 * LOG2_E, 2.0 / 7.0 * LOG2_E];
    let bits: Ints<S> = value.abs().bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: Floats<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    exponent.to_float::<Floats<S>>() + ratio * polynomial(SERIES, ratio * ratio)
}

/// Exact for whole numbers, and otherwise within 4 parts in a million. Results stay far from subnormals and infinity.
#[inline(always)]
pub fn exp2<S: Simd>(value: Floats<S>) -> Floats<S> {
    const SERIES: [f32; 6] = [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0];
    let value = value.max(-60.0).min(60.0);
    let whole = value.round_ties_even();
    let power_of_two: Floats<S> = ((whole.to_int::<Ints<S>>() + 127) << 23).bitcast();
    power_of_two * polynomial(SERIES, (value - whole) * std::f32::consts::LN_2)
}

/// A base below zero counts as zero, and zero to the power of zero is one, as lighting wants.
#[inline(always)]
pub fn power<S: Simd>(base: Floats<S>, exponent: Floats<S>) -> Floats<S> {
    exp2(exponent * base.simd_gt(0.0).select(log2(base), splat(base.simd, -1e30)))
}
