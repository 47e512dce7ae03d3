//! Where colours are kept within [0, 1] (`ARB_color_buffer_float`).

use crate::{
    commands::{typed, unaccepted},
    context::{Context, Result},
    draw::state::Clamp,
    gl::{self, Enum, Features},
    pixel::{Kind, saturate},
};
use glam::Vec4;

/// `glClampColor`.
pub fn set(gl: &mut Context, target: u32, clamp: u32) -> Result {
    let (clamp, legacy) = (typed::<Clamp>(clamp, "clamp")?, gl.has(Features::LEGACY));
    match target {
        gl::CLAMP_VERTEX_COLOR if legacy => gl.state.lighting.clamp = clamp,
        gl::CLAMP_FRAGMENT_COLOR if legacy => gl.state.colour.clamp = clamp,
        gl::CLAMP_READ_COLOR => gl.fixed.clamp_read = clamp.to_gl(),
        _ => return Err(unaccepted(target, "target")),
    }
    Ok(())
}

/// The colour after a clamp, with the present draw framebuffer.
pub fn apply(gl: &Context, clamp: Clamp, colour: Vec4) -> Vec4 {
    let planes = gl.framebuffers.draw().draw_planes().into_iter().flatten();
    let mut layouts = planes.filter_map(|plane| Some(plane.view(&gl.objects.key)?.format.layout));
    let is_fixed_point = layouts.all(|layout| matches!(layout.fields()[0].number.kind, Kind::Unorm | Kind::Snorm));
    if clamp.applies(is_fixed_point) { colour.map(saturate) } else { colour }
}

/// A colour that is kept as it was given, as a query shows it: clamped if fragments are (OpenGL 3.3, section 6.1.2).
pub fn reported_colour(gl: &Context, colour: Vec4) -> Vec4 {
    apply(gl, gl.state.colour.clamp, colour)
}
