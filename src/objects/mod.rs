//! Textures, buffers, framebuffers and the surfaces of windows: data, and the rules that need no context.
#![forbid(unsafe_code)]

mod image;
mod storage;
mod surface;
pub mod texture;

pub use image::Image;
pub use storage::{OutOfMemory, Storage};
pub use surface::{Presenter, Surface, SurfaceBuffer, SurfaceFormat};
pub use texture::Texture;

/// A counted reference to an object of a share group. It keeps the object alive after its name is deleted.
pub type Handle<T> = std::sync::Arc<qcell::QCell<T>>;

/// Opens the handles of one share group: `key.ro(&handle)` to read, `key.rw(&handle)` to write. The key lies behind
/// the group's lock, so one lock covers all the objects that a command touches.
pub type Key = qcell::QCellOwner;
