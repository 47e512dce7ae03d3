//! What a draw is made of: attribute streams, and the runs of primitives that index them.

use super::state::Material;
use crate::gl_enum;
pub use crate::shader::attribute;
use glam::Vec4;

/// A value for each attribute.
pub type Attributes = [Vec4; attribute::COUNT];

/// The current values of a new context.
pub const INITIAL_ATTRIBUTES: Attributes = {
    let mut values = [Vec4::W; attribute::COUNT];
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
    }
}

gl_enum! {
    /// The type of a stream's components.
    pub enum Scalar {
        I8 = BYTE,
        U8 = UNSIGNED_BYTE,
        I16 = SHORT,
        U16 = UNSIGNED_SHORT,
        I32 = INT,
        U32 = UNSIGNED_INT,
        F32 = FLOAT,
        F64 = DOUBLE,
    }
}

impl Scalar {
    pub fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }
}

/// One attribute of many vertices. Components that it lacks come from (0, 0, 0, 1).
#[derive(Clone, Copy, Debug)]
pub struct Stream<'a> {
    /// From the first byte of element 0, at any alignment. Elements past the end read as zeros.
    pub bytes: &'a [u8],
    /// The true distance between elements: 0 repeats the first.
    pub stride: usize,
    /// From 1 to 4.
    pub components: usize,
    pub scalar: Scalar,
    pub normalised: bool,
    /// Whether the first and third components change places.
    pub bgra: bool,
}

/// A change of both materials that holds from one vertex on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaterialChange {
    pub vertex: usize,
    pub materials: [Material; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Vertices<'a> {
    pub streams: [Option<Stream<'a>>; attribute::COUNT],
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
    pub runs: &'a [Run],
}

/// How far a draw has come. Start from the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub(super) run: usize,
    pub(super) primitive: usize,
}
