//! The intermediate form, its optimiser and its interpreter, with no compiler above them.

mod control;
mod harness;
mod maths;
mod operations;
