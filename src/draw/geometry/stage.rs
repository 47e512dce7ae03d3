//! What the vertex and the geometry stage have in common: running a program, and reading what it gave.

use crate::draw::lanes::*;
use crate::draw::sampling::{self, BoundTextures, Samplers, Sampling};
use crate::draw::shaders::Shader;
use crate::draw::target::Inputs;
use crate::draw::uniforms::append_scalars;
use crate::shader::{BLOCKS, Executable, Machine, Slot, Values};

/// The memory of a stage, kept from one draw to the next.
#[derive(Default)]
pub struct Workspace {
    machine: Machine,
    scalars: Vec<u32>,
    sampled: Vec<Option<u32>>,
    sampling: sampling::Scratch,
}

impl Workspace {
    /// Adds what the program samples to `textures`. Unlike those of fragments, they are read at once.
    #[inline]
    pub fn prepare<'a>(&'a mut self, shader: Shader<'a>, inputs: &Inputs, textures: &mut BoundTextures) -> Stage<'a> {
        let program = &**shader.program;
        self.machine.prepare(program);
        self.scalars.clear();
        append_scalars(shader, inputs, &mut self.scalars);
        self.sampled.clear();
        self.sampled.extend(shader.bindings().map(|binding| textures.bind(inputs, binding)));
        let Self { machine, scalars, sampled, sampling } = self;
        Stage { program, machine, scalars, sampled, sampling }
    }
}

/// A program that is ready for the batches of one draw.
pub struct Stage<'a> {
    pub program: &'a Executable,
    pub machine: &'a mut Machine,
    pub scalars: &'a [u32],
    sampled: &'a [Option<u32>],
    sampling: &'a mut sampling::Scratch,
}

impl Stage<'_> {
    #[inline(always)]
    pub fn outputs(&self) -> Outputs<'_> {
        Outputs { program: self.program, machine: self.machine, scalars: self.scalars }
    }
}

vectorised!(
    /// Runs a stage whose inputs are filled.
    pub fn run<S: Simd>(simd: S, stage: &mut Stage, samplers: &Samplers, invocations: usize) {
        let (Stage { program, machine, scalars, sampled, sampling: scratch }, blocks) =
            (stage, invocations.div_ceil(LANES));
        if let Some(invoked) = program.invoked {
            let (real, spare) = machine.registers[invoked].all_words_mut()[..blocks * LANES].split_at_mut(invocations);
            real.fill(u32::MAX);
            spare.fill(0);
        }
        let sampling = &mut Sampling { program, samplers, sampled, needed: &[u8::MAX; BLOCKS], scratch };
        machine.run(simd, program, scalars, blocks, sampling);
    }
);

/// The vertices that a stage has made, by their places in the batch.
#[derive(Clone, Copy)]
pub struct Outputs<'a> {
    pub program: &'a Executable,
    pub machine: &'a Machine,
    pub scalars: &'a [u32],
}

impl<'a> Outputs<'a> {
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Option<[Values<'a>; 4]> {
        Some(self.machine.read_port(self.scalars, self.program.output(slot)?))
    }
}
