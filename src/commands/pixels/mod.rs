//! Moving pixels between the program, buffers and the framebuffer, and the state that governs it.

mod block;
mod client;
pub mod draw;
pub mod imaging;
pub mod read;
pub mod state;

pub use block::{Block, Extent};
pub use client::{Located, Pixels, checked_size};
