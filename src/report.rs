//! The library's only output: single lines on stderr.
#![forbid(unsafe_code)]

use std::{fmt, io::Write, panic, sync::Once};

/// Prints one line on stderr that starts with `strandgl:`.
#[macro_export]
#[doc(hidden)]
macro_rules! report {
    ($($text:tt)+) => { $crate::report::line(format_args!($($text)+)) };
}

/// One write, so that lines from several threads do not mix. A closed stderr is the host's business.
#[cold]
pub fn line(text: fmt::Arguments) {
    let line = format!("strandgl: {}\n", text.to_string().replace('\n', " "));
    std::io::stderr().write_all(line.as_bytes()).ok();
}

/// Makes a panic print one such line. The hook belongs to this library's own copy of the standard library.
pub fn shorten_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| panic::set_hook(Box::new(|info| report!("internal error, please report it: {info}"))));
}

/// For tests of the panic guard: panics if the library is built for that and `STRANDGL_INJECT_PANIC` names this place.
#[inline(always)]
pub fn inject_panic(place: &str) {
    if cfg!(feature = "inject-panic") {
        assert!(std::env::var_os("STRANDGL_INJECT_PANIC").is_none_or(|wanted| wanted != place), "an injected panic");
    }
}
