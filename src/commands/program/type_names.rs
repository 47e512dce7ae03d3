//! The enums for the types of GLSL.

use crate::{
    gl::*,
    glsl::{BasicType, Component},
    shader::{Dimension, SamplerType, TexelType},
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

fn sampler_type_name(SamplerType { dimension, is_shadow, texel }: SamplerType) -> u32 {
    let [float, int, uint, shadow] = match dimension {
        Dimension::D1 => [SAMPLER_1D, INT_SAMPLER_1D, UNSIGNED_INT_SAMPLER_1D, SAMPLER_1D_SHADOW],
        Dimension::D2 => [SAMPLER_2D, INT_SAMPLER_2D, UNSIGNED_INT_SAMPLER_2D, SAMPLER_2D_SHADOW],
        Dimension::D3 => [SAMPLER_3D, INT_SAMPLER_3D, UNSIGNED_INT_SAMPLER_3D, NONE],
        Dimension::Cube => [SAMPLER_CUBE, INT_SAMPLER_CUBE, UNSIGNED_INT_SAMPLER_CUBE, SAMPLER_CUBE_SHADOW],
        Dimension::Rectangle => {
            [SAMPLER_2D_RECT, INT_SAMPLER_2D_RECT, UNSIGNED_INT_SAMPLER_2D_RECT, SAMPLER_2D_RECT_SHADOW]
        }
        Dimension::D1Array => {
            [SAMPLER_1D_ARRAY, INT_SAMPLER_1D_ARRAY, UNSIGNED_INT_SAMPLER_1D_ARRAY, SAMPLER_1D_ARRAY_SHADOW]
        }
        Dimension::D2Array => {
            [SAMPLER_2D_ARRAY, INT_SAMPLER_2D_ARRAY, UNSIGNED_INT_SAMPLER_2D_ARRAY, SAMPLER_2D_ARRAY_SHADOW]
        }
        Dimension::Buffer => [SAMPLER_BUFFER, INT_SAMPLER_BUFFER, UNSIGNED_INT_SAMPLER_BUFFER, NONE],
        Dimension::D2Multisample => {
            [SAMPLER_2D_MULTISAMPLE, INT_SAMPLER_2D_MULTISAMPLE, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, NONE]
        }
        Dimension::D2MultisampleArray => [
            SAMPLER_2D_MULTISAMPLE_ARRAY,
            INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            NONE,
        ],
    };
    match texel {
        TexelType::Float if is_shadow => shadow,
        TexelType::Float => float,
        TexelType::Int => int,
        TexelType::Uint => uint,
    }
}
