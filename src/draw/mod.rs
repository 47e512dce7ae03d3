//! The pipeline: vertices, clipping, rasterising, sampling and fragments.
//!
//! It knows no context and validates nothing. `docs/drawing.md` describes how it works, and in which order these modules
//! depend on each other.
#![deny(unsafe_code)]

mod area;
mod binner;
mod capture;
mod codec;
mod compute;
mod encoding;
mod fixed;
mod fragment;
mod geometry;
mod images;
mod input;
mod lanes;
mod memory;
mod raster;
mod renderer;
mod rounds;
mod sampling;
mod scene;
mod shaders;
mod shuffles;
mod srgb;
pub mod state;
mod stream;
mod target;
mod tessellation;
mod uniforms;
mod varyings;

pub use area::Area;
pub use capture::{Primitive, WindowVertex};
pub use geometry::{Progress, Recorded};
pub use images::PixelRow;
pub use input::*;
pub use lanes::set_bits;
pub use renderer::Renderer;
pub use scene::{Clear, ClearColour};
pub use shaders::{Shader, Shaders};
pub use state::State;
pub use stream::{Scalar, Stream};
pub use target::*;
pub use tessellation::Tessellation;
