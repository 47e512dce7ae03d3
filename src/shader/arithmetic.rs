//! A name for each operation, and the small combinations that every source of programs needs.

use super::builder::Builder;
use super::ir::Value;
use super::op::Op;

pub const SIGN: u32 = 1 << 31;

macro_rules! named {
    ($($name:ident($($operand:ident),+) = $op:ident;)+) => {$(
        pub fn $name(&self, $($operand: Value),+) -> Value {
            self.apply(Op::$op, &[$($operand),+])
        }
    )+};
}

impl Builder {
    named! {
        sqrt(a) = Sqrt;
        floor(a) = Floor;
        ceil(a) = Ceil;
        truncate(a) = Truncate;
        round_even(a) = RoundEven;
        saturate(a) = Saturate;
        to_int(a) = ToInt;
        int_to_float(a) = FromInt;
        to_uint(a) = ToUint;
        uint_to_float(a) = FromUint;
        derivative_x(a) = DerivativeX;
        derivative_y(a) = DerivativeY;
        add(a, b) = Add;
        subtract(a, b) = Subtract;
        divide(a, b) = Divide;
        min(a, b) = Min;
        max(a, b) = Max;
        less(a, b) = Less;
        less_or_equal(a, b) = LessOrEqual;
        equal(a, b) = Equal;
        not_equal(a, b) = NotEqual;
        int_add(a, b) = IntAdd;
        int_subtract(a, b) = IntSubtract;
        int_multiply(a, b) = IntMultiply;
        int_divide(a, b) = IntDivide;
        int_min(a, b) = IntMin;
        int_max(a, b) = IntMax;
        int_less(a, b) = IntLess;
        int_equal(a, b) = IntEqual;
        uint_divide(a, b) = UintDivide;
        uint_min(a, b) = UintMin;
        uint_max(a, b) = UintMax;
        uint_less(a, b) = UintLess;
        and(a, b) = And;
        or(a, b) = Or;
        xor(a, b) = Xor;
        and_not(a, b) = AndNot;
        select(condition, chosen, otherwise) = Select;
    }

    pub fn float(&self, value: f32) -> Value {
        self.constant(value.to_bits())
    }

    pub fn int(&self, value: i32) -> Value {
        self.constant(value as u32)
    }

    /// A texel times the constant 0 is 0, even an infinite one. So a filter's empty taps need not be read.
    pub fn multiply(&self, a: Value, b: Value) -> Value {
        let is_empty_tap = |texel, weight| weight == Value::FALSE && self.is_texel(texel);
        if is_empty_tap(a, b) || is_empty_tap(b, a) { Value::FALSE } else { self.apply(Op::Multiply, &[a, b]) }
    }

    pub fn not(&self, a: Value) -> Value {
        self.and_not(Value::TRUE, a)
    }

    pub fn negate(&self, a: Value) -> Value {
        self.xor(a, self.constant(SIGN))
    }

    pub fn abs(&self, a: Value) -> Value {
        self.and(a, self.constant(!SIGN))
    }

    /// Sums the products from first to last. Positions that are to be invariant all come from here.
    pub fn dot(&self, a: &[Value], b: &[Value]) -> Value {
        let products = a.iter().zip(b).map(|(&a, &b)| self.multiply(a, b));
        products.reduce(|sum, product| self.add(sum, product)).unwrap_or(Value::FALSE)
    }

    /// The value at the integer `index`, or zero outside `values`. Its cost grows with their count.
    pub fn choose(&self, index: Value, values: &[Value]) -> Value {
        let places = values.iter().zip(0..);
        places.fold(Value::FALSE, |rest, (&value, place)| {
            self.select(self.int_equal(index, self.int(place)), value, rest)
        })
    }
}
