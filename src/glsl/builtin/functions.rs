//! The built-in functions that compute their result from their arguments (GLSL 4.50, chapter 8).

use super::{bits, call::Call, common, geometry, hyperbolic, matrices, noise::noise, packing};
use crate::{
    glsl::dialect::{ALWAYS, Availability, Extension::*, FRAGMENT, rule, since},
    shader::{Builder, Float, Op, Real, Value},
};
use Formula::{Each, Pairs, Reals, Whole};
use std::f32::consts::PI;

pub struct Function {
    pub name: &'static str,
    /// Such as `T(T, float)`, with `|` between them. The types that stand for several are in `overloads::instance`.
    /// The last parameters may be `out`: the formula gives their words after those of the result.
    pub signatures: &'static str,
    pub formula: Formula,
    pub availability: Availability,
    /// Whether a call with constant arguments is a constant expression.
    pub may_be_constant: bool,
    /// Whether each signature is there again with doubles for its floats.
    pub takes_doubles: bool,
}

#[derive(Clone, Copy)]
pub enum Formula {
    /// For each component of up to three arguments. A scalar goes with every component.
    Each(for<'a> fn([Float<'a>; 3]) -> Float<'a>),
    /// For each component of two arguments of any type.
    Pairs(fn(&Builder, Value, Value) -> Value),
    /// Like `Each`, for arguments of any width.
    Reals(for<'a> fn([Real<'a>; 3]) -> Real<'a>),
    Whole(for<'a> fn(&Call<'a>) -> Vec<Real<'a>>),
}

const fn function(name: &'static str, signatures: &'static str, formula: Formula) -> Function {
    Function { name, signatures, formula, availability: ALWAYS, may_be_constant: true, takes_doubles: false }
}

const fn real_function(name: &'static str, signatures: &'static str, formula: Formula) -> Function {
    Function { takes_doubles: true, ..function(name, signatures, formula) }
}

impl Function {
    const fn only(self, availability: Availability) -> Self {
        Self { availability, ..self }
    }

    const fn never_constant(self) -> Self {
        Self { may_be_constant: false, ..self }
    }
}

