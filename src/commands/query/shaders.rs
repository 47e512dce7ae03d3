//! Queries about shaders: their limits, and which are in use.

use super::strings;
use crate::{
    commands::{buffer::indexed::UNIFORM_ALIGNMENT, c_types::Values},
    context::{Context, Result, error},
    draw::state::SUBPIXEL_BITS,
    gl::{self, Features as F},
    glsl::Recipe,
    shader::limits::*,
};

const COMBINED_UNIFORM_COMPONENTS: usize = MAX_UNIFORM_COMPONENTS + MAX_UNIFORM_BLOCKS * MAX_UNIFORM_BLOCK_BYTES / 4;

pub fn in_use(gl: &mut Context, name: u32) -> Option<Values> {
    Some(Values::from(match name {
        gl::CURRENT_PROGRAM if gl.has(F::ARB_SHADER_OBJECTS) => gl.program.name(&gl.objects.key),
        gl::PROGRAM_PIPELINE_BINDING if gl.has(F::ARB_SEPARATE_SHADER_OBJECTS) => gl.program.pipeline_name,
        _ => return None,
    }))
}

/// Nothing unless the name is one of this topic's.
pub fn indexed(gl: &mut Context, name: u32, index: u32) -> Option<Result<Values>> {
    let by_axis = match name {
        gl::MAX_COMPUTE_WORK_GROUP_COUNT if gl.has(F::ARB_COMPUTE_SHADER) => MAX_GROUP_COUNT,
        gl::MAX_COMPUTE_WORK_GROUP_SIZE if gl.has(F::ARB_COMPUTE_SHADER) => MAX_GROUP_SIZE,
        _ => return None,
    };
    Some(
        by_axis
            .get(index as usize)
            .map(|&limit| limit.into())
            .ok_or_else(|| error!(INVALID_VALUE, "index {index} is past the last axis")),
    )
}

pub fn limit(gl: &mut Context, name: u32) -> Option<Values> {
    let (binaries, es, shader_5) =
        (gl.has(F::ARB_GET_PROGRAM_BINARY), gl.has(F::ARB_ES2_COMPATIBILITY), gl.has(F::ARB_GPU_SHADER5));
    Some(match name {
        gl::MIN_PROGRAM_TEXEL_OFFSET if gl.has(F::V3_0) => (*TEXEL_OFFSETS.start()).into(),
        gl::MAX_PROGRAM_TEXEL_OFFSET if gl.has(F::V3_0) => (*TEXEL_OFFSETS.end()).into(),
        gl::MIN_FRAGMENT_INTERPOLATION_OFFSET if shader_5 => (-MAX_INTERPOLATION_OFFSET).into(),
        gl::MAX_FRAGMENT_INTERPOLATION_OFFSET if shader_5 => MAX_INTERPOLATION_OFFSET.into(),
        gl::FRAGMENT_INTERPOLATION_OFFSET_BITS if shader_5 => SUBPIXEL_BITS.into(),
        gl::NUM_PROGRAM_BINARY_FORMATS if binaries => 1.into(),
        gl::PROGRAM_BINARY_FORMATS if binaries => Recipe::FORMAT.into(),
        gl::SHADER_COMPILER if es => true.into(),
        gl::NUM_SHADER_BINARY_FORMATS if es => 0.into(),
        gl::SHADER_BINARY_FORMATS if es => Values::of([0; 0]),
        gl::NUM_SHADING_LANGUAGE_VERSIONS if gl.has(F::V4_3) => strings::languages(gl).count().into(),
        _ => [classic_limit, tessellation_limit, memory_limit].iter().find_map(|topic| topic(gl, name))?.into(),
    })
}

