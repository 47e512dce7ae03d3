//! The names of what a program reads and writes.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Vertex,
    Fragment,
}

/// The indices of vertex attributes.
pub mod attribute {
    use crate::shader::limits::{MAX_TEXTURE_UNITS, MAX_VERTEX_ATTRIBUTES};

    pub const POSITION: usize = 0;
    pub const NORMAL: usize = 1;
    pub const COLOUR: usize = 2;
    pub const SECONDARY_COLOUR: usize = 3;
    pub const FOG: usize = 4;
    /// Set when its first component is not zero.
    pub const EDGE_FLAG: usize = 5;
    /// That of unit 0; the other units follow.
    pub const TEXTURE: usize = 6;
    /// How many are not generic.
    pub const CONVENTIONAL: usize = TEXTURE + MAX_TEXTURE_UNITS;
    pub const COUNT: usize = generic(MAX_VERTEX_ATTRIBUTES);

    /// Generic attribute 0 is the position. No other shares its place (OpenGL 2.1, section 2.7).
    pub const fn generic(location: usize) -> usize {
        if location == 0 { POSITION } else { CONVENTIONAL + location - 1 }
    }
}

/// An input or output of up to four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    /// Into a vertex program: an index from [`attribute`].
    Attribute(u8),
    /// Into a fixed-function vertex program, where `glMaterial` has given the vertices of a draw different materials.
    Material {
        back: bool,
        part: MaterialPart,
    },

    // Out of a vertex program.
    Position,
    PointSize,
    ClipVertex,
    BackColour,
    BackSecondaryColour,

    // Out of a vertex program and into a fragment program, which gets the colours of the side that it shows.
    Colour,
    SecondaryColour,
    FogCoordinate,
    TextureCoordinate(u8),
    /// Four components of the program's own varyings, as the linker packed them.
    Varying(u8),

    // Into a fragment program.
    FragmentCoordinate,
    /// A boolean.
    FrontFacing,
    PointCoordinate,

    // Out of a fragment program.
    /// For every draw buffer.
    FragmentColour,
    /// For one draw buffer.
    FragmentData(u8),
    FragmentDepth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum MaterialPart {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    Shininess,
}

/// Where uniforms come from. Each bank is a row of 32-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bank {
    /// The program's own uniforms.
    Program,
    State(StateUniform),
}

/// A built-in uniform variable, whole. Its words are its floats in the order of the declarations in GLSL 1.20, section
/// 7.5: element by element, field by field and column by column, with no gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum StateUniform {
    Matrix {
        matrix: StateMatrix,
        inverse: bool,
        transposed: bool,
    },
    NormalMatrix,
    NormalScale,
    DepthRange,
    ClipPlanes,
    Point,
    Material {
        back: bool,
    },
    LightSources,
    LightModel,
    LightModelProduct {
        back: bool,
    },
    LightProducts {
        back: bool,
    },
    EnvironmentColours,
    /// For each unit, the plane of coordinate s, t, r or q, counted from 0.
    EyePlanes(u8),
    ObjectPlanes(u8),
    Fog,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum StateMatrix {
    Modelview,
    Projection,
    ModelviewProjection,
    /// Those of all the units.
    Texture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
    D1Array,
    D2Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerType {
    pub dimension: Dimension,
    pub is_shadow: bool,
}

/// A texture that a program samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerUniform {
    pub kind: SamplerType,
    /// The word of `Bank::Program` that holds the index of its texture unit.
    pub unit_word: u32,
}
