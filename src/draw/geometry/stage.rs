//! What the stages before clipping have in common: running a program, and reading what it gave.

use crate::draw::lanes::*;
use crate::draw::memory::{BoundMemory, Scope};
use crate::draw::sampling::{self, BoundTextures, Samplers, Sampling};
use crate::draw::shaders::Shader;
use crate::draw::target::Inputs;
use crate::draw::uniforms::append_scalars;
use crate::objects::Key;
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
    pub fn prepare<'a>(
        &'a mut self,
        shader: Shader<'a>,
        inputs: &Inputs<'a>,
        textures: &mut BoundTextures,
    ) -> Stage<'a> {
        let program = &**shader.program;
        self.machine.prepare(program);
        self.scalars.clear();
        append_scalars(shader, inputs, &mut self.scalars);
        self.sampled.clear();
        self.sampled.extend(shader.bindings().map(|binding| textures.bind(inputs, binding)));
        let Self { machine, scalars, sampled, sampling } = self;
        Stage { program, machine, scalars, sampled, sampling, memory: BoundMemory::of(shader, inputs), key: inputs.key }
    }
}

/// A program that is ready for the batches of one draw.
pub struct Stage<'a> {
    pub program: &'a Executable,
    pub machine: &'a mut Machine,
    pub scalars: &'a [u32],
    sampled: &'a [Option<u32>],
    sampling: &'a mut sampling::Scratch,
    memory: Option<Box<BoundMemory>>,
    key: &'a Key,
}

impl Stage<'_> {
    #[inline(always)]
    pub fn outputs(&self) -> Outputs<'_> {
        Outputs { program: self.program, machine: self.machine, scalars: self.scalars }
    }
}

vectorised!(
    /// Runs a stage whose inputs are filled. It adds the stage's buffers and images to `scope`.
    pub fn run<S: Simd>(simd: S, stage: &mut Stage, samplers: &Samplers, scope: Scope, invocations: usize) {
        let Stage { program, machine, scalars, sampled, sampling: scratch, memory, key } = stage;
        machine.mark_invoked(program, invocations);
        let sampling = &mut Sampling { program, samplers, sampled, needed: &[u8::MAX; BLOCKS], scratch };
        let open = memory.as_ref().map(|memory| memory.open(key));
        let scope = &Scope { open: open.as_ref(), ..scope };
        machine.run(simd, program, scalars, invocations.div_ceil(LANES), sampling, scope);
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
