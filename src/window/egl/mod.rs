//! EGL 1.5 for desktop OpenGL, on X11 and with no window system. Section numbers are those of its specification.
#![forbid(unsafe_code)]

pub mod config;
pub mod context;
pub mod display;
pub mod surface;
pub mod sync;

use crate::objects::OutOfMemory;
use std::cell::Cell;

/// The `EGL_` constants, without that prefix.
pub mod names {
    include!(concat!(env!("OUT_DIR"), "/egl_enums.rs"));
}

/// An error code, such as `names::BAD_MATCH`.
pub type Error = i32;
pub type Result<T = ()> = std::result::Result<T, Error>;

thread_local! {
    static LAST_ERROR: Cell<Error> = const { Cell::new(names::SUCCESS) };
    /// With no OpenGL ES to start from, a thread starts with no API (section 3.7).
    static API: Cell<i32> = const { Cell::new(names::NONE) };
}

/// Ends a call: keeps its error for `eglGetError`.
pub fn conclude<T>(outcome: Result<T>) -> Option<T> {
    LAST_ERROR.set(outcome.as_ref().err().copied().unwrap_or(names::SUCCESS));
    outcome.ok()
}

pub fn take_error() -> Error {
    LAST_ERROR.replace(names::SUCCESS)
}

pub fn bind_api(api: i32) -> Result {
    require(api == names::OPENGL_API, names::BAD_PARAMETER)?;
    API.set(api);
    Ok(())
}

pub fn unbind_api() {
    API.set(names::NONE);
}

pub fn bound_api() -> i32 {
    API.get()
}

pub fn release_thread() {
    context::release();
    unbind_api();
}

pub fn require(condition: bool, error: Error) -> Result {
    if condition { Ok(()) } else { Err(error) }
}

fn bad_alloc(_: OutOfMemory) -> Error {
    names::BAD_ALLOC
}
