//! The state of the driver's context that a call depends on.
#![forbid(unsafe_code)]

use super::caller::{Caller, queried};
use super::level::{Content, Shape, Texture};
use super::{Call, Destination, Source};
use crate::context::Config;
use crate::gl::{self, Features};
use crate::pixel::InternalFormat;

/// Each parameter of `glPixelStore` that 1D images heed, as for unpacking and for packing, with its initial value.
pub const STORE: [(u32, u32, i32); 6] = [
    (gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES, 0),
    (gl::UNPACK_LSB_FIRST, gl::PACK_LSB_FIRST, 0),
    (gl::UNPACK_ROW_LENGTH, gl::PACK_ROW_LENGTH, 0),
    (gl::UNPACK_SKIP_ROWS, gl::PACK_SKIP_ROWS, 0),
    (gl::UNPACK_SKIP_PIXELS, gl::PACK_SKIP_PIXELS, 0),
    (gl::UNPACK_ALIGNMENT, gl::PACK_ALIGNMENT, 4),
];

const SCALES: [u32; 5] = [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE];
const BIASES: [u32; 5] = [gl::RED_BIAS, gl::GREEN_BIAS, gl::BLUE_BIAS, gl::ALPHA_BIAS, gl::DEPTH_BIAS];
const INDEXING: [u32; 4] = [gl::MAP_COLOR, gl::MAP_STENCIL, gl::INDEX_SHIFT, gl::INDEX_OFFSET];

fn initial_transfer(name: u32) -> f32 {
    SCALES.contains(&name).into()
}

/// What the call's texture is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Object {
    Missing,
    OfOtherTarget,
    OneDimensional { name: u32, immutable: bool, makes_mipmaps: bool },
}

#[derive(Clone, Copy)]
pub struct UnpackBuffer {
    pub size: i32,
    /// Mapped, and not persistently.
    pub busy: bool,
}

/// What a copy can read.
#[derive(Clone, Copy)]
pub struct ReadFramebuffer {
    pub complete: bool,
    /// A framebuffer object with several samples.
    pub multisampled: bool,
    pub colour: Option<Content>,
    /// Its colours have no red: they are luminance, intensity or alpha.
    pub grey: bool,
    pub depth: bool,
    pub stencil: bool,
}

impl ReadFramebuffer {
    pub const ORDINARY: Self = Self {
        complete: true,
        multisampled: false,
        colour: Some(Content::Colour),
        grey: false,
        depth: true,
        stencil: true,
    };

