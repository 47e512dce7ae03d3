//! The capabilities of `glEnable`.

use super::{active_image_unit, active_unit, fragment::draw_buffer, viewport};
use crate::{
    commands::{
        geometry::{arrays, evaluator},
        numbered,
        texture::target::TARGETS,
        unaccepted,
    },
    context::{Context, Result, refuse},
    draw::state::{MAX_CLIP_PLANES, MAX_LIGHTS},
    gl::{self, Features as F},
    objects::texture::Target,
};

/// A capability with one switch in the context.
pub struct Capability {
    pub name: u32,
    needs: F,
    /// The attribute group that saves it, beside `GL_ENABLE_BIT`; 0 if neither does.
    pub group: u32,
    pub switch: fn(&mut Context) -> &mut bool,
}

macro_rules! capabilities {
    ($($name:ident, $($needs:ident)&+, $group:ident, $($field:ident).+;)+) => {
        &[$(Capability {
            name: gl::$name,
            needs: F::NONE$(.with(F::$needs))+,
            group: gl::$group,
            switch: |context| &mut context$(.$field)+,
        }),+]
    };
}

pub static CAPABILITIES: &[Capability] = capabilities! {
    LIGHTING, LEGACY, LIGHTING_BIT, state.lighting.enabled;
    DEPTH_TEST, NONE, DEPTH_BUFFER_BIT, state.depth.enabled;
    CULL_FACE, NONE, POLYGON_BIT, state.polygon.cull;
    NORMALIZE, LEGACY, TRANSFORM_BIT, state.transform.normalize;
    RESCALE_NORMAL, LEGACY & EXT_RESCALE_NORMAL, TRANSFORM_BIT, state.transform.rescale_normal;
    DEPTH_CLAMP, ARB_DEPTH_CLAMP, TRANSFORM_BIT, state.transform.depth_clamp;
    COLOR_MATERIAL, LEGACY, LIGHTING_BIT, state.lighting.colour_material.enabled;
    FOG, LEGACY, FOG_BIT, state.fog.enabled;
    COLOR_SUM, LEGACY & EXT_SECONDARY_COLOR, FOG_BIT, state.fog.colour_sum;
    POINT_SMOOTH, LEGACY, POINT_BIT, state.point.smooth;
    POINT_SPRITE, LEGACY & ARB_POINT_SPRITE, POINT_BIT, state.point.sprite;
    VERTEX_PROGRAM_POINT_SIZE, ARB_VERTEX_SHADER, ENABLE_BIT, state.vertex_shader.sets_point_size;
    VERTEX_PROGRAM_TWO_SIDE, LEGACY & ARB_VERTEX_SHADER, ENABLE_BIT, state.vertex_shader.two_side;
    LINE_SMOOTH, NONE, LINE_BIT, state.line.smooth;
    LINE_STIPPLE, LEGACY, LINE_BIT, state.line.stipple;
    POLYGON_SMOOTH, NONE, POLYGON_BIT, state.polygon.smooth;
    POLYGON_STIPPLE, LEGACY, POLYGON_BIT, state.polygon.stipple;
    POLYGON_OFFSET_POINT, V1_1, POLYGON_BIT, state.polygon.offset_point;
    POLYGON_OFFSET_LINE, V1_1, POLYGON_BIT, state.polygon.offset_line;
    POLYGON_OFFSET_FILL, V1_1, POLYGON_BIT, state.polygon.offset_fill;
    ALPHA_TEST, LEGACY, COLOR_BUFFER_BIT, state.colour.alpha_test.enabled;
    STENCIL_TEST, NONE, STENCIL_BUFFER_BIT, state.stencil.enabled;
    DITHER, NONE, COLOR_BUFFER_BIT, state.colour.dither;
    COLOR_LOGIC_OP, V1_1, COLOR_BUFFER_BIT, state.colour.logic_op_enabled;
    INDEX_LOGIC_OP, LEGACY, COLOR_BUFFER_BIT, fixed.index.logic_op;
    FRAMEBUFFER_SRGB, ARB_FRAMEBUFFER_SRGB, COLOR_BUFFER_BIT, state.colour.srgb;
    MULTISAMPLE, ARB_MULTISAMPLE, MULTISAMPLE_BIT, state.multisample.enabled;
    SAMPLE_ALPHA_TO_COVERAGE, ARB_MULTISAMPLE, MULTISAMPLE_BIT, state.multisample.alpha_to_coverage;
    SAMPLE_ALPHA_TO_ONE, ARB_MULTISAMPLE, MULTISAMPLE_BIT, state.multisample.alpha_to_one;
    SAMPLE_COVERAGE, ARB_MULTISAMPLE, MULTISAMPLE_BIT, state.multisample.coverage;
    SAMPLE_SHADING, ARB_SAMPLE_SHADING, MULTISAMPLE_BIT, state.multisample.shades_samples;
    SAMPLE_MASK, ARB_TEXTURE_MULTISAMPLE, NONE, state.multisample.mask_enabled;
    RASTERIZER_DISCARD, EXT_TRANSFORM_FEEDBACK, NONE, state.rasteriser_discard;
    TEXTURE_CUBE_MAP_SEAMLESS, ARB_SEAMLESS_CUBE_MAP, NONE, state.seamless_cube_maps;
    PRIMITIVE_RESTART, V3_1, NONE, arrays.restart.enabled;
    PRIMITIVE_RESTART_FIXED_INDEX, ARB_ES3_COMPATIBILITY, NONE, arrays.restart.uses_greatest;
    AUTO_NORMAL, LEGACY, EVAL_BIT, evaluators.settings.auto_normal;
    COLOR_TABLE, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.colour_table.enabled;
    POST_CONVOLUTION_COLOR_TABLE, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.post_convolution_table.enabled;
    POST_COLOR_MATRIX_COLOR_TABLE, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.post_matrix_table.enabled;
    CONVOLUTION_1D, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.convolution_1d.enabled;
    CONVOLUTION_2D, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.convolution_2d.enabled;
    SEPARABLE_2D, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.separable_2d.enabled;
    HISTOGRAM, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.histogram.enabled;
    MINMAX, ARB_IMAGING, PIXEL_MODE_BIT, transfer.imaging.minmax.enabled;
    DEBUG_OUTPUT, KHR_DEBUG, NONE, debug.output;
    DEBUG_OUTPUT_SYNCHRONOUS, KHR_DEBUG, NONE, debug.synchronous;
    DEBUG_OUTPUT_SYNCHRONOUS, ARB_DEBUG_OUTPUT, NONE, debug.synchronous;
};

