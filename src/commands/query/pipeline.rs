//! Queries for the state of the drawing pipeline.

use super::object::timestamp;
use crate::{
    commands::{
        c_types::Values,
        fixed::{clamp::reported_colour, matrix},
    },
    context::{
        Context,
        fixed::{HINTS, MatrixMode},
    },
    draw::{
        attribute,
        state::{BACK, FRONT, Rectangle, Viewport},
    },
    gl::{self, Features as F},
};
use glam::Vec4;

pub fn viewport(gl: &Context, name: u32, index: usize) -> Option<Values> {
    let (Viewport { corner, size, depth_range }, scissor) = (gl.state.viewports[index], gl.state.scissors[index]);
    let Rectangle { x, y, width, height } = scissor.rectangle;
    Some(match name {
        gl::VIEWPORT => Values::of([corner.x, corner.y, size.x, size.y]),
        gl::DEPTH_RANGE => Values::unit(depth_range),
        gl::SCISSOR_BOX => Values::of([x, y, width, height]),
        gl::SCISSOR_TEST => scissor.enabled.into(),
        _ => return None,
    })
}

pub fn blending(gl: &Context, name: u32, buffer: usize) -> Option<Values> {
    let (blend, separate) = (gl.state.colour.blend_of(buffer), gl.has(F::EXT_BLEND_FUNC_SEPARATE));
    Some(match name {
        gl::BLEND_SRC => blend.rgb.source.into(),
        gl::BLEND_DST => blend.rgb.destination.into(),
        gl::BLEND_SRC_RGB if separate => blend.rgb.source.into(),
        gl::BLEND_DST_RGB if separate => blend.rgb.destination.into(),
        gl::BLEND_SRC_ALPHA if separate => blend.alpha.source.into(),
        gl::BLEND_DST_ALPHA if separate => blend.alpha.destination.into(),
        gl::BLEND_EQUATION if gl.features.has_any(F::EXT_BLEND_MINMAX | F::EXT_BLEND_SUBTRACT) => {
            blend.rgb.equation.into()
        }
        gl::BLEND_EQUATION_ALPHA if gl.has(F::EXT_BLEND_EQUATION_SEPARATE) => blend.alpha.equation.into(),
        _ => return None,
    })
}

