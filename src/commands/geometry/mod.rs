//! The commands that give vertices, and those that decide where primitives go.

pub mod array_object;
pub mod arrays;
pub mod draw;
pub mod evaluator;
pub mod feedback;
pub mod feedback_object;
mod format;
pub mod generic;
pub mod immediate;
pub mod indirect;
pub mod mode;
pub mod patch;
pub mod recorded;
pub mod transform_feedback;
pub mod vertex_binding;

pub use draw::instanced;
pub use format::packed;
