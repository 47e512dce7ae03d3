//! The vertex stage: runs the vertex program over a batch, and stores what it gives in the vertex pool.

use super::clip::{ClipSpace, Volume};
use super::fetch::{fetch, fetch_block};
use crate::draw::input::{Vertices, attribute};
use crate::draw::lanes::*;
use crate::draw::sampling::{self, BoundTextures, Sampler, Sampling};
use crate::draw::state::State;
use crate::draw::target::Inputs;
use crate::draw::uniforms::append_scalars;
use crate::draw::varyings::{EDGE_FLAG, Varyings};
use crate::shader::{BLOCKS, Executable, Machine, Slot, UNWRITTEN, Values};
use glam::Vec4;

/// The memory of the stage, kept from one draw to the next.
#[derive(Default)]
pub struct Workspace {
    machine: Machine,
    scalars: Vec<u32>,
    sampling: sampling::Scratch,
}

impl Workspace {
    #[inline]
    pub fn prepare(&mut self, program: &Executable, inputs: &Inputs) {
        self.machine.prepare(program);
        self.scalars.clear();
        append_scalars(program, inputs, &mut self.scalars);
    }
}

/// What a vertex shader samples. Unlike that of fragments, it is read at once.
#[derive(Default)]
pub struct Textures {
    bound: BoundTextures,
    pub sampled: Vec<Option<u32>>,
}

impl Textures {
    #[inline]
    pub fn new(inputs: &Inputs) -> Self {
        let mut textures = Self::default();
        for sampler in inputs.shaders.vertex.iter().flat_map(|shader| &shader.samplers) {
            textures.sampled.push(textures.bound.bind(inputs, inputs.shaders.binding(sampler)));
        }
        textures
    }

    #[inline]
    pub fn samplers<'a>(&'a self, inputs: &Inputs<'a>) -> Vec<Sampler<'a>> {
        if self.sampled.is_empty() { Vec::new() } else { self.bound.samplers(inputs.key) }
    }
}

/// What stays the same for all the vertices of a draw.
pub struct Stage<'a> {
    pub state: &'a State,
    pub program: &'a Executable,
    pub vertices: &'a Vertices<'a>,
    pub varyings: Varyings,
    pub volume: &'a Volume,
    pub samplers: &'a [Sampler<'a>],
    pub sampled: &'a [Option<u32>],
}

impl Stage<'_> {
    /// Appends the vertices that have these `indices` to `pool`, and replaces what `clip_space` knows by their positions.
    pub fn run(
        &self,
        indices: &mut Vec<u32>,
        workspace: &mut Workspace,
        pool: &mut Vec<Vec4>,
        clip_space: &mut ClipSpace,
    ) {
        let (start, count, stride) = (pool.len(), indices.len(), self.varyings.stride());
        // Copies of the last vertex fill its block.
        indices.resize(count.next_multiple_of(LANES), indices.last().copied().unwrap_or(0));
        pool.resize(start + indices.len() * stride, Vec4::ZERO);
        clip_space.clear();
        dispatch!(simd => run_blocks(simd, self, indices.as_chunks().0, workspace, &mut pool[start..], clip_space));
        pool.truncate(start + count * stride);
    }

    #[inline(always)]
    fn output<'a>(&self, workspace: &'a Workspace, slot: Slot) -> Option<[Values<'a>; 4]> {
        Some(workspace.machine.read_port(&workspace.scalars, self.program.output(slot)?))
    }
}

vectorised!(
    fn run_blocks<S: Simd>(
        simd: S,
        stage: &Stage,
        indices: &[[u32; LANES]],
        workspace: &mut Workspace,
        pool: &mut [Vec4],
        clip_space: &mut ClipSpace,
    ) {
        let &Stage { state, program, vertices, varyings, volume, samplers, sampled } = stage;
        let Workspace { machine, scalars, sampling: scratch } = workspace;
        for port in &program.inputs {
            fetch(simd, vertices, &state.lighting, port, indices, &mut machine.registers);
        }
        if let Some(invoked) = program.invoked {
            machine.registers[invoked].fill(indices.len(), f32::from_bits(u32::MAX));
        }
        let sampling = &mut Sampling { samplers, sampled, needed: &[u8::MAX; BLOCKS], scratch };
        machine.run(simd, program, scalars, indices.len(), sampling);

        let output = &mut Output { pool, stride: varyings.stride() };
        let position = stage.output(workspace, Slot::Position).unwrap_or(UNWRITTEN);
        let clip_vertex =
            volume.has_user_planes().then(|| stage.output(workspace, Slot::ClipVertex).unwrap_or(position));
        for block in 0..indices.len() {
            let clip = get_each(simd, &position, block);
            clip_space.push(volume, clip, if let Some(eye) = &clip_vertex { get_each(simd, eye, block) } else { clip });
            output.store(block, 0, volume.project_lanes(clip));
        }
        for (place, slot) in varyings.after_position() {
            let values = &stage.output(workspace, slot).unwrap_or(UNWRITTEN);
            for (block, indices) in indices.iter().enumerate() {
                let value = match slot {
                    Slot::Colour | Slot::SecondaryColour | Slot::BackColour | Slot::BackSecondaryColour => {
                        saturate_each(get_each(simd, values, block))
                    }
                    EDGE_FLAG => fetch_block(simd, vertices, attribute::EDGE_FLAG, indices),
                    _ => get_each(simd, values, block),
                };
                output.store(block, place, value);
            }
        }
    }
);

#[inline(always)]
fn get_each<S: Simd>(simd: S, [x, y, z, w]: &[Values; 4], block: usize) -> Vector<S> {
    [x.get(simd, block), y.get(simd, block), z.get(simd, block), w.get(simd, block)]
}

/// The part of the pool that the batch fills.
struct Output<'a> {
    pool: &'a mut [Vec4],
    stride: usize,
}

impl Output<'_> {
    #[inline(always)]
    fn store<S: Simd>(&mut self, block: usize, place: usize, value: Vector<S>) {
        let slots = &mut self.pool[block * LANES * self.stride + place..];
        for (lane, element) in to_elements(value).into_iter().enumerate() {
            slots[lane * self.stride] = Vec4::from_array(element);
        }
    }
}
