//! The commands that give vertices, and those that decide where primitives go.

pub mod array_object;
pub mod arrays;
pub mod draw;
pub mod evaluator;
pub mod feedback;
mod format;
pub mod generic;
pub mod immediate;
pub mod mode;
pub mod recorded;
pub mod transform_feedback;

pub use format::packed;
