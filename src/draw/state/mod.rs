//! All the state that drawing reads: plain data with OpenGL's defaults, grouped as `glPushAttrib` groups it.

mod fragment;
mod lighting;
mod raster;
mod texturing;
mod transform;

pub use fragment::*;
pub use lighting::*;
pub use raster::*;
pub use texturing::*;
pub use transform::*;

use crate::gl_enum;
pub use crate::shader::limits::{MAX_CLIP_PLANES, MAX_DRAW_BUFFERS, MAX_LIGHTS, MAX_TEXTURE_UNITS};

pub const MAX_VIEWPORT_SIZE: usize = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
/// Wider points and lines, smooth or not, are drawn at this size.
pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;
pub const MAX_LOD_BIAS: f32 = 16.0;
pub const MAX_ANISOTROPY: f32 = 16.0;

/// Indices into anything that has a front and a back.
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

gl_enum! {
    pub enum Face { Front = FRONT, Back = BACK, FrontAndBack = FRONT_AND_BACK }
}

impl Face {
    /// Which of `FRONT` and `BACK` this names.
    pub fn sides(self) -> std::ops::Range<usize> {
        usize::from(self == Self::Back)..1 + usize::from(self != Self::Front)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub transform: Transform,
    pub viewport: Viewport,
    pub lighting: Lighting,
    pub fog: Fog,
    pub point: Point,
    pub line: Line,
    pub polygon: Polygon,
    pub polygon_stipple: PolygonStipple,
    pub units: [TextureUnit; MAX_TEXTURE_UNITS],
    pub scissor: Scissor,
    pub stencil: Stencil,
    pub depth: Depth,
    pub colour: ColourBuffer,
    pub multisample: Multisample,
    pub vertex_shader: VertexShaderModes,
}

/// What takes the place of fixed-function state while there is a vertex shader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VertexShaderModes {
    /// `GL_VERTEX_PROGRAM_POINT_SIZE`.
    pub sets_point_size: bool,
    /// `GL_VERTEX_PROGRAM_TWO_SIDE`.
    pub two_side: bool,
}

impl State {
    /// The least and the greatest depth that a fragment may have.
    pub(super) fn depth_limits(&self) -> [f32; 2] {
        let [near, far] = self.viewport.depth_range.map(|depth| depth as f32);
        if self.transform.depth_clamp { [near.min(far), near.max(far)] } else { [0.0, 1.0] }
    }
}
