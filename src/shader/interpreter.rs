//! Runs an executable. Each instruction goes over all the blocks of the run, which share the cost of decoding it.

use super::executable::{Executable, Instruction, Operand, Operation, Port};
use super::ir::Sample;
use super::lanes::*;
use super::op::{Op, with_ops};
use super::register::{BLOCKS, Register, STORED_BLOCKS, UNWRITTEN, Values};
use super::scalars::look_up;
use std::cell::Cell;
use std::ops::Range;

/// What a program samples.
pub trait Textures {
    /// Red, green, blue and alpha for these blocks.
    fn sample<S: Simd>(&mut self, simd: S, sample: &Sample<Values>, blocks: Range<usize>) -> [Values<'_>; 4];
}

/// The memory that programs run in, kept from one run to the next.
#[derive(Default)]
pub struct Machine {
    pub registers: Vec<Register>,
    /// The blocks to go back to at each `Leave`.
    outer_blocks: Vec<Range<usize>>,
}

impl Machine {
    /// Makes room for a program. Its inputs go into `registers` next.
    #[inline]
    pub fn prepare(&mut self, executable: &Executable) {
        if self.registers.len() < executable.register_count {
            self.grow(executable.register_count);
        }
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.registers.try_reserve_exact(count - self.registers.len()).expect("no memory for a shader's registers");
        self.registers.resize(count, Register::default());
    }

    /// Runs the first `blocks`.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        executable: &Executable,
        scalars: &[u32],
        blocks: usize,
        textures: &mut impl Textures,
    ) {
        self.registers[..executable.array_registers].iter_mut().for_each(|element| element.fill(blocks, 0.0));
        let mut cursor = Cursor { next: 0, blocks: 0..blocks };
        loop {
            run_until_sample(simd, self, &executable.instructions, scalars, &mut cursor);
            let Some(Instruction::Sample { results, sample }) = executable.instructions.get(cursor.next) else {
                return;
            };
            let sample = sample.map(
                #[inline(always)]
                |operand| self.read(scalars, operand),
            );
            let channels = textures.sample(simd, &sample, cursor.blocks.clone());
            for (result, channel) in results.iter().zip(channels) {
                let Some(result) = result else { continue };
                self.registers[*result as usize].assign(cursor.blocks.clone(), channel);
            }
            cursor.next += 1;
        }
    }

    /// The values of an output, after a run.
    #[inline(always)]
    pub fn read(&self, scalars: &[u32], operand: Operand) -> Values<'_> {
        match operand {
            Operand::Register(index) => Values::Each(&self.registers[index as usize]),
            Operand::Scalar(index) => Values::All(f32::from_bits(scalars[index as usize])),
        }
    }

    /// Components that the program does not write come from (0, 0, 0, 1).
    #[inline(always)]
    pub fn read_port(&self, scalars: &[u32], port: &Port<Operand>) -> [Values<'_>; 4] {
        let mut values = UNWRITTEN;
        for (values, operand) in values.iter_mut().zip(port.components) {
            if let Some(operand) = operand {
                *values = self.read(scalars, operand);
            }
        }
        values
    }
}

/// Where a run has got to.
struct Cursor {
    next: usize,
    blocks: Range<usize>,
}

/// A register that may be both read and written by one instruction.
type Shared = [Cell<[f32; LANES]>; STORED_BLOCKS];

/// One operand of an instruction, of a kind that is known when its loop is compiled.
trait Source<S: Simd>: Copy {
    fn block(self, simd: S, block: usize) -> Floats<S>;
}

impl<S: Simd> Source<S> for &Shared {
    #[inline(always)]
    fn block(self, simd: S, block: usize) -> Floats<S> {
        Floats::simd_from(simd, self[block].get())
    }
}

impl<S: Simd> Source<S> for Floats<S> {
    #[inline(always)]
    fn block(self, _: S, _: usize) -> Floats<S> {
        self
    }
}

