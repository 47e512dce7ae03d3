//! Turns a program's steps into instructions, giving each value a register for as long as it is needed.

use super::executable::{Emitted, Executable, port};
use super::instruction::{Instruction, Operand, Operation, Task};

use super::ir::{Element, Node, Program, Step, Value};
use super::lifetimes::Lifetimes;
use super::limits::MAX_REGISTERS;
use super::op::Op;

use super::scalars::Scalars;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// In operations: see `double_short_body`.
const MOST_DOUBLED: usize = 32;

/// A program needs more than `MAX_REGISTERS`.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

/// Hands out rows of registers, all of one length, by their first.
#[derive(Default)]
struct Pool {
    /// The most recently used comes first, while it is still in the cache.
    free: Vec<u32>,
    /// Those in use, each after the time at which it becomes free.
    busy: BinaryHeap<Reverse<(usize, u32)>>,
}

impl Pool {
    fn take(&mut self, length: u32, until: usize, register_count: &mut u32) -> u32 {
        let first = self.free.pop().unwrap_or(*register_count);
        *register_count = (*register_count).max(first + length);
        self.busy.push(Reverse((until, first)));
        first
    }

    fn release_until(&mut self, time: usize) {
        while let Some(&Reverse((_, first))) = self.busy.peek().filter(|Reverse((until, _))| *until <= time) {
            self.busy.pop();
            self.free.push(first);
        }
    }
}

struct Allocator<'a> {
    program: &'a Program,
    lifetimes: Lifetimes,
    scalars: Scalars,
    /// By value, once it has a place.
    places: Vec<Option<Operand>>,
    /// By array.
    arrays: Vec<Range<u32>>,
    register_count: u32,
    singles: Pool,
    /// For the results of tasks.
    fours: Pool,
    instructions: Vec<Instruction>,
    /// The operations that will make the next instruction, each with the last time at which its result is read.
    waiting: Vec<(Operation, usize)>,
    /// The `Narrow` of each open branch and loop.
    open: Vec<usize>,
}

impl Executable {
    pub fn new(program: &Program) -> Result<Self, TooLarge> {
        let array_registers = program.array_lengths.iter().fold(0usize, |sum, &length| sum.saturating_add(length));
        if array_registers > MAX_REGISTERS {
            return Err(TooLarge);
        }
        let mut allocator = Allocator::new(program);
        let (mut inputs, mut invoked) = (Vec::new(), None);
        for value in program.values() {
            match *program.node(value) {
                Node::Input { vertex, slot, component } => {
                    port(&mut inputs, slot, vertex).components[usize::from(component)] =
                        Some(allocator.place(value) as usize);
                }
                Node::Invoked => invoked = Some(allocator.place(value) as usize),
                _ => {}
            }
        }
        for &(slot, interpolation) in &program.interpolations {
            inputs.iter_mut().filter(|port| port.slot == slot).for_each(|port| port.interpolation = interpolation);
        }
        for (position, &step) in program.steps.iter().enumerate() {
            allocator.translate(position + 1, step);
        }
        allocator.end_operations(program.steps.len() + 1);
        let mut outputs = Vec::new();
        for output in &program.outputs {
            port(&mut outputs, output.slot, 0).components[usize::from(output.component)] =
                Some(allocator.operand(output.value));
        }
        let emitted = program.emission.as_ref().map(|emission| {
            for (word, &(slot, component)) in (1..).zip(&emission.components) {
                port(&mut outputs, slot, 0).components[usize::from(component)] = Some(Operand::Register(word));
            }
            Emitted {
                first_register: allocator.arrays[emission.array.0 as usize].start as usize,
                words_per_vertex: 1 + emission.components.len(),
                count: allocator.operand(emission.count),
            }
        });
        for &(word, (slot, component)) in &program.layout.patch_outputs {
            port(&mut outputs, slot, 0).components[usize::from(component)] = Some(Operand::Register(word));
        }
        let kept = program.kept.map(|kept| allocator.operand(kept));
        let Allocator { instructions, scalars, register_count, .. } = allocator;
        let (register_count, samplers) = (register_count as usize, program.samplers.clone());
        if register_count > MAX_REGISTERS {
            return Err(TooLarge);
        }
        Ok(Self {
            instructions,
            native: Default::default(),
            scalars,
            register_count,
            array_registers,
            inputs,
            invoked,
            outputs,
            kept,
            emitted,
            samplers,
            layout: program.layout.clone(),
            memory: program.memory_use(),
        })
    }
}

impl<'a> Allocator<'a> {
    fn new(program: &'a Program) -> Self {
        let (scalars, indices) = Scalars::of(program);
        let mut register_count = 0;
        let arrays = program.array_lengths.iter().map(|&length| {
            register_count += length as u32;
            register_count - length as u32..register_count
        });
        Self {
            program,
            lifetimes: Lifetimes::of(program),
            scalars,
            places: indices.into_iter().map(|index| index.map(Operand::Scalar)).collect(),
            arrays: arrays.collect(),
            register_count,
            singles: Pool::default(),
            fours: Pool::default(),
            instructions: Vec::new(),
            waiting: Vec::new(),
            open: Vec::new(),
        }
    }

    fn operand(&self, value: Value) -> Operand {
        self.places[value.index()].expect("a value is computed before it is used")
    }

    /// Gives a value its register.
    fn place(&mut self, value: Value) -> u32 {
        let register = match self.lifetimes.replaces[value.index()].map(|carried| self.operand(carried)) {
            Some(Operand::Register(register)) => register,
            _ => self.singles.take(1, self.lifetimes.last_use[value.index()], &mut self.register_count),
        };
        self.places[value.index()] = Some(Operand::Register(register));
        register
    }

