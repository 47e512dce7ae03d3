//! Generates everything that follows from the Khronos registry and the command table.

#[path = "codegen/enums.rs"]
mod enums;
#[path = "codegen/features.rs"]
mod features;

use std::{env, fs, path::PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("enums.rs"), enums::rust()).unwrap();
    fs::write(out.join("features.rs"), features::rust()).unwrap();
}
