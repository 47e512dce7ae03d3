//! The types that operators take and give (GLSL 1.20, sections 5.8 and 5.9).

use super::{checker::Checker, operands::Operand};
use crate::glsl::{
    code::Action,
    dialect::rule,
    messages::{Result, ensure, mistake},
    operation::Operation,
    operator::{Binary, Unary},
    source::Position,
    types::{BOOL, BasicType, Component, FLOAT, Type},
};
use std::fmt::Display;

struct Prepared {
    operation: Operation,
    /// What the left operand has to be read as.
    left: Type,
    result: Type,
}

/// For the operators that work on numbers, once both operands have the same kind of component.
fn arithmetic(operator: Binary, left: BasicType, right: BasicType) -> Option<(Operation, BasicType)> {
    if !left.is_numeric() || left.component != right.component {
        return None;
    }
    let each = Operation::Each(operator, left.component);
    if left.count() == 1 || right.count() == 1 {
        return Some((each, if left.count() == 1 { right } else { left }));
    }
    if operator != Binary::Multiply || !(left.has_columns() || right.has_columns()) {
        return (left == right).then_some((each, left));
    }
    // A vector on the left is a row.
    let (inner, result) = match left.has_columns() {
        true => (left.columns, BasicType::matrix(right.columns, left.rows)),
        false => (left.rows, FLOAT.with_rows(right.columns)),
    };
    (inner == right.rows)
        .then_some((Operation::Product { inner: inner.into(), component: left.component }, result.of(left.component)))
}

fn operation(operator: Binary, left: &Type, right: &Type) -> Option<(Operation, BasicType)> {
    use Binary::*;
    if let Equal | NotEqual = operator {
        let operation = if operator == Equal { Operation::Equal } else { Operation::NotEqual };
        return (left == right && *left != Type::Void && !left.has_opaque()).then(|| (operation(left.clone()), BOOL));
    }
    let (left, right) = (left.basic()?, right.basic()?);
    let test =
        |is_allowed: bool| (is_allowed && left == right).then_some((Operation::Each(operator, left.component), BOOL));
    match operator {
        Less | Greater | LessOrEqual | GreaterOrEqual => test(left.is_numeric() && left.count() == 1),
        And | Or | Xor => test(left == BOOL),
        ShiftLeft | ShiftRight => {
            let fits = left.is_integer() && right.is_integer() && (right.rows == 1 || right.rows == left.rows);
            fits.then_some((Operation::Each(operator, left.component), left))
        }
        Remainder | BitAnd | BitXor | BitOr => arithmetic(operator, left, right).filter(|_| left.is_integer()),
        Add | Subtract | Multiply | Divide => arithmetic(operator, left, right),
        Equal | NotEqual => unreachable!("these take any type"),
    }
}

