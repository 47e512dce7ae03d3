//! Facts about how images store colours and depths.

use super::lanes::*;
use crate::pixel::{Channel, Kind, Layout, Number};

/// Four components of 32 bits.
pub const MAX_TEXEL_BYTES: usize = 16;

/// A depth within [0, 1] as a buffer stores it. Floats of one sign are in the same order as their bits.
#[inline(always)]
pub fn quantise<S: Simd>(number: Number, depth: Floats<S>) -> Words<S> {
    match (number.kind, number.bits) {
        // Vectors convert only signed numbers. Those from 2³¹ on are moved down by 2³², which leaves the same bits.
        (Kind::Unorm, 32) => {
            let scaled = depth * u32::MAX as f32;
            let signed = scaled.simd_lt(i32::MAX as f32).select(scaled, (scaled - u32::MAX as f32).min(-1.0));
            signed.to_int::<Ints<S>>().cast_unsigned()
        }
        (Kind::Unorm, bits) => (depth * ((1 << bits) - 1) as f32).round_ties_even().to_int::<Ints<S>>().bitcast(),
        _ => depth.abs().bitcast(),
    }
}

/// The bits of a texel that a colour mask lets through.
pub fn writable_bits(layout: &Layout, [red, green, blue, alpha]: [bool; 4]) -> u128 {
    let writable = layout.fields().iter().filter(|field| match field.channel {
        Channel::Green => green,
        Channel::Blue => blue,
        Channel::Alpha => alpha,
        Channel::Padding => true,
        _ => red,
    });
    writable.fold(0, |bits, field| bits | ((1 << field.number.bits) - 1) << field.offset)
}

pub fn is_float(layout: &Layout) -> bool {
    layout.fields()[0].number.kind == Kind::Float
}
