//! What a program asks of a texture: the kinds of sampler, and the operands of a lookup.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
    D1Array,
    D2Array,
    CubeArray,
    Buffer,
    D2Multisample,
    D2MultisampleArray,
}

impl Dimension {
    /// The coordinates of a lookup, without the layer of an array.
    pub fn axes(self) -> u8 {
        match self {
            Self::D1 | Self::D1Array | Self::Buffer => 1,
            Self::D3 | Self::Cube | Self::CubeArray => 3,
            _ => 2,
        }
    }

    pub fn is_array(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array | Self::CubeArray | Self::D2MultisampleArray)
    }

    pub fn is_cubic(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    pub fn is_multisampled(self) -> bool {
        matches!(self, Self::D2Multisample | Self::D2MultisampleArray)
    }

    pub fn has_levels(self) -> bool {
        !self.is_multisampled() && !matches!(self, Self::Rectangle | Self::Buffer)
    }
}

/// What a lookup gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TexelType {
    Float,
    Int,
    Uint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerType {
    pub dimension: Dimension,
    pub is_shadow: bool,
    pub texel: TexelType,
}

/// A texture that a program samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerUniform {
    pub kind: SamplerType,
    /// The word of `Bank::Program` that holds the index of its texture unit.
    pub unit_word: u32,
    /// Whether a comparison is wanted as one float, which `GL_DEPTH_TEXTURE_MODE` must then not hide.
    pub ignores_depth_mode: bool,
}

/// Where a lookup's level of detail comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detail<T> {
    /// The derivatives of the coordinates, and a bias. Only fragments have derivatives.
    Bias(T),
    Level(T),
    Gradients {
        along_x: [T; 3],
        along_y: [T; 3],
    },
    /// One texel, unfiltered. This level, or sample of a multisample texture, and the coordinates are integers.
    Fetch(T),
    /// No texel, but the size of this level along each axis, and then the number of levels or samples, as integers.
    Size(T),
    /// No texel, but the level that a fragment would read, and then its level of detail before any limit.
    Query,
    /// One channel of each of the four texels that a linear filter would mix in the base level, in the order of
    /// `textureGather`. The offset is in texels, as integers.
    Gather {
        channel: u8,
        offset: [T; 2],
    },
}

/// A texture lookup. Operands that its kind of texture has no use for are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sample<T> {
    /// An index into the program's samplers.
    pub sampler: usize,
    /// Already projected. The layer of an array texture follows the filtered coordinates.
    pub coordinates: [T; 3],
    /// That of a cube map array, whose direction leaves no room for it.
    pub cube_layer: T,
    /// What a depth texture is compared with.
    pub reference: T,
    pub detail: Detail<T>,
    /// In texels of the level that is read.
    pub offset: [i8; 3],
    /// The invocations that will use the result.
    pub mask: T,
}

impl<T: Copy + Default> Sample<T> {
    /// With no reference and no offset.
    pub fn new(coordinates: [T; 3], detail: Detail<T>) -> Self {
        let zero = T::default();
        Self { sampler: 0, coordinates, cube_layer: zero, reference: zero, detail, offset: [0; 3], mask: zero }
    }
}

impl<T: Copy> Sample<T> {
    #[inline(always)]
    pub(super) fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Sample<U> {
        let [s, t, r] = self.coordinates;
        Sample {
            sampler: self.sampler,
            coordinates: [convert(s), convert(t), convert(r)],
            cube_layer: convert(self.cube_layer),
            reference: convert(self.reference),
            detail: match self.detail {
                Detail::Bias(bias) => Detail::Bias(convert(bias)),
                Detail::Level(level) => Detail::Level(convert(level)),
                Detail::Fetch(level) => Detail::Fetch(convert(level)),
                Detail::Size(level) => Detail::Size(convert(level)),
                Detail::Query => Detail::Query,
                Detail::Gather { channel, offset } => Detail::Gather { channel, offset: offset.map(&mut convert) },
                Detail::Gradients { along_x, along_y } => {
                    Detail::Gradients { along_x: along_x.map(&mut convert), along_y: along_y.map(&mut convert) }
                }
            },
            offset: self.offset,
            mask: convert(self.mask),
        }
    }
}
