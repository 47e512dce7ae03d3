//! The fixed-function pipeline: vertices, clipping, rasterising, sampling and fragments.
//!
//! It knows no context and validates nothing. `docs/drawing.md` describes how it works.

mod input;
mod renderer;
pub mod state;
mod target;

pub use input::*;
pub use renderer::*;
pub use state::State;
pub use target::*;
