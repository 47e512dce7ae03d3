//! What a call should do, found by making it on a private strandgl context that is set up like the driver's.

use super::level::{Content, Row, Shape, Texel, Texture};
use super::situation::{Object, ReadFramebuffer, STORE, Situation};
use super::{Call, Caller, Destination, Region, Source};
use crate::client::Address;
use crate::context::{self, Config, SharedContext};
use crate::gl::{self, Features, Version};
use crate::objects::{Storage, texture::Target};
use crate::pixel::{InternalFormat, Layout, PixelStore};

/// Why a call must be refused.
pub struct Fault {
    pub code: u32,
    pub sentence: String,
}

/// What a valid call reads, besides the program's own memory.
pub enum Input {
    ClientMemory,
    /// The part of the unpack buffer that the call reads, where it would lie after a client's pointer.
    Buffer(Storage),
    Framebuffer(Row),
}

/// A fresh context with every feature, current while this lives.
struct Model<'a>(&'a Caller);

fn everything() -> Config {
    Config { version: Version::LATEST, ..Config::default() }
}

impl<'a> Model<'a> {
    fn new(own: &'a Caller) -> Self {
        let context = SharedContext::unasked(everything(), None);
        context.make_current(None, None).expect("a new context is current nowhere");
        context::with_current(|gl| gl.debug.quiet = true);
        Self(own)
    }

    fn set_up_texture(&self, situation: &Situation, call: &Call) {
        let gl = self.0;
        match (situation.object, call.destination) {
            (Object::OneDimensional { name, immutable, .. }, _) => {
                (gl.glBindTexture)(gl::TEXTURE_1D, name);
                if immutable && matches!(call.region, Region::Whole { .. }) {
                    (gl.glTexStorage1D)(gl::TEXTURE_1D, 1, gl::RGBA8, 1);
                } else if let Some(Shape { width, border, internal_format }) = situation.level {
                    let [_, format, type_] = content_of(internal_format).widest();
                    (gl.glTexImage1D)(
                        gl::TEXTURE_1D,
                        call.level,
                        internal_format,
                        width,
                        border,
                        format,
                        type_,
                        Address::NULL,
                    );
                }
            }
            (Object::OfOtherTarget, Destination::Named(name)) => (gl.glBindTexture)(gl::TEXTURE_2D, name),
            _ => {}
        }
    }

    /// Makes `rows` the planes of the read framebuffer.
    fn set_up_framebuffer(&self, rows: &[Row]) {
        let (gl, mut framebuffer) = (self.0, 0);
        (gl.glCreateFramebuffers)(1, &mut framebuffer);
        (gl.glBindFramebuffer)(gl::FRAMEBUFFER, framebuffer);
        (gl.glReadBuffer)(gl::NONE);
        // Names that no program is likely to give the texture of its call.
        for (row, texture) in rows.iter().zip(u32::MAX - 8..) {
            let attachment = match row.content {
                Content::Depth => gl::DEPTH_ATTACHMENT,
                Content::Stencil => gl::STENCIL_ATTACHMENT,
                Content::DepthStencil => gl::DEPTH_STENCIL_ATTACHMENT,
                _ => gl::COLOR_ATTACHMENT0,
            };
            (gl.glBindTexture)(gl::TEXTURE_2D, texture);
            row.upload(gl);
            (gl.glFramebufferTexture2D)(gl::FRAMEBUFFER, attachment, gl::TEXTURE_2D, texture, 0);
            if attachment == gl::COLOR_ATTACHMENT0 {
                (gl.glReadBuffer)(attachment);
            }
        }
    }

    fn set_up_unpacking(&self, situation: &Situation) {
        let gl = self.0;
        STORE.iter().zip(situation.unpacking).for_each(|(row, value)| (gl.glPixelStorei)(row.0, value));
        situation.transfer.iter().for_each(|&(name, value)| (gl.glPixelTransferf)(name, value));
        situation.maps.iter().for_each(|(map, entries)| gl.set_pixel_map(*map, entries));
    }
}

impl Drop for Model<'_> {
    fn drop(&mut self) {
        context::release_current();
    }
}

