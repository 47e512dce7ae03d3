//! The operations that programs are made of, and the one definition of what each gives.
//!
//! Each is defined for all operands and never traps. A boolean is a word of all zeros or all ones.

use super::lanes::*;
use crate::pixel::simd::FloatEnv;

/// Hands the list of operations, by the count of their operands, to another macro.
macro_rules! with_ops {
    ($receiver:ident) => {
        $receiver! {
            1: Copy Sqrt Floor Ceil Truncate RoundEven Saturate ToInt FromInt ToUint FromUint DerivativeX DerivativeY;
            2: Add Subtract Multiply Divide Min Max Less LessOrEqual Equal NotEqual
               IntAdd IntSubtract IntMultiply IntDivide IntMin IntMax IntLess IntEqual
               UintDivide UintMin UintMax UintLess
               And Or Xor AndNot ShiftLeft ShiftRight IntShiftRight;
            3: Select MultiplyAdd MultiplySubtract SubtractProduct;
        }
    };
}
pub(super) use with_ops;

macro_rules! define_ops {
    ($($arity:literal: $($name:ident)+;)+) => {
        /// Arithmetic is on floats unless its name starts with `Int`, which means signed and wrapping, or `Uint`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($($name,)+)+
        }

        impl Op {
            pub const ALL: &[Self] = &[$($(Self::$name,)+)+];

            pub fn arity(self) -> usize {
                match self {
                    $($(Self::$name)|+ => $arity,)+
                }
            }
        }
    };
}
with_ops!(define_ops);

impl Op {
    /// Operands beyond its arity are ignored. Products are rounded before they are added.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(self, a: Floats<S>, b: Floats<S>, c: Floats<S>) -> Floats<S> {
        let (i, j): (Ints<S>, Ints<S>) = (a.bitcast(), b.bitcast());
        let (u, v) = (i.cast_unsigned(), j.cast_unsigned());
        match self {
            Self::Copy => a,
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Truncate => a.trunc(),
            Self::RoundEven => a.round_ties_even(),
            Self::Saturate => saturate(a),
            // These saturate, and give 0 for not a number.
            Self::ToInt => a.to_int_precise::<Ints<S>>().bitcast(),
            Self::ToUint => a.to_int_precise::<Words<S>>().bitcast(),
            Self::FromInt => i.to_float(),
            // Both halves convert exactly, so the sum is rounded once.
            Self::FromUint => {
                (u >> 16).cast_signed().to_float::<Floats<S>>() * 65536.0 + (i & 0xffff).to_float::<Floats<S>>()
            }
            Self::DerivativeX => derivatives(a)[0],
            Self::DerivativeY => derivatives(a)[1],

            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // If one operand is not a number, these give the other.
            Self::Min => a.min_precise(b),
            Self::Max => a.max_precise(b),
            Self::Less => a.simd_lt(b).to_vector().bitcast(),
            Self::LessOrEqual => a.simd_le(b).to_vector().bitcast(),
            Self::Equal => a.simd_eq(b).to_vector().bitcast(),
            Self::NotEqual => (!a.simd_eq(b)).to_vector().bitcast(),

            Self::IntAdd => (i + j).bitcast(),
            Self::IntSubtract => (i - j).bitcast(),
            Self::IntMultiply => (i * j).bitcast(),
            Self::IntDivide => Ints::simd_from(a.simd, divide(&i, &j)).bitcast(),
            Self::IntMin => i.min(j).bitcast(),
            Self::IntMax => i.max(j).bitcast(),
            Self::IntLess => i.simd_lt(j).to_vector().bitcast(),
            Self::IntEqual => i.simd_eq(j).to_vector().bitcast(),
            Self::UintDivide => Words::simd_from(a.simd, divide_unsigned(&u, &v)).bitcast(),
            Self::UintMin => u.min(v).bitcast(),
            Self::UintMax => u.max(v).bitcast(),
            Self::UintLess => u.simd_lt(v).to_vector().bitcast(),

            Self::And => (i & j).bitcast(),
            Self::Or => (i | j).bitcast(),
            Self::Xor => (i ^ j).bitcast(),
            Self::AndNot => (i & !j).bitcast(),
            Self::ShiftLeft => (i << (j & 31)).bitcast(),
            Self::ShiftRight => (u >> (v & 31)).bitcast(),
            Self::IntShiftRight => (i >> (j & 31)).bitcast(),

            Self::Select => Mask::from_vector(i).select(b, c),
            Self::MultiplyAdd => a * b + c,
            Self::MultiplySubtract => a * b - c,
            Self::SubtractProduct => c - a * b,
        }
    }

    /// The result for one invocation.
    pub fn fold(self, operands: [u32; 3]) -> u32 {
        let _env = FloatEnv::enter();
        dispatch!(simd => apply_once(simd, self, operands))
    }

    pub(super) fn is_commutative(self) -> bool {
        use Op::*;
        matches!(self, Add | Multiply | Equal | NotEqual | IntAdd | IntMultiply | IntEqual | And | Or | Xor)
    }
}

vectorised!(
    pub(super) fn apply_once<S: Simd>(simd: S, op: Op, operands: [u32; 3]) -> u32 {
        let [a, b, c] = splat_each(simd, bytemuck::cast::<_, [f32; 3]>(operands));
        op.apply(a, b, c)[0].to_bits()
    }
);

/// Rounds towards zero. Dividing by zero gives zero.
#[inline(never)]
fn divide(dividends: &[i32; LANES], divisors: &[i32; LANES]) -> [i32; LANES] {
    std::array::from_fn(|lane| if divisors[lane] == 0 { 0 } else { dividends[lane].wrapping_div(divisors[lane]) })
}

#[inline(never)]
fn divide_unsigned(dividends: &[u32; LANES], divisors: &[u32; LANES]) -> [u32; LANES] {
    std::array::from_fn(|lane| dividends[lane].checked_div(divisors[lane]).unwrap_or(0))
}
