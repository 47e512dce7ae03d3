//! The built-in functions that compute their result from their arguments (GLSL 3.30, sections 8.1 to 8.6, 8.8 and 8.9).

use super::{
    call::Call,
    hyperbolic::{self, with_sign_of},
    matrices,
    noise::noise,
};
use crate::{
    glsl::dialect::{ALWAYS, Availability, Extension, FRAGMENT, since},
    shader::{Builder, Float, Value},
};
use Formula::{Each, Pairs, Whole};
use std::f32::consts::PI;

pub struct Function {
    pub name: &'static str,
    /// Such as `T(T, float)`, with `|` between them. The types that stand for several are in `overloads::instance`.
    /// The last parameter may be `out`: the formula gives its words after those of the result.
    pub signatures: &'static str,
    pub formula: Formula,
    pub availability: Availability,
    /// Whether a call with constant arguments is a constant expression.
    pub may_be_constant: bool,
}

#[derive(Clone, Copy)]
pub enum Formula {
    /// For each component of up to three arguments. A scalar goes with every component.
    Each(for<'a> fn([Float<'a>; 3]) -> Float<'a>),
    /// For each component of two arguments of any type.
    Pairs(fn(&Builder, Value, Value) -> Value),
    Whole(for<'a> fn(&Call<'a>) -> Vec<Float<'a>>),
}

const fn function(name: &'static str, signatures: &'static str, formula: Formula) -> Function {
    Function { name, signatures, formula, availability: ALWAYS, may_be_constant: true }
}

impl Function {
    const fn only(self, availability: Availability) -> Self {
        Self { availability, ..self }
    }

    const fn never_constant(self) -> Self {
        Self { may_be_constant: false, ..self }
    }
}

const INTEGER_MIX: Availability = ALWAYS.only_with(&[Extension::ShaderIntegerMix]);
const BIT_ENCODING: Availability = since(330).or_with(&[Extension::ShaderBitEncoding]);

