//! Scalars, vectors and matrices, and their keywords.

use super::samplers::{sampler_name, sampler_type};
use crate::{
    glsl::dialect::{ALWAYS, Availability, rule, since},
    shader::{Dimension, ImageType, SamplerType},
};
use std::fmt;

/// What the components of a variable are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    Float,
    /// Two words, the low one first.
    Double,
    Int,
    Uint,
    /// A uniform holds 0 or 1.
    Bool,
    /// A uniform holds the index of a texture unit.
    Sampler(SamplerType),
    /// A uniform holds the index of an image unit.
    Image(ImageType),
    /// `atomic_uint`
    Counter,
}

impl Component {
    /// In words.
    #[inline]
    pub const fn width(self) -> usize {
        if matches!(self, Self::Double) { 2 } else { 1 }
    }

    pub(in crate::glsl) fn is_real(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    pub(in crate::glsl) fn is_opaque(self) -> bool {
        matches!(self, Self::Sampler(_) | Self::Image(_) | Self::Counter)
    }
}

/// A scalar, a vector of `rows` components, or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BasicType {
    pub component: Component,
    pub columns: u8,
    pub rows: u8,
}

pub const FLOAT: BasicType = BasicType::vector(Component::Float, 1);
pub const INT: BasicType = BasicType::vector(Component::Int, 1);
pub const UINT: BasicType = BasicType::vector(Component::Uint, 1);
pub const BOOL: BasicType = BasicType::vector(Component::Bool, 1);
pub const COUNTER: BasicType = BasicType::vector(Component::Counter, 1);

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
    ("uint", UINT, since(130)),
    ("uvec2", UINT.with_rows(2), since(130)),
    ("uvec3", UINT.with_rows(3), since(130)),
    ("uvec4", UINT.with_rows(4), since(130)),
    ("bool", BOOL, ALWAYS),
    ("bvec2", BOOL.with_rows(2), ALWAYS),
    ("bvec3", BOOL.with_rows(3), ALWAYS),
    ("bvec4", BOOL.with_rows(4), ALWAYS),
    ("mat2", BasicType::matrix(2, 2), ALWAYS),
    ("mat3", BasicType::matrix(3, 3), ALWAYS),
    ("mat4", BasicType::matrix(4, 4), ALWAYS),
    ("mat2x2", BasicType::matrix(2, 2), since(120).in_es_since(300)),
    ("mat2x3", BasicType::matrix(2, 3), since(120).in_es_since(300)),
    ("mat2x4", BasicType::matrix(2, 4), since(120).in_es_since(300)),
    ("mat3x2", BasicType::matrix(3, 2), since(120).in_es_since(300)),
    ("mat3x3", BasicType::matrix(3, 3), since(120).in_es_since(300)),
    ("mat3x4", BasicType::matrix(3, 4), since(120).in_es_since(300)),
    ("mat4x2", BasicType::matrix(4, 2), since(120).in_es_since(300)),
    ("mat4x3", BasicType::matrix(4, 3), since(120).in_es_since(300)),
    ("mat4x4", BasicType::matrix(4, 4), since(120).in_es_since(300)),
    ("atomic_uint", COUNTER, rule::COUNTERS),
];

/// The type with this keyword, and which shaders have it.
pub fn basic_type(name: &str) -> Option<(BasicType, Availability)> {
    let sampler = || sampler_type(name).map(|(sampler, availability)| (sampler.into(), availability));
    listed_type(name).or_else(|| double_type(name)).or_else(sampler).or_else(|| image_type(name))
}

fn listed_type(name: &str) -> Option<(BasicType, Availability)> {
    BASIC_TYPES.iter().find(|row| row.0 == name).map(|&(_, kind, availability)| (kind, availability))
}

/// There is one for each type of floats.
fn double_type(name: &str) -> Option<(BasicType, Availability)> {
    let like = if name == "double" { "float" } else { name.strip_prefix('d').filter(|&rest| rest != "float")? };
    let (kind, _) = listed_type(like).filter(|(kind, _)| kind.component == Component::Float)?;
    Some((kind.of(Component::Double), rule::DOUBLES))
}

/// There is one for each sampler that does not compare.
fn image_type(name: &str) -> Option<(BasicType, Availability)> {
    let (prefix, suffix) = name.split_once("image")?;
    let (SamplerType { dimension, texel, .. }, _) =
        sampler_type(&format!("{prefix}sampler{suffix}")).filter(|(sampler, _)| !sampler.is_shadow)?;
    let is_in_es = matches!(dimension, Dimension::D2 | Dimension::D3 | Dimension::Cube | Dimension::D2Array);
    Some((ImageType { dimension, texel }.into(), if is_in_es { rule::IMAGES } else { rule::IMAGES.not_in_es() }))
}

impl From<ImageType> for BasicType {
    fn from(image: ImageType) -> Self {
        Self::vector(Component::Image(image), 1)
    }
}

impl From<SamplerType> for BasicType {
    fn from(sampler: SamplerType) -> Self {
        Self::vector(Component::Sampler(sampler), 1)
    }
}

impl fmt::Display for BasicType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.component {
            Component::Sampler(sampler) => f.write_str(&sampler_name(sampler)),
            Component::Image(ImageType { dimension, texel }) => f.write_str(
                &sampler_name(SamplerType { dimension, is_shadow: false, texel }).replace("sampler", "image"),
            ),
            Component::Double if self.count() == 1 => f.write_str("double"),
            Component::Double => write!(f, "d{}", self.of(Component::Float)),
            _ => f.write_str(BASIC_TYPES.iter().find(|row| row.1 == *self).map_or("?", |row| row.0)),
        }
    }
}

impl BasicType {
    pub(in crate::glsl) const fn vector(component: Component, rows: u8) -> Self {
        Self { component, columns: 1, rows }
    }

    pub(in crate::glsl) const fn matrix(columns: u8, rows: u8) -> Self {
        Self { component: Component::Float, columns, rows }
    }

    pub(in crate::glsl) const fn with_rows(self, rows: u8) -> Self {
        Self { rows, ..self }
    }

    pub(in crate::glsl) const fn of(self, component: Component) -> Self {
        Self { component, ..self }
    }

    /// Of its components.
    #[inline]
    pub fn count(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    /// In words.
    #[inline]
    pub fn size(self) -> usize {
        self.count() * self.component.width()
    }

    pub(in crate::glsl) fn column(self) -> Self {
        Self { columns: 1, ..self }
    }

    pub(in crate::glsl) fn has_columns(self) -> bool {
        self.columns > 1
    }

    pub(in crate::glsl) fn is_numeric(self) -> bool {
        self.component.is_real() || self.is_integer()
    }

    pub(in crate::glsl) fn is_integer(self) -> bool {
        matches!(self.component, Component::Int | Component::Uint)
    }

    pub(in crate::glsl) fn sampler(self) -> Option<SamplerType> {
        if let Component::Sampler(sampler) = self.component { Some(sampler) } else { None }
    }
}
