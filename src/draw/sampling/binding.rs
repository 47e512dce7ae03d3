//! A texture as a draw found it, and the sampler that is made of that when its texels are read.

use super::sampler::{Level, Sampler, TexelSource};
use super::texels::Decoder;
use crate::draw::state::MAX_ANISOTROPY;
use crate::gl;
use crate::objects::texture::{Compare, Filter, Parameters, Swizzle, Target, Wrap};
use crate::objects::{Claim, Handle, Key, Texture};
use crate::pixel::{InternalFormat, Kind};
use std::ops::RangeInclusive;

const ZERO: TexelSource = TexelSource::Constant(0.0);
const ONE: TexelSource = TexelSource::Constant(1.0);

/// What a lookup takes from its unit and its sampler type, and not from the texture.
#[derive(Clone, Copy, PartialEq)]
pub struct Usage {
    pub lod_bias: f32,
    pub may_compare: bool,
}

/// Everything about a complete texture but its texels.
pub struct BoundTexture {
    pub target: Target,
    usage: Usage,
    handle: Handle<Texture>,
    revision: u64,
    /// On each image, in the order of `places`.
    claims: Vec<Claim>,
    parameters: Parameters,
    levels: RangeInclusive<usize>,
    format: &'static InternalFormat,
}

impl BoundTexture {
    /// `None` if the texture is incomplete, or holds integers or stencil indices, whose effect is undefined.
    pub fn new(handle: &Handle<Texture>, usage: Usage, key: &Key) -> Option<Self> {
        let texture = key.ro(handle);
        let levels = texture.sampled_levels(&texture.parameters)?;
        let format = texture.image(0, *levels.start())?.format;
        (!format.layout.is_integer() && format.base != gl::STENCIL_INDEX).then(|| Self {
            target: texture.target,
            usage,
            handle: handle.clone(),
            revision: texture.revision(),
            claims: places(texture.target, &levels).filter_map(|(face, level)| texture.claim(face, level)).collect(),
            parameters: texture.parameters,
            levels,
            format,
        })
    }

    /// Whether `new` would give the same. The same revision of a texture, with the same parameters, is still complete.
    #[inline]
    pub fn is_current(&self, handle: &Handle<Texture>, usage: Usage, key: &Key) -> bool {
        Handle::ptr_eq(handle, &self.handle)
            && key.ro(handle).revision() == self.revision
            && key.ro(handle).parameters == self.parameters
            && usage == self.usage
    }

    pub fn reads(&self, texture: &Handle<Texture>, level: usize) -> bool {
        Handle::ptr_eq(texture, &self.handle) && self.levels.contains(&level)
    }

    /// The base format that texture environments see.
    pub fn base_format(&self) -> u32 {
        match self.format.base {
            gl::DEPTH_COMPONENT | gl::DEPTH_STENCIL => self.parameters.depth_mode as u32,
            base => base,
        }
    }

    pub fn comparison(&self) -> Option<Compare> {
        let compares = self.parameters.compare && self.usage.may_compare && Decoder::of(self.format) == Decoder::Depth;
        compares.then_some(self.parameters.compare_func)
    }

    /// Whether all its values lie within [0, 1].
    pub fn is_unit_range(&self) -> bool {
        matches!(self.format.layout.fields()[0].number.kind, Kind::Unorm | Kind::UnitFloat)
    }

