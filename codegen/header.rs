//! Makes `strandgl.h` with cbindgen.

use crate::{
    enums,
    registry::Registry,
    table::{self, Table},
};
use std::{fs, path::Path};

/// The hand-written exports and types that the header declares beside the GL commands.
const SOURCES: [&str; 2] = ["src/api/types.rs", "src/api/strandgl.rs"];

/// `<GL/gl.h>` declares a few pointer parameters as arrays, and compilers warn of the harmless difference.
const BEFORE_PROTOTYPES: &str = "#if defined(__clang__) ? __clang_major__ >= 15 : defined(__GNUC__) && __GNUC__ >= 11
#define STRANDGL_PUSHED_DIAGNOSTICS
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored \"-Warray-parameter\"
#endif";
const AFTER_PROTOTYPES: &str = "#ifdef STRANDGL_PUSHED_DIAGNOSTICS
#undef STRANDGL_PUSHED_DIAGNOSTICS
#pragma GCC diagnostic pop
#endif";

pub fn c(registry: &Registry, table: &Table, out: &Path) -> String {
    // The real exports hide inside macros, so cbindgen reads a plain list of their signatures.
    let declared = registry.commands.iter().filter(|(_, command)| !command.providers.is_empty());
    let signatures: String = declared
        .filter(|(name, _)| table::server(table, registry, name).is_some())
        .map(|(name, command)| {
            format!("{}#[no_mangle] pub extern \"C\" fn {name}{} {{}}\n", comment(name), command.public_signature())
        })
        .collect();
    let signatures_file = out.join("signatures.rs");
    fs::write(&signatures_file, signatures).expect("a writable OUT_DIR");

    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("a valid cbindgen.toml");
    config.after_includes = Some(format!("\n{}\n{BEFORE_PROTOTYPES}", enums::c(registry)));
    config.trailer = Some(format!("{AFTER_PROTOTYPES}\n{}", include_str!("osmesa.h").trim_end()));
    let mut builder = cbindgen::Builder::new().with_config(config);
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
        builder = builder.with_src(source);
    }
    let mut header = Vec::new();
    builder.with_src(signatures_file).generate().expect("sources that cbindgen can read").write(&mut header);
    String::from_utf8(header).expect("a UTF-8 header")
}

/// What `comments.txt` says of a command, as a doc comment. Each paragraph there follows a command's name.
fn comment(command: &str) -> String {
    let mut paragraphs = include_str!("comments.txt").split("\n\n");
    let text = paragraphs.find_map(|paragraph| paragraph.strip_prefix(command)?.strip_prefix('\n'));
    text.unwrap_or_default().lines().map(|line| format!("/// {line}\n")).collect()
}
