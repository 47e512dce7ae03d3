//! Eight values at once: the vector types of programs and of the pipeline around them.
//!
//! Only operations that IEEE 754 defines exactly are used, unfused, so every vector level gives the same bits.

pub use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8, u32x8, u64x4};

/// The invocations in a block. Those of fragments lie four wide and two high.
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

pub(crate) use {dispatch, vectorised};

/// The positions of the bits that are set, rising.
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

/// The changes along x and along y between a pixel and the other one in its row, or column, of a two-by-two quad.
#[inline(always)]
pub fn derivatives<S: Simd>(values: Floats<S>) -> [Floats<S>; 2] {
    let pairs: u64x4<S> = values.bitcast();
    let (left, right): (Floats<S>, Floats<S>) =
        ((pairs << 32 | pairs & 0xffff_ffff).bitcast(), (pairs >> 32 | pairs & !0xffff_ffff).bitcast());
    let (lower, upper) = values.split();
    [right - left, (upper - lower).combine(upper - lower)]
}

/// Clamps to [0, 1]. Not a number becomes 0.
#[inline(always)]
pub fn saturate<S: Simd>(value: Floats<S>) -> Floats<S> {
    value.max(0.0).min(1.0)
}
