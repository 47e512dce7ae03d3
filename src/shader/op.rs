//! The operations that programs are made of, and the one definition of what each gives.
//!
//! Each is defined for all operands and never traps. A boolean is a word of all zeros or all ones.

use super::lanes::*;
use crate::pixel::simd::FloatEnv;
use fearless_simd::{f64x4, u64x4};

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
            Self::Floor => quiet(a).floor(),
            Self::Ceil => quiet(a).ceil(),
            Self::Truncate => quiet(a).trunc(),
            Self::RoundEven => quiet(a).round_ties_even(),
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

            Self::Add => add(a, b),
            Self::Subtract => a - b,
            Self::Multiply => multiply(a, b),
            Self::Divide => a / b,
            // If one operand is not a number, these give the other.
            Self::Min => (a.simd_lt(b) | b.is_nan()).select(a, b),
            Self::Max => (a.simd_gt(b) | b.is_nan()).select(a, b),
            Self::Less => a.simd_lt(b).to_vector().bitcast(),
            Self::LessOrEqual => a.simd_le(b).to_vector().bitcast(),
            Self::Equal => a.simd_eq(b).to_vector().bitcast(),
            Self::NotEqual => (!a.simd_eq(b)).to_vector().bitcast(),

            Self::IntAdd => (i + j).bitcast(),
            Self::IntSubtract => (i - j).bitcast(),
            Self::IntMultiply => (i * j).bitcast(),
            Self::IntDivide => divide(i, j).bitcast(),
            Self::IntMin => i.min(j).bitcast(),
            Self::IntMax => i.max(j).bitcast(),
            Self::IntLess => i.simd_lt(j).to_vector().bitcast(),
            Self::IntEqual => i.simd_eq(j).to_vector().bitcast(),
            Self::UintDivide => divide_unsigned(u, v).bitcast(),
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
            Self::MultiplyAdd => add(multiply(a, b), c),
            Self::MultiplySubtract => multiply(a, b) - c,
            Self::SubtractProduct => c - multiply(a, b),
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

/// The instructions that round make a signalling not-a-number quiet, but what stands in for them on the baseline does not.
#[inline(always)]
fn quiet<S: Simd>(a: Floats<S>) -> Floats<S> {
    (a.bitcast::<Ints<S>>() | a.is_nan().to_vector() & 1 << 22).bitcast()
}

/// If neither operand is a number the processor keeps the first, but the compiler is free to swap them.
#[inline(always)]
fn add<S: Simd>(a: Floats<S>, b: Floats<S>) -> Floats<S> {
    a + a.simd_eq(a).select(b, a)
}

/// Likewise.
#[inline(always)]
fn multiply<S: Simd>(a: Floats<S>, b: Floats<S>) -> Floats<S> {
    a * a.simd_eq(a).select(b, a)
}

/// Rounds down. Dividing by zero gives zero. Doubles are wide enough for no quotient to be rounded up to a whole number.
#[inline(always)]
fn divide_unsigned<S: Simd>(dividends: Words<S>, divisors: Words<S>) -> Words<S> {
    // A whole number that is added to this is in the low bits of the sum.
    const ROUNDER: f64 = (1u64 << 52) as f64;
    const LOW: u64 = u32::MAX as u64;
    let (dividend_pairs, divisor_pairs): (u64x4<S>, u64x4<S>) = (dividends.bitcast(), divisors.bitcast());
    let mut quotients = u64x4::splat(dividends.simd, 0);
    for shift in [0, 32] {
        let dividend = (dividend_pairs >> shift & LOW | ROUNDER.to_bits()).bitcast::<f64x4<S>>() - ROUNDER;
        let divisor = (divisor_pairs >> shift & LOW | ROUNDER.to_bits()).bitcast::<f64x4<S>>() - ROUNDER;
        quotients |= (((dividend / divisor).floor() + ROUNDER).bitcast::<u64x4<S>>() & LOW) << shift;
    }
    divisors.simd_eq(0).select(divisors, quotients.bitcast())
}

/// Likewise, but rounds towards zero.
#[inline(always)]
fn divide<S: Simd>(dividends: Ints<S>, divisors: Ints<S>) -> Ints<S> {
    let signs = [dividends >> 31, divisors >> 31];
    let (dividends, divisors) = ((dividends ^ signs[0]) - signs[0], (divisors ^ signs[1]) - signs[1]);
    let (magnitudes, sign) =
        (divide_unsigned(dividends.cast_unsigned(), divisors.cast_unsigned()), signs[0] ^ signs[1]);
    (magnitudes.cast_signed() ^ sign) - sign
}
