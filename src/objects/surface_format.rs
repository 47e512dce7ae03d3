//! Which buffers a surface has, and what their texels are.

use crate::{gl, pixel::InternalFormat};

/// What each channel of a surface's colour is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColourDepth {
    #[default]
    Bytes,
    Shorts,
    Floats,
}

/// The buffers that a surface has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SurfaceFormat {
    pub colour: ColourDepth,
    pub alpha: bool,
    pub double_buffered: bool,
    /// The back buffer is the only one for colour, as in an EGL pbuffer, and `GL_FRONT` names it too.
    pub back_only: bool,
    /// 0, 16, 24 or 32.
    pub depth_bits: u8,
    /// Eight bits of stencil.
    pub stencil: bool,
    /// Sixteen bits a channel of accumulation.
    pub accum: bool,
    /// 0, or `SAMPLES` for each pixel of colour, depth and stencil.
    pub samples: u8,
    /// Whether `GL_FRAMEBUFFER_SRGB` encodes its colours. Only bytes can be.
    pub srgb: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SurfaceBuffer {
    Front,
    Back,
    DepthStencil,
    Accum,
}

impl SurfaceBuffer {
    pub const ALL: [Self; 4] = [Self::Front, Self::Back, Self::DepthStencil, Self::Accum];
}

impl SurfaceFormat {
    /// The internal format of `buffer`, if the surface has it.
    pub fn of(self, buffer: SurfaceBuffer) -> Option<&'static InternalFormat> {
        match (buffer, self.depth_bits, self.stencil) {
            (SurfaceBuffer::Back, ..) if !self.double_buffered => None,
            (SurfaceBuffer::Front, ..) if self.back_only => None,
            (SurfaceBuffer::Front | SurfaceBuffer::Back, ..) => self.of_colour(),
            (SurfaceBuffer::Accum, ..) => InternalFormat::lookup(gl::RGBA16_SNORM).filter(|_| self.accum),
            (SurfaceBuffer::DepthStencil, 0, false) => None,
            (SurfaceBuffer::DepthStencil, 0, true) => InternalFormat::lookup(gl::STENCIL_INDEX8),
            (SurfaceBuffer::DepthStencil, _, true) => InternalFormat::lookup(gl::DEPTH24_STENCIL8),
            (SurfaceBuffer::DepthStencil, 16, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT16),
            (SurfaceBuffer::DepthStencil, 24, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT24),
            (SurfaceBuffer::DepthStencil, _, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT32),
        }
    }

    pub fn is_multisampled(self) -> bool {
        self.samples > 0
    }

    pub(super) fn of_colour(self) -> Option<&'static InternalFormat> {
        match (self.colour, self.alpha) {
            (ColourDepth::Bytes, false) => Some(if self.srgb { InternalFormat::SRGBX8 } else { InternalFormat::RGBX8 }),
            (ColourDepth::Bytes, true) => InternalFormat::lookup(if self.srgb { gl::SRGB8_ALPHA8 } else { gl::RGBA8 }),
            (ColourDepth::Shorts, alpha) => InternalFormat::lookup(if alpha { gl::RGBA16 } else { gl::RGB16 }),
            (ColourDepth::Floats, alpha) => InternalFormat::lookup(if alpha { gl::RGBA32F } else { gl::RGB32F }),
        }
    }
}
