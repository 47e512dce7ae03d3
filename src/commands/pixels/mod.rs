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

use crate::context::Context;

/// Must precede packing in a command that does not finish all drawing: the scene may sample the pack buffer.
fn finish_sampling_pack_buffer(gl: &mut Context) {
    if let Some(buffer) = gl.buffers.pack.clone() {
        gl.finish_sampling(&buffer);
    }
}
