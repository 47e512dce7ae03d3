//! Prototypes and definitions of functions (GLSL 1.20, section 6.1).

use super::{
    checker::{Checker, OpenFunction},
    symbols::Symbol,
};
use crate::glsl::{
    code::{Action, FunctionId},
    dialect::rule,
    limits::MAX_OVERLOADS,
    messages::{Result, ensure, mistake},
    role::Role,
    source::Position,
    syntax::{self, Direction, Expression, Identifier, Prototype},
    types::Type,
    unit::{Body, Function, Parameter, Variable},
};

impl Checker<'_> {
    /// Reports its mistakes.
    fn parameter(&mut self, parameter: &syntax::Parameter) -> Parameter {
        let &syntax::Parameter { is_const, direction, ref specifier, ref array, .. } = parameter;
        let kind = self.specifier(specifier);
        let kind = self.with_suffix(kind, array);
        let checked = self.check_parameter(&kind, direction, specifier.position);
        Parameter { kind: self.report(checked).map_or(Type::Invalid, |()| kind), direction, is_const }
    }

    fn check_parameter(&mut self, kind: &Type, direction: Direction, position: Position) -> Result {
        ensure!(*kind != Type::Void && !kind.lacks_length(), position, "a parameter cannot be {kind}");
        if direction != Direction::In {
            ensure!(!kind.has_samplers(), position, "an `out` or `inout` parameter cannot be {kind}");
            self.require_array_values(kind, position, "passing out")?;
        }
        Ok(())
    }

    /// Reports the mistakes in its types.
    fn head(&mut self, prototype: &Prototype) -> Function {
        let Identifier { name, position } = prototype.identifier;
        let mut result = self.specifier(&prototype.result);
        if result.lacks_length() || result.has_samplers() {
            self.compilation.error(&mistake!(prototype.result.position, "a function cannot return {result}"));
            result = Type::Invalid;
        }
        let parameters = prototype.parameters.iter().map(|parameter| self.parameter(parameter)).collect();
        Function { name: self.compilation.names.shared(name), position, parameters, result, body: None }
    }

    /// Nothing if it has a mistake. Then calls by its name are not checked.
    fn declare_function(&mut self, function: Function, identifier: Identifier) -> Option<FunctionId> {
        let has_invalid_parameter = function.parameters.iter().any(|parameter| parameter.kind == Type::Invalid);
        let id = match has_invalid_parameter || function.result == Type::Invalid {
            true => None,
            false => {
                let id = self.add_function(function, identifier);
                self.report(id)
            }
        };
        if id.is_none() {
            self.excused.insert(identifier.name);
        }
        id
    }

    fn add_function(&mut self, function: Function, identifier: Identifier) -> Result<FunctionId> {
        let Identifier { name, position } = identifier;
        self.check_not_reserved(identifier)?;
        let is_taken = match self.symbols.find_in_this_scope(name) {
            Some(Symbol::Variable(_)) => self.has(rule::ONE_NAME_SPACE),
            symbol => symbol.is_some(),
        };
        ensure!(!is_taken, position, "`{}` is already declared in this scope", self.name(name));
        let is_proper = *function.name != *"main" || function.parameters.is_empty() && function.result == Type::Void;
        ensure!(
            is_proper,
            position,
            "`main` must be `void main()`, not `{} {}`",
            function.result,
            function.signature()
        );

        let overloads = self.overloads.entry(name).or_default();
        let has_same_types = |&id: &FunctionId| {
            let earlier = self.functions[id].parameters.iter().map(|parameter| &parameter.kind);
            earlier.eq(function.parameters.iter().map(|parameter| &parameter.kind))
        };
        if let Some(id) = overloads.iter().copied().find(has_same_types) {
            let earlier = &self.functions[id];
            ensure!(
                earlier.result == function.result,
                position,
                "`{}` was declared to return {}",
                earlier.signature(),
                earlier.result
            );
            ensure!(
                earlier.parameters == function.parameters,
                position,
                "`{}` was declared with other qualifiers",
                earlier.signature()
            );
            return Ok(id);
        }
        ensure!(
            overloads.len() < MAX_OVERLOADS,
            position,
            "`{}` has overloads past the limit of {MAX_OVERLOADS}",
            self.name(name)
        );
        overloads.push(self.functions.len());
        self.functions.push(function);
        Ok(self.functions.len() - 1)
    }

    pub fn prototype(&mut self, prototype: &Prototype) -> Result {
        let (function, identifier) = (self.head(prototype), prototype.identifier);
        self.declare_function(function, identifier);
        if !self.symbols.is_global() {
            self.compilation.require(rule::LOCAL_PROTOTYPES, identifier.position, "a prototype inside a function")?;
        }
        Ok(())
    }

    pub fn begin_function(&mut self, prototype: &Prototype) {
        let function = self.head(prototype);
        let (parameters, result, position) = (function.parameters.clone(), function.result.clone(), function.position);
        let mut id = self.declare_function(function, prototype.identifier);
        if let Some(defined) = id.take_if(|id| self.functions[*id].body.is_some()) {
            self.compilation.error(&mistake!(position, "`{}` is already defined", self.functions[defined].signature()));
        }
        if let Some(id) = id {
            self.functions[id].position = position;
        }
        let mut body = Body { steps: std::mem::take(&mut self.steps), ..Body::default() };
        self.effects_end = 0;

        self.symbols.begin_scope();
        for (Parameter { kind, direction, is_const }, written) in parameters.into_iter().zip(&prototype.parameters) {
            let name =
                written.identifier.map_or("".into(), |identifier| self.compilation.names.shared(identifier.name));
            let mut variable =
                Variable { is_const, ..Variable::new(name, kind, Role::Local, written.specifier.position) };
            variable.usage.is_written = direction == Direction::Out;
            let variable = self.add_variable(variable);
            body.parameters.push(variable);
            let declared = match written.identifier {
                Some(identifier) => self.declare_symbol(identifier, Symbol::Variable(variable)),
                None => self.compilation.require(
                    rule::UNNAMED_PARAMETERS,
                    written.specifier.position,
                    "a parameter without a name",
                ),
            };
            self.report(declared);
        }
        if self.has(rule::HIDDEN_PARAMETERS) {
            self.symbols.begin_scope()
        } else {
            self.symbols.extend_scope()
        }
        self.function = Some(OpenFunction { id, result, has_return: false, body });
    }

    pub fn end_function(&mut self) -> Result {
        self.symbols.end_scope();
        self.symbols.end_scope();
        let OpenFunction { id, result, has_return, mut body } = self.function.take().expect("a function is open");
        std::mem::swap(&mut body.steps, &mut self.steps);
        self.effects_end = 0;
        let Some(function) = id.map(|id| &mut self.functions[id]) else { return Ok(()) };
        function.body = Some(body);
        ensure!(
            has_return || result == Type::Void,
            function.position,
            "`{}` must return {result}, but has no `return`",
            function.signature()
        );
        Ok(())
    }

    pub fn return_statement(&mut self, value: Option<&Expression>, position: Position) -> Result {
        let function = self.function.as_mut().expect("statements are in functions");
        function.has_return = true;
        let result = function.result.clone();
        match value.map(|value| self.expression(value)) {
            _ if result == Type::Invalid => {}
            Some(value) if value.is_invalid() => {}
            Some(value) => {
                ensure!(result != Type::Void, position, "a void function cannot return a value");
                ensure!(value.kind == result, position, "the function must return {result}, not {}", value.kind);
                self.read(&value)?;
            }
            None => {
                ensure!(result == Type::Void, position, "the function must return {result}");
                self.emit(Action::Constant([].into()));
            }
        }
        self.emit(Action::Return);
        Ok(())
    }
}