    fn read(gl: &Caller, features: Features) -> Self {
        let buffer = gl.integer(gl::READ_BUFFER) as u32;
        let colour = (buffer != gl::NONE).then_some(Content::Colour);
        if !features.has(Features::ARB_FRAMEBUFFER_OBJECT) {
            let [depth, stencil] = [gl::DEPTH_BITS, gl::STENCIL_BITS].map(|name| gl.integer(name) > 0);
            return Self { colour, depth, stencil, ..Self::ORDINARY };
        }
        if (gl.glCheckFramebufferStatus)(gl::READ_FRAMEBUFFER) != gl::FRAMEBUFFER_COMPLETE {
            return Self { complete: false, ..Self::ORDINARY };
        }
        let ask = |at, name| {
            queried(|v| (gl.glGetFramebufferAttachmentParameteriv)(gl::READ_FRAMEBUFFER, at, name, v)) as u32
        };
        let has = |attachment| ask(attachment, gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != gl::NONE;
        let [reading, drawing] =
            [gl::READ_FRAMEBUFFER_BINDING, gl::DRAW_FRAMEBUFFER_BINDING].map(|n| gl.integer(n) as u32);
        if reading == 0 {
            return Self { colour, depth: has(gl::DEPTH), stencil: has(gl::STENCIL), ..Self::ORDINARY };
        }
        // Before OpenGL 4.5, only the draw framebuffer can be asked for its samples.
        (gl.glBindFramebuffer)(gl::DRAW_FRAMEBUFFER, reading);
        let multisampled = gl.integer(gl::SAMPLE_BUFFERS) > 0;
        (gl.glBindFramebuffer)(gl::DRAW_FRAMEBUFFER, drawing);
        let colour =
            colour.filter(|_| has(buffer)).map(|_| match ask(buffer, gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) {
                gl::INT => Content::Signed,
                gl::UNSIGNED_INT => Content::Unsigned,
                _ => Content::Colour,
            });
        Self {
            complete: true,
            multisampled,
            colour,
            grey: colour.is_some() && ask(buffer, gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE) == 0,
            depth: has(gl::DEPTH_ATTACHMENT),
            stencil: has(gl::STENCIL_ATTACHMENT),
        }
    }
}

#[derive(Clone)]
pub struct Situation {
    pub config: Config,
    pub features: Features,
    pub max_size: i32,
    pub object: Object,
    /// The level that the call names, if it is defined.
    pub level: Option<Shape>,
    /// In the order of `STORE`.
    pub unpacking: [i32; 6],
    pub unpack_buffer: Option<UnpackBuffer>,
    /// The parameters of `glPixelTransfer` that differ from their initial values.
    pub transfer: Vec<(u32, f32)>,
    /// The pixel maps, if the call can use them.
    pub maps: Vec<(u32, Vec<f32>)>,
    pub framebuffer: ReadFramebuffer,
}

impl Situation {
    pub fn read(gl: &Caller, config: Config, call: &Call) -> Self {
        let features = config.features();
        let names = SCALES.into_iter().chain(BIASES).chain(INDEXING).filter(|_| features.has(Features::LEGACY));
        let transfer =
            names.map(|name| (name, gl.floats(name)[0])).filter(|&(name, value)| value != initial_transfer(name));
        let copies = matches!(call.source, Source::Framebuffer { .. });
        let mut situation = Self {
            config,
            features,
            max_size: gl.integer(gl::MAX_TEXTURE_SIZE),
            object: read_object(gl, features, call),
            level: None,
            unpacking: STORE.map(|(name, ..)| gl.integer(name)),
            unpack_buffer: read_unpack_buffer(gl, features),
            transfer: transfer.collect(),
            maps: Vec::new(),
            framebuffer: if copies { ReadFramebuffer::read(gl, features) } else { ReadFramebuffer::ORDINARY },
        };
        let texture = situation.texture(gl, call).filter(|_| (0..situation.level_count()).contains(&call.level));
        situation.level = texture.map(|texture| texture.shape(call.level)).filter(|shape| shape.width > 0);
        let maps_on = situation.transfer.iter().any(|pair| matches!(pair.0, gl::MAP_COLOR | gl::MAP_STENCIL));
        if maps_on
            || features.has(Features::LEGACY) && matches!(call.source, Source::Pixels { format: gl::COLOR_INDEX, .. })
        {
            let maps = (gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A).map(|map| (map, gl.pixel_map(map)));
            situation.maps = situation.with_plain_packing(gl, || maps.collect());
        }
        situation
    }

    pub fn has_format(&self, internal_format: u32) -> bool {
        InternalFormat::lookup(internal_format).is_some_and(|format| self.features.has(format.needs))
    }

    pub fn level_count(&self) -> i32 {
        self.max_size.max(1).ilog2() as i32 + 1
    }

