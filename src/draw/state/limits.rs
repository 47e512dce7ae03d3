//! The limits of drawing.

pub use crate::shader::limits::{MAX_CLIP_PLANES, MAX_DRAW_BUFFERS, MAX_LIGHTS, MAX_TEXTURE_UNITS};

pub const MAX_VIEWPORT_SIZE: usize = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
/// Wider points and lines, smooth or not, are drawn at this size.
pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;
pub const MAX_LOD_BIAS: f32 = 16.0;
pub const MAX_ANISOTROPY: f32 = 16.0;
