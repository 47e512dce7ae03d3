//! The `format` and `type` arguments of pixel commands, and the layout that each legal pair names.

use super::layout::{Channel, Channel::*, Class, Field, Kind, Layout, Number};
use crate::gl::{self, Features as F, Name};
use std::fmt;

struct Format {
    name: u32,
    class: Class,
    channels: &'static [Channel],
    needs: F,
}

struct Type {
    name: u32,
    shape: Shape,
    needs: F,
}

#[derive(Clone, Copy)]
enum Shape {
    /// One number for each channel.
    Array(Kind, u8),
    /// Fields of these widths in one word, the first in the highest bits.
    Packed(Kind, &'static [u8]),
    /// Fields of these widths in one word, the first in the lowest bits.
    Reversed(Kind, &'static [u8]),
    /// A depth, and the place of 8 bits of stencil.
    DepthStencil(Field, u8),
    /// A depth in the high 24 bits of a word.
    Depth24,
    Bitmap,
}

// Formats and types for strandgl's own use. Their names are no GL enums, and clients cannot use them.
pub(super) const INTENSITY: u32 = 1 << 16;
pub(super) const INTENSITY_INTEGER: u32 = 2 << 16;
pub(super) const RGBX: u32 = 3 << 16;
const ABGR_INTEGER: u32 = 7 << 16;
pub(super) const UNSIGNED_INT_24: u32 = 4 << 16;
pub(super) const UNIT_FLOAT: u32 = 5 << 16;
pub(super) const UNIT_FLOAT_24_8_REV: u32 = 6 << 16;

const INTEGER: F = F::EXT_TEXTURE_INTEGER;
const GREY_INTEGER: F = F::ALL_OF_EXT_TEXTURE_INTEGER.with(F::LEGACY);

const fn format(name: u32, class: Class, channels: &'static [Channel], needs: F) -> Format {
    Format { name, class, channels, needs }
}

static FORMATS: [Format; 31] = [
    format(gl::RED, Class::Colour, &[Red], F::NONE),
    format(gl::GREEN, Class::Colour, &[Green], F::NONE),
    format(gl::BLUE, Class::Colour, &[Blue], F::NONE),
    format(gl::ALPHA, Class::Colour, &[Alpha], F::LEGACY),
    format(gl::RG, Class::Colour, &[Red, Green], F::ARB_TEXTURE_RG),
    format(gl::RGB, Class::Colour, &[Red, Green, Blue], F::NONE),
    format(gl::BGR, Class::Colour, &[Blue, Green, Red], F::EXT_BGRA),
    format(gl::RGBA, Class::Colour, &[Red, Green, Blue, Alpha], F::NONE),
    format(gl::BGRA, Class::Colour, &[Blue, Green, Red, Alpha], F::EXT_BGRA),
    format(gl::ABGR_EXT, Class::Colour, &[Alpha, Blue, Green, Red], F::EXT_ABGR),
    format(gl::LUMINANCE, Class::Colour, &[Luminance], F::LEGACY),
    format(gl::LUMINANCE_ALPHA, Class::Colour, &[Luminance, Alpha], F::LEGACY),
    format(gl::RED_INTEGER, Class::Integer, &[Red], INTEGER),
    format(gl::GREEN_INTEGER, Class::Integer, &[Green], INTEGER),
    format(gl::BLUE_INTEGER, Class::Integer, &[Blue], INTEGER),
    format(gl::ALPHA_INTEGER, Class::Integer, &[Alpha], INTEGER.with(F::LEGACY)),
    format(gl::RG_INTEGER, Class::Integer, &[Red, Green], INTEGER.with(F::ARB_TEXTURE_RG)),
    format(gl::RGB_INTEGER, Class::Integer, &[Red, Green, Blue], INTEGER),
    format(gl::BGR_INTEGER, Class::Integer, &[Blue, Green, Red], INTEGER),
    format(gl::RGBA_INTEGER, Class::Integer, &[Red, Green, Blue, Alpha], INTEGER),
    format(gl::BGRA_INTEGER, Class::Integer, &[Blue, Green, Red, Alpha], INTEGER),
    format(gl::LUMINANCE_INTEGER_EXT, Class::Integer, &[Luminance], GREY_INTEGER),
    format(gl::LUMINANCE_ALPHA_INTEGER_EXT, Class::Integer, &[Luminance, Alpha], GREY_INTEGER),
    format(gl::COLOR_INDEX, Class::Index, &[Index], F::LEGACY),
    format(gl::DEPTH_COMPONENT, Class::Depth, &[Depth], F::NONE),
    format(gl::STENCIL_INDEX, Class::Stencil, &[Stencil], F::NONE),
    format(gl::DEPTH_STENCIL, Class::DepthStencil, &[Depth, Stencil], F::EXT_PACKED_DEPTH_STENCIL),
    format(INTENSITY, Class::Colour, &[Intensity], F::NONE),
    format(INTENSITY_INTEGER, Class::Integer, &[Intensity], F::NONE),
    format(ABGR_INTEGER, Class::Integer, &[Alpha, Blue, Green, Red], F::NONE),
    format(RGBX, Class::Colour, &[Red, Green, Blue, Padding], F::NONE),
];

const fn ty(name: u32, shape: Shape, needs: F) -> Type {
    Type { name, shape, needs }
}

const fn packed(name: u32, widths: &'static [u8]) -> Type {
    ty(name, Shape::Packed(Kind::Unorm, widths), F::EXT_PACKED_PIXELS)
}

const fn reversed(name: u32, widths: &'static [u8]) -> Type {
    ty(name, Shape::Reversed(Kind::Unorm, widths), F::EXT_PACKED_PIXELS)
}

const fn depth(kind: Kind, bits: u8, offset: u8) -> Field {
    Field { channel: Depth, number: Number::new(kind, bits), offset }
}

const DEPTH_24: Field = depth(Kind::Unorm, 24, 8);

static TYPES: [Type; 28] = [
    ty(gl::UNSIGNED_BYTE, Shape::Array(Kind::Unorm, 8), F::NONE),
    ty(gl::BYTE, Shape::Array(Kind::Snorm, 8), F::NONE),
    ty(gl::UNSIGNED_SHORT, Shape::Array(Kind::Unorm, 16), F::NONE),
    ty(gl::SHORT, Shape::Array(Kind::Snorm, 16), F::NONE),
    ty(gl::UNSIGNED_INT, Shape::Array(Kind::Unorm, 32), F::NONE),
    ty(gl::INT, Shape::Array(Kind::Snorm, 32), F::NONE),
    ty(gl::HALF_FLOAT, Shape::Array(Kind::Float, 16), F::ARB_HALF_FLOAT_PIXEL),
    ty(gl::FLOAT, Shape::Array(Kind::Float, 32), F::NONE),
    ty(gl::BITMAP, Shape::Bitmap, F::LEGACY),
    packed(gl::UNSIGNED_BYTE_3_3_2, &[3, 3, 2]),
    reversed(gl::UNSIGNED_BYTE_2_3_3_REV, &[3, 3, 2]),
    packed(gl::UNSIGNED_SHORT_5_6_5, &[5, 6, 5]),
    reversed(gl::UNSIGNED_SHORT_5_6_5_REV, &[5, 6, 5]),
    packed(gl::UNSIGNED_SHORT_4_4_4_4, &[4, 4, 4, 4]),
    reversed(gl::UNSIGNED_SHORT_4_4_4_4_REV, &[4, 4, 4, 4]),
    packed(gl::UNSIGNED_SHORT_5_5_5_1, &[5, 5, 5, 1]),
    reversed(gl::UNSIGNED_SHORT_1_5_5_5_REV, &[5, 5, 5, 1]),
    packed(gl::UNSIGNED_INT_8_8_8_8, &[8, 8, 8, 8]),
    reversed(gl::UNSIGNED_INT_8_8_8_8_REV, &[8, 8, 8, 8]),
    packed(gl::UNSIGNED_INT_10_10_10_2, &[10, 10, 10, 2]),
    reversed(gl::UNSIGNED_INT_2_10_10_10_REV, &[10, 10, 10, 2]),
    ty(gl::UNSIGNED_INT_10F_11F_11F_REV, Shape::Reversed(Kind::Float, &[11, 11, 10]), F::EXT_PACKED_FLOAT),
    ty(gl::UNSIGNED_INT_5_9_9_9_REV, Shape::Reversed(Kind::Shared, &[9, 9, 9, 5]), F::EXT_TEXTURE_SHARED_EXPONENT),
    ty(gl::UNSIGNED_INT_24_8, Shape::DepthStencil(DEPTH_24, 0), F::EXT_PACKED_DEPTH_STENCIL),
    ty(
        gl::FLOAT_32_UNSIGNED_INT_24_8_REV,
        Shape::DepthStencil(depth(Kind::Float, 32, 0), 32),
        F::ARB_DEPTH_BUFFER_FLOAT,
    ),
    ty(UNSIGNED_INT_24, Shape::Depth24, F::NONE),
    ty(UNIT_FLOAT, Shape::Array(Kind::UnitFloat, 32), F::NONE),
    ty(UNIT_FLOAT_24_8_REV, Shape::DepthStencil(depth(Kind::UnitFloat, 32, 0), 32), F::NONE),
];

/// Whether a format may have a type (OpenGL 4.6, tables 8.7 and 8.10; `EXT_packed_pixels` for `GL_ABGR_EXT`).
const fn matches(format: &Format, shape: Shape) -> bool {
    match shape {
        Shape::Array(Kind::Float, _) => !matches!(format.class, Class::Integer | Class::DepthStencil),
        Shape::Array(Kind::UnitFloat, _) | Shape::Depth24 => matches!(format.class, Class::Depth),
        Shape::Array(..) => !matches!(format.class, Class::DepthStencil),
        Shape::Bitmap => matches!(format.class, Class::Index | Class::Stencil),
        Shape::DepthStencil(..) => matches!(format.class, Class::DepthStencil),
        Shape::Reversed(Kind::Float | Kind::Shared, _) => format.name == gl::RGB,
        Shape::Packed(_, widths) | Shape::Reversed(_, widths) => {
            widths.len() == format.channels.len() && !matches!(format.name, gl::BGR | gl::BGR_INTEGER)
        }
    }
}

const fn lay_out(id: u16, format: &Format, shape: Shape) -> Layout {
    let (class, count) = (format.class, format.channels.len());
    let mut fields = [DEPTH_24; 4];
    let repeated;
    let (kind, widths) = match shape {
        Shape::Array(kind, bits) => {
            repeated = [bits; 4];
            (kind, repeated.split_at(count).0)
        }
        Shape::Packed(kind, widths) | Shape::Reversed(kind, widths) => (kind, widths),
        Shape::Bitmap => (Kind::Unorm, [1].as_slice()),
        Shape::Depth24 => return Layout { id, class, bytes: 4, datum_bytes: 4, field_count: 1, fields },
        Shape::DepthStencil(depth, offset) => {
            fields[0] = depth;
            fields[1] = Field { channel: Stencil, number: Number::new(Kind::Unsigned, 8), offset };
            return Layout { id, class, bytes: 4 + offset / 8, datum_bytes: 4, field_count: 2, fields };
        }
    };
    let kind = match (class, kind) {
        (Class::Integer | Class::Index | Class::Stencil, Kind::Unorm) => Kind::Unsigned,
        (Class::Integer | Class::Index | Class::Stencil, Kind::Snorm) => Kind::Signed,
        _ => kind,
    };
    let (mut i, mut bits) = (0, 0);
    while i < widths.len() {
        let channel = if i < count { format.channels[i] } else { SharedExponent };
        fields[i] = Field { channel, number: Number::new(kind, widths[i]), offset: bits };
        bits += widths[i];
        i += 1;
    }
    while i > 0 && matches!(shape, Shape::Packed(..)) {
        i -= 1;
        fields[i].offset = bits - fields[i].offset - widths[i];
    }
    let datum_bits = if let Shape::Array(_, bits) = shape { bits } else { bits };
    Layout { id, class, bytes: bits / 8, datum_bytes: datum_bits.div_ceil(8), field_count: widths.len() as u8, fields }
}

static LAYOUTS: [[Option<Layout>; TYPES.len()]; FORMATS.len()] = {
    let mut table = [const { [const { None }; TYPES.len()] }; FORMATS.len()];
    let mut i = 0;
    while i < FORMATS.len() * TYPES.len() {
        let (f, t) = (i / TYPES.len(), i % TYPES.len());
        if matches(&FORMATS[f], TYPES[t].shape) {
            table[f][t] = Some(lay_out(i as u16, &FORMATS[f], TYPES[t].shape));
        }
        i += 1;
    }
    table
};

/// Finds the row of a name with one multiplication: a perfect hash, built when the crate is compiled.
struct RowIndex {
    multiplier: u32,
    rows: [u8; 256],
}

impl RowIndex {
    const fn new<const N: usize>(names: [u32; N]) -> Self {
        let mut index = Self { multiplier: 0x9e37_79b1, rows: [u8::MAX; 256] };
        let mut row = 0;
        while row < N {
            let slot = index.slot(names[row]);
            if index.rows[slot] == u8::MAX {
                index.rows[slot] = row as u8;
                row += 1;
            } else {
                (index, row) = (Self { multiplier: index.multiplier.wrapping_mul(69069), rows: [u8::MAX; 256] }, 0);
            }
        }
        index
    }

    const fn slot(&self, name: u32) -> usize {
        (name.wrapping_mul(self.multiplier) >> 24) as usize
    }

    /// The only row that can have this name.
    #[inline]
    const fn row(&self, name: u32) -> usize {
        self.rows[self.slot(name)] as usize
    }
}

macro_rules! row_index {
    ($table:ident) => {{
        let (mut names, mut row) = ([0; $table.len()], 0);
        while row < names.len() {
            names[row] = $table[row].name;
            row += 1;
        }
        RowIndex::new(names)
    }};
}

static FORMAT_INDEX: RowIndex = row_index!(FORMATS);
static TYPE_INDEX: RowIndex = row_index!(TYPES);

/// Why a format and a type name no layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutError {
    UnknownFormat(u32),
    UnknownType(u32),
    FormatNeeds(u32, F),
    TypeNeeds(u32, F),
    Mismatch { format: u32, ty: u32 },
}

impl LayoutError {
    pub fn code(self) -> u32 {
        let Self::Mismatch { format, ty } = self else { return gl::INVALID_ENUM };
        // Only a packed type makes it a bad operation; `EXT_texture_integer` calls float integers a bad enum.
        match TYPES[TYPE_INDEX.row(ty)].shape {
            Shape::Array(..) | Shape::Bitmap => gl::INVALID_ENUM,
            _ if format == gl::DEPTH_STENCIL => gl::INVALID_ENUM,
            _ => gl::INVALID_OPERATION,
        }
    }
}

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::UnknownFormat(format) => write!(f, "format {} is not a pixel format", Name(format)),
            Self::UnknownType(ty) => write!(f, "type {} is not a pixel type", Name(ty)),
            Self::FormatNeeds(format, needs) => write!(f, "format {} needs {needs}", Name(format)),
            Self::TypeNeeds(ty, needs) => write!(f, "type {} needs {needs}", Name(ty)),
            Self::Mismatch { format, ty } => write!(f, "type {} does not go with format {}", Name(ty), Name(format)),
        }
    }
}

