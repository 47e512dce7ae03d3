//! Standing in for the system's GL libraries under `LD_PRELOAD`.
#![forbid(unsafe_code)]

use super::dynamic::{self, Library};
use std::ffi::{CString, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The library's names besides `libGL.so.1`. The Makefile puts a link of each beside it.
const NAMES: &str = include_str!("names.txt");

/// A wheel cannot hold links. In their place it has empty libraries that need strandgl, and this one needs them all.
pub const FORWARDERS: &str = "libstrandgl-names.so";

static PRELOADED: AtomicBool = AtomicBool::new(false);

/// Whether `LD_PRELOAD` has put strandgl in front of the system's libraries.
pub fn is_preloaded() -> bool {
    PRELOADED.load(Relaxed)
}

/// Call at load time. A harness that loads strandgl beside another GL keeps that one's names.
pub fn take_over_if_preloaded() {
    if is_listed() && Library::program().is_some_and(Library::is_strandgl) {
        PRELOADED.store(true, Relaxed);
        claim_names();
    }
}

/// Entries may be relative or hold `$LIB`, so only their last part is compared.
fn is_listed() -> bool {
    let Some(list) = std::env::var_os("LD_PRELOAD") else { return false };
    let Some(own_name) = dynamic::own_path().and_then(Path::file_name) else { return false };
    let mut entries = list.as_bytes().split(|byte| b" :".contains(byte));
    entries.any(|entry| Path::new(OsStr::from_bytes(entry)).file_name() == Some(own_name))
}

/// Makes the program's later `dlopen` of each name give strandgl. The library's run path leads the loader to the link
/// of that name, and the loader remembers every name by which it has once found a loaded file.
pub fn claim_names() {
    let names = NAMES.lines().filter_map(|name| CString::new(name).ok());
    let unclaimed = names.filter(|name| Library::loaded(name).is_none()).count();
    if unclaimed > 0 {
        load_forwarders();
    }
}

fn load_forwarders() -> Option<Library> {
    Library::open(&dynamic::c_path(&dynamic::own_path()?.with_file_name(FORWARDERS))).ok()
}
