//! Fragment programs: straight lists of instructions, each of which runs over all the blocks in the queue.

use crate::draw::lanes::*;
use crate::draw::queue::{Block, QUEUE_BLOCKS, Queue, Register, along, set_four};
use crate::draw::sampling::{self, Sampler};
use crate::draw::scene::{Command, Scene, Shape};
use glam::Vec4;
use std::ops::Range;

/// The number of a register. Each is written once, by an instruction whose operands all have lower numbers.
pub type Value = u16;

/// The first two registers hold the weights of a shape's second and third vertex.
pub const WEIGHT_REGISTERS: Value = 2;

#[derive(Clone, Copy)]
pub enum Operation {
    /// Four results: the primary colour, or with 1 the secondary.
    Colour(u8),
    /// Four results: a slot of the vertices. Only the `components`, by bit, are worked out.
    Varying {
        slot: u8,
        components: u8,
    },
    /// Four results: the colours of a pixel rectangle.
    PixelColour,
    /// Four results, in the order that the texture stores them, from the four registers that start at `coordinates`.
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

#[derive(Default)]
pub struct Scratch {
    shapes: Shapes,
    sampling: sampling::Scratch,
}

/// For each shape in the queue: a slot's value at the first vertex, and the steps to the other two.
type Shapes = [[Vec4; 3]; QUEUE_BLOCKS];

/// The one result of an instruction, computed for each block from the same block of its operands.
macro_rules! for_each_block {
    ($simd:ident, $queue:ident, $operands:ident, $results:ident, |$($value:ident),*| $formula:expr) => {{
        $(let $value = &$operands[usize::from($value)];)*
        for block in 0..$queue.len.min(QUEUE_BLOCKS) {
            $(let $value = $value.get($simd, block);)*
            $results[0].set(block, $formula);
        }
    }};
}

vectorised!(
    /// Returns the registers that hold the colour.
    pub fn run<S: Simd>(
        simd: S,
        scene: &Scene,
        program: &Program,
        samplers: &[Sampler],
        queue: &Queue,
        registers: &mut Vec<Register>,
        scratch: &mut Scratch,
    ) -> [Value; 4] {
        if registers.len() <= program.spare().into() {
            registers.resize(usize::from(program.spare()) + 1, Register::default());
        }
        let mut interpolator = Interpolator { scene, queue, shapes: &mut scratch.shapes, has_weights: false };
        for instruction in &scene.pipelines.instructions[program.instructions.clone()] {
            let (operands, results) = registers.split_at_mut(instruction.result.into());
            match instruction.operation {
                Operation::Colour(slot) => interpolator.run(simd, true, slot, 0b1111, operands, four(results)),
                Operation::Varying { slot, components } => {
                    interpolator.run(simd, false, slot, components, operands, four(results));
                }
                Operation::PixelColour => read_pixels(simd, scene, queue, four(results)),
                Operation::Sample { texture, coordinates } => {
                    let (sampler, coordinates) =
                        (&samplers[texture as usize], four(&mut operands[coordinates.into()..]));
                    sampling::sample(simd, sampler, queue.blocks(), coordinates, four(results), &mut scratch.sampling);
                }
                Operation::Constant(value) => results[0].0[..queue.len].fill([value; LANES]),
                Operation::Affine(a, scale, bias) => {
                    for_each_block!(simd, queue, operands, results, |a| a * scale + bias)
                }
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
);

#[inline(always)]
fn four(registers: &mut [Register]) -> &mut [Register; 4] {
    registers.first_chunk_mut().expect("the compiler set four registers aside")
}

struct Interpolator<'a> {
    scene: &'a Scene,
    queue: &'a Queue,
    shapes: &'a mut Shapes,
    /// The weights are worked out when something first varies.
    has_weights: bool,
}

impl Interpolator<'_> {
    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        is_colour: bool,
        slot: u8,
        components: u8,
        weights: &mut [Register],
        results: &mut [Register; 4],
    ) {
        let setups = &self.queue.setups[..self.queue.setup_count];
        let (shapes, mut varies, mut differs) = (&mut *self.shapes, 0, 0);
        for (index, setup) in setups.iter().enumerate() {
            let vertices = if is_colour { &setup.colours } else { &setup.vertices };
            let at = |corner: usize| self.scene.vertices[vertices[corner] as usize + usize::from(slot)];
            shapes[index] = [at(0), at(1) - at(0), at(2) - at(0)];
            varies |= (shapes[index][1].cmpne(Vec4::ZERO) | shapes[index][2].cmpne(Vec4::ZERO)).bitmask();
            differs |= at(0).cmpne(shapes[0][0]).bitmask();
        }
        let [second, third, ..] = weights else { return };
        if varies & u32::from(components) != 0 && !std::mem::replace(&mut self.has_weights, true) {
            weigh(simd, self.queue, second, third);
        }
        for component in set_bits(components.into()) {
            let (result, blocks) = (&mut results[component], self.queue.blocks().iter().enumerate());
            if (varies | differs) >> component & 1 == 0 {
                result.0[..self.queue.len].fill([shapes[0][0][component]; LANES]);
            } else if varies >> component & 1 == 0 {
                for (index, block) in blocks {
                    result.set(index, splat(simd, shapes[block.setup()][0].as_ref()[component]));
                }
            } else {
                for (index, block) in blocks {
                    let part = |part: usize| shapes[block.setup()][part].as_ref()[component];
                    result.set(index, second.get(simd, index) * part(1) + third.get(simd, index) * part(2) + part(0));
                }
            }
        }
    }
}

#[inline(always)]
fn weigh<S: Simd>(simd: S, queue: &Queue, second: &mut Register, third: &mut Register) {
    for (index, block) in queue.blocks().iter().enumerate() {
        let (setup, offsets) = (&queue.setups[block.setup()], block.offsets(simd));
        // The divisor is positive within a shape, but lanes outside it give derivatives and must stay finite.
        let scale = splat(simd, 1.0) / (along(setup.divisor_slope, offsets) + 1.0).max(1e-12);
        second.set(index, along(setup.weight_slopes[0], offsets) * scale);
        third.set(index, along(setup.weight_slopes[1], offsets) * scale);
    }
}

/// What a pixel rectangle holds for each live lane of a block.
#[inline(always)]
pub fn pixel_data<T: bytemuck::Pod>(scene: &Scene, command: &Command, data: u32, block: &Block) -> [T; LANES] {
    let columns = command.area.columns();
    let values: &[T] = bytemuck::cast_slice(&scene.data[data as usize..][..columns.len() * size_of::<T>() / 4]);
    std::array::from_fn(|lane| values[block.pixel(lane)[0].saturating_sub(columns.start).min(values.len() - 1)])
}

#[inline(always)]
fn read_pixels<S: Simd>(simd: S, scene: &Scene, queue: &Queue, results: &mut [Register; 4]) {
    for (index, block) in queue.blocks().iter().enumerate() {
        let command = queue.command(scene, block);
        if let Shape::Colours { data, .. } = command.shape {
            set_four(results, index, from_elements(simd, &pixel_data(scene, command, data, block)));
        }
    }
}