const fn is_gl_enum(name: u32) -> bool {
    name < INTENSITY
}

impl Layout {
    pub const RGBA_U8: &Self = Self::of(gl::RGBA, gl::UNSIGNED_BYTE);
    pub const BGRA_U8: &Self = Self::of(gl::BGRA, gl::UNSIGNED_BYTE);
    pub const RGBA_F32: &Self = Self::of(gl::RGBA, gl::FLOAT);
    pub const RGBA_UINT32: &Self = Self::of(gl::RGBA_INTEGER, gl::UNSIGNED_INT);
    pub const RGBA_INT32: &Self = Self::of(gl::RGBA_INTEGER, gl::INT);
    pub const DEPTH_F32: &Self = Self::of(gl::DEPTH_COMPONENT, gl::FLOAT);
    pub const DEPTH_U32: &Self = Self::of(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT);
    pub const STENCIL_U8: &Self = Self::of(gl::STENCIL_INDEX, gl::UNSIGNED_BYTE);
    pub const STENCIL_U32: &Self = Self::of(gl::STENCIL_INDEX, gl::UNSIGNED_INT);
    pub const INDEX_U8: &Self = Self::of(gl::COLOR_INDEX, gl::UNSIGNED_BYTE);
    pub(super) const INDEX_U32: &Self = Self::of(gl::COLOR_INDEX, gl::UNSIGNED_INT);
    /// The bits of `glBitmap` and `glPolygonStipple`. Converted to `INDEX_U8`, each is a byte of 0 or 1.
    pub const BITMAP: &Self = Self::of(gl::COLOR_INDEX, gl::BITMAP);

