//! The enums for the types of GLSL.

use crate::{
    commands::texture::sampler_types::sampler_type_name,
    gl::*,
    glsl::{BasicType, Component},
};

pub fn type_name(BasicType { component, columns, rows }: BasicType) -> u32 {
    let by_rows = match (component, columns) {
        (Component::Sampler(sampler), _) => return sampler_type_name(sampler),
        (Component::Int, _) => [INT, INT_VEC2, INT_VEC3, INT_VEC4],
        (Component::Uint, _) => [UNSIGNED_INT, UNSIGNED_INT_VEC2, UNSIGNED_INT_VEC3, UNSIGNED_INT_VEC4],
        (Component::Bool, _) => [BOOL, BOOL_VEC2, BOOL_VEC3, BOOL_VEC4],
        (Component::Float, 1) => [FLOAT, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4],
        (Component::Float, 2) => [NONE, FLOAT_MAT2, FLOAT_MAT2x3, FLOAT_MAT2x4],
        (Component::Float, 3) => [NONE, FLOAT_MAT3x2, FLOAT_MAT3, FLOAT_MAT3x4],
        (Component::Float, _) => [NONE, FLOAT_MAT4x2, FLOAT_MAT4x3, FLOAT_MAT4],
    };
    by_rows[usize::from(rows) - 1]
}