pub const FUNCTIONS: &[Function] = &[
    // Angles and trigonometry
    function("radians", "T(T)", Each(|[x, ..]| x * (PI / 180.0))),
    function("degrees", "T(T)", Each(|[x, ..]| x * (180.0 / PI))),
    function("sin", "T(T)", Each(|[x, ..]| x.map(Builder::sin))),
    function("cos", "T(T)", Each(|[x, ..]| x.map(Builder::cos))),
    function("tan", "T(T)", Each(|[x, ..]| x.map(Builder::tan))),
    function("asin", "T(T)", Each(|[x, ..]| x.map(Builder::asin))),
    function("acos", "T(T)", Each(|[x, ..]| x.map(Builder::acos))),
    function("atan", "T(T)", Each(|[x, ..]| x.map(Builder::atan))),
    function("atan", "T(T, T)", Pairs(Builder::atan2)),
    function("sinh", "T(T)", Each(|[x, ..]| hyperbolic::sinh(x))).only(since(130)),
    function("cosh", "T(T)", Each(|[x, ..]| hyperbolic::cosh(x))).only(since(130)),
    function("tanh", "T(T)", Each(|[x, ..]| hyperbolic::tanh(x))).only(since(130)),
    function("asinh", "T(T)", Each(|[x, ..]| hyperbolic::asinh(x))).only(since(130)),
    function("acosh", "T(T)", Each(|[x, ..]| hyperbolic::acosh(x))).only(since(130)),
    function("atanh", "T(T)", Each(|[x, ..]| hyperbolic::atanh(x))).only(since(130)),
    // Exponentials
    function("pow", "T(T, T)", Pairs(Builder::pow)),
    function("exp", "T(T)", Each(|[x, ..]| x.map(Builder::exp))),
    function("log", "T(T)", Each(|[x, ..]| x.map(Builder::log))),
    function("exp2", "T(T)", Each(|[x, ..]| x.map(Builder::exp2))),
    function("log2", "T(T)", Each(|[x, ..]| x.map(Builder::log2))),
    function("sqrt", "T(T)", Each(|[x, ..]| x.sqrt())),
    function("inversesqrt", "T(T)", Each(|[x, ..]| 1.0 / x.sqrt())),
    // Common functions
    function("abs", "T(T)", Each(|[x, ..]| x.abs())),
    function("sign", "T(T)", Each(|[x, ..]| sign(x))),
    function("floor", "T(T)", Each(|[x, ..]| x.map(Builder::floor))),
    function("ceil", "T(T)", Each(|[x, ..]| x.map(Builder::ceil))),
    function("fract", "T(T)", Each(|[x, ..]| x - x.map(Builder::floor))),
    function("mod", "T(T, T) | T(T, float)", Each(|[x, y, _]| x - y * (x / y).map(Builder::floor))),
    function("min", "T(T, T) | T(T, float)", Pairs(Builder::min)),
    function("max", "T(T, T) | T(T, float)", Pairs(Builder::max)),
    function("clamp", "T(T, T, T) | T(T, float, float)", Each(|[x, low, high]| x.max(low).min(high))),
    function("mix", "T(T, T, T) | T(T, T, float)", Each(|[x, y, a]| x * (1.0 - a) + y * a)),
    function("step", "T(T, T) | T(float, T)", Each(|[edge, x, _]| x.builder.either(x.is_below(edge), 0.0, 1.0))),
    function("smoothstep", "T(T, T, T) | T(float, float, T)", Each(smoothstep)),
    function("trunc", "T(T)", Each(|[x, ..]| x.map(Builder::truncate))).only(since(130)),
    function("round", "T(T)", Each(|[x, ..]| x.map(Builder::round_even))).only(since(130)),
    function("roundEven", "T(T)", Each(|[x, ..]| x.map(Builder::round_even))).only(since(130)),
    function("modf", "T(T, out T)", Whole(modf)).only(since(130)),
    function("mix", "T(T, T, B)", Each(select)).only(since(130)),
    function("mix", "I(I, I, B) | U(U, U, B) | B(B, B, B)", Each(select)).only(INTEGER_MIX),
    function("isnan", "B(T)", Each(|[x, ..]| x.map(|b, x| b.not_equal(x, x)))).only(since(130)),
    function("isinf", "B(T)", Each(|[x, ..]| x.map(is_infinite))).only(since(130)),
    function("min", "U(U, U) | U(U, uint)", Pairs(Builder::uint_min)).only(since(130)),
    function("max", "U(U, U) | U(U, uint)", Pairs(Builder::uint_max)).only(since(130)),
    function("clamp", "U(U, U, U) | U(U, uint, uint)", Each(uint_clamp)).only(since(130)),
    function("floatBitsToInt", "I(T)", Each(|[x, ..]| x)).only(BIT_ENCODING),
    function("floatBitsToUint", "U(T)", Each(|[x, ..]| x)).only(BIT_ENCODING),
    function("intBitsToFloat", "T(I)", Each(|[x, ..]| x)).only(BIT_ENCODING),
    function("uintBitsToFloat", "T(U)", Each(|[x, ..]| x)).only(BIT_ENCODING),
    // GLSL has these from 1.30 on, but drivers accept them in every version and shaders count on that.
    function("abs", "I(I)", Each(|[x, ..]| x.map(|b, x| b.int_max(x, b.int_subtract(b.int(0), x))))),
    function("sign", "I(I)", Each(|[x, ..]| x.map(|b, x| int_clamp(b, x, b.int(-1), b.int(1))))),
    function("min", "I(I, I) | I(I, int)", Pairs(Builder::int_min)),
    function("max", "I(I, I) | I(I, int)", Pairs(Builder::int_max)),
    function(
        "clamp",
        "I(I, I, I) | I(I, int, int)",
        Each(|[x, low, high]| x.map(|b, x| int_clamp(b, x, low.value, high.value))),
    ),
    // Geometry
    function("length", "float(T)", Whole(|call| vec![length(&call.arguments[0])])),
    function("distance", "float(T, T)", Whole(distance)),
    function("dot", "float(T, T)", Whole(|call| vec![dot(&call.arguments[0], &call.arguments[1])])),
    function("cross", "vec3(vec3, vec3)", Whole(cross)),
    function("normalize", "T(T)", Whole(normalize)),
    function("faceforward", "T(T, T, T)", Whole(faceforward)),
    function("reflect", "T(T, T)", Whole(reflect)),
    function("refract", "T(T, T, float)", Whole(refract)),
    // Matrices
    function("matrixCompMult", "mat(mat, mat)", Pairs(Builder::multiply)),
    function("outerProduct", "mat(column, row)", Whole(matrices::outer_product)).only(since(120)),
    function("transpose", "transposed(mat)", Whole(matrices::transpose)).only(since(120)),
    function("inverse", "square(square)", Whole(matrices::inverse)).only(since(140)),
    function("determinant", "float(square)", Whole(matrices::determinant)).only(since(150)),
    // Comparisons of vectors
    function("lessThan", "bvec(vec, vec)", Pairs(Builder::less)),
    function("lessThan", "bvec(ivec, ivec)", Pairs(Builder::int_less)),
    function("lessThan", "bvec(uvec, uvec)", Pairs(Builder::uint_less)),
    function("lessThanEqual", "bvec(vec, vec)", Pairs(Builder::less_or_equal)),
    function("lessThanEqual", "bvec(ivec, ivec)", Pairs(|b, x, y| b.not(b.int_less(y, x)))),
    function("lessThanEqual", "bvec(uvec, uvec)", Pairs(|b, x, y| b.not(b.uint_less(y, x)))),
    function("greaterThan", "bvec(vec, vec)", Pairs(|b, x, y| b.less(y, x))),
    function("greaterThan", "bvec(ivec, ivec)", Pairs(|b, x, y| b.int_less(y, x))),
    function("greaterThan", "bvec(uvec, uvec)", Pairs(|b, x, y| b.uint_less(y, x))),
    function("greaterThanEqual", "bvec(vec, vec)", Pairs(|b, x, y| b.less_or_equal(y, x))),
    function("greaterThanEqual", "bvec(ivec, ivec)", Pairs(|b, x, y| b.not(b.int_less(x, y)))),
    function("greaterThanEqual", "bvec(uvec, uvec)", Pairs(|b, x, y| b.not(b.uint_less(x, y)))),
    function("equal", "bvec(vec, vec)", Pairs(Builder::equal)),
    function("equal", "bvec(ivec, ivec) | bvec(uvec, uvec) | bvec(bvec, bvec)", Pairs(Builder::int_equal)),
    function("notEqual", "bvec(vec, vec)", Pairs(Builder::not_equal)),
    function(
        "notEqual",
        "bvec(ivec, ivec) | bvec(uvec, uvec) | bvec(bvec, bvec)",
        Pairs(|b, x, y| b.not(b.int_equal(x, y))),
    ),
    function("any", "bool(bvec)", Whole(|call| reduce(call, Builder::or))),
    function("all", "bool(bvec)", Whole(|call| reduce(call, Builder::and))),
    function("not", "bvec(bvec)", Each(|[x, ..]| x.map(Builder::not))),
    // Derivatives
    function("dFdx", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_x))).only(FRAGMENT),
    function("dFdy", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_y))).only(FRAGMENT),
    function("fwidth", "T(T)", Each(|[x, ..]| fwidth(x))).only(FRAGMENT),
    // Noise
    function("noise1", "float(T)", Whole(noises)).never_constant(),
    function("noise2", "vec2(T)", Whole(noises)).never_constant(),
    function("noise3", "vec3(T)", Whole(noises)).never_constant(),
    function("noise4", "vec4(T)", Whole(noises)).never_constant(),
];

