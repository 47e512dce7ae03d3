//! Turns a program's steps into instructions, giving each value a register for as long as it is needed.

use super::executable::{Emitted, Executable, Instruction, Operand, Operation, Port};
use super::interface::{Interpolation, Slot};
use super::ir::{Element, Node, Program, Step, Value};
use super::lifetimes::Lifetimes;
use super::limits::MAX_REGISTERS;
use super::op::Op;
use super::scalars::Scalars;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// A program needs more than `MAX_REGISTERS`.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

struct Allocator<'a> {
    program: &'a Program,
    lifetimes: Lifetimes,
    scalars: Scalars,
    /// By value, once it has a place.
    places: Vec<Option<Operand>>,
    /// By array.
    arrays: Vec<Range<u32>>,
    register_count: u32,
    /// The most recently used comes first, while it is still in the cache.
    free: Vec<u32>,
    /// The registers in use, each after the time at which it becomes free.
    busy: BinaryHeap<Reverse<(usize, u32)>>,
    instructions: Vec<Instruction>,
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
        let kept = program.kept.map(|kept| allocator.operand(kept));
        let Allocator { instructions, scalars, register_count, .. } = allocator;
        let (register_count, samplers) = (register_count as usize, program.samplers.clone());
        if register_count > MAX_REGISTERS {
            return Err(TooLarge);
        }
        Ok(Self {
            instructions,
            scalars,
            register_count,
            array_registers,
            inputs,
            invoked,
            outputs,
            kept,
            emitted,
            samplers,
        })
    }
}

/// Finds a port, or adds it in its place.
fn port<T: Copy>(ports: &mut Vec<Port<T>>, slot: Slot, vertex: u8) -> &mut Port<T> {
    let index = ports.binary_search_by_key(&(slot, vertex), |port| (port.slot, port.vertex)).unwrap_or_else(|index| {
        ports.insert(index, Port { slot, vertex, interpolation: Interpolation::default(), components: [None; 4] });
        index
    });
    &mut ports[index]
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
            free: Vec::new(),
            busy: BinaryHeap::new(),
            instructions: Vec::new(),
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
            _ => {
                let register = self.free.pop().unwrap_or(self.register_count);
                self.register_count = self.register_count.max(register + 1);
                self.busy.push(Reverse((self.lifetimes.last_use[value.index()], register)));
                register
            }
        };
        self.places[value.index()] = Some(Operand::Register(register));
        register
    }

    fn release_until(&mut self, time: usize) {
        while let Some(&Reverse((_, register))) = self.busy.peek().filter(|Reverse((until, _))| *until <= time) {
            self.busy.pop();
            self.free.push(register);
        }
    }

    fn array(&self, Element { array, offset, .. }: Element) -> Range<u32> {
        let whole = &self.arrays[array.0 as usize];
        whole.start.saturating_add(offset).min(whole.end)..whole.end
    }

    fn translate(&mut self, time: usize, step: Step) {
        match step {
            Step::Compute(value) => self.compute(time, value),
            Step::Store { element, value, mask } => {
                let [index, value, mask] = [element.index, value, mask].map(|operand| self.operand(operand));
                self.instructions.push(Instruction::Store { array: self.array(element), index, value, mask });
            }
            Step::If(mask) => self.enter(mask),
            Step::EndIf => self.leave(),
            Step::Loop(index) => {
                let carried = &self.program.loops[index].carried;
                self.release_until(time - 1);
                for carried in carried {
                    self.place(carried.value);
                    self.copy(carried.initial, carried.value);
                }
                self.enter(carried[0].value);
            }
            Step::EndLoop(index) => {
                for carried in &self.program.loops[index].carried {
                    self.copy(carried.next, carried.value);
                }
                self.instructions.extend(self.open.last().map(|&test| Instruction::Jump(test)));
                self.leave();
            }
        }
    }

    /// Every instruction reads a block of its operands before it writes that of its result, so they may share a register.
    fn compute(&mut self, time: usize, value: Value) {
        self.release_until(time);
        let instruction = match *self.program.node(value) {
            Node::Apply(op, operands) => {
                let (operands, result) = (operands.map(|each| self.operand(each)), self.place(value));
                return self.apply(Operation { op, result, operands });
            }
            Node::Lookup { table, index } => {
                let (table, index) = (self.scalars.range_of(table), self.operand(index));
                Instruction::Lookup { table, index, result: self.place(value) }
            }
            Node::Load(element) => {
                let (array, index) = (self.array(element), self.operand(element.index));
                Instruction::Load { array, index, result: self.place(value) }
            }
            Node::Sample(ref sample) => {
                let sample = Box::new(sample.map(|operand| self.operand(operand)));
                Instruction::Sample { results: self.place_channels(time, value), sample }
            }
            _ => return,
        };
        self.instructions.push(instruction);
    }

    /// The channels of a sample are the steps that follow it.
    fn place_channels(&mut self, time: usize, sample: Value) -> [Option<u32>; 4] {
        let mut results = [None; 4];
        for step in self.program.steps[time..].iter().take(4) {
            if let Step::Compute(value) = *step
                && let Node::Channel { sample: source, channel } = *self.program.node(value)
                && source == sample
            {
                results[usize::from(channel)] = Some(self.place(value));
            }
        }
        results
    }

    fn copy(&mut self, from: Value, to: Value) {
        let (from, to) = (self.operand(from), self.operand(to));
        if let Operand::Register(result) = to
            && from != to
        {
            self.apply(Operation { op: Op::Copy, result, operands: [from; 3] });
        }
    }

    /// No jump leads to an `Apply`, so the last one can always grow.
    fn apply(&mut self, operation: Operation) {
        match self.instructions.last_mut() {
            Some(Instruction::Apply(operations)) => operations.push(operation),
            _ => self.instructions.push(Instruction::Apply(vec![operation])),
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
