//! The two private symbols that libglvnd's `libGL.so.1` takes from `libGLX.so.0`.
//!
//! Where strandgl holds that name, the system's libGL could not otherwise be opened by its path. Both symbols lead
//! on to the system's libGLX, so a program that asks for the system's library gets all of it.
#![allow(non_snake_case, non_upper_case_globals)]

use crate::check::{foreign, search};
use crate::host::dynamic::{Library, Symbol};
use once_cell::sync::Lazy;
use std::ffi::{CStr, c_char, c_void};

/// A function of GLX 1.4. None has more parameters, and all pass in integer registers.
type CoreFunction = unsafe extern "C" fn(usize, usize, usize, usize, usize, usize) -> usize;

/// Finds a function by name, and keeps it in a place that a mutex guards.
type Loader = unsafe extern "C" fn(*const c_char, *mut c_void, *mut c_void) -> Option<Symbol>;

fn system_symbol(name: &CStr) -> Option<Symbol> {
    static GLX: Lazy<Option<Library>> = Lazy::new(|| {
        let library = search::load(&["libGLX.so.0"]);
        foreign::note_unseen("libGL.so.1");
        library
    });
    crate::api::guard(None, || GLX.as_ref()?.symbol(name))
}

unsafe extern "C" fn core_function<const INDEX: usize>(
    a: usize,
    b: usize,
    c: usize,
    d: usize,
    e: usize,
    f: usize,
) -> usize {
    let Some(table) = system_symbol(c"__GLXGL_CORE_FUNCTIONS") else { return 0 };
    // SAFETY: the system's libGL calls only the entries that its own libGLX has, with their arguments.
    unsafe { table.cast::<CoreFunction>().add(INDEX).read()(a, b, c, d, e, f) }
}

macro_rules! core_functions {
    ($($index:literal)+) => { [$(core_function::<$index>),+] };
}

/// One entry for each of the 39 functions of GLX 1.4, in an order that only libglvnd knows.
#[unsafe(no_mangle)]
static __GLXGL_CORE_FUNCTIONS: [CoreFunction; 39] = core_functions!(
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38
);

#[unsafe(no_mangle)]
unsafe extern "C" fn __glXGLLoadGLXFunction(
    name: *const c_char,
    place: *mut c_void,
    mutex: *mut c_void,
) -> Option<Symbol> {
    let loader = system_symbol(c"__glXGLLoadGLXFunction")?;
    // SAFETY: it is the system's function of the same name, and so of the same signature.
    unsafe { std::mem::transmute::<Symbol, Loader>(loader)(name, place, mutex) }
}
