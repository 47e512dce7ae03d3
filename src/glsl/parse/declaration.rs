//! Declarations of variables, structures, interface blocks and functions.

use super::{
    parser::Parser,
    words::{Word, is_later_qualifier},
};
use crate::glsl::{
    dialect::rule,
    limits::MAX_STRUCTURE_NESTING,
    messages::{Result, ensure, mistake},
    qualifiers::{Passage, Storage},
    syntax::{
        ArraySuffix, BlockDefinition, Declaration, Declarator, Direction, InitialValue, Parameter, Prototype,
        Qualifiers, Specifier, Statement, StructureDefinition, TypeName,
    },
};

fn unqualified(specifier: Specifier, declarators: Vec<Declarator>) -> Declaration {
    Declaration { qualifiers: Qualifiers::default(), position: specifier.position, specifier, declarators }
}

impl Parser<'_> {
    pub fn is_at_declaration(&self) -> bool {
        match self.word_at(0) {
            Some(Word::Keyword) => !matches!(self.text(), "true" | "false"),
            Some(Word::Type(_)) => self.text_at(self.past_brackets()) != "(",
            Some(Word::Identifier) => {
                self.word_at(self.past_brackets()) == Some(Word::Identifier) || self.is_at_later_qualifier()
            }
            _ => false,
        }
    }

    fn is_at_later_qualifier(&self) -> bool {
        let is_type_next = matches!(self.word_at(1), Some(Word::Type(_) | Word::Keyword));
        self.word_at(0) != Some(Word::Keyword)
            && is_later_qualifier(self.text())
            && (is_type_next || self.word_at(2).is_some() && self.word_at(1).is_some())
    }

    /// Adds a declaration with its semicolon. If a function's body follows instead, returns its prototype.
    #[inline(never)]
    pub fn declaration(&mut self) -> Result<Option<Box<Prototype>>> {
        if self.word_at(1) == Some(Word::Identifier)
            && matches!(self.text_at(2), "," | ";")
            && let Some(statement) = self
                .accept_one_of(&[("invariant", Statement::Invariant as fn(_) -> _), ("precise", Statement::Precise)])
        {
            loop {
                let identifier = self.identifier()?;
                self.add(statement(identifier));
                if !self.accept(",") {
                    return self.expect(";").map(|()| None);
                }
            }
        }
        if self.word_at(0) == Some(Word::Keyword) && self.accept("precision") {
            return self.default_precision().map(|()| None);
        }
        let (position, qualifiers) = (self.position(), self.qualifiers()?);
        if let Some(Storage::In | Storage::Out | Storage::Uniform | Storage::Buffer) = qualifiers.storage {
            if self.word_at(0) == Some(Word::Identifier) && self.text_at(1) == "{" {
                return self.interface_block(qualifiers).map(|()| None);
            }
            if !qualifiers.layouts.is_empty() && self.accept(";") {
                self.add(Statement::Defaults(Box::new(qualifiers), position));
                return Ok(None);
            }
        }
        let specifier = self.specifier_after(&qualifiers)?;
        if self.text_at(1) == "(" && self.word_at(0) == Some(Word::Identifier) {
            let is_plain = qualifiers.storage.is_none()
                && qualifiers.passage == Passage::default()
                && !qualifiers.promises.is_any();
            ensure!(is_plain, position, "the result of a function cannot have a qualifier");
            let prototype = Prototype {
                qualifiers,
                result: specifier,
                identifier: self.identifier()?,
                parameters: self.parameters()?,
            };
            if self.text() == "{" {
                return Ok(Some(Box::new(prototype)));
            }
            self.add(Statement::Prototype(Box::new(prototype)));
        } else {
            // The grammar lets the first name be missing, as in `int, i;`.
            let is_empty = !self.accept(",") && self.text() == ";";
            let declarators = if is_empty { Vec::new() } else { self.declarators(true)? };
            self.add(Statement::Declaration(Box::new(Declaration { qualifiers, specifier, declarators, position })));
        }
        self.expect(";").map(|()| None)
    }

    /// The declaration in a loop's condition.
    pub fn condition_declaration(&mut self) -> Result<Box<Declaration>> {
        let (specifier, identifier) = (self.specifier(0)?, self.identifier()?);
        self.expect("=")?;
        let declarator = Declarator { identifier, arrays: Vec::new(), initialiser: Some(self.initial_value()?) };
        Ok(Box::new(unqualified(specifier, vec![declarator])))
    }

    fn interface_block(&mut self, qualifiers: Qualifiers) -> Result {
        let (identifier, mut members) = (self.identifier()?, Vec::new());
        self.expect("{")?;
        while members.is_empty() || !self.accept("}") {
            let (position, qualifiers) = (self.position(), self.qualifiers()?);
            if self.text() == "struct" {
                let subject = "defining a structure inside an interface block";
                self.compilation.require(rule::EMBEDDED_STRUCTURES, position, subject)?;
            }
            let (specifier, declarators) = (self.specifier_after(&qualifiers)?, self.declarators(false)?);
            members.push(Declaration { qualifiers, specifier, declarators, position });
            self.expect(";")?;
        }
        let instance = match self.accept_identifier() {
            Some(identifier) => Some(Declarator { identifier, arrays: self.array_suffixes()?, initialiser: None }),
            None => None,
        };
        self.add(Statement::InterfaceBlock(Box::new(BlockDefinition { qualifiers, identifier, members, instance })));
        self.expect(";")
    }

    fn specifier_after(&mut self, qualifiers: &Qualifiers) -> Result<Specifier> {
        Ok(Specifier { has_precision: qualifiers.has_precision, ..self.specifier(0)? })
    }

    /// `nesting` counts the definitions of structures around it.
    fn specifier(&mut self, nesting: usize) -> Result<Specifier> {
        let (position, language) = (self.position(), self.compilation.dialect.language);
        ensure!(!self.is_at_later_qualifier(), position, "`{}` is not allowed here in {language}", self.text());
        if self.text() == "layout" && self.text_at(1) == "(" {
            self.compilation.require(rule::LAYOUTS, position, "`layout`")?;
        }
        let has_precision = self.accept_precision();
        let name = match self.text() {
            "struct" => self.structure(nesting)?,
            _ => self.accept_type_name().ok_or_else(|| self.expected("a type"))?,
        };
        Ok(Specifier { name, arrays: self.array_suffixes()?, has_precision, position })
    }

    fn structure(&mut self, nesting: usize) -> Result<TypeName> {
        let position = self.advance();
        if nesting > 0 {
            self.compilation.require(rule::EMBEDDED_STRUCTURES, position, "defining a structure inside another")?;
        }
        ensure!(nesting < MAX_STRUCTURE_NESTING, position, "structures nest past the limit of {MAX_STRUCTURE_NESTING}");
        let (identifier, mut fields) = (self.accept_identifier(), Vec::new());
        self.expect("{")?;
        while fields.is_empty() || !self.accept("}") {
            let (specifier, declarators) = (self.specifier(nesting + 1)?, self.declarators(false)?);
            fields.push(unqualified(specifier, declarators));
            self.expect(";")?;
        }
        self.add(Statement::Structure(Box::new(StructureDefinition { identifier, fields, position })));
        self.structure_count += 1;
        Ok(TypeName::Definition(self.structure_count - 1))
    }

    fn array_suffixes(&mut self) -> Result<Vec<ArraySuffix>> {
        let mut suffixes = Vec::new();
        while self.text() == "[" {
            let position = self.advance();
            let length = if self.text() == "]" { None } else { Some(self.single_expression()?) };
            self.expect("]")?;
            suffixes.push(ArraySuffix { length, position });
        }
        Ok(suffixes)
    }

    fn initial_value(&mut self) -> Result<InitialValue> {
        if self.text() != "{" {
            return self.single_expression().map(InitialValue::Expression);
        }
        let (position, mut items) = (self.advance(), Vec::new());
        self.compilation.require(rule::PACK_420, position, "a list in braces")?;
        self.descend()?;
        while items.is_empty() || self.accept(",") && self.text() != "}" {
            items.push(self.initial_value()?);
        }
        self.ascend();
        self.expect("}").map(|()| InitialValue::List(items, position))
    }

    fn declarators(&mut self, may_initialise: bool) -> Result<Vec<Declarator>> {
        let mut declarators = Vec::with_capacity(1);
        while declarators.is_empty() || self.accept(",") {
            let (identifier, arrays) = (self.identifier()?, self.array_suffixes()?);
            let initialiser = if may_initialise && self.accept("=") { Some(self.initial_value()?) } else { None };
            declarators.push(Declarator { identifier, arrays, initialiser });
        }
        Ok(declarators)
    }

    fn parameters(&mut self) -> Result<Vec<Parameter>> {
        self.expect("(")?;
        if self.text_at(1) == ")" {
            self.accept("void");
        }
        let mut parameters = Vec::new();
        while !self.accept(")") {
            if !parameters.is_empty() && !self.accept(",") {
                return Err(self.expected("`,` or `)`"));
            }
            parameters.push(self.parameter()?);
        }
        Ok(parameters)
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let (position, qualifiers) = (self.position(), self.qualifiers()?);
        let Qualifiers { is_const, promises, .. } = qualifiers;
        let is_plain = qualifiers.passage == Passage::default()
            && qualifiers.layouts.is_empty()
            && qualifiers.subroutine.is_none();
        let direction = match qualifiers.storage {
            None | Some(Storage::Const | Storage::In) if is_plain => Direction::In,
            Some(Storage::Out) if is_plain => Direction::Out,
            Some(Storage::InOut) if is_plain => Direction::InOut,
            _ => return Err(mistake!(position, "a parameter cannot have this qualifier")),
        };
        ensure!(!is_const || direction == Direction::In, position, "a `const` parameter cannot be `out` or `inout`");
        let specifier = self.specifier_after(&qualifiers)?;
        let identifier = self.accept_identifier();
        Ok(Parameter { is_const, direction, promises, specifier, identifier, arrays: self.array_suffixes()? })
    }
}