#[derive(Clone, Copy)]
struct Memory<'a> {
    registers: &'a [Shared],
    scalars: &'a [u32],
}

impl Memory<'_> {
    #[inline(always)]
    fn words(self, operand: Operand, block: usize) -> [u32; LANES] {
        match operand {
            Operand::Register(index) => bytemuck::cast(self.registers[index as usize][block].get()),
            Operand::Scalar(index) => [self.scalars[index as usize]; LANES],
        }
    }

    #[inline(always)]
    fn array(&self, array: &Range<u32>) -> &[Shared] {
        &self.registers[array.start as usize..array.end as usize]
    }

    #[inline(always)]
    fn is_any_true<S: Simd>(self, simd: S, mask: Operand, block: usize) -> bool {
        Mask::from_vector(Words::simd_from(simd, self.words(mask, block)).bitcast()).any_true()
    }

    /// The one index that all the lanes of a block have, as they do when it counts a loop.
    #[inline(always)]
    fn common_index<S: Simd>(simd: S, indices: [u32; LANES]) -> Option<u32> {
        Words::simd_from(simd, indices).simd_eq(indices[0]).all_true().then_some(indices[0])
    }

    #[inline(always)]
    fn apply<S: Simd>(self, simd: S, operation: &Operation, blocks: impl Iterator<Item = usize>) {
        let &Operation { op, result, ref operands } = operation;
        let (result, unused) = (&self.registers[result as usize], splat(simd, 0.0));
        // Runs `$body` with `$name` as a register or as a splatted scalar: two copies of it for each operand.
        macro_rules! with_source {
            ($name:ident = $operand:expr, $body:expr) => {
                match $operand {
                    Operand::Register(index) => {
                        let $name = &self.registers[index as usize];
                        $body
                    }
                    Operand::Scalar(index) => {
                        let $name = splat(simd, f32::from_bits(self.scalars[index as usize]));
                        $body
                    }
                }
            };
        }
        macro_rules! run {
            (1, $op:expr) => {
                with_source!(a = operands[0], each_block(simd, $op, result, (a, unused, unused), blocks))
            };
            (2, $op:expr) => {
                with_source!(
                    a = operands[0],
                    with_source!(b = operands[1], each_block(simd, $op, result, (a, b, unused), blocks))
                )
            };
            (3, $op:expr) => {
                with_source!(
                    a = operands[0],
                    with_source!(
                        b = operands[1],
                        with_source!(c = operands[2], each_block(simd, $op, result, (a, b, c), blocks))
                    )
                )
            };
        }
        macro_rules! run_any {
            ($($arity:tt: $($name:ident)+;)+) => {
                match op {
                    $($(Op::$name => run!($arity, Op::$name),)+)+
                }
            };
        }
        with_ops!(run_any)
    }
}

#[inline(always)]
fn each_block<S: Simd>(
    simd: S,
    op: Op,
    result: &Shared,
    (a, b, c): (impl Source<S>, impl Source<S>, impl Source<S>),
    blocks: impl Iterator<Item = usize>,
) {
    for block in blocks {
        result[block].set(*op.apply(a.block(simd, block), b.block(simd, block), c.block(simd, block)));
    }
}

vectorised!(
    fn apply_to_blocks<S: Simd>(simd: S, memory: &Memory, operations: &[Operation], blocks: Range<usize>) {
        // The one bound spares the operands their checks.
        let (memory, blocks) = (*memory, blocks.start..blocks.end.min(BLOCKS));
        for operation in operations {
            memory.apply(simd, operation, blocks.clone());
        }
    }
);

vectorised!(
    /// For small draws, where starting a loop over the blocks would cost more than the arithmetic.
    fn apply_to_block<S: Simd>(simd: S, memory: &Memory, operations: &[Operation], block: usize) {
        let (memory, block) = (*memory, block % BLOCKS);
        for operation in operations {
            memory.apply(simd, operation, std::iter::once(block));
        }
    }
);

