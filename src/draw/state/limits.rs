//! The limits of drawing.

pub use crate::shader::limits::{MAX_CLIP_PLANES, MAX_DRAW_BUFFERS, MAX_LIGHTS, MAX_TEXTURE_UNITS, MAX_VIEWPORTS};

pub const MAX_VIEWPORT_SIZE: usize = 16384;
/// Where the corner of a viewport may lie, along either axis.
pub const VIEWPORT_BOUNDS: [f32; 2] = [-2.0 * MAX_VIEWPORT_SIZE as f32, 2.0 * MAX_VIEWPORT_SIZE as f32 - 1.0];
pub const SUBPIXEL_BITS: u32 = 8;
/// Wider points and lines, smooth or not, are drawn at this size.
pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;
pub const MAX_LOD_BIAS: f32 = 16.0;
pub const MAX_ANISOTROPY: f32 = 16.0;
