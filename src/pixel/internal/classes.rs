//! Which formats can stand for each other: in texture views, and in image units (OpenGL 4.6, tables 8.22 and 8.27).

use super::InternalFormat;
use crate::{
    gl::*,
    pixel::{Class, Compression},
};

impl InternalFormat {
    /// As `GL_VIEW_COMPATIBILITY_CLASS` names it. A format that has none can only be viewed as itself.
    pub fn view_class(&self) -> Option<u32> {
        if let Some(compression) = self.compression {
            return Some(match compression {
                Compression::Dxt1 => VIEW_CLASS_S3TC_DXT1_RGB,
                Compression::Dxt1Alpha => VIEW_CLASS_S3TC_DXT1_RGBA,
                Compression::Dxt3 => VIEW_CLASS_S3TC_DXT3_RGBA,
                Compression::Dxt5 => VIEW_CLASS_S3TC_DXT5_RGBA,
                Compression::Rgtc1 { .. } => VIEW_CLASS_RGTC1_RED,
                Compression::Rgtc2 { .. } => VIEW_CLASS_RGTC2_RG,
                Compression::Bptc => VIEW_CLASS_BPTC_UNORM,
                Compression::BptcFloat { .. } => VIEW_CLASS_BPTC_FLOAT,
                _ => return None,
            });
        }
        // The packed formats of fewer than 32 bits have none.
        let bytes = self.layout.bytes();
        (self.is_exact_colour() && (self.is_array() || bytes == 4)).then_some(match bytes {
            16 => VIEW_CLASS_128_BITS,
            12 => VIEW_CLASS_96_BITS,
            8 => VIEW_CLASS_64_BITS,
            6 => VIEW_CLASS_48_BITS,
            4 => VIEW_CLASS_32_BITS,
            3 => VIEW_CLASS_24_BITS,
            2 => VIEW_CLASS_16_BITS,
            _ => VIEW_CLASS_8_BITS,
        })
    }

    pub fn is_in_view_class_of(&self, other: &Self) -> bool {
        self.name == other.name || self.view_class().is_some_and(|class| other.view_class() == Some(class))
    }

    /// As `GL_IMAGE_COMPATIBILITY_CLASS` names it. Image units take just the formats that have one.
    pub fn image_class(&self) -> Option<u32> {
        let fields = self.layout.fields();
        Some(match (self.name, fields.len(), fields[0].number.bits) {
            (R11F_G11F_B10F, ..) => IMAGE_CLASS_11_11_10,
            (RGB10_A2 | RGB10_A2UI, ..) => IMAGE_CLASS_10_10_10_2,
            _ if !self.is_exact_colour() || self.srgb => return None,
            (_, 4, 32) => IMAGE_CLASS_4_X_32,
            (_, 2, 32) => IMAGE_CLASS_2_X_32,
            (_, 1, 32) => IMAGE_CLASS_1_X_32,
            (_, 4, 16) => IMAGE_CLASS_4_X_16,
            (_, 2, 16) => IMAGE_CLASS_2_X_16,
            (_, 1, 16) => IMAGE_CLASS_1_X_16,
            (_, 4, 8) => IMAGE_CLASS_4_X_8,
            (_, 2, 8) => IMAGE_CLASS_2_X_8,
            (_, 1, 8) => IMAGE_CLASS_1_X_8,
            _ => return None,
        })
    }

    /// The format of image units that its texels are stored as. A base format has that of its sized kin.
    pub fn image_format(&self) -> Option<&'static Self> {
        let is_plain = self.compression.is_none() && !self.generic_compressed && !self.srgb && !self.widened;
        Self::all()
            .filter(|_| is_plain)
            .find(|other| std::ptr::eq(other.layout, self.layout) && other.image_class().is_some())
    }

    /// Whether each channel takes whole bytes.
    pub fn is_array(&self) -> bool {
        self.layout.fields().iter().all(|field| field.number.bits % 8 == 0)
    }

    pub fn is_colour(&self) -> bool {
        matches!(self.layout.class(), Class::Colour | Class::Integer)
    }

    /// Whether its name says just how its red, green, blue and alpha are stored.
    fn is_exact_colour(&self) -> bool {
        self.sized && !self.widened && matches!(self.base, RED | RG | RGB | RGBA)
    }
}
