//! Calls: which function is meant, and how its arguments are passed (GLSL 4.50, section 6.1).

use super::{
    checker::Checker,
    fits::{Choice, Fit},
    initialisers::completed,
    operands::{Operand, conversion},
    specifiers::{array_length, within},
    symbols::Symbol,
};
use crate::glsl::{
    builtin::{self, Overload},
    code::{Action, FunctionId, Outputs, Then},
    dialect::rule,
    limits::MAX_TYPE_WORDS,
    messages::{Result, Short, ensure, mistake},
    names::Name,
    qualifiers::Promises,
    role::Role,
    source::Position,
    syntax::{Direction, TypeName},
    types::{Component, Type, basic_type, signature},
};

impl Checker<'_> {
    /// The first `brackets` operands are what stands in brackets after the name.
    pub fn call(
        &mut self,
        callee: TypeName,
        brackets: usize,
        operands: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        if let TypeName::Named(name) = callee {
            if let Some(&Symbol::Variable(id)) = self.symbols.find(name)
                && self.variables[id].role == Role::Subroutine
            {
                return self.call_subroutine(id, brackets, operands, position);
            }
            if brackets == 0
                && self.find_structure(name).is_none()
                && (self.overloads.contains_key(&name) || basic_type(&self.compilation.names[name]).is_none())
            {
                return self.call_function(name, operands, position);
            }
        }
        let mut kind = within(MAX_TYPE_WORDS, self.find_type(callee, position)?, position)?;
        let (lengths, arguments) = operands.split_at_mut(brackets);
        for length in lengths.iter().rev() {
            self.compilation.require(rule::ARRAY_VALUES, position, "constructing an array")?;
            let length = (length.kind != Type::Void).then(|| array_length(length)).transpose()?;
            kind = self.array_within(MAX_TYPE_WORDS, kind, length, position)?;
        }
        if let Some(first) = arguments.first() {
            kind = within(
                MAX_TYPE_WORDS,
                completed(&kind, &Type::array(first.kind.clone(), Some(arguments.len()))),
                position,
            )?;
        }
        let value = self.construct(kind, arguments, position)?;
        // Each length has left a value on the stack.
        lengths.iter().try_rfold(
            value,
            |value, length| if value.is_invalid() { Ok(value) } else { self.sequence(length, &value) },
        )
    }

    fn call_function(&mut self, name: Name, arguments: &mut [Operand], position: Position) -> Result<Operand> {
        if let Some(Symbol::Variable(_) | Symbol::Instance(_)) =
            self.symbols.find(name).filter(|_| self.has(rule::ONE_NAME_SPACE))
        {
            return Err(mistake!(position, "`{}` is a variable, not a function", self.name(name)));
        }
        if self.excused.contains(&name) {
            return Ok(self.invalid(position));
        }
        let overloads = builtin::overloads(&self.compilation.names[name]);
        if let Some(own) = self.overloads.get(&name) {
            let choice = self.choose(own.iter().filter_map(|&id| Some((id, self.fit_function(id, arguments)?))));
            if !matches!(choice, Choice::None) || overloads.is_empty() || self.has(rule::HIDDEN_BUILT_INS) {
                let function = self.chosen(choice, name, arguments, position)?;
                return self.call_declared(function, arguments, position);
            }
        }
        if overloads.is_empty() {
            return self.unknown(name, position, "function").map(|()| self.invalid(position));
        }
        let fit = |overload: &Overload| {
            self.fit(overload.parameters.iter().map(|(kind, direction)| (kind, *direction)), arguments)
        };
        let available = overloads.iter().filter(|overload| self.has(overload.availability));
        let choice = self.choose(available.filter_map(|overload| Some((overload, fit(overload)?))));
        // One that fits and is not available makes for a better message.
        let missing = || {
            let mut fitting =
                overloads.iter().filter(|overload| !self.has(overload.availability) && fit(overload).is_some());
            let is_of_floats =
                |overload: &&Overload| overload.parameters.iter().all(|(kind, _)| !kind.contents().has_doubles);
            fitting
                .clone()
                .rfind(is_of_floats)
                .or(fitting.next().filter(|_| arguments.iter().any(|each| each.kind.contents().has_doubles)))
        };
        let overload = self.chosen(choice, name, arguments, position).or_else(|mistake| missing().ok_or(mistake))?;
        let subject = format!("`{}`", self.describe_call(name, arguments));
        self.compilation.require(overload.availability, position, subject)?;
        self.call_built_in(overload, arguments, position)
    }

    fn describe_call(&self, name: Name, arguments: &[Operand]) -> String {
        signature(&self.compilation.names[name], arguments.iter().map(|argument| &argument.kind))
    }

    pub fn fit_function(&self, function: FunctionId, arguments: &[Operand]) -> Option<Fit> {
        self.fit(
            self.functions[function].parameters.iter().map(|parameter| (&parameter.kind, parameter.direction)),
            arguments,
        )
    }

    fn chosen<T>(&self, choice: Choice<T>, name: Name, arguments: &[Operand], position: Position) -> Result<T> {
        let call = || self.describe_call(name, arguments);
        match choice {
            Choice::One(only) => Ok(only),
            Choice::Several => Err(mistake!(position, "the call `{}` fits more than one function", call())),
            Choice::None => Err(mistake!(position, "no function fits the call `{}`", call())),
        }
    }

    fn call_declared(
        &mut self,
        function: FunctionId,
        arguments: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        let start = arguments.first().map_or(self.steps.len(), |first| first.steps.start);
        let outputs = self.pass_arguments(function, arguments)?;
        if let Some(caller) = &mut self.function {
            caller.body.callees.push(function);
        }
        self.emit(Action::Call { function, outputs, position });
        Ok(self.computed(self.functions[function].result.clone(), start, position))
    }

    pub fn pass_arguments(&mut self, function: FunctionId, arguments: &mut [Operand]) -> Result<Outputs> {
        let pass = |(index, argument): (usize, &mut Operand)| {
            let parameter = self.functions[function].parameters[index].clone();
            if let Some(Component::Image(_)) = parameter.kind.component()
                && let Some(id) = argument.variable()
            {
                let (variable, kept) = (&self.variables[id], Promises { is_restricted: true, ..parameter.promises });
                ensure!(
                    kept.with(variable.promises) == kept,
                    argument.position,
                    "the parameter lacks a memory qualifier of `{}`",
                    Short(&variable.name)
                );
            }
            self.pass(argument, &parameter.kind, parameter.direction)
        };
        arguments.iter_mut().enumerate().map(pass).collect()
    }

    /// Returns how the parameter is read when it is passed out.
    pub fn pass(&mut self, argument: &mut Operand, kind: &Type, direction: Direction) -> Result<Then> {
        match direction {
            Direction::In => drop(self.read_as(argument, kind)?),
            Direction::Out => self.write(argument)?,
            Direction::InOut => self.write(argument).and_then(|()| self.check_readable(argument))?,
        }
        Ok(conversion(kind, &argument.kind))
    }
}
