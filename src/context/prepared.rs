//! A 1D update or copy that has passed every check but those of its place and width.

use crate::{
    objects::{Surface, SurfaceBuffer},
    pixel::Layout,
};

pub struct Prepared<'a> {
    /// The target or the name that chose the texture.
    pub texture: u32,
    pub level: i32,
    /// All of the level, with its border.
    pub texels: &'a mut [u8],
    pub width: usize,
    pub border: i32,
    pub source: Source<'a>,
    /// The size of a pixel of the source.
    pub pixel_bytes: usize,
    /// `None` if pixels are stored as they come.
    pub layouts: Option<Layouts>,
}

#[derive(Clone, Copy)]
pub struct Layouts {
    pub pixels: &'static Layout,
    pub texels: &'static Layout,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Memory {
        format: u32,
        ty: u32,
    },
    Buffer {
        format: u32,
        ty: u32,
        bytes: &'a [u8],
        alignment: usize,
    },
    /// Other threads may draw in it or resize it, so each copy locks it.
    Surface(&'a Surface, SurfaceBuffer),
    Attachment(Rows<'a>),
}

/// The pixels of a framebuffer.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    /// From pixel (0, 0) on.
    pub bytes: &'a [u8],
    /// How many pixels lie between the starts of two rows.
    pub stride: usize,
    pub width: usize,
    pub height: usize,
}