    /// The 1D texture that the call may change. A call with another target must leave the bound one alone.
    pub fn texture<'a>(&self, gl: &'a Caller, call: &Call) -> Option<Texture<'a>> {
        matches!(self.object, Object::OneDimensional { .. }).then(|| subject(gl, self.features, call))
    }

    /// The most by which pixel transfer multiplies an error in a value, and the most that it adds to a value.
    pub fn gain(&self) -> [f64; 2] {
        let largest = |names: [u32; 5], least| {
            self.transfer
                .iter()
                .filter(|pair| names.contains(&pair.0))
                .map(|pair| f64::from(pair.1.abs()))
                .fold(least, f64::max)
        };
        [largest(SCALES, 1.0), largest(BIASES, 0.0)]
    }

    /// Whether a part of the imaging subset is in use. The model has none of its tables and filters.
    pub fn uses_imaging(&self, gl: &Caller) -> bool {
        const STAGES: [u32; 6] = [
            gl::COLOR_TABLE,
            gl::CONVOLUTION_1D,
            gl::POST_CONVOLUTION_COLOR_TABLE,
            gl::POST_COLOR_MATRIX_COLOR_TABLE,
            gl::HISTOGRAM,
            gl::MINMAX,
        ];
        // Each is followed by the other three scales, and then the four biases.
        let rescales = |red_scale| (0..8).any(|index| gl.floats(red_scale + index)[0] != f32::from(index < 4));
        self.features.has(Features::ARB_IMAGING)
            && (STAGES.into_iter().any(|stage| gl.is_enabled(stage))
                || gl.floats(gl::COLOR_MATRIX) != glam::Mat4::IDENTITY.to_cols_array()
                || [gl::POST_CONVOLUTION_RED_SCALE, gl::POST_COLOR_MATRIX_RED_SCALE].into_iter().any(rescales))
    }

    /// Runs `body` while reads go to client memory unchanged, and then puts the program's state back.
    pub fn with_plain_packing<R>(&self, gl: &Caller, body: impl FnOnce() -> R) -> R {
        let read_if = |needed, name| if self.features.has(needed) { gl.integer(name) as u32 } else { 0 };
        let buffer = read_if(Features::ARB_PIXEL_BUFFER_OBJECT, gl::PIXEL_PACK_BUFFER_BINDING);
        let clamping = read_if(Features::V3_0, gl::CLAMP_READ_COLOR);
        let packing = STORE.map(|(_, name, initial)| (name, initial, gl.integer(name)));
        let set = |plain: bool| {
            for &(name, initial, value) in packing.iter().filter(|row| row.1 != row.2) {
                (gl.glPixelStorei)(name, if plain { initial } else { value });
            }
            for &(name, value) in &self.transfer {
                (gl.glPixelTransferf)(name, if plain { initial_transfer(name) } else { value });
            }
            if buffer != 0 {
                (gl.glBindBuffer)(gl::PIXEL_PACK_BUFFER, if plain { 0 } else { buffer });
            }
            if clamping != 0 {
                (gl.glClampColor)(gl::CLAMP_READ_COLOR, if plain { 0 } else { clamping });
            }
        };
        set(true);
        let result = body();
        set(false);
        result
    }
}

fn subject<'a>(gl: &'a Caller, features: Features, call: &Call) -> Texture<'a> {
    let handle = if let Destination::Named(_) = call.destination {
        call.destination
    } else {
        Destination::Bound(gl::TEXTURE_1D)
    };
    Texture { gl, features, handle }
}

fn read_object(gl: &Caller, features: Features, call: &Call) -> Object {
    let texture = subject(gl, features, call);
    let bound = gl.integer(gl::TEXTURE_BINDING_1D) as u32;
    let name = if let Destination::Named(name) = call.destination { name } else { bound };
    if call.destination == Destination::Named(name) {
        if !features.has(Features::ARB_DIRECT_STATE_ACCESS) || (gl.glIsTexture)(name) == 0 {
            return Object::Missing;
        }
        if name != bound && !is_one_dimensional(texture, name, bound) {
            return Object::OfOtherTarget;
        }
    }
    let flag = |needed, name| features.has(needed) && texture.parameter(name) != 0;
    Object::OneDimensional {
        name,
        immutable: flag(Features::ARB_TEXTURE_STORAGE, gl::TEXTURE_IMMUTABLE_FORMAT),
        makes_mipmaps: flag(Features::SGIS_GENERATE_MIPMAP | Features::LEGACY, gl::GENERATE_MIPMAP),
    }
}

fn is_one_dimensional(texture: Texture, name: u32, bound: u32) -> bool {
    let (gl, target) = (texture.gl, texture.parameter(gl::TEXTURE_TARGET) as u32);
    if gl.take_error() == gl::NO_ERROR {
        return target == gl::TEXTURE_1D;
    }
    // Mesa answers that only in the core profile. But a texture can be bound to no target except its own.
    (gl.glBindTexture)(gl::TEXTURE_1D, name);
    (gl.glBindTexture)(gl::TEXTURE_1D, bound);
    gl.take_error() == gl::NO_ERROR
}

fn read_unpack_buffer(gl: &Caller, features: Features) -> Option<UnpackBuffer> {
    let bound = features.has(Features::ARB_PIXEL_BUFFER_OBJECT) && gl.integer(gl::PIXEL_UNPACK_BUFFER_BINDING) != 0;
    let ask = |name| queried(|value| (gl.glGetBufferParameteriv)(gl::PIXEL_UNPACK_BUFFER, name, value));
    let persistent = || {
        features.has(Features::ARB_BUFFER_STORAGE) && ask(gl::BUFFER_ACCESS_FLAGS) as u32 & gl::MAP_PERSISTENT_BIT != 0
    };
    bound.then(|| UnpackBuffer { size: ask(gl::BUFFER_SIZE), busy: ask(gl::BUFFER_MAPPED) != 0 && !persistent() })
}
