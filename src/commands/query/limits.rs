//! Queries whose answers never change: the limits of the implementation and the kind of context.

use super::strings;
use crate::{
    commands::{buffer::indexed::STORAGE_ALIGNMENT, c_types::Values},
    context::{Context, arrays, attributes, debug, evaluators, feedback, fixed, lists},
    draw::state::*,
    gl::{self, Features as F},
    objects::Storage,
    pixel::PixelMaps,
    shader::limits,
};

/// Sizes of smooth points and lines are not rounded; this is the step that the sub-pixel grid can show.
const GRANULARITY: f32 = 1.0 / 16.0;

/// `glWaitSync` never waits, but programs take 0 to mean that it does not work.
const MAX_WAIT_NANOSECONDS: usize = 1_000_000_000;

pub fn limit(gl: &mut Context, name: u32) -> Option<Values> {
    // The core profile has no quadrilaterals, but lost their query only in 3.3.
    let has_quad_query = gl.has(F::ARB_PROVOKING_VERTEX) && (gl.has(F::LEGACY) || !gl.has(F::V3_3));
    let debugs = gl.features.has_any(F::DEBUG_OUTPUTS);
    let (has_viewports, has_bindings) = (gl.has(F::ARB_VIEWPORT_ARRAY), gl.has(F::ARB_VERTEX_ATTRIB_BINDING));
    let has_streams = gl.has(F::ARB_TRANSFORM_FEEDBACK3);
    Some(Values::from(match name {
        gl::MAX_VIEWPORT_DIMS => return Some(Values::of([MAX_VIEWPORT_SIZE; 2])),
        gl::ALIASED_POINT_SIZE_RANGE | gl::ALIASED_LINE_WIDTH_RANGE if !gl.has(F::V1_2) => return None,
        gl::POINT_SIZE_RANGE | gl::ALIASED_POINT_SIZE_RANGE => return Some(Values::of([1.0, MAX_POINT_SIZE])),
        gl::LINE_WIDTH_RANGE | gl::ALIASED_LINE_WIDTH_RANGE => return Some(Values::of([1.0, MAX_LINE_WIDTH])),
        gl::POINT_SIZE_GRANULARITY | gl::LINE_WIDTH_GRANULARITY => return Some(GRANULARITY.into()),
        gl::SUBPIXEL_BITS => SUBPIXEL_BITS as usize,
        gl::MAX_VIEWPORTS if has_viewports => MAX_VIEWPORTS,
        gl::VIEWPORT_SUBPIXEL_BITS if has_viewports => SUBPIXEL_BITS as usize,
        gl::VIEWPORT_BOUNDS_RANGE if has_viewports => return Some(Values::of(VIEWPORT_BOUNDS)),
        gl::LAYER_PROVOKING_VERTEX | gl::VIEWPORT_INDEX_PROVOKING_VERTEX if has_viewports => {
            gl::PROVOKING_VERTEX as usize
        }
        gl::MAX_VERTEX_ATTRIB_BINDINGS if has_bindings => arrays::MAX_BINDINGS,
        gl::MAX_VERTEX_ATTRIB_RELATIVE_OFFSET if has_bindings => arrays::MAX_RELATIVE_OFFSET,
        gl::MAX_VERTEX_ATTRIB_STRIDE if gl.has(F::V4_4) => arrays::MAX_STRIDE,
        gl::MAX_ELEMENT_INDEX if gl.has(F::ARB_ES3_COMPATIBILITY) => u32::MAX as usize,
        gl::PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED if gl.has(F::V4_4) => return Some(true.into()),
        gl::MAX_TRANSFORM_FEEDBACK_BUFFERS if has_streams => limits::MAX_FEEDBACK_BUFFERS,
        gl::MAX_VERTEX_STREAMS if has_streams => limits::MAX_VERTEX_STREAMS,
        gl::MAX_CLIP_PLANES => MAX_CLIP_PLANES,
        gl::MAX_ELEMENTS_VERTICES | gl::MAX_ELEMENTS_INDICES if gl.has(F::EXT_DRAW_RANGE_ELEMENTS) => 1 << 20,
        gl::MAX_DRAW_BUFFERS if gl.has(F::ARB_DRAW_BUFFERS) => MAX_DRAW_BUFFERS,
        gl::MAX_SAMPLE_MASK_WORDS if gl.has(F::ARB_TEXTURE_MULTISAMPLE) => 1,
        gl::MAX_DUAL_SOURCE_DRAW_BUFFERS if gl.has(F::ARB_BLEND_FUNC_EXTENDED) => limits::MAX_DUAL_SOURCE_DRAW_BUFFERS,
        gl::QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION if has_quad_query => return Some(true.into()),
        gl::MAX_SERVER_WAIT_TIMEOUT if gl.has(F::ARB_SYNC) => MAX_WAIT_NANOSECONDS,
        gl::MIN_MAP_BUFFER_ALIGNMENT if gl.has(F::ARB_MAP_BUFFER_ALIGNMENT) => Storage::ALIGNMENT,
        gl::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT if gl.has(F::ARB_SHADER_STORAGE_BUFFER_OBJECT) => STORAGE_ALIGNMENT,
        gl::MAX_DEBUG_MESSAGE_LENGTH if debugs => debug::MAX_MESSAGE_LENGTH,
        gl::MAX_DEBUG_LOGGED_MESSAGES if debugs => debug::MAX_LOGGED_MESSAGES,
        gl::MAX_DEBUG_GROUP_STACK_DEPTH if gl.has(F::KHR_DEBUG) => debug::MAX_GROUP_DEPTH,
        gl::MAX_LABEL_LENGTH if gl.has(F::KHR_DEBUG) => debug::MAX_LABEL_LENGTH,
        // What belongs to a feature of a later version, of which there is none.
        gl::NUM_SPIR_V_EXTENSIONS if gl.has(F::V4_6) => 0,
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
        gl::CONTEXT_RELEASE_BEHAVIOR if gl.has(F::KHR_CONTEXT_FLUSH_CONTROL) => {
            if config.flushes_on_release { gl::CONTEXT_RELEASE_BEHAVIOR_FLUSH } else { gl::NONE }.into()
        }
        gl::DEBUG_LOGGED_MESSAGES if debugs => gl.debug.log.len().into(),
        gl::DEBUG_NEXT_LOGGED_MESSAGE_LENGTH if debugs => {
            gl.debug.log.front().map_or(0, |next| next.text.len() + 1).into()
        }
        gl::DEBUG_GROUP_STACK_DEPTH if gl.has(F::KHR_DEBUG) => (gl.debug.groups.len() + 1).into(),
        _ => return None,
    })
}
