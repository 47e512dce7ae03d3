//! What a draw is made of: attribute streams, and the runs of primitives that index them.

use super::state::Material;
use super::stream::Stream;
use crate::gl_enum;
pub use crate::shader::attribute;
use crate::shader::limits::MAX_VERTEX_ATTRIBUTES;
use glam::Vec4;

/// A vertex has a value for each attribute, and then one more for each generic attribute: see `rest_of`.
pub const VERTEX_VALUES: usize = attribute::COUNT + MAX_VERTEX_ATTRIBUTES;

pub type Attributes = [Vec4; VERTEX_VALUES];

/// The value that holds the third and fourth doubles of a generic attribute.
pub const fn rest_of(generic: usize) -> usize {
    attribute::COUNT + (generic + 1).saturating_sub(attribute::CONVENTIONAL)
}

/// The current values of a new context.
pub const INITIAL_ATTRIBUTES: Attributes = {
    let mut values = [Vec4::W; VERTEX_VALUES];
    values[attribute::NORMAL] = Vec4::new(0.0, 0.0, 1.0, 1.0);
    values[attribute::COLOUR] = Vec4::ONE;
    values[attribute::EDGE_FLAG] = Vec4::ONE;
    values
};

gl_enum! {
    pub enum Mode {
        Points = POINTS,
        Lines = LINES,
        LineLoop = LINE_LOOP,
        LineStrip = LINE_STRIP,
        Triangles = TRIANGLES,
        TriangleStrip = TRIANGLE_STRIP,
        TriangleFan = TRIANGLE_FAN,
        Quads = QUADS,
        QuadStrip = QUAD_STRIP,
        Polygon = POLYGON,
        LinesAdjacency = LINES_ADJACENCY,
        LineStripAdjacency = LINE_STRIP_ADJACENCY,
        TrianglesAdjacency = TRIANGLES_ADJACENCY,
        TriangleStripAdjacency = TRIANGLE_STRIP_ADJACENCY,
        Patches = PATCHES,
    }
}

impl Mode {
    #[inline]
    pub(super) fn makes_polygons(self) -> bool {
        use Mode::*;
        !matches!(self, Points | Lines | LineLoop | LineStrip | LinesAdjacency | LineStripAdjacency | Patches)
    }
}

/// A change of both materials that holds from one vertex on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaterialChange {
    pub vertex: usize,
    pub materials: [Material; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Vertices<'a> {
    pub streams: [Option<Stream<'a>>; VERTEX_VALUES],
    /// The values of attributes that have no stream.
    pub current: &'a Attributes,
    /// In rising order of vertex, for draws without indices. Vertices before the first use the state's materials.
    pub material_changes: &'a [MaterialChange],
}

gl_enum! {
    pub enum IndexType { U8 = UNSIGNED_BYTE, U16 = UNSIGNED_SHORT, U32 = UNSIGNED_INT }
}

impl IndexType {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }
}

/// Indices of vertices, at any alignment. Runs end where the indices do.
#[derive(Clone, Copy, Debug)]
pub struct Indices<'a> {
    pub bytes: &'a [u8],
    pub kind: IndexType,
}

impl Indices<'_> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.kind.bytes()
    }

    #[inline(always)]
    pub(super) fn get(&self, at: usize) -> u32 {
        match self.kind {
            IndexType::U8 => self.bytes[at].into(),
            IndexType::U16 => u16::from_ne_bytes(self.bytes.as_chunks().0[at]).into(),
            IndexType::U32 => u32::from_ne_bytes(self.bytes.as_chunks().0[at]),
        }
    }
}

/// What one `glBegin` and `glEnd` enclose: `count` vertices, or indices, from `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub mode: Mode,
    pub first: usize,
    pub count: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Draw<'a> {
    pub vertices: &'a Vertices<'a>,
    pub indices: Option<Indices<'a>>,
    /// It is added to each index.
    pub base_vertex: i32,
    /// The index that ends one primitive and starts another.
    pub restart: Option<u32>,
    pub runs: &'a [Run],
    pub instances: usize,
    /// `gl_BaseInstance` and `gl_DrawID`. The streams allow for the first already.
    pub base_instance: u32,
    pub id: u32,
    /// How many vertices make a primitive of `Mode::Patches`.
    pub patch_vertices: usize,
    /// Where to stop early, counted from wherever the draw is taken up.
    pub most_primitives: usize,
}

impl<'a> Draw<'a> {
    /// One instance, without indices.
    #[inline]
    pub fn new(vertices: &'a Vertices<'a>, runs: &'a [Run]) -> Self {
        Self {
            vertices,
            indices: None,
            base_vertex: 0,
            restart: None,
            runs,
            instances: 1,
            base_instance: 0,
            id: 0,
            patch_vertices: 3,
            most_primitives: usize::MAX,
        }
    }
}
