//! Texture objects: their images, their parameters and when they are complete.

use super::claim::{Claim, Claimable};
use super::{BufferRange, Image};
use crate::{gl, gl_enum, pixel::InternalFormat, shader::Dimension};
use std::ops::RangeInclusive;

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
    pub fn filtered_axes(self) -> usize {
        match self {
            Self::D1 | Self::Array1D | Self::Buffer => 1,
            Self::D3 => 3,
            _ => 2,
        }
    }

    /// How many axes one image has.
    pub fn axes(self) -> usize {
        self.filtered_axes()
            + usize::from(matches!(self, Self::Array1D | Self::Array2D | Self::CubeArray | Self::MultisampleArray2D))
    }

    /// The axis along which a framebuffer's layers lie.
    pub fn layer_axis(self) -> usize {
        if self == Self::Array1D { 1 } else { 2 }
    }

    pub fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }

    /// The largest size, without borders, of level 0 along a filtered axis.
    pub fn max_size(self) -> usize {
        if self == Self::D3 { 2048 } else { 1 << (MAX_LEVELS - 1) }
    }

    #[inline]
    pub fn max_levels(self) -> usize {
        if self == Self::Rectangle { 1 } else { self.max_size().ilog2() as usize + 1 }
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
            Dimension::Buffer => Self::Buffer,
            Dimension::D2Multisample => Self::Multisample2D,
            Dimension::D2MultisampleArray => Self::MultisampleArray2D,
        }
    }
}

gl_enum! {
    pub enum Filter {
        Nearest = NEAREST,
        Linear = LINEAR,
        NearestMipmapNearest = NEAREST_MIPMAP_NEAREST,
        LinearMipmapNearest = LINEAR_MIPMAP_NEAREST,
        NearestMipmapLinear = NEAREST_MIPMAP_LINEAR,
        LinearMipmapLinear = LINEAR_MIPMAP_LINEAR,
    }
}

impl Filter {
    pub fn uses_mipmaps(self) -> bool {
        !matches!(self, Self::Nearest | Self::Linear)
    }
}

gl_enum! {
    pub enum Wrap {
        Repeat = REPEAT,
        MirroredRepeat = MIRRORED_REPEAT,
        Clamp = CLAMP,
        ClampToEdge = CLAMP_TO_EDGE,
        ClampToBorder = CLAMP_TO_BORDER,
        MirrorClampToEdge = MIRROR_CLAMP_TO_EDGE,
    }
}

gl_enum! {
    /// The relation that a depth, stencil, alpha or shadow test checks.
    pub enum Compare {
        Never = NEVER,
        Less = LESS,
        Equal = EQUAL,
        LessOrEqual = LEQUAL,
        Greater = GREATER,
        NotEqual = NOTEQUAL,
        GreaterOrEqual = GEQUAL,
        Always = ALWAYS,
    }
}

gl_enum! {
    pub enum Swizzle { Red = RED, Green = GREEN, Blue = BLUE, Alpha = ALPHA, Zero = ZERO, One = ONE }
}

gl_enum! {
    /// The base format that a depth texture acts as.
    pub enum DepthMode { Luminance = LUMINANCE, Intensity = INTENSITY, Alpha = ALPHA, Red = RED }
}

/// What `glTexParameter` sets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    pub min_filter: Filter,
    pub mag_filter: Filter,
    pub wrap: [Wrap; 3],
    /// The bits of four floats, or of four integers when set by `glTexParameterI*`.
    pub border_colour: [u32; 4],
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub base_level: usize,
    pub max_level: usize,
    pub compare: bool,
    pub compare_func: Compare,
    pub depth_mode: DepthMode,
    /// Whether a depth-stencil texture gives its stencil.
    pub sample_stencil: bool,
    pub swizzle: [Swizzle; 4],
    pub generate_mipmap: bool,
    pub priority: f32,
    pub max_anisotropy: f32,
    pub decodes_srgb: bool,
}

/// The texels of a buffer texture.
#[derive(Clone)]
pub struct BufferTexels {
    pub format: &'static InternalFormat,
    pub range: BufferRange,
}

impl BufferTexels {
    /// Those after it are out of reach.
    pub const MAX: usize = 1 << 27;
}

pub struct Texture {
    pub name: u32,
    pub target: Target,
    pub parameters: Parameters,
    /// The number of levels that `glTexStorage` fixed, or 0.
    pub immutable_levels: usize,
    pub label: Vec<u8>,
    /// For a buffer texture, which has no images. A change needs a new revision.
    pub buffer: Option<BufferTexels>,
    /// By level, then by face.
    images: Vec<Option<Claimable>>,
    revision: u64,
}

