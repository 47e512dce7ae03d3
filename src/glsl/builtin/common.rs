//! The longer ones among the common functions of floats and doubles (GLSL 4.50, section 8.3).

use super::call::Call;
use crate::shader::{Op, Real, Value};

pub fn sign(x: Real) -> Real {
    x.constant(0.0).unless(x.is_below(0.0), -1.0).unless(x.is_above(0.0), 1.0)
}

pub fn smoothstep([low, high, x]: [Real; 3]) -> Real {
    let t = ((x - low) / (high - low)).saturate();
    t * t * (3.0 - 2.0 * t)
}

/// The fractions, and then the whole parts. An infinity has no fraction.
pub fn modf<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    call.two_results(|[x]| ((x - x.truncate()).abs().unless(x.is_infinite(), 0.0).with_sign_of(x), x.truncate()))
}

/// Where the exponent is in the top word of a real.
struct Exponent {
    shift: i32,
    /// The field holds this for 1, and twice this plus 1 for what is not finite.
    bias: i32,
}

impl Exponent {
    fn of(x: Real) -> Self {
        if x.high.is_some() { Self { shift: 20, bias: 1023 } } else { Self { shift: 23, bias: 127 } }
    }

    fn all_ones(&self) -> i32 {
        2 * self.bias + 1
    }

    fn field(&self, x: Real) -> Value {
        let b = x.builder;
        b.apply(Op::ShiftRight, &[x.abs().top(), b.int(self.shift)])
    }

    /// As wide as `like`.
    fn power_of_two<'a>(&self, like: Real<'a>, power: Value) -> Real<'a> {
        let b = like.builder;
        like.constant(0.0).with_top(b.apply(Op::ShiftLeft, &[b.int_add(power, b.int(self.bias)), b.int(self.shift)]))
    }
}

/// The significand, from a half to below 1, and the integer exponent. Zero and what is not finite stay as they are.
pub fn frexp<'a>([x]: [Real<'a>; 1]) -> (Real<'a>, Real<'a>) {
    const LIFT: i32 = 64;
    let (b, exponent) = (x.builder, Exponent::of(x));
    let is_subnormal = b.int_equal(exponent.field(x), b.int(0));
    let normal = x.unless(is_subnormal, x * 2f64.powi(LIFT));
    let (field, of_half) = (exponent.field(normal), exponent.bias - 1);
    let cleared = b.and_not(normal.top(), b.int(exponent.all_ones() << exponent.shift));
    let significand = normal.with_top(b.or(cleared, b.int(of_half << exponent.shift)));
    let power = b.int_subtract(field, b.select(is_subnormal, b.int(of_half + LIFT), b.int(of_half)));
    let is_special = b.or(b.int_equal(field, b.int(0)), b.int_equal(field, b.int(exponent.all_ones())));
    (significand.unless(is_special, x), x.word(b.and_not(power, is_special)))
}

/// The power is applied in two halves, of which only the second can round.
pub fn ldexp<'a>([x, power, _]: [Real<'a>; 3]) -> Real<'a> {
    let (b, exponent, (significand, own)) = (x.builder, Exponent::of(x), frexp([x]));
    let clamp = |value, limit: i32| b.int_min(b.int_max(value, b.int(-limit)), b.int(limit));
    let sum = clamp(b.int_add(own.low, clamp(power.low, 1 << 16)), exponent.bias + exponent.bias / 2);
    let half = b.apply(Op::IntShiftRight, &[sum, b.int(1)]);
    significand * exponent.power_of_two(x, half) * exponent.power_of_two(x, b.int_subtract(sum, half))
}
