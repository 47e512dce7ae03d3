//! The enums for the sampler types of GLSL.

use crate::{
    gl::*,
    shader::{Dimension, SamplerType, TexelType},
};

pub fn sampler_type_name(SamplerType { dimension, is_shadow, texel }: SamplerType) -> u32 {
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
        Dimension::CubeArray => [
            SAMPLER_CUBE_MAP_ARRAY,
            INT_SAMPLER_CUBE_MAP_ARRAY,
            UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY,
            SAMPLER_CUBE_MAP_ARRAY_SHADOW,
        ],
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
