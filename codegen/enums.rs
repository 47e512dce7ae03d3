//! The enum values as Rust constants and C macros, and their names for messages.

use crate::registry::{Enum, Registry};
use std::collections::BTreeMap;

fn value(item: &Enum) -> Option<u32> {
    let literal = item.literal.trim_end_matches('u');
    literal.strip_prefix("0x").map_or_else(|| literal.parse(), |hex| u32::from_str_radix(hex, 16)).ok()
}

pub fn rust(registry: &Registry) -> String {
    let mut out = String::new();
    let mut names = BTreeMap::new();
    for (item, value) in registry.enums.iter().filter_map(|item| Some((item, value(item)?))) {
        let name = &item.name["GL_".len()..];
        let lead = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        out += &format!("pub const {lead}{name}: u32 = {value:#x};\n");
        // Small values and bits each have many meanings, so a name would mislead.
        if item.provided && (0x100..=0xffff).contains(&value) && !name.contains("_BIT_") && !name.ends_with("_BIT") {
            names.entry(value).or_insert(name);
        }
    }
    out + &format!("pub(super) static NAMED: [u16; {}] = {:?};\n", names.len(), names.keys().collect::<Vec<_>>())
        + &string_table("NAMES", names.into_values())
}

/// Declares a `gl::Strings`.
pub fn string_table<'a>(name: &str, strings: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut starts) = (String::new(), vec![0]);
    for string in strings {
        text += string;
        starts.push(text.len());
    }
    format!(
        "pub(super) static {name}: crate::gl::Strings = crate::gl::Strings {{ text: {text:?}, starts: &{starts:?} }};\n"
    )
}

/// The registry's own spelling makes a later definition by `<GL/glext.h>` identical, and so legal.
pub fn c(registry: &Registry) -> String {
    let provided = registry.enums.iter().filter(|item| item.provided);
    provided.map(|Enum { name, literal, .. }| format!("#ifndef {name}\n#define {name} {literal}\n#endif\n")).collect()
}
