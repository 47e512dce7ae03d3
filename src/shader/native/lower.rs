//! Says in primitives what each operation does. `op.rs` defines the results.

use super::primitive::{self, LITERALS, Literal, Primitive};
use crate::shader::instruction::{Operand, Operation};
use crate::shader::op::Op;

/// A value of a kernel: an index into `Kernel::homes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Term(pub usize);

/// Where a term is, or may be put, while no vector holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Register(u32),
    Scalar(u32),
    Literal(Literal),
    /// It lives only within one operation.
    Nowhere,
}

pub struct Step {
    pub primitive: Primitive,
    pub result: Term,
    /// As many count as the primitive's form takes.
    pub sources: [Term; 3],
    /// Whether the result has to reach its home.
    pub escapes: bool,
}

#[derive(Default)]
pub struct Kernel {
    pub steps: Vec<Step>,
    pub homes: Vec<Home>,
}

pub struct Lowering<'a> {
    constants: &'a [u32],
    kernel: Kernel,
    /// The term that was last given each home. One of an earlier kernel fails the comparison with `Kernel::homes`.
    registers: Vec<Term>,
    scalars: Vec<Term>,
    literals: [Term; LITERALS.len()],
}

impl<'a> Lowering<'a> {
    pub fn new(constants: &'a [u32]) -> Self {
        let (kernel, registers, scalars, literals) = Default::default();
        Self { constants, kernel, registers, scalars, literals }
    }

    pub fn lower(&mut self, operations: &[Operation]) -> &Kernel {
        self.kernel.steps.clear();
        self.kernel.homes.clear();
        for operation in operations {
            let (result, home) = (self.operation(operation), Home::Register(operation.result));
            self.kernel.homes[result.0] = home;
            *self.latest(home) = result;
            self.kernel.steps.last_mut().expect("each operation ends with its result").escapes = operation.escapes;
        }
        &self.kernel
    }

    fn latest(&mut self, home: Home) -> &mut Term {
        let (terms, index) = match home {
            Home::Register(index) => (&mut self.registers, index as usize),
            Home::Scalar(index) => (&mut self.scalars, index as usize),
            Home::Literal(literal) => return &mut self.literals[literal as usize],
            Home::Nowhere => unreachable!("such terms are not looked up"),
        };
        terms.resize(terms.len().max(index + 1), Term::default());
        &mut terms[index]
    }

    fn new_term(&mut self, home: Home) -> Term {
        self.kernel.homes.push(home);
        Term(self.kernel.homes.len() - 1)
    }

    /// What is at `home` now.
    fn at(&mut self, home: Home) -> Term {
        let mut term = *self.latest(home);
        if self.kernel.homes.get(term.0) != Some(&home) {
            term = self.new_term(home);
            *self.latest(home) = term;
        }
        term
    }

    fn constant_of(&self, term: Term) -> Option<u32> {
        match self.kernel.homes[term.0] {
            Home::Scalar(index) => self.constants.get(index as usize).copied(),
            _ => None,
        }
    }

    fn step(&mut self, primitive: Primitive, sources: [Term; 3]) -> Term {
        let result = self.new_term(Home::Nowhere);
        self.kernel.steps.push(Step { primitive, result, sources, escapes: false });
        result
    }

    fn unary(&mut self, primitive: Primitive, a: Term) -> Term {
        self.step(primitive, [a; 3])
    }

    fn binary(&mut self, primitive: Primitive, a: Term, b: Term) -> Term {
        self.step(primitive, [a, b, b])
    }

    fn with(&mut self, primitive: Primitive, a: Term, literal: Literal) -> Term {
        let literal = self.at(Home::Literal(literal));
        self.binary(primitive, a, literal)
    }

