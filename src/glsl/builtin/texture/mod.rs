//! The texture functions (GLSL 4.50, section 8.9, and the extensions that add to it).

mod catalogue;
mod lookup;
mod sample;

pub use catalogue::{TextureFunction, texture_functions};
pub use lookup::Lookup;
