//! Generates everything that follows from the Khronos registry and the command table, and sets the link flags.

#[path = "codegen"]
mod codegen {
    pub mod coverage;
    pub mod enums;
    pub mod exports;
    pub mod features;
    pub mod header;
    pub mod linker;
    pub mod registry;
    pub mod table;
    pub mod window;
}

use codegen::*;
use std::{env, fs, path::PathBuf};

const LINK_FLAGS: [&str; 5] = [
    // Program binaries name the build that made them.
    "--build-id=sha1",
    // A preload then answers `dlopen("libGL.so.1")` too.
    "-soname,libGL.so.1",
    // Otherwise GetProcAddress would hand out the functions of a libGL that was loaded first.
    "-Bsymbolic-functions",
    // Programs call `dlclose` while threads still run our code.
    "-z,nodelete",
    // So that the library finds its other names: see `host::preload`. The old tag comes before `LD_LIBRARY_PATH`.
    "--disable-new-dtags,-rpath,$ORIGIN",
];

fn main() {
    for input in ["cbindgen.toml", "src/api/table", "codegen/order.ld"] {
        println!("cargo::rerun-if-changed={input}");
    }
    for flag in LINK_FLAGS {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{flag}");
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let order = format!("-T{}/codegen/order.ld", env::var("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    if linker::accepts(&order, &out) {
        println!("cargo::rustc-cdylib-link-arg={order}");
    }

    let write = |file: &str, text: String| fs::write(out.join(file), text).expect("a writable OUT_DIR");
    let registry = registry::Registry::load();
    let table = table::load(&registry);
    write("enums.rs", enums::rust(&registry));
    write("features.rs", features::rust());
    write("commands.rs", exports::names(&registry));
    write("exports.rs", exports::rust(&registry, &table));
    write("glx_enums.rs", window::enums(khronos_api::GLX_XML));
    write("egl_enums.rs", window::enums(khronos_api::EGL_XML));
    write("window_exports.rs", window::exports());
    write("strandgl.h", header::c(&registry, &table, &out));
    write("coverage.md", coverage::markdown(&registry, &table));
}
