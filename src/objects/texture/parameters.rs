//! The parameters of textures and of sampler objects.

use super::Target;
use crate::gl_enum;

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

impl Wrap {
    /// Whether a rectangle texture can have it.
    pub fn clamps(self) -> bool {
        matches!(self, Self::Clamp | Self::ClampToEdge | Self::ClampToBorder)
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

impl Parameters {
    pub fn initial(target: Target, depth_mode: DepthMode) -> Self {
        let (min_filter, mag_filter, wrap) = match target {
            Target::Rectangle => (Filter::Linear, Filter::Linear, Wrap::ClampToEdge),
            // These can only be queried. Programs expect the values that describe how samples are fetched.
            _ if target.is_multisampled() => (Filter::Nearest, Filter::Nearest, Wrap::ClampToEdge),
            _ => (Filter::NearestMipmapLinear, Filter::Linear, Wrap::Repeat),
        };
        Self {
            min_filter,
            mag_filter,
            wrap: [wrap; 3],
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
        }
    }

    /// Whether a rectangle texture could have them as its own. A sampler object may bring any.
    pub fn suit_rectangle(&self) -> bool {
        !self.min_filter.uses_mipmaps() && self.wrap[0].clamps() && self.wrap[1].clamps()
    }
}
