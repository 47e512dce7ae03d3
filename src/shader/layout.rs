//! What a program says of its stage as a whole.

use super::interface::{Interpolation, Slot};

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

/// The words of the patch itself come first, and then those of one vertex after the other.
#[derive(Clone, Debug, Default)]
pub struct PatchInputs {
    pub of_patch: Vec<(Slot, u8)>,
    pub of_vertex: Vec<(Slot, u8)>,
}

/// What a control program leaves in `Region::Shared`, in the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlLayout {
    /// Also how often it runs for each patch.
    pub vertices: usize,
    pub patch_words: usize,
    pub vertex_words: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ComputeLayout {
    /// Of a work group.
    pub size: [usize; 3],
    pub shared_words: usize,
}

impl ComputeLayout {
    #[inline]
    pub fn invocations(&self) -> usize {
        self.size.iter().product()
    }
}

/// Only the part for the program's own stage is set.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub tessellation: Option<TessellationLayout>,
    pub geometry: Option<GeometryLayout>,
    pub fragment: FragmentLayout,
    pub compute: Option<ComputeLayout>,
    /// What a control or an evaluation program reads in `Region::Patches`.
    pub patch_inputs: PatchInputs,
    pub control: Option<ControlLayout>,
    /// For a control program: words of a vertex, or of the patch if their slot is such, and what each stands for.
    pub(crate) patch_outputs: Vec<(u32, (Slot, u8))>,
    /// How fixed function is to interpolate the primary and the secondary colour that the program gives.
    pub colours: [Interpolation; 2],
}
