//! Calls: which function is meant, and how its arguments are passed (GLSL 1.20, section 6.1).

use super::{
    checker::Checker,
    operands::Operand,
    specifiers::{array_length, array_of, within},
    symbols::Symbol,
};
use crate::glsl::{
    builtin::{self, Meaning, Overload},
    code::{Action, FunctionId},
    dialect::rule,
    limits::MAX_TYPE_WORDS,
    messages::{Result, mistake},
    names::Name,
    operation::Operation,
    source::Position,
    syntax::{Brackets, Direction, TypeName},
    types::{Type, basic_type, signature},
};
use std::borrow::Borrow;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    Exact,
    Converted,
    None,
}

impl Checker<'_> {
    pub fn call(
        &mut self,
        callee: TypeName,
        brackets: Brackets,
        operands: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        if let (TypeName::Named(name), Brackets::None) = (callee, brackets)
            && self.find_structure(name).is_none()
            && (self.overloads.contains_key(&name) || basic_type(&self.compilation.names[name]).is_none())
        {
            return self.call_function(name, operands, position);
        }
        let element = within(MAX_TYPE_WORDS, self.find_type(callee, position)?, position)?;
        if brackets == Brackets::None {
            return self.construct(element, operands, position);
        }
        self.compilation.require(rule::ARRAY_VALUES, position, "constructing an array")?;
        let (length, arguments) = operands.split_at_mut(usize::from(brackets == Brackets::WithLength));
        let kind = array_of(element, Some(length.first().map_or(Ok(arguments.len()), array_length)?), position)?;
        let kind = within(MAX_TYPE_WORDS, kind, position)?;
        let array = self.construct(kind, arguments, position)?;
        // The length has left a value on the stack.
        if let [length] = length
            && !array.is_invalid()
        {
            self.sequence(length, &array)
        } else {
            Ok(array)
        }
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
        // A function of the shader's hides all the built-in ones of its name.
        if let Some(overloads) = self.overloads.get(&name) {
            let fits = overloads.iter().map(|&id| {
                let parameters = self.functions[id].parameters.iter();
                (id, self.fit(parameters.map(|parameter| (&parameter.kind, parameter.direction)), arguments))
            });
            let id = self.choose(name, fits, arguments, position)?;
            return self.call_declared(id, arguments, position);
        }
        let overloads = builtin::overloads(&self.compilation.names[name]);
        if overloads.is_empty() {
            return self.unknown(name, position, "function").map(|()| self.invalid(position));
        }
        let fit = |overload: &Overload| {
            let parameters = overload.parameters.iter().map(|(kind, direction)| (kind, *direction));
            self.fit(parameters, arguments)
        };
        let available = overloads.iter().filter(|overload| self.has(overload.availability));
        let overload = self.choose(name, available.map(|overload| (overload, fit(overload))), arguments, position);
        // One that fits and is not available makes for a better message.
        let missing =
            || overloads.iter().rfind(|overload| !self.has(overload.availability) && fit(overload) != Fit::None);
        let overload = overload.or_else(|mistake| missing().ok_or(mistake))?;
        let subject = format!("`{}`", self.describe_call(name, arguments));
        self.compilation.require(overload.availability, position, subject)?;
        self.call_built_in(overload, arguments, position)
    }

    fn describe_call(&self, name: Name, arguments: &[Operand]) -> String {
        signature(&self.compilation.names[name], arguments.iter().map(|argument| &argument.kind))
    }

    fn fit(
        &self,
        parameters: impl ExactSizeIterator<Item = (impl Borrow<Type>, Direction)>,
        arguments: &[Operand],
    ) -> Fit {
        if parameters.len() != arguments.len() {
            return Fit::None;
        }
        let mut fit = Fit::Exact;
        for ((kind, direction), argument) in parameters.zip(arguments) {
            match direction {
                _ if *kind.borrow() == argument.kind => {}
                Direction::In if self.converts(&argument.kind, kind.borrow()) => fit = Fit::Converted,
                Direction::Out if self.converts(kind.borrow(), &argument.kind) => fit = Fit::Converted,
                _ => return Fit::None,
            }
        }
        fit
    }

    fn choose<T>(
        &self,
        name: Name,
        fits: impl Iterator<Item = (T, Fit)>,
        arguments: &[Operand],
        position: Position,
    ) -> Result<T> {
        let mut converted = Vec::new();
        for (candidate, fit) in fits {
            match fit {
                Fit::Exact => return Ok(candidate),
                Fit::Converted => converted.push(candidate),
                Fit::None => {}
            }
        }
        let call = || self.describe_call(name, arguments);
        match converted.pop() {
            Some(only) if converted.is_empty() => Ok(only),
            Some(_) => Err(mistake!(position, "the call `{}` fits more than one function", call())),
            None => Err(mistake!(position, "no function fits the call `{}`", call())),
        }
    }

    fn call_declared(
        &mut self,
        function: FunctionId,
        arguments: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        let start = arguments.first().map_or(self.steps.len(), |first| first.steps.start);
        let mut converted_outputs = Vec::new();
        for (index, argument) in arguments.iter_mut().enumerate() {
            let parameter = self.functions[function].parameters[index].clone();
            if parameter.direction == Direction::In {
                self.read_as(argument, &parameter.kind)?;
            } else {
                self.write(argument)?;
                converted_outputs.extend((argument.kind != parameter.kind).then_some(index));
            }
        }
        if let Some(caller) = &mut self.function {
            caller.body.callees.push(function);
        }
        self.emit(Action::Call { function, converted_outputs: converted_outputs.into(), position });
        Ok(self.computed(self.functions[function].result.clone(), start, position))
    }

    fn call_built_in(
        &mut self,
        overload: &'static Overload,
        arguments: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        let (start, result) = (arguments.first().map_or(self.steps.len(), |first| first.steps.start), &overload.result);
        let (operands, mut output) = (arguments.len(), 0);
        for (argument, &(ref parameter, direction)) in arguments.iter_mut().zip(&overload.parameters) {
            if direction == Direction::In {
                self.read_as(argument, parameter)?;
            } else {
                self.write(argument)?;
                output = parameter.size();
            }
        }
        let action = match overload.meaning {
            Meaning::Function(_) if output > 0 => {
                Action::OperateWithOutput { operation: Operation::BuiltIn(overload), operands, output }
            }
            Meaning::Function(function) => {
                if !(function.may_be_constant && self.has(rule::CONSTANT_BUILT_IN_CALLS)) {
                    arguments[0].constant = None;
                }
                return self.operate(Operation::BuiltIn(overload), arguments, result.clone(), position);
            }
            Meaning::Lookup(lookup) => {
                let constants: Vec<_> = arguments.iter().map(|argument| argument.constant.as_deref()).collect();
                if let Some((index, objection)) = lookup.objection(&self.compilation.dialect, &constants) {
                    return Err(mistake!(arguments[index].position, "{objection}"));
                }
                Action::Sample { lookup, operands }
            }
            Meaning::EmitVertex => Action::EmitVertex,
            Meaning::EndPrimitive => Action::EndPrimitive,
            Meaning::Transform => {
                let mut factors = Vec::new();
                for name in ["gl_ModelViewProjectionMatrix", "gl_Vertex"] {
                    let id = self.built_in(name, position)?;
                    factors.extend(id.map(|id| self.mention(id, position)));
                }
                return self.operate(Operation::Product { inner: 4 }, &factors, result.clone(), position);
            }
        };
        self.emit(action);
        Ok(self.computed(result.clone(), start, position))
    }
}
