//! The sizes and types that attributes come in.

use crate::{
    commands::unaccepted,
    context::{
        Context, Result,
        arrays::{Format, Reading},
        require,
    },
    draw::{Scalar, Stream},
    gl::{self, Enum, Features, Name},
};
use glam::Vec4;
use std::ops::RangeInclusive;

/// What one `gl*Pointer` takes (OpenGL 3.3, table 2.5).
pub struct Choices {
    pub sizes: RangeInclusive<i32>,
    /// Whether the size may also be `GL_BGRA`.
    pub has_bgra: bool,
    pub scalars: &'static [Scalar],
    pub reading: Reading,
}

fn is_packed(scalar: Scalar) -> bool {
    matches!(scalar, Scalar::PackedSigned | Scalar::PackedUnsigned)
}

impl Choices {
    pub fn of_generic(reading: Reading) -> Self {
        use Scalar::*;
        let scalars: &[Scalar] = match reading {
            Reading::Integer => &[I8, U8, I16, U16, I32, U32],
            Reading::Double => &[F64],
            _ => &[I8, U8, I16, U16, I32, U32, F16, F32, F64, Fixed, PackedSigned, PackedUnsigned, PackedFloats],
        };
        Self { sizes: 1..=4, has_bgra: matches!(reading, Reading::Float | Reading::Normalised), scalars, reading }
    }

    pub fn check(&self, gl: &Context, size: i32, ty: u32) -> Result<Format> {
        let scalar = Scalar::from_gl(ty).filter(|scalar| self.scalars.contains(scalar));
        let scalar = scalar.ok_or_else(|| unaccepted(ty, "type"))?;
        let needs = match scalar {
            Scalar::F16 => Features::ARB_HALF_FLOAT_VERTEX,
            Scalar::PackedSigned | Scalar::PackedUnsigned => Features::ARB_VERTEX_TYPE_2_10_10_10_REV,
            Scalar::PackedFloats => Features::ARB_VERTEX_TYPE_10F_11F_11F_REV,
            Scalar::Fixed => Features::ARB_ES2_COMPATIBILITY,
            _ => Features::NONE,
        };
        gl.need(needs, gl::INVALID_ENUM, format_args!("type {}", Name(ty)))?;
        if size == gl::BGRA as i32 && self.has_bgra && gl.has(Features::ARB_VERTEX_ARRAY_BGRA) {
            let is_colour = scalar == Scalar::U8 || is_packed(scalar);
            require!(
                is_colour,
                INVALID_OPERATION,
                "size GL_BGRA needs unsigned bytes or a packed type, not {}",
                Name(ty)
            );
            require!(self.reading == Reading::Normalised, INVALID_OPERATION, "size GL_BGRA needs normalised values");
            return Ok(Format { components: 4, scalar, reading: self.reading, bgra: true });
        }
        let (sizes, is_whole_word) = (&self.sizes, is_packed(scalar) && size == 4);
        require!(sizes.contains(&size) || is_whole_word, INVALID_VALUE, "size {size} is outside {sizes:?}");
        // `glNormalPointer` has no size to give.
        let is_implied = sizes.start() == sizes.end() && !self.has_bgra;
        let fits = !is_packed(scalar) || is_whole_word || is_implied;
        require!(fits, INVALID_OPERATION, "type {} needs size 4, not {size}", Name(ty));
        let fits = scalar != Scalar::PackedFloats || size == 3;
        require!(fits, INVALID_OPERATION, "type {} needs size 3, not {size}", Name(ty));
        Ok(Format { components: size as usize, scalar, reading: self.reading, bgra: false })
    }
}

/// The value of a `glVertexP*` or its like, completed from (0, 0, 0, 1).
pub fn packed(components: usize, ty: u32, normalised: bool, word: [u32; 1]) -> Result<Vec4> {
    let scalar = Scalar::from_gl(ty).filter(|&scalar| is_packed(scalar)).ok_or_else(|| unaccepted(ty, "type"))?;
    Ok(unpack(components, scalar, normalised, word))
}

pub fn unpack(components: usize, scalar: Scalar, normalised: bool, word: [u32; 1]) -> Vec4 {
    Stream { bytes: bytemuck::bytes_of(&word), components, scalar, normalised, ..Stream::of_vectors(&[]) }.element(0)
}
