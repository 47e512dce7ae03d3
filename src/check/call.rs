//! One 1D image, sub-image or copy call, as data.
#![forbid(unsafe_code)]

use super::Caller;
use crate::client::Address;
use crate::gl::{self, Name};
use std::fmt;

#[derive(Clone, Copy)]
pub struct Call {
    pub destination: Destination,
    pub level: i32,
    pub region: Region,
    pub width: i32,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// The texture bound to this target.
    Bound(u32),
    /// Only sub-image calls have this form.
    Named(u32),
}

#[derive(Clone, Copy)]
pub enum Region {
    /// The call defines the level.
    Whole {
        internal_format: u32,
        border: i32,
    },
    From {
        xoffset: i32,
    },
}

#[derive(Clone, Copy)]
pub enum Source {
    Pixels { format: u32, type_: u32, pixels: Address },
    Framebuffer { x: i32, y: i32 },
}

impl Call {
    pub fn issue(&self, gl: &Caller) {
        let &Self { destination, level, width, .. } = self;
        let (Destination::Bound(subject) | Destination::Named(subject)) = destination;
        let by_name = matches!(destination, Destination::Named(_));
        match (self.region, self.source) {
            (Region::Whole { internal_format, border }, Source::Pixels { format, type_, pixels }) => {
                (gl.glTexImage1D)(subject, level, internal_format, width, border, format, type_, pixels);
            }
            (Region::Whole { internal_format, border }, Source::Framebuffer { x, y }) => {
                (gl.glCopyTexImage1D)(subject, level, internal_format, x, y, width, border);
            }
            (Region::From { xoffset }, Source::Pixels { format, type_, pixels }) => {
                let command = if by_name { gl.glTextureSubImage1D } else { gl.glTexSubImage1D };
                command(subject, level, xoffset, width, format, type_, pixels);
            }
            (Region::From { xoffset }, Source::Framebuffer { x, y }) => {
                let command = if by_name { gl.glCopyTextureSubImage1D } else { gl.glCopyTexSubImage1D };
                command(subject, level, xoffset, x, y, width);
            }
        }
    }

    pub fn name(&self) -> &'static str {
        match (self.source, self.destination, self.region) {
            (Source::Pixels { .. }, _, Region::Whole { .. }) => "glTexImage1D",
            (Source::Pixels { .. }, Destination::Bound(_), _) => "glTexSubImage1D",
            (Source::Pixels { .. }, Destination::Named(_), _) => "glTextureSubImage1D",
            (Source::Framebuffer { .. }, _, Region::Whole { .. }) => "glCopyTexImage1D",
            (Source::Framebuffer { .. }, Destination::Bound(_), _) => "glCopyTexSubImage1D",
            (Source::Framebuffer { .. }, Destination::Named(_), _) => "glCopyTextureSubImage1D",
        }
    }

    pub fn is_proxy(&self) -> bool {
        self.destination == Destination::Bound(gl::PROXY_TEXTURE_1D)
    }

    /// The coordinate of the first texel that it writes. A border texel has -1.
    pub fn first_texel(&self) -> i64 {
        match self.region {
            Region::Whole { border, .. } => -i64::from(border),
            Region::From { xoffset } => xoffset.into(),
        }
    }

    /// The same call with other pixels, if it takes any.
    pub fn with_pixels(self, pixels: Address) -> Self {
        match self.source {
            Source::Pixels { format, type_, .. } => Self { source: Source::Pixels { format, type_, pixels }, ..self },
            Source::Framebuffer { .. } => self,
        }
    }
}

/// The call as C would spell it.
impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self { level, width, .. } = self;
        match self.destination {
            Destination::Bound(target) => write!(f, "{}({}, {level}, ", self.name(), Name(target))?,
            Destination::Named(texture) => write!(f, "{}({texture}, {level}, ", self.name())?,
        }
        let extent = match self.region {
            Region::Whole { internal_format, border } => {
                write!(f, "{}, ", Name(internal_format)).map(|()| format!("{width}, {border}"))?
            }
            Region::From { xoffset } => write!(f, "{xoffset}, ").map(|()| width.to_string())?,
        };
        match self.source {
            Source::Pixels { format, type_, pixels } => {
                write!(f, "{extent}, {}, {}, {:#x})", Name(format), Name(type_), pixels.value())
            }
            Source::Framebuffer { x, y } => write!(f, "{x}, {y}, {extent})"),
        }
    }
}