impl Texture {
    pub fn new(name: u32, target: Target, depth_mode: DepthMode) -> Self {
        let rectangle = target == Target::Rectangle;
        let parameters = Parameters {
            min_filter: if rectangle { Filter::Linear } else { Filter::NearestMipmapLinear },
            mag_filter: Filter::Linear,
            wrap: [if rectangle { Wrap::ClampToEdge } else { Wrap::Repeat }; 3],
            border_colour: [0; 4],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            base_level: 0,
            max_level: 1000,
            compare: false,
            compare_func: Compare::LessOrEqual,
            depth_mode,
            sample_stencil: false,
            swizzle: [Swizzle::Red, Swizzle::Green, Swizzle::Blue, Swizzle::Alpha],
            generate_mipmap: false,
            priority: 1.0,
            max_anisotropy: 1.0,
            decodes_srgb: true,
        };
        Self {
            name,
            target,
            parameters,
            immutable_levels: 0,
            label: Vec::new(),
            buffer: None,
            images: Vec::new(),
            revision: 0,
        }
    }

    /// Grows whenever an image is defined or removed, or the range of levels changes. New texels leave it alone.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn set_parameters(&mut self, parameters: Parameters) {
        let limits = self.level_limits();
        self.parameters = parameters;
        self.revision += u64::from(self.level_limits() != limits);
    }

    #[inline]
    fn place_of(&self, face: usize, level: usize) -> usize {
        level * self.target.faces() + face
    }

    #[inline]
    pub fn image(&self, face: usize, level: usize) -> Option<&Image> {
        Some(&self.images.get(self.place_of(face, level))?.as_ref()?.image)
    }

    #[inline]
    pub fn image_mut(&mut self, face: usize, level: usize) -> Option<&mut Image> {
        let place = self.place_of(face, level);
        Some(&mut self.images.get_mut(place)?.as_mut()?.image)
    }

    pub fn claim(&self, face: usize, level: usize) -> Option<Claim> {
        Some(self.images.get(self.place_of(face, level))?.as_ref()?.claim.clone())
    }

    pub fn set_image(&mut self, face: usize, level: usize, image: Image) {
        let place = self.place_of(face, level);
        if self.images.len() <= place {
            self.images.resize_with(place + 1, || None);
        }
        self.images[place] = Some(Claimable { image, claim: Claim::default() });
        self.revision += 1;
    }

    pub fn remove_image(&mut self, face: usize, level: usize) {
        let place = self.place_of(face, level);
        self.images.get_mut(place).map(Option::take);
        self.revision += 1;
    }

    pub fn clear_images(&mut self) {
        self.images.clear();
        self.revision += 1;
    }

    /// The base and maximum levels, which an immutable texture keeps within the levels it has.
    pub fn level_limits(&self) -> (usize, usize) {
        let Parameters { base_level, max_level, .. } = self.parameters;
        match self.immutable_levels.checked_sub(1) {
            Some(last) => (base_level.min(last), max_level.clamp(base_level.min(last), last)),
            None => (base_level, max_level),
        }
    }

    /// The levels of a full mipmap for the present base image, whether they exist or not.
    pub fn mipmap_levels(&self) -> Option<RangeInclusive<usize>> {
        let (base, max) = self.level_limits();
        let image = self.image(0, base).filter(|image| !image.inner_size().contains(&0))?;
        let last = (base + self.target.level_count(image.inner_size())).min(self.target.max_levels()) - 1;
        Some(base..=last.min(max))
    }

    /// Whether every face of every one of `levels` exists and fits the first.
    pub fn is_consistent(&self, levels: RangeInclusive<usize>) -> bool {
        let base = *levels.start();
        let Some(first) = self.image(0, base) else { return false };
        let fits = |level: usize, image: &Image| {
            image.format.name == first.format.name
                && image.border == first.border
                && image.inner_size() == self.target.reduced(first.inner_size(), level - base)
        };
        !levels.is_empty()
            && levels
                .flat_map(|level| (0..self.target.faces()).map(move |face| (face, level)))
                .all(|(face, level)| self.image(face, level).is_some_and(|image| fits(level, image)))
    }

    /// Whether a framebuffer that has this level attached can be complete (OpenGL 4.6, section 9.4.1). The level need
    /// not lie between the base and the maximum: programs set those to the level that they sample while they draw the
    /// next one.
    pub fn is_attachable(&self, level: usize, layered: bool) -> bool {
        let has_mipmap = || self.mipmap_levels().is_some_and(|levels| self.is_consistent(levels));
        self.immutable_levels > 0
            || (level <= self.parameters.base_level || has_mipmap()) && (!layered || self.is_consistent(level..=level))
    }

    /// The levels that sampling may read, or `None` when the texture is incomplete (OpenGL 4.6, section 8.17).
    pub fn sampled_levels(&self, parameters: &Parameters) -> Option<RangeInclusive<usize>> {
        let mipmap = self.mipmap_levels()?;
        let base = *mipmap.start();
        let levels = if parameters.min_filter.uses_mipmaps() { mipmap } else { base..=base };
        let format = self.image(0, base)?.format;
        let filtered = parameters.mag_filter != Filter::Nearest
            || !matches!(parameters.min_filter, Filter::Nearest | Filter::NearestMipmapNearest);
        let unfilterable = format.layout.is_integer() || format.base == gl::STENCIL_INDEX;
        (self.is_consistent(levels.clone()) && !(filtered && unfilterable)).then_some(levels)
    }
}
