//! Primitives for selection, feedback and the raster position, which stop short of the rasteriser.

use super::geometry::Sink;
use super::state::{MAX_TEXTURE_UNITS, ShadeModel, State};
use super::target::Inputs;
use super::varyings::{Shading, Varyings};
use crate::shader::Slot;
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

pub(super) struct Capture<'a> {
    /// At least the conventional ones.
    pub varyings: Varyings,
    state: &'a State,
    pool: &'a mut Vec<Vec4>,
    viewport: usize,
    stipple_is_reset: bool,
    receiver: &'a mut dyn FnMut(Primitive),
}

impl<'a> Capture<'a> {
    pub fn new(inputs: &Inputs<'a>, pool: &'a mut Vec<Vec4>, receiver: &'a mut dyn FnMut(Primitive)) -> Self {
        let varyings = Varyings::conventional().for_primitives(inputs);
        Self { varyings, state: inputs.state, pool, viewport: 0, stipple_is_reset: true, receiver }
    }

    fn unpack(&self, vertex: u32, shading: Shading) -> WindowVertex {
        let read = |vertex: u32, slot| self.varyings.place(slot).map_or(Vec4::W, |at| self.pool[vertex as usize + at]);
        let is_flat = self.state.lighting.shade_model == ShadeModel::Flat;
        let colours =
            if is_flat { shading.provoking } else { vertex } + self.varyings.to_colours_of(shading.side) as u32;
        let [x, y, z, w] = read(vertex, Slot::Position).to_array();
        let [least, greatest] = self.state.depth_limits(self.viewport);
        WindowVertex {
            position: Vec4::new(x, y, z.max(least).min(greatest), w.recip()),
            colour: read(colours, Slot::Colour),
            secondary_colour: read(colours, Slot::SecondaryColour),
            distance: read(vertex, Slot::FogCoordinate).x,
            texture: std::array::from_fn(|unit| read(vertex, Slot::TextureCoordinate(unit as u8))),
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

    fn select_viewport(&mut self, viewport: usize) {
        self.viewport = viewport;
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
