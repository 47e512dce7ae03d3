//! All that a lookup needs of a texture: its texels, and its parameters in the form that the loops want.

use crate::draw::codec::Codec;
use crate::draw::lanes::*;
use crate::objects::texture::{BufferTexels, Compare, Filter, Parameters, Target, Wrap};
use crate::objects::{Image, Key};
use crate::pixel::{Channel, InternalFormat, Kind, Number};
use crate::shader::Values;

/// How a format's texels become the four words of a lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decoder {
    /// Channels in the order they are stored.
    Bytes,
    /// Red, green, blue and alpha.
    Colour,
    Srgb,
    /// Depth is the first channel.
    Depth,
    /// Red, or a stencil index, then green, blue and alpha.
    Integer,
}

impl Decoder {
    pub fn of(format: &InternalFormat, parameters: &Parameters) -> Self {
        let has = |channel| format.layout.field(channel).is_some();
        if format.layout.is_integer() || has(Channel::Stencil) && (parameters.sample_stencil || !has(Channel::Depth)) {
            Self::Integer
        } else if has(Channel::Depth) {
            Self::Depth
        } else if format.srgb && parameters.decodes_srgb {
            Self::Srgb
        } else if format.layout.fields().iter().all(|field| field.number == Number::new(Kind::Unorm, 8)) {
            Self::Bytes
        } else {
            Self::Colour
        }
    }
}

/// Where a channel of a texture's colour comes from.
#[derive(Clone, Copy)]
pub enum TexelSource {
    /// One of the four results of sampling.
    Fetched(usize),
    Constant(f32),
}

/// What a missing alpha gives.
pub fn one(is_integer: bool) -> f32 {
    if is_integer { f32::from_bits(1) } else { 1.0 }
}

#[derive(Clone, Copy)]
pub struct Axis {
    /// Without the border.
    pub size: i32,
    pub border: i32,
    /// From a texture coordinate to texels.
    pub scale: f32,
    /// In bytes.
    pub stride: i32,
}

pub struct Level<'a> {
    pub bytes: &'a [u8],
    pub axes: [Axis; 3],
}

impl<'a> Level<'a> {
    pub fn new(image: &'a Image, sample: usize, target: Target) -> Self {
        let size = image.inner_size();
        let strides = [image.offset([1, 0, 0]), image.offset([0, 1, 0]), image.offset([0, 0, 1])];
        let axes = std::array::from_fn(|axis| Axis {
            size: size[axis] as i32,
            border: image.border[axis] as i32,
            scale: if target == Target::Rectangle { 1.0 } else { size[axis] as f32 },
            stride: strides[axis] as i32,
        });
        Self { bytes: &image.bytes.padded()[sample * image.sample_bytes()..], axes }
    }

    pub fn of_buffer(texels @ BufferTexels { format, range }: &'a BufferTexels, key: &'a Key) -> Self {
        let (start, size, stride) = (range.extent(key).start, texels.count(key) as i32, format.layout.bytes() as i32);
        let bytes = range.buffer.as_ref().map_or(&[][..], |buffer| &key.ro(buffer).bytes.padded()[start..]);
        Self { bytes, axes: [Axis { size, border: 0, scale: 1.0, stride }; 3] }
    }
}

pub struct Sampler<'a> {
    pub target: Target,
    /// Those that are filtered. The next one, if the texture has it, counts layers.
    pub axes: usize,
    pub texel_bytes: usize,
    pub decoder: Decoder,
    pub codec: Codec,
    /// From the base level on, then by face. The samples of a multisample texture count as levels.
    pub levels: Vec<Level<'a>>,
    pub last_level: f32,
    pub min_filter: Filter,
    pub minifies_linearly: bool,
    pub magnifies_linearly: bool,
    /// Whether the level of detail makes a difference.
    pub needs_detail: bool,
    pub bias: f32,
    pub detail_limits: [f32; 2],
    /// 1 for none.
    pub max_anisotropy: f32,
    pub wrap: [Wrap; 3],
    /// Whether a texel may lie outside the image, where the border colour or another face takes its place.
    pub has_outside: bool,
    pub is_seamless: bool,
    pub border_colour: [f32; 4],
    pub comparison: Option<Compare>,
    /// Whether all its values lie within [0, 1].
    pub is_unit_range: bool,
    /// For red, green, blue and alpha.
    pub swizzle: [TexelSource; 4],
}

impl Sampler<'_> {
    #[inline(always)]
    pub fn level(&self, face: usize, level: usize) -> &Level<'_> {
        &self.levels[level * self.target.faces() + face]
    }

    /// How many of the decoder's channels it takes to give these, by bit, of red, green, blue and alpha.
    #[inline(always)]
    pub fn decoded_for(&self, channels: u8) -> usize {
        set_bits(channels.into()).fold(0, |count, channel| match self.swizzle[channel % 4] {
            TexelSource::Fetched(from) => count.max(from + 1),
            TexelSource::Constant(_) => count,
        })
    }

    /// Applies the depth comparison, if there is one.
    #[inline(always)]
    pub fn compare<S: Simd>(&self, mut texel: Vector<S>, references: Values, block: usize) -> Vector<S> {
        if let Some(function) = self.comparison {
            let (simd, reference) = (texel[0].simd, references.get(texel[0].simd, block));
            let passes = compare(function, if self.is_unit_range { saturate(reference) } else { reference }, texel[0]);
            texel[0] = passes.select(splat(simd, 1.0), splat(simd, 0.0));
        }
        texel
    }
}
