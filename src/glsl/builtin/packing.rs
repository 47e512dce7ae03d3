//! Vectors in one word, the first component in the lowest bits (GLSL 4.50, section 8.4).

use super::{
    bits::{left, masked, right},
    call::Call,
};
use crate::shader::{Builder, Op, Real, Value};

/// `encode` is told how many bits a component has.
pub fn pack<'a>(call: &Call<'a>, encode: fn(&Builder, Value, i32) -> Value) -> Vec<Real<'a>> {
    let (b, bits) = (call.builder, 32 / call.arguments[0].len() as i32);
    let field = |(component, index): (&Real, i32)| {
        left(b, masked(b, encode(b, component.low, bits), (1 << bits) - 1), index * bits)
    };
    vec![b.real(&[call.arguments[0].iter().zip(0..).map(field).fold(Value::FALSE, |word, field| b.or(word, field))])]
}

pub fn unpack<'a>(call: &Call<'a>, decode: fn(&Builder, Value, i32) -> Value) -> Vec<Real<'a>> {
    let (b, count) = (call.builder, i32::from(call.result.rows));
    let field = |index: i32| masked(b, right(b, call.arguments[0][0].low, index * 32 / count), (1 << (32 / count)) - 1);
    (0..count).map(|index| b.real(&[decode(b, field(index), 32 / count)])).collect()
}

fn greatest(bits: i32) -> f32 {
    ((1 << bits) - 1) as f32
}

pub fn to_unsigned(b: &Builder, value: Value, bits: i32) -> Value {
    b.to_int(b.round_even((b.wrap(value).saturate() * greatest(bits)).value))
}

pub fn to_signed(b: &Builder, value: Value, bits: i32) -> Value {
    b.to_int(b.round_even((b.wrap(value).max(-1.0).min(1.0) * greatest(bits - 1)).value))
}

pub fn from_unsigned(b: &Builder, field: Value, bits: i32) -> Value {
    b.divide(b.int_to_float(field), b.float(greatest(bits)))
}

pub fn from_signed(b: &Builder, field: Value, bits: i32) -> Value {
    let extended = b.apply(Op::IntShiftRight, &[left(b, field, 32 - bits), b.int(32 - bits)]);
    b.max(from_unsigned(b, extended, bits - 1), b.float(-1.0))
}

/// A float has this many more bits of fraction than a half, and its exponent this much more bias.
const EXTRA_BITS: i32 = 13;
const EXTRA_BIAS: i32 = 112;
const HALF_INFINITY: i32 = 0x7c00;
const HALF_SIGN: u32 = 0x8000;

/// Rounds to the nearest, and ties to the even one.
pub fn to_half(b: &Builder, value: Value, _: i32) -> Value {
    let magnitude = b.abs(value);
    let rounder = b.int_add(
        masked(b, right(b, magnitude, EXTRA_BITS), 1),
        b.int((1 << (EXTRA_BITS - 1)) - 1 - (EXTRA_BIAS << 23)),
    );
    let normal = b.int_min(right(b, b.int_add(magnitude, rounder), EXTRA_BITS), b.int(HALF_INFINITY));
    // The last place of this sum is that of a subnormal half.
    let subnormal = b.int_subtract(b.add(magnitude, b.float(0.5)), b.float(0.5));
    let number = b.select(b.less(magnitude, b.float(2f32.powi(-14))), subnormal, normal);
    b.or(b.select(b.equal(value, value), number, b.int(0x7e00)), masked(b, right(b, value, 16), HALF_SIGN))
}

pub fn from_half(b: &Builder, half: Value, _: i32) -> Value {
    let magnitude = masked(b, half, !HALF_SIGN);
    let (widened, is_finite) = (left(b, magnitude, EXTRA_BITS), b.int_less(magnitude, b.int(HALF_INFINITY)));
    let value =
        b.select(is_finite, b.multiply(widened, b.float(2f32.powi(EXTRA_BIAS))), b.or(widened, b.float(f32::INFINITY)));
    b.or(value, left(b, masked(b, half, HALF_SIGN), 16))
}
