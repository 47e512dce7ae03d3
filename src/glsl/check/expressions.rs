//! Walks the nodes of an expression with a stack of operands.

use super::{
    checker::Checker,
    operands::{Operand, Origin},
};
use crate::glsl::{
    code::Action,
    dialect::rule,
    messages::{Result, ensure},
    names::Name,
    source::Position,
    syntax::{Expression, Form, Node},
    types::{BOOL, Component, FLOAT, INT, Type, UINT},
};

fn operand_count(form: Form) -> usize {
    match form {
        Form::Name(_)
        | Form::Float(_)
        | Form::Double(_)
        | Form::NoLength
        | Form::Int(_)
        | Form::Uint(_)
        | Form::Bool(_)
        | Form::Branch => 0,
        Form::Unary(_) | Form::Increment { .. } | Form::Field(_) | Form::Length => 1,
        Form::Binary(_) | Form::Assign(_) | Form::Sequence | Form::Index => 2,
        Form::Choice => 3,
        Form::Call { brackets, arguments, .. } => (brackets + arguments) as usize,
    }
}

impl Checker<'_> {
    /// Adds the expression's steps, and reports its mistakes.
    pub fn expression(&mut self, expression: &Expression) -> Operand {
        let (nodes, mut stack) = (&self.syntax.nodes[expression.clone()], Vec::new());
        for &node in nodes {
            if let Form::Branch = node.form {
                // The operator that follows says which kind of branch it is.
                self.emit(Action::Guard(true));
                continue;
            }
            let first = stack.len() - operand_count(node.form);
            let operands = &mut stack[first..];
            let is_excused = operands.iter().any(Operand::is_invalid) || self.has_too_many_constants();
            let result = if is_excused { Ok(self.invalid(node.position)) } else { self.node(node, operands) };
            let result = self.report(result).unwrap_or_else(|| self.invalid(node.position));
            stack.truncate(first);
            stack.push(result);
        }
        let root = stack.pop().expect("an expression has a root");
        let checked = self.check_not_instance(&root);
        self.report(checked).map_or(self.invalid(root.position), |()| root)
    }

    fn node(&mut self, Node { form, position }: Node, operands: &mut [Operand]) -> Result<Operand> {
        let start = self.steps.len();
        let may_start_with_instance = matches!(form, Form::Field(_) | Form::Length | Form::Index);
        for operand in &operands[usize::from(may_start_with_instance)..] {
            self.check_not_instance(operand)?;
        }
        if let Some(Origin::Instance { interface, indices }) = operands.first().map(|first| first.origin) {
            return self.reach_into(interface, indices, Node { form, position }, operands);
        }
        match (form, operands) {
            (Form::Name(name), _) => self.named(name, position),
            (Form::Float(value), _) => Ok(self.constant(FLOAT, [value.to_bits()].into(), start, position)),
            (Form::Double(value), _) => {
                let words = [value.to_bits() as u32, (value.to_bits() >> 32) as u32];
                Ok(self.constant(FLOAT.of(Component::Double), words.into(), start, position))
            }
            (Form::NoLength, _) => Ok(self.constant(Type::Void, [].into(), start, position)),
            (Form::Int(value), _) => Ok(self.constant(INT, [value as u32].into(), start, position)),
            (Form::Uint(value), _) => Ok(self.constant(UINT, [value].into(), start, position)),
            (Form::Bool(value), _) => Ok(self.boolean(value, position)),
            (Form::Unary(operator), [operand]) => self.unary(operator, operand, position),
            (Form::Increment { operator, is_postfix }, [place]) => {
                self.increment(operator, is_postfix, place, position)
            }
            (Form::Binary(operator), [left, right]) => self.binary(operator, left, right, position),
            (Form::Assign(operator), [place, value]) => self.assign(operator, place, value, position),
            (Form::Choice, [condition, first, second]) => self.choice(condition, first, second, position),
            (Form::Sequence, [first, second]) => {
                first.constant.take_if(|_| !self.has(rule::CONSTANT_SEQUENCES));
                self.sequence(first, second)
            }
            (Form::Field(name), [whole]) => self.field(whole, name, position),
            (Form::Length, [array]) => self.length(array, position),
            (Form::Index, [whole, index]) => self.index(whole, index, position),
            (Form::Call { callee, brackets, .. }, operands) => self.call(callee, brackets as usize, operands, position),
            _ => unreachable!("each form has its count of operands"),
        }
    }

    fn named(&mut self, name: Name, position: Position) -> Result<Operand> {
        if let Some(interface) = self.find_instance(name, position)? {
            return Ok(self.mention_instance(interface, position));
        }
        Ok(match self.find_variable(name, position)? {
            Some(id) => self.mention(id, position),
            None => self.invalid(position),
        })
    }

    pub fn boolean(&mut self, value: bool, position: Position) -> Operand {
        self.constant(BOOL, [if value { u32::MAX } else { 0 }].into(), self.steps.len(), position)
    }

    /// Takes the operand as the condition of `what`.
    pub fn read_condition(&mut self, condition: &Operand, what: &str) -> Result {
        let (kind, position) = (&condition.kind, condition.position);
        ensure!(
            condition.is_invalid() || *kind == BOOL.into(),
            position,
            "the condition of {what} must be bool, not {kind}"
        );
        self.read(condition)
    }
}
