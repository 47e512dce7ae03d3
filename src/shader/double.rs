//! The operations on doubles, and the one definition of what each gives. A double is two words, the low one first.

use super::lanes::*;
use super::register::{Blocks, Register, Values};
use crate::pixel::simd::FloatEnv;

/// The conversions and comparisons take or give one word where they have no double.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DoubleOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Sqrt,
    Floor,
    Ceil,
    Truncate,
    RoundEven,
    Less,
    LessOrEqual,
    Equal,
    ToFloat,
    ToInt,
    ToUint,
    FromFloat,
    FromInt,
    FromUint,
}

/// Operands that the operation has no use for are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DoubleOperation<T> {
    pub op: DoubleOp,
    pub words: [T; 4],
}

impl<T: Copy> DoubleOperation<T> {
    pub(super) fn map<U>(&self, convert: impl FnMut(T) -> U) -> DoubleOperation<U> {
        DoubleOperation { op: self.op, words: self.words.map(convert) }
    }
}

impl DoubleOp {
    /// There is only one result that is not a number, so that its bits do not depend on the compiler's choices.
    #[inline(always)]
    fn apply(self, [first, second, third, fourth]: [u32; 4]) -> u64 {
        let join = |low: u32, high: u32| f64::from_bits(u64::from(high) << 32 | u64::from(low));
        let (a, b) = (join(first, second), join(third, fourth));
        let boolean = |holds: bool| if holds { u32::MAX.into() } else { 0 };
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // If one operand is not a number, these give the other.
            Self::Min if a < b || b.is_nan() => a,
            Self::Max if a > b || b.is_nan() => a,
            Self::Min | Self::Max => b,
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Truncate => a.trunc(),
            Self::RoundEven => a.round_ties_even(),
            Self::Less => return boolean(a < b),
            Self::LessOrEqual => return boolean(a <= b),
            Self::Equal => return boolean(a == b),
            Self::ToFloat => return if a.is_nan() { f32::NAN } else { a as f32 }.to_bits().into(),
            // These saturate, and give 0 for not a number.
            Self::ToInt => return (a as i32 as u32).into(),
            Self::ToUint => return (a as u32).into(),
            Self::FromFloat => f32::from_bits(first).into(),
            Self::FromInt => (first as i32).into(),
            Self::FromUint => first.into(),
        };
        if result.is_nan() { f64::NAN } else { result }.to_bits()
    }

    /// The result for one invocation.
    pub fn fold(self, words: [u32; 4]) -> [u32; 2] {
        let _env = FloatEnv::enter();
        let bits = self.apply(std::hint::black_box(words));
        [bits as u32, (bits >> 32) as u32]
    }
}

#[inline(always)]
fn each_block<S: Simd>(simd: S, op: DoubleOp, words: &[Values; 4], blocks: Blocks, results: &mut [Register; 4]) {
    for block in blocks.iter() {
        let mut operands = [[0; LANES]; 4];
        for (operand, values) in operands.iter_mut().zip(words) {
            *operand = *values.get(simd, block).bitcast::<Words<S>>();
        }
        let (mut low, mut high) = ([0; LANES], [0; LANES]);
        for lane in 0..LANES {
            let bits = op.apply([operands[0][lane], operands[1][lane], operands[2][lane], operands[3][lane]]);
            (low[lane], high[lane]) = (bits as u32, (bits >> 32) as u32);
        }
        results[0].set_words(block, Words::simd_from(simd, low));
        results[1].set_words(block, Words::simd_from(simd, high));
    }
}

vectorised!(
    /// The commonest operations have a loop of their own, which the compiler turns into vector code.
    pub(super) fn run<S: Simd>(
        simd: S,
        operation: &DoubleOperation<Values>,
        blocks: Blocks,
        results: &mut [Register; 4],
    ) {
        let words = &operation.words;
        match operation.op {
            DoubleOp::Add => each_block(simd, DoubleOp::Add, words, blocks, results),
            DoubleOp::Subtract => each_block(simd, DoubleOp::Subtract, words, blocks, results),
            DoubleOp::Multiply => each_block(simd, DoubleOp::Multiply, words, blocks, results),
            DoubleOp::Divide => each_block(simd, DoubleOp::Divide, words, blocks, results),
            DoubleOp::Less => each_block(simd, DoubleOp::Less, words, blocks, results),
            op => each_block(simd, op, words, blocks, results),
        }
    }
);
