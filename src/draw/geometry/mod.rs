//! From attribute streams to clipped and culled primitives in window coordinates.

mod assembly;
mod clip;
mod control;
mod emission;
mod evaluation;
mod fetch;
mod primitives;
mod progress;
mod record;
mod sink;
mod stage;
mod store;
mod topology;

pub use progress::Progress;
pub use record::{Record, Recorded};
pub use sink::Sink;

use super::fixed::{Cache, VertexKey};
use super::input::Draw;
use super::lanes::*;
use super::memory::Scope;
use super::sampling::BoundTextures;
use super::shaders::Shader;
use super::state::ProvokingVertex;
use super::target::Inputs;
use super::varyings::Varyings;
use emission::Route;
use store::{Shaded, Store};
use topology::{Conventions, Element};

/// What one draw hands to the next.
#[derive(Default)]
pub struct Geometry {
    fixed_programs: Cache<VertexKey>,
    batch: assembly::Batch,
    vertex_workspace: stage::Workspace,
    control_workspace: stage::Workspace,
    evaluation_workspace: stage::Workspace,
    evaluation: evaluation::Evaluation,
    geometry_workspace: stage::Workspace,
    strips: emission::Strips,
    clip_space: clip::ClipSpace,
    scratch: primitives::Scratch,
}

impl Geometry {
    /// Sends the draw from `progress` on to `sink`. Returns false if that or the record filled up first. The raster
    /// position has no record, and is not discarded.
    pub fn run<K: Sink>(
        &mut self,
        inputs: &Inputs,
        varyings: Varyings,
        draw: &Draw,
        progress: &mut Progress,
        mut record: Option<&mut Record>,
        sink: &mut K,
    ) -> bool {
        let Self { fixed_programs, batch, evaluation, strips, clip_space, scratch, .. } = self;
        let (state, vertices, textures) = (inputs.state, draw.vertices, &mut BoundTextures::default());
        let program = inputs.shaders.vertex.unwrap_or_else(|| {
            Shader::fixed(fixed_programs.get(&VertexKey::new(inputs, vertices, varyings, K::RASTERISES)))
        });
        let vertex_stage = &mut self.vertex_workspace.prepare(program, inputs, textures);
        let mut tessellation = inputs.shaders.evaluation.and_then(|shader| {
            let control = inputs.shaders.control.map(|shader| self.control_workspace.prepare(shader, inputs, textures));
            if !progress.has_begun() {
                evaluation.clear();
            }
            Some(evaluation::Stages {
                control,
                evaluation: self.evaluation_workspace.prepare(shader, inputs, textures),
                layout: shader.program.layout.tessellation?,
            })
        });
        let mut geometry_stage = inputs.shaders.geometry.and_then(|shader| {
            Some((self.geometry_workspace.prepare(shader, inputs, textures), shader.program.layout.geometry.as_ref()?))
        });
        let samplers = &textures.samplers(inputs.key);

        let first_provokes = state.lighting.provoking_vertex == ProvokingVertex::First;
        let conventions = Conventions { first_provokes, keeps_adjacent: geometry_stage.is_some() };
        let max_elements =
            geometry_stage.as_ref().map_or(assembly::BATCH_ELEMENTS, |(_, layout)| emission::max_elements(layout));
        let (mut viewport, clamps_colours) = (0, inputs.clamps_vertex_colours());
        let volume = &mut clip::Volume::new(state, viewport, K::RASTERISES);
        let wanted = record::Wanted { buffers: inputs.recorded, first_provokes, clamps_colours };
        let mut has_room = true;
        let mut left = draw.most_primitives;
        let max_assembled = tessellation.as_ref().map_or(max_elements, evaluation::Stages::max_patches);
        while has_room {
            let (shaded, elements) = if let Some(stages) = &mut tessellation
                && evaluation.refill(stages.layout, max_elements, first_provokes)
            {
                let count = evaluation.run(&mut stages.evaluation, samplers);
                (Shaded { outputs: stages.evaluation.outputs(), count, source: None }, &evaluation.elements[..])
            } else if batch.refill(draw, conventions, max_assembled.min(left), progress) {
                left -= batch.elements.len();
                let count = batch.vertices.len();
                let invocations = fetch::Invocations::pad(&mut batch.vertices, &mut batch.instances);
                dispatch!(simd => {
                    fetch::fill_inputs(simd, vertex_stage, draw, &state.lighting, invocations);
                    stage::run(simd, vertex_stage, samplers, Scope::default(), count);
                });
                let outputs = vertex_stage.outputs();
                if let Some(stages) = &mut tessellation {
                    evaluation.take_patches(stages, samplers, outputs, &batch.elements, state.patch.levels);
                    continue;
                }
                (Shaded { outputs, count, source: Some((vertices, invocations.vertices)) }, &batch.elements[..])
            } else {
                break;
            };
            let mut finish = |shaded: &Shaded, elements: &[Element], route: Route| {
                if let Some(record) = &mut record {
                    has_room &= record.add(shaded.outputs, elements, route.stream, wanted);
                    if state.rasteriser_discard || route.stream != 0 {
                        return;
                    }
                }
                if route.viewport != viewport {
                    viewport = route.viewport;
                    *volume = clip::Volume::new(state, viewport, K::RASTERISES);
                    sink.select_viewport(viewport);
                }
                let base = sink.pool().len();
                Store { varyings, volume, clamps_colours }.run(shaded, sink.pool(), clip_space);
                primitives::Primitives { state, varyings, volume, clip_space, base, scratch, sink }.run(elements);
                has_room &= sink.end_batch(base);
            };
            match &mut geometry_stage {
                None => finish(&shaded, elements, Route::default()),
                Some((geometry_stage, layout)) => {
                    let count = elements.len() * layout.invocations;
                    emission::fill_inputs(geometry_stage, layout, shaded.outputs, elements);
                    dispatch!(simd => stage::run(simd, geometry_stage, samplers, Scope::default(), count));
                    strips.collect(geometry_stage, layout, count, first_provokes, finish);
                }
            }
        }
        has_room
    }
}