fn sign(x: Float) -> Float {
    x.builder.either(x.is_above(0.0), 1.0, x.builder.either(x.is_below(0.0), -1.0, 0.0))
}

fn int_clamp(b: &Builder, x: Value, low: Value, high: Value) -> Value {
    b.int_min(b.int_max(x, low), high)
}

fn select([otherwise, chosen, condition]: [Float; 3]) -> Float {
    condition.builder.either(condition.value, chosen, otherwise)
}

fn uint_clamp([x, low, high]: [Float; 3]) -> Float {
    x.map(|b, x| b.uint_min(b.uint_max(x, low.value), high.value))
}

fn is_infinite(b: &Builder, x: Value) -> Value {
    b.equal(b.abs(x), b.float(f32::INFINITY))
}

/// The fractions, and then the whole parts. An infinity has no fraction.
fn modf<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let (b, arguments) = (call.builder, &call.arguments[0]);
    let whole = |x: &Float<'a>| x.map(Builder::truncate);
    let fraction = |x: &Float<'a>| with_sign_of(*x, b.either(is_infinite(b, x.value), 0.0, (*x - whole(x)).abs()));
    arguments.iter().map(fraction).chain(arguments.iter().map(whole)).collect()
}

fn smoothstep([low, high, x]: [Float; 3]) -> Float {
    let t = ((x - low) / (high - low)).saturate();
    t * t * (3.0 - 2.0 * t)
}

