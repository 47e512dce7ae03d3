//! The built-in functions of vectors (GLSL 4.50, section 8.5).

use super::{call::Call, common::sign};
use crate::shader::Real;

pub fn length<'a>(x: &[Real<'a>]) -> Real<'a> {
    if let [scalar] = x { scalar.abs() } else { Real::dot(x, x).sqrt() }
}

/// Combines the components of the first two arguments.
fn zip<'a>(call: &Call<'a>, combine: impl Fn(Real<'a>, Real<'a>) -> Real<'a>) -> Vec<Real<'a>> {
    call.arguments[0].iter().zip(&call.arguments[1]).map(|(&x, &y)| combine(x, y)).collect()
}

pub fn distance<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    vec![length(&zip(call, |x, y| x - y))]
}

pub fn cross<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let (x, y) = (&call.arguments[0], &call.arguments[1]);
    vec![x[1] * y[2] - y[1] * x[2], x[2] * y[0] - y[2] * x[0], x[0] * y[1] - y[0] * x[1]]
}

pub fn normalize<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let vector = &call.arguments[0];
    if let [scalar] = vector[..] {
        return vec![sign(scalar)];
    }
    let scale = 1.0 / length(vector);
    vector.iter().map(|&component| component * scale).collect()
}

pub fn faceforward<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let is_facing = Real::dot(&call.arguments[2], &call.arguments[1]).is_below(0.0);
    call.arguments[0].iter().map(|&normal| (-normal).unless(is_facing, normal)).collect()
}

pub fn reflect<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let scale = 2.0 * Real::dot(&call.arguments[1], &call.arguments[0]);
    zip(call, |incident, normal| incident - scale * normal)
}

pub fn refract<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let (cosine, eta) = (Real::dot(&call.arguments[1], &call.arguments[0]), call.arguments[2][0]);
    let k = 1.0 - eta * eta * (1.0 - cosine * cosine);
    let (is_reflected, scale) = (k.is_below(0.0), eta * cosine + k.sqrt());
    zip(call, |incident, normal| (eta * incident - scale * normal).unless(is_reflected, 0.0))
}
