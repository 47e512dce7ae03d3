//! The vocabulary of OpenGL, which every other folder speaks: enum values, versions and extensions.
#![forbid(unsafe_code)]

mod features;

pub use enums::*;
pub use features::{Features, Version};
use std::fmt;

#[allow(non_upper_case_globals)]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

/// Shows an enum value by its name, or in hexadecimal when it has none.
#[derive(Clone, Copy)]
pub struct Name(pub u32);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match name_of(self.0) {
            Some(name) => write!(f, "GL_{name}"),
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
