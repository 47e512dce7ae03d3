//! The commands that give vertices, and those that decide where primitives go.

pub mod arrays;
pub mod draw;
pub mod evaluator;
pub mod feedback;
pub mod immediate;
