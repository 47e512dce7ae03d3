//! Exponentials, logarithms and trigonometry, built from the exact operations, so that they are the same everywhere.
//!
//! Each reduces its argument to a short range and sums a Taylor series there. `tests/shader/` holds them to their errors.

use super::arithmetic::SIGN;
use super::builder::Builder;
use super::float::Float;
use super::ir::Value;
use super::op::Op;
use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

/// Adding this rounds to a whole number, and leaves that in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;
const FRACTION_BITS: i32 = 23;
const EXPONENT_BIAS: f32 = 127.0;

/// They sum to π, and the first two are short enough for their products with a count of half turns to be exact.
const PI_PARTS: [f32; 3] = [3.140625, 9.675_026e-4, 1.509_958e-7];

/// The terms of the series for e to the power of `scale` times x.
fn exponential_series<const N: usize>(scale: f64) -> [f32; N] {
    std::array::from_fn(|power| (1..=power).fold(1.0, |term, factor| term * scale / factor as f64) as f32)
}

/// Every other term of the exponential's series from `first` on, with alternating signs.
fn alternating_series<const N: usize>(first: usize) -> [f32; N] {
    let terms: [f32; 16] = exponential_series(1.0);
    std::array::from_fn(|index| terms[first + 2 * index] * if index % 2 == 0 { 1.0 } else { -1.0 })
}

/// For angles within a quarter turn of zero.
fn sine_series(angle: Float) -> Float {
    angle * (angle * angle).polynomial(&alternating_series::<7>(1))
}

impl Builder {
    /// Exact for whole numbers. Not a number gives zero.
    pub fn exp2(&self, x: Value) -> Value {
        self.exp2_within(self.wrap(x).max(-EXPONENT_BIAS).min(EXPONENT_BIAS + 1.0).value)
    }

    /// For arguments known to lie from -127 to 128.
    pub fn exp2_within(&self, x: Value) -> Value {
        let x = self.wrap(x);
        let shifted = x + (ROUNDER + EXPONENT_BIAS);
        let fraction = x - (shifted - (ROUNDER + EXPONENT_BIAS));
        let power_of_two = self.wrap(self.apply(Op::ShiftLeft, &[shifted.value, self.int(FRACTION_BITS)]));
        (power_of_two * fraction.polynomial(&exponential_series::<7>(std::f64::consts::LN_2))).value
    }

    /// Exact for powers of two. All that is not positive gives minus infinity.
    pub fn log2(&self, x: Value) -> Value {
        self.select(self.wrap(x).is_above(0.0), self.log2_of_positive(x), self.float(f32::NEG_INFINITY))
    }

    pub fn log2_of_positive(&self, x: Value) -> Value {
        const SERIES: [f32; 4] = [2.0 * LOG2_E, 2.0 / 3.0 * LOG2_E, 2.0 / 5.0 * LOG2_E, 2.0 / 7.0 * LOG2_E];
        let above_root = self.int_subtract(x, self.float(FRAC_1_SQRT_2));
        let exponent = self.apply(Op::IntShiftRight, &[above_root, self.int(FRACTION_BITS)]);
        let mantissa = self.wrap(self.int_subtract(x, self.and(above_root, self.int(-1 << FRACTION_BITS))));
        let ratio = (mantissa - 1.0) / (mantissa + 1.0);
        (ratio * (ratio * ratio).polynomial(&SERIES) + self.wrap(self.int_to_float(exponent))).value
    }

    pub fn exp(&self, x: Value) -> Value {
        self.exp2((self.wrap(x) * LOG2_E).value)
    }

    pub fn log(&self, x: Value) -> Value {
        (self.wrap(self.log2(x)) * LN_2).value
    }

    /// A base below zero counts as zero. But shaders square such bases, undefined as that is, and drivers let them.
    pub fn pow(&self, base: Value, exponent: Value) -> Value {
        let square = |x| self.multiply(x, x);
        match self.constant_of(exponent).map(f32::from_bits) {
            Some(1.0) => base,
            Some(2.0) => square(base),
            Some(3.0) => self.multiply(square(base), base),
            Some(4.0) => square(square(base)),
            _ => self.exp2(self.multiply(self.log2(base), exponent)),
        }
    }

    pub fn sin(&self, angle: Value) -> Value {
        self.over_half_turns(angle, sine_series)
    }

    pub fn cos(&self, angle: Value) -> Value {
        self.over_half_turns(angle, |rest| (rest * rest).polynomial(&alternating_series::<7>(0)))
    }

    pub fn tan(&self, angle: Value) -> Value {
        // Near a pole the cosine is tiny, and only as the sine of the way to that pole does it keep its digits.
        let (rest, _) = self.within_quarter_turn(angle);
        let to_pole = PI_PARTS.into_iter().fold(-rest.abs(), |way, part| way + part / 2.0);
        (sine_series(rest) / sine_series(to_pole)).value
    }

    /// Extends a function from within a quarter turn of zero, given that each half turn changes its sign.
    fn over_half_turns(&self, angle: Value, function: impl Fn(Float) -> Float) -> Value {
        let (rest, sign) = self.within_quarter_turn(angle);
        self.xor(function(rest).max(-1.0).min(1.0).value, sign)
    }

    /// What is left without the nearest number of half turns, and the sign bit if that number is odd.
    fn within_quarter_turn(&self, angle: Value) -> (Float<'_>, Value) {
        let angle = self.wrap(angle);
        let shifted = angle * FRAC_1_PI + ROUNDER;
        let half_turns = shifted - ROUNDER;
        let rest = PI_PARTS.into_iter().fold(angle, |rest, part| rest - half_turns * part);
        (rest, self.apply(Op::ShiftLeft, &[shifted.value, self.int(31)]))
    }

    /// The angle of the point (x, y), from -π to π. That of the origin is zero.
    pub fn atan2(&self, y: Value, x: Value) -> Value {
        const SERIES: [f32; 8] = [1.0, -1.0 / 3.0, 0.2, -1.0 / 7.0, 1.0 / 9.0, -1.0 / 11.0, 1.0 / 13.0, -1.0 / 15.0];
        let (rise, run) = (self.wrap(y).abs(), self.wrap(x).abs());
        let slope = (rise.min(run) / rise.max(run).max(f32::MIN_POSITIVE)).min(1.0);
        // Past a sixteenth of a turn, the series goes from the diagonal.
        let is_past = slope.is_above(SQRT_2 - 1.0);
        let reduced = self.either(is_past, (slope - 1.0) / (slope + 1.0), slope);
        let angle = reduced * (reduced * reduced).polynomial(&SERIES) + self.either(is_past, FRAC_PI_4, 0.0);
        let angle = self.either(rise.is_above(run), FRAC_PI_2 - angle, angle);
        let angle = self.either(self.wrap(x).is_below(0.0), PI - angle, angle);
        self.xor(angle.value, self.and(y, self.constant(SIGN)))
    }

    pub fn atan(&self, slope: Value) -> Value {
        self.atan2(slope, self.float(1.0))
    }

    pub fn asin(&self, sine: Value) -> Value {
        self.atan2(sine, self.other_leg(sine))
    }

    pub fn acos(&self, cosine: Value) -> Value {
        self.atan2(self.other_leg(cosine), cosine)
    }

    /// Of a right triangle whose hypotenuse is 1.
    fn other_leg(&self, leg: Value) -> Value {
        let leg = self.wrap(leg);
        ((1.0 - leg) * (1.0 + leg)).max(0.0).sqrt().value
    }
}