/// What both profiles have.
pub fn shared(gl: &mut Context, name: u32) -> Option<Values> {
    if let Some(index) = HINTS.iter().position(|&(hint, needs)| hint == name && gl.has(needs)) {
        return Some(gl.fixed.hints[index].into());
    }
    let (state, blend, feedback) = (&gl.state, &gl.state.colour.blend, &gl.transform_feedback);
    let (has_patches, can_pause) = (gl.has(F::ARB_TESSELLATION_SHADER), gl.has(F::ARB_TRANSFORM_FEEDBACK2));
    let back = matches!(name, gl::STENCIL_BACK_FUNC..=gl::STENCIL_BACK_PASS_DEPTH_PASS)
        || matches!(name, gl::STENCIL_BACK_REF..=gl::STENCIL_BACK_WRITEMASK);
    let stencil = &state.stencil.faces[if back { BACK } else { FRONT }];
    Some(match name {
        _ if back && !gl.has(F::V2_0) => return None,
        gl::CLIP_ORIGIN if gl.has(F::ARB_CLIP_CONTROL) => state.transform.clip_origin.into(),
        gl::CLIP_DEPTH_MODE if gl.has(F::ARB_CLIP_CONTROL) => state.transform.clip_depth.into(),
        gl::PATCH_VERTICES if has_patches => state.patch.vertices.into(),
        gl::PATCH_DEFAULT_OUTER_LEVEL if has_patches => Values::of(state.patch.levels.outer),
        gl::PATCH_DEFAULT_INNER_LEVEL if has_patches => Values::of(state.patch.levels.inner),
        gl::TRANSFORM_FEEDBACK_ACTIVE if can_pause => feedback.is_active(feedback.bound_name).into(),
        gl::TRANSFORM_FEEDBACK_PAUSED if can_pause => feedback.is_paused(feedback.bound_name).into(),
        gl::MIN_SAMPLE_SHADING_VALUE if gl.has(F::ARB_SAMPLE_SHADING) => state.multisample.shaded_share.into(),
        gl::TIMESTAMP if gl.has(F::ARB_TIMER_QUERY) => timestamp().into(),
        gl::PRIMITIVE_RESTART_INDEX if gl.has(F::V3_1) => gl.arrays.restart.index.into(),
        gl::PROVOKING_VERTEX if gl.has(F::ARB_PROVOKING_VERTEX) => state.lighting.provoking_vertex.into(),
        gl::POINT_SIZE => state.point.size.into(),
        gl::POINT_FADE_THRESHOLD_SIZE if gl.has(F::ARB_POINT_PARAMETERS) => state.point.fade_threshold.into(),
        gl::POINT_SPRITE_COORD_ORIGIN if gl.has(F::V2_0) => state.point.sprite_origin.into(),
        gl::LINE_WIDTH => state.line.width.into(),
        gl::CULL_FACE_MODE => state.polygon.cull_face.into(),
        gl::FRONT_FACE => state.polygon.front_face.into(),
        gl::POLYGON_MODE => Values::of(state.polygon.modes),
        gl::POLYGON_OFFSET_FACTOR if gl.has(F::V1_1) => state.polygon.offset_factor.into(),
        gl::POLYGON_OFFSET_UNITS if gl.has(F::V1_1) => state.polygon.offset_units.into(),
        gl::SAMPLE_COVERAGE_VALUE if gl.has(F::ARB_MULTISAMPLE) => state.multisample.coverage_value.into(),
        gl::SAMPLE_COVERAGE_INVERT if gl.has(F::ARB_MULTISAMPLE) => state.multisample.coverage_invert.into(),
        gl::STENCIL_FUNC | gl::STENCIL_BACK_FUNC => stencil.function.into(),
        gl::STENCIL_REF | gl::STENCIL_BACK_REF => stencil.reference.clamp(0, u8::MAX.into()).into(),
        gl::STENCIL_VALUE_MASK | gl::STENCIL_BACK_VALUE_MASK => stencil.value_mask.into(),
        gl::STENCIL_WRITEMASK | gl::STENCIL_BACK_WRITEMASK => stencil.write_mask.into(),
        gl::STENCIL_FAIL | gl::STENCIL_BACK_FAIL => stencil.fail.into(),
        gl::STENCIL_PASS_DEPTH_FAIL | gl::STENCIL_BACK_PASS_DEPTH_FAIL => stencil.depth_fail.into(),
        gl::STENCIL_PASS_DEPTH_PASS | gl::STENCIL_BACK_PASS_DEPTH_PASS => stencil.depth_pass.into(),
        gl::STENCIL_CLEAR_VALUE => state.stencil.clear.into(),
        gl::DEPTH_FUNC => state.depth.function.into(),
        gl::DEPTH_WRITEMASK => state.depth.write.into(),
        gl::DEPTH_CLEAR_VALUE => Values::unit([state.depth.clear]),
        gl::BLEND_COLOR if gl.has(F::EXT_BLEND_COLOR) => Values::colour(reported_colour(gl, blend.colour)),
        gl::LOGIC_OP_MODE => state.colour.logic_op.into(),
        gl::COLOR_WRITEMASK => Values::of(state.colour.masks[0]),
        gl::COLOR_CLEAR_VALUE => Values::colour(reported_colour(gl, state.colour.clear)),
        gl::CLAMP_READ_COLOR if gl.has(F::ARB_COLOR_BUFFER_FLOAT) => gl.fixed.clamp_read.into(),
        _ => return viewport(gl, name, 0).or_else(|| blending(gl, name, 0)),
    })
}

