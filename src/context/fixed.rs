//! Fixed-function state that the renderer does not read itself.

use crate::{
    draw::{
        WindowVertex,
        state::{MAX_TEXTURE_UNITS, TextureUnit},
    },
    gl::{self, Features},
    gl_enum,
};
use glam::{Mat4, Vec4};

gl_enum! {
    pub enum MatrixMode { Modelview = MODELVIEW, Projection = PROJECTION, Texture = TEXTURE, Colour = COLOR }
}

pub const MAX_MATRIX_STACK_DEPTH: usize = 64;

/// The matrices below the top of each stack.
#[derive(Default)]
pub struct MatrixStacks {
    pub modelview: Vec<Mat4>,
    pub projection: Vec<Mat4>,
    pub colour: Vec<Mat4>,
    pub texture: [Vec<Mat4>; MAX_TEXTURE_UNITS],
}

/// The targets of `glHint`, and what a context needs for each.
pub const HINTS: [(u32, Features); 8] = [
    (gl::PERSPECTIVE_CORRECTION_HINT, Features::LEGACY),
    (gl::POINT_SMOOTH_HINT, Features::LEGACY),
    (gl::LINE_SMOOTH_HINT, Features::NONE),
    (gl::POLYGON_SMOOTH_HINT, Features::NONE),
    (gl::FOG_HINT, Features::LEGACY),
    (gl::TEXTURE_COMPRESSION_HINT, Features::ARB_TEXTURE_COMPRESSION),
    (gl::GENERATE_MIPMAP_HINT, Features::SGIS_GENERATE_MIPMAP.with(Features::LEGACY)),
    (gl::FRAGMENT_SHADER_DERIVATIVE_HINT, Features::ARB_FRAGMENT_SHADER),
];

/// There are no colour-index framebuffers, so this state is only kept and queried.
#[derive(Clone, Copy)]
pub struct IndexMode {
    pub current: f32,
    pub clear: f32,
    pub write_mask: u32,
    pub logic_op: bool,
}

#[derive(Clone, Copy)]
pub struct Raster {
    pub vertex: WindowVertex,
    pub valid: bool,
}

pub struct Fixed {
    pub matrix_mode: MatrixMode,
    pub matrix_stacks: MatrixStacks,
    /// The texture units after those of `draw::State`, as far as they have been touched. They draw only through shaders.
    pub further_units: Vec<TextureUnit>,
    pub raster: Raster,
    pub zoom: [f32; 2],
    pub clear_accum: Vec4,
    /// What `glClearColorI*EXT` set, until the next `glClearColor`.
    pub clear_integer: Option<[u32; 4]>,
    /// In the order of `HINTS`.
    pub hints: [u32; HINTS.len()],
    pub index: IndexMode,
    /// `GL_CLAMP_READ_COLOR`.
    pub clamp_read: u32,
}

impl Default for Fixed {
    fn default() -> Self {
        Self {
            matrix_mode: MatrixMode::Modelview,
            matrix_stacks: MatrixStacks::default(),
            further_units: Vec::new(),
            raster: Raster { vertex: WindowVertex::default(), valid: true },
            zoom: [1.0; 2],
            clear_accum: Vec4::ZERO,
            clear_integer: None,
            hints: [gl::DONT_CARE; _],
            index: IndexMode { current: 1.0, clear: 0.0, write_mask: u32::MAX, logic_op: false },
            clamp_read: gl::FIXED_ONLY,
        }
    }
}

/// The format and width that each of the three proxy colour tables, and then the proxy histogram, last accepted.
pub type ImagingProxies = [Option<(crate::pixel::imaging::TableFormat, usize)>; 4];
