//! The kinds of texture, and the shapes of their images.

use crate::{gl, shader::Dimension};

pub const MAX_LEVELS: usize = 15;

/// The kinds of texture, in rising order of precedence when several are enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    D1,
    D2,
    Rectangle,
    D3,
    Cube,
    Array1D,
    Array2D,
    CubeArray,
    Buffer,
    Multisample2D,
    MultisampleArray2D,
}

impl Target {
    pub const ALL: [Self; 11] = [
        Self::D1,
        Self::D2,
        Self::Rectangle,
        Self::D3,
        Self::Cube,
        Self::Array1D,
        Self::Array2D,
        Self::CubeArray,
        Self::Buffer,
        Self::Multisample2D,
        Self::MultisampleArray2D,
    ];

    /// For messages.
    pub fn name(self) -> gl::Name {
        gl::Name(match self {
            Self::D1 => gl::TEXTURE_1D,
            Self::D2 => gl::TEXTURE_2D,
            Self::Rectangle => gl::TEXTURE_RECTANGLE,
            Self::D3 => gl::TEXTURE_3D,
            Self::Cube => gl::TEXTURE_CUBE_MAP,
            Self::Array1D => gl::TEXTURE_1D_ARRAY,
            Self::Array2D => gl::TEXTURE_2D_ARRAY,
            Self::CubeArray => gl::TEXTURE_CUBE_MAP_ARRAY,
            Self::Buffer => gl::TEXTURE_BUFFER,
            Self::Multisample2D => gl::TEXTURE_2D_MULTISAMPLE,
            Self::MultisampleArray2D => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
        })
    }

    /// How many axes have borders and shrink from level to level. Any further axis counts layers.
    #[inline]
    pub fn filtered_axes(self) -> usize {
        match self {
            Self::D1 | Self::Array1D | Self::Buffer => 1,
            Self::D3 => 3,
            _ => 2,
        }
    }

    /// How many axes one image has.
    #[inline]
    pub fn axes(self) -> usize {
        self.filtered_axes()
            + usize::from(matches!(self, Self::Array1D | Self::Array2D | Self::CubeArray | Self::MultisampleArray2D))
    }

    /// The axis along which a framebuffer's layers lie.
    pub fn layer_axis(self) -> usize {
        if self == Self::Array1D { 1 } else { 2 }
    }

    /// Whether a level is a stack of layers, slices or faces.
    pub fn is_layered(self) -> bool {
        self.axes() == 3 || matches!(self, Self::Array1D | Self::Cube)
    }

    #[inline]
    pub fn is_cubic(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    #[inline]
    pub fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }

    /// The largest size, without borders, of level 0 along a filtered axis.
    #[inline]
    pub fn max_size(self) -> usize {
        if self == Self::D3 { 2048 } else { 1 << (MAX_LEVELS - 1) }
    }

    #[inline]
    pub fn max_levels(self) -> usize {
        if self.has_mipmaps() { self.max_size().ilog2() as usize + 1 } else { 1 }
    }

    #[inline]
    pub fn has_mipmaps(self) -> bool {
        self != Self::Rectangle && self.takes_pixels()
    }

    #[inline]
    pub fn is_multisampled(self) -> bool {
        matches!(self, Self::Multisample2D | Self::MultisampleArray2D)
    }

    /// Whether its images are uploaded, copied into and read back.
    #[inline]
    pub fn takes_pixels(self) -> bool {
        self != Self::Buffer && !self.is_multisampled()
    }

    #[inline]
    pub fn takes_pixels_with(self, axes: usize) -> bool {
        self.axes() == axes && self.takes_pixels()
    }

    /// The size, without borders, of the image `steps` levels below one of `size`.
    pub fn reduced(self, size: [usize; 3], steps: usize) -> [usize; 3] {
        std::array::from_fn(|axis| if axis < self.filtered_axes() { (size[axis] >> steps).max(1) } else { size[axis] })
    }

    /// The number of levels from one of `size` down to a single texel.
    pub fn level_count(self, size: [usize; 3]) -> usize {
        let longest = size[..self.filtered_axes()].iter().fold(1, |a, &b| b.max(a));
        (longest.ilog2() as usize + 1).min(self.max_levels())
    }
}

impl From<Dimension> for Target {
    #[inline]
    fn from(dimension: Dimension) -> Self {
        match dimension {
            Dimension::D1 => Self::D1,
            Dimension::D2 => Self::D2,
            Dimension::D3 => Self::D3,
            Dimension::Cube => Self::Cube,
            Dimension::Rectangle => Self::Rectangle,
            Dimension::D1Array => Self::Array1D,
            Dimension::D2Array => Self::Array2D,
            Dimension::CubeArray => Self::CubeArray,
            Dimension::Buffer => Self::Buffer,
            Dimension::D2Multisample => Self::Multisample2D,
            Dimension::D2MultisampleArray => Self::MultisampleArray2D,
        }
    }
}
