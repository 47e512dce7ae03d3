//! What is known of one internal format, and the ways to write it down.

use crate::{
    gl::{Features as F, *},
    pixel::{Channel, Compression, Kind, Layout, external},
};

/// One value of an `internalformat` argument.
#[derive(Debug)]
pub struct InternalFormat {
    pub name: u32,
    /// The base internal format, such as `GL_RGBA` or `GL_DEPTH_STENCIL`.
    pub base: u32,
    /// How texels are stored: as the client layout that matches, so that such updates are plain copies.
    pub layout: &'static Layout,
    /// What a context needs to have a texture of this format.
    pub needs: F,
    pub sized: bool,
    /// Whether its texels are stored in more bits than its name asks for.
    pub widened: bool,
    pub srgb: bool,
    pub generic_compressed: bool,
    /// For a specific compressed format. Its `layout` is that of the decoded texels.
    pub compression: Option<Compression>,
    pub renderable: bool,
    format: u32,
    ty: u32,
}

impl InternalFormat {
    /// `GL_RGB8` in four bytes, for windows without alpha.
    pub const RGBX8: &Self =
        &Self { layout: Layout::of(external::RGBX, UNSIGNED_BYTE), ..sized(RGB8, RGB, UNSIGNED_BYTE, F::NONE) };
    pub const SRGBX8: &Self = &Self { name: SRGB8, srgb: true, ..*Self::RGBX8 };

    /// Whether its texels can be made of pixels, and not only of compressed blocks.
    pub fn takes_pixels(&self) -> bool {
        self.compression.is_none_or(Compression::can_encode)
    }

    /// The name that a level query gives.
    pub fn reported_name(&self) -> u32 {
        if self.generic_compressed { self.base } else { self.name }
    }

    /// The bits stored for a channel; 0 if there is none.
    pub fn bits(&self, channel: Channel) -> u32 {
        let rgba = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
        match (self.compression, rgba.iter().position(|&other| other == channel)) {
            (Some(compression), Some(index)) => compression.bits()[index],
            _ => self.layout.field(channel).map_or(0, |field| field.number.bits.into()),
        }
    }

    /// A channel's answer to `GL_TEXTURE_RED_TYPE` and its like.
    pub fn component_type(&self, channel: Channel) -> u32 {
        self.layout.field(channel).map_or(NONE, |field| match field.number.kind {
            Kind::Unorm => UNSIGNED_NORMALIZED,
            Kind::Snorm => SIGNED_NORMALIZED,
            Kind::Unsigned => UNSIGNED_INT,
            Kind::Signed => INT,
            Kind::Float | Kind::UnitFloat | Kind::Shared => FLOAT,
        })
    }

    /// The client format and type that hold these texels without loss.
    pub fn natural_client(&self) -> (u32, u32) {
        let format = match self.format {
            external::INTENSITY => RED,
            external::INTENSITY_INTEGER => RED_INTEGER,
            format => format,
        };
        let ty = match self.ty {
            external::UNSIGNED_INT_24 => UNSIGNED_INT,
            external::UNIT_FLOAT => FLOAT,
            external::UNIT_FLOAT_24_8_REV => FLOAT_32_UNSIGNED_INT_24_8_REV,
            ty => ty,
        };
        (format, ty)
    }

    pub(super) const fn srgb(self) -> Self {
        Self { srgb: true, ..self }
    }

    pub(super) const fn not_renderable(self) -> Self {
        Self { renderable: false, ..self }
    }
}

pub(super) const fn sized(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    let base = match format {
        RED_INTEGER => RED,
        RG_INTEGER => RG,
        RGB_INTEGER => RGB,
        RGBA_INTEGER => RGBA,
        ALPHA_INTEGER => ALPHA,
        LUMINANCE_INTEGER_EXT => LUMINANCE,
        LUMINANCE_ALPHA_INTEGER_EXT => LUMINANCE_ALPHA,
        external::INTENSITY | external::INTENSITY_INTEGER => INTENSITY,
        _ => format,
    };
    let layout = Layout::of(format, ty);
    InternalFormat {
        name,
        base,
        layout,
        needs,
        sized: true,
        widened: false,
        srgb: false,
        generic_compressed: false,
        compression: None,
        renderable: true,
        format,
        ty,
    }
}

pub(super) const fn base(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { sized: false, ..sized(name, format, ty, needs) }
}

pub(super) const fn widened(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { widened: true, ..sized(name, format, ty, needs) }
}

pub(super) const fn compressed(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { generic_compressed: true, ..base(name, format, ty, needs).not_renderable() }
}

const fn specific(name: u32, format: u32, ty: u32, compression: Compression, needs: F) -> InternalFormat {
    InternalFormat { compression: Some(compression), ..base(name, format, ty, needs).not_renderable() }
}

pub(super) const fn s3tc(name: u32, format: u32, compression: Compression, needs: F) -> InternalFormat {
    specific(name, format, UNSIGNED_BYTE, compression, needs)
}

pub(super) const fn rgtc(name: u32, format: u32, ty: u32) -> InternalFormat {
    let signed = ty == BYTE;
    let compression = if format == RED { Compression::Rgtc1 { signed } } else { Compression::Rgtc2 { signed } };
    specific(name, format, ty, compression, F::ARB_TEXTURE_COMPRESSION_RGTC)
}

pub(super) const fn bptc(name: u32, compression: Compression) -> InternalFormat {
    let (format, ty) = if matches!(compression, Compression::Bptc) { (RGBA, UNSIGNED_BYTE) } else { (RGB, HALF_FLOAT) };
    specific(name, format, ty, compression, F::ARB_TEXTURE_COMPRESSION_BPTC)
}

pub(super) const fn etc2(name: u32, format: u32, compression: Compression) -> InternalFormat {
    specific(name, format, UNSIGNED_BYTE, compression, F::ARB_ES3_COMPATIBILITY)
}

pub(super) const fn eac(name: u32, format: u32, ty: u32) -> InternalFormat {
    let signed = ty == SHORT;
    let compression = if format == RED { Compression::Eac1 { signed } } else { Compression::Eac2 { signed } };
    specific(name, format, ty, compression, F::ARB_ES3_COMPATIBILITY)
}

pub(super) const fn astc(name: u32, width: u8, height: u8) -> InternalFormat {
    specific(name, RGBA, UNSIGNED_BYTE, Compression::Astc { width, height }, F::KHR_TEXTURE_COMPRESSION_ASTC_LDR)
}
