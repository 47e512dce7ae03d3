//! Reads texture levels and framebuffer rows out of a context.

use super::Destination;
use super::caller::{Caller, queried};
use crate::gl::{self, Features};
use crate::pixel::{Channel, InternalFormat, Kind};

/// The values of one texel: red, green, blue and alpha, or depth and stencil. A value nobody can know is NaN.
pub type Texel = [f64; 4];

/// Where a channel's value lies in a `Texel`.
pub fn place_of(channel: Channel) -> usize {
    match channel {
        Channel::Green | Channel::Stencil => 1,
        Channel::Blue => 2,
        Channel::Alpha => 3,
        _ => 0,
    }
}

/// What kind of values an image holds, and so how to move them without loss.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Colour,
    Signed,
    Unsigned,
    Depth,
    Stencil,
    DepthStencil,
}

impl Content {
    pub fn of(format: &InternalFormat) -> Self {
        match (format.base, format.layout.fields()[0].number.kind) {
            (gl::DEPTH_COMPONENT, _) => Self::Depth,
            (gl::STENCIL_INDEX, _) => Self::Stencil,
            (gl::DEPTH_STENCIL, _) => Self::DepthStencil,
            (_, Kind::Signed) => Self::Signed,
            (_, Kind::Unsigned) => Self::Unsigned,
            _ => Self::Colour,
        }
    }

    /// The widest internal format, then a client format and type that match it.
    pub fn widest(self) -> [u32; 3] {
        match self {
            Self::Colour => [gl::RGBA32F, gl::RGBA, gl::FLOAT],
            Self::Signed => [gl::RGBA32I, gl::RGBA_INTEGER, gl::INT],
            Self::Unsigned => [gl::RGBA32UI, gl::RGBA_INTEGER, gl::UNSIGNED_INT],
            Self::Depth => [gl::DEPTH_COMPONENT32F, gl::DEPTH_COMPONENT, gl::FLOAT],
            Self::Stencil => [gl::STENCIL_INDEX8, gl::STENCIL_INDEX, gl::UNSIGNED_INT],
            Self::DepthStencil => [gl::DEPTH32F_STENCIL8, gl::DEPTH_STENCIL, gl::FLOAT_32_UNSIGNED_INT_24_8_REV],
        }
    }

    fn words(self) -> usize {
        match self {
            Self::Depth | Self::Stencil => 1,
            Self::DepthStencil => 2,
            _ => 4,
        }
    }
}

/// A row of pixels in the widest format of their content.
#[derive(Clone, PartialEq)]
pub struct Row {
    pub content: Content,
    words: Vec<u32>,
}

impl Row {
    /// What a word holds until it is read. As a float it is a NaN.
    const UNREAD: u32 = 0x7fd5_7a9d;

    /// `read` gets a client format and type, and the size and address of room for `width` such pixels.
    fn read(content: Content, width: i32, read: impl FnOnce(u32, u32, i32, *mut u8)) -> Self {
        let [_, format, type_] = content.widest();
        let length = width.max(0) as usize * content.words();
        // A driver that disagrees with itself about borders must not write past the end.
        let mut words = vec![Self::UNREAD; length + 8];
        read(format, type_, size_of_val(&words[..]) as i32, words.as_mut_ptr().cast());
        words.truncate(length);
        Self { content, words }
    }

    /// Pixels outside the framebuffer stay unknown. Packing must be plain.
    pub fn from_framebuffer(gl: &Caller, content: Content, [x, y]: [i32; 2], width: i32) -> Self {
        // SAFETY: there is room for this row.
        Self::read(content, width, |format, type_, _, room| unsafe {
            (gl.glReadPixels)(x, y, width, 1, format, type_, room)
        })
    }

    /// Defines the bound 2D texture as this row. Unpacking must be plain.
    pub fn upload(&self, gl: &Caller) {
        let ([internal, format, type_], width) = (self.content.widest(), self.width() as i32);
        // SAFETY: the words hold this many pixels of this format and type.
        unsafe {
            (gl.glTexImage2D)(gl::TEXTURE_2D, 0, internal, width, 1, 0, format, type_, self.words.as_ptr().cast())
        };
    }

    /// One pixel of zeros.
    pub fn blank(content: Content) -> Self {
        Self { content, words: vec![0; content.words()] }
    }

    pub fn width(&self) -> usize {
        self.words.len() / self.content.words()
    }

