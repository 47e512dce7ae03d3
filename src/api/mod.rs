//! The C boundary: exports, pointers to values, and the panic guard. Thin.

mod absent;
mod arguments;
mod check;
mod enter;
pub mod exports;
mod glvnd;
mod process;
mod results;
pub mod route;
pub mod strandgl;
pub mod types;
mod window;

use crate::{gl::Command, report};
use std::{
    ffi::c_void,
    panic::{AssertUnwindSafe, catch_unwind},
};

/// The export of the GL command with this name.
pub fn proc_address(name: &[u8]) -> Option<*const c_void> {
    Command::named(name).map(|command| exports::ADDRESSES.0[command.index()])
}

/// Runs the body of an export that is no GL command. A panic is reported and gives `fallback`.
pub fn guard<R>(fallback: R, body: impl FnOnce() -> R) -> R {
    report::shorten_panics();
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(fallback)
}
