//! One thing to draw, in window coordinates.

use crate::draw::area::Area;
use crate::draw::varyings::Shading;
use glam::Vec2;

#[derive(Clone, Copy)]
pub struct Command {
    /// Nothing outside it is touched.
    pub area: Area,
    pub pipeline: u32,
    pub shape: Shape,
}

/// Vertices are indices into `Part::vertices`, and `data` into `Part::data`.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Bit `n` of `smooth_edges` antialiases the edge from corner `n`.
    Triangle {
        corners: [u32; 3],
        shading: Shading,
        smooth_edges: u8,
        /// Whether it has sharp edges, lies within the pixels that may change, and has bounds that `is_small` accepts.
        is_small: bool,
    },
    Line {
        ends: [u32; 2],
        shading: Shading,
        width: f32,
        smooth: bool,
        stipple: LineStipple,
    },
    /// A smooth or multisampled point is round, and another fills its area. Its alpha is multiplied by `fade`.
    Point {
        vertex: u32,
        shading: Shading,
        radius: Option<f32>,
        fade: f32,
    },
    /// It fills its area. The second vertex has the values of a place `size` to the right, and the third as far above.
    Sprite {
        vertices: [u32; 3],
        shading: Shading,
        size: f32,
        fade: f32,
    },
    /// One bit a pixel, in rows of whole words.
    Bitmap {
        vertex: u32,
        data: u32,
    },
    /// Four floats for each column of the area.
    Colours {
        vertex: u32,
        data: u32,
    },
    /// One float for each column of the area.
    Depths {
        vertex: u32,
        data: u32,
    },
    /// A value for each column, which goes into the buffers with no test.
    Replace {
        depths: Option<u32>,
        stencils: u32,
        stencil_mask: u8,
    },
    /// An index into `Part::fills`.
    Clear(u32),
}

#[derive(Clone, Copy)]
pub struct LineStipple {
    pub pattern: u16,
    pub repeat: u16,
    /// The stipple counter at a pixel is `origin + step · position`.
    pub origin: i32,
    pub step: [i8; 2],
}

/// Whether to try every block in bounds of this size. The limit on their sides keeps products of subpixels in 32 bits.
#[inline(always)]
pub fn is_small(size: Vec2) -> bool {
    (size.x <= 64.0) & (size.y <= 64.0) & (size.x * size.y <= 768.0)
}

/// The axis along which a line that is not smooth has one pixel at each step.
pub fn major_axis(direction: Vec2) -> usize {
    usize::from(direction.y.abs() > direction.x.abs())
}

/// The corners of a multisampled line, counter-clockwise.
pub fn line_rectangle([from, to]: [Vec2; 2], width: f32) -> [Vec2; 4] {
    let to_left = (to - from).perp().normalize() * (width / 2.0);
    [from - to_left, to - to_left, to + to_left, from + to_left]
}
