//! Programs, whatever their source: one intermediate form, its optimiser and its interpreter. Knows no context.
#![forbid(unsafe_code)]

mod interface;
pub mod limits;

pub use interface::*;

/// A program for one stage, ready to run.
#[derive(Debug)]
pub struct Executable {}
