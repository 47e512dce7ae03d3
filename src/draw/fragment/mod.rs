//! What happens to fragments. They wait in a queue, in blocks of four by two, and each stage then runs over the whole
//! queue, so that the cost of choosing stages is shared by many small shapes.
//!
//! Blocks in the queue may overlap. That is safe because each buffer is read and written within one stage, which takes
//! the blocks in order.

mod alpha;
mod band;
mod blend;
mod clear;
mod colour;
mod coverage;
mod depth_stencil;
mod formats;
mod interpolation;
mod outputs;
mod packing;
mod painter;
mod queue;
mod samples;
mod shading;

pub use band::Band;
pub use clear::clear;
pub use painter::{Painter, Workspace, drain};
pub use queue::{BLOCK_COLUMNS, BLOCK_HEIGHT, BLOCK_WIDTH, Block, Setup};
pub use samples::sample_offset;
