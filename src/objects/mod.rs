//! Textures, buffers, programs, framebuffers and the surfaces of windows: data, and the rules that need no context.
#![forbid(unsafe_code)]

mod buffer;
mod claim;
pub mod framebuffer;
mod image;
mod image_unit;
mod loan;
mod names;
mod plane;
mod program;
mod program_code;
mod sampler;
mod storage;
mod surface;
mod surface_format;
pub mod texture;

pub use buffer::{Buffer, BufferRange, Mapping};
pub use claim::Claim;
pub use framebuffer::{Attachment, Framebuffer, Renderbuffer};
pub use image::{Image, Region, SAMPLE_POSITIONS, SAMPLES};
pub use image_unit::{Access, ImageUnit, Memory, Reach};
pub use loan::{BytesLoan, Lent, Loan};
pub use names::Names;
pub use plane::{Plane, View};
pub use program::{Program, Programs, Shader, ShaderOrProgram};
pub use program_code::{Location, ProgramCode, UniformValues};
pub use sampler::Sampler;
pub use storage::{OutOfMemory, Storage, filled, probe};
pub use surface::{Presenter, Surface};
pub use surface_format::{ColourDepth, SurfaceBuffer, SurfaceFormat};
pub use texture::Texture;

/// A counted reference to an object of a share group. It keeps the object alive after its name is deleted.
pub type Handle<T> = std::sync::Arc<qcell::QCell<T>>;

pub fn new_handle<T>(key: &Key, object: T) -> Handle<T> {
    Handle::new(key.cell(object))
}

/// Opens the handles of one share group: `key.ro(&handle)` to read, `key.rw(&handle)` to write. The key lies behind
/// the group's lock, so one lock covers all the objects that a command touches.
pub type Key = qcell::QCellOwner;
