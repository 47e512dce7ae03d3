//! The hyperbolic functions. Near zero their usual formulas would lose all their digits, so each has another there.

use crate::shader::{Builder, Float};
use std::f32::consts::LN_2;

/// Past this, adding 1 to a square makes no difference.
const LARGE: f32 = 1e4;

/// `magnitude` is not negative.
fn with_sign_of<'a>(x: Float<'a>, magnitude: Float<'a>) -> Float<'a> {
    magnitude.map(|b, magnitude| b.or(magnitude, b.and(x.value, b.float(-0.0))))
}

/// Half of e to the power of the magnitude, which lasts a little longer than the whole would.
fn half_exponential(x: Float) -> Float {
    let root = (x.abs() * 0.5).map(Builder::exp);
    root * 0.5 * root
}

pub fn sinh(x: Float) -> Float {
    const SERIES: [f32; 5] = [1.0, 1.0 / 6.0, 1.0 / 120.0, 1.0 / 5040.0, 1.0 / 362_880.0];
    let half = half_exponential(x);
    x.builder.either(x.abs().is_below(1.0), x * (x * x).polynomial(&SERIES), with_sign_of(x, half - 0.25 / half))
}

pub fn cosh(x: Float) -> Float {
    let half = half_exponential(x);
    half + 0.25 / half
}

pub fn tanh(x: Float) -> Float {
    // Further out it is 1 or -1, and the quotient would come to be of two infinities.
    let x = x.max(-10.0).min(10.0);
    sinh(x) / cosh(x)
}

/// The logarithm of `1 + x`. The quotient makes up for the rounding of the sum.
fn log_of_one_plus(x: Float) -> Float {
    let sum = x + 1.0;
    let (b, rounded, log) = (x.builder, sum - 1.0, sum.map(Builder::log));
    b.either(x.is_above(1.0), log, b.either(rounded.is_above(0.0), log * (x / rounded), x))
}

pub fn asinh(x: Float) -> Float {
    let (magnitude, square) = (x.abs(), x * x);
    let near = log_of_one_plus(magnitude + square / (1.0 + (square + 1.0).sqrt()));
    with_sign_of(x, x.builder.either(magnitude.is_above(LARGE), magnitude.map(Builder::log) + LN_2, near))
}

pub fn acosh(x: Float) -> Float {
    let excess = (x - 1.0).max(0.0);
    let near = log_of_one_plus(excess + (excess * (x + 1.0)).sqrt());
    x.builder.either(x.is_above(LARGE), x.map(Builder::log) + LN_2, near)
}

pub fn atanh(x: Float) -> Float {
    let magnitude = x.abs().min(1.0);
    with_sign_of(x, log_of_one_plus(2.0 * magnitude / (1.0 - magnitude)) * 0.5)
}
