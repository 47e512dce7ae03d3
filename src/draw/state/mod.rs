//! All the state that drawing reads: plain data with OpenGL's defaults, grouped as `glPushAttrib` groups it.

mod face;
mod fragment;
mod lighting;
mod limits;
mod patch;
mod raster;
mod texturing;
mod transform;

pub use face::*;
pub use fragment::*;
pub use lighting::*;
pub use limits::*;
pub use patch::*;
pub use raster::*;
pub use texturing::*;
pub use transform::*;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub transform: Transform,
    pub viewports: [Viewport; MAX_VIEWPORTS],
    pub patch: Patch,
    pub lighting: Lighting,
    pub fog: Fog,
    pub point: Point,
    pub line: Line,
    pub polygon: Polygon,
    pub polygon_stipple: PolygonStipple,
    pub units: [TextureUnit; MAX_TEXTURE_UNITS],
    /// By viewport.
    pub scissors: [Scissor; MAX_VIEWPORTS],
    pub stencil: Stencil,
    pub depth: Depth,
    pub colour: ColourBuffer,
    pub multisample: Multisample,
    pub vertex_shader: VertexShaderModes,
    pub rasteriser_discard: bool,
    pub seamless_cube_maps: bool,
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
    pub(super) fn depth_limits(&self, viewport: usize) -> [f32; 2] {
        let [near, far] = self.viewports[viewport].depth_range.map(|depth| depth as f32);
        if self.transform.depth_clamp { [near.min(far), near.max(far)] } else { [0.0, 1.0] }
    }
}
