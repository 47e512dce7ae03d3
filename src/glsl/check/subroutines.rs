//! Subroutine types, the functions that have them, and calls through subroutine uniforms (GLSL 4.50, section 6.1.2).

use super::{checker::Checker, layouts::within, operands::Operand, settings::take, symbols::Symbol};
use crate::{
    glsl::{
        code::{Action, VariableId},
        dialect::rule,
        messages::{Result, Short, ensure, mistake},
        source::Position,
        syntax::{Identifier, Qualifiers},
        types::Type,
        unit::{Function, Subroutine},
    },
    shader::limits::MAX_SUBROUTINES,
};

impl Checker<'_> {
    pub fn declare_subroutine_type(&mut self, prototype: Function, identifier: Identifier) -> Result {
        // A name that clashes is declared all the same, and calls through it need the prototype.
        let name = prototype.name.clone();
        self.subroutine_types.insert(name.clone(), self.functions.len());
        self.functions.push(prototype);
        self.declare_symbol(identifier, Symbol::Structure(Type::Subroutine(name)))
    }

    /// Nothing unless the function's qualifiers name subroutine types.
    pub fn subroutine_of(&mut self, function: &Function, qualifiers: &Qualifiers) -> Result<Option<Subroutine>> {
        let (settings, position) = (&mut self.settings(&qualifiers.layouts)?, function.position);
        let Some(identifiers @ [_, ..]) = qualifiers.subroutine.as_deref() else {
            return settings.refuse_rest().map(|()| None);
        };
        let mut types = Vec::new();
        for &Identifier { name, position } in identifiers {
            let name = self.compilation.names.shared(name);
            let prototype = self.subroutine_types.get(&name).map(|&id| &self.functions[id]);
            let prototype =
                prototype.ok_or_else(|| mistake!(position, "`{}` is not a subroutine type", Short(&name)))?;
            let is_alike = prototype.result == function.result && prototype.parameters == function.parameters;
            ensure!(is_alike, position, "`{}` is not like `{}`", function.signature(), prototype.signature());
            types.push(name);
        }
        let index = within(0..=MAX_SUBROUTINES - 1, take!(settings, Index), "index", position)?;
        if index.is_some() {
            self.compilation.require(rule::UNIFORM_LOCATIONS, position, "the index of a subroutine")?;
        }
        settings.refuse_rest().map(|()| Some(Subroutine { types, index }))
    }

    /// The first `brackets` operands are indices.
    pub fn call_subroutine(
        &mut self,
        uniform: VariableId,
        brackets: usize,
        operands: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        let start = operands.first().map_or(self.steps.len(), |first| first.steps.start);
        let (kind, name) = (self.variables[uniform].kind.clone(), self.variables[uniform].name.clone());
        let Type::Subroutine(type_name) = kind.innermost() else { return Ok(self.invalid(position)) };
        let (name, (indices, arguments)) = (Short(&name), operands.split_at_mut(brackets));
        ensure!(brackets == kind.arrays().count(), position, "`{name}` is {kind}, and needs an index for each array");
        for (index, array) in indices.iter().zip(kind.arrays()) {
            let length = array.length.ok_or_else(|| mistake!(position, "`{name}` needs a length"))?;
            let is_inside = index.as_index()?.is_none_or(|value| (0..length as i64).contains(&value));
            ensure!(is_inside, index.position, "the index of `{name}` must be from 0 to {}", length - 1);
            self.read(index)?;
        }
        let prototype = self.subroutine_types[type_name];
        let fits = self.fit_function(prototype, arguments).is_some();
        ensure!(fits, position, "the call of `{name}` does not fit `{}`", self.functions[prototype].signature());
        let outputs = self.pass_arguments(prototype, arguments)?;
        self.variables[uniform].usage.is_mentioned = true;
        self.emit(Action::CallSubroutine { uniform, prototype, outputs, position });
        Ok(self.computed(self.functions[prototype].result.clone(), start, position))
    }
}
