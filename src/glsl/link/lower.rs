//! Builds the program of a stage by running the steps of its functions, with every call inlined.

use super::{
    joined::{Definition, Joined},
    site::{Result, Site, require},
    storage::{Place, Storage},
    variables::{Interface, Variables},
    varyings::GlobalWord,
};
use crate::{
    glsl::{
        builtin::Lookup,
        code::{Action, FunctionId, Loop, Step, Then, VariableId},
        dialect::stage_name,
        limits::{MAX_CALL_DEPTH, MAX_LOWERING_WORK},
        operation::Operation,
        reflection::Component,
        source::Position,
        syntax::{Direction, Jump},
        unit::Function,
    },
    shader::{Builder, Program, SamplerType, Value, Variable, limits::MAX_OPERATIONS},
};
use std::{collections::BTreeMap, rc::Rc};

/// A loop with a constant count of rounds, up to this many, is unrolled.
const MOST_UNROLLED_ROUNDS: usize = 32;
/// Unrolling stops where one loop would take more work than this, or all of them eight times as much.
const MOST_UNROLLED_WORK: usize = 8_000;

const MOST_UNROLLED_NESTING: usize = 4;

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
    depth: usize,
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
        depth: 0,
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
            Action::EndLoop => b.end_loop(self.pop_scalar()?),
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

    // Calls

    fn call(&mut self, function: FunctionId, converted_outputs: &[usize], position: Position) -> Result {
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
        require!(self.depth < MAX_CALL_DEPTH, site, "calls nest past the limit of {MAX_CALL_DEPTH}");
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
            self.variables.declare(self.b, member, id, value)?;
        }
        Ok(outputs)
    }

    #[inline(never)]
    fn pass_out(&mut self, definition: Definition, outputs: Vec<(usize, Place)>, converted: &[usize]) -> Result {
        for (index, argument) in outputs.into_iter().rev() {
            let parameter = self.variables.place(self.b, definition.member, definition.body.parameters[index])?;
            self.stack.push(Operand::Place(parameter));
            self.read_result(if converted.binary_search(&index).is_ok() { Then::ReadAsFloats } else { Then::Read })?;
            let values = self.pop_value()?;
            self.write(&argument, &values)?;
        }
        Ok(())
    }

    fn inline(
        &mut self,
        Definition { member, function, body, .. }: Definition<'a>,
        site: Site<'a>,
    ) -> Result<Vec<Value>> {
        let b = self.b;
        self.charge(function.result.size())?;
        let result = (0..function.result.size()).map(|_| b.variable(Value::FALSE)).collect();
        let caller = std::mem::replace(&mut self.frame, Frame { member, site, result });
        self.depth += 1;
        b.begin_call();
        self.run(&body.steps)?;
        b.end_call();
        self.depth -= 1;
        Ok(std::mem::replace(&mut self.frame, caller).result.into_iter().map(|variable| b.load(variable)).collect())
    }

    // Loops

    /// Unrolls what it can, and makes a loop of any rounds that remain. Returns the steps to go on with.
    #[inline(never)]
    fn begin_loop<'c>(&mut self, shape: Loop, steps: &'c [Step]) -> Result<&'c [Step]> {
        let (body, tail) = (&steps[..shape.body], &steps[shape.body + 1..][..shape.tail]);
        let mut condition = self.pop_scalar()?;
        let mut rounds = match shape.counter {
            Some(counter) if condition == Value::TRUE && self.unrolling < MOST_UNROLLED_NESTING => {
                self.count_rounds(counter, tail)?
            }
            _ => 0,
        };
        let (start, mut round_work) = (self.work, body.len());
        while rounds > 0
            && condition == Value::TRUE
            && self.work - start + rounds * round_work <= MOST_UNROLLED_WORK
            && self.unrolled_work <= 8 * MOST_UNROLLED_WORK
        {
            let before = self.work;
            self.unrolling += 1;
            self.run(body)?;
            self.unrolling -= 1;
            self.run(tail)?;
            (condition, round_work, rounds) = (self.pop_scalar()?, self.work - before, rounds - 1);
            self.unrolled_work += round_work;
        }
        if condition == Value::FALSE {
            return Ok(&steps[shape.body + shape.tail + 2..]);
        }
        self.b.begin_loop(condition);
        Ok(steps)
    }

    /// Runs the tail on a copy of the counter. Gives zero unless the loop ends after a small, constant count of rounds.
    fn count_rounds(&mut self, counter: VariableId, tail: &[Step]) -> Result<usize> {
        let (b, member, place) = (self.b, self.frame.member, self.variable(counter)?);
        let copy = Storage::variables(place.read(b).into_iter().map(|value| b.variable(value)));
        let original = self.variables.replace(member, counter, Some(Rc::new(copy)));
        let (mut rounds, mut condition) = (0, Value::TRUE);
        while condition == Value::TRUE && rounds < MOST_UNROLLED_ROUNDS && self.unrolled_work <= 8 * MOST_UNROLLED_WORK
        {
            let before = self.work;
            self.run(tail)?;
            (condition, rounds) = (self.pop_scalar()?, rounds + 1);
            self.unrolled_work += self.work - before;
        }
        self.variables.replace(member, counter, original);
        Ok(if condition == Value::FALSE { rounds } else { 0 })
    }
}
