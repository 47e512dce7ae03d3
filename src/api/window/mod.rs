//! The exports of GLX, EGL and OSMesa.
//!
//! `codegen/window.rs` reads the three files here. Each `pub fn` becomes an export with the same signature, and each
//! `pub use a as b` a second name for one. Every other name of the registries becomes an export that fails.
#![allow(non_snake_case)]

pub(super) mod arguments;
mod egl;
mod glx;
mod osmesa;

use crate::check::{self, driver::Interface, watch};
use crate::{host::dynamic::Symbol, report};
use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

/// Defines an export that runs `$body` behind the panic guard, or in check mode calls the system's function
/// and shows the result to `$note`.
macro_rules! export {
    ($number:literal $name:ident($($parameter:ident: $type:ty),* $(,)?) $(-> $result:ty)?
        = $body:expr $(; $note:path)?) => {
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($parameter: $type),*) $(-> $result)? {
            type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
            match forward($number) {
                // SAFETY: it is another library's function of the same name, and so of the same signature.
                Some(function) => {
                    let result = unsafe { std::mem::transmute::<_, Function>(function)($($parameter),*) };
                    $($note(result);)?
                    result
                }
                // SAFETY: the caller keeps to the specification of the function.
                None => crate::api::guard(Default::default(), || unsafe { $body }),
            }
        }
    };
}

#[allow(unused_unsafe, unused_variables, clippy::all, clippy::undocumented_unsafe_blocks)]
mod exports {
    use super::{absent, arguments::*, egl, forward, glx, osmesa, watch};
    include!(concat!(env!("OUT_DIR"), "/window_exports.rs"));
}

/// The system's function, if that must get the call.
fn forward(number: usize) -> Option<Symbol> {
    static FUNCTIONS: [AtomicPtr<c_void>; exports::NAMES.len()] = [const { AtomicPtr::new(ptr::null_mut()) }; _];
    let name = exports::NAMES[number];
    if !(check::is_on() || name.starts_with("OSMesa")) || name.contains("GetProcAddress") {
        return None;
    }
    super::guard(None, || {
        let interface = Interface::of(name);
        let driver = if check::is_on() { interface.driver() } else { interface.opened_by_program() }?;
        if name.contains("Make") || name == "eglReleaseThread" {
            crate::context::release_current();
            watch::leave_context();
        }
        driver.cached(&FUNCTIONS[number], name)
    })
}

/// The export with this name, be it of GL or of a window system. `interface` starts the name of the function asked.
fn proc_address(interface: &str, name: arguments::Text) -> Option<Symbol> {
    let name = name.get()?;
    let export = export_named(name);
    if check::is_on() { super::check::proc_address(Interface::of(interface), name, export) } else { export }
}

/// The export of a GL command, or of a window system's function that does more than fail.
pub(super) fn provided(name: &CStr) -> Option<Symbol> {
    export_named(name).filter(|_| number_of(name).is_none_or(|number| exports::IS_PROVIDED[number]))
}

fn export_named(name: &CStr) -> Option<Symbol> {
    let export = number_of(name).map(exports::address).or_else(|| super::proc_address(name.to_bytes()));
    Symbol::new(export?.cast_mut())
}

fn number_of(name: &CStr) -> Option<usize> {
    exports::NAMES.binary_search_by(|candidate| candidate.as_bytes().cmp(name.to_bytes())).ok()
}

/// The body of an export that strandgl does not provide.
fn absent(number: usize) {
    static REPORTED: [AtomicBool; exports::NAMES.len()] = [const { AtomicBool::new(false) }; _];
    let name = exports::NAMES[number];
    if name.starts_with("egl") {
        crate::window::egl::conclude::<()>(Err(crate::window::egl::names::BAD_PARAMETER));
    }
    if !REPORTED[number].swap(true, Relaxed) {
        report!("{name} is not provided: it fails and does nothing");
    }
}
