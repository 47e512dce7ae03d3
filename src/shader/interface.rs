//! The names of what a program reads and writes.

/// What transform feedback writes to one buffer for each vertex of a stream.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FeedbackBuffer {
    pub stream: u8,
    /// Components of the outputs of the last stage before clipping, and gaps that keep what the buffer had. One that
    /// the stage does not write is recorded too, with no defined value. With none, the buffer is not used.
    pub words: Vec<Option<(Slot, u8)>>,
}

/// How an input of a fragment program varies across its primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Interpolation {
    pub method: Method,
    /// Whether a partly covered pixel takes its value from a covered sample.
    pub is_centroid: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Method {
    /// Smooth, except that `Colour` and `SecondaryColour` follow `glShadeModel`.
    #[default]
    Unqualified,
    Smooth,
    Flat,
    NoPerspective,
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

/// An input or output of up to four words, which are floats unless the programs agree on something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    /// Into a vertex program: an index from [`attribute`].
    Attribute(u8),
    /// The third and fourth doubles of such an attribute. Each double is two words, the low one first.
    AttributeRest(u8),
    /// Into a fixed-function vertex program, where `glMaterial` has given the vertices of a draw different materials.
    Material {
        back: bool,
        part: MaterialPart,
    },

    // Into a vertex program, as integers.
    VertexId,
    InstanceId,
    BaseVertex,
    BaseInstance,
    DrawId,

    // Out of a vertex or geometry program. A geometry program also reads them, and the next group, of each vertex.
    Position,
    PointSize,
    ClipVertex,
    BackColour,
    BackSecondaryColour,

    // Out of those and into a fragment program, which gets the colours of the side that it shows.
    Colour,
    SecondaryColour,
    FogCoordinate,
    TextureCoordinate(u8),
    /// Four clip distances.
    ClipDistance(u8),
    /// Four cull distances. Only the components that are written count.
    CullDistance(u8),
    /// Four components of the program's own varyings, as the linker packed them: below `MAX_VARYING_SLOTS`.
    Varying(u8),
    /// Likewise, for those that a patch has once.
    Patch(u8),
    /// Four words of the program's own outputs, for transform feedback or for a stage of another program to choose from.
    Offered(u8),

    /// An integer: into a geometry program, out of it, and into a fragment program.
    PrimitiveId,
    /// Integers out of a geometry program, and into a fragment program.
    Layer,
    ViewportIndex,
    /// An integer into a geometry or control program.
    InvocationId,
    // Out of a control program and into an evaluation program, once for each patch.
    OuterLevels,
    InnerLevels,
    /// Into an evaluation program.
    DomainCoordinate,
    /// An integer into both: how many vertices the patch has that they get.
    PatchVertices,
    /// Integers: the words at which the invocation's part of `Region::Shared` and of `Region::Patches` starts.
    SharedStart,
    PatchStart,

    // Into a compute program, as three integers each.
    GroupCount,
    GroupId,
    LocalId,

    // Into a fragment program.
    FragmentCoordinate,
    /// A boolean.
    FrontFacing,
    PointCoordinate,
    /// A boolean: whether the invocation has no sample, and runs only for the derivatives of its neighbours.
    HelperInvocation,
    /// An integer.
    SampleId,
    /// The way from the pixel's centre to its centroid, along x and y.
    ToCentroid,
    /// An integer, by bit: in, the covered samples that the invocation stands for; out, those that it keeps.
    SampleMask,

    // Out of a fragment program.
    /// For every draw buffer.
    FragmentColour,
    /// For one draw buffer.
    FragmentData(u8),
    /// The second source of blending: location 0, index 1.
    SecondSource,
    FragmentDepth,
}

impl Slot {
    /// Whether a patch has it once, and not for each vertex.
    pub fn is_of_patch(self) -> bool {
        matches!(self, Self::Patch(_) | Self::OuterLevels | Self::InnerLevels)
    }

    /// Whether it is one of the colours that fixed function clamps, and that have two sides.
    #[inline]
    pub fn is_colour(self) -> bool {
        matches!(self, Self::Colour | Self::SecondaryColour | Self::BackColour | Self::BackSecondaryColour)
    }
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
    /// The buffer behind one of the program's uniform blocks, by index. Words past its end are zeros.
    Block(u8),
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
    /// No GLSL variable: the width and height of the draw framebuffer.
    FramebufferSize,
    /// An integer: how many samples each pixel has, which is 1 unless samples are being rasterised.
    SampleCount,
    /// No GLSL variable: x and y of each of `MAX_SAMPLES` samples within its pixel. With one sample all are 0.5.
    SamplePositions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum StateMatrix {
    Modelview,
    Projection,
    ModelviewProjection,
    /// Those of all the units.
    Texture,
}