const INTEGER_MIX: Availability = since(450).or_with(&[ShaderIntegerMix, Es31Compatibility]).in_es_since(310);
const BIT_ENCODING: Availability = since(330).or_with(&[ShaderBitEncoding, GpuShader5]);
const BITS: Availability = rule::SHADER_5.in_es_since(310);
const PACKING: Availability = since(420).or_with(&[ShadingLanguagePacking]).in_es_since(300);
const EARLIER_PACKING: Availability = since(400).or_with(&[ShadingLanguagePacking, GpuShader5]).in_es_since(310);
const DERIVATIVES: Availability = FRAGMENT.in_es_since(300);
/// All derivatives are fine ones.
const DERIVATIVE_CONTROL: Availability = FRAGMENT.since(450).or_with(&[DerivativeControl]);
const NOISE: Availability = ALWAYS.not_in_es();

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
    real_function("sqrt", "T(T)", Reals(|[x, ..]| x.sqrt())),
    real_function("inversesqrt", "T(T)", Reals(|[x, ..]| 1.0 / x.sqrt())),
    // Common functions
    real_function("abs", "T(T)", Reals(|[x, ..]| x.abs())),
    real_function("sign", "T(T)", Reals(|[x, ..]| common::sign(x))),
    real_function("floor", "T(T)", Reals(|[x, ..]| x.floor())),
    real_function("ceil", "T(T)", Reals(|[x, ..]| x.ceil())),
    real_function("fract", "T(T)", Reals(|[x, ..]| x - x.floor())),
    real_function("mod", "T(T, T) | T(T, float)", Reals(|[x, y, _]| x - y * (x / y).floor())),
    real_function("min", "T(T, T) | T(T, float)", Reals(|[x, y, _]| x.min(y))),
    real_function("max", "T(T, T) | T(T, float)", Reals(|[x, y, _]| x.max(y))),
    real_function("clamp", "T(T, T, T) | T(T, float, float)", Reals(|[x, low, high]| x.max(low).min(high))),
    real_function("mix", "T(T, T, T) | T(T, T, float)", Reals(|[x, y, a]| x * (1.0 - a) + y * a)),
    real_function("step", "T(T, T) | T(float, T)", Reals(|[edge, x, _]| x.constant(1.0).unless(x.is_below(edge), 0.0))),
    real_function("smoothstep", "T(T, T, T) | T(float, float, T)", Reals(common::smoothstep)),
    real_function("trunc", "T(T)", Reals(|[x, ..]| x.truncate())).only(since(130)),
    real_function("round", "T(T)", Reals(|[x, ..]| x.round_even())).only(since(130)),
    real_function("roundEven", "T(T)", Reals(|[x, ..]| x.round_even())).only(since(130)),
    real_function("modf", "T(T, out T)", Whole(common::modf)).only(since(130)),
    real_function("mix", "T(T, T, B)", Reals(select)).only(since(130)),
    function("mix", "I(I, I, B) | U(U, U, B) | B(B, B, B)", Reals(select)).only(INTEGER_MIX),
    real_function("isnan", "B(T)", Reals(|[x, ..]| x.word(x.differs_from(x)))).only(since(130)),
    real_function("isinf", "B(T)", Reals(|[x, ..]| x.word(x.is_infinite()))).only(since(130)),
    real_function("fma", "T(T, T, T)", Reals(|[x, y, z]| x * y + z)).only(rule::SHADER_5),
    real_function("frexp", "T(T, out I)", Whole(|call| call.two_results(common::frexp))).only(BITS),
    real_function("ldexp", "T(T, I)", Reals(common::ldexp)).only(BITS),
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
    // Each invocation is a group of its own, whose size GLSL leaves open.
    function("anyInvocation", "bool(bool)", Each(|[x, ..]| x)).only(since(460)).never_constant(),
    function("allInvocations", "bool(bool)", Each(|[x, ..]| x)).only(since(460)).never_constant(),
    function("allInvocationsEqual", "bool(bool)", Each(|[x, ..]| x.map(|b, x| b.int_equal(x, x))))
        .only(since(460))
        .never_constant(),
    // Packing
    function("packUnorm2x16", "uint(vec2)", Whole(|call| packing::pack(call, packing::to_unsigned)))
        .only(EARLIER_PACKING.in_es_since(300)),
    function("packSnorm2x16", "uint(vec2)", Whole(|call| packing::pack(call, packing::to_signed))).only(PACKING),
    function("packUnorm4x8", "uint(vec4)", Whole(|call| packing::pack(call, packing::to_unsigned)))
        .only(EARLIER_PACKING),
    function("packSnorm4x8", "uint(vec4)", Whole(|call| packing::pack(call, packing::to_signed))).only(EARLIER_PACKING),
    function("packHalf2x16", "uint(vec2)", Whole(|call| packing::pack(call, packing::to_half))).only(PACKING),
    function("unpackUnorm2x16", "vec2(uint)", Whole(|call| packing::unpack(call, packing::from_unsigned)))
        .only(EARLIER_PACKING.in_es_since(300)),
    function("unpackSnorm2x16", "vec2(uint)", Whole(|call| packing::unpack(call, packing::from_signed))).only(PACKING),
    function("unpackUnorm4x8", "vec4(uint)", Whole(|call| packing::unpack(call, packing::from_unsigned)))
        .only(EARLIER_PACKING),
    function("unpackSnorm4x8", "vec4(uint)", Whole(|call| packing::unpack(call, packing::from_signed)))
        .only(EARLIER_PACKING),
    function("unpackHalf2x16", "vec2(uint)", Whole(|call| packing::unpack(call, packing::from_half))).only(PACKING),
    function("packDouble2x32", "double(uvec2)", Whole(|call| call.arguments[0].clone())).only(rule::DOUBLES),
    function("unpackDouble2x32", "uvec2(double)", Whole(|call| call.arguments[0].clone())).only(rule::DOUBLES),
    // Bits
    function("uaddCarry", "U(U, U, out U)", Whole(|call| call.two_results(bits::add_with_carry))).only(BITS),
    function("usubBorrow", "U(U, U, out U)", Whole(|call| call.two_results(bits::subtract_with_borrow))).only(BITS),
    function("umulExtended", "void(U, U, out U, out U)", Whole(|call| call.two_results(bits::unsigned_product)))
        .only(BITS),
    function("imulExtended", "void(I, I, out I, out I)", Whole(|call| call.two_results(bits::signed_product)))
        .only(BITS),
    function("bitfieldExtract", "I(I, int, int)", Reals(|all| bits::extract(all, Op::IntShiftRight))).only(BITS),
    function("bitfieldExtract", "U(U, int, int)", Reals(|all| bits::extract(all, Op::ShiftRight))).only(BITS),
    function("bitfieldInsert", "I(I, I, int, int) | U(U, U, int, int)", Whole(bits::insert)).only(BITS),
    function("bitfieldReverse", "I(I) | U(U)", Each(|[x, ..]| x.map(bits::reverse))).only(BITS),
    function("bitCount", "I(I) | I(U)", Each(|[x, ..]| x.map(bits::count))).only(BITS),
    function("findLSB", "I(I) | I(U)", Each(|[x, ..]| x.map(bits::lowest))).only(BITS),
    function("findMSB", "I(I)", Each(|[x, ..]| x.map(bits::highest_unlike_sign))).only(BITS),
    function("findMSB", "I(U)", Each(|[x, ..]| x.map(bits::highest))).only(BITS),
    // Geometry
    real_function("length", "float(T)", Whole(|call| vec![geometry::length(&call.arguments[0])])),
    real_function("distance", "float(T, T)", Whole(geometry::distance)),
    real_function("dot", "float(T, T)", Whole(|call| vec![Real::dot(&call.arguments[0], &call.arguments[1])])),
    real_function("cross", "vec3(vec3, vec3)", Whole(geometry::cross)),
    real_function("normalize", "T(T)", Whole(geometry::normalize)),
    real_function("faceforward", "T(T, T, T)", Whole(geometry::faceforward)),
    real_function("reflect", "T(T, T)", Whole(geometry::reflect)),
    real_function("refract", "T(T, T, float)", Whole(geometry::refract)),
    // Matrices
    real_function("matrixCompMult", "mat(mat, mat)", Reals(|[x, y, _]| x * y)),
    real_function("outerProduct", "mat(column, row)", Whole(matrices::outer_product)).only(since(120).in_es_since(300)),
    real_function("transpose", "transposed(mat)", Whole(matrices::transpose)).only(since(120).in_es_since(300)),
    real_function("inverse", "square(square)", Whole(matrices::inverse)).only(since(140)),
    real_function("determinant", "float(square)", Whole(matrices::determinant)).only(since(150)),
    // Comparisons of vectors
    real_function("lessThan", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(x.is_below(y)))),
    function("lessThan", "bvec(ivec, ivec)", Pairs(Builder::int_less)),
    function("lessThan", "bvec(uvec, uvec)", Pairs(Builder::uint_less)),
    real_function("lessThanEqual", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(x.is_at_most(y)))),
    function("lessThanEqual", "bvec(ivec, ivec)", Pairs(|b, x, y| b.not(b.int_less(y, x)))),
    function("lessThanEqual", "bvec(uvec, uvec)", Pairs(|b, x, y| b.not(b.uint_less(y, x)))),
    real_function("greaterThan", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(y.is_below(x)))),
    function("greaterThan", "bvec(ivec, ivec)", Pairs(|b, x, y| b.int_less(y, x))),
    function("greaterThan", "bvec(uvec, uvec)", Pairs(|b, x, y| b.uint_less(y, x))),
    real_function("greaterThanEqual", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(y.is_at_most(x)))),
    function("greaterThanEqual", "bvec(ivec, ivec)", Pairs(|b, x, y| b.not(b.int_less(x, y)))),
    function("greaterThanEqual", "bvec(uvec, uvec)", Pairs(|b, x, y| b.not(b.uint_less(x, y)))),
    real_function("equal", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(x.equals(y)))),
    function("equal", "bvec(ivec, ivec) | bvec(uvec, uvec) | bvec(bvec, bvec)", Pairs(Builder::int_equal)),
    real_function("notEqual", "bvec(vec, vec)", Reals(|[x, y, _]| x.word(x.differs_from(y)))),
    function(
        "notEqual",
        "bvec(ivec, ivec) | bvec(uvec, uvec) | bvec(bvec, bvec)",
        Pairs(|b, x, y| b.not(b.int_equal(x, y))),
    ),
    function("any", "bool(bvec)", Whole(|call| reduce(call, Builder::or))),
    function("all", "bool(bvec)", Whole(|call| reduce(call, Builder::and))),
    function("not", "bvec(bvec)", Each(|[x, ..]| x.map(Builder::not))),
    // Derivatives
    function("dFdx", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_x))).only(DERIVATIVES),
    function("dFdy", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_y))).only(DERIVATIVES),
    function("fwidth", "T(T)", Each(|[x, ..]| fwidth(x))).only(DERIVATIVES),
    function("dFdxFine", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_x))).only(DERIVATIVE_CONTROL),
    function("dFdyFine", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_y))).only(DERIVATIVE_CONTROL),
    function("fwidthFine", "T(T)", Each(|[x, ..]| fwidth(x))).only(DERIVATIVE_CONTROL),
    function("dFdxCoarse", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_x))).only(DERIVATIVE_CONTROL),
    function("dFdyCoarse", "T(T)", Each(|[x, ..]| x.map(Builder::derivative_y))).only(DERIVATIVE_CONTROL),
    function("fwidthCoarse", "T(T)", Each(|[x, ..]| fwidth(x))).only(DERIVATIVE_CONTROL),
    // Noise
    function("noise1", "float(T)", Whole(noises)).only(NOISE).never_constant(),
    function("noise2", "vec2(T)", Whole(noises)).only(NOISE).never_constant(),
    function("noise3", "vec3(T)", Whole(noises)).only(NOISE).never_constant(),
    function("noise4", "vec4(T)", Whole(noises)).only(NOISE).never_constant(),
];

fn int_clamp(b: &Builder, x: Value, low: Value, high: Value) -> Value {
    b.int_min(b.int_max(x, low), high)
}

fn select([otherwise, chosen, condition]: [Real; 3]) -> Real {
    otherwise.unless(condition.low, chosen)
}

fn uint_clamp([x, low, high]: [Float; 3]) -> Float {
    x.map(|b, x| b.uint_min(b.uint_max(x, low.value), high.value))
}

fn fwidth(x: Float) -> Float {
    x.map(Builder::derivative_x).abs() + x.map(Builder::derivative_y).abs()
}

fn reduce<'a>(call: &Call<'a>, combine: fn(&Builder, Value, Value) -> Value) -> Vec<Real<'a>> {
    call.arguments[0].iter().copied().reduce(|x, y| x.word(combine(call.builder, x.low, y.low))).into_iter().collect()
}

fn noises<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let point: Vec<Float> = call.arguments[0].iter().map(|x| call.builder.wrap(x.low)).collect();
    (0..call.result.rows).map(|seed| call.builder.real(&[noise(&point, seed).value])).collect()
}