/// The switch of any capability, and its attribute group if it has a row of its own.
fn switch(gl: &mut Context, name: u32) -> Result<(&mut bool, u32)> {
    if let Some(row) = CAPABILITIES.iter().find(|row| row.name == name && gl.has(row.needs)) {
        return Ok(((row.switch)(gl), row.group));
    }
    let legacy = gl.has(F::LEGACY);
    let target = TARGETS[..=Target::Cube as usize].iter().position(|row| row.name == name && gl.has(row.needs));
    let switch = if let Some(plane) = numbered(name, gl::CLIP_PLANE0, MAX_CLIP_PLANES) {
        &mut gl.state.transform.clip_plane_enabled[plane]
    } else if !legacy {
        return Err(unaccepted(name, "cap"));
    } else if let Some(target) = target {
        &mut active_image_unit(gl).enabled[target]
    } else if let Some(coordinate) = numbered(name, gl::TEXTURE_GEN_S, 4) {
        let unit = active_unit(gl)?;
        &mut gl.state.units[unit].generation[coordinate].enabled
    } else if let Some(light) = numbered(name, gl::LIGHT0, MAX_LIGHTS) {
        &mut gl.state.lighting.lights[light].enabled
    } else if let Some((kind, map)) = evaluator::locate(name) {
        &mut gl.evaluators.settings.enabled[kind][map]
    } else if let Some(kind) = arrays::kinds(gl).find(|kind| kind.switch == name) {
        kind.enabled(gl)
    } else {
        return Err(unaccepted(name, "cap"));
    };
    Ok((switch, 0))
}

pub fn set(gl: &mut Context, name: u32, enabled: bool) -> Result {
    if name == gl::BLEND {
        gl.state.colour.blend.enabled.fill(enabled);
        return Ok(());
    }
    if name == gl::SCISSOR_TEST {
        gl.state.scissors.iter_mut().for_each(|scissor| scissor.enabled = enabled);
        return Ok(());
    }
    if !gl.has(F::ALL_OF_EXT_VERTEX_ARRAY) && arrays::kinds(gl).any(|kind| kind.switch == name) {
        refuse!(
            INVALID_ENUM,
            "{} is for glEnableClientState, unless the context has GL_EXT_vertex_array",
            gl::Name(name)
        );
    }
    let (switch, group) = switch(gl, name)?;
    *switch = enabled;
    match group {
        gl::LIGHTING_BIT => gl.track_colour_material(),
        gl::PIXEL_MODE_BIT => gl.transfer.refresh(),
        _ => {}
    }
    Ok(())
}

pub fn get(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(match name {
        gl::BLEND => gl.state.colour.blend.enabled[0],
        gl::SCISSOR_TEST => gl.state.scissors[0].enabled,
        _ => *switch(gl, name)?.0,
    })
}

/// Blending has a switch for each draw buffer, and the scissor test for each viewport.
fn indexed_switch(gl: &mut Context, name: u32, index: u32) -> Result<&mut bool> {
    match name {
        gl::BLEND => Ok(&mut gl.state.colour.blend.enabled[draw_buffer(index)?]),
        gl::SCISSOR_TEST if gl.has(F::ARB_VIEWPORT_ARRAY) => {
            Ok(&mut gl.state.scissors[viewport::checked_index(index)?].enabled)
        }
        _ => Err(unaccepted(name, "target")),
    }
}

pub fn set_indexed(gl: &mut Context, name: u32, index: u32, enabled: bool) -> Result {
    indexed_switch(gl, name, index).map(|switch| *switch = enabled)
}

pub fn get_indexed(gl: &mut Context, name: u32, index: u32) -> Result<bool> {
    indexed_switch(gl, name, index).copied()
}
