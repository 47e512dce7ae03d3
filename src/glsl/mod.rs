//! The GLSL compiler: from source text to the programs of `shader`. Knows no context.
#![forbid(unsafe_code)]

mod reflection;

pub use reflection::*;
