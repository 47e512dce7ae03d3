//! Texture sampling (OpenGL 2.1, sections 3.8.6 to 3.8.9 and 3.8.14) for the invocations of a run.
//!
//! A lookup goes from `lookup.rs` through `cube.rs`, `footprint.rs` and `filter.rs` to `texels.rs`. The work goes one
//! image at a time, each taking the blocks that it has a share in, so that no inner loop chooses between faces or levels.

mod binding;
mod bound;
mod cube;
mod filter;
mod footprint;
mod lookup;
mod sampler;
mod texels;

pub use binding::BoundTexture;
pub use bound::BoundTextures;
pub use lookup::{Sampling, Scratch};
pub use sampler::Sampler;
