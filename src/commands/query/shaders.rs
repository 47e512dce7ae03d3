//! Queries about shaders: their limits, and which are in use.

use crate::{
    commands::{buffer::indexed::UNIFORM_ALIGNMENT, c_types::Values},
    context::{Context, Result},
    gl::{self, Features as F},
    shader::limits,
};

pub fn in_use(gl: &mut Context, name: u32) -> Option<Values> {
    Some(Values::from(match name {
        gl::CURRENT_PROGRAM if gl.has(F::ARB_SHADER_OBJECTS) => gl.program.name(&gl.objects.key),
        _ => return None,
    }))
}

/// Nothing unless the name is one of this topic's.
pub fn indexed(_: &mut Context, _: u32, _: u32) -> Option<Result<Values>> {
    None
}

pub fn limit(gl: &mut Context, name: u32) -> Option<Values> {
    use limits::*;
    const COMBINED_UNIFORM_COMPONENTS: usize =
        MAX_UNIFORM_COMPONENTS + MAX_UNIFORM_BLOCKS * MAX_UNIFORM_BLOCK_BYTES / 4;
    let (shaders, geometry, vectors) = (gl.has(F::ARB_SHADER_OBJECTS), gl.has(F::V3_2), gl.has(F::ES_ENUMS));
    let (blocks, feedback) = (gl.has(F::ARB_UNIFORM_BUFFER_OBJECT), gl.has(F::EXT_TRANSFORM_FEEDBACK));
    Some(Values::from(match name {
        gl::MIN_PROGRAM_TEXEL_OFFSET if gl.has(F::V3_0) => return Some((*TEXEL_OFFSETS.start()).into()),
        gl::MAX_PROGRAM_TEXEL_OFFSET if gl.has(F::V3_0) => return Some((*TEXEL_OFFSETS.end()).into()),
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
        _ => return None,
    }))
}
