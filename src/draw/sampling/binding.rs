//! A texture as a draw found it, and the sampler that is made of that when its texels are read.

use super::bytes;
use super::sampler::{Decoder, Level, Sampler, TexelSource, one};
use crate::draw::codec::Codec;
use crate::draw::state::MAX_ANISOTROPY;
use crate::gl;
use crate::objects::texture::{BufferTexels, Compare, Filter, Parameters, Store, Swizzle, Target, Texels, Wrap};
use crate::objects::{Buffer, Claim, Handle, Image, Key, Region, SAMPLES, Texture};
use crate::pixel::{InternalFormat, Kind};
use std::ops::RangeInclusive;

const ZERO: TexelSource = TexelSource::Constant(0.0);

/// What a lookup takes from its unit and its sampler type, and not from the texture.
#[derive(Clone, Copy, PartialEq)]
pub struct Usage {
    pub lod_bias: f32,
    pub may_compare: bool,
    pub wants_integers: bool,
    pub is_seamless: bool,
}

/// Everything about a complete texture but its texels.
pub struct BoundTexture {
    pub target: Target,
    usage: Usage,
    handle: Handle<Texture>,
    revision: u64,
    store: Store,
    /// On each image, in the order of `places`.
    claims: Vec<Claim>,
    /// A buffer has no claims: its context flushes before it changes, and other contexts have to synchronise.
    buffer: Option<BufferTexels>,
    parameters: Parameters,
    levels: RangeInclusive<usize>,
    /// See `Sampler::count`.
    count: u32,
    format: &'static InternalFormat,
    decoder: Decoder,
}

impl BoundTexture {
    /// `None` if the texture is incomplete, or holds integers where floats are wanted, which has no defined effect.
    pub fn new(handle: &Handle<Texture>, usage: Usage, parameters: Parameters, key: &Key) -> Option<Self> {
        let texture = key.ro(handle);
        let (levels, format) = match texture.target {
            Target::Buffer => (0..=0, texture.buffer.as_ref()?.format),
            _ => texture.sampled_levels(&parameters).and_then(|levels| {
                let format = texture.image(0, *levels.start())?.format;
                Some((levels, format))
            })?,
        };
        let decoder = Decoder::of(format, &parameters);
        let count = match texture.target.is_multisampled() {
            true => SAMPLES,
            false => texture.mipmap_levels().map_or(0, Iterator::count),
        };
        let store = Store::of(handle, key);
        let owner = key.ro(&store.owner);
        let claim = |(face, level)| {
            let place = store.place(owner, face, level);
            owner.claim(place.face, place.level)
        };
        let claims = places(texture.target, &levels).filter_map(claim).collect();
        (usage.wants_integers || decoder != Decoder::Integer).then(|| Self {
            target: texture.target,
            usage,
            handle: handle.clone(),
            revision: texture.revision(),
            store,
            claims,
            buffer: texture.buffer.clone(),
            parameters,
            levels,
            count: count as u32,
            format,
            decoder,
        })
    }

    /// Whether `new` would give the same. The same revision of a texture, with the same parameters, is still complete.
    #[inline]
    pub fn is_current(&self, handle: &Handle<Texture>, usage: Usage, parameters: &Parameters, key: &Key) -> bool {
        Handle::ptr_eq(handle, &self.handle)
            && key.ro(handle).revision() == self.revision
            && *parameters == self.parameters
            && usage == self.usage
    }

