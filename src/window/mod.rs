//! OSMesa, GLX and EGL: how a program gets a context and a framebuffer, and how its pictures reach X11.

mod binding;
mod choose;
pub mod egl;
pub mod glx;
mod handle;
pub mod osmesa;
mod request;
pub mod x11;

use crate::objects::{OutOfMemory, Surface, SurfaceFormat};
pub use binding::{Binding, last_bound};
pub use handle::Handle;
use std::sync::Arc;

/// An attribute list of GLX, EGL or OSMesa, as names and values.
pub type Attributes = [(i32, i32)];

/// The value that `attributes` gives to `name`. The last mention counts.
fn value_in(attributes: &Attributes, name: i32) -> Option<i32> {
    attributes.iter().rev().find(|pair| pair.0 == name).map(|pair| pair.1)
}

/// A framebuffer with no drawable. With `or_smaller` it shrinks until it can be had.
fn pbuffer(format: SurfaceFormat, mut size: [usize; 2], or_smaller: bool) -> Result<Arc<Surface>, OutOfMemory> {
    if or_smaller {
        size = size.map(|side| side.min(Surface::MAX_SIZE));
    }
    loop {
        match Surface::new(format, size, None) {
            Err(_) if or_smaller && size[1] > 1 => size[1] /= 2,
            surface => return surface.map(Arc::new),
        }
    }
}
