//! The internal formats of textures and renderbuffers.

use super::{Channel, Compression, Kind, Layout, external};
use crate::gl::{Features as F, *};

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

    pub fn lookup(name: u32) -> Option<&'static Self> {
        TABLE.iter().find(|format| format.name == name)
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        TABLE.iter()
    }

    /// What an image gets for this format if it is not to be compressed: the base format (OpenGL 4.6, section 8.5).
    /// An sRGB one only goes by that name, so that it is still decoded, and a signed one gets its sized kin.
    pub fn uncompressed(&'static self) -> &'static Self {
        if !self.generic_compressed && self.compression.is_none() {
            return self;
        }
        let stands_in = |other: &&Self| match self.srgb {
            true => other.srgb && other.generic_compressed && other.base == self.base,
            false if self.layout.fields()[0].number.is_signed() => other.sized && other.layout == self.layout,
            false => other.name == self.base,
        };
        Self::all().find(stands_in).unwrap_or(self)
    }

    /// For a specific compressed format, one whose texels are as large as its blocks.
    pub fn block_format(&self) -> Option<&'static Self> {
        Self::lookup(if self.compression?.block_bytes() == 8 { RG32UI } else { RGBA32UI })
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

    const fn srgb(self) -> Self {
        Self { srgb: true, ..self }
    }

    const fn not_renderable(self) -> Self {
        Self { renderable: false, ..self }
    }
}