vectorised!(
    /// Stops at the end or before a `Sample`, so that this code is the same whatever does the sampling.
    fn run_until_sample<S: Simd>(
        simd: S,
        machine: &mut Machine,
        instructions: &[Instruction],
        scalars: &[u32],
        cursor: &mut Cursor,
    ) {
        let cells = Cell::from_mut(bytemuck::cast_slice_mut(&mut machine.registers[..])).as_slice_of_cells();
        let memory = Memory { registers: cells.as_chunks().0, scalars };
        let (mut next, mut blocks) = (cursor.next, cursor.blocks.clone());
        while let Some(instruction) = instructions.get(next) {
            next += 1;
            match *instruction {
                Instruction::Apply(ref operations) => match blocks.len() {
                    1 => apply_to_block(simd, &memory, operations, blocks.start),
                    _ => apply_to_blocks(simd, &memory, operations, blocks.clone()),
                },
                Instruction::Lookup { .. } | Instruction::Load { .. } | Instruction::Store { .. } => {
                    access(simd, memory, instruction, blocks.clone());
                }
                Instruction::Sample { .. } => {
                    next -= 1;
                    break;
                }
                Instruction::Enter => machine.outer_blocks.push(blocks.clone()),
                Instruction::Narrow { mask, exit } => {
                    while !blocks.is_empty() && !memory.is_any_true(simd, mask, blocks.start) {
                        blocks.start += 1;
                    }
                    while !blocks.is_empty() && !memory.is_any_true(simd, mask, blocks.end - 1) {
                        blocks.end -= 1;
                    }
                    if blocks.is_empty() {
                        next = exit;
                    }
                }
                Instruction::Jump(target) => next = target,
                Instruction::Leave => blocks = machine.outer_blocks.pop().unwrap_or_default(),
            }
        }
        *cursor = Cursor { next, blocks };
    }
);

vectorised!(
    /// Runs one of the instructions that have an index.
    fn access<S: Simd>(simd: S, memory: Memory, instruction: &Instruction, blocks: Range<usize>) {
        match *instruction {
            Instruction::Lookup { result, ref table, index } => {
                for block in blocks {
                    let mut words = memory.words(index, block);
                    match Memory::common_index(simd, words) {
                        Some(index) => words = [look_up(memory.scalars, table, index); LANES],
                        None => {
                            for word in &mut words {
                                *word = look_up(memory.scalars, table, *word);
                            }
                        }
                    }
                    memory.registers[result as usize][block].set(bytemuck::cast(words));
                }
            }
            Instruction::Load { result, ref array, index } => {
                for block in blocks {
                    let indices = memory.words(index, block);
                    let element =
                        |index: u32| memory.array(array).get(index as usize).map_or([0.0; _], |each| each[block].get());
                    let values = match Memory::common_index(simd, indices) {
                        Some(index) => element(index),
                        None => std::array::from_fn(|lane| element(indices[lane])[lane]),
                    };
                    memory.registers[result as usize][block].set(values);
                }
            }
            Instruction::Store { ref array, index, value, mask } => {
                for block in blocks {
                    let indices = Words::simd_from(simd, memory.words(index, block));
                    let values: Floats<S> = Words::simd_from(simd, memory.words(value, block)).bitcast();
                    let mut waiting = Mask::from_vector(Words::simd_from(simd, memory.words(mask, block)).bitcast());
                    while let Some(lane) = set_bits(waiting.to_bitmask() as u32).next() {
                        let lanes = waiting & indices.simd_eq(indices[lane]);
                        if let Some(element) = memory.array(array).get(indices[lane] as usize) {
                            element[block].set(*lanes.select(values, element.block(simd, block)));
                        }
                        waiting &= !lanes;
                    }
                }
            }
            _ => {}
        }
    }
);
