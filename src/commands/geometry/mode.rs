//! Which kinds of primitive a context has, and which it can draw in its present state.

use crate::{
    commands::typed,
    context::{Context, Result, refuse, require},
    draw::Mode,
    gl::{self, Features, Name},
    shader::{Primitive, limits::MAX_DUAL_SOURCE_DRAW_BUFFERS},
};

#[inline]
pub fn known(gl: &Context, mode: u32) -> Result<Mode> {
    let known = typed(mode, "mode")?;
    match mode {
        gl::QUADS..=gl::POLYGON => gl.need(Features::LEGACY, gl::INVALID_ENUM, format_args!("the mode {known:?}"))?,
        gl::LINES_ADJACENCY.. => gl.need(Features::V3_2, gl::INVALID_ENUM, format_args!("the mode {known:?}"))?,
        _ => {}
    }
    Ok(known)
}

/// What a geometry shader must take in for this mode. None takes quadrilaterals or polygons.
fn shader_input(mode: Mode) -> Option<Primitive> {
    match mode {
        Mode::Points => Some(Primitive::Points),
        Mode::Lines | Mode::LineLoop | Mode::LineStrip => Some(Primitive::Lines),
        Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan => Some(Primitive::Triangles),
        Mode::LinesAdjacency | Mode::LineStripAdjacency => Some(Primitive::LinesAdjacency),
        Mode::TrianglesAdjacency | Mode::TriangleStripAdjacency => Some(Primitive::TrianglesAdjacency),
        Mode::Quads | Mode::QuadStrip | Mode::Polygon => None,
    }
}

/// What transform feedback gets from this mode when there is no geometry shader.
fn recorded(mode: Mode) -> Primitive {
    match shader_input(mode) {
        Some(Primitive::Points) => Primitive::Points,
        Some(Primitive::Lines | Primitive::LinesAdjacency) => Primitive::Lines,
        _ => Primitive::Triangles,
    }
}

/// The checks of a primitive that come on top of `Context::check_drawable`.
#[inline]
pub fn check_allowed(gl: &Context, mode: Mode) -> Result {
    if gl.state.colour.blend.reads_second_source() {
        check_dual_source(gl)?;
    }
    let layout = gl.program.shaders(&gl.objects.key).geometry.and_then(|shader| shader.program.layout.geometry);
    if let Some(input) = layout.map(|layout| layout.input) {
        let fits = shader_input(mode) == Some(input);
        require!(fits, INVALID_OPERATION, "the mode is {mode:?}, but the geometry shader takes {input:?}");
    }
    if let Some(wanted) = gl.transform_feedback.active.as_ref().map(|recording| recording.primitive) {
        let given = layout.map_or(recorded(mode), |layout| layout.output);
        require!(given == wanted, INVALID_OPERATION, "it gives {given:?}, but transform feedback records {wanted:?}");
    }
    Ok(())
}

#[cold]
fn check_dual_source(gl: &Context) -> Result {
    let further = &gl.framebuffers.draw().draw_buffers[MAX_DUAL_SOURCE_DRAW_BUFFERS..];
    match further.iter().find(|&&buffer| buffer != gl::NONE) {
        Some(&buffer) if gl.state.colour.blend.enabled.contains(&true) => {
            refuse!(INVALID_OPERATION, "blending has two sources, so {} is one draw buffer too many", Name(buffer))
        }
        _ => Ok(()),
    }
}
