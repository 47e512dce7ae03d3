//! Reads the commands and enums of the Khronos registry.

use crate::features;
use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet};

/// Commands that an extension cannot be used without, although the registry does not list them under it.
const UNLISTED: [(&str, &str); 5] = [
    ("glMemoryBarrier", "GL_ARB_buffer_storage"),
    ("glBlendEquationEXT", "GL_EXT_blend_subtract"),
    ("glGetBooleanIndexedvEXT", "GL_EXT_transform_feedback"),
    ("glGetIntegerIndexedvEXT", "GL_EXT_transform_feedback"),
    ("glGetIntegeri_v", "GL_ARB_texture_multisample"),
];

pub struct Parameter {
    pub name: String,
    /// The Rust spelling of its type.
    pub ty: String,
    /// For a pointer to a fixed number of values, that number.
    pub len: Option<usize>,
}

#[derive(Default)]
pub struct Command {
    pub parameters: Vec<Parameter>,
    pub result: Option<String>,
    pub alias_of: Option<String>,
    /// The versions and provided extensions that hold it, such as `GL_VERSION_1_1`.
    pub providers: Vec<String>,
    /// Whether the core profile lacks it.
    pub legacy: bool,
}

pub struct Enum {
    pub name: String,
    /// The value as the registry spells it.
    pub literal: String,
    /// Whether a version or a provided extension holds it.
    pub provided: bool,
}

pub struct Registry {
    pub commands: BTreeMap<String, Command>,
    pub enums: Vec<Enum>,
}

impl Registry {
    pub fn load() -> Self {
        let xml = std::str::from_utf8(khronos_api::GL_XML).expect("the registry is UTF-8");
        let document = Document::parse(xml).expect("the registry is XML");
        let root = document.root_element();
        let mut commands: BTreeMap<_, _> = grandchildren(root, "commands", "command").map(command).collect();
        let later = include_str!("later-commands.txt").lines().filter(|line| !line.starts_with('#'));
        commands.extend(later.map(|name| (name.to_owned(), Command::default())));

        let versions = children(root, "feature").filter(|node| node.attribute("api") == Some("gl"));
        let mut provided_enums = BTreeSet::new();
        for provider in versions.chain(grandchildren(root, "extensions", "extension")) {
            if features::constant(name(provider)).is_none() {
                continue;
            }
            let on_desktop = |node: &Node| node.parent().and_then(|p| p.attribute("api")).is_none_or(|api| api == "gl");
            provided_enums.extend(grandchildren(provider, "require", "enum").filter(on_desktop).map(name));
            for node in grandchildren(provider, "require", "command").filter(on_desktop) {
                let command = commands.get_mut(name(node)).expect("a declared command");
                command.providers.push(name(provider).to_owned());
                match node.parent().and_then(|require| require.attribute("profile")) {
                    Some(profile) => command.legacy = profile == "compatibility",
                    // It brought `glGetPointerv` back to the core profile.
                    None if name(provider) == "GL_KHR_debug" => command.legacy = false,
                    None => command.legacy |= name(provider) == "GL_ARB_imaging" && command.providers.len() == 1,
                }
            }
            for node in grandchildren(provider, "remove", "command") {
                commands.get_mut(name(node)).expect("a declared command").legacy = true;
            }
        }

        for (name, provider) in UNLISTED {
            commands.get_mut(name).expect("a declared command").providers.push(provider.to_owned());
        }

        let enums = grandchildren(root, "enums", "enum").filter(|node| node.attribute("api") != Some("gles2"));
        let enums = enums.map(|node| Enum {
            name: name(node).to_owned(),
            literal: node.attribute("value").expect("a value").to_owned() + node.attribute("type").unwrap_or(""),
            provided: provided_enums.contains(name(node)),
        });
        Self { commands, enums: enums.collect() }
    }
}

impl Command {
    /// The parameter list and result in Rust.
    pub fn signature(&self) -> String {
        self.signature_with(str::to_owned)
    }

    /// The same with the registry's own names, which as raw identifiers may be Rust's keywords.
    pub fn public_signature(&self) -> String {
        self.signature_with(|name| format!("r#{}", name.trim_end_matches('_')))
    }

    fn signature_with(&self, spell: fn(&str) -> String) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|p| format!("{}: {}", spell(&p.name), p.ty)).collect();
        format!("({}){}", parameters.join(", "), self.result.as_ref().map_or(String::new(), |ty| format!(" -> {ty}")))
    }
}

fn children<'a, 'b>(node: Node<'a, 'b>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn grandchildren<'a, 'b>(node: Node<'a, 'b>, a: &'static str, b: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    children(node, a).flat_map(move |child| children(child, b))
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").expect("a name")
}

fn command(node: Node) -> (String, Command) {
    let (command_name, result) = declaration(children(node, "proto").next().expect("a prototype"));
    let parameters = children(node, "param").map(|node| {
        let (name, ty) = declaration(node);
        // Rust's keywords, and a function that the table calls.
        let name = if ["type", "ref", "in", "box", "image"].contains(&name.as_str()) { name + "_" } else { name };
        Parameter { name, ty, len: node.attribute("len").and_then(|len| len.parse().ok()) }
    });
    let command = Command {
        parameters: parameters.collect(),
        result: (result != "c_void").then_some(result),
        alias_of: children(node, "alias").next().map(|alias| name(alias).to_owned()),
        ..Command::default()
    };
    (command_name, command)
}

/// The name and Rust type of a C declaration such as `const void *const*indices`.
fn declaration(node: Node) -> (String, String) {
    let name = children(node, "name").next().and_then(|name| name.text()).expect("a name");
    let c_type: String = node.children().take_while(|n| !n.has_tag_name("name")).filter_map(|n| n.text()).collect();
    let mut parts = c_type.split('*');
    let base = parts.next().unwrap_or_default();
    let mut constant = base.contains("const");
    let mut ty = base.replace("const", "").trim().replace("void", "c_void");
    for qualifier in parts {
        ty = format!("*{} {ty}", if constant { "const" } else { "mut" });
        constant = qualifier.contains("const");
    }
    (name.to_owned(), ty)
}
