//! What `glPushAttrib` and `glPushClientAttrib` save.

use super::{
    arrays::{ArraySet, Restart},
    bindings::ChosenBuffers,
    buffers::BufferBinding,
    evaluators,
    fixed::{HINTS, IndexMode, MatrixMode, Raster},
};
use crate::{
    draw::{Attributes, State, state::TextureUnit},
    objects::{Handle, Texture, framebuffer::MAX_COLOUR_ATTACHMENTS, texture::Parameters},
    pixel::{PixelStore, Transfer},
};
use glam::Vec4;
use std::ops::Range;

pub const MAX_STACK_DEPTH: usize = 16;

/// The small state is saved whatever the mask; `mask` says which of it comes back.
pub struct Saved {
    pub mask: u32,
    pub state: State,
    pub further_units: Vec<TextureUnit>,
    /// In the order of the table of capabilities.
    pub switches: Vec<bool>,
    pub current: Attributes,
    pub raster: Raster,
    pub index: IndexMode,
    pub matrix_mode: MatrixMode,
    pub zoom: [f32; 2],
    pub clear_accum: Vec4,
    pub clear_integer: Option<[u32; 4]>,
    pub clamp_read: u32,
    pub hints: [u32; HINTS.len()],
    pub evaluators: evaluators::Settings,
    pub list_base: u32,
    /// Each with the name of the framebuffer that it belongs to.
    pub draw_buffers: (u32, [u32; MAX_COLOUR_ATTACHMENTS]),
    pub read_buffer: (u32, u32),
    pub chosen_buffers: ChosenBuffers,
    pub active_unit: usize,
    /// Only with `GL_PIXEL_MODE_BIT`.
    pub transfer: Option<Box<Transfer>>,
    /// Only with `GL_TEXTURE_BIT`: each bound texture and its name, by unit and then by target. The units
    /// after these had the defaults.
    pub textures: Vec<(Handle<Texture>, u32, Parameters)>,
}

pub struct SavedClient {
    pub mask: u32,
    /// For packing and unpacking.
    pub stores: [(PixelStore, BufferBinding); 2],
    pub array_name: u32,
    pub arrays: ArraySet,
    pub array_buffer: BufferBinding,
    pub locked: Range<usize>,
    pub restart: Restart,
    pub active_unit: usize,
}

#[derive(Default)]
pub struct Stacks {
    pub server: Vec<Saved>,
    pub client: Vec<SavedClient>,
}
