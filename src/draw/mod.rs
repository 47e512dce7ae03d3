//! The fixed-function pipeline: vertices, clipping, rasterising, sampling and fragments.
//!
//! It knows no context and validates nothing. `docs/drawing.md` describes how it works.
#![deny(unsafe_code)]

mod area;
mod binner;
mod capture;
mod fragment;
mod geometry;
mod images;
mod input;
mod lanes;
mod queue;
mod raster;
mod renderer;
mod sampling;
mod scene;
pub mod state;
mod target;
mod varyings;
mod workers;

pub use area::Area;
pub use capture::{Primitive, WindowVertex};
pub use fragment::{Clear, ClearColour};
pub use images::PixelRow;
pub use input::*;
pub use lanes::set_bits;
pub use renderer::Renderer;
pub use state::State;
pub use target::*;

/// Four components of 32 bits.
const MAX_TEXEL_BYTES: usize = 16;
