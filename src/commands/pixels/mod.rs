//! Moving pixels between the program, buffers and the framebuffer, and the state that governs it.

mod argument;
mod compressed;
pub mod draw;
pub mod imaging;
pub mod read;
mod slab;
pub mod state;

pub use argument::{Located, Pixels, checked_size};
pub use compressed::CompressedPixels;
pub use slab::{Extent, Slab};
