//! The loops that conversions are made of. Each reads all of one slice and fills another, at any alignment.

/// `vectorised!(simd, src, dst => body)` compiles `body` once for each vector level and runs the one in use. Unlike
/// `simd::dispatch!` it keeps the two slices in registers, which counts when they hold one texel.
macro_rules! vectorised {
    ($simd:pat, $src:ident, $dst:ident => $body:expr) => {
        match $crate::pixel::simd::level_so_far() {
            $crate::pixel::simd::Level::Baseline(token) => vectorised!(@on baseline, token, $simd, $src, $dst => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::pixel::simd::Level::Avx2(token) => vectorised!(@on avx2, token, $simd, $src, $dst => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::pixel::simd::Level::Avx512(token) => vectorised!(@on avx512, token, $simd, $src, $dst => $body),
        }
    };
    (@on $level:ident, $token:ident, $simd:pat, $src:ident, $dst:ident => $body:expr) => {
        $crate::pixel::kernel::on::$level($token, $src, $dst, #[inline(always)] move |$simd, $src, $dst| $body)
    };
}

/// `each!(src, dst, |value| result)` sets each value of `dst` from the one at the same place in `src`. The compiler
/// makes vector code of the loop.
macro_rules! each {
    ($src:expr, $dst:expr, |$value:tt: $from:ty| $result:expr) => {
        for (from, to) in
            std::iter::zip($crate::pixel::kernel::values::<$from>($src), $crate::pixel::kernel::values_mut($dst))
        {
            let $value = from.0;
            to.0 = $result;
        }
    };
}

pub mod bitmap;
pub mod copy;
pub mod depth;
pub mod elements;
#[cfg(target_arch = "x86_64")]
mod f16c;
pub mod lookup;
pub mod packed;
pub mod shuffle;
pub mod spread;
pub mod transfer;

use bytemuck::{Pod, Zeroable};

/// A kernel that needs no parameters.
pub type Kernel = fn(&[u8], &mut [u8]);

/// For each level, a function that has its instructions and into which a loop is inlined.
mod on {
    use crate::pixel::simd::Baseline;
    #[cfg(target_arch = "x86_64")]
    use fearless_simd::{Avx2, Avx512, kernel};

    #[inline(never)]
    pub fn baseline(token: Baseline, src: &[u8], dst: &mut [u8], body: impl FnOnce(Baseline, &[u8], &mut [u8])) {
        body(token, src, dst);
    }

    #[cfg(target_arch = "x86_64")]
    kernel!(
        #[inline(always)]
        pub fn avx2(token: Avx2, src: &[u8], dst: &mut [u8], body: impl FnOnce(Avx2, &[u8], &mut [u8])) {
            body(token, src, dst);
        }
    );

    #[cfg(target_arch = "x86_64")]
    kernel!(
        #[inline(always)]
        pub fn avx512(token: Avx512, src: &[u8], dst: &mut [u8], body: impl FnOnce(Avx512, &[u8], &mut [u8])) {
            body(token, src, dst);
        }
    );
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Unaligned<T>(T);

/// As many whole values as the bytes hold.
#[inline(always)]
fn values<T: Pod>(bytes: &[u8]) -> &[Unaligned<T>] {
    bytemuck::cast_slice(&bytes[..bytes.len() / size_of::<T>() * size_of::<T>()])
}

#[inline(always)]
fn values_mut<T: Pod>(bytes: &mut [u8]) -> &mut [Unaligned<T>] {
    let whole = bytes.len() / size_of::<T>() * size_of::<T>();
    bytemuck::cast_slice_mut(&mut bytes[..whole])
}

/// What a loop over whole vectors leaves of its two slices.
#[cfg(target_arch = "x86_64")]
type Rest<'a> = (&'a [u8], &'a mut [u8]);

/// `array::map`, but sure to be inlined.
#[inline(always)]
fn map_array<A: Pod, B: Pod, const N: usize>(values: [A; N], function: &impl Fn(A) -> B) -> [B; N] {
    let mut results = [B::zeroed(); N];
    for (result, &value) in results.iter_mut().zip(&values) {
        *result = function(value);
    }
    results
}

/// An unsigned integer of 8, 16 or 32 bits.
pub trait Word: Pod + Into<u32> {
    fn truncate(value: u32) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}
words!(u8, u16, u32);
