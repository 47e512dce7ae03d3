//! Inlines calls, and passes their arguments in and out.

use super::lowering::{Frame, Lowering, Operand};
use crate::{
    glsl::{
        builtin::Overload,
        code::{FunctionId, Then, VariableId},
        limits::MAX_CALL_DEPTH,
        link::{
            joined::Definition,
            place::{Place, flatten},
            site::{Result, Site, require},
        },
        source::Position,
        syntax::Direction,
        unit::Function,
    },
    shader::{Bank, Value},
};

impl<'a> Lowering<'_, 'a> {
    pub fn call(&mut self, function: FunctionId, outputs: &[Then], position: Position) -> Result {
        let member = &self.joined.members[self.frame.member];
        let site = Site { unit: member.unit, position };
        if !self.b.is_reachable() {
            let Function { parameters, result, .. } = &member.unit.functions[function];
            self.stack.truncate(self.stack.len() - parameters.len());
            self.stack.push(Operand::Value(vec![Value::FALSE; result.size()]));
            return self.charge(result.size());
        }
        let Some(index) = member.definitions[function] else {
            return Err(site.error(format!(
                "`{}` is called, but no shader defines it",
                member.unit.functions[function].signature()
            )));
        };
        let result = self.call_definition(index, outputs, site)?;
        self.stack.push(Operand::Value(result));
        Ok(())
    }

    fn call_definition(&mut self, index: usize, outputs: &[Then], site: Site<'a>) -> Result<Vec<Value>> {
        require!(self.call_depth < MAX_CALL_DEPTH, site, "calls nest past the limit of {MAX_CALL_DEPTH}");
        let definition = self.joined.definitions[index];
        let arguments = self.pass_in(definition)?;
        let result = self.inline(definition, site)?;
        self.pass_out(definition, arguments, outputs).map(|()| result)
    }

    /// It becomes a branch for each subroutine that the uniform can name.
    #[inline(never)]
    pub fn call_subroutine(
        &mut self,
        uniform: VariableId,
        prototype: FunctionId,
        outputs: &[Then],
        position: Position,
    ) -> Result {
        let (b, global, unit) = (self.b, self.global_of(uniform), self.joined.members[self.frame.member].unit);
        let (kind, arguments) =
            (&self.joined.variable(global).kind, self.stack.split_off(self.stack.len() - outputs.len()));
        let indices = self.pop_values(kind.arrays().count())?;
        let element = kind
            .arrays()
            .zip(indices)
            .fold(b.int(0), |outer, (array, index)| flatten(b, outer, index[0], array.length.unwrap_or(1)));
        let choices = &self.variables.interface.choices[&global];
        let chosen = b.uniform_at(Bank::Program, choices.first_word as u32, kind.size() as u32, element);
        let mut result = vec![Value::FALSE; unit.functions[prototype].result.size()];
        for (index, definition) in choices.subroutines.clone() {
            let is_chosen = b.int_equal(chosen, b.int(index as i32));
            self.charge(result.len() + arguments.len())?;
            self.stack.extend(arguments.iter().cloned());
            b.begin_if(is_chosen);
            let own = self.call_definition(definition, outputs, Site { unit, position })?;
            b.end_if();
            result.iter_mut().zip(own).for_each(|(word, own)| *word = b.select(is_chosen, own, *word));
        }
        self.stack.push(Operand::Value(result));
        Ok(())
    }

    /// For a built-in function, whose `out` parameters come last.
    pub fn apply(&mut self, overload: &Overload, outputs: &[Then]) -> Result<Vec<Value>> {
        let count = overload.parameters.iter().filter(|(_, direction)| *direction == Direction::In).count();
        let places: Vec<Place> = (count..outputs.len()).map(|_| self.pop_place()).collect();
        let mut result = overload.apply(self.b, &self.pop_values(count)?);
        let mut rest = &result.split_off(overload.result.size())[..];
        for (index, place) in (count..).zip(places.iter().rev()) {
            let words = rest.split_off(..overload.parameters[index].0.size()).expect("the formula gives them all");
            self.give_back(Operand::Value(words.to_vec()), outputs[index], place)?;
        }
        Ok(result)
    }

    fn give_back(&mut self, parameter: Operand, then: Then, argument: &Place) -> Result {
        self.stack.push(parameter);
        self.read_result(then)?;
        let values = self.pop_value()?;
        self.write(argument, &values)
    }

    /// Declares the parameters. Returns, for each that is passed out, its index and its argument.
    #[inline(never)]
    fn pass_in(&mut self, Definition { member, function, body, .. }: Definition) -> Result<Vec<(usize, Place)>> {
        let mut outputs = Vec::new();
        for (index, (parameter, &id)) in function.parameters.iter().zip(&body.parameters).enumerate().rev() {
            let value = if parameter.direction == Direction::In {
                Some(self.pop_value()?)
            } else {
                let place = self.pop_place();
                let value = (parameter.direction == Direction::InOut).then(|| self.read(&place)).transpose()?;
                outputs.push((index, place));
                value
            };
            self.charge(parameter.kind.size())?;
            self.variables.declare(self.b, member, id, value);
        }
        Ok(outputs)
    }

    #[inline(never)]
    fn pass_out(&mut self, definition: Definition, arguments: Vec<(usize, Place)>, outputs: &[Then]) -> Result {
        for (index, argument) in arguments.into_iter().rev() {
            let parameter = self.variables.place(self.b, definition.member, definition.body.parameters[index])?;
            self.give_back(Operand::Place(parameter), outputs[index], &argument)?;
        }
        Ok(())
    }

    pub fn inline(
        &mut self,
        Definition { member, function, body, .. }: Definition<'a>,
        site: Site<'a>,
    ) -> Result<Vec<Value>> {
        let b = self.b;
        self.charge(function.result.size())?;
        let result = (0..function.result.size()).map(|_| b.variable(Value::FALSE)).collect();
        let caller = std::mem::replace(&mut self.frame, Frame::new(member, site, result));
        self.call_depth += 1;
        b.begin_call();
        self.run(&body.steps)?;
        b.end_call();
        self.call_depth -= 1;
        Ok(std::mem::replace(&mut self.frame, caller).result.into_iter().map(|variable| b.load(variable)).collect())
    }
}
