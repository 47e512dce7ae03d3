//! The way in: commands that add to the pending scene, and the flush that turns it into pixels.
#![allow(unused_variables)]

use super::state::{MAX_DRAW_BUFFERS, MAX_TEXTURE_UNITS, State};
use super::{Attachments, Attributes, Draw, Inputs, Progress};
use crate::objects::Key;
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClearColour {
    Float([f32; 4]),
    /// The bits of signed or unsigned integers, as the buffer has them.
    Integer([u32; 4]),
}

/// The buffers to clear and their values. The scissor and the write masks apply.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub colour: [Option<ClearColour>; MAX_DRAW_BUFFERS],
    pub depth: Option<f64>,
    pub stencil: Option<u32>,
}

/// One row of an image, after pixel transfer.
#[derive(Clone, Copy, Debug)]
pub enum PixelRow<'a> {
    Colour(&'a [[f32; 4]]),
    Depth(&'a [f32]),
    Stencil(&'a [u32]),
    DepthStencil(&'a [f32], &'a [u32]),
}

/// Collects drawing into a scene, which `flush` renders.
#[derive(Default)]
pub struct Renderer {
    samples_passed: u64,
}

impl Renderer {
    /// Adds primitives to the scene. Returns false if the scene filled up first: flush, then call again with the same
    /// arguments.
    #[must_use]
    pub fn draw(&mut self, inputs: &Inputs, draw: &Draw, progress: &mut Progress) -> bool {
        progress.run + progress.primitive == 0
    }

    /// Hands the primitives of a draw to `sink` and draws nothing: the heart of selection and feedback.
    pub fn capture(&mut self, state: &State, draw: &Draw, sink: &mut dyn FnMut(Primitive)) {}

    /// Transforms and lights one vertex. `None` when it is clipped.
    pub fn raster_position(&mut self, state: &State, vertex: &Attributes) -> Option<WindowVertex> {
        None
    }

    pub fn clear(&mut self, inputs: &Inputs, clear: &Clear) {}

    /// Draws pixels of row `first[1]` of an image, from column `first[0]` on. The image's corner is at `raster`.
    pub fn draw_pixels(
        &mut self,
        inputs: &Inputs,
        raster: &WindowVertex,
        zoom: [f32; 2],
        first: [usize; 2],
        row: PixelRow,
    ) {
    }

    /// Draws a bitmap whose `origin` lies at `raster`. Rows run from the bottom up and take `width.div_ceil(8)` bytes
    /// each, with the leftmost pixel in the least significant bit.
    pub fn bitmap(&mut self, inputs: &Inputs, raster: &WindowVertex, origin: [f32; 2], width: usize, bits: &[u8]) {}

    #[inline]
    pub fn is_pending(&self) -> bool {
        false
    }

    /// Whether the scene has reached its share of memory. Ask after each command that adds to it.
    #[inline]
    pub fn wants_flush(&self) -> bool {
        false
    }

    /// Renders the scene and empties it. Texels are read now, so flush before changing any image.
    pub fn flush(&mut self, attachments: Attachments, key: &Key) {}

    /// How many fragments have passed the depth test in all flushes so far.
    pub fn samples_passed(&self) -> u64 {
        self.samples_passed
    }
}
