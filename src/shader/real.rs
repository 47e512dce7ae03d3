//! A float or a double of a program under construction, so that one formula serves for both.

use super::arithmetic::SIGN;
use super::builder::Builder;
use super::double::DoubleOp;
use super::ir::Value;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Integers and booleans travel as these too, in one word.
#[derive(Clone, Copy)]
pub struct Real<'a> {
    pub builder: &'a Builder,
    /// All of a float.
    pub low: Value,
    pub high: Option<Value>,
}

/// A second operand: another real of the same width, or a constant.
pub trait IntoReal<'a>: Copy {
    fn beside(self, first: Real<'a>) -> Real<'a>;
}

impl<'a> IntoReal<'a> for Real<'a> {
    fn beside(self, _: Real<'a>) -> Real<'a> {
        self
    }
}

impl<'a> IntoReal<'a> for f64 {
    fn beside(self, first: Real<'a>) -> Real<'a> {
        first.constant(self)
    }
}

impl Builder {
    /// From one word or two.
    pub fn real(&self, words: &[Value]) -> Real<'_> {
        Real { builder: self, low: words[0], high: words.get(1).copied() }
    }

    /// Each has `width` words.
    pub fn reals(&self, words: &[Value], width: usize) -> Vec<Real<'_>> {
        words.chunks(width).map(|words| self.real(words)).collect()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident: $of_floats:ident, $of_doubles:ident;)+) => {$(
        impl<'a, T: IntoReal<'a>> $trait<T> for Real<'a> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.binary(Builder::$of_floats, DoubleOp::$of_doubles, other)
            }
        }

        impl<'a> $trait<Real<'a>> for f64 {
            type Output = Real<'a>;

            fn $method(self, other: Real<'a>) -> Real<'a> {
                other.constant(self).$method(other)
            }
        }
    )+};
}

operators! {
    Add add: add, Add;
    Sub sub: subtract, Subtract;
    Mul mul: multiply, Multiply;
    Div div: divide, Divide;
}

impl Neg for Real<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.with_top(self.builder.negate(self.top()))
    }
}

macro_rules! unary {
    ($($name:ident: $of_doubles:ident;)+) => {$(
        pub fn $name(self) -> Self {
            match self.high {
                None => self.with_top(self.builder.$name(self.low)),
                Some(high) => self.builder.real(&self.builder.double(DoubleOp::$of_doubles, &[self.low, high])),
            }
        }
    )+};
}

impl<'a> Real<'a> {
    pub fn words(self) -> impl Iterator<Item = Value> + use<> {
        [self.low].into_iter().chain(self.high)
    }

    /// The word that has the sign and the exponent.
    pub fn top(self) -> Value {
        self.high.unwrap_or(self.low)
    }

    pub fn with_top(self, word: Value) -> Self {
        if self.high.is_some() { Self { high: Some(word), ..self } } else { Self { low: word, ..self } }
    }

    /// A single word in the same program.
    pub fn word(self, word: Value) -> Self {
        self.builder.real(&[word])
    }

    /// One of the same width.
    pub fn constant(self, value: f64) -> Self {
        let (b, bits) = (self.builder, value.to_bits());
        match self.high {
            None => self.word(b.float(value as f32)),
            Some(_) => b.real(&[b.constant(bits as u32), b.constant((bits >> 32) as u32)]),
        }
    }

    fn binary(
        self,
        of_floats: fn(&Builder, Value, Value) -> Value,
        of_doubles: DoubleOp,
        other: impl IntoReal<'a>,
    ) -> Self {
        let (b, other) = (self.builder, other.beside(self));
        match self.high {
            None => self.word(of_floats(b, self.low, other.low)),
            Some(high) => b.real(&b.double(of_doubles, &[self.low, high, other.low, other.top()])),
        }
    }

    unary! {
        sqrt: Sqrt;
        floor: Floor;
        ceil: Ceil;
        truncate: Truncate;
        round_even: RoundEven;
    }

    pub fn abs(self) -> Self {
        self.with_top(self.builder.abs(self.top()))
    }

    /// For one that is not negative.
    pub fn with_sign_of(self, other: Self) -> Self {
        let b = self.builder;
        self.with_top(b.or(self.top(), b.and(other.top(), b.constant(SIGN))))
    }

    pub fn min(self, other: impl IntoReal<'a>) -> Self {
        self.binary(Builder::min, DoubleOp::Min, other)
    }

    pub fn max(self, other: impl IntoReal<'a>) -> Self {
        self.binary(Builder::max, DoubleOp::Max, other)
    }

    pub fn saturate(self) -> Self {
        if self.high.is_some() { self.max(0.0).min(1.0) } else { self.word(self.builder.saturate(self.low)) }
    }

    pub fn is_below(self, other: impl IntoReal<'a>) -> Value {
        self.binary(Builder::less, DoubleOp::Less, other).low
    }

    pub fn is_above(self, other: impl IntoReal<'a>) -> Value {
        other.beside(self).is_below(self)
    }

    pub fn is_at_most(self, other: impl IntoReal<'a>) -> Value {
        self.binary(Builder::less_or_equal, DoubleOp::LessOrEqual, other).low
    }

    pub fn equals(self, other: impl IntoReal<'a>) -> Value {
        self.binary(Builder::equal, DoubleOp::Equal, other).low
    }

    pub fn differs_from(self, other: impl IntoReal<'a>) -> Value {
        let (b, other) = (self.builder, other.beside(self));
        if self.high.is_some() { b.not(self.equals(other)) } else { b.not_equal(self.low, other.low) }
    }

    pub fn is_infinite(self) -> Value {
        self.abs().equals(f64::INFINITY)
    }

    /// Itself, but `other` where the boolean `condition` holds.
    pub fn unless(self, condition: Value, other: impl IntoReal<'a>) -> Self {
        let (b, other) = (self.builder, other.beside(self));
        let high = self.high.map(|high| b.select(condition, other.top(), high));
        Self { low: b.select(condition, other.low, self.low), high, ..self }
    }

    /// Sums the products from first to last, as `Builder::dot` does. There is at least one.
    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).skip(1).fold(a[0] * b[0], |sum, (&a, &b)| sum + a * b)
    }
}
