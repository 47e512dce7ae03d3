//! All that a lookup needs of a texture: its texels, and its parameters in the form that the loops want.

use crate::draw::codec::Codec;
use crate::draw::lanes::*;
use crate::objects::Key;
use crate::objects::texture::{BufferTexels, Compare, Filter, Parameters, Target, Texels, Wrap};
use crate::pixel::{Channel, InternalFormat};

/// How a format's texels become the four words of a lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decoder {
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

#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub bytes: &'a [u8],
    pub axes: [Axis; 3],
}

impl<'a> Level<'a> {
    pub fn new(texels @ Texels { image, region, .. }: Texels<'a>, sample: usize, target: Target) -> Self {
        let size: [usize; 3] = std::array::from_fn(|axis| region.size[axis] - 2 * image.border[axis]);
        let strides = [image.offset([1, 0, 0]), image.offset([0, 1, 0]), image.offset([0, 0, 1])];
        let axes = std::array::from_fn(|axis| Axis {
            size: size[axis] as i32,
            border: image.border[axis] as i32,
            scale: if target == Target::Rectangle { 1.0 } else { size[axis] as f32 },
            stride: strides[axis] as i32,
        });
        Self { bytes: &texels.bytes().padded()[image.offset(image.at_sample(region.origin, sample))..], axes }
    }

    /// One face of each cube, if this is a level of a cube map array.
    pub fn of_face(self, face: usize) -> Self {
        let [x, y, z] = self.axes;
        let cubes = Axis { size: z.size / 6, stride: z.stride.saturating_mul(6), ..z };
        Self { bytes: &self.bytes[face * z.stride as usize..], axes: [x, y, cubes] }
    }

    pub fn of_buffer(texels @ BufferTexels { format, range }: &'a BufferTexels, key: &'a Key) -> Self {
        let (start, size, stride) = (range.extent(key).start, texels.count(key) as i32, format.layout.bytes() as i32);
        let bytes = range.buffer.as_ref().map_or(&[][..], |buffer| &key.ro(buffer).bytes.padded()[start..]);
        Self { bytes, axes: [Axis { size, border: 0, scale: 1.0, stride }; 3] }
    }
}

#[derive(Clone)]
pub struct Sampler<'a> {
    pub target: Target,
    /// Those that are filtered. The next one, if the texture has it, counts layers.
    pub axes: usize,
    pub texel_bytes: usize,
    pub decoder: Decoder,
    pub codec: Codec,
    /// The first face of the base level.
    pub base: Level<'a>,
    /// Those after it, by level and then by face. The samples of a multisample texture count as levels.
    pub others: Vec<Level<'a>>,
    pub last_level: f32,
    /// The levels of its mipmap, whether the filter reads them or not, or else its samples.
    pub count: u32,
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
    /// By bit: those of them that are not simply the decoder's channel of the same number.
    pub swizzled: u8,
    /// If it takes the short way in `bytes/`: the byte of a texel that holds each channel.
    pub channel_bytes: Option<[u8; 4]>,
}

impl Sampler<'_> {
    #[inline(always)]
    pub fn level(&self, face: usize, level: usize) -> &Level<'_> {
        (if self.target.is_cubic() { 6 * level + face } else { level })
            .checked_sub(1)
            .map_or(&self.base, |index| &self.others[index])
    }

    /// Whether all lanes read one image with one filter, wherever they lie.
    #[inline(always)]
    pub fn reads_base_alone(&self) -> bool {
        !self.needs_detail && !self.target.is_cubic()
    }

    /// By bit: the decoder's channels that it takes to give these of red, green, blue and alpha.
    #[inline(always)]
    pub fn fetched_for(&self, channels: u8) -> u32 {
        let in_place = u32::from(channels & !self.swizzled);
        set_bits((channels & self.swizzled).into()).fold(in_place, |fetched, channel| match self.swizzle[channel % 4] {
            TexelSource::Fetched(from) => fetched | 1 << from,
            TexelSource::Constant(_) => fetched,
        })
    }

    #[inline(always)]
    pub fn is_srgb(&self, channel: usize) -> bool {
        self.decoder == Decoder::Srgb && channel < 3
    }

    /// 1 where the depth comparison holds, and otherwise 0.
    #[inline(always)]
    pub fn compare<S: Simd, V: SimdFloat<S, Element = f32>>(&self, reference: V, depth: V) -> V {
        let reference = if self.is_unit_range { reference.max(0.0).min(1.0) } else { reference };
        let passes = compare(self.comparison.unwrap_or(Compare::Always), reference, depth);
        passes.select(V::splat(depth.token(), 1.0), V::splat(depth.token(), 0.0))
    }
}