    fn array(&self, Element { array, offset, .. }: Element) -> Range<u32> {
        let whole = &self.arrays[array.0 as usize];
        whole.start.saturating_add(offset).min(whole.end)..whole.end
    }

    fn translate(&mut self, time: usize, step: Step) {
        match step {
            Step::Compute(value) => self.compute(time, value),
            Step::Barrier => {
                self.end_operations(time);
                self.instructions.push(Instruction::Barrier);
            }
            Step::Store { element, value, mask } => {
                self.end_operations(time);
                let [index, value, mask] = [element.index, value, mask].map(|operand| self.operand(operand));
                self.instructions.push(Instruction::Store { array: self.array(element), index, value, mask });
            }
            Step::If(mask) => {
                self.end_operations(time);
                self.enter(mask);
            }
            Step::EndIf => {
                self.end_operations(time);
                self.leave();
            }
            Step::Loop(index) => {
                let carried = &self.program.loops[index].carried;
                self.singles.release_until(time - 1);
                for carried in carried {
                    self.place(carried.value);
                    self.copy(carried.initial, carried.value);
                }
                self.end_operations(time + 1);
                self.enter(carried[0].value);
            }
            Step::EndLoop(index) => {
                for carried in &self.program.loops[index].carried {
                    self.copy(carried.next, carried.value);
                }
                self.end_operations(time + 1);
                self.double_short_body();
                self.instructions.extend(self.open.last().map(|&test| Instruction::Jump(test)));
                self.leave();
            }
        }
    }

    /// But for a task, every instruction reads a block of its operands before it writes that of its result, so they may
    /// share a register.
    fn compute(&mut self, time: usize, value: Value) {
        self.singles.release_until(time);
        let instruction = match *self.program.node(value) {
            Node::Apply(op, operands) => {
                let (operands, result) = (operands.map(|each| self.operand(each)), self.place(value));
                let escapes = self.lifetimes.replaces[value.index()].is_some();
                let last_use = self.lifetimes.last_use[value.index()];
                return self.waiting.push((Operation { op, result, operands, escapes }, last_use));
            }
            Node::Lookup { table, index } => {
                let (table, index) = (self.scalars.range_of(table), self.operand(index));
                Instruction::Lookup { table, index, result: self.place(value) }
            }
            Node::Load(element) => {
                let (array, index) = (self.array(element), self.operand(element.index));
                Instruction::Load { array, index, result: self.place(value) }
            }
            Node::Sample(ref sample) => self.ask(time, value, Task::Sample(sample.map(|each| self.operand(each)))),
            Node::Double(ref double) => self.ask(time, value, Task::Double(double.map(|each| self.operand(each)))),
            Node::Access(ref access) => self.ask(time, value, Task::Access(access.map(|each| self.operand(each)))),
            _ => return,
        };
        self.end_operations(time);
        self.instructions.push(instruction);
    }

    /// The channels of a task are the steps that follow it.
    fn ask(&mut self, time: usize, value: Value, task: Task) -> Instruction {
        let program = self.program;
        let channels = program.steps[time..].iter().take(4).filter_map(|step| match *step {
            Step::Compute(result) => match *program.node(result) {
                Node::Channel { source, channel } if source == value => Some((result, channel)),
                _ => None,
            },
            _ => None,
        });
        let last_use = channels.clone().map(|(result, _)| self.lifetimes.last_use[result.index()]).max();
        self.fours.release_until(time - 1);
        let first_result = self.fours.take(4, last_use.unwrap_or(time), &mut self.register_count);
        let mut read = 0;
        for (result, channel) in channels {
            self.places[result.index()] = Some(Operand::Register(first_result + u32::from(channel)));
            read |= 1 << channel;
        }
        Instruction::Ask { first_result, channels: read, task: Box::new(task) }
    }

    fn copy(&mut self, from: Value, to: Value) {
        let (from, to) = (self.operand(from), self.operand(to));
        if let Operand::Register(result) = to
            && from != to
        {
            self.waiting.push((Operation { op: Op::Copy, result, operands: [from; 3], escapes: true }, usize::MAX));
        }
    }

    /// Makes an instruction of the waiting operations. Whatever reads from time `next` on is not among them.
    fn end_operations(&mut self, next: usize) {
        let finished = |(operation, last_use): (Operation, usize)| Operation {
            escapes: operation.escapes || last_use >= next,
            ..operation
        };
        if !self.waiting.is_empty() {
            self.instructions.push(Instruction::Apply(self.waiting.drain(..).map(finished).collect()));
        }
    }

    /// Finding the blocks that go on takes as long as a short body, so such a loop makes two rounds for each test. An
    /// invocation that has left it is masked in the second, as it is whenever its neighbours go on.
    fn double_short_body(&mut self) {
        let Some(&test) = self.open.last() else { return };
        if let [Instruction::Apply(body)] = &mut self.instructions[test + 1..]
            && body.len() <= MOST_DOUBLED
        {
            let first_round = body.iter().map(|&operation| Operation { escapes: false, ..operation });
            *body = first_round.chain(body.iter().copied()).collect();
        }
    }

    fn enter(&mut self, mask: Value) {
        self.instructions.push(Instruction::Enter);
        self.open.push(self.instructions.len());
        self.instructions.push(Instruction::Narrow { mask: self.operand(mask), exit: 0 });
    }

    fn leave(&mut self) {
        let here = self.instructions.len();
        if let Some(Instruction::Narrow { exit, .. }) = self.open.pop().map(|test| &mut self.instructions[test]) {
            *exit = here;
        }
        self.instructions.push(Instruction::Leave);
    }
}