    /// The layout of a pair that is known to be legal, for constants.
    pub const fn of(format: u32, ty: u32) -> &'static Self {
        let (f, t) = (FORMAT_INDEX.row(format), TYPE_INDEX.row(ty));
        assert!(FORMATS[f].name == format && TYPES[t].name == ty);
        LAYOUTS[f][t].as_ref().expect("a legal pair")
    }

    /// The layout that a client names, in a context with these features.
    #[inline]
    pub fn client(format: u32, ty: u32, features: F) -> Result<&'static Self, LayoutError> {
        let (f, t) = (FORMAT_INDEX.row(format), TYPE_INDEX.row(ty));
        let Some(format_row) = FORMATS.get(f).filter(|row| row.name == format && is_gl_enum(format)) else {
            return Err(LayoutError::UnknownFormat(format));
        };
        let Some(type_row) = TYPES.get(t).filter(|row| row.name == ty && is_gl_enum(ty)) else {
            return Err(LayoutError::UnknownType(ty));
        };
        if !features.has(format_row.needs) {
            return Err(LayoutError::FormatNeeds(format, format_row.needs.without(features)));
        }
        if !features.has(type_row.needs) {
            return Err(LayoutError::TypeNeeds(ty, type_row.needs.without(features)));
        }
        let layout = LAYOUTS[f][t].as_ref().ok_or(LayoutError::Mismatch { format, ty })?;
        let packed_integers = layout.is_integer() && !matches!(type_row.shape, Shape::Array(..));
        if packed_integers && !features.has(F::ARB_TEXTURE_RGB10_A2UI) {
            return Err(LayoutError::Mismatch { format, ty });
        }
        Ok(layout)
    }

    /// The layout with the same fields that holds unscaled integers, if the type allows it.
    pub(super) fn as_integer(&self) -> Option<&'static Self> {
        let place = |field: &Field| (field.channel, field.number.bits, field.offset, field.number.is_signed());
        let fixed_point = self.fields().iter().all(|field| field.number.is_normalised());
        LAYOUTS.as_flattened().iter().flatten().filter(|_| fixed_point).find(|other| {
            other.is_integer()
                && other.datum_bytes == self.datum_bytes
                && other.fields().iter().map(place).eq(self.fields().iter().map(place))
        })
    }

    /// Every legal pair of a format and a type, with its layout.
    pub fn all_client() -> impl Iterator<Item = (u32, u32, &'static Self)> {
        let pairs = FORMATS.iter().zip(&LAYOUTS).flat_map(|(format, row)| {
            TYPES.iter().zip(row).filter_map(move |(ty, layout)| Some((format.name, ty.name, layout.as_ref()?)))
        });
        pairs.filter(|&(format, ty, _)| is_gl_enum(format) && is_gl_enum(ty))
    }
}
