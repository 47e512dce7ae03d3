//! Primitives for selection, feedback and the raster position, which stop short of the rasteriser.

use super::geometry::Sink;
use super::state::{FogSource, MAX_TEXTURE_UNITS, State};
use super::varyings::{Shading, Varyings};
use glam::Vec4;

/// A vertex after transformation, lighting and clipping: a raster position, or a vertex in feedback.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WindowVertex {
    /// Window x, y and z, and clip w.
    pub position: Vec4,
    pub colour: Vec4,
    pub secondary_colour: Vec4,
    /// The distance that fog uses.
    pub distance: f32,
    pub texture: [Vec4; MAX_TEXTURE_UNITS],
}

impl Default for WindowVertex {
    fn default() -> Self {
        let texture = [Vec4::W; MAX_TEXTURE_UNITS];
        Self { position: Vec4::W, colour: Vec4::ONE, secondary_colour: Vec4::W, distance: 0.0, texture }
    }
}

/// What survives clipping and culling, after the polygon mode has had its effect.
#[derive(Clone, Copy, Debug)]
pub enum Primitive<'a> {
    Point(&'a WindowVertex),
    /// `reset` says that the line stipple starts anew.
    Line {
        ends: &'a [WindowVertex; 2],
        reset: bool,
    },
    Polygon(&'a [WindowVertex]),
}

/// Expects vertices with `Varyings::everything`.
pub(super) struct Capture<'a> {
    pub state: &'a State,
    pub pool: &'a mut Vec<Vec4>,
    pub stipple_is_reset: bool,
    pub receiver: &'a mut dyn FnMut(Primitive),
}

impl Capture<'_> {
    fn unpack(&self, vertex: u32, shading: Shading) -> WindowVertex {
        let varyings = Varyings::everything(self.state);
        let slots = &self.pool[vertex as usize..];
        let colours = &self.pool[shading.colour_of(vertex, varyings) as usize..];
        let [x, y, z, w] = slots[Varyings::POSITION].to_array();
        let [least, greatest] = self.state.depth_limits();
        let fog = varyings.extras.map_or(0.0, |slot| slots[usize::from(slot)].x);
        WindowVertex {
            position: Vec4::new(x, y, z.max(least).min(greatest), w.recip()),
            colour: colours[0],
            secondary_colour: colours[1],
            distance: if self.state.fog.source == FogSource::Depth { fog.abs() } else { fog },
            texture: std::array::from_fn(|unit| slots[varyings.first_texture() + unit]),
        }
    }
}

impl Sink for Capture<'_> {
    const RASTERISES: bool = false;

    fn pool(&mut self) -> &mut Vec<Vec4> {
        self.pool
    }

    fn depth_resolution(&self, _: f32) -> f32 {
        0.0
    }

    fn reset_stipple(&mut self) {
        self.stipple_is_reset = true;
    }

    fn point(&mut self, vertex: u32, shading: Shading) {
        let vertex = self.unpack(vertex, shading);
        (self.receiver)(Primitive::Point(&vertex));
    }

    fn line(&mut self, ends: [u32; 2], shading: Shading) {
        let ends = &ends.map(|end| self.unpack(end, shading));
        (self.receiver)(Primitive::Line { ends, reset: std::mem::take(&mut self.stipple_is_reset) });
    }

    fn triangle(&mut self, corners: [u32; 3], _: u8, shading: Shading) {
        let corners = corners.map(|corner| self.unpack(corner, shading));
        (self.receiver)(Primitive::Polygon(&corners));
    }

    fn polygon(&mut self, corners: &[u32], _: u64, shading: Shading) {
        let corners: Vec<_> = corners.iter().map(|&corner| self.unpack(corner, shading)).collect();
        (self.receiver)(Primitive::Polygon(&corners));
    }

    fn end_batch(&mut self, base: usize) -> bool {
        self.pool.truncate(base);
        true
    }
}
