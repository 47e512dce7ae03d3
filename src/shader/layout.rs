//! What a program says of its stage as a whole.

use super::interface::Interpolation;

/// What a geometry program takes in, or gives out in strips.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Points,
    Lines,
    Triangles,
    LinesAdjacency,
    TrianglesAdjacency,
}

impl Primitive {
    pub fn vertices(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
            Self::LinesAdjacency => 4,
            Self::TrianglesAdjacency => 6,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GeometryLayout {
    pub input: Primitive,
    /// Without adjacency.
    pub output: Primitive,
    pub max_vertices: usize,
    /// How often the program runs for each primitive.
    pub invocations: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FragmentLayout {
    /// Whether the program asks to run once for each sample. All its inputs are then taken at that sample.
    pub is_per_sample: bool,
    /// Whether depth and stencil are tested and written before it runs, whatever it does.
    pub tests_early: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Triangles,
    Quads,
    Isolines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

/// How patches are cut up for an evaluation program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TessellationLayout {
    pub domain: Domain,
    pub spacing: Spacing,
    pub is_clockwise: bool,
    pub makes_points: bool,
}

impl TessellationLayout {
    pub fn output(&self) -> Primitive {
        match self.domain {
            _ if self.makes_points => Primitive::Points,
            Domain::Isolines => Primitive::Lines,
            Domain::Triangles | Domain::Quads => Primitive::Triangles,
        }
    }
}

/// Only the part for the program's own stage is set.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub tessellation: Option<TessellationLayout>,
    pub geometry: Option<GeometryLayout>,
    pub fragment: FragmentLayout,
    /// How fixed function is to interpolate the primary and the secondary colour that the program gives.
    pub colours: [Interpolation; 2],
}
