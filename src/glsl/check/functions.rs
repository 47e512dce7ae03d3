//! Prototypes and definitions of functions (GLSL 1.20, section 6.1).

use super::{
    checker::{Checker, OpenFunction},
    symbols::Symbol,
};
use crate::glsl::{
    code::{Action, FunctionId},
    dialect::rule,
    limits::MAX_OVERLOADS,
    messages::{Result, Short, ensure, mistake},
    role::Role,
    source::Position,
    syntax::{self, Direction, Expression, Identifier, Prototype},
    types::{Component, Type},
    unit::{Body, Function, Parameter, Variable},
};

impl Checker<'_> {
    /// Reports its mistakes.
    fn parameter(&mut self, parameter: &syntax::Parameter) -> Parameter {
        let &syntax::Parameter { is_const, direction, promises, ref specifier, ref arrays, .. } = parameter;
        let kind = self.specifier(specifier);
        let kind = self.with_suffixes(kind, arrays);
        let checked = self.check_parameter(&kind, parameter);
        Parameter { kind: self.report(checked).map_or(Type::Invalid, |()| kind), direction, is_const, promises }
    }

    fn check_parameter(&mut self, kind: &Type, parameter: &syntax::Parameter) -> Result {
        let position = parameter.specifier.position;
        let is_value = !matches!(kind.innermost(), Type::Void | Type::Subroutine(_)) && !kind.lacks_any_length();
        ensure!(is_value, position, "a parameter cannot be {kind}");
        let is_image = matches!(kind.component(), Some(Component::Image(_)));
        ensure!(is_image || !parameter.promises.is_any(), position, "{kind} cannot have a memory qualifier");
        if parameter.direction != Direction::In {
            ensure!(!kind.has_opaque(), position, "an `out` or `inout` parameter cannot be {kind}");
            self.require_array_values(kind, position, "passing out")?;
        }
        Ok(())
    }

    /// Reports the mistakes in its types.
    pub fn head(&mut self, prototype: &Prototype) -> Function {
        let Identifier { name, position } = prototype.identifier;
        let mut result = self.specifier(&prototype.result);
        if result.lacks_any_length() || result.has_opaque() {
            self.compilation.error(&mistake!(prototype.result.position, "a function cannot return {result}"));
            result = Type::Invalid;
        }
        let parameters = prototype.parameters.iter().map(|parameter| self.parameter(parameter)).collect();
        let mut function = Function {
            name: self.compilation.names.shared(name),
            position,
            parameters,
            result,
            subroutine: None,
            body: None,
        };
        let subroutine = self.subroutine_of(&function, &prototype.qualifiers);
        function.subroutine = self.report(subroutine).flatten();
        function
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
            if function.subroutine.is_some() {
                self.functions[id].subroutine = function.subroutine;
            }
            return Ok(id);
        }
        let is_subroutine =
            function.subroutine.is_some() || overloads.iter().any(|&id| self.functions[id].subroutine.is_some());
        ensure!(
            overloads.is_empty() || !is_subroutine,
            position,
            "the subroutine `{}` cannot be overloaded",
            Short(&function.name)
        );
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
        match prototype.qualifiers.subroutine.as_deref() {
            Some([]) => self.declare_subroutine_type(function, identifier)?,
            Some(_) => return Err(mistake!(identifier.position, "a subroutine cannot have a prototype")),
            None => drop(self.declare_function(function, identifier)),
        }
        if !self.symbols.is_global() {
            self.compilation.require(rule::LOCAL_PROTOTYPES, identifier.position, "a prototype inside a function")?;
        }
        Ok(())
    }

    pub fn begin_function(&mut self, prototype: &Prototype) {
        let function = self.head(prototype);
        if prototype.qualifiers.subroutine.as_ref().is_some_and(Vec::is_empty) {
            self.compilation.error(&mistake!(function.position, "a subroutine type cannot have a body"));
        }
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
        for (Parameter { kind, direction, is_const, promises }, written) in
            parameters.into_iter().zip(&prototype.parameters)
        {
            let name =
                written.identifier.map_or("".into(), |identifier| self.compilation.names.shared(identifier.name));
            let mut variable =
                Variable { is_const, promises, ..Variable::new(name, kind, Role::Local, written.specifier.position) };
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
        self.function = Some(OpenFunction { id, result, has_return: false, open_branches: 0, body });
    }

    pub fn end_function(&mut self) -> Result {
        self.symbols.end_scope();
        self.symbols.end_scope();
        let OpenFunction { id, result, has_return, mut body, .. } = self.function.take().expect("a function is open");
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

    pub fn open_function(&mut self) -> &mut OpenFunction {
        self.function.as_mut().expect("statements are in functions")
    }

    pub fn return_statement(&mut self, value: Option<&Expression>, position: Position) -> Result {
        let function = self.open_function();
        function.has_return = true;
        let result = function.result.clone();
        match value.map(|value| self.expression(value)) {
            _ if result == Type::Invalid => {}
            Some(value) if value.is_invalid() => {}
            Some(mut value) => {
                ensure!(result != Type::Void, position, "a void function cannot return a value");
                let fits = (value.kind == result || self.has(rule::PACK_420)) && self.read_as(&mut value, &result)?;
                ensure!(fits, position, "the function must return {result}, not {}", value.kind);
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
