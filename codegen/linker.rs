//! Asks the linker what it accepts.

use std::{
    env,
    path::Path,
    process::{Command, Stdio},
};

/// Whether an empty library links with this argument. Not all linkers read scripts.
pub fn accepts(argument: &str, scratch: &Path) -> bool {
    let variable = |name| env::var(name).unwrap_or_default();
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.args(["-", "--crate-type=cdylib", "--target", &variable("TARGET"), &format!("-Clink-arg={argument}")]);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let outcome = rustc.arg("--out-dir").arg(scratch).stdin(Stdio::null()).output();
    outcome.is_ok_and(|outcome| outcome.status.success())
}
