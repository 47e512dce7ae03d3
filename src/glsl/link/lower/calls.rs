//! Inlines calls, and passes their arguments in and out.

use super::lowering::{Frame, Lowering, Operand};
use crate::{
    glsl::{
        code::{FunctionId, Then},
        limits::MAX_CALL_DEPTH,
        link::{
            joined::Definition,
            site::{Result, Site, require},
            storage::Place,
        },
        source::Position,
        syntax::Direction,
        unit::Function,
    },
    shader::Value,
};

impl<'a> Lowering<'_, 'a> {
    pub fn call(&mut self, function: FunctionId, converted_outputs: &[usize], position: Position) -> Result {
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
        require!(self.call_depth < MAX_CALL_DEPTH, site, "calls nest past the limit of {MAX_CALL_DEPTH}");
        let definition = self.joined.definitions[index];
        let outputs = self.pass_in(definition)?;
        let result = self.inline(definition, site)?;
        self.pass_out(definition, outputs, converted_outputs)?;
        self.stack.push(Operand::Value(result));
        Ok(())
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
    fn pass_out(&mut self, definition: Definition, outputs: Vec<(usize, Place)>, converted: &[usize]) -> Result {
        for (index, argument) in outputs.into_iter().rev() {
            let parameter = self.variables.place(self.b, definition.member, definition.body.parameters[index])?;
            self.stack.push(Operand::Place(parameter));
            let converted =
                definition.function.parameters[index].kind.basic().filter(|_| converted.binary_search(&index).is_ok());
            self.read_result(converted.map_or(Then::Read, |from| Then::ReadAsFloats(from.component)))?;
            let values = self.pop_value()?;
            self.write(&argument, &values)?;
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
