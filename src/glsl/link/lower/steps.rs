//! What each step of a function adds to the program.

use super::lowering::{Lowering, Operand};
use crate::{
    glsl::{
        builtin::Lookup,
        code::{Action, Step, Then},
        link::{
            place::flatten,
            site::Result,
            storage::{sampler_value, unit_word},
        },
        operation::Operation,
        syntax::Jump,
    },
    shader::Value,
};

impl Lowering<'_, '_> {
    /// Recurses through calls and unrolled loops only, and keeps its own frame small.
    pub fn run(&mut self, mut steps: &[Step]) -> Result {
        while let Some(Step { action, then }) = steps.split_off_first() {
            self.charge(1)?;
            match action {
                Action::Call { function, outputs, position } => self.call(*function, outputs, *position)?,
                Action::CallSubroutine { uniform, prototype, outputs, position } => {
                    self.call_subroutine(*uniform, *prototype, outputs, *position)?
                }
                Action::BeginLoop(shape) => steps = self.begin_loop(*shape, steps)?,
                _ => self.act(action)?,
            }
            if *then != Then::Keep {
                self.read_result(*then)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn act(&mut self, action: &Action) -> Result {
        let b = self.b;
        let result = match *action {
            Action::Constant(ref words) => Operand::Place(self.variables.constant(words)),
            Action::Variable(id) => Operand::Place(self.variable(id)?),
            Action::Member(id) => {
                let instance = self.pop_scalar()?;
                Operand::Place(self.member(id, instance)?)
            }
            Action::Part { offset, size } => Operand::Place(self.pop_place().part(offset, size)),
            Action::Swizzle { words, count } => Operand::Place(self.pop_place().swizzle(words, count)),
            Action::Instance { length } => {
                let (index, outer) = (self.pop_scalar()?, self.pop_scalar()?);
                Operand::Value(vec![flatten(b, outer, index, length)])
            }
            Action::Length { size } => Operand::Value(vec![self.pop_place().length(b, size)]),
            Action::Subscript { count, size } => {
                let index = self.pop_scalar()?;
                Operand::Place(self.pop_place().subscript(b, index, count, size))
            }
            Action::Operate { ref operation, operands } => {
                Operand::Value(operation.apply(b, &self.pop_values(operands)?))
            }
            Action::Apply { overload, ref outputs } => Operand::Value(self.apply(overload, outputs)?),
            Action::Intrinsic { intrinsic, operands, result, variable } => {
                Operand::Value(self.intrinsic(intrinsic, operands, variable)?[..result].to_vec())
            }
            Action::Sample { lookup, operands } => {
                Operand::Value(self.sample(lookup, operands)?[..lookup.result.size()].to_vec())
            }
            Action::Assign { ref operation, gives_old_value } => {
                Operand::Value(self.assign(operation.as_ref(), gives_old_value)?)
            }
            Action::Sequence => {
                let second = self.pop();
                self.pop();
                second
            }
            _ => return self.control(action),
        };
        self.stack.push(result);
        Ok(())
    }

    /// For the actions that leave nothing.
    fn control(&mut self, action: &Action) -> Result {
        let b = self.b;
        match *action {
            Action::Drop => drop(self.pop()),
            Action::Declare { variable, is_initialised } => {
                let value = is_initialised.then(|| self.pop_value()).transpose()?;
                self.declare(variable, value)?;
            }
            Action::Initialise(variable) => {
                let (value, place) = (self.pop_value()?, self.variable(variable)?);
                self.write(&place, &value)?;
            }
            Action::If => b.begin_if(self.pop_scalar()?),
            Action::Guard(when) => {
                let condition = self.pop_scalar()?;
                self.stack.push(Operand::Value(vec![condition]));
                b.begin_if(if when { condition } else { b.not(condition) });
            }
            Action::Else => b.begin_else(),
            Action::EndIf => b.end_if(),
            Action::Continuation => b.begin_continuation(),
            Action::EndLoop => {
                self.open_loops -= 1;
                b.end_loop(self.pop_scalar()?);
            }
            Action::BeginSwitch(ref shape) => self.begin_switch(shape)?,
            Action::Case(label) => self.begin_case(label),
            Action::LeaveSwitch => b.return_from_call(),
            Action::EndSwitch => self.end_switch(),
            Action::Jump(Jump::Break) => b.break_loop(),
            Action::Jump(Jump::Continue) => self.continue_loop(),
            Action::Jump(Jump::Discard) if b.is_reachable() => b.discard(),
            Action::Jump(Jump::Discard) => {}
            Action::Return => {
                let values = self.pop_value()?;
                self.frame.result.iter().zip(values).for_each(|(&variable, value)| b.store(variable, value));
                self.leave_function();
            }
            _ => unreachable!("the action leaves an operand"),
        }
        Ok(())
    }

    fn assign(&mut self, operation: Option<&Operation>, gives_old_value: bool) -> Result<Vec<Value>> {
        let (value, place) = (self.pop_value()?, self.pop_place());
        let Some(operation) = operation else { return self.write(&place, &value).map(|()| value) };
        let operands = [self.read(&place)?, value];
        let new = operation.apply(self.b, &operands);
        self.write(&place, &new)?;
        let [old, _] = operands;
        Ok(if gives_old_value { old } else { new })
    }

    /// A sampler that is chosen at run time becomes a branch for each one that it can be.
    fn sample(&mut self, lookup: Lookup, operands: usize) -> Result<[Value; 4]> {
        let (b, stage, operands) = (self.b, self.joined.stage, self.pop_values(operands)?);
        let (sampler, arguments) = (operands[0][0], &operands[1..]);
        if let Some(known) = b.constant_of(sampler) {
            return Ok(unit_word(known).map_or([Value::FALSE; 4], |word| lookup.sample(b, stage, word, arguments)));
        }
        self.charge(self.choosable_samplers.len())?;
        let mut colour = [Value::FALSE; 4];
        for (&unit_word, _) in self.choosable_samplers.iter().filter(|(_, kind)| **kind == lookup.sampler) {
            let is_chosen = b.int_equal(sampler, b.constant(sampler_value(unit_word as usize)));
            b.begin_if(is_chosen);
            let texel = lookup.sample(b, stage, unit_word, arguments);
            b.end_if();
            colour = std::array::from_fn(|channel| b.select(is_chosen, texel[channel], colour[channel]));
        }
        Ok(colour)
    }
}