    fn operation(&mut self, &Operation { op, operands, .. }: &Operation) -> Term {
        use Primitive as P;
        let mut terms = [Term::default(); 3];
        for (term, operand) in terms.iter_mut().zip(operands).take(op.arity()) {
            *term = self.at(match operand {
                Operand::Register(index) => Home::Register(index),
                Operand::Scalar(index) => Home::Scalar(index),
            });
        }
        let [a, b, c] = terms;
        match op {
            Op::Copy => self.unary(P::Move, a),
            Op::Sqrt => self.unary(P::Sqrt, a),
            Op::Floor => self.unary(P::Round(primitive::DOWN), a),
            Op::Ceil => self.unary(P::Round(primitive::UP), a),
            Op::Truncate => self.unary(P::Round(primitive::TOWARDS_ZERO), a),
            Op::RoundEven => self.unary(P::Round(primitive::NEAREST), a),
            Op::Saturate => {
                let positive = self.with(P::Max, a, Literal::Zero);
                self.with(P::Min, positive, Literal::One)
            }
            Op::ToInt => self.convert_to_int(a),
            Op::ToUint => self.convert_to_uint(a),
            Op::FromInt => self.unary(P::FromInt, a),
            Op::FromUint => self.convert_from_uint(a),
            Op::DerivativeX => self.difference(P::RightColumn, P::LeftColumn, a),
            Op::DerivativeY => self.difference(P::UpperRow, P::LowerRow, a),

            Op::Add => self.binary(P::Add, a, b),
            Op::Subtract => self.binary(P::Subtract, a, b),
            Op::Multiply => self.binary(P::Multiply, a, b),
            Op::Divide => self.binary(P::Divide, a, b),
            Op::Min => self.extreme(P::Min, a, b),
            Op::Max => self.extreme(P::Max, a, b),
            Op::Less => self.binary(P::Compare(primitive::LESS), a, b),
            Op::LessOrEqual => self.binary(P::Compare(primitive::LESS_OR_EQUAL), a, b),
            Op::Equal => self.binary(P::Compare(primitive::EQUAL), a, b),
            Op::NotEqual => self.binary(P::Compare(primitive::NOT_EQUAL), a, b),

            Op::IntAdd => self.binary(P::IntAdd, a, b),
            Op::IntSubtract => self.binary(P::IntSubtract, a, b),
            Op::IntMultiply => self.binary(P::IntMultiply, a, b),
            Op::IntDivide => self.divide(a, b),
            Op::IntMin => self.binary(P::IntMin, a, b),
            Op::IntMax => self.binary(P::IntMax, a, b),
            Op::IntLess => self.binary(P::IntGreater, b, a),
            Op::IntEqual => self.binary(P::IntEqual, a, b),
            Op::UintDivide => self.divide_unsigned(a, b),
            Op::UintMin => self.binary(P::UintMin, a, b),
            Op::UintMax => self.binary(P::UintMax, a, b),
            Op::UintLess => {
                let [a, b] = [a, b].map(|term| self.with(P::Xor, term, Literal::Sign));
                self.binary(P::IntGreater, b, a)
            }

            Op::And => self.binary(P::And, a, b),
            Op::Or => self.binary(P::Or, a, b),
            Op::Xor => self.binary(P::Xor, a, b),
            Op::AndNot => self.binary(P::NotAnd, b, a),
            Op::ShiftLeft => self.shift(P::ShiftLeft, P::ShiftLeftBy, a, b),
            Op::ShiftRight => self.shift(P::ShiftRight, P::ShiftRightBy, a, b),
            Op::IntShiftRight => self.shift(P::IntShiftRight, P::IntShiftRightBy, a, b),

            Op::Select => self.step(P::Select, [c, b, a]),
            Op::MultiplyAdd | Op::MultiplySubtract | Op::SubtractProduct => {
                let product = self.binary(P::Multiply, a, b);
                match op {
                    Op::MultiplyAdd => self.binary(P::Add, product, c),
                    Op::MultiplySubtract => self.binary(P::Subtract, product, c),
                    _ => self.binary(P::Subtract, c, product),
                }
            }
        }
    }

    fn difference(&mut self, far: Primitive, near: Primitive, a: Term) -> Term {
        let [far, near] = [far, near].map(|side| self.unary(side, a));
        self.binary(Primitive::Subtract, far, near)
    }

    /// The least or the greatest. The primitive alone is right unless the second operand is not a number.
    fn extreme(&mut self, which: Primitive, a: Term, b: Term) -> Term {
        let [first, second] = [a, b].map(|term| self.constant_of(term).map(f32::from_bits));
        if second.is_some_and(|value| !value.is_nan()) {
            return self.binary(which, a, b);
        }
        if first.is_some_and(|value| value.abs() > 0.0) {
            return self.binary(which, b, a);
        }
        let usual = self.binary(which, a, b);
        let is_no_number = self.binary(Primitive::Compare(primitive::UNORDERED), b, b);
        self.step(Primitive::Select, [usual, a, is_no_number])
    }

