//! Queries whose answers never change: the limits of the implementation and the kind of context.

use super::strings;
use crate::{
    commands::{buffer::indexed::UNIFORM_ALIGNMENT, c_types::Values, texture::define::MAX_LAYERS},
    context::{Context, attributes, debug, evaluators, feedback, fixed, lists},
    draw::state::*,
    gl::{self, Features as F},
    objects::{
        Renderbuffer, SAMPLES, Storage,
        framebuffer::MAX_COLOUR_ATTACHMENTS,
        texture::{BufferTexels, Target},
    },
    pixel::PixelMaps,
    shader::limits,
};

/// Sizes of smooth points and lines are not rounded; this is the step that the sub-pixel grid can show.
const GRANULARITY: f32 = 1.0 / 16.0;

/// `glWaitSync` never waits, but programs take 0 to mean that it does not work.
const MAX_WAIT_NANOSECONDS: usize = 1_000_000_000;

/// The formats that suit any picture. DXT1 with its one bit of alpha does not, and nor do sRGB and RGTC.
fn compressed_formats(gl: &Context) -> &'static [u32] {
    const S3TC: [u32; 3] =
        [gl::COMPRESSED_RGB_S3TC_DXT1_EXT, gl::COMPRESSED_RGBA_S3TC_DXT3_EXT, gl::COMPRESSED_RGBA_S3TC_DXT5_EXT];
    if gl.has(F::EXT_TEXTURE_COMPRESSION_S3TC) { &S3TC } else { &[] }
}