    /// A sampler of the images that the draw found, even if another context has replaced them since.
    pub fn sampler<'a>(&'a self, key: &'a Key) -> Sampler<'a> {
        let (texture, parameters, decoder) = (key.ro(&self.handle), &self.parameters, Decoder::of(self.format));
        let levels = places(self.target, &self.levels).zip(&self.claims).map(|((face, level), claim)| {
            let image = claim.inherited().or_else(|| texture.image(face, level));
            Level::new(image.expect("an image stays in its texture until its claims inherit it"), self.target)
        });
        let axes = self.target.filtered_axes();
        let magnifies_linearly = parameters.mag_filter == Filter::Linear;
        let minifies_linearly =
            matches!(parameters.min_filter, Filter::Linear | Filter::LinearMipmapNearest | Filter::LinearMipmapLinear);
        let last_level = self.levels.end() - self.levels.start();
        // Whoever asks for single texels wants them sharp.
        let is_sharp = matches!(parameters.min_filter, Filter::Nearest | Filter::NearestMipmapNearest);
        let max_anisotropy = if is_sharp { 1.0 } else { parameters.max_anisotropy.min(MAX_ANISOTROPY) };
        Sampler {
            target: self.target,
            axes,
            format: self.format,
            decoder,
            levels: levels.collect(),
            last_level: last_level as f32,
            min_filter: parameters.min_filter,
            minifies_linearly,
            magnifies_linearly,
            needs_detail: last_level > 0 || minifies_linearly != magnifies_linearly || max_anisotropy > 1.0,
            bias: parameters.lod_bias + self.usage.lod_bias,
            detail_limits: [parameters.min_lod, parameters.max_lod],
            max_anisotropy,
            wrap: parameters.wrap,
            uses_border_colour: parameters.wrap[..axes]
                .iter()
                .any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder)),
            border_colour: self.border_colour(decoder),
            comparison: self.comparison(),
            is_unit_range: self.is_unit_range(),
            swizzle: self.swizzle(),
        }
    }

    /// The sources of red, green, blue and alpha (table 3.21).
    fn channels(&self) -> [TexelSource; 4] {
        let [first, second, third] = [0, 1, 2].map(TexelSource::Fetched);
        let alpha = TexelSource::Fetched(match Decoder::of(self.format) {
            Decoder::Bytes => self.format.layout.fields().len() - 1,
            Decoder::Colour => 3,
            Decoder::Depth => 0,
        });
        match self.base_format() {
            gl::ALPHA => [ZERO, ZERO, ZERO, alpha],
            gl::LUMINANCE => [first, first, first, ONE],
            gl::LUMINANCE_ALPHA => [first, first, first, alpha],
            gl::INTENSITY => [first; 4],
            gl::RED => [first, ZERO, ZERO, ONE],
            gl::RG => [first, second, ZERO, ONE],
            gl::RGB => [first, second, third, ONE],
            _ => [first, second, third, alpha],
        }
    }

    fn swizzle(&self) -> [TexelSource; 4] {
        let channels = self.channels();
        self.parameters.swizzle.map(|swizzle| match swizzle {
            Swizzle::Red => channels[0],
            Swizzle::Green => channels[1],
            Swizzle::Blue => channels[2],
            Swizzle::Alpha => channels[3],
            Swizzle::Zero => ZERO,
            Swizzle::One => ONE,
        })
    }

    /// The border colour as if it had been fetched: within the format's range, and in the order of its channels.
    fn border_colour(&self, decoder: Decoder) -> [f32; 4] {
        let given = self.parameters.border_colour.map(f32::from_bits).map(|value| {
            match self.format.layout.fields()[0].number.kind {
                Kind::Unorm | Kind::UnitFloat => value.clamp(0.0, 1.0),
                Kind::Snorm => value.clamp(-1.0, 1.0),
                _ => value,
            }
        });
        if decoder == Decoder::Depth {
            return given;
        }
        // Going backwards leaves red in a channel that several share.
        let mut fetched = [0.0; 4];
        for (source, value) in self.channels().into_iter().zip(given).rev() {
            if let TexelSource::Fetched(channel) = source {
                fetched[channel] = value;
            }
        }
        fetched
    }
}

/// The face and level of each image of `levels`, by level and then by face.
fn places(target: Target, levels: &RangeInclusive<usize>) -> impl Iterator<Item = (usize, usize)> + use<> {
    let (base, faces) = (*levels.start(), target.faces());
    (0..(levels.end() + 1 - base) * faces).map(move |place| (place % faces, base + place / faces))
}
