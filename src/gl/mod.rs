//! The vocabulary of OpenGL, which every other folder speaks: enum values, versions and extensions.
#![forbid(unsafe_code)]

mod command;
mod features;

pub use command::Command;
pub use enums::*;
pub use features::{Features, Version};
use std::fmt;

#[allow(non_upper_case_globals)]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

/// A list of strings in one piece. Thousands of separate ones would each cost a relocation when the library loads.
struct Strings {
    text: &'static str,
    starts: &'static [u32],
}

impl Strings {
    fn get(&self, index: usize) -> &'static str {
        &self.text[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// Shows an enum value by its name, or in hexadecimal when it has none.
#[derive(Clone, Copy)]
pub struct Name(pub u32);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u16::try_from(self.0).ok().and_then(|value| NAMED.binary_search(&value).ok()) {
            Some(index) => write!(f, "GL_{}", NAMES.get(index)),
            None => write!(f, "{:#06x}", self.0),
        }
    }
}

/// Declares a Rust enum whose variants stand for GL enum values, with `from_gl` and `to_gl`.
#[macro_export]
#[doc(hidden)]
macro_rules! gl_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident = $value:ident),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u32)]
        $vis enum $name { $($(#[$doc])* $variant = $crate::gl::$value),+ }

        impl $crate::gl::Enum for $name {
            #[inline]
            fn from_gl(value: u32) -> Option<Self> {
                match value {
                    $($crate::gl::$value => Some(Self::$variant),)+
                    _ => None,
                }
            }

            #[inline]
            fn to_gl(self) -> u32 {
                self as u32
            }
        }
    };
}

/// A typed stand-in for a set of GL enum values.
pub trait Enum: Copy {
    fn from_gl(value: u32) -> Option<Self>;
    fn to_gl(self) -> u32;
}