pub fn limit(gl: &mut Context, name: u32) -> Option<Values> {
    let objects = gl.features.has_any(F::FRAMEBUFFER_OBJECTS);
    // The core profile has no quadrilaterals, but lost their query only in 3.3.
    let has_quad_query = gl.has(F::ARB_PROVOKING_VERTEX) && (gl.has(F::LEGACY) || !gl.has(F::V3_3));
    let samples = gl.features.has_any(F::ARB_FRAMEBUFFER_OBJECT | F::EXT_FRAMEBUFFER_MULTISAMPLE);
    let debugs = gl.features.has_any(F::DEBUG_OUTPUTS);
    Some(Values::from(match name {
        gl::MAX_VIEWPORT_DIMS => return Some(Values::of([MAX_VIEWPORT_SIZE; 2])),
        gl::ALIASED_POINT_SIZE_RANGE | gl::ALIASED_LINE_WIDTH_RANGE if !gl.has(F::V1_2) => return None,
        gl::POINT_SIZE_RANGE | gl::ALIASED_POINT_SIZE_RANGE => return Some(Values::of([1.0, MAX_POINT_SIZE])),
        gl::LINE_WIDTH_RANGE | gl::ALIASED_LINE_WIDTH_RANGE => return Some(Values::of([1.0, MAX_LINE_WIDTH])),
        gl::POINT_SIZE_GRANULARITY | gl::LINE_WIDTH_GRANULARITY => return Some(GRANULARITY.into()),
        gl::MAX_TEXTURE_LOD_BIAS if gl.has(F::EXT_TEXTURE_LOD_BIAS) => return Some(MAX_LOD_BIAS.into()),
        gl::MAX_TEXTURE_MAX_ANISOTROPY if gl.has(F::EXT_TEXTURE_FILTER_ANISOTROPIC) => {
            return Some(MAX_ANISOTROPY.into());
        }
        gl::COMPRESSED_TEXTURE_FORMATS if gl.has(F::ARB_TEXTURE_COMPRESSION) => {
            return Some(Values::of(compressed_formats(gl).iter().copied()));
        }
        gl::NUM_COMPRESSED_TEXTURE_FORMATS if gl.has(F::ARB_TEXTURE_COMPRESSION) => compressed_formats(gl).len(),
        gl::SUBPIXEL_BITS => SUBPIXEL_BITS as usize,
        gl::MAX_CLIP_PLANES => MAX_CLIP_PLANES,
        gl::MAX_TEXTURE_SIZE => Target::D1.max_size(),
        gl::MAX_3D_TEXTURE_SIZE if gl.has(F::EXT_TEXTURE3D) => Target::D3.max_size(),
        gl::MAX_CUBE_MAP_TEXTURE_SIZE if gl.has(F::ARB_TEXTURE_CUBE_MAP) => Target::Cube.max_size(),
        gl::MAX_RECTANGLE_TEXTURE_SIZE if gl.has(F::ARB_TEXTURE_RECTANGLE) => Target::Rectangle.max_size(),
        gl::MAX_ARRAY_TEXTURE_LAYERS if gl.has(F::EXT_TEXTURE_ARRAY) => MAX_LAYERS,
        gl::MAX_TEXTURE_BUFFER_SIZE if gl.has(F::ARB_TEXTURE_BUFFER_OBJECT) => BufferTexels::MAX,
        gl::MAX_ELEMENTS_VERTICES | gl::MAX_ELEMENTS_INDICES if gl.has(F::EXT_DRAW_RANGE_ELEMENTS) => 1 << 20,
        gl::MAX_DRAW_BUFFERS if gl.has(F::ARB_DRAW_BUFFERS) => MAX_DRAW_BUFFERS,
        gl::MAX_COLOR_ATTACHMENTS if objects => MAX_COLOUR_ATTACHMENTS,
        gl::MAX_RENDERBUFFER_SIZE if objects => Renderbuffer::MAX_SIZE,
        gl::MAX_SAMPLES if samples => SAMPLES,
        gl::MAX_COLOR_TEXTURE_SAMPLES..=gl::MAX_INTEGER_SAMPLES if gl.has(F::ARB_TEXTURE_MULTISAMPLE) => SAMPLES,
        gl::MAX_SAMPLE_MASK_WORDS if gl.has(F::ARB_TEXTURE_MULTISAMPLE) => 1,
        gl::MAX_DUAL_SOURCE_DRAW_BUFFERS if gl.has(F::ARB_BLEND_FUNC_EXTENDED) => limits::MAX_DUAL_SOURCE_DRAW_BUFFERS,
        gl::QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION if has_quad_query => return Some(true.into()),
        gl::MAX_SERVER_WAIT_TIMEOUT if gl.has(F::ARB_SYNC) => MAX_WAIT_NANOSECONDS,
        gl::MIN_MAP_BUFFER_ALIGNMENT if gl.has(F::V4_2) => Storage::ALIGNMENT,
        gl::MAX_DEBUG_MESSAGE_LENGTH if debugs => debug::MAX_MESSAGE_LENGTH,
        gl::MAX_DEBUG_LOGGED_MESSAGES if debugs => debug::MAX_LOGGED_MESSAGES,
        gl::MAX_DEBUG_GROUP_STACK_DEPTH if gl.has(F::KHR_DEBUG) => debug::MAX_GROUP_DEPTH,
        gl::MAX_LABEL_LENGTH if gl.has(F::KHR_DEBUG) => debug::MAX_LABEL_LENGTH,
        // What belongs to features of later versions, of which there is none.
        gl::NUM_SHADING_LANGUAGE_VERSIONS if gl.has(F::V4_3) => 0,
        gl::NUM_SPIR_V_EXTENSIONS if gl.has(F::V4_6) => 0,
        _ => return None,
    }))
}

