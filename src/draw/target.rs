//! What drawing is told about its surroundings: the state, the textures and the framebuffer.

use super::area::Area;
use super::state::{MAX_DRAW_BUFFERS, State};
use crate::objects::{Handle, Image, Key, Texture, texture::Target};
use crate::pixel::InternalFormat;

/// The textures bound to one unit, by `Target`.
pub type Bindings = [Handle<Texture>; Target::ALL.len()];

/// All that a drawing command reads besides its arguments. The renderer notices changes by itself.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub state: &'a State,
    /// By unit.
    pub textures: &'a [Bindings],
    pub key: &'a Key,
    pub target: &'a TargetFormat,
}

impl Inputs<'_> {
    /// The pixels that the framebuffer has and the scissor test passes.
    pub(super) fn bounds(&self) -> Area {
        let (all, scissor) = (Area::of_size(self.target.size), self.state.scissor);
        if scissor.enabled { all.within(scissor.rectangle) } else { all }
    }
}

/// The shape of the framebuffer. It must stay the same from one flush to the next.
#[derive(Clone, Copy, Default)]
pub struct TargetFormat {
    pub size: [usize; 2],
    /// By draw buffer. Every one gets the same fragment colour.
    pub colour: [Option<&'static InternalFormat>; MAX_DRAW_BUFFERS],
    pub depth: Option<&'static InternalFormat>,
    pub stencil: Option<&'static InternalFormat>,
}

/// An image lent for one flush.
pub struct Attachment<'a> {
    pub image: &'a mut Image,
    /// The stored texel that is pixel (0, 0): past the border, and in the attached layer or slice.
    pub origin: [usize; 3],
}

/// The images behind a `TargetFormat`. One that has become too small or changed its format is left alone.
#[derive(Default)]
pub struct Attachments<'a> {
    pub colour: [Option<Attachment<'a>>; MAX_DRAW_BUFFERS],
    pub depth: Option<Attachment<'a>>,
    /// `None` when the target has no stencil, or has it in the same image as depth.
    pub stencil: Option<Attachment<'a>>,
}
