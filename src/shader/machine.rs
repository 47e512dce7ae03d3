//! Runs an executable: follows its branches and loops, and hands each other instruction to whatever carries it out.

use super::double;
use super::executable::{Executable, Port};
use super::instruction::{Instruction, Operand, Task};
use super::interpreter::{self, Frame};
use super::lanes::*;
use super::memory::{self, Memory};
use super::register::{Blocks, Register, UNWRITTEN, Values};
use super::sample::Sample;

/// What a program samples.
pub trait Textures {
    /// Gives red, green, blue and alpha for these blocks. Only the `channels` whose bits are set will be read.
    fn sample(
        &mut self,
        sample: &Sample<Operand>,
        operands: &Operands,
        blocks: Blocks,
        channels: u8,
        results: &mut [Register; 4],
    );
}

/// The values that a task can read, which are all but its own results. Most tasks need few of them.
pub struct Operands<'a> {
    /// The registers before the results, and after.
    before: &'a [Register],
    after: &'a [Register],
    scalars: &'a [u32],
}

impl<'a> Operands<'a> {
    #[inline(always)]
    pub fn read(&self, operand: Operand) -> Values<'a> {
        match operand {
            Operand::Register(index) if index as usize > self.before.len() => {
                Values::Each(&self.after[index as usize - self.before.len() - 4])
            }
            _ => read(self.before, self.scalars, operand),
        }
    }

    #[inline(always)]
    pub fn read_all(&self, sample: &Sample<Operand>) -> Sample<Values<'a>> {
        sample.map(
            #[inline(always)]
            |operand| self.read(operand),
        )
    }
}

/// Where a run has come to.
#[derive(Clone, Copy)]
pub struct Position {
    next: usize,
    blocks: Blocks,
}

/// The memory that programs run in, kept from one run to the next.
#[derive(Default)]
pub struct Machine {
    pub registers: Vec<Register>,
    /// Whether it leaves generated code alone, even where there is some.
    pub only_interprets: bool,
    /// The blocks to go back to at each `Leave`.
    outer_blocks: Vec<Blocks>,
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

    /// Tells a program that wants to know that its first `count` invocations are real, and the rest of their blocks not.
    #[inline(always)]
    pub fn mark_invoked(&mut self, executable: &Executable, count: usize) {
        if let Some(invoked) = executable.invoked {
            let (real, spare) =
                self.registers[invoked].all_words_mut()[..count.next_multiple_of(LANES)].split_at_mut(count);
            real.fill(u32::MAX);
            spare.fill(0);
        }
    }

    /// Runs the first `blocks`. They take every step together, so no barrier has anything to wait for.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        executable: &Executable,
        scalars: &[u32],
        blocks: usize,
        textures: &mut impl Textures,
        memory: &dyn Memory,
    ) {
        let mut next = Some(self.start(executable, blocks));
        while let Some(position) = next {
            next = self.resume(simd, executable, scalars, position, textures, memory);
        }
    }

    /// Begins a run of the first `blocks`.
    #[inline(always)]
    pub fn start(&mut self, executable: &Executable, blocks: usize) -> Position {
        self.registers[..executable.array_registers].iter_mut().for_each(|element| element.fill(blocks, 0.0));
        Position { next: 0, blocks: Blocks::first(blocks) }
    }

    /// Goes on to the end of the program, or to a barrier, after which it returns the position.
    #[inline(always)]
    pub fn resume<S: Simd>(
        &mut self,
        simd: S,
        executable: &Executable,
        scalars: &[u32],
        Position { mut next, mut blocks }: Position,
        textures: &mut impl Textures,
        memory: &dyn Memory,
    ) -> Option<Position> {
        let native = match self.only_interprets {
            true => None,
            false => executable.native.get(&executable.instructions, executable.scalars.constants()),
        };

        while let Some(instruction) = executable.instructions.get(next) {
            // Tested for first, which is quicker than the jump that a `match` becomes.
            if native.is_some_and(|code| code.run(next, &mut self.registers, scalars, blocks)) {
                next += 1;
                continue;
            }
            match *instruction {
                Instruction::Apply(ref operations) => {
                    interpreter::apply(simd, Frame::new(&mut self.registers, scalars), operations, blocks);
                }
                Instruction::Lookup { .. } | Instruction::Load { .. } | Instruction::Store { .. } => {
                    interpreter::access(simd, Frame::new(&mut self.registers, scalars), instruction, blocks);
                }
                Instruction::Ask { first_result, channels, ref task } => {
                    let (before, rest) = self.registers.split_at_mut(first_result as usize);
                    let (results, after) = rest.split_first_chunk_mut().expect("the machine is prepared");
                    let operands = &Operands { before, after, scalars };
                    match &**task {
                        Task::Sample(sample) => textures.sample(sample, operands, blocks, channels, results),
                        task => carry_out(simd, task, operands, memory, blocks, channels, results),
                    }
                }
                Instruction::Barrier => return Some(Position { next: next + 1, blocks }),
                Instruction::Enter => self.outer_blocks.push(blocks),
                Instruction::Narrow { mask, exit } => {
                    blocks = narrow(simd, blocks, self.read(scalars, mask));
                    if blocks.is_empty() {
                        next = exit;
                        continue;
                    }
                }
                Instruction::Jump(target) => {
                    next = target;
                    continue;
                }
                Instruction::Leave => blocks = self.outer_blocks.pop().unwrap_or_default(),
            }
            next += 1;
        }
        None
    }

    /// The values of an output, after a run.
    #[inline(always)]
    pub fn read(&self, scalars: &[u32], operand: Operand) -> Values<'_> {
        read(&self.registers, scalars, operand)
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

#[inline(always)]
fn read<'a>(registers: &'a [Register], scalars: &[u32], operand: Operand) -> Values<'a> {
    match operand {
        Operand::Register(index) => Values::Each(&registers[index as usize]),
        Operand::Scalar(index) => Values::All(f32::from_bits(scalars[index as usize])),
    }
}

/// The blocks in which a boolean holds for any invocation.
#[inline(always)]
fn narrow<S: Simd>(simd: S, blocks: Blocks, mask: Values) -> Blocks {
    match mask {
        Values::All(value) if value.to_bits() == 0 => Blocks::default(),
        Values::All(_) => blocks,
        Values::Each(register) => register.true_in(simd, blocks),
    }
}

/// The tasks that most programs lack, kept out of the way of their loop.
#[inline(never)]
fn carry_out<S: Simd>(
    simd: S,
    task: &Task,
    operands: &Operands,
    memory: &dyn Memory,
    blocks: Blocks,
    channels: u8,
    results: &mut [Register; 4],
) {
    let read = |operand| operands.read(operand);
    match task {
        Task::Double(operation) => double::run(simd, &operation.map(read), blocks, results),
        Task::Access(access) => memory::run(simd, memory, &access.map(read), blocks, channels, results),
        Task::Sample(_) => unreachable!("the machine samples"),
    }
}
