//! Texture sampling (OpenGL 3.3, sections 3.8.10 to 3.8.17) for the invocations of a run.
//!
//! A lookup goes from `lookup.rs` through `cube.rs`, `footprint.rs` and `taps.rs` to `gather.rs` and `filter.rs`, or from
//! `footprint.rs` to `bytes/`. The work goes one image at a time, each taking the blocks that it has a share in, so that
//! no inner loop chooses between faces or levels. `textureGather` starts in `four_texels.rs`.

mod binding;
mod bound;
mod bytes;
mod cube;
mod filter;
mod footprint;
mod four_texels;
mod gather;
mod level_query;
mod lookup;
mod places;
mod sampler;
mod seams;
mod taps;
mod texels;
mod unfiltered;
mod wide;

pub use binding::BoundTexture;
pub use bound::{BoundTextures, Samplers};
pub use lookup::{Sampling, Scratch};
