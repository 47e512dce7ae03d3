//! Saying so, once, when a program ends up on another GL although strandgl is preloaded.
#![forbid(unsafe_code)]

use super::{findings, mode, search};
use crate::host::{dynamic, preload};
use crate::{context, report};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A library through which a program can reach a driver.
struct Entrance {
    file: &'static str,
    /// How the names start of the drivers that it loads when it is first used.
    drivers: Option<&'static str>,
}

const ENTRANCES: [Entrance; 5] = [
    Entrance { file: "libGL.so.1", drivers: None },
    Entrance { file: "libGLX.so.0", drivers: Some("libGLX_") },
    Entrance { file: "libEGL.so.1", drivers: Some("libEGL_") },
    Entrance { file: "libOSMesa.so.8", drivers: None },
    Entrance { file: "libOSMesa.so.6", drivers: None },
];

fn is_first_notice() -> bool {
    static SAID: AtomicBool = AtomicBool::new(false);
    preload::is_preloaded() && !SAID.swap(true, Relaxed)
}

/// The program has a context of the system's `file`, to which strandgl passes its calls.
pub fn note_passing_on(file: &str) {
    if !mode::is_on() && is_first_notice() {
        report!("this program opened the system's {file} past the preload, so that driver draws and strandgl does not");
    }
}

/// The program calls the system's `file` directly.
pub fn note_unseen(file: &str) {
    if !mode::is_on() {
        note_passing_on(file);
    } else if is_first_notice() {
        findings::bad_setup(&format!(
            "this program calls the system's {file} directly, so those calls are not checked"
        ));
    }
}

/// A program that never called strandgl may have drawn all the same. The libraries that it loaded tell.
pub fn look_for_unseen_driver() {
    if !preload::is_preloaded() || context::any_created() || findings::has_seen_gl() {
        return;
    }
    let paths = search::loaded_paths();
    // In the wheel, strandgl's other names are libraries of their own beside it.
    let is_ours = |path: &Path| Some(path) == dynamic::own_path() || path.with_file_name(preload::FORWARDERS).exists();
    let is_named =
        |path: &Path, start: &str| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start));
    let is_loaded = |start: &str| paths.iter().any(|path| is_named(path, start) && !is_ours(path));
    let was_used = |entrance: &&Entrance| {
        is_loaded(entrance.file) && (!search::is_linked(&[entrance.file]) || entrance.drivers.is_some_and(is_loaded))
    };
    if let Some(entrance) = ENTRANCES.iter().find(was_used) {
        note_unseen(entrance.file);
    }
}
