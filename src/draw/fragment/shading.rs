//! Runs the fragment program over the queue, once each of its inputs is filled.

use super::interpolation::{Interpolator, Scratch};
use super::queue::{Queue, Setup, along, pixel_data};
use super::samples::sample_offset;
use crate::draw::lanes::*;
use crate::draw::memory::Scope;
use crate::draw::sampling::{self, Samplers, Sampling};
use crate::draw::scene::{Part, Pipeline, Settings, Shape};
use crate::draw::state::FRONT;
use crate::shader::{BLOCKS, Machine, Port, Register, Slot};
use glam::Vec2;

#[derive(Default)]
pub struct Shader {
    machine: Machine,
    interpolation: Scratch,
    sampling: sampling::Scratch,
    /// For a program that reads them while samples are rasterised. No depth or stencil test has changed them.
    pub sample_masks: Register,
}

impl Shader {
    /// Returns the machine, which holds the outputs.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        part: &Part,
        pipeline: &Pipeline,
        samplers: &Samplers,
        scope: &Scope,
        queue: &Queue,
    ) -> &Machine {
        let &Pipeline { program, settings, scalars, sampled, .. } = pipeline;
        self.machine.prepare(program);
        let registers = &mut self.machine.registers[..];
        let mut interpolator = Interpolator::new(part, pipeline, queue, &mut self.interpolation);
        for port in &program.inputs {
            match (port.slot, pipeline.varyings.place(port.slot)) {
                (Slot::Colour, _) if settings.has_pixel_colours => {
                    read_pixels(simd, part, settings, queue, port, registers)
                }
                (_, Some(place)) => interpolator.run(simd, place, port, registers),
                (Slot::FragmentCoordinate, _) => find_coordinates(simd, part, settings, queue, port, registers),
                (Slot::FrontFacing, _) => {
                    spread(queue, port, registers, |setup| if usize::from(setup.side) == FRONT { u32::MAX } else { 0 })
                }
                (Slot::PrimitiveId, _) => spread(queue, port, registers, |setup| setup.primitive_id),
                _ => fill_from_coverage(simd, settings, queue, &self.sample_masks, port, registers),
            }
        }
        let mut needed = [0; BLOCKS];
        if program.invoked.is_some() || !program.samplers.is_empty() {
            needed.iter_mut().zip(queue.blocks()).for_each(|(lanes, block)| *lanes = block.live_quads());
        }
        if let Some(invoked) = program.invoked {
            for (block, &lanes) in needed[..queue.len].iter().enumerate() {
                registers[invoked].set_words(block, Mask::from_bitmask(simd, lanes.into()).to_vector().bitcast());
            }
        }
        let sampling = &mut Sampling { program, samplers, sampled, needed: &needed, scratch: &mut self.sampling };
        self.machine.run(simd, program, scalars, queue.len, sampling, scope);
        &self.machine
    }
}

vectorised!(
    fn read_pixels<S: Simd>(
        simd: S,
        part: &Part,
        settings: &Settings,
        queue: &Queue,
        port: &Port<usize>,
        registers: &mut [Register],
    ) {
        for (index, block) in queue.blocks().iter().enumerate() {
            let command = queue.command(part, block);
            if let Shape::Colours { data, .. } = command.shape {
                let colour = from_elements(simd, &pixel_data(part, command, data, block));
                port.set(registers, index, if settings.clamps_colour { saturate_each(colour) } else { colour });
            }
        }
    }
);

vectorised!(
    /// `gl_FragCoord`.
    fn find_coordinates<S: Simd>(
        simd: S,
        part: &Part,
        settings: &Settings,
        queue: &Queue,
        port: &Port<usize>,
        registers: &mut [Register],
    ) {
        let moved = queue.shaded_sample.map_or(Vec2::ZERO, sample_offset);
        for (index, block) in queue.blocks().iter().enumerate() {
            let (setup, offsets) = (&queue.setups[block.setup()], block.offsets(simd));
            let [x, y] = block.centres(simd);
            let depth =
                queue.pixel_depths(simd, part, block).unwrap_or(setup.depths(simd, block, settings.depth_limits));
            let inverse_w = (along(setup.divisor_slope, offsets) + 1.0) * part.vertices[setup.vertices[0] as usize].w;
            port.set(registers, index, [x + moved.x, y + moved.y, depth, inverse_w]);
        }
    }
);

vectorised!(
    /// The inputs that tell which samples an invocation stands for.
    fn fill_from_coverage<S: Simd>(
        simd: S,
        settings: &Settings,
        queue: &Queue,
        sample_masks: &Register,
        port: &Port<usize>,
        registers: &mut [Register],
    ) {
        let zero = splat(simd, 0.0);
        for (index, block) in queue.blocks().iter().enumerate() {
            let live = block.live_lanes(simd).to_vector();
            let [x, y]: [Floats<S>; 2] = match port.slot {
                Slot::HelperInvocation => [(!live).bitcast(), zero],
                Slot::SampleId => [splat(simd, f32::from_bits(queue.shaded_sample.unwrap_or(0) as u32)), zero],
                Slot::SampleMask if settings.rasterises_samples => [sample_masks.get(simd, index), zero],
                Slot::SampleMask => [(live & 1).bitcast(), zero],
                Slot::ToCentroid if settings.rasterises_samples => match queue.shaded_sample.map(sample_offset) {
                    Some(offset) => [splat(simd, offset.x), splat(simd, offset.y)],
                    None => queue.centroids(simd, index, [zero; 2]),
                },
                _ => [zero; 2],
            };
            port.set(registers, index, [x, y, zero, zero]);
        }
    }
);

/// Gives an input of one component the word that each shape has for it.
#[inline(always)]
fn spread(queue: &Queue, port: &Port<usize>, registers: &mut [Register], word: impl Fn(&Setup) -> u32) {
    let Some(register) = port.components[0] else { return };
    for (index, block) in queue.blocks().iter().enumerate() {
        registers[register].set(index, [f32::from_bits(word(&queue.setups[block.setup()])); LANES]);
    }
}