    fn shift(&mut self, by_lane: Primitive, by_constant: fn(u8) -> Primitive, a: Term, b: Term) -> Term {
        if let Some(bits) = self.constant_of(b) {
            return self.unary(by_constant(bits as u8 & 31), a);
        }
        let bits = self.with(Primitive::And, b, Literal::ShiftBits);
        self.binary(by_lane, a, bits)
    }

    fn is_at_least(&mut self, a: Term, limit: Literal) -> Term {
        let limit = self.at(Home::Literal(limit));
        self.binary(Primitive::Compare(primitive::LESS_OR_EQUAL), limit, a)
    }

    fn convert_to_int(&mut self, a: Term) -> Term {
        let (converted, is_too_large) = (self.unary(Primitive::ToInt, a), self.is_at_least(a, Literal::TwoToThe31));
        let saturated = self.binary(Primitive::Xor, converted, is_too_large);
        let is_number = self.binary(Primitive::Compare(primitive::ORDERED), a, a);
        self.binary(Primitive::And, saturated, is_number)
    }

    fn convert_to_uint(&mut self, a: Term) -> Term {
        let positive = self.with(Primitive::Max, a, Literal::Zero);
        let excess = self.with(Primitive::Subtract, positive, Literal::TwoToThe31);
        let excess = self.with(Primitive::Max, excess, Literal::Zero);
        // Where there is an excess, the first of these is just the top bit.
        let [low, high] = [positive, excess].map(|part| self.unary(Primitive::ToInt, part));
        let (sum, is_too_large) = (self.binary(Primitive::Or, low, high), self.is_at_least(a, Literal::TwoToThe32));
        self.binary(Primitive::Or, sum, is_too_large)
    }

    fn convert_from_uint(&mut self, a: Term) -> Term {
        let halves = [self.unary(Primitive::ShiftRightBy(16), a), self.with(Primitive::And, a, Literal::LowHalf)];
        let [high, low] = halves.map(|half| self.unary(Primitive::FromInt, half));
        let high = self.with(Primitive::Multiply, high, Literal::TwoToThe16);
        self.binary(Primitive::Add, high, low)
    }

    fn divide(&mut self, a: Term, b: Term) -> Term {
        let [dividend, divisor] = [a, b].map(|term| self.unary(Primitive::IntAbs, term));
        let (magnitude, signs) = (self.divide_unsigned(dividend, divisor), self.binary(Primitive::Xor, a, b));
        let sign = self.unary(Primitive::IntShiftRightBy(31), signs);
        let flipped = self.binary(Primitive::Xor, magnitude, sign);
        self.binary(Primitive::IntSubtract, flipped, sign)
    }

    fn divide_unsigned(&mut self, a: Term, b: Term) -> Term {
        let even = [a, b].map(|term| self.with(Primitive::And, term, Literal::LowOfPair));
        let even = self.divide_pairs(even);
        let even = self.with(Primitive::And, even, Literal::LowOfPair);
        let odd = [a, b].map(|term| self.unary(Primitive::PairDown, term));
        let odd = self.divide_pairs(odd);
        let odd = self.unary(Primitive::PairUp, odd);
        let (all, by_zero) = (self.binary(Primitive::Or, even, odd), self.with(Primitive::IntEqual, b, Literal::Zero));
        self.binary(Primitive::NotAnd, by_zero, all)
    }

    /// The operands and the quotient are in the low lane of each pair.
    fn divide_pairs(&mut self, operands: [Term; 2]) -> Term {
        let [dividend, divisor] = operands.map(|term| {
            let shifted = self.with(Primitive::Or, term, Literal::DoubleRounder);
            self.with(Primitive::DoubleSubtract, shifted, Literal::DoubleRounder)
        });
        let quotient = self.binary(Primitive::DoubleDivide, dividend, divisor);
        let whole = self.unary(Primitive::DoubleFloor, quotient);
        self.with(Primitive::DoubleAdd, whole, Literal::DoubleRounder)
    }
}