fn content_of(internal_format: u32) -> Content {
    InternalFormat::lookup(internal_format).map_or(Content::Colour, Content::of)
}

fn planes(framebuffer: ReadFramebuffer) -> Vec<Row> {
    let depth_stencil = match (framebuffer.depth, framebuffer.stencil) {
        (true, true) => Some(Content::DepthStencil),
        (true, false) => Some(Content::Depth),
        // A framebuffer with no plane at all would be incomplete.
        (false, stencil) => (stencil || framebuffer.colour.is_none()).then_some(Content::Stencil),
    };
    framebuffer.colour.into_iter().chain(depth_stencil).filter(|_| framebuffer.complete).map(Row::blank).collect()
}

/// The error that the call must raise in this situation, if any.
pub fn fault(own: &Caller, situation: &Situation, call: &Call) -> Option<Fault> {
    let model = Model::new(own);
    if let Source::Framebuffer { .. } = call.source {
        model.set_up_framebuffer(&planes(situation.framebuffer));
    }
    model.set_up_texture(situation, call);
    model.set_up_unpacking(situation);
    if let Some(buffer) = situation.unpack_buffer {
        (own.glBindBuffer)(gl::PIXEL_UNPACK_BUFFER, 1);
        (own.glBufferData)(gl::PIXEL_UNPACK_BUFFER, buffer.size as isize, None, gl::STREAM_DRAW);
        if buffer.busy {
            (own.glMapBuffer)(gl::PIXEL_UNPACK_BUFFER, gl::READ_ONLY);
        }
    }
    own.take_error();
    context::with_current(|gl| (gl.config, gl.features) = (situation.config, situation.features));
    // No rule depends on the program's memory, which a faulty call may describe wrongly.
    if situation.unpack_buffer.is_some() { *call } else { call.with_pixels(Address::NULL) }.issue(own);

    match own.take_error() {
        gl::NO_ERROR => situation.framebuffer.multisampled.then(|| Fault {
            code: gl::INVALID_OPERATION,
            sentence: "the read framebuffer is a framebuffer object with several samples".into(),
        }),
        code if situation.object == Object::OfOtherTarget => {
            Some(Fault { code, sentence: "the texture's target is not GL_TEXTURE_1D".into() })
        }
        code => {
            let message = context::with_current(|gl| gl.last_error_message().to_owned())?;
            Some(Fault { code, sentence: message.split_once(": ")?.1.into() })
        }
    }
}

/// Whether the call breaks a rule whose error is `code`. When it breaks several, a driver may choose (OpenGL 4.6,
/// section 2.3.1). So this tries each group of arguments alone, with all the others mended.
pub fn breaks_rule_with(own: &Caller, situation: &Situation, call: &Call, code: u32) -> bool {
    (0..MENDS.len()).any(|kept| {
        let (mut situation, mut call) = (situation.clone(), *call);
        MENDS.iter().enumerate().filter(|mend| mend.0 != kept).for_each(|(_, mend)| mend(&mut situation, &mut call));
        fault(own, &situation, &call).is_some_and(|fault| fault.code == code)
    })
}

/// What the call's level holds, or is to hold.
fn content(situation: &Situation, call: &Call) -> Content {
    match call.region {
        Region::Whole { internal_format, .. } => content_of(internal_format),
        Region::From { .. } => situation.level.map_or(Content::Colour, |shape| content_of(shape.internal_format)),
    }
}

