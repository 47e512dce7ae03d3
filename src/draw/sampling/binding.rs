//! A texture as a draw found it, and the sampler that a flush makes of that.

use super::texels::Decoder;
use crate::draw::Inputs;
use crate::draw::state::{Environment, MAX_LOD_BIAS};
use crate::gl;
use crate::objects::texture::{Compare, Filter, Parameters, Swizzle, Target, Wrap};
use crate::objects::{Claim, Handle, Image, Key, Texture};
use crate::pixel::{InternalFormat, Kind};
use std::ops::RangeInclusive;

/// Where a channel of a texture's colour comes from.
#[derive(Clone, Copy)]
pub enum TexelSource {
    /// One of the four results of sampling.
    Fetched(usize),
    Constant(f32),
}

const ZERO: TexelSource = TexelSource::Constant(0.0);
const ONE: TexelSource = TexelSource::Constant(1.0);

/// Everything about a unit's texture but its texels, which are read at the flush.
pub struct BoundTexture {
    pub unit: usize,
    pub environment: Environment,
    handle: Handle<Texture>,
    revision: u64,
    /// On each image, in the order of `places`.
    claims: Vec<Claim>,
    target: Target,
    enabled: [bool; Target::ALL.len()],
    parameters: Parameters,
    levels: RangeInclusive<usize>,
    format: &'static InternalFormat,
}

impl BoundTexture {
    /// The texture of the highest enabled target, unless it is incomplete, which disables the unit (OpenGL 1.5, section
    /// 3.8.15). So does one of integers or stencil indices, whose effect is undefined.
    pub fn of_unit(inputs: &Inputs, unit: usize) -> Option<Self> {
        let state = &inputs.state.units[unit];
        let target = Target::ALL[state.enabled[..=Target::Cube as usize].iter().rposition(|&enabled| enabled)?];
        let handle = &inputs.textures.get(unit)?[target as usize];
        let texture = inputs.key.ro(handle);
        let levels = texture.sampled_levels()?;
        let format = texture.image(0, *levels.start())?.format;
        (!format.layout.is_integer() && format.base != gl::STENCIL_INDEX).then(|| Self {
            unit,
            environment: state.environment,
            handle: handle.clone(),
            revision: texture.revision(),
            claims: places(target, &levels).filter_map(|(face, level)| texture.claim(face, level)).collect(),
            target,
            enabled: state.enabled,
            parameters: texture.parameters,
            levels,
            format,
        })
    }

    pub fn is_current(&self, inputs: &Inputs) -> bool {
        let (state, handle) = (&inputs.state.units[self.unit], &inputs.textures[self.unit][self.target as usize]);
        state.enabled == self.enabled
            && Handle::ptr_eq(handle, &self.handle)
            && inputs.key.ro(handle).revision() == self.revision
            && inputs.key.ro(handle).parameters == self.parameters
            && state.environment == self.environment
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

    /// The coordinates that make a difference, by bit.
    pub fn coordinates(&self) -> u8 {
        match self.target {
            _ if self.parameters.compare => 0b1111,
            Target::D1 => 0b1001,
            Target::D2 | Target::Rectangle => 0b1011,
            _ => 0b1111,
        }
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
        Sampler {
            target: self.target,
            axes,
            coordinates: self.coordinates(),
            format: self.format,
            decoder,
            levels: levels.collect(),
            last_level: last_level as f32,
            min_filter: parameters.min_filter,
            minifies_linearly,
            magnifies_linearly,
            needs_detail: last_level > 0 || minifies_linearly != magnifies_linearly,
            bias: (parameters.lod_bias + self.environment.lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS),
            detail_limits: [parameters.min_lod, parameters.max_lod],
            wrap: parameters.wrap,
            uses_border_colour: parameters.wrap[..axes]
                .iter()
                .any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder)),
            border_colour: self.border_colour(decoder),
            comparison: (parameters.compare && decoder == Decoder::Depth).then_some(parameters.compare_func),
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

    pub fn swizzle(&self) -> [TexelSource; 4] {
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
    fn new(image: &'a Image, target: Target) -> Self {
        let size = image.inner_size();
        let strides = [image.offset([1, 0, 0]), image.offset([0, 1, 0]), image.offset([0, 0, 1])];
        let axes = std::array::from_fn(|axis| Axis {
            size: size[axis] as i32,
            border: image.border[axis] as i32,
            scale: if target == Target::Rectangle { 1.0 } else { size[axis] as f32 },
            stride: strides[axis] as i32,
        });
        Self { bytes: image.bytes.padded(), axes }
    }
}

pub struct Sampler<'a> {
    pub(super) target: Target,
    pub(super) axes: usize,
    pub(super) coordinates: u8,
    pub(super) format: &'static InternalFormat,
    pub(super) decoder: Decoder,
    /// From the base level on, then by face.
    levels: Vec<Level<'a>>,
    pub(super) last_level: f32,
    pub(super) min_filter: Filter,
    pub(super) minifies_linearly: bool,
    pub(super) magnifies_linearly: bool,
    /// Whether the level of detail makes a difference.
    pub(super) needs_detail: bool,
    pub(super) bias: f32,
    pub(super) detail_limits: [f32; 2],
    pub(super) wrap: [Wrap; 3],
    pub(super) uses_border_colour: bool,
    pub(super) border_colour: [f32; 4],
    pub(super) comparison: Option<Compare>,
}

impl Sampler<'_> {
    #[inline(always)]
    pub(super) fn level(&self, face: usize, level: usize) -> &Level<'_> {
        &self.levels[level * self.target.faces() + face]
    }
}
