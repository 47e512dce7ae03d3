//! Fragment programs: straight lists of instructions, each of which runs over all the blocks in the queue.

use super::{Block, Queue, Register, along};
use crate::draw::lanes::*;
use crate::draw::sampling::{self, Sampler};
use crate::draw::scene::{Command, Scene, Shape};
use std::ops::Range;

/// The number of a register. Each is written once, by an instruction whose operands all have lower numbers.
pub type Value = u16;

/// The first two registers hold the weights of a shape's second and third vertex.
pub const WEIGHT_REGISTERS: Value = 2;

#[derive(Clone, Copy)]
pub enum Operation {
    /// Four results: the primary colour, or with 1 the secondary.
    Colour(u8),
    /// Four results: a slot of the vertices.
    Varying(u8),
    /// Four results: the colours of a pixel rectangle.
    PixelColour,
    /// Four results, from the four registers that start at `coordinates`.
    Sample {
        texture: u32,
        coordinates: Value,
    },
    Constant(f32),
    /// A value times the first number, plus the second.
    Affine(Value, f32, f32),
    Add(Value, Value),
    Subtract(Value, Value),
    Multiply(Value, Value),
    /// From the first value to the second as the third goes from 0 to 1.
    Mix(Value, Value, Value),
    Saturate(Value),
    Absolute(Value),
    Exp2(Value),
}

#[derive(Clone, Copy)]
pub struct Instruction {
    pub operation: Operation,
    pub result: Value,
}

pub struct Program {
    /// Within `Pipelines::instructions`.
    pub instructions: Range<usize>,
    pub register_count: Value,
    pub colour: [Value; 4],
}

impl Program {
    /// A register that the program leaves free.
    pub fn spare(&self) -> Value {
        self.register_count
    }
}

/// The one result of an instruction, computed for each block from the same block of its operands.
macro_rules! for_each_block {
    ($simd:ident, $queue:ident, $operands:ident, $results:ident, |$($value:ident),*| $formula:expr) => {{
        $(let $value = &$operands[usize::from($value)];)*
        for block in 0..$queue.len {
            $(let $value = $value.get($simd, block);)*
            $results[0].set(block, $formula);
        }
    }};
}

vectorised! {
    /// Returns the registers that hold the colour.
    pub fn run<S: Simd>(
        simd: S,
        scene: &Scene,
        program: &Program,
        samplers: &[Option<Sampler>],
        queue: &Queue,
        registers: &mut Vec<Register>,
    ) -> [Value; 4] {
        if registers.len() <= program.spare().into() {
            registers.resize(usize::from(program.spare()) + 1, Register::default());
        }
        weigh(simd, queue, registers);
        for instruction in &scene.pipelines.instructions[program.instructions.clone()] {
            let (operands, results) = registers.split_at_mut(instruction.result.into());
            match instruction.operation {
                Operation::Colour(slot) => interpolate(simd, scene, queue, true, slot, operands, results),
                Operation::Varying(slot) => interpolate(simd, scene, queue, false, slot, operands, results),
                Operation::PixelColour => read_pixels(simd, scene, queue, results),
                Operation::Sample { texture, coordinates } => {
                    sample(simd, samplers[texture as usize].as_ref(), queue, &operands[coordinates.into()..], results);
                }
                Operation::Constant(value) => for_each_block!(simd, queue, operands, results, | | splat(simd, value)),
                Operation::Affine(a, scale, bias) => for_each_block!(simd, queue, operands, results, |a| a * scale + bias),
                Operation::Add(a, b) => for_each_block!(simd, queue, operands, results, |a, b| a + b),
                Operation::Subtract(a, b) => for_each_block!(simd, queue, operands, results, |a, b| a - b),
                Operation::Multiply(a, b) => for_each_block!(simd, queue, operands, results, |a, b| a * b),
                Operation::Mix(a, b, t) => for_each_block!(simd, queue, operands, results, |a, b, t| a + (b - a) * t),
                Operation::Saturate(a) => for_each_block!(simd, queue, operands, results, |a| saturate(a)),
                Operation::Absolute(a) => for_each_block!(simd, queue, operands, results, |a| a.abs()),
                Operation::Exp2(a) => for_each_block!(simd, queue, operands, results, |a| exp2(a)),
            }
        }
        program.colour
    }
}

