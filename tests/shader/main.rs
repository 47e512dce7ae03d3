//! The intermediate form, its optimiser, its interpreter and its generated code, with no compiler above them.

mod control;
mod differential;
mod harness;
mod maths;
mod operations;