fn classic_limit(gl: &Context, name: u32) -> Option<usize> {
    let (shaders, geometry, vectors) =
        (gl.has(F::ARB_SHADER_OBJECTS), gl.has(F::V3_2), gl.features.has_any(F::ES_ENUMS | F::ARB_ES2_COMPATIBILITY));
    let (blocks, feedback) = (gl.has(F::ARB_UNIFORM_BUFFER_OBJECT), gl.has(F::EXT_TRANSFORM_FEEDBACK));
    Some(match name {
        gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS if shaders => MAX_COMBINED_TEXTURE_IMAGE_UNITS,
        gl::MAX_TEXTURE_IMAGE_UNITS | gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS if shaders => MAX_TEXTURE_IMAGE_UNITS,
        gl::MAX_VERTEX_UNIFORM_COMPONENTS | gl::MAX_FRAGMENT_UNIFORM_COMPONENTS if shaders => MAX_UNIFORM_COMPONENTS,
        gl::MAX_VERTEX_ATTRIBS if shaders => MAX_VERTEX_ATTRIBUTES,
        gl::MAX_VARYING_COMPONENTS if shaders => MAX_VARYING_COMPONENTS,
        gl::MAX_VERTEX_UNIFORM_VECTORS | gl::MAX_FRAGMENT_UNIFORM_VECTORS if vectors => MAX_UNIFORM_COMPONENTS / 4,
        gl::MAX_VARYING_VECTORS if vectors => MAX_VARYING_COMPONENTS / 4,
        gl::MAX_CULL_DISTANCES | gl::MAX_COMBINED_CLIP_AND_CULL_DISTANCES if gl.has(F::ARB_CULL_DISTANCE) => {
            MAX_CLIP_PLANES
        }
        gl::MAX_VERTEX_OUTPUT_COMPONENTS..=gl::MAX_FRAGMENT_INPUT_COMPONENTS if geometry => MAX_VARYING_COMPONENTS,
        gl::MAX_GEOMETRY_TEXTURE_IMAGE_UNITS if geometry => MAX_TEXTURE_IMAGE_UNITS,
        gl::MAX_GEOMETRY_UNIFORM_COMPONENTS if geometry => MAX_UNIFORM_COMPONENTS,
        gl::MAX_GEOMETRY_OUTPUT_VERTICES if geometry => MAX_GEOMETRY_OUTPUT_VERTICES,
        gl::MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS if geometry => MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS,
        gl::MAX_VERTEX_UNIFORM_BLOCKS..=gl::MAX_FRAGMENT_UNIFORM_BLOCKS if blocks => MAX_UNIFORM_BLOCKS,
        gl::MAX_COMBINED_UNIFORM_BLOCKS | gl::MAX_UNIFORM_BUFFER_BINDINGS if blocks => MAX_COMBINED_UNIFORM_BLOCKS,
        gl::MAX_UNIFORM_BLOCK_SIZE if blocks => MAX_UNIFORM_BLOCK_BYTES,
        gl::MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS..=gl::MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS if blocks => {
            COMBINED_UNIFORM_COMPONENTS
        }
        gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT if blocks => UNIFORM_ALIGNMENT,
        gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS if feedback => MAX_FEEDBACK_BUFFERS,
        gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS if feedback => MAX_FEEDBACK_COMPONENTS,
        gl::MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS if feedback => MAX_FEEDBACK_COMPONENTS,

        gl::MAX_GEOMETRY_SHADER_INVOCATIONS if gl.has(F::ARB_GPU_SHADER5) => MAX_GEOMETRY_INVOCATIONS,
        gl::MAX_UNIFORM_LOCATIONS if gl.has(F::ARB_EXPLICIT_UNIFORM_LOCATION) => MAX_UNIFORM_LOCATIONS,
        gl::MAX_SUBROUTINES if gl.has(F::ARB_SHADER_SUBROUTINE) => MAX_SUBROUTINES,
        gl::MAX_SUBROUTINE_UNIFORM_LOCATIONS if gl.has(F::ARB_SHADER_SUBROUTINE) => MAX_SUBROUTINE_LOCATIONS,
        _ => return None,
    })
}

fn tessellation_limit(gl: &Context, name: u32) -> Option<usize> {
    Some(match name {
        _ if !gl.has(F::ARB_TESSELLATION_SHADER) => return None,
        gl::MAX_PATCH_VERTICES => MAX_PATCH_VERTICES,
        gl::MAX_TESS_GEN_LEVEL => MAX_TESSELLATION_LEVEL,
        gl::MAX_TESS_PATCH_COMPONENTS => MAX_PATCH_COMPONENTS,
        gl::MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS => MAX_CONTROL_OUTPUT_COMPONENTS,
        gl::MAX_TESS_CONTROL_INPUT_COMPONENTS
        | gl::MAX_TESS_EVALUATION_INPUT_COMPONENTS
        | gl::MAX_TESS_CONTROL_OUTPUT_COMPONENTS
        | gl::MAX_TESS_EVALUATION_OUTPUT_COMPONENTS => MAX_VARYING_COMPONENTS,
        gl::MAX_TESS_CONTROL_TEXTURE_IMAGE_UNITS | gl::MAX_TESS_EVALUATION_TEXTURE_IMAGE_UNITS => {
            MAX_TEXTURE_IMAGE_UNITS
        }
        gl::MAX_TESS_CONTROL_UNIFORM_COMPONENTS | gl::MAX_TESS_EVALUATION_UNIFORM_COMPONENTS => MAX_UNIFORM_COMPONENTS,
        gl::MAX_TESS_CONTROL_UNIFORM_BLOCKS | gl::MAX_TESS_EVALUATION_UNIFORM_BLOCKS => MAX_UNIFORM_BLOCKS,
        gl::MAX_COMBINED_TESS_CONTROL_UNIFORM_COMPONENTS | gl::MAX_COMBINED_TESS_EVALUATION_UNIFORM_COMPONENTS => {
            COMBINED_UNIFORM_COMPONENTS
        }
        _ => return None,
    })
}

