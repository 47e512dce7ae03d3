//! What operators, constructors and built-in functions compute. Constant expressions and programs both come from here.

use super::{
    builtin::Overload,
    operator::Binary,
    reflection::{BasicType, Component},
    types::Type,
};
use crate::shader::{Builder, Op, Value};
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
            Self::Negate(Component::Float) => each(&|word| b.negate(word)),
            Self::Negate(_) => each(&|word| b.int_subtract(b.int(0), word)),
            Self::Not => each(&|word| b.not(word)),
            Self::Each(operator, component) => {
                let (left, right) = (&operands[0], &operands[1]);
                let pair =
                    |index| binary(b, *operator, *component, left[index % left.len()], right[index % right.len()]);
                (0..left.len().max(right.len())).map(pair).collect()
            }
            Self::Product { inner } => product(b, &operands[0], &operands[1], *inner),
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

type Formula = fn(&Builder, Value, Value) -> Value;

/// `component` is that of the left operand.
fn binary(b: &Builder, operator: Binary, component: Component, left: Value, right: Value) -> Value {
    let choose = |for_floats: Formula, for_signed: Formula, for_others: Formula| match component {
        Component::Float => for_floats(b, left, right),
        Component::Int => for_signed(b, left, right),
        _ => for_others(b, left, right),
    };
    let other = |operator, left, right| binary(b, operator, component, left, right);
    match operator {
        Binary::Add => choose(Builder::add, Builder::int_add, Builder::int_add),
        Binary::Subtract => choose(Builder::subtract, Builder::int_subtract, Builder::int_subtract),
        Binary::Multiply => choose(Builder::multiply, Builder::int_multiply, Builder::int_multiply),
        Binary::Divide => choose(Builder::divide, Builder::int_divide, Builder::uint_divide),
        Binary::Remainder => b.int_subtract(left, b.int_multiply(other(Binary::Divide, left, right), right)),
        Binary::Less => choose(Builder::less, Builder::int_less, Builder::uint_less),
        Binary::LessOrEqual if component == Component::Float => b.less_or_equal(left, right),
        Binary::LessOrEqual => b.not(other(Binary::Less, right, left)),
        Binary::Greater => other(Binary::Less, right, left),
        Binary::GreaterOrEqual => other(Binary::LessOrEqual, right, left),
        Binary::Equal => choose(Builder::equal, Builder::int_equal, Builder::int_equal),
        Binary::NotEqual if component == Component::Float => b.not_equal(left, right),
        Binary::NotEqual => b.not(b.int_equal(left, right)),
        Binary::And | Binary::BitAnd => b.and(left, right),
        Binary::Or | Binary::BitOr => b.or(left, right),
        Binary::Xor | Binary::BitXor => b.xor(left, right),
        Binary::ShiftLeft => b.apply(Op::ShiftLeft, &[left, right]),
        Binary::ShiftRight if component == Component::Int => b.apply(Op::IntShiftRight, &[left, right]),
        Binary::ShiftRight => b.apply(Op::ShiftRight, &[left, right]),
    }
}

/// A row at a time, as fixed function does, so that the two give the same positions.
fn product(b: &Builder, left: &[Value], right: &[Value], inner: usize) -> Vec<Value> {
    let height = left.len() / inner;
    let rows: Vec<Vec<Value>> = (0..height).map(|row| left[row..].iter().step_by(height).copied().collect()).collect();
    right.chunks(inner).flat_map(|column| rows.iter().map(move |row| b.dot(row, column))).collect()
}

fn all_equal(b: &Builder, kind: &Type, left: &[Value], right: &[Value]) -> Value {
    let pairs = kind.components().into_iter().zip(left.iter().zip(right));
    let equal = pairs.map(|(component, (&left, &right))| binary(b, Binary::Equal, component, left, right));
    equal.reduce(|all, next| b.and(all, next)).unwrap_or(Value::TRUE)
}

pub fn convert(b: &Builder, word: Value, from: Component, to: Component) -> Value {
    use Component::*;
    match (from, to) {
        (Int, Float) => b.int_to_float(word),
        (Uint, Float) => b.uint_to_float(word),
        (Float, Int) => b.to_int(word),
        (Float, Uint) => b.to_uint(word),
        (Bool, Float) => b.and(word, b.float(1.0)),
        (Bool, Int | Uint) => b.and(word, b.int(1)),
        (Float | Int | Uint, Bool) => binary(b, Binary::NotEqual, from, word, Value::FALSE),
        _ => word,
    }
}

fn construct(b: &Builder, target: BasicType, sources: &[BasicType], operands: &[Vec<Value>]) -> Vec<Value> {
    let given =
        sources.iter().zip(operands).flat_map(|(source, words)| words.iter().map(|&word| (source.component, word)));
    let words: Vec<Value> = given.map(|(from, word)| convert(b, word, from, target.component)).collect();
    let matrix = |element: &dyn Fn(u8, u8) -> Value| {
        (0..target.columns).flat_map(|column| (0..target.rows).map(move |row| element(column, row))).collect()
    };
    match (sources, &words[..]) {
        (_, &[word]) if target.has_columns() => matrix(&|column, row| if column == row { word } else { b.float(0.0) }),
        (_, &[word]) => vec![word; target.size()],
        ([source], _) if source.has_columns() && target.has_columns() => matrix(&|column, row| {
            let is_given = column < source.columns && row < source.rows;
            if is_given { words[usize::from(column * source.rows + row)] } else { b.float((column == row).into()) }
        }),
        _ => words[..target.size()].to_vec(),
    }
}
