//! What the loader and AddressSanitizer call. A preload lands in every shell and helper that a program starts, so none
//! of this starts a thread, keeps a file open or changes `errno`.

use crate::check::{findings, foreign};
use crate::host::{preload, processors::Processors};
use std::ffi::c_char;

#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = at_load;

/// The loader runs this after the program's `atexit` handlers, which may still call GL.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = at_exit;

extern "C" fn at_load() {
    // SAFETY: the address is that of this thread's `errno`.
    let errno = unsafe { libc::__errno_location().read() };
    super::guard((), || {
        Processors::remember();
        preload::take_over_if_preloaded();
    });
    // SAFETY: as above.
    unsafe { libc::__errno_location().write(errno) };
}

extern "C" fn at_exit() {
    super::guard((), || {
        foreign::look_for_unseen_driver();
        findings::summarise();
    });
}

/// AddressSanitizer refuses to start behind any preload, in case that replaces `malloc`. strandgl does not.
#[unsafe(no_mangle)]
extern "C" fn __asan_default_options() -> *const c_char {
    c"verify_asan_link_order=0".as_ptr()
}
