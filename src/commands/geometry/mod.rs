//! The commands that give vertices, and those that decide where primitives go.

pub mod array_object;
pub mod arrays;
pub mod draw;
pub mod evaluator;
pub mod feedback;
pub mod generic;
pub mod immediate;
