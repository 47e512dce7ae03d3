//! What operators, constructors and built-in functions compute. Constant expressions and programs both come from here.

use super::{
    builtin::Overload,
    operator::Binary,
    types::{BasicType, Component, Type},
};
use crate::shader::{Builder, DoubleOp, Op, Real, Value};
use std::sync::Arc;

/// A function of its operands alone. Implicit conversions have been made by now.
#[derive(Clone)]
pub enum Operation {
    Identity,
    Negate(Component),
    /// `!` and `~`
    Not,
    /// Component by component. A scalar goes with each component of the other operand.
    Each(Binary, Component),
    /// Of linear algebra. The left operand has `inner` columns, and the right one as many rows.
    Product {
        inner: usize,
        component: Component,
    },
    Equal(Type),
    NotEqual(Type),
    /// `?:`
    Choose,
    /// Constructs an array or a structure.
    Join,
    Construct {
        target: BasicType,
        sources: Arc<[BasicType]>,
    },
    BuiltIn(&'static Overload),
}

impl Operation {
    pub fn apply(&self, b: &Builder, operands: &[Vec<Value>]) -> Vec<Value> {
        let each = |function: &dyn Fn(Value) -> Value| operands[0].iter().map(|&word| function(word)).collect();
        match self {
            Self::Identity | Self::Join => operands.concat(),
            Self::Negate(component) if component.is_real() => {
                b.reals(&operands[0], component.width()).into_iter().flat_map(|real| (-real).words()).collect()
            }
            Self::Negate(_) => each(&|word| b.int_subtract(b.int(0), word)),
            Self::Not => each(&|word| b.not(word)),
            Self::Each(operator, component) => {
                let [left, right] = [0, 1].map(|side| b.reals(&operands[side], component.width()));
                let pair =
                    |index: usize| binary(*operator, *component, left[index % left.len()], right[index % right.len()]);
                (0..left.len().max(right.len())).map(pair).flat_map(Real::words).collect()
            }
            Self::Product { inner, component } => {
                let [left, right] = [0, 1].map(|side| b.reals(&operands[side], component.width()));
                product(&left, &right, *inner)
            }
            Self::Equal(kind) => vec![all_equal(b, kind, &operands[0], &operands[1])],
            Self::NotEqual(kind) => vec![b.not(all_equal(b, kind, &operands[0], &operands[1]))],
            Self::Choose => {
                let arms = operands[1].iter().zip(&operands[2]);
                arms.map(|(&chosen, &otherwise)| b.select(operands[0][0], chosen, otherwise)).collect()
            }
            Self::Construct { target, sources } => construct(b, *target, sources, operands),
            Self::BuiltIn(overload) => overload.apply(b, operands),
        }
    }
}

/// `component` is that of the left operand.
fn binary<'a>(operator: Binary, component: Component, left: Real<'a>, right: Real<'a>) -> Real<'a> {
    match operator {
        Binary::Greater => binary(Binary::Less, component, right, left),
        Binary::GreaterOrEqual => binary(Binary::LessOrEqual, component, right, left),
        _ if !component.is_real() => {
            left.word(of_words(left.builder, operator, component == Component::Int, left.low, right.low))
        }
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::Less => left.word(left.is_below(right)),
        Binary::LessOrEqual => left.word(left.is_at_most(right)),
        Binary::Equal => left.word(left.equals(right)),
        Binary::NotEqual => left.word(left.differs_from(right)),
        _ => unreachable!("the checker wants integers or booleans"),
    }
}

/// For integers and booleans.
fn of_words(b: &Builder, operator: Binary, is_signed: bool, left: Value, right: Value) -> Value {
    let either = |signed, unsigned| b.apply(if is_signed { signed } else { unsigned }, &[left, right]);
    let other = |operator, left, right| of_words(b, operator, is_signed, left, right);
    match operator {
        Binary::Add => b.int_add(left, right),
        Binary::Subtract => b.int_subtract(left, right),
        Binary::Multiply => b.int_multiply(left, right),
        Binary::Divide => either(Op::IntDivide, Op::UintDivide),
        Binary::Remainder => b.int_subtract(left, b.int_multiply(other(Binary::Divide, left, right), right)),
        Binary::Less => either(Op::IntLess, Op::UintLess),
        Binary::LessOrEqual => b.not(other(Binary::Less, right, left)),
        Binary::Equal => b.int_equal(left, right),
        Binary::NotEqual => b.not(b.int_equal(left, right)),
        Binary::And | Binary::BitAnd => b.and(left, right),
        Binary::Or | Binary::BitOr => b.or(left, right),
        Binary::Xor | Binary::BitXor => b.xor(left, right),
        Binary::ShiftLeft => b.apply(Op::ShiftLeft, &[left, right]),
        Binary::ShiftRight => either(Op::IntShiftRight, Op::ShiftRight),
        Binary::Greater | Binary::GreaterOrEqual => unreachable!("their operands have been swapped"),
    }
}

/// A row at a time, as fixed function does, so that the two give the same positions.
fn product(left: &[Real], right: &[Real], inner: usize) -> Vec<Value> {
    let height = left.len() / inner;
    let rows: Vec<Vec<Real>> = (0..height).map(|row| left[row..].iter().step_by(height).copied().collect()).collect();
    right.chunks(inner).flat_map(|column| rows.iter().flat_map(move |row| Real::dot(row, column).words())).collect()
}

fn all_equal(b: &Builder, kind: &Type, left: &[Value], right: &[Value]) -> Value {
    let (components, mut all, mut word) = (kind.components(), None, 0);
    while let Some(&component) = components.get(word) {
        let [left, right] = [left, right].map(|words| b.real(&words[word..word + component.width()]));
        let equal = binary(Binary::Equal, component, left, right).low;
        all = Some(all.map_or(equal, |all| b.and(all, equal)));
        word += component.width();
    }
    all.unwrap_or(Value::TRUE)
}

/// Each component of a value.
pub fn convert(b: &Builder, words: &[Value], from: Component, to: Component) -> Vec<Value> {
    b.reals(words, from.width()).into_iter().flat_map(|real| convert_one(real, from, to).words()).collect()
}

fn convert_one(real: Real, from: Component, to: Component) -> Real {
    use Component::*;
    let (b, word) = (real.builder, real.low);
    let widened = |op| b.real(&b.double(op, &[word]));
    let narrowed = |op| real.word(b.double(op, &[word, real.top()])[0]);
    match (from, to) {
        (Int, Float) => real.word(b.int_to_float(word)),
        (Uint, Float) => real.word(b.uint_to_float(word)),
        (Float, Int) => real.word(b.to_int(word)),
        (Float, Uint) => real.word(b.to_uint(word)),
        (Float, Double) => widened(DoubleOp::FromFloat),
        (Int, Double) => widened(DoubleOp::FromInt),
        (Uint, Double) => widened(DoubleOp::FromUint),
        (Double, Float) => narrowed(DoubleOp::ToFloat),
        (Double, Int) => narrowed(DoubleOp::ToInt),
        (Double, Uint) => narrowed(DoubleOp::ToUint),
        (Bool, Float | Double | Int | Uint) => number(b, 0, to).unless(word, number(b, 1, to)),
        (Float | Double | Int | Uint, Bool) => binary(Binary::NotEqual, from, real, number(b, 0, from)),
        _ => real,
    }
}

/// As a component of this kind.
pub fn number(b: &Builder, value: i32, component: Component) -> Real<'_> {
    convert_one(b.real(&[b.int(value)]), Component::Int, component)
}

fn construct(b: &Builder, target: BasicType, sources: &[BasicType], operands: &[Vec<Value>]) -> Vec<Value> {
    let given =
        sources.iter().zip(operands).flat_map(|(source, words)| convert(b, words, source.component, target.component));
    let given = b.reals(&given.collect::<Vec<_>>(), target.component.width());
    let element = |column: u8, row: u8| match (sources, &given[..]) {
        (_, &[only]) if target.has_columns() && column != row => only.constant(0.0),
        (_, &[only]) => only,
        ([source], _) if source.has_columns() && target.has_columns() => {
            let is_given = column < source.columns && row < source.rows;
            if is_given {
                given[usize::from(column * source.rows + row)]
            } else {
                given[0].constant((column == row).into())
            }
        }
        _ => given[usize::from(column * target.rows + row)],
    };
    (0..target.columns).flat_map(|column| (0..target.rows).flat_map(move |row| element(column, row).words())).collect()
}
