//! How one pixel lies in memory. Client pixels and stored texels are described alike.

/// What a field of a pixel stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Red,
    Green,
    Blue,
    Alpha,
    Luminance,
    Intensity,
    Depth,
    Stencil,
    SharedExponent,
    /// A colour index.
    Index,
    /// Ignored when read, and written as one.
    Padding,
}

/// What a whole pixel stands for (the "groups" of OpenGL 4.6, section 8.4.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Colour,
    Integer,
    Index,
    Depth,
    Stencil,
    DepthStencil,
}

/// How the bits of a field are read as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// 0 to 1 in even steps.
    Unorm,
    /// -1 to 1 in even steps.
    Snorm,
    Unsigned,
    Signed,
    /// Floating point: signed with 32 or 16 bits, unsigned with 11 or 10.
    Float,
    /// A 32-bit float that is clamped to [0, 1] when written: stored depth.
    UnitFloat,
    /// A mantissa of `GL_RGB9_E5`, or their exponent.
    Shared,
}

/// A way to write a number in some bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub kind: Kind,
    pub bits: u8,
}

impl Number {
    pub const fn new(kind: Kind, bits: u8) -> Self {
        Self { kind, bits }
    }

    pub const fn is_normalised(self) -> bool {
        matches!(self.kind, Kind::Unorm | Kind::Snorm)
    }

    pub const fn is_integer(self) -> bool {
        matches!(self.kind, Kind::Unsigned | Kind::Signed)
    }

    /// Whether it is in two's complement.
    #[inline(always)]
    pub const fn is_signed(self) -> bool {
        matches!(self.kind, Kind::Snorm | Kind::Signed)
    }
}

/// One number within a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub channel: Channel,
    pub number: Number,
    /// The place of its lowest bit, with the pixel read as one little-endian integer.
    pub offset: u8,
}

/// The fields of a pixel. Layouts live in static tables, so two that share an address are the same.
#[derive(Debug, PartialEq, Eq)]
pub struct Layout {
    /// Its place in the table, which no other layout has.
    pub(super) id: u16,
    pub(super) class: Class,
    pub(super) bytes: u8,
    pub(super) datum_bytes: u8,
    pub(super) field_count: u8,
    pub(super) fields: [Field; 4],
}

impl Layout {
    /// The size of a pixel; 0 for `GL_BITMAP`.
    #[inline]
    pub const fn bytes(&self) -> usize {
        self.bytes as usize
    }

    /// The size of the GL data type: the unit of byte swapping, and of offsets into a buffer.
    #[inline]
    pub const fn datum_bytes(&self) -> usize {
        self.datum_bytes as usize
    }

    #[inline]
    pub const fn class(&self) -> Class {
        self.class
    }

    #[inline]
    pub const fn is_integer(&self) -> bool {
        matches!(self.class, Class::Integer)
    }

    #[inline]
    pub const fn is_bitmap(&self) -> bool {
        self.bytes == 0
    }

    /// The fields, in the order that the format names them.
    #[inline]
    pub const fn fields(&self) -> &[Field] {
        self.fields.split_at(self.field_count as usize).0
    }

    pub fn field(&self, channel: Channel) -> Option<Field> {
        self.fields().iter().copied().find(|field| field.channel == channel)
    }
}
