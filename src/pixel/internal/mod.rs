//! The internal formats of textures and renderbuffers, and how to find one.

mod classes;
mod format;
mod table;

pub use format::InternalFormat;

use crate::gl::{RG32UI, RGBA32UI};
use table::TABLE;

impl InternalFormat {
    pub fn lookup(name: u32) -> Option<&'static Self> {
        TABLE.iter().find(|format| format.name == name)
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        TABLE.iter()
    }

    /// What an image gets for this format if it is not to be compressed: the base format (OpenGL 4.6, section 8.5).
    /// An sRGB one only goes by that name, so that it is still decoded, and a signed or wide one gets its sized kin.
    pub fn uncompressed(&'static self) -> &'static Self {
        if !self.generic_compressed && self.compression.is_none() {
            return self;
        }
        let number = self.layout.fields()[0].number;
        let stands_in = |other: &&Self| match self.srgb {
            true => other.srgb && other.generic_compressed && other.base == self.base,
            false if number.is_signed() || number.bits > 8 => other.sized && other.layout == self.layout,
            false => other.name == self.base,
        };
        Self::all().find(stands_in).unwrap_or(self)
    }

    /// For a specific compressed format, one whose texels are as large as its blocks.
    pub fn block_format(&self) -> Option<&'static Self> {
        Self::lookup(if self.compression?.block_bytes() == 8 { RG32UI } else { RGBA32UI })
    }
}