/// Those of compute shaders, images, atomic counters and storage blocks.
fn memory_limit(gl: &Context, name: u32) -> Option<usize> {
    let (compute, images) = (gl.has(F::ARB_COMPUTE_SHADER), gl.has(F::ARB_SHADER_IMAGE_LOAD_STORE));
    let (counters, storage) = (gl.has(F::ARB_SHADER_ATOMIC_COUNTERS), gl.has(F::ARB_SHADER_STORAGE_BUFFER_OBJECT));
    Some(match name {
        gl::MAX_COMPUTE_WORK_GROUP_INVOCATIONS if compute => MAX_GROUP_INVOCATIONS,
        gl::MAX_COMPUTE_SHARED_MEMORY_SIZE if compute => MAX_SHARED_BYTES,
        gl::MAX_COMPUTE_TEXTURE_IMAGE_UNITS if compute => MAX_TEXTURE_IMAGE_UNITS,
        gl::MAX_COMPUTE_UNIFORM_COMPONENTS if compute => MAX_UNIFORM_COMPONENTS,
        gl::MAX_COMPUTE_UNIFORM_BLOCKS if compute => MAX_UNIFORM_BLOCKS,
        gl::MAX_COMBINED_COMPUTE_UNIFORM_COMPONENTS if compute => COMBINED_UNIFORM_COMPONENTS,
        gl::MAX_COMPUTE_IMAGE_UNIFORMS if compute => MAX_IMAGE_UNIFORMS,
        gl::MAX_COMPUTE_ATOMIC_COUNTERS if compute => MAX_COUNTERS,
        gl::MAX_COMPUTE_ATOMIC_COUNTER_BUFFERS if compute => MAX_COUNTER_BINDINGS,

        gl::MAX_IMAGE_UNITS if images => MAX_IMAGE_UNITS,
        gl::MAX_IMAGE_SAMPLES if images => MAX_SAMPLES,
        gl::MAX_VERTEX_IMAGE_UNIFORMS..=gl::MAX_FRAGMENT_IMAGE_UNIFORMS if images => MAX_IMAGE_UNIFORMS,
        gl::MAX_COMBINED_IMAGE_UNIFORMS if images => MAX_COMBINED_IMAGE_UNIFORMS,
        gl::MAX_COMBINED_SHADER_OUTPUT_RESOURCES if images => MAX_OUTPUT_RESOURCES,

        gl::MAX_VERTEX_ATOMIC_COUNTER_BUFFERS..=gl::MAX_FRAGMENT_ATOMIC_COUNTER_BUFFERS
        | gl::MAX_ATOMIC_COUNTER_BUFFER_BINDINGS
            if counters =>
        {
            MAX_COUNTER_BINDINGS
        }
        gl::MAX_COMBINED_ATOMIC_COUNTER_BUFFERS if counters => MAX_COMBINED_COUNTER_BUFFERS,
        gl::MAX_VERTEX_ATOMIC_COUNTERS..=gl::MAX_FRAGMENT_ATOMIC_COUNTERS if counters => MAX_COUNTERS,
        gl::MAX_COMBINED_ATOMIC_COUNTERS if counters => MAX_COMBINED_COUNTERS,
        gl::MAX_ATOMIC_COUNTER_BUFFER_SIZE if counters => MAX_COUNTER_BUFFER_BYTES,

        gl::MAX_VERTEX_SHADER_STORAGE_BLOCKS..=gl::MAX_COMPUTE_SHADER_STORAGE_BLOCKS if storage => MAX_STORAGE_BLOCKS,
        gl::MAX_COMBINED_SHADER_STORAGE_BLOCKS | gl::MAX_SHADER_STORAGE_BUFFER_BINDINGS if storage => {
            MAX_STORAGE_BINDINGS
        }
        gl::MAX_SHADER_STORAGE_BLOCK_SIZE if storage => MAX_STORAGE_BLOCK_BYTES,
        _ => return None,
    })
}
