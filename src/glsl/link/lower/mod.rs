//! Builds the program of a stage by running the steps of its functions, with every call inlined.

mod calls;
mod loops;

use super::{
    joined::Joined,
    site::{Result, Site, require},
    storage::{Place, Storage},
    variables::{Interface, Variables},
    varyings::GlobalWord,
};
use crate::{
    glsl::{
        builtin::Lookup,
        code::{Action, Step, Then, VariableId},
        dialect::stage_name,
        limits::MAX_LOWERING_WORK,
        operation::Operation,
        reflection::Component,
        syntax::Jump,
    },
    shader::{Builder, Program, SamplerType, Value, Variable, limits::MAX_OPERATIONS},
};
use std::{collections::BTreeMap, rc::Rc};

enum Operand {
    Value(Vec<Value>),
    Place(Place),
}

/// A call that is being inlined.
struct Frame<'a> {
    member: usize,
    /// That of the call.
    site: Site<'a>,
    result: Vec<Variable>,
}

struct Lowering<'s, 'a> {
    b: &'s Builder,
    joined: &'s Joined<'a>,
    variables: Variables<'s, 'a>,
    stack: Vec<Operand>,
    frame: Frame<'a>,
    call_depth: usize,
    open_loops: usize,
    /// By uniform word: the samplers that an index may choose at run time.
    choosable_samplers: BTreeMap<u32, SamplerType>,
    work: usize,
    unrolled_work: usize,
    /// How many loops around this step are being unrolled.
    unrolling: usize,
}

/// `varyings` are what the next stage reads.
pub fn lower<'a>(joined: &Joined<'a>, interface: &mut Interface<'a>, varyings: &[GlobalWord]) -> Result<Program> {
    let b = Builder::new(!joined.members.iter().any(|member| member.unit.pragmas.is_unoptimised));
    let mut lowering = Lowering {
        b: &b,
        joined,
        variables: Variables::new(joined, interface),
        stack: Vec::new(),
        frame: Frame { member: 0, site: joined.main.site, result: Vec::new() },
        call_depth: 0,
        open_loops: 0,
        choosable_samplers: BTreeMap::new(),
        work: 0,
        unrolled_work: 0,
        unrolling: 0,
    };
    for (index, member) in joined.members.iter().enumerate() {
        lowering.frame.member = index;
        lowering.run(&member.unit.initialisation)?;
    }
    lowering.inline(joined.main, joined.main.site)?;
    lowering.charge(0)?;
    let outputs = lowering.variables.outputs(&b, varyings);
    Ok(b.finish(outputs))
}

impl<'a> Lowering<'_, 'a> {
    fn charge(&mut self, work: usize) -> Result {
        self.work += work;
        require!(
            self.work <= MAX_LOWERING_WORK && !self.b.is_too_large(),
            self.frame.site,
            "the {} shader is too large: with its calls inlined, it passes the limit of {MAX_OPERATIONS} operations",
            stage_name(self.joined.stage)
        );
        Ok(())
    }

    fn pop(&mut self) -> Operand {
        self.stack.pop().expect("a step has its operands")
    }

    fn pop_place(&mut self) -> Place {
        match self.pop() {
            Operand::Place(place) => place,
            Operand::Value(values) => Place::whole(Rc::new(Storage::Values(values))),
        }
    }

    fn pop_value(&mut self) -> Result<Vec<Value>> {
        match self.pop() {
            Operand::Place(place) => self.read(&place),
            Operand::Value(values) => self.charge(values.len()).map(|()| values),
        }
    }

    fn pop_scalar(&mut self) -> Result<Value> {
        Ok(self.pop_value()?[0])
    }

    fn pop_values(&mut self, count: usize) -> Result<Vec<Vec<Value>>> {
        let mut values = (0..count).map(|_| self.pop_value()).collect::<Result<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    fn read(&mut self, place: &Place) -> Result<Vec<Value>> {
        self.charge(place.cost())?;
        let values = place.read(self.b);
        if let Storage::Uniform { first, components, .. } = &*place.storage
            && place.may_choose_samplers()
        {
            for word in place.possible_words() {
                self.work += 1;
                if let Component::Sampler(kind) = components[word] {
                    self.choosable_samplers.insert((first + word) as u32, kind);
                }
            }
        }
        Ok(values)
    }

    fn write(&mut self, place: &Place, values: &[Value]) -> Result {
        self.charge(place.cost()).map(|()| place.write(self.b, values))
    }

    fn variable(&mut self, id: VariableId) -> Result<Place> {
        self.charge(self.variables.cost_of_mention(self.frame.member, id))?;
        self.variables.place(self.b, self.frame.member, id)
    }

    fn declare(&mut self, id: VariableId, value: Option<Vec<Value>>) -> Result {
        self.charge(self.joined.members[self.frame.member].unit.variables[id].kind.size())?;
        self.variables.declare(self.b, self.frame.member, id, value)
    }

    /// Recurses through calls and unrolled loops only, and keeps its own frame small.
    fn run(&mut self, mut steps: &[Step]) -> Result {
        while let Some(Step { action, then }) = steps.split_off_first() {
            self.charge(1)?;
            match action {
                Action::Call { function, converted_outputs, position } => {
                    self.call(*function, converted_outputs, *position)?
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
    fn read_result(&mut self, then: Then) -> Result {
        let mut values = self.pop_value()?;
        if then == Then::ReadAsFloats {
            values.iter_mut().for_each(|value| *value = self.b.int_to_float(*value));
        }
        self.stack.push(Operand::Value(values));
        Ok(())
    }

    #[inline(never)]
    fn act(&mut self, action: &Action) -> Result {
        let b = self.b;
        let result = match *action {
            Action::Constant(ref words) => Operand::Place(self.variables.constant(words)),
            Action::Variable(id) => Operand::Place(self.variable(id)?),
            Action::Part { offset, size } => Operand::Place(self.pop_place().part(offset, size)),
            Action::Swizzle { components, count } => Operand::Place(self.pop_place().swizzle(components, count)),
            Action::Subscript { count, size } => {
                let index = self.pop_scalar()?;
                Operand::Place(self.pop_place().subscript(b, index, count, size))
            }
            Action::Operate { ref operation, operands } => {
                Operand::Value(operation.apply(b, &self.pop_values(operands)?))
            }
            Action::Sample { lookup, operands } => Operand::Value(self.sample(lookup, operands)?.to_vec()),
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
            Action::Jump(Jump::Break) => b.break_loop(),
            Action::Jump(Jump::Continue) => b.continue_loop(),
            Action::Jump(Jump::Discard) if b.is_reachable() => b.discard(),
            Action::Jump(Jump::Discard) => {}
            Action::Return => {
                let values = self.pop_value()?;
                self.frame.result.iter().zip(values).for_each(|(&variable, value)| b.store(variable, value));
                b.return_from_call();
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
        if let Some(unit_word) = b.constant_of(sampler) {
            return Ok(lookup.sample(b, stage, unit_word, arguments));
        }
        self.charge(self.choosable_samplers.len())?;
        let mut colour = [Value::FALSE; 4];
        for (&unit_word, _) in self.choosable_samplers.iter().filter(|(_, kind)| **kind == lookup.sampler) {
            let is_chosen = b.int_equal(sampler, b.constant(unit_word));
            b.begin_if(is_chosen);
            let texel = lookup.sample(b, stage, unit_word, arguments);
            b.end_if();
            colour = std::array::from_fn(|channel| b.select(is_chosen, texel[channel], colour[channel]));
        }
        Ok(colour)
    }
}
