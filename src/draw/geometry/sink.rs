//! Where finished primitives go.

use crate::draw::varyings::Shading;
use glam::Vec4;

/// Takes the primitives that are left. A vertex is known by the index of its first slot in `pool`.
pub trait Sink {
    /// Whether primitives are going to the rasteriser.
    const RASTERISES: bool;

    fn pool(&mut self) -> &mut Vec<Vec4>;
    /// The least difference that the depth buffer is sure to keep at this depth.
    fn depth_resolution(&self, depth: f32) -> f32;
    /// For the primitives to come. The first viewport applies until then.
    fn select_viewport(&mut self, viewport: usize);
    fn reset_stipple(&mut self);
    fn point(&mut self, vertex: u32, shading: Shading);
    fn line(&mut self, ends: [u32; 2], shading: Shading);
    /// Bit `n` of `outline` is set when the edge from corner `n` is no mere cut through a larger primitive.
    fn triangle(&mut self, corners: [u32; 3], outline: u8, shading: Shading);
    fn polygon(&mut self, corners: &[u32], outline: u64, shading: Shading);
    /// Ends the batch whose vertices start at `base`, and says whether there is room for another.
    fn end_batch(&mut self, base: usize) -> bool;
}