impl Checker<'_> {
    fn require_integer_operator(&self, operator: impl Display, position: Position) -> Result {
        let language = self.compilation.dialect.language;
        ensure!(self.has(rule::TRUE_INTEGERS), position, "the operator `{operator}` is reserved in {language}");
        Ok(())
    }

    /// The type that an operand has once it is converted to go with the other.
    fn beside(&self, kind: &Type, other: &Type) -> Type {
        let converted = kind.basic().zip(other.basic()).map(|(own, other)| own.of(other.component).into());
        converted.filter(|converted| self.converts(kind, converted)).unwrap_or_else(|| kind.clone())
    }

    /// Refuses what GLSL 1.10 cannot do with an array.
    pub fn require_array_values(&mut self, kind: &Type, position: Position, doing: &str) -> Result {
        if kind.as_array().is_some() {
            self.compilation.require(rule::ARRAY_VALUES, position, format_args!("{doing} {kind}"))?;
        }
        Ok(())
    }

    pub fn unary(&mut self, operator: Unary, operand: &Operand, position: Position) -> Result<Operand> {
        if operator == Unary::Complement {
            self.require_integer_operator(operator.symbol(), position)?;
        }
        let operation = match (operator, operand.kind.basic()) {
            (Unary::Complement, Some(basic)) if basic.is_integer() => Operation::Not,
            (Unary::Not, Some(BOOL)) => Operation::Not,
            (Unary::Plus, Some(basic)) if basic.is_numeric() => Operation::Identity,
            (Unary::Minus, Some(basic)) if basic.is_numeric() => Operation::Negate(basic.component),
            _ => return Err(mistake!(position, "`{}` cannot take {}", operator.symbol(), operand.kind)),
        };
        self.read(operand)?;
        self.operate(operation, std::slice::from_ref(operand), operand.kind.clone(), position)
    }

    /// Chooses the operation, and reads the right operand for it.
    fn prepare(&mut self, operator: Binary, left: &Type, right: &mut Operand, position: Position) -> Result<Prepared> {
        use Binary::*;
        if let Remainder | ShiftLeft | ShiftRight | BitAnd | BitXor | BitOr = operator {
            self.require_integer_operator(operator, position)?;
        }
        let (left_kind, right_kind) = match operator {
            ShiftLeft | ShiftRight => (left.clone(), right.kind.clone()),
            _ => (self.beside(left, &right.kind), self.beside(&right.kind, left)),
        };
        let (operation, result) = operation(operator, &left_kind, &right_kind)
            .ok_or_else(|| mistake!(position, "`{operator}` cannot take {left} and {}", right.kind))?;
        self.require_array_values(left, position, "comparing")?;
        self.read_as(right, &right_kind)?;
        Ok(Prepared { operation, left: left_kind, result: result.into() })
    }

    pub fn binary(
        &mut self,
        operator: Binary,
        left: &mut Operand,
        right: &mut Operand,
        position: Position,
    ) -> Result<Operand> {
        let Prepared { operation, left: left_kind, result: kind } =
            self.prepare(operator, &left.kind, right, position)?;
        self.read_as(left, &left_kind)?;
        if let Binary::And | Binary::Or = operator {
            self.steps[left.steps.end].action = Action::Guard(operator == Binary::And);
            self.emit(Action::EndIf);
        }
        self.operate(operation, &[left.clone(), right.clone()], kind, position)
    }

    pub fn choice(
        &mut self,
        condition: &Operand,
        first: &mut Operand,
        second: &mut Operand,
        position: Position,
    ) -> Result<Operand> {
        self.read_condition(condition, "`?:`")?;
        let kind = self.beside(&first.kind, &second.kind);
        let is_matched = self.converts(&second.kind, &kind) && !kind.has_opaque();
        ensure!(is_matched, position, "`?:` cannot choose between {} and {}", first.kind, second.kind);
        self.require_array_values(&kind, position, "choosing")?;
        self.read_as(first, &kind)?;
        self.read_as(second, &kind)?;
        self.steps[first.steps.end].action = Action::Else;
        self.emit(Action::EndIf);
        self.operate(Operation::Choose, &[condition.clone(), first.clone(), second.clone()], kind, position)
    }

    pub fn sequence(&mut self, first: &Operand, second: &Operand) -> Result<Operand> {
        self.read(second)?;
        let (kind, start) = (second.kind.clone(), first.steps.start);
        if let (Some(_), Some(words)) = (&first.constant, &second.constant) {
            return Ok(self.constant(kind, words.clone(), start, second.position));
        }
        self.emit(Action::Sequence);
        Ok(self.computed(kind, start, second.position))
    }

    pub fn assign(
        &mut self,
        operator: Option<Binary>,
        place: &Operand,
        value: &mut Operand,
        position: Position,
    ) -> Result<Operand> {
        self.write(place)?;
        let operation = match operator {
            Some(operator) => {
                let given = value.kind.clone();
                self.check_readable(place)?;
                let Prepared { operation, result, .. } = self.prepare(operator, &place.kind, value, position)?;
                ensure!(result == place.kind, position, "`{operator}=` cannot take {} and {given}", place.kind);
                Some(operation)
            }
            None => {
                ensure!(self.read_as(value, &place.kind)?, position, "cannot assign {} to {}", value.kind, place.kind);
                self.require_array_values(&place.kind, position, "assigning")?;
                None
            }
        };
        self.emit(Action::Assign { operation, gives_old_value: false });
        Ok(self.computed(place.kind.clone(), place.steps.start, position))
    }

    pub fn increment(
        &mut self,
        operator: Binary,
        is_postfix: bool,
        place: &Operand,
        position: Position,
    ) -> Result<Operand> {
        let basic = place.kind.basic().filter(|basic| basic.is_numeric());
        let basic = basic.ok_or_else(|| mistake!(position, "`{operator}{operator}` cannot take {}", place.kind))?;
        self.write(place)?;
        self.check_readable(place)?;
        self.emit(Action::Constant(match basic.component {
            Component::Float => [1f32.to_bits()].into(),
            Component::Double => bytemuck::cast::<_, [u32; 2]>(1f64).into(),
            _ => [1].into(),
        }));
        let operation = Some(Operation::Each(operator, basic.component));
        self.emit(Action::Assign { operation, gives_old_value: is_postfix });
        Ok(self.computed(basic, place.steps.start, position))
    }
}
