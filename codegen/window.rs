//! Writes the constants and the exports of GLX, EGL and OSMesa. `src/api/window/mod.rs` says what becomes an export.

use roxmltree::{Document, Node};
use std::collections::BTreeMap;

const SOURCES: [(&str, &str); 3] = [
    ("egl", include_str!("../src/api/window/egl.rs")),
    ("glx", include_str!("../src/api/window/glx.rs")),
    ("osmesa", include_str!("../src/api/window/osmesa.rs")),
];

/// The part of an `export!` line that follows the name, given the export's number.
type Definition = Box<dyn Fn(usize) -> String>;

fn parse(xml: &'static [u8]) -> Document<'static> {
    Document::parse(std::str::from_utf8(xml).expect("the registry is UTF-8")).expect("the registry is XML")
}

/// The integer constants of a registry, without their prefix.
pub fn enums(xml: &'static [u8]) -> String {
    let constant = |node: Node| {
        let (_, name) = node.attribute("name")?.split_once('_')?;
        let value = node.attribute("value")?.trim_start_matches("EGL_CAST(EGLint,").trim_end_matches(')');
        let value = value
            .strip_prefix("0x")
            .map_or(value.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok().map(|v| v as i32))?;
        name.starts_with(char::is_alphabetic).then(|| format!("pub const {}: i32 = {value};\n", name.to_uppercase()))
    };
    parse(xml).descendants().filter(|node| node.has_tag_name("enum")).filter_map(constant).collect()
}

pub fn exports() -> String {
    let mut exports = BTreeMap::new();
    for xml in [khronos_api::GLX_XML, khronos_api::EGL_XML] {
        let document = parse(xml);
        let prototypes = document.descendants().filter(|node| node.has_tag_name("proto"));
        exports.extend(prototypes.map(|node| absent(&prototype(node))));
    }
    exports.extend(include_str!("later-window-commands.txt").lines().filter(|line| !line.starts_with('#')).map(absent));
    let own: BTreeMap<_, _> = SOURCES.into_iter().flat_map(|(module, source)| provided(module, source)).collect();
    let own_names: Vec<_> = own.keys().cloned().collect();
    exports.extend(own);

    let mut out = String::new();
    for (number, (name, definition)) in exports.iter().enumerate() {
        out += &format!("export!({number} {name}{});\n", definition(number));
    }
    let names: Vec<_> = exports.keys().collect();
    let is_provided: Vec<_> = names.iter().map(|name| own_names.contains(name)).collect();
    let addresses: String =
        names.iter().enumerate().map(|(number, name)| format!("{number} => {name} as _,\n")).collect();
    out + &format!(
        "pub const NAMES: [&str; {}] = {names:?};\n\
         pub const IS_PROVIDED: [bool; NAMES.len()] = {is_provided:?};\n\
         pub fn address(number: usize) -> *const c_void {{ match number {{\n{addresses}_ => std::ptr::null() }} }}\n",
        names.len()
    )
}

/// A command of the registry in C.
fn prototype(proto: Node) -> String {
    let text = |node: Node| node.descendants().filter(Node::is_text).filter_map(|n| n.text()).collect::<String>();
    let parameters: Vec<_> = proto.next_siblings().filter(|node| node.has_tag_name("param")).map(text).collect();
    format!("{}({})", text(proto), parameters.join(", "))
}

/// An export that fails, from a C prototype. It only passes its arguments on, so their registers are all that matters.
fn absent(prototype: &str) -> (String, Definition) {
    let (head, parameters) = prototype.trim_end_matches(')').split_once('(').expect("a prototype");
    let (result, name) = head.rsplit_once([' ', '*']).expect("a result type");
    let parameters = parameters.split_terminator(", ").enumerate().map(|(index, declaration)| {
        let is_float = declaration.contains("float ") && !declaration.contains('*');
        format!("p{index}: {}", if is_float { "f32" } else { "usize" })
    });
    let parameters = parameters.collect::<Vec<_>>().join(", ");
    let failure = match result {
        // GLX_BAD_CONTEXT, where zero means success.
        "int" => 5,
        "int64_t" | "EGLNativeFileDescriptorKHR" => -1,
        _ if name.contains("FenceFD") => -1,
        _ => 0,
    };
    (name.to_owned(), Box::new(move |number| format!("({parameters}) -> isize = {{ absent({number}); {failure} }}")))
}

/// The exports that a file of `src/api/window` defines.
fn provided(module: &str, source: &str) -> Vec<(String, Definition)> {
    let source = source.replace("\npub unsafe fn ", "\npub fn ");
    let mut definitions = BTreeMap::new();
    for function in source.split("\npub fn ").skip(1) {
        let (name, rest) = function.split_once('(').expect("a parameter list");
        let (signature, _) = rest.split_once(" {\n").expect("a body");
        let arguments: Vec<_> =
            signature.split(',').filter_map(|parameter| Some(parameter.split_once(':')?.0.trim())).collect();
        let note = if name.contains("Create") && name.contains("Context") { "; watch::forget_context" } else { "" };
        definitions.insert(name, format!("({signature} = {module}::{name}({}){note}", arguments.join(", ")));
    }
    for alias in source.lines().filter_map(|line| line.strip_prefix("pub use ")?.strip_suffix(';')) {
        let (original, name) = alias.split_once(" as ").expect("a second name");
        definitions.insert(name, definitions[original].replace(original, name));
    }
    definitions
        .into_iter()
        .map(|(name, text)| (name.to_owned(), Box::new(move |_| text.clone()) as Definition))
        .collect()
}
