//! Floats of a program under construction, with Rust's operators, so that formulas read as formulas.

use super::builder::Builder;
use super::ir::Value;
use super::op::Op;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
pub struct Float<'a> {
    pub builder: &'a Builder,
    pub value: Value,
}

/// An operand: another such float, or a constant.
pub trait IntoFloat: Copy {
    fn value(self, builder: &Builder) -> Value;
}

impl IntoFloat for Float<'_> {
    fn value(self, _: &Builder) -> Value {
        self.value
    }
}

impl IntoFloat for f32 {
    fn value(self, builder: &Builder) -> Value {
        builder.float(self)
    }
}

impl Builder {
    pub fn wrap(&self, value: Value) -> Float<'_> {
        Float { builder: self, value }
    }

    /// `chosen` where the boolean `condition` holds.
    pub fn either(&self, condition: Value, chosen: impl IntoFloat, otherwise: impl IntoFloat) -> Float<'_> {
        self.wrap(self.select(condition, chosen.value(self), otherwise.value(self)))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident;)+) => {$(
        impl<T: IntoFloat> $trait<T> for Float<'_> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.binary(Op::$op, other)
            }
        }

        impl<'a> $trait<Float<'a>> for f32 {
            type Output = Float<'a>;

            fn $method(self, other: Float<'a>) -> Float<'a> {
                other.constant(self).binary(Op::$op, other)
            }
        }
    )+};
}

operators! {
    Add add Add;
    Sub sub Subtract;
    Mul mul Multiply;
    Div div Divide;
}

impl Neg for Float<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(Builder::negate)
    }
}

impl Float<'_> {
    fn binary(self, op: Op, other: impl IntoFloat) -> Self {
        self.builder.wrap(self.builder.apply(op, &[self.value, other.value(self.builder)]))
    }

    /// Applies one of the builder's functions.
    pub fn map(self, function: impl FnOnce(&Builder, Value) -> Value) -> Self {
        self.builder.wrap(function(self.builder, self.value))
    }

    /// A constant in the same program.
    pub fn constant(self, value: f32) -> Self {
        self.builder.wrap(self.builder.float(value))
    }

    pub fn abs(self) -> Self {
        self.map(Builder::abs)
    }

    pub fn sqrt(self) -> Self {
        self.map(Builder::sqrt)
    }

    pub fn saturate(self) -> Self {
        self.map(Builder::saturate)
    }

    pub fn min(self, other: impl IntoFloat) -> Self {
        self.binary(Op::Min, other)
    }

    pub fn max(self, other: impl IntoFloat) -> Self {
        self.binary(Op::Max, other)
    }

    pub fn is_below(self, other: impl IntoFloat) -> Value {
        self.builder.less(self.value, other.value(self.builder))
    }

    pub fn is_above(self, other: impl IntoFloat) -> Value {
        self.builder.less(other.value(self.builder), self.value)
    }

    /// The coefficients run from the constant term up.
    pub fn polynomial(self, coefficients: &[impl IntoFloat]) -> Self {
        let terms = coefficients.iter().rev().map(|term| self.builder.wrap(term.value(self.builder)));
        terms.reduce(|sum, term| sum * self + term).unwrap_or(self.constant(0.0))
    }
}
