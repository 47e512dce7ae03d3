//! The types that a shader writes down: arrays and structures (GLSL 1.20, sections 4.1.8 and 4.1.9).

use super::{checker::Checker, operands::Operand, symbols::Symbol};
use crate::glsl::{
    dialect::rule,
    limits::{MAX_DEFINED_WORDS, MAX_STRUCTURE_NESTING, MAX_TYPE_WORDS},
    messages::{Result, Short, ensure, mistake},
    source::Position,
    syntax::{ArraySuffix, Declarator, Expression, Form, Specifier, StructureDefinition},
    types::{Component, Structure, Type},
};
use crate::shader::{Dimension, SamplerType, Stage, TexelType};
use std::sync::Arc;

/// Passes on a type of at most `limit` scalars.
pub fn within(limit: usize, kind: Type, position: Position) -> Result<Type> {
    ensure!(
        kind.element_count().saturating_mul(kind.innermost().size()) <= limit,
        position,
        "{kind} is too large: the limit is {limit} scalars"
    );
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
            if let Some(basic) =
                kind.basic().filter(|_| !specifier.has_precision && self.has(rule::REQUIRED_PRECISIONS))
            {
                ensure!(self.has_default_precision(basic.component), specifier.position, "{kind} needs a precision");
            }
            if let Some(suffix) = specifier.arrays.first() {
                self.compilation.require(rule::ARRAY_VALUES, suffix.position, "`[]` after a type")?;
            }
            Ok(self.with_suffixes_within(limit, within(limit, kind, specifier.position)?, &specifier.arrays))
        });
        self.report(kind).unwrap_or(Type::Invalid)
    }

    /// GLSL ES 3.10, section 4.7.4.
    fn has_default_precision(&self, component: Component) -> bool {
        let is_predeclared = match component {
            Component::Float => self.stage() != Stage::Fragment,
            Component::Sampler(SamplerType { dimension, is_shadow, texel }) => {
                matches!(dimension, Dimension::D2 | Dimension::Cube) && !is_shadow && texel == TexelType::Float
            }
            Component::Image(_) => false,
            _ => true,
        };
        is_predeclared || self.symbols.has_precision(component)
    }

    /// Reports its mistakes.
    pub fn with_suffixes(&mut self, element: Type, suffixes: &[ArraySuffix]) -> Type {
        self.with_suffixes_within(MAX_TYPE_WORDS, element, suffixes)
    }

    pub fn with_suffixes_within(&mut self, limit: usize, mut kind: Type, suffixes: &[ArraySuffix]) -> Type {
        for ArraySuffix { length, position } in suffixes.iter().rev() {
            let length = length.as_ref().map(|length| self.operand_without_steps(length));
            if length.as_ref().is_some_and(Operand::is_invalid) {
                return Type::Invalid;
            }
            let array = length
                .as_ref()
                .map(array_length)
                .transpose()
                .and_then(|length| self.array_within(limit, kind, length, *position));
            kind = self.report(array).unwrap_or(Type::Invalid);
        }
        kind
    }

    /// An array of a length that is known or not.
    pub fn array_within(
        &mut self,
        limit: usize,
        element: Type,
        length: Option<usize>,
        position: Position,
    ) -> Result<Type> {
        ensure!(element != Type::Void, position, "an array cannot hold void");
        if element.as_array().is_some() {
            self.compilation.require(rule::ARRAYS_OF_ARRAYS, position, "an array of arrays")?;
            ensure!(
                element.nesting() < MAX_STRUCTURE_NESTING,
                position,
                "arrays nest past the limit of {MAX_STRUCTURE_NESTING}"
            );
        }
        within(limit, if element == Type::Invalid { element } else { Type::array(element, length) }, position)
    }

    /// For what has to be constant. A sequence of constants may do as the value of a constant, but never here.
    pub fn operand_without_steps(&mut self, expression: &Expression) -> Operand {
        let has_sequence = self.syntax.nodes[expression.clone()].iter().any(|node| matches!(node.form, Form::Sequence));
        let (start, operand) = (self.steps.len(), self.expression(expression));
        self.steps.truncate(start);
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
            for &Declarator { identifier, ref arrays, .. } in &fields.declarators {
                let (kind, name) = (
                    self.with_suffixes_within(MAX_DEFINED_WORDS, base.clone(), arrays),
                    self.compilation.names.shared(identifier.name),
                );
                if kind == Type::Invalid {
                    return Ok(kind);
                }
                let (position, shown) = (identifier.position, Short(&name));
                self.check_not_reserved(identifier)?;
                let is_plain =
                    kind.component() != Some(Component::Counter) && !matches!(kind.innermost(), Type::Subroutine(_));
                ensure!(
                    kind != Type::Void && !kind.lacks_any_length() && is_plain,
                    position,
                    "the field `{shown}` cannot be {kind}"
                );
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