const fn sized(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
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

const fn base(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { sized: false, ..sized(name, format, ty, needs) }
}

const fn widened(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { widened: true, ..sized(name, format, ty, needs) }
}

const fn compressed(name: u32, format: u32, ty: u32, needs: F) -> InternalFormat {
    InternalFormat { generic_compressed: true, ..base(name, format, ty, needs).not_renderable() }
}

const fn s3tc(name: u32, format: u32, compression: Compression, needs: F) -> InternalFormat {
    InternalFormat { compression: Some(compression), ..base(name, format, UNSIGNED_BYTE, needs).not_renderable() }
}

const fn rgtc(name: u32, format: u32, ty: u32) -> InternalFormat {
    let signed = ty == BYTE;
    let compression = if format == RED { Compression::Rgtc1 { signed } } else { Compression::Rgtc2 { signed } };
    let plain = base(name, format, ty, F::ARB_TEXTURE_COMPRESSION_RGTC).not_renderable();
    InternalFormat { compression: Some(compression), ..plain }
}

// What the families of formats need. The core profile has no `OLD` ones.
const OLD: F = F::EXT_TEXTURE.with(F::LEGACY);
const TWO: F = F::ARB_TEXTURE_RG;
const GAMMA: F = F::EXT_TEXTURE_SRGB;
const OLD_GAMMA: F = GAMMA.with(F::LEGACY);
const S3TC: F = F::EXT_TEXTURE_COMPRESSION_S3TC;
const SNORM: F = F::EXT_TEXTURE_SNORM;
const UNSIZED_SNORM: F = F::ALL_OF_EXT_TEXTURE_SNORM;
const OLD_SNORM: F = UNSIZED_SNORM.with(F::LEGACY);
const REAL: F = F::ARB_TEXTURE_FLOAT;
const OLD_REAL: F = F::ALL_OF_ARB_TEXTURE_FLOAT.with(F::LEGACY);
const WHOLE: F = F::EXT_TEXTURE_INTEGER;
const OLD_WHOLE: F = F::ALL_OF_EXT_TEXTURE_INTEGER.with(F::LEGACY);

/// Each row: the name, the format and type that its texels are stored as, and what it needs.
static TABLE: &[InternalFormat] = &[
    // Base formats, and the component counts of OpenGL 1.0
    base(1, LUMINANCE, UNSIGNED_BYTE, F::LEGACY),
    base(2, LUMINANCE_ALPHA, UNSIGNED_BYTE, F::LEGACY),
    base(3, RGB, UNSIGNED_BYTE, F::LEGACY),
    base(4, RGBA, UNSIGNED_BYTE, F::LEGACY),
    base(ALPHA, ALPHA, UNSIGNED_BYTE, OLD),
    base(LUMINANCE, LUMINANCE, UNSIGNED_BYTE, OLD),
    base(LUMINANCE_ALPHA, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD),
    base(INTENSITY, external::INTENSITY, UNSIGNED_BYTE, OLD),
    base(RED, RED, UNSIGNED_BYTE, TWO),
    base(RG, RG, UNSIGNED_BYTE, TWO),
    base(RGB, RGB, UNSIGNED_BYTE, F::EXT_TEXTURE),
    base(RGBA, RGBA, UNSIGNED_BYTE, F::EXT_TEXTURE),
    base(DEPTH_COMPONENT, DEPTH_COMPONENT, external::UNSIGNED_INT_24, F::ARB_DEPTH_TEXTURE),
    base(DEPTH_STENCIL, DEPTH_STENCIL, UNSIGNED_INT_24_8, F::EXT_PACKED_DEPTH_STENCIL),
    base(STENCIL_INDEX, STENCIL_INDEX, UNSIGNED_BYTE, F::ARB_TEXTURE_STENCIL8),
    // Unsigned normalised
    widened(ALPHA4, ALPHA, UNSIGNED_BYTE, OLD),
    sized(ALPHA8, ALPHA, UNSIGNED_BYTE, OLD),
    widened(ALPHA12, ALPHA, UNSIGNED_SHORT, OLD),
    sized(ALPHA16, ALPHA, UNSIGNED_SHORT, OLD),
    widened(LUMINANCE4, LUMINANCE, UNSIGNED_BYTE, OLD),
    sized(LUMINANCE8, LUMINANCE, UNSIGNED_BYTE, OLD),
    widened(LUMINANCE12, LUMINANCE, UNSIGNED_SHORT, OLD),
    sized(LUMINANCE16, LUMINANCE, UNSIGNED_SHORT, OLD),
    widened(INTENSITY4, external::INTENSITY, UNSIGNED_BYTE, OLD),
    sized(INTENSITY8, external::INTENSITY, UNSIGNED_BYTE, OLD),
    widened(INTENSITY12, external::INTENSITY, UNSIGNED_SHORT, OLD),
    sized(INTENSITY16, external::INTENSITY, UNSIGNED_SHORT, OLD),
    widened(LUMINANCE4_ALPHA4, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD),
    widened(LUMINANCE6_ALPHA2, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD),
    sized(LUMINANCE8_ALPHA8, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD),
    widened(LUMINANCE12_ALPHA4, LUMINANCE_ALPHA, UNSIGNED_SHORT, OLD),
    widened(LUMINANCE12_ALPHA12, LUMINANCE_ALPHA, UNSIGNED_SHORT, OLD),
    sized(LUMINANCE16_ALPHA16, LUMINANCE_ALPHA, UNSIGNED_SHORT, OLD),
    sized(R8, RED, UNSIGNED_BYTE, TWO),
    sized(R16, RED, UNSIGNED_SHORT, TWO),
    sized(RG8, RG, UNSIGNED_BYTE, TWO),
    sized(RG16, RG, UNSIGNED_SHORT, TWO),
    sized(R3_G3_B2, RGB, UNSIGNED_BYTE_3_3_2, F::EXT_TEXTURE),
    widened(RGB2_EXT, RGB, UNSIGNED_BYTE_3_3_2, F::ALL_OF_EXT_TEXTURE),
    widened(RGB4, RGB, UNSIGNED_BYTE, F::EXT_TEXTURE),
    widened(RGB5, RGB, UNSIGNED_BYTE, F::EXT_TEXTURE),
    sized(RGB8, RGB, UNSIGNED_BYTE, F::EXT_TEXTURE),
    widened(RGB10, RGB, UNSIGNED_SHORT, F::EXT_TEXTURE),
    widened(RGB12, RGB, UNSIGNED_SHORT, F::EXT_TEXTURE),
    sized(RGB16, RGB, UNSIGNED_SHORT, F::EXT_TEXTURE),
    sized(RGB565, RGB, UNSIGNED_SHORT_5_6_5, F::V4_1),
    widened(RGBA2, RGBA, UNSIGNED_SHORT_4_4_4_4, F::EXT_TEXTURE),
    sized(RGBA4, RGBA, UNSIGNED_SHORT_4_4_4_4, F::EXT_TEXTURE),
    sized(RGB5_A1, RGBA, UNSIGNED_SHORT_5_5_5_1, F::EXT_TEXTURE),
    sized(RGBA8, RGBA, UNSIGNED_BYTE, F::EXT_TEXTURE),
    sized(RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV, F::EXT_TEXTURE),
    widened(RGBA12, RGBA, UNSIGNED_SHORT, F::EXT_TEXTURE),
    sized(RGBA16, RGBA, UNSIGNED_SHORT, F::EXT_TEXTURE),
    // sRGB
    base(SRGB, RGB, UNSIGNED_BYTE, GAMMA).srgb(),
    sized(SRGB8, RGB, UNSIGNED_BYTE, GAMMA).srgb(),
    base(SRGB_ALPHA, RGBA, UNSIGNED_BYTE, GAMMA).srgb(),
    sized(SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE, GAMMA).srgb(),
    base(SLUMINANCE, LUMINANCE, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    sized(SLUMINANCE8, LUMINANCE, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    base(SLUMINANCE_ALPHA, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    sized(SLUMINANCE8_ALPHA8, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    // Signed normalised
    base(RED_SNORM, RED, BYTE, UNSIZED_SNORM),
    sized(R8_SNORM, RED, BYTE, SNORM),
    sized(R16_SNORM, RED, SHORT, SNORM),
    base(RG_SNORM, RG, BYTE, UNSIZED_SNORM),
    sized(RG8_SNORM, RG, BYTE, SNORM),
    sized(RG16_SNORM, RG, SHORT, SNORM),
    base(RGB_SNORM, RGB, BYTE, UNSIZED_SNORM),
    sized(RGB8_SNORM, RGB, BYTE, SNORM),
    sized(RGB16_SNORM, RGB, SHORT, SNORM),
    base(RGBA_SNORM, RGBA, BYTE, UNSIZED_SNORM),
    sized(RGBA8_SNORM, RGBA, BYTE, SNORM),
    sized(RGBA16_SNORM, RGBA, SHORT, SNORM),
    base(ALPHA_SNORM, ALPHA, BYTE, OLD_SNORM),
    sized(ALPHA8_SNORM, ALPHA, BYTE, OLD_SNORM),
    sized(ALPHA16_SNORM, ALPHA, SHORT, OLD_SNORM),
    base(LUMINANCE_SNORM, LUMINANCE, BYTE, OLD_SNORM),
    sized(LUMINANCE8_SNORM, LUMINANCE, BYTE, OLD_SNORM),
    sized(LUMINANCE16_SNORM, LUMINANCE, SHORT, OLD_SNORM),
    base(LUMINANCE_ALPHA_SNORM, LUMINANCE_ALPHA, BYTE, OLD_SNORM),
    sized(LUMINANCE8_ALPHA8_SNORM, LUMINANCE_ALPHA, BYTE, OLD_SNORM),
    sized(LUMINANCE16_ALPHA16_SNORM, LUMINANCE_ALPHA, SHORT, OLD_SNORM),
    base(INTENSITY_SNORM, external::INTENSITY, BYTE, OLD_SNORM),
    sized(INTENSITY8_SNORM, external::INTENSITY, BYTE, OLD_SNORM),
    sized(INTENSITY16_SNORM, external::INTENSITY, SHORT, OLD_SNORM),
    // Floating point
    sized(R16F, RED, HALF_FLOAT, REAL.with(TWO)),
    sized(R32F, RED, FLOAT, REAL.with(TWO)),
    sized(RG16F, RG, HALF_FLOAT, REAL.with(TWO)),
    sized(RG32F, RG, FLOAT, REAL.with(TWO)),
    sized(RGB16F, RGB, HALF_FLOAT, REAL),
    sized(RGB32F, RGB, FLOAT, REAL),
    sized(RGBA16F, RGBA, HALF_FLOAT, REAL),
    sized(RGBA32F, RGBA, FLOAT, REAL),
    sized(ALPHA16F_ARB, ALPHA, HALF_FLOAT, OLD_REAL),
    sized(ALPHA32F_ARB, ALPHA, FLOAT, OLD_REAL),
    sized(LUMINANCE16F_ARB, LUMINANCE, HALF_FLOAT, OLD_REAL),
    sized(LUMINANCE32F_ARB, LUMINANCE, FLOAT, OLD_REAL),
    sized(LUMINANCE_ALPHA16F_ARB, LUMINANCE_ALPHA, HALF_FLOAT, OLD_REAL),
    sized(LUMINANCE_ALPHA32F_ARB, LUMINANCE_ALPHA, FLOAT, OLD_REAL),
    sized(INTENSITY16F_ARB, external::INTENSITY, HALF_FLOAT, OLD_REAL),
    sized(INTENSITY32F_ARB, external::INTENSITY, FLOAT, OLD_REAL),
    sized(R11F_G11F_B10F, RGB, UNSIGNED_INT_10F_11F_11F_REV, F::EXT_PACKED_FLOAT),
    sized(RGB9_E5, RGB, UNSIGNED_INT_5_9_9_9_REV, F::EXT_TEXTURE_SHARED_EXPONENT).not_renderable(),
    // Integer
    sized(R8I, RED_INTEGER, BYTE, WHOLE.with(TWO)),
    sized(R8UI, RED_INTEGER, UNSIGNED_BYTE, WHOLE.with(TWO)),
    sized(R16I, RED_INTEGER, SHORT, WHOLE.with(TWO)),
    sized(R16UI, RED_INTEGER, UNSIGNED_SHORT, WHOLE.with(TWO)),
    sized(R32I, RED_INTEGER, INT, WHOLE.with(TWO)),
    sized(R32UI, RED_INTEGER, UNSIGNED_INT, WHOLE.with(TWO)),
    sized(RG8I, RG_INTEGER, BYTE, WHOLE.with(TWO)),
    sized(RG8UI, RG_INTEGER, UNSIGNED_BYTE, WHOLE.with(TWO)),
    sized(RG16I, RG_INTEGER, SHORT, WHOLE.with(TWO)),
    sized(RG16UI, RG_INTEGER, UNSIGNED_SHORT, WHOLE.with(TWO)),
    sized(RG32I, RG_INTEGER, INT, WHOLE.with(TWO)),
    sized(RG32UI, RG_INTEGER, UNSIGNED_INT, WHOLE.with(TWO)),
    sized(RGB8I, RGB_INTEGER, BYTE, WHOLE),
    sized(RGB8UI, RGB_INTEGER, UNSIGNED_BYTE, WHOLE),
    sized(RGB16I, RGB_INTEGER, SHORT, WHOLE),
    sized(RGB16UI, RGB_INTEGER, UNSIGNED_SHORT, WHOLE),
    sized(RGB32I, RGB_INTEGER, INT, WHOLE),
    sized(RGB32UI, RGB_INTEGER, UNSIGNED_INT, WHOLE),
    sized(RGBA8I, RGBA_INTEGER, BYTE, WHOLE),
    sized(RGBA8UI, RGBA_INTEGER, UNSIGNED_BYTE, WHOLE),
    sized(RGBA16I, RGBA_INTEGER, SHORT, WHOLE),
    sized(RGBA16UI, RGBA_INTEGER, UNSIGNED_SHORT, WHOLE),
    sized(RGBA32I, RGBA_INTEGER, INT, WHOLE),
    sized(RGBA32UI, RGBA_INTEGER, UNSIGNED_INT, WHOLE),
    sized(ALPHA8I_EXT, ALPHA_INTEGER, BYTE, OLD_WHOLE),
    sized(ALPHA8UI_EXT, ALPHA_INTEGER, UNSIGNED_BYTE, OLD_WHOLE),
    sized(ALPHA16I_EXT, ALPHA_INTEGER, SHORT, OLD_WHOLE),
    sized(ALPHA16UI_EXT, ALPHA_INTEGER, UNSIGNED_SHORT, OLD_WHOLE),
    sized(ALPHA32I_EXT, ALPHA_INTEGER, INT, OLD_WHOLE),
    sized(ALPHA32UI_EXT, ALPHA_INTEGER, UNSIGNED_INT, OLD_WHOLE),
    sized(LUMINANCE8I_EXT, LUMINANCE_INTEGER_EXT, BYTE, OLD_WHOLE),
    sized(LUMINANCE8UI_EXT, LUMINANCE_INTEGER_EXT, UNSIGNED_BYTE, OLD_WHOLE),
    sized(LUMINANCE16I_EXT, LUMINANCE_INTEGER_EXT, SHORT, OLD_WHOLE),
    sized(LUMINANCE16UI_EXT, LUMINANCE_INTEGER_EXT, UNSIGNED_SHORT, OLD_WHOLE),
    sized(LUMINANCE32I_EXT, LUMINANCE_INTEGER_EXT, INT, OLD_WHOLE),
    sized(LUMINANCE32UI_EXT, LUMINANCE_INTEGER_EXT, UNSIGNED_INT, OLD_WHOLE),
    sized(LUMINANCE_ALPHA8I_EXT, LUMINANCE_ALPHA_INTEGER_EXT, BYTE, OLD_WHOLE),
    sized(LUMINANCE_ALPHA8UI_EXT, LUMINANCE_ALPHA_INTEGER_EXT, UNSIGNED_BYTE, OLD_WHOLE),
    sized(LUMINANCE_ALPHA16I_EXT, LUMINANCE_ALPHA_INTEGER_EXT, SHORT, OLD_WHOLE),
    sized(LUMINANCE_ALPHA16UI_EXT, LUMINANCE_ALPHA_INTEGER_EXT, UNSIGNED_SHORT, OLD_WHOLE),
    sized(LUMINANCE_ALPHA32I_EXT, LUMINANCE_ALPHA_INTEGER_EXT, INT, OLD_WHOLE),
    sized(LUMINANCE_ALPHA32UI_EXT, LUMINANCE_ALPHA_INTEGER_EXT, UNSIGNED_INT, OLD_WHOLE),
    sized(INTENSITY8I_EXT, external::INTENSITY_INTEGER, BYTE, OLD_WHOLE),
    sized(INTENSITY8UI_EXT, external::INTENSITY_INTEGER, UNSIGNED_BYTE, OLD_WHOLE),
    sized(INTENSITY16I_EXT, external::INTENSITY_INTEGER, SHORT, OLD_WHOLE),
    sized(INTENSITY16UI_EXT, external::INTENSITY_INTEGER, UNSIGNED_SHORT, OLD_WHOLE),
    sized(INTENSITY32I_EXT, external::INTENSITY_INTEGER, INT, OLD_WHOLE),
    sized(INTENSITY32UI_EXT, external::INTENSITY_INTEGER, UNSIGNED_INT, OLD_WHOLE),
    sized(RGB10_A2UI, RGBA_INTEGER, UNSIGNED_INT_2_10_10_10_REV, F::ARB_TEXTURE_RGB10_A2UI),
    // Depth and stencil
    sized(DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_SHORT, F::ARB_DEPTH_TEXTURE),
    sized(DEPTH_COMPONENT24, DEPTH_COMPONENT, external::UNSIGNED_INT_24, F::ARB_DEPTH_TEXTURE),
    sized(DEPTH_COMPONENT32, DEPTH_COMPONENT, UNSIGNED_INT, F::ARB_DEPTH_TEXTURE),
    sized(DEPTH_COMPONENT32F, DEPTH_COMPONENT, external::UNIT_FLOAT, F::ARB_DEPTH_BUFFER_FLOAT),
    sized(DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8, F::EXT_PACKED_DEPTH_STENCIL),
    sized(DEPTH32F_STENCIL8, DEPTH_STENCIL, external::UNIT_FLOAT_24_8_REV, F::ARB_DEPTH_BUFFER_FLOAT),
    widened(STENCIL_INDEX1, STENCIL_INDEX, UNSIGNED_BYTE, F::ARB_TEXTURE_STENCIL8),
    widened(STENCIL_INDEX4, STENCIL_INDEX, UNSIGNED_BYTE, F::ARB_TEXTURE_STENCIL8),
    sized(STENCIL_INDEX8, STENCIL_INDEX, UNSIGNED_BYTE, F::ARB_TEXTURE_STENCIL8),
    sized(STENCIL_INDEX16, STENCIL_INDEX, UNSIGNED_BYTE, F::ARB_TEXTURE_STENCIL8),
    // Generic compressed formats, which may be stored uncompressed
    compressed(COMPRESSED_ALPHA, ALPHA, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION.with(F::LEGACY)),
    compressed(COMPRESSED_LUMINANCE, LUMINANCE, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION.with(F::LEGACY)),
    compressed(COMPRESSED_LUMINANCE_ALPHA, LUMINANCE_ALPHA, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION.with(F::LEGACY)),
    compressed(COMPRESSED_INTENSITY, external::INTENSITY, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION.with(F::LEGACY)),
    compressed(COMPRESSED_RED, RED, UNSIGNED_BYTE, TWO),
    compressed(COMPRESSED_RG, RG, UNSIGNED_BYTE, TWO),
    compressed(COMPRESSED_RGB, RGB, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION),
    compressed(COMPRESSED_RGBA, RGBA, UNSIGNED_BYTE, F::ARB_TEXTURE_COMPRESSION),
    compressed(COMPRESSED_SRGB, RGB, UNSIGNED_BYTE, GAMMA).srgb(),
    compressed(COMPRESSED_SRGB_ALPHA, RGBA, UNSIGNED_BYTE, GAMMA).srgb(),
    compressed(COMPRESSED_SLUMINANCE, LUMINANCE, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    compressed(COMPRESSED_SLUMINANCE_ALPHA, LUMINANCE_ALPHA, UNSIGNED_BYTE, OLD_GAMMA).srgb(),
    // Specific compressed formats
    s3tc(COMPRESSED_RGB_S3TC_DXT1_EXT, RGB, Compression::Dxt1, S3TC),
    s3tc(COMPRESSED_RGBA_S3TC_DXT1_EXT, RGBA, Compression::Dxt1Alpha, S3TC),
    s3tc(COMPRESSED_RGBA_S3TC_DXT3_EXT, RGBA, Compression::Dxt3, S3TC),
    s3tc(COMPRESSED_RGBA_S3TC_DXT5_EXT, RGBA, Compression::Dxt5, S3TC),
    s3tc(COMPRESSED_SRGB_S3TC_DXT1_EXT, RGB, Compression::Dxt1, S3TC.with(GAMMA)).srgb(),
    s3tc(COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, RGBA, Compression::Dxt1Alpha, S3TC.with(GAMMA)).srgb(),
    s3tc(COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, RGBA, Compression::Dxt3, S3TC.with(GAMMA)).srgb(),
    s3tc(COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, RGBA, Compression::Dxt5, S3TC.with(GAMMA)).srgb(),
    rgtc(COMPRESSED_RED_RGTC1, RED, UNSIGNED_BYTE),
    rgtc(COMPRESSED_SIGNED_RED_RGTC1, RED, BYTE),
    rgtc(COMPRESSED_RG_RGTC2, RG, UNSIGNED_BYTE),
    rgtc(COMPRESSED_SIGNED_RG_RGTC2, RG, BYTE),
];