    pub fn reads_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        self.buffer.iter().flat_map(|texels| &texels.range.buffer).any(|own| Handle::ptr_eq(own, buffer))
    }

    /// Whether it reads a level of a texture that is no view, be it through one.
    pub fn reads(&self, owner: &Handle<Texture>, level: usize) -> bool {
        let levels = self.store.level(*self.levels.start())..=self.store.level(*self.levels.end());
        Handle::ptr_eq(owner, &self.store.owner) && levels.contains(&level)
    }

    /// The image that it reads, if that is just one, with one sample, and its texture still has it as its own.
    pub fn only_image<'a>(&'a self, key: &'a Key) -> Option<&'a Image> {
        let [claim] = &self.claims[..] else { return None };
        let image = key.ro(&self.handle).image(0, *self.levels.start())?;
        let is_one_level = !image.is_multisampled && self.target != Target::CubeArray;
        (is_one_level && self.store.crop.is_none() && claim.inherited().is_none()).then_some(image)
    }

    /// The base format that texture environments see.
    pub fn base_format(&self) -> u32 {
        match self.format.base {
            gl::DEPTH_STENCIL | gl::STENCIL_INDEX if self.decoder == Decoder::Integer => gl::RED,
            gl::DEPTH_COMPONENT | gl::DEPTH_STENCIL => self.parameters.depth_mode as u32,
            base => base,
        }
    }

    pub fn comparison(&self) -> Option<Compare> {
        let compares = self.parameters.compare && self.usage.may_compare && self.decoder == Decoder::Depth;
        compares.then_some(self.parameters.compare_func)
    }

    /// Whether all its values lie within [0, 1].
    pub fn is_unit_range(&self) -> bool {
        matches!(self.format.layout.fields()[0].number.kind, Kind::Unorm | Kind::UnitFloat)
    }

    /// A sampler of the images that the draw found, even if another context has replaced them since.
    pub fn sampler<'a>(&'a self, key: &'a Key) -> Sampler<'a> {
        let (texture, parameters, decoder) = (key.ro(&self.handle), &self.parameters, self.decoder);
        let images = places(self.target, &self.levels).zip(&self.claims).flat_map(|((face, level), claim)| {
            let texels = match claim.inherited() {
                // The owner of a view never gives up an image, so this one is whole.
                Some(image) => Some(Texels { image, region: Region::whole(image.size), format: image.format }),
                None => texture.texels(face, level, key),
            };
            let texels = texels.expect("an image stays in its texture until its claims inherit it");
            let is_cube_array = self.target == Target::CubeArray;
            (0..if is_cube_array { 6 } else { texels.image.samples() }).map(move |part| match is_cube_array {
                true => Level::new(texels, 0, self.target).of_face(part),
                false => Level::new(texels, part, self.target),
            })
        });
        let mut levels = self.buffer.iter().map(|texels| Level::of_buffer(texels, key)).chain(images);
        let base = levels.next().expect("a complete texture has texels");
        let is_seamless = self.usage.is_seamless && base.axes[0].border == 0;
        let axes = self.target.filtered_axes();
        let magnifies_linearly = parameters.mag_filter == Filter::Linear;
        let minifies_linearly =
            matches!(parameters.min_filter, Filter::Linear | Filter::LinearMipmapNearest | Filter::LinearMipmapLinear);
        let last_level = self.levels.end() - self.levels.start();
        // Whoever asks for single texels wants them sharp.
        let is_sharp = matches!(parameters.min_filter, Filter::Nearest | Filter::NearestMipmapNearest);
        let max_anisotropy = if is_sharp { 1.0 } else { parameters.max_anisotropy.min(MAX_ANISOTROPY) };
        let wrap = match parameters.wrap {
            _ if is_seamless => [Wrap::Clamp; 3],
            wrap if minifies_linearly || magnifies_linearly => wrap,
            // Only a filter reaches from the edge to the border.
            wrap => wrap.map(|wrap| if wrap == Wrap::Clamp { Wrap::ClampToEdge } else { wrap }),
        };
        let swizzle = self.swizzle();
        let is_in_place = |channel: usize| matches!(swizzle[channel], TexelSource::Fetched(from) if from == channel);
        let mut sampler = Sampler {
            target: self.target,
            axes,
            texel_bytes: self.format.layout.bytes(),
            decoder,
            codec: Codec::new(self.format.layout, decoder == Decoder::Integer),
            base,
            others: levels.collect(),
            last_level: last_level as f32,
            count: self.count,
            min_filter: parameters.min_filter,
            minifies_linearly,
            magnifies_linearly,
            needs_detail: last_level > 0 || minifies_linearly != magnifies_linearly || max_anisotropy > 1.0,
            bias: parameters.lod_bias + self.usage.lod_bias,
            detail_limits: [parameters.min_lod, parameters.max_lod],
            max_anisotropy,
            wrap,
            is_seamless,
            has_outside: wrap[..axes].iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder)),
            border_colour: self.border_colour(),
            comparison: self.comparison(),
            is_unit_range: self.is_unit_range(),
            swizzle,
            swizzled: (0..4).filter(|&channel| !is_in_place(channel)).map(|channel| 1 << channel).sum(),
            channel_bytes: None,
        };
        sampler.channel_bytes = bytes::channel_bytes(&sampler);
        sampler
    }

    fn one(&self) -> TexelSource {
        TexelSource::Constant(one(self.decoder == Decoder::Integer))
    }

    /// The sources of red, green, blue and alpha (table 3.21).
    fn channels(&self) -> [TexelSource; 4] {
        let [first, second, third] = [0, 1, 2].map(TexelSource::Fetched);
        let alpha = TexelSource::Fetched(if self.decoder == Decoder::Depth { 0 } else { 3 });
        match self.base_format() {
            gl::ALPHA => [ZERO, ZERO, ZERO, alpha],
            gl::LUMINANCE => [first, first, first, self.one()],
            gl::LUMINANCE_ALPHA => [first, first, first, alpha],
            gl::INTENSITY => [first; 4],
            gl::RED => [first, ZERO, ZERO, self.one()],
            gl::RG => [first, second, ZERO, self.one()],
            gl::RGB => [first, second, third, self.one()],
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
            Swizzle::One => self.one(),
        })
    }

    /// The border colour as if it had been fetched: within the format's range, and in the order of its channels.
    fn border_colour(&self) -> [f32; 4] {
        let given = self.parameters.border_colour.map(f32::from_bits).map(|value| {
            match self.format.layout.fields()[0].number.kind {
                _ if self.decoder == Decoder::Integer => value,
                Kind::Unorm | Kind::UnitFloat => value.clamp(0.0, 1.0),
                Kind::Snorm => value.clamp(-1.0, 1.0),
                _ => value,
            }
        });
        if self.decoder == Decoder::Depth {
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
