//! How primitives become fragments, the raster position, and hints.

use super::clamp;
use crate::{
    commands::{Setting, typed, unaccepted},
    context::{
        Context, Result, Work,
        feedback::RenderMode,
        fixed::{HINTS, Raster},
        inputs, require,
    },
    draw::{
        TargetFormat, WindowVertex, attribute,
        state::{Face, FogSource},
    },
    gl::{self, Features},
    pixel::saturate,
};
use glam::Vec4;

pub fn point_size(gl: &mut Context, size: f32) -> Result {
    require!(size > 0.0, INVALID_VALUE, "size {size} is not positive");
    gl.state.point.size = size;
    Ok(())
}

pub fn point_parameter(gl: &mut Context, setting: Setting) -> Result {
    let (legacy, has_origin) = (gl.has(Features::LEGACY), gl.has(Features::V2_0));
    let point = &mut gl.state.point;
    match setting.name {
        gl::POINT_SIZE_MIN if legacy => point.min_size = setting.non_negative()?,
        gl::POINT_SIZE_MAX if legacy => point.max_size = setting.non_negative()?,
        gl::POINT_DISTANCE_ATTENUATION if legacy => point.attenuation = setting.vector()?.truncate().into(),
        gl::POINT_FADE_THRESHOLD_SIZE => point.fade_threshold = setting.non_negative()?,
        gl::POINT_SPRITE_COORD_ORIGIN if has_origin => point.sprite_origin = setting.choice()?,
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

pub fn line_width(gl: &mut Context, width: f32) -> Result {
    require!(width > 0.0, INVALID_VALUE, "width {width} is not positive");
    let is_removed = width > 1.0 && gl.config.forward_compatible;
    require!(!is_removed, INVALID_VALUE, "width {width} is above 1, which a forward-compatible context does not allow");
    gl.state.line.width = width;
    Ok(())
}

pub fn line_stipple(gl: &mut Context, repeat: i32, pattern: u16) -> Result {
    (gl.state.line.stipple_repeat, gl.state.line.stipple_pattern) = (repeat.clamp(1, 256) as u16, pattern);
    Ok(())
}

pub fn cull_face(gl: &mut Context, face: u32) -> Result {
    gl.state.polygon.cull_face = typed(face, "mode")?;
    Ok(())
}

pub fn front_face(gl: &mut Context, winding: u32) -> Result {
    gl.state.polygon.front_face = typed(winding, "mode")?;
    Ok(())
}

pub fn polygon_mode(gl: &mut Context, face: u32, mode: u32) -> Result {
    if face != gl::FRONT_AND_BACK {
        gl.need(Features::LEGACY, gl::INVALID_ENUM, "a mode for one face")?;
    }
    gl.state.polygon.modes[typed::<Face>(face, "face")?.sides()].fill(typed(mode, "mode")?);
    Ok(())
}

pub fn polygon_offset(gl: &mut Context, factor: f32, units: f32) -> Result {
    (gl.state.polygon.offset_factor, gl.state.polygon.offset_units) = (factor, units);
    Ok(())
}

pub fn hint(gl: &mut Context, target: u32, mode: u32) -> Result {
    let index = HINTS.iter().position(|&(name, needs)| name == target && gl.has(needs));
    let index = index.ok_or_else(|| unaccepted(target, "target"))?;
    if !matches!(mode, gl::DONT_CARE | gl::FASTEST | gl::NICEST) {
        return Err(unaccepted(mode, "mode"));
    }
    gl.fixed.hints[index] = mode;
    Ok(())
}

fn move_to(gl: &mut Context, vertex: WindowVertex) {
    gl.fixed.raster = Raster { vertex, valid: true };
    if gl.feedback.mode == RenderMode::Select {
        gl.feedback.hit(vertex.position.z);
    }
}

pub fn position(gl: &mut Context, position: Vec4) -> Result {
    gl.prepare_shaders(Work::Draw)?;
    let mut vertex = gl.immediate.batch.current;
    vertex[attribute::POSITION] = position;
    match gl.renderer.raster_position(&inputs!(gl, &TargetFormat::NONE), &vertex) {
        Some(vertex) => move_to(gl, vertex),
        None => gl.fixed.raster.valid = false,
    }
    Ok(())
}

pub fn window_position(gl: &mut Context, position: Vec4) -> Result {
    let (current, [near, far]) = (&gl.immediate.batch.current, gl.state.viewports[0].depth_range);
    let colour = |slot: usize| clamp::apply(gl, gl.state.lighting.clamp, current[slot]);
    let vertex = WindowVertex {
        position: position.with_z((near + f64::from(saturate(position.z)) * (far - near)) as f32),
        colour: colour(attribute::COLOUR),
        secondary_colour: colour(attribute::SECONDARY_COLOUR),
        distance: if gl.state.fog.source == FogSource::Coordinate { current[attribute::FOG].x } else { 0.0 },
        texture: std::array::from_fn(|unit| current[attribute::TEXTURE + unit]),
    };
    move_to(gl, vertex);
    Ok(())
}
