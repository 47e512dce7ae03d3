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
    Buffer,
    D2Multisample,
    D2MultisampleArray,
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
    /// No texel, but the size of this level along each axis, as integers.
    Size(T),
}

/// A texture lookup. Operands that its kind of texture has no use for are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sample<T> {
    /// An index into the program's samplers.
    pub sampler: usize,
    /// Already projected. The layer of an array texture follows the filtered coordinates.
    pub coordinates: [T; 3],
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
        Self { sampler: 0, coordinates, reference: T::default(), detail, offset: [0; 3], mask: T::default() }
    }
}

impl<T: Copy> Sample<T> {
    #[inline(always)]
    pub(super) fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Sample<U> {
        let [s, t, r] = self.coordinates;
        Sample {
            sampler: self.sampler,
            coordinates: [convert(s), convert(t), convert(r)],
            reference: convert(self.reference),
            detail: match self.detail {
                Detail::Bias(bias) => Detail::Bias(convert(bias)),
                Detail::Level(level) => Detail::Level(convert(level)),
                Detail::Fetch(level) => Detail::Fetch(convert(level)),
                Detail::Size(level) => Detail::Size(convert(level)),
                Detail::Gradients { along_x, along_y } => {
                    Detail::Gradients { along_x: along_x.map(&mut convert), along_y: along_y.map(&mut convert) }
                }
            },
            offset: self.offset,
            mask: convert(self.mask),
        }
    }
}