/// Each makes one group of arguments valid, and leaves those before it as valid as they were.
const MENDS: [fn(&mut Situation, &mut Call); 5] = [
    // The texture
    |situation, call| {
        situation.object = Object::OneDimensional { name: 1, immutable: false, makes_mipmaps: false };
        call.destination = Destination::Bound(gl::TEXTURE_1D);
    },
    // The level
    |situation, call| {
        call.level = 0;
        situation.level.get_or_insert(Shape { width: 0, border: 0, internal_format: gl::RGBA });
    },
    // The extent
    |situation, call| {
        let any_width = situation.features.has(Features::ARB_TEXTURE_NON_POWER_OF_TWO);
        call.width = if any_width { call.width.clamp(0, situation.max_size) } else { 0 };
        situation.level = situation.level.map(|shape| Shape { width: call.width, border: 0, ..shape });
        call.region = match call.region {
            Region::Whole { internal_format, .. } => Region::Whole { internal_format, border: 0 },
            Region::From { .. } => Region::From { xoffset: 0 },
        };
    },
    // The internal format
    |situation, call| {
        if let Region::Whole { internal_format, .. } = &mut call.region
            && !situation.has_format(*internal_format)
        {
            *internal_format = gl::RGBA;
        }
    },
    // The source
    |situation, call| {
        let [_, format, type_] = content(situation, call).widest();
        (situation.unpack_buffer, situation.framebuffer) = (None, ReadFramebuffer::ORDINARY);
        call.source = Source::Pixels { format, type_, pixels: Address::NULL };
    },
];

impl Input {
    /// Fetches from the driver what a valid call is about to read.
    pub fn fetch(driver: &Caller, situation: &Situation, call: &Call) -> Option<Self> {
        match call.source {
            Source::Framebuffer { x, y } => {
                let content = match content(situation, call) {
                    Content::Colour | Content::Signed | Content::Unsigned => situation.framebuffer.colour?,
                    other => other,
                };
                let row =
                    situation.with_plain_packing(driver, || Row::from_framebuffer(driver, content, [x, y], call.width));
                Some(Self::Framebuffer(row))
            }
            Source::Pixels { .. } if situation.unpack_buffer.is_none() => Some(Self::ClientMemory),
            Source::Pixels { format, type_, pixels } => {
                let [_, _, row_length, skip_rows, skip_pixels, alignment] =
                    situation.unpacking.map(|value| value as u32);
                let store = PixelStore { row_length, skip_rows, skip_pixels, alignment, ..PixelStore::TIGHT };
                let layout = Layout::client(format, type_, situation.features).ok()?;
                let place = store.address(layout, [call.width as usize, 1, 1], 1)?;
                let mut bytes = Storage::zeroed(place.end).ok()?;
                driver.read_unpack_buffer(pixels.value() + place.start, &mut bytes[place.start..]);
                Some(Self::Buffer(bytes))
            }
        }
    }
}

/// The values that a valid call gives its texels, before any format rounds them.
pub fn exact_texels(own: &Caller, situation: &Situation, call: &Call, input: &Input) -> Option<Vec<Texel>> {
    let model = Model::new(own);
    // Only with a border can an image be wider than the limit.
    let border = (call.width as usize > Target::D1.max_size()).into();
    let region = Region::Whole { internal_format: content(situation, call).widest()[0], border };
    let mut wide = Call { destination: Destination::Bound(gl::TEXTURE_1D), level: 0, region, ..*call };
    match input {
        Input::ClientMemory => {}
        // SAFETY: the storage holds every byte that the call reads, and outlives it.
        Input::Buffer(bytes) => wide = wide.with_pixels(unsafe { Address::new(bytes.as_ptr().cast()) }),
        Input::Framebuffer(row) => {
            model.set_up_framebuffer(std::slice::from_ref(row));
            wide.source = Source::Framebuffer { x: 0, y: 0 };
        }
    }
    model.set_up_unpacking(situation);
    wide.issue(own);
    let texture = Texture { gl: own, features: Features::LEGACY, handle: wide.destination };
    let mut texels = texture.row(0, texture.shape(0))?.texels();
    if let Input::Framebuffer(row) = input {
        let outside = texels.iter_mut().zip(row.texels()).filter(|(_, pixel)| pixel.iter().all(|value| value.is_nan()));
        outside.for_each(|(texel, pixel)| *texel = pixel);
    }
    // Depth alone leaves the stencil of a depth-stencil texel undefined (section 8.5).
    if let Source::Pixels { format: gl::DEPTH_COMPONENT, .. } = call.source {
        texels.iter_mut().for_each(|texel| texel[1] = f64::NAN);
    }
    (own.take_error() == gl::NO_ERROR).then_some(texels)
}
