//! The types that a shader writes down: arrays and structures (GLSL 1.20, sections 4.1.8 and 4.1.9).

use super::{checker::Checker, operands::Operand, symbols::Symbol};
use crate::glsl::{
    dialect::rule,
    limits::{MAX_DEFINED_WORDS, MAX_STRUCTURE_NESTING, MAX_TYPE_WORDS},
    messages::{Result, Short, ensure, mistake},
    reflection::Component,
    source::Position,
    syntax::{ArraySuffix, Declarator, Expression, Form, Specifier, StructureDefinition},
    types::{Structure, Type},
};
use std::sync::Arc;

/// An array of a length that is known or not.
pub fn array_of(element: Type, length: Option<usize>, position: Position) -> Result<Type> {
    ensure!(element != Type::Void, position, "an array cannot hold void");
    ensure!(element.as_array().is_none(), position, "an array cannot hold arrays");
    Ok(if element == Type::Invalid { element } else { Type::array(element, length) })
}

/// Passes on a type of at most `limit` scalars.
pub fn within(limit: usize, kind: Type, position: Position) -> Result<Type> {
    ensure!(kind.size() <= limit, position, "{kind} is too large: the limit is {limit} scalars");
    Ok(kind)
}

pub fn array_length(operand: &Operand) -> Result<usize> {
    let position = operand.position;
    ensure!(operand.kind.is_one_integer(), position, "the length of an array must be int, not {}", operand.kind);
    let length = operand.integer().ok_or_else(|| mistake!(position, "the length of an array must be constant"))?;
    ensure!(length > 0, position, "the length of an array must be positive, not {length}");
    Ok(length as usize)
}

impl Checker<'_> {
    /// Reports its mistakes.
    pub fn specifier(&mut self, specifier: &Specifier) -> Type {
        self.specifier_within(MAX_TYPE_WORDS, specifier)
    }

    pub fn specifier_within(&mut self, limit: usize, specifier: &Specifier) -> Type {
        let kind = self.find_type(specifier.name, specifier.position).and_then(|kind| {
            let may_have_precision = kind.basic().is_some_and(|basic| basic.component != Component::Bool);
            let is_proper = !specifier.has_precision || may_have_precision || kind == Type::Invalid;
            ensure!(is_proper, specifier.position, "{kind} cannot have a precision");
            if let Some(suffix) = &specifier.array {
                self.compilation.require(rule::ARRAY_VALUES, suffix.position, "`[]` after a type")?;
            }
            Ok(self.with_suffix_within(limit, within(limit, kind, specifier.position)?, &specifier.array))
        });
        self.report(kind).unwrap_or(Type::Invalid)
    }

    /// Reports its mistakes.
    pub fn with_suffix(&mut self, element: Type, suffix: &Option<ArraySuffix>) -> Type {
        self.with_suffix_within(MAX_TYPE_WORDS, element, suffix)
    }

    fn with_suffix_within(&mut self, limit: usize, element: Type, suffix: &Option<ArraySuffix>) -> Type {
        let Some(ArraySuffix { length, position }) = suffix else { return element };
        let start = self.steps.len();
        let length = length.as_ref().map(|length| self.length_operand(length));
        self.steps.truncate(start);
        if length.as_ref().is_some_and(Operand::is_invalid) {
            return Type::Invalid;
        }
        let length = length.as_ref().map(array_length).transpose();
        let kind = length.and_then(|length| within(limit, array_of(element, length, *position)?, *position));
        self.report(kind).unwrap_or(Type::Invalid)
    }

    /// A sequence of constants will do as the value of a constant, but not as a length.
    fn length_operand(&mut self, length: &Expression) -> Operand {
        let has_sequence = self.syntax.nodes[length.clone()].iter().any(|node| matches!(node.form, Form::Sequence));
        let operand = self.expression(length);
        Operand { constant: operand.constant.filter(|_| !has_sequence), ..operand }
    }

    pub fn structure(&mut self, definition: &StructureDefinition) -> Result {
        let kind = self.structure_type(definition);
        let kind = self.report(kind).unwrap_or(Type::Invalid);
        self.structures.push(kind.clone());
        definition.identifier.map_or(Ok(()), |identifier| self.declare_symbol(identifier, Symbol::Structure(kind)))
    }

    fn structure_type(&mut self, definition: &StructureDefinition) -> Result<Type> {
        let name = definition.identifier.map_or("".into(), |identifier| self.compilation.names.shared(identifier.name));
        let mut structure = Structure::new(name);
        for fields in &definition.fields {
            let base = self.specifier_within(MAX_DEFINED_WORDS, &fields.specifier);
            for &Declarator { identifier, ref array, .. } in &fields.declarators {
                let (kind, name) = (
                    self.with_suffix_within(MAX_DEFINED_WORDS, base.clone(), array),
                    self.compilation.names.shared(identifier.name),
                );
                if kind == Type::Invalid {
                    return Ok(kind);
                }
                let (position, shown) = (identifier.position, Short(&name));
                self.check_not_reserved(identifier)?;
                ensure!(kind != Type::Void && !kind.lacks_length(), position, "the field `{shown}` cannot be {kind}");
                ensure!(structure.field(&name).is_none(), position, "there is already a field `{shown}`");
                structure.add(name, kind);
            }
        }
        let (kind, position) = (Type::Structure(Arc::new(structure)), definition.position);
        let kind = within(MAX_DEFINED_WORDS, kind, position)?;
        ensure!(
            kind.nesting() <= MAX_STRUCTURE_NESTING,
            position,
            "structures nest past the limit of {MAX_STRUCTURE_NESTING}"
        );
        Ok(kind)
    }
}
