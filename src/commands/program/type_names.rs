//! The enums for the types of GLSL.

use crate::{
    commands::texture::sampler_types::sampler_type_name,
    gl::*,
    glsl::{BasicType, Component},
    shader::{Dimension, ImageType, TexelType},
};

pub fn type_name(BasicType { component, columns, rows }: BasicType) -> u32 {
    let by_rows = match (component, columns) {
        (Component::Sampler(sampler), _) => return sampler_type_name(sampler),
        (Component::Image(image), _) => return image_type_name(image),
        (Component::Counter, _) => return UNSIGNED_INT_ATOMIC_COUNTER,
        (Component::Double, 1) => [DOUBLE, DOUBLE_VEC2, DOUBLE_VEC3, DOUBLE_VEC4],
        (Component::Double, 2) => [NONE, DOUBLE_MAT2, DOUBLE_MAT2x3, DOUBLE_MAT2x4],
        (Component::Double, 3) => [NONE, DOUBLE_MAT3x2, DOUBLE_MAT3, DOUBLE_MAT3x4],
        (Component::Double, _) => [NONE, DOUBLE_MAT4x2, DOUBLE_MAT4x3, DOUBLE_MAT4],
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

fn image_type_name(ImageType { dimension, texel }: ImageType) -> u32 {
    let of_floats = match dimension {
        Dimension::D1 => IMAGE_1D,
        Dimension::D2 => IMAGE_2D,
        Dimension::D3 => IMAGE_3D,
        Dimension::Rectangle => IMAGE_2D_RECT,
        Dimension::Cube => IMAGE_CUBE,
        Dimension::Buffer => IMAGE_BUFFER,
        Dimension::D1Array => IMAGE_1D_ARRAY,
        Dimension::D2Array => IMAGE_2D_ARRAY,
        Dimension::CubeArray => IMAGE_CUBE_MAP_ARRAY,
        Dimension::D2Multisample => IMAGE_2D_MULTISAMPLE,
        Dimension::D2MultisampleArray => IMAGE_2D_MULTISAMPLE_ARRAY,
    };
    // The three kinds have their enums in the same order.
    match texel {
        TexelType::Float => of_floats,
        TexelType::Int => of_floats - IMAGE_1D + INT_IMAGE_1D,
        TexelType::Uint => of_floats - IMAGE_1D + UNSIGNED_INT_IMAGE_1D,
    }
}