fn fwidth(x: Float) -> Float {
    x.map(Builder::derivative_x).abs() + x.map(Builder::derivative_y).abs()
}

fn dot<'a>(x: &[Float<'a>], y: &[Float<'a>]) -> Float<'a> {
    let values = |vector: &[Float]| vector.iter().map(|float| float.value).collect::<Vec<_>>();
    x[0].builder.wrap(x[0].builder.dot(&values(x), &values(y)))
}

fn length<'a>(x: &[Float<'a>]) -> Float<'a> {
    if let [scalar] = x { scalar.abs() } else { dot(x, x).sqrt() }
}

/// Combines the components of the first two arguments.
fn zip<'a>(call: &Call<'a>, combine: impl Fn(Float<'a>, Float<'a>) -> Float<'a>) -> Vec<Float<'a>> {
    call.arguments[0].iter().zip(&call.arguments[1]).map(|(&x, &y)| combine(x, y)).collect()
}

fn distance<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    vec![length(&zip(call, |x, y| x - y))]
}

fn cross<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let (x, y) = (&call.arguments[0], &call.arguments[1]);
    vec![x[1] * y[2] - y[1] * x[2], x[2] * y[0] - y[2] * x[0], x[0] * y[1] - y[0] * x[1]]
}

fn normalize<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let vector = &call.arguments[0];
    if let [scalar] = vector[..] {
        return vec![sign(scalar)];
    }
    let scale = 1.0 / length(vector);
    vector.iter().map(|&component| component * scale).collect()
}

fn faceforward<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let is_facing = dot(&call.arguments[2], &call.arguments[1]).is_below(0.0);
    call.arguments[0].iter().map(|&normal| call.builder.either(is_facing, normal, -normal)).collect()
}

fn reflect<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let scale = 2.0 * dot(&call.arguments[1], &call.arguments[0]);
    zip(call, |incident, normal| incident - scale * normal)
}

fn refract<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    let (cosine, eta) = (dot(&call.arguments[1], &call.arguments[0]), call.arguments[2][0]);
    let k = 1.0 - eta * eta * (1.0 - cosine * cosine);
    let (is_reflected, scale) = (k.is_below(0.0), eta * cosine + k.sqrt());
    zip(call, |incident, normal| call.builder.either(is_reflected, 0.0, eta * incident - scale * normal))
}

fn reduce<'a>(call: &Call<'a>, combine: fn(&Builder, Value, Value) -> Value) -> Vec<Float<'a>> {
    let booleans = call.arguments[0].iter().copied();
    booleans.reduce(|x, y| call.builder.wrap(combine(call.builder, x.value, y.value))).into_iter().collect()
}

fn noises<'a>(call: &Call<'a>) -> Vec<Float<'a>> {
    (0..call.result.rows).map(|seed| noise(&call.arguments[0], seed)).collect()
}
