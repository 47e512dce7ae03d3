//! From attribute streams to clipped and culled primitives in window coordinates.

mod assembly;
mod clip;
mod fetch;
mod primitives;
mod sink;
mod vertex;

pub use sink::Sink;

use super::fixed::{Cache, VertexKey};
use super::input::{Draw, Progress};
use super::state::ProvokingVertex;
use super::target::Inputs;
use super::varyings::Varyings;

/// What one draw hands to the next.
#[derive(Default)]
pub struct Geometry {
    fixed_programs: Cache<VertexKey>,
    batch: assembly::Batch,
    workspace: vertex::Workspace,
    clip_space: clip::ClipSpace,
    scratch: primitives::Scratch,
}

impl Geometry {
    /// Sends the draw from `progress` on to `sink`. Returns false if that filled up first.
    pub fn run<K: Sink>(
        &mut self,
        inputs: &Inputs,
        varyings: Varyings,
        draw: &Draw,
        progress: &mut Progress,
        sink: &mut K,
    ) -> bool {
        let Self { fixed_programs, batch, workspace, clip_space, scratch } = self;
        let (state, vertices) = (inputs.state, draw.vertices);
        let program = inputs
            .shaders
            .vertex
            .unwrap_or_else(|| fixed_programs.get(&VertexKey::new(inputs, vertices, varyings, K::RASTERISES)));
        let (volume, textures) = (&clip::Volume::new(state, K::RASTERISES), vertex::Textures::new(inputs));
        let samplers = &textures.samplers(inputs);
        let stage = vertex::Stage { state, program, vertices, varyings, volume, samplers, sampled: &textures.sampled };
        workspace.prepare(program, inputs);
        while batch.refill(draw, state.lighting.provoking_vertex == ProvokingVertex::First, progress) {
            let base = sink.pool().len();
            stage.run(&mut batch.vertices, workspace, sink.pool(), clip_space);
            primitives::Primitives { state, varyings, volume, clip_space, base, scratch, sink }.run(&batch.elements);
            if !sink.end_batch(base) {
                return false;
            }
        }
        true
    }
}
