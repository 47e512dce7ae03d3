//! From attribute streams to clipped and culled primitives in window coordinates.

mod assembly;
mod clip;
mod fetch;
mod lighting;
mod primitives;
mod texgen;
mod vertex;

use super::state::{ProvokingVertex, State};
use super::varyings::{Shading, Varyings};
use super::{Draw, Progress};
use glam::Vec4;

/// Takes the primitives that are left. A vertex is known by the index of its first slot in `pool`.
pub trait Sink {
    /// Whether primitives are going to the rasteriser.
    const RASTERISES: bool;

    fn pool(&mut self) -> &mut Vec<Vec4>;
    /// The least difference that the depth buffer is sure to keep at this depth.
    fn depth_resolution(&self, depth: f32) -> f32;
    fn reset_stipple(&mut self);
    fn point(&mut self, vertex: u32, shading: Shading);
    fn line(&mut self, ends: [u32; 2], shading: Shading);
    /// Bit `n` of `outline` is set when the edge from corner `n` is no mere cut through a larger primitive.
    fn triangle(&mut self, corners: [u32; 3], outline: u8, shading: Shading);
    fn polygon(&mut self, corners: &[u32], outline: u64, shading: Shading);
    /// Ends the batch whose vertices start at `base`, and says whether there is room for another.
    fn end_batch(&mut self, base: usize) -> bool;
}

/// The buffers that one draw hands to the next.
#[derive(Default)]
pub struct Geometry {
    batch: assembly::Batch,
    lights: Vec<lighting::Light>,
    clip_space: clip::ClipSpace,
    scratch: primitives::Scratch,
}

impl Geometry {
    /// Sends the draw from `progress` on to `sink`. Returns false if that filled up first.
    pub fn run<K: Sink>(
        &mut self,
        state: &State,
        varyings: Varyings,
        draw: &Draw,
        progress: &mut Progress,
        sink: &mut K,
    ) -> bool {
        let Self { batch, lights, clip_space, scratch } = self;
        lights.clear();
        if state.lighting.enabled {
            lights.extend(state.lighting.lights.iter().filter(|light| light.enabled).map(lighting::Light::new));
        }
        let volume = &clip::Volume::new(state, K::RASTERISES);
        let stage = vertex::VertexStage::new(state, draw.vertices, varyings, volume, lights);
        while batch.refill(draw, state.lighting.provoking_vertex == ProvokingVertex::First, progress) {
            let base = sink.pool().len();
            stage.run(&batch.vertices, sink.pool(), clip_space);
            primitives::Primitives { state, varyings, volume, clip_space, base, scratch, sink }.run(&batch.elements);
            if !sink.end_batch(base) {
                return false;
            }
        }
        true
    }
}
