//! Interprets the instructions that compute. Each goes over all the blocks of the run, which share the cost of decoding it.

use super::instruction::{Instruction, Operand, Operation};
use super::lanes::*;
use super::op::{Op, with_ops};
use super::register::{Blocks, Register, STORED_BLOCKS};
use super::scalars::look_up;
use std::cell::Cell;
use std::ops::Range;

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
pub struct Frame<'a> {
    registers: &'a [Shared],
    scalars: &'a [u32],
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn new(registers: &'a mut [Register], scalars: &'a [u32]) -> Self {
        let cells = Cell::from_mut(bytemuck::cast_slice_mut(registers)).as_slice_of_cells();
        Self { registers: cells.as_chunks().0, scalars }
    }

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

    /// The one index that all the lanes of a block have, as they do when it counts a loop.
    #[inline(always)]
    fn common_index<S: Simd>(simd: S, indices: [u32; LANES]) -> Option<u32> {
        Words::simd_from(simd, indices).simd_eq(indices[0]).all_true().then_some(indices[0])
    }

    #[inline(always)]
    fn apply<S: Simd>(self, simd: S, operation: &Operation, blocks: Blocks) {
        let &Operation { op, result, ref operands, .. } = operation;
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
    blocks: Blocks,
) {
    for block in blocks.iter() {
        result[block].set(*op.apply(a.block(simd, block), b.block(simd, block), c.block(simd, block)));
    }
}

vectorised!(
    pub fn apply<S: Simd>(simd: S, frame: Frame, operations: &[Operation], blocks: Blocks) {
        for operation in operations {
            frame.apply(simd, operation, blocks);
        }
    }
);

vectorised!(
    /// Runs one of the instructions that have an index.
    pub fn access<S: Simd>(simd: S, frame: Frame, instruction: &Instruction, blocks: Blocks) {
        match *instruction {
            Instruction::Lookup { result, ref table, index } => {
                for block in blocks.iter() {
                    let mut words = frame.words(index, block);
                    match Frame::common_index(simd, words) {
                        Some(index) => words = [look_up(frame.scalars, table, index); LANES],
                        None => {
                            for word in &mut words {
                                *word = look_up(frame.scalars, table, *word);
                            }
                        }
                    }
                    frame.registers[result as usize][block].set(bytemuck::cast(words));
                }
            }
            Instruction::Load { result, ref array, index } => {
                for block in blocks.iter() {
                    let indices = frame.words(index, block);
                    let element =
                        |index: u32| frame.array(array).get(index as usize).map_or([0.0; _], |each| each[block].get());
                    let values = match Frame::common_index(simd, indices) {
                        Some(index) => element(index),
                        None => std::array::from_fn(|lane| element(indices[lane])[lane]),
                    };
                    frame.registers[result as usize][block].set(values);
                }
            }
            Instruction::Store { ref array, index, value, mask } => {
                for block in blocks.iter() {
                    let indices = Words::simd_from(simd, frame.words(index, block));
                    let values: Floats<S> = Words::simd_from(simd, frame.words(value, block)).bitcast();
                    let mut waiting = Mask::from_vector(Words::simd_from(simd, frame.words(mask, block)).bitcast());
                    while let Some(lane) = set_bits(waiting.to_bitmask() as u32).next() {
                        let lanes = waiting & indices.simd_eq(indices[lane]);
                        if let Some(element) = frame.array(array).get(indices[lane] as usize) {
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
