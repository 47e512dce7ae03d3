//! What a declaration says before its type (GLSL 4.50, section 4.3).

use crate::shader::Interpolation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Const,
    Attribute,
    Uniform,
    Varying,
    In,
    Out,
    InOut,
    Buffer,
    Shared,
}

impl Storage {
    pub const ALL: [Self; 9] = [
        Self::Const,
        Self::Attribute,
        Self::Uniform,
        Self::Varying,
        Self::In,
        Self::Out,
        Self::InOut,
        Self::Buffer,
        Self::Shared,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Const => "const",
            Self::Attribute => "attribute",
            Self::Uniform => "uniform",
            Self::Varying => "varying",
            Self::In => "in",
            Self::Out => "out",
            Self::InOut => "inout",
            Self::Buffer => "buffer",
            Self::Shared => "shared",
        }
    }
}

/// The qualifiers of what passes from one stage to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Passage {
    pub interpolation: Interpolation,
    pub is_per_sample: bool,
    pub is_patch: bool,
    pub is_invariant: bool,
}

/// The memory qualifiers of an image or of a member of a storage block. Only the last two make a difference here.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Promises {
    pub is_coherent: bool,
    pub is_volatile: bool,
    pub is_restricted: bool,
    pub is_read_only: bool,
    pub is_write_only: bool,
}

impl Promises {
    pub fn with(self, other: Self) -> Self {
        Self {
            is_coherent: self.is_coherent || other.is_coherent,
            is_volatile: self.is_volatile || other.is_volatile,
            is_restricted: self.is_restricted || other.is_restricted,
            is_read_only: self.is_read_only || other.is_read_only,
            is_write_only: self.is_write_only || other.is_write_only,
        }
    }

    pub fn is_any(self) -> bool {
        self != Self::default()
    }
}

/// The first two are laid out as `std140`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
    Std430,
}
