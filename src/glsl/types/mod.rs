//! The types of the language. A value of any of them is a row of scalars with no gaps, each one word or, if it is a double, two.

mod basic;
mod locations;
mod samplers;

use super::messages::Short;
pub use basic::{BOOL, BasicType, COUNTER, Component, FLOAT, INT, UINT, basic_type};
pub use locations::{Counting, Spot};
pub use samplers::sampler_types;
use std::{collections::HashMap, fmt, sync::Arc};

/// What is anywhere inside a type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents {
    /// Samplers, images or atomic counters.
    pub has_opaque: bool,
    pub has_doubles: bool,
    pub has_booleans: bool,
    pub has_integers: bool,
    pub has_matrices: bool,
}

impl Contents {
    fn add(&mut self, other: Self) {
        self.has_opaque |= other.has_opaque;
        self.has_doubles |= other.has_doubles;
        self.has_booleans |= other.has_booleans;
        self.has_integers |= other.has_integers;
        self.has_matrices |= other.has_matrices;
    }
}

#[derive(Debug, PartialEq)]
pub struct Array {
    pub element: Type,
    /// Nothing until a declaration or the linker gives it.
    pub length: Option<usize>,
}

#[derive(Debug)]
pub struct Field {
    pub name: Arc<str>,
    pub kind: Type,
    /// In words.
    pub offset: usize,
}

#[derive(Debug)]
pub struct Structure {
    /// Empty if it has none.
    pub name: Arc<str>,
    pub fields: Vec<Field>,
    by_name: HashMap<Arc<str>, usize>,
    size: usize,
    nesting: usize,
    contents: Contents,
}

impl Structure {
    pub fn new(name: Arc<str>) -> Self {
        let (fields, by_name) = Default::default();
        Self { name, fields, by_name, size: 0, nesting: 1, contents: Contents::default() }
    }

    pub fn add(&mut self, name: Arc<str>, kind: Type) {
        let offset = self.size;
        self.size = self.size.saturating_add(kind.size());
        self.nesting = self.nesting.max(kind.nesting() + 1);
        self.contents.add(kind.contents());

        self.by_name.insert(name.clone(), self.fields.len());
        self.fields.push(Field { name, kind, offset });
    }

    /// The one that has this word.
    pub fn index_at(&self, word: usize) -> usize {
        self.fields.partition_point(|field| field.offset <= word).saturating_sub(1)
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.by_name.get(name).map(|&index| &self.fields[index])
    }
}

/// Within a shader each definition is a type of its own. The linker compares them field by field.
impl PartialEq for Structure {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// That of something whose mistake has been reported. Nothing more is said about it.
    Invalid,
    Void,
    Basic(BasicType),
    Array(Arc<Array>),
    Structure(Arc<Structure>),
    /// One word, which names a subroutine of the type that has this name.
    Subroutine(Arc<str>),
}

impl Type {
    pub fn array(element: Self, length: Option<usize>) -> Self {
        Self::Array(Arc::new(Array { element, length }))
    }

    pub fn basic(&self) -> Option<BasicType> {
        if let Self::Basic(basic) = self { Some(*basic) } else { None }
    }

    pub fn as_array(&self) -> Option<&Array> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    /// The element of an array, and any other type itself.
    pub fn without_array(&self) -> &Self {
        self.as_array().map_or(self, |array| &array.element)
    }

    /// Itself if it is an array, then its element if that is one too, and so on.
    pub fn arrays(&self) -> impl Iterator<Item = &Array> {
        std::iter::successors(self.as_array(), |array| array.element.as_array())
    }

    /// What is left without all of those.
    pub fn innermost(&self) -> &Self {
        self.arrays().last().map_or(self, |array| &array.element)
    }

    /// How many of that it has. A length that it lacks counts as 1.
    pub fn element_count(&self) -> usize {
        self.arrays().fold(1, |count, array| count.saturating_mul(array.length.unwrap_or(1)))
    }

    /// The component of a basic type, or of an array of such.
    pub fn component(&self) -> Option<Component> {
        Some(self.innermost().basic()?.component)
    }

    pub fn lacks_any_length(&self) -> bool {
        self.arrays().any(|array| array.length.is_none())
    }

    /// Nothing unless it is an array that has one.
    pub fn array_length(&self) -> Option<usize> {
        self.as_array()?.length
    }

    pub fn lacks_length(&self) -> bool {
        self.as_array().is_some_and(|array| array.length.is_none())
    }

    /// In words.
    pub fn size(&self) -> usize {
        match self {
            Self::Invalid | Self::Void => 0,
            Self::Basic(basic) => basic.size(),
            Self::Array(array) => array.element.size().saturating_mul(array.length.unwrap_or(0)),
            Self::Structure(structure) => structure.size,
            Self::Subroutine(_) => 1,
        }
    }

    /// How deep its structures and its arrays of arrays nest.
    pub fn nesting(&self) -> usize {
        let own = if let Self::Structure(structure) = self.innermost() { structure.nesting } else { 0 };
        own + self.arrays().count().saturating_sub(1)
    }

    pub fn contents(&self) -> Contents {
        match self.innermost() {
            Self::Basic(basic) => Contents {
                has_opaque: basic.component.is_opaque(),
                has_doubles: basic.component == Component::Double,
                has_booleans: basic.component == Component::Bool,
                has_integers: basic.is_integer(),
                has_matrices: basic.has_columns(),
            },
            Self::Structure(structure) => structure.contents,
            Self::Subroutine(_) => Contents { has_opaque: true, ..Contents::default() },
            _ => Contents::default(),
        }
    }

    pub fn has_opaque(&self) -> bool {
        self.contents().has_opaque
    }

    pub fn is_one_integer(&self) -> bool {
        matches!(self.basic(), Some(INT | UINT))
    }

    /// What each of its words is.
    pub fn components(&self) -> Vec<Component> {
        match self {
            Self::Invalid | Self::Void => Vec::new(),
            Self::Subroutine(_) => vec![Component::Uint],
            Self::Basic(basic) => vec![basic.component; basic.size()],
            Self::Array(array) => array.element.components().repeat(array.length.unwrap_or(0)),
            Self::Structure(structure) => {
                structure.fields.iter().map(|field| field.kind.components()).collect::<Vec<_>>().concat()
            }
        }
    }
}

impl From<BasicType> for Type {
    fn from(basic: BasicType) -> Self {
        Self::Basic(basic)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid => f.write_str("?"),
            Self::Void => f.write_str("void"),
            Self::Basic(basic) => basic.fmt(f),
            Self::Array(_) => {
                self.innermost().fmt(f)?;
                self.arrays().try_for_each(|array| match array.length {
                    Some(length) => write!(f, "[{length}]"),
                    None => f.write_str("[]"),
                })
            }
            Self::Subroutine(name) => Short(name).fmt(f),
            Self::Structure(structure) if structure.name.is_empty() => f.write_str("struct"),
            Self::Structure(structure) => Short(&structure.name).fmt(f),
        }
    }
}

/// Such as `mix(vec2, vec2, float)`, for messages.
pub fn signature<'a>(name: &str, types: impl IntoIterator<Item = &'a Type>) -> String {
    const MOST_SHOWN: usize = 16;
    let shown = |(index, kind): (usize, &Type)| if index < MOST_SHOWN { kind.to_string() } else { "...".to_owned() };
    let types: Vec<_> = types.into_iter().take(MOST_SHOWN + 1).enumerate().map(shown).collect();
    format!("{}({})", Short(name), types.join(", "))
}
