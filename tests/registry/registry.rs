//! The enums and commands of each version and extension, read afresh so that a fault of `codegen/` cannot hide.

use roxmltree::{Document, Node};
use strandgl::gl::Version;

#[derive(Clone)]
pub struct Enum {
    pub name: String,
    pub value: u32,
}

impl Enum {
    pub fn is_bit(&self) -> bool {
        self.name.contains("_BIT_") || self.name.ends_with("_BIT") || self.name.contains("_ALL_")
    }
}

/// A version or an extension, with what it adds to the compatibility profile.
pub struct Provider {
    pub name: String,
    pub enums: Vec<Enum>,
    pub commands: Vec<String>,
}

pub struct Registry {
    pub enums: Vec<Enum>,
    pub versions: Vec<(Version, Provider)>,
    /// What the core profile lacks.
    pub removed: Provider,
    extensions: Vec<Provider>,
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").unwrap()
}

fn is_desktop(node: &Node) -> bool {
    node.attribute("api").is_none_or(|api| api == "gl")
}

impl Registry {
    pub fn load() -> Self {
        let document = Document::parse(std::str::from_utf8(khronos_api::GL_XML).unwrap()).unwrap();
        let tagged = |tag| document.descendants().filter(move |node| node.has_tag_name(tag)).filter(is_desktop);
        let with_value = |node: Node| {
            let text = node.attribute("value")?;
            let value = text.strip_prefix("0x").map_or(text.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
            Some(Enum { name: name(node).into(), value })
        };
        let enums: Vec<_> = tagged("enum").filter_map(with_value).collect();
        let by_name: std::collections::HashMap<_, _> = enums.iter().map(|item| (item.name.as_str(), item)).collect();
        let listed = |node: Node, list: &str| {
            let lists = node.children().filter(|child| child.has_tag_name(list)).filter(is_desktop);
            let names = |tag| lists.clone().flat_map(|r| r.children()).filter(move |n| n.has_tag_name(tag)).map(name);
            Provider {
                name: name(node).into(),
                enums: names("enum").filter_map(|name| by_name.get(name).copied().cloned()).collect(),
                commands: names("command").map(str::to_owned).collect(),
            }
        };
        let provider = |node: Node| listed(node, "require");
        let removed = listed(tagged("feature").find(|&node| name(node) == "GL_VERSION_3_2").unwrap(), "remove");
        let version = |node: Node| (Version::parse(node.attribute("number").unwrap()).unwrap(), provider(node));
        let (versions, extensions) =
            (tagged("feature").map(version).collect(), tagged("extension").map(provider).collect());
        Self { enums, versions, removed, extensions }
    }

    pub fn extension(&self, name: &str) -> Option<&Provider> {
        self.extensions.iter().find(|extension| extension.name == name)
    }

    pub fn name_of(&self, value: u32) -> &str {
        &self.enums.iter().find(|item| item.value == value).unwrap().name
    }
}