#[inline(always)]
fn weigh<S: Simd>(simd: S, queue: &Queue, registers: &mut [Register]) {
    let registers = &mut registers[..WEIGHT_REGISTERS.into()];
    for (index, &block) in queue.blocks().iter().enumerate() {
        let setup = queue.setup(block);
        let offsets = block.offsets(simd, setup.origin);
        // The divisor is positive within a shape, but lanes outside it give derivatives and must stay finite.
        let scale = splat(simd, 1.0) / (along(setup.divisor_slope, offsets) + 1.0).max(1e-12);
        registers[0].set(index, along(setup.weight_slopes[0], offsets) * scale);
        registers[1].set(index, along(setup.weight_slopes[1], offsets) * scale);
    }
}

#[inline(always)]
fn set_four<S: Simd>(results: &mut [Register], block: usize, values: Vector<S>) {
    for (result, value) in results[..4].iter_mut().zip(values) {
        result.set(block, value);
    }
}

#[inline(always)]
fn interpolate<S: Simd>(
    simd: S,
    scene: &Scene,
    queue: &Queue,
    is_colour: bool,
    slot: u8,
    weights: &[Register],
    results: &mut [Register],
) {
    // The value at the first vertex and the steps to the other two, for each shape.
    let mut shapes = [[[0.0; 4]; 3]; super::QUEUE_BLOCKS];
    for (shape, setup) in shapes.iter_mut().zip(&queue.setups[..queue.setup_count]) {
        let vertices = if is_colour { &setup.colours } else { &setup.vertices };
        let at = |corner: usize| scene.vertices[vertices[corner] as usize + usize::from(slot)];
        *shape = [at(0).to_array(), (at(1) - at(0)).to_array(), (at(2) - at(0)).to_array()];
    }
    let (weights, results) = (&weights[..2], &mut results[..4]);
    for (index, block) in queue.blocks().iter().enumerate() {
        let [first, to_second, to_third] = &shapes[usize::from(block.setup) % super::QUEUE_BLOCKS];
        let (second, third) = (weights[0].get(simd, index), weights[1].get(simd, index));
        for (component, result) in results.iter_mut().enumerate() {
            result.set(index, second * to_second[component] + third * to_third[component] + first[component]);
        }
    }
}

/// What a pixel rectangle holds for each live lane of a block.
#[inline(always)]
pub fn pixel_data<T: bytemuck::Pod>(scene: &Scene, command: &Command, data: u32, block: Block) -> [T; LANES] {
    let columns = command.area.columns();
    let values: &[T] = bytemuck::cast_slice(&scene.data[data as usize..][..columns.len() * size_of::<T>() / 4]);
    std::array::from_fn(|lane| values[block.pixel(lane)[0].saturating_sub(columns.start).min(values.len() - 1)])
}

#[inline(always)]
fn read_pixels<S: Simd>(simd: S, scene: &Scene, queue: &Queue, results: &mut [Register]) {
    for (index, &block) in queue.blocks().iter().enumerate() {
        let command = queue.command(scene, block);
        if let Shape::Colours { data, .. } = command.shape {
            set_four(results, index, from_elements(simd, &pixel_data(scene, command, data, block)));
        }
    }
}

vectorised! {
    fn sample<S: Simd>(simd: S, sampler: Option<&Sampler>, queue: &Queue, coordinates: &[Register], results: &mut [Register]) {
        let [s, t, r, q, ..] = coordinates else { return };
        for (index, &block) in queue.blocks().iter().enumerate() {
            let at = [s.get(simd, index), t.get(simd, index), r.get(simd, index), q.get(simd, index)];
            let colour = match sampler {
                Some(sampler) => sampling::sample(simd, sampler, at, block.live_lanes(simd)),
                None => splat_each(simd, [0.0, 0.0, 0.0, 1.0]),
            };
            set_four(results, index, colour);
        }
    }
}
