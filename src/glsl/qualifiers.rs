//! What a declaration says before its type (GLSL 3.30, section 4.3).

use super::{names::Name, source::Position};
use crate::shader::{Interpolation, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Const,
    Attribute,
    Uniform,
    Varying,
    In,
    Out,
}

impl Storage {
    pub const ALL: [Self; 6] = [Self::Const, Self::Attribute, Self::Uniform, Self::Varying, Self::In, Self::Out];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Const => "const",
            Self::Attribute => "attribute",
            Self::Uniform => "uniform",
            Self::Varying => "varying",
            Self::In => "in",
            Self::Out => "out",
        }
    }
}

/// The qualifiers of what passes from one stage to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Passage {
    pub interpolation: Interpolation,
    pub is_invariant: bool,
}

/// All three are laid out as `std140`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Location(u32),
    Index(u32),
    OriginUpperLeft,
    PixelCentreInteger,
    Packing(Packing),
    RowMajor(bool),
    /// Of a geometry shader's input or output.
    Points,
    Input(Primitive),
    Output(Primitive),
    MaxVertices(u32),
}

/// One item of `layout(...)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub setting: Setting,
    pub name: Name,
    pub position: Position,
}

#[derive(Default, PartialEq, Eq)]
pub struct Qualifiers {
    pub storage: Option<Storage>,
    pub passage: Passage,
    pub layouts: Vec<Layout>,
}