pub fn shader_limit(gl: &mut Context, name: u32) -> Option<Values> {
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

pub fn legacy_limit(gl: &mut Context, name: u32) -> Option<Values> {
    Some(Values::from(match name {
        gl::MAX_LIGHTS => MAX_LIGHTS,
        gl::MAX_TEXTURE_UNITS if gl.has(F::ARB_MULTITEXTURE) => MAX_TEXTURE_UNITS,
        gl::MAX_TEXTURE_COORDS if gl.has(F::ARB_SHADER_OBJECTS) => MAX_TEXTURE_UNITS,
        gl::MAX_MODELVIEW_STACK_DEPTH | gl::MAX_PROJECTION_STACK_DEPTH | gl::MAX_TEXTURE_STACK_DEPTH => {
            fixed::MAX_MATRIX_STACK_DEPTH
        }
        gl::MAX_COLOR_MATRIX_STACK_DEPTH if gl.has(F::ARB_IMAGING) => fixed::MAX_MATRIX_STACK_DEPTH,
        gl::MAX_ATTRIB_STACK_DEPTH => attributes::MAX_STACK_DEPTH,
        gl::MAX_CLIENT_ATTRIB_STACK_DEPTH if gl.has(F::V1_1) => attributes::MAX_STACK_DEPTH,
        gl::MAX_NAME_STACK_DEPTH => feedback::MAX_NAME_STACK_DEPTH,
        gl::MAX_LIST_NESTING => lists::MAX_NESTING,
        gl::MAX_EVAL_ORDER => evaluators::MAX_ORDER,
        gl::MAX_PIXEL_MAP_TABLE => PixelMaps::MAX_SIZE,
        // The counts of `EXT_vertex_array` only promise that elements will not change. They are not kept.
        gl::VERTEX_ARRAY_COUNT_EXT
        | gl::NORMAL_ARRAY_COUNT_EXT
        | gl::COLOR_ARRAY_COUNT_EXT
        | gl::INDEX_ARRAY_COUNT_EXT
        | gl::TEXTURE_COORD_ARRAY_COUNT_EXT
        | gl::EDGE_FLAG_ARRAY_COUNT_EXT
            if gl.has(F::ALL_OF_EXT_VERTEX_ARRAY) =>
        {
            0
        }
        gl::RGBA_MODE => 1,
        gl::INDEX_MODE | gl::INDEX_BITS | gl::AUX_BUFFERS => 0,
        _ => return None,
    }))
}

pub fn identity(gl: &mut Context, name: u32) -> Option<Values> {
    let (config, debugs) = (gl.config, gl.features.has_any(F::DEBUG_OUTPUTS));
    let bit = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
    Some(match name {
        gl::MAJOR_VERSION if gl.has(F::V3_0) => u32::from(config.version.0).into(),
        gl::MINOR_VERSION if gl.has(F::V3_0) => u32::from(config.version.1).into(),
        gl::NUM_EXTENSIONS if gl.has(F::V3_0) => strings::extensions(gl).count().into(),
        gl::CONTEXT_FLAGS if gl.has(F::V3_0) => Values::from(
            bit(config.forward_compatible, gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
                | bit(config.debug, gl::CONTEXT_FLAG_DEBUG_BIT)
                | bit(config.robust, gl::CONTEXT_FLAG_ROBUST_ACCESS_BIT),
        ),
        gl::CONTEXT_PROFILE_MASK if gl.has(F::V3_2) => {
            if config.core { gl::CONTEXT_CORE_PROFILE_BIT } else { gl::CONTEXT_COMPATIBILITY_PROFILE_BIT }.into()
        }
        gl::RESET_NOTIFICATION_STRATEGY if gl.has(F::ARB_ROBUSTNESS) => {
            if config.loses_context_on_reset { gl::LOSE_CONTEXT_ON_RESET } else { gl::NO_RESET_NOTIFICATION }.into()
        }
        gl::CONTEXT_ROBUST_ACCESS if gl.has(F::ALL_OF_KHR_ROBUSTNESS) => config.robust.into(),
        gl::CONTEXT_RELEASE_BEHAVIOR if gl.has(F::V4_5) => gl::CONTEXT_RELEASE_BEHAVIOR_FLUSH.into(),
        gl::DEBUG_LOGGED_MESSAGES if debugs => gl.debug.log.len().into(),
        gl::DEBUG_NEXT_LOGGED_MESSAGE_LENGTH if debugs => {
            gl.debug.log.front().map_or(0, |next| next.text.len() + 1).into()
        }
        gl::DEBUG_GROUP_STACK_DEPTH if gl.has(F::KHR_DEBUG) => (gl.debug.groups.len() + 1).into(),
        _ => return None,
    })
}
