//! Scalars, vectors and matrices, and their keywords.

use super::samplers::{sampler_name, sampler_type};
use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, since},
        reflection::{BasicType, Component},
    },
    shader::SamplerType,
};
use std::fmt;

pub const FLOAT: BasicType = BasicType::vector(Component::Float, 1);
pub const INT: BasicType = BasicType::vector(Component::Int, 1);
pub const UINT: BasicType = BasicType::vector(Component::Uint, 1);
pub const BOOL: BasicType = BasicType::vector(Component::Bool, 1);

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
    ("mat2x2", BasicType::matrix(2, 2), since(120)),
    ("mat2x3", BasicType::matrix(2, 3), since(120)),
    ("mat2x4", BasicType::matrix(2, 4), since(120)),
    ("mat3x2", BasicType::matrix(3, 2), since(120)),
    ("mat3x3", BasicType::matrix(3, 3), since(120)),
    ("mat3x4", BasicType::matrix(3, 4), since(120)),
    ("mat4x2", BasicType::matrix(4, 2), since(120)),
    ("mat4x3", BasicType::matrix(4, 3), since(120)),
    ("mat4x4", BasicType::matrix(4, 4), since(120)),
];

/// The type with this keyword, and which shaders have it.
pub fn basic_type(name: &str) -> Option<(BasicType, Availability)> {
    let row = BASIC_TYPES.iter().find(|row| row.0 == name);
    row.map(|&(_, kind, availability)| (kind, availability))
        .or_else(|| sampler_type(name).map(|(sampler, availability)| (sampler.into(), availability)))
}

impl From<SamplerType> for BasicType {
    fn from(sampler: SamplerType) -> Self {
        Self::vector(Component::Sampler(sampler), 1)
    }
}

impl fmt::Display for BasicType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sampler() {
            Some(sampler) => f.write_str(&sampler_name(sampler)),
            None => f.write_str(BASIC_TYPES.iter().find(|row| row.1 == *self).map_or("?", |row| row.0)),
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

    pub(in crate::glsl) const fn of_floats(self) -> Self {
        Self { component: Component::Float, ..self }
    }

    pub(in crate::glsl) fn size(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    pub(in crate::glsl) fn has_columns(self) -> bool {
        self.columns > 1
    }

    pub(in crate::glsl) fn is_numeric(self) -> bool {
        self.component == Component::Float || self.is_integer()
    }

    pub(in crate::glsl) fn is_integer(self) -> bool {
        matches!(self.component, Component::Int | Component::Uint)
    }

    pub(in crate::glsl) fn sampler(self) -> Option<SamplerType> {
        if let Component::Sampler(sampler) = self.component { Some(sampler) } else { None }
    }
}