/// The current vertex, the raster position and the matrices.
pub fn vertices(gl: &mut Context, name: u32) -> Option<Values> {
    use MatrixMode::*;
    const MATRICES: [(MatrixMode, [u32; 3], F); 4] = [
        (Modelview, [gl::MODELVIEW_MATRIX, gl::TRANSPOSE_MODELVIEW_MATRIX, gl::MODELVIEW_STACK_DEPTH], F::NONE),
        (Projection, [gl::PROJECTION_MATRIX, gl::TRANSPOSE_PROJECTION_MATRIX, gl::PROJECTION_STACK_DEPTH], F::NONE),
        (Texture, [gl::TEXTURE_MATRIX, gl::TRANSPOSE_TEXTURE_MATRIX, gl::TEXTURE_STACK_DEPTH], F::NONE),
        (Colour, [gl::COLOR_MATRIX, gl::TRANSPOSE_COLOR_MATRIX, gl::COLOR_MATRIX_STACK_DEPTH], F::ARB_IMAGING),
    ];
    if let Some(&(mode, [plain, transposed, _], _)) = MATRICES.iter().find(|row| row.1.contains(&name) && gl.has(row.2))
        && (name != transposed || gl.has(F::ARB_TRANSPOSE_MATRIX))
    {
        let values = matrix::stack(gl, mode, |top, below| match name {
            _ if name == plain => (*top).into(),
            _ if name == transposed => top.transpose().into(),
            _ => (below.len() + 1).into(),
        });
        return values.ok();
    }
    let (current, raster, unit) = (&gl.immediate.batch.current, &gl.fixed.raster.vertex, gl.textures.active);
    Some(match name {
        gl::MATRIX_MODE => gl.fixed.matrix_mode.into(),
        gl::CURRENT_COLOR => Values::colour(current[attribute::COLOUR]),
        gl::CURRENT_SECONDARY_COLOR if gl.has(F::EXT_SECONDARY_COLOR) => {
            Values::colour(current[attribute::SECONDARY_COLOUR])
        }
        gl::CURRENT_INDEX => gl.fixed.index.current.into(),
        gl::CURRENT_NORMAL => Values::unit(current[attribute::NORMAL].truncate().to_array()),
        gl::CURRENT_FOG_COORD if gl.has(F::EXT_FOG_COORD) => current[attribute::FOG].x.into(),
        gl::CURRENT_TEXTURE_COORDS => current[attribute::TEXTURE + unit].into(),
        gl::EDGE_FLAG => (current[attribute::EDGE_FLAG].x != 0.0).into(),
        gl::CURRENT_RASTER_POSITION => raster.position.into(),
        gl::CURRENT_RASTER_POSITION_VALID => gl.fixed.raster.valid.into(),
        gl::CURRENT_RASTER_DISTANCE => raster.distance.into(),
        gl::CURRENT_RASTER_COLOR => Values::colour(raster.colour),
        gl::CURRENT_RASTER_SECONDARY_COLOR if gl.has(F::EXT_SECONDARY_COLOR) => Values::colour(raster.secondary_colour),
        // In RGBA mode the raster index is always 1 (OpenGL 1.5, section 2.13).
        gl::CURRENT_RASTER_INDEX => 1.into(),
        gl::CURRENT_RASTER_TEXTURE_COORDS => raster.texture[unit].into(),
        _ => return None,
    })
}

