//! The types of the language. A value of any of them is a row of scalars, each one word, with no gaps.

use super::{
    dialect::{ALWAYS, Availability, Extension, since},
    messages::Short,
    reflection::{BasicType, Component},
};
use crate::shader::{Dimension, SamplerType};
use std::{collections::HashMap, fmt, sync::Arc};

pub const FLOAT: BasicType = BasicType::vector(Component::Float, 1);
pub const INT: BasicType = BasicType::vector(Component::Int, 1);
pub const BOOL: BasicType = BasicType::vector(Component::Bool, 1);

const RECTANGLES: Availability = ALWAYS.with(Extension::TextureRectangle);
const ARRAYS: Availability = ALWAYS.with(Extension::TextureArray);

const fn sampler(dimension: Dimension, is_shadow: bool) -> BasicType {
    BasicType::vector(
        Component::Sampler(SamplerType { dimension, is_shadow, texel: crate::shader::TexelType::Float }),
        1,
    )
}

/// Messages use the first name that a type has here.
const BASIC_TYPES: &[(&str, BasicType, Availability)] = &[
    ("float", FLOAT, ALWAYS),
    ("vec2", FLOAT.with_rows(2), ALWAYS),
    ("vec3", FLOAT.with_rows(3), ALWAYS),
    ("vec4", FLOAT.with_rows(4), ALWAYS),
    ("int", INT, ALWAYS),
    ("ivec2", INT.with_rows(2), ALWAYS),
    ("ivec3", INT.with_rows(3), ALWAYS),
    ("ivec4", INT.with_rows(4), ALWAYS),
    ("bool", BOOL, ALWAYS),
    ("bvec2", BOOL.with_rows(2), ALWAYS),
    ("bvec3", BOOL.with_rows(3), ALWAYS),
    ("bvec4", BOOL.with_rows(4), ALWAYS),
    ("mat2", BasicType::matrix(2, 2), ALWAYS),
    ("mat3", BasicType::matrix(3, 3), ALWAYS),
    ("mat4", BasicType::matrix(4, 4), ALWAYS),
    ("mat2x2", BasicType::matrix(2, 2), since(120)),
    ("mat2x3", BasicType::matrix(2, 3), since(120)),
    ("mat2x4", BasicType::matrix(2, 4), since(120)),
    ("mat3x2", BasicType::matrix(3, 2), since(120)),
    ("mat3x3", BasicType::matrix(3, 3), since(120)),
    ("mat3x4", BasicType::matrix(3, 4), since(120)),
    ("mat4x2", BasicType::matrix(4, 2), since(120)),
    ("mat4x3", BasicType::matrix(4, 3), since(120)),
    ("mat4x4", BasicType::matrix(4, 4), since(120)),
    ("sampler1D", sampler(Dimension::D1, false), ALWAYS),
    ("sampler2D", sampler(Dimension::D2, false), ALWAYS),
    ("sampler3D", sampler(Dimension::D3, false), ALWAYS),
    ("samplerCube", sampler(Dimension::Cube, false), ALWAYS),
    ("sampler1DShadow", sampler(Dimension::D1, true), ALWAYS),
    ("sampler2DShadow", sampler(Dimension::D2, true), ALWAYS),
    ("sampler2DRect", sampler(Dimension::Rectangle, false), RECTANGLES),
    ("sampler2DRectShadow", sampler(Dimension::Rectangle, true), RECTANGLES),
    ("sampler1DArray", sampler(Dimension::D1Array, false), ARRAYS),
    ("sampler2DArray", sampler(Dimension::D2Array, false), ARRAYS),
    ("sampler1DArrayShadow", sampler(Dimension::D1Array, true), ARRAYS),
    ("sampler2DArrayShadow", sampler(Dimension::D2Array, true), ARRAYS),
];

/// The type with this keyword, and which shaders have it.
pub fn basic_type(name: &str) -> Option<(BasicType, Availability)> {
    BASIC_TYPES.iter().find(|row| row.0 == name).map(|&(_, kind, availability)| (kind, availability))
}

impl BasicType {
    pub(super) const fn vector(component: Component, rows: u8) -> Self {
        Self { component, columns: 1, rows }
    }

    pub(super) const fn matrix(columns: u8, rows: u8) -> Self {
        Self { component: Component::Float, columns, rows }
    }

    pub(super) const fn with_rows(self, rows: u8) -> Self {
        Self { rows, ..self }
    }

    pub(super) const fn of_floats(self) -> Self {
        Self { component: Component::Float, ..self }
    }

    pub(super) fn size(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    pub(super) fn has_columns(self) -> bool {
        self.columns > 1
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self.component, Component::Float | Component::Int)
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
    has_samplers: bool,
}

impl Structure {
    pub fn new(name: Arc<str>) -> Self {
        let (fields, by_name) = Default::default();
        Self { name, fields, by_name, size: 0, nesting: 1, has_samplers: false }
    }

    pub fn add(&mut self, name: Arc<str>, kind: Type) {
        let offset = self.size;
        self.size += kind.size();
        self.nesting = self.nesting.max(kind.nesting() + 1);
        self.has_samplers |= kind.has_samplers();

        self.by_name.insert(name.clone(), self.fields.len());
        self.fields.push(Field { name, kind, offset });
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

    pub fn lacks_length(&self) -> bool {
        self.as_array().is_some_and(|array| array.length.is_none())
    }

    /// In words.
    pub fn size(&self) -> usize {
        match self {
            Self::Invalid | Self::Void => 0,
            Self::Basic(basic) => basic.size(),
            Self::Array(array) => array.element.size() * array.length.unwrap_or(0),
            Self::Structure(structure) => structure.size,
        }
    }

    /// How deep its structures nest.
    pub fn nesting(&self) -> usize {
        if let Self::Structure(structure) = self.without_array() { structure.nesting } else { 0 }
    }

    pub fn has_samplers(&self) -> bool {
        match self.without_array() {
            Self::Basic(basic) => matches!(basic.component, Component::Sampler(_)),
            Self::Structure(structure) => structure.has_samplers,
            _ => false,
        }
    }

    /// What each of its words is.
    pub fn components(&self) -> Vec<Component> {
        match self {
            Self::Invalid | Self::Void => Vec::new(),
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
            Self::Basic(basic) => f.write_str(BASIC_TYPES.iter().find(|row| row.1 == *basic).map_or("?", |row| row.0)),
            Self::Array(array) => match array.length {
                Some(length) => write!(f, "{}[{length}]", array.element),
                None => write!(f, "{}[]", array.element),
            },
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