    pub fn texels(&self) -> Vec<Texel> {
        let real = |word: u32| f64::from(f32::from_bits(word));
        let texel = |words: &[u32]| match self.content {
            _ if words.iter().all(|&word| word == Self::UNREAD) => [f64::NAN; 4],
            Content::Colour => std::array::from_fn(|i| real(words[i])),
            Content::Signed => std::array::from_fn(|i| f64::from(words[i] as i32)),
            Content::Unsigned => std::array::from_fn(|i| f64::from(words[i])),
            Content::Depth => [real(words[0]), 0.0, 0.0, 0.0],
            Content::Stencil => [0.0, words[0].into(), 0.0, 0.0],
            Content::DepthStencil => [real(words[0]), f64::from(words[1] & 0xff), 0.0, 0.0],
        };
        self.words.chunks_exact(self.content.words()).map(texel).collect()
    }
}

/// A level's parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    /// With the border. Zero for a level that was never defined.
    pub width: i32,
    pub border: i32,
    pub internal_format: u32,
}

impl Shape {
    pub fn format(&self) -> Option<&'static InternalFormat> {
        InternalFormat::lookup(self.internal_format)
    }
}

/// A 1D texture of a context with these features.
#[derive(Clone, Copy)]
pub struct Texture<'a> {
    pub gl: &'a Caller,
    pub features: Features,
    pub handle: Destination,
}

impl Texture<'_> {
    pub fn parameter(&self, name: u32) -> i32 {
        queried(|value| match self.handle {
            Destination::Bound(target) => (self.gl.glGetTexParameteriv)(target, name, value),
            Destination::Named(texture) => (self.gl.glGetTextureParameteriv)(texture, name, value),
        })
    }

    fn level_parameter(&self, level: i32, name: u32) -> i32 {
        queried(|value| match self.handle {
            Destination::Bound(target) => (self.gl.glGetTexLevelParameteriv)(target, level, name, value),
            Destination::Named(texture) => (self.gl.glGetTextureLevelParameteriv)(texture, level, name, value),
        })
    }

    pub fn shape(&self, level: i32) -> Shape {
        let width = self.level_parameter(level, gl::TEXTURE_WIDTH);
        let has_borders = width > 0 && self.features.has(Features::LEGACY);
        Shape {
            width,
            border: if has_borders { self.level_parameter(level, gl::TEXTURE_BORDER) } else { 0 },
            internal_format: self.level_parameter(level, gl::TEXTURE_INTERNAL_FORMAT) as u32,
        }
    }

    /// The bits that a level keeps of a channel of its format.
    pub fn bits(&self, level: i32, channel: Channel) -> i32 {
        self.level_parameter(
            level,
            match channel {
                Channel::Red => gl::TEXTURE_RED_SIZE,
                Channel::Green => gl::TEXTURE_GREEN_SIZE,
                Channel::Blue => gl::TEXTURE_BLUE_SIZE,
                Channel::Alpha => gl::TEXTURE_ALPHA_SIZE,
                Channel::Luminance => gl::TEXTURE_LUMINANCE_SIZE,
                Channel::Intensity => gl::TEXTURE_INTENSITY_SIZE,
                Channel::Depth => gl::TEXTURE_DEPTH_SIZE,
                _ => gl::TEXTURE_STENCIL_SIZE,
            },
        )
    }

    /// `None` for an empty level, or one of an unknown format. Packing must be plain.
    pub fn row(&self, level: i32, shape: Shape) -> Option<Row> {
        let content = Content::of(shape.format().filter(|_| shape.width > 0)?);
        // SAFETY: there is room for a level of this width.
        let read = |format, type_, size, room| unsafe {
            match self.handle {
                Destination::Bound(target) => (self.gl.glGetTexImage)(target, level, format, type_, room),
                Destination::Named(texture) => (self.gl.glGetTextureImage)(texture, level, format, type_, size, room),
            }
        };
        if content != Content::Stencil {
            return Some(Row::read(content, shape.width, read));
        }
        // Mesa writes stencil indices as bytes, whatever type is asked for.
        let row = Row::read(content, shape.width, |format, _, size, room| read(format, gl::UNSIGNED_BYTE, size, room));
        let indices = bytemuck::cast_slice::<_, u8>(&row.words)[..row.width()].iter().map(|&index| index.into());
        Some(Row { content, words: indices.collect() })
    }

    pub fn is_compressed(&self, level: i32) -> bool {
        self.features.has(Features::ARB_TEXTURE_COMPRESSION) && self.level_parameter(level, gl::TEXTURE_COMPRESSED) != 0
    }
}