/// The rest of what only the compatibility profile has.
pub fn legacy(gl: &mut Context, name: u32) -> Option<Values> {
    let (state, lighting, fog, fixed, feedback) =
        (&gl.state, &gl.state.lighting, &gl.state.fog, &gl.fixed, &gl.feedback);
    let (points, [curve, surface], draft) =
        (gl.has(F::ARB_POINT_PARAMETERS), gl.evaluators.settings.grids, gl.lists.draft.as_ref());
    Some(match name {
        gl::SHADE_MODEL => lighting.shade_model.into(),
        gl::COLOR_MATERIAL_FACE => lighting.colour_material.face.into(),
        gl::COLOR_MATERIAL_PARAMETER => lighting.colour_material.colour.into(),
        gl::LIGHT_MODEL_AMBIENT => Values::colour(lighting.ambient),
        gl::LIGHT_MODEL_LOCAL_VIEWER => lighting.local_viewer.into(),
        gl::LIGHT_MODEL_TWO_SIDE => lighting.two_side.into(),
        gl::LIGHT_MODEL_COLOR_CONTROL if gl.has(F::EXT_SEPARATE_SPECULAR_COLOR) => lighting.colour_control.into(),
        gl::FOG_MODE => fog.mode.into(),
        gl::FOG_DENSITY => fog.density.into(),
        gl::FOG_START => fog.start.into(),
        gl::FOG_END => fog.end.into(),
        gl::FOG_INDEX => fog.index.into(),
        gl::FOG_COLOR => Values::colour(reported_colour(gl, fog.colour)),
        gl::FOG_COORD_SRC if gl.has(F::EXT_FOG_COORD) => fog.source.into(),
        gl::POINT_SIZE_MIN if points => state.point.min_size.into(),
        gl::POINT_SIZE_MAX if points => state.point.max_size.into(),
        gl::POINT_DISTANCE_ATTENUATION if points => Values::of(state.point.attenuation),
        gl::LINE_STIPPLE_PATTERN => state.line.stipple_pattern.into(),
        gl::LINE_STIPPLE_REPEAT => state.line.stipple_repeat.into(),
        gl::ALPHA_TEST_FUNC => state.colour.alpha_test.function.into(),
        gl::ALPHA_TEST_REF => Values::unit([reported_colour(gl, Vec4::splat(state.colour.alpha_test.reference)).x]),
        gl::CLAMP_VERTEX_COLOR if gl.has(F::ARB_COLOR_BUFFER_FLOAT) => lighting.clamp.into(),
        gl::CLAMP_FRAGMENT_COLOR if gl.has(F::ARB_COLOR_BUFFER_FLOAT) => state.colour.clamp.into(),
        gl::INDEX_CLEAR_VALUE => fixed.index.clear.into(),
        gl::INDEX_WRITEMASK => fixed.index.write_mask.into(),
        gl::ACCUM_CLEAR_VALUE => Values::colour(fixed.clear_accum),
        gl::ZOOM_X => fixed.zoom[0].into(),
        gl::ZOOM_Y => fixed.zoom[1].into(),
        gl::MAP1_GRID_DOMAIN => Values::of(curve[0].domain),
        gl::MAP1_GRID_SEGMENTS => curve[0].segments.into(),
        gl::MAP2_GRID_DOMAIN => Values::of(surface.into_iter().flat_map(|grid| grid.domain)),
        gl::MAP2_GRID_SEGMENTS => Values::of(surface.map(|grid| grid.segments)),
        gl::LIST_BASE => gl.lists.base.into(),
        gl::LIST_INDEX => draft.map_or(0, |draft| draft.name).into(),
        gl::LIST_MODE => {
            draft.map_or(0, |draft| if draft.execute { gl::COMPILE_AND_EXECUTE } else { gl::COMPILE }).into()
        }
        gl::ATTRIB_STACK_DEPTH => gl.stacks.server.len().into(),
        gl::CLIENT_ATTRIB_STACK_DEPTH if gl.has(F::V1_1) => gl.stacks.client.len().into(),
        gl::RENDER_MODE => feedback.mode.into(),
        gl::NAME_STACK_DEPTH => feedback.names.len().into(),
        gl::SELECTION_BUFFER_SIZE if gl.has(F::V1_1) => feedback.selection.capacity.into(),
        gl::FEEDBACK_BUFFER_SIZE if gl.has(F::V1_1) => feedback.values.capacity.into(),
        gl::FEEDBACK_BUFFER_TYPE if gl.has(F::V1_1) => feedback.detail.into(),
        _ => return None,
    })
}
