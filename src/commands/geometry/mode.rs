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
        gl::PATCHES => gl.need(Features::ARB_TESSELLATION_SHADER, gl::INVALID_ENUM, "the mode GL_PATCHES")?,
        gl::LINES_ADJACENCY.. => gl.need(Features::V3_2, gl::INVALID_ENUM, format_args!("the mode {known:?}"))?,
        _ => {}
    }
    Ok(known)
}

/// What a geometry shader must take in for this mode. None takes quadrilaterals, polygons or patches.
fn shader_input(mode: Mode) -> Option<Primitive> {
    match mode {
        Mode::Points => Some(Primitive::Points),
        Mode::Lines | Mode::LineLoop | Mode::LineStrip => Some(Primitive::Lines),
        Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan => Some(Primitive::Triangles),
        Mode::LinesAdjacency | Mode::LineStripAdjacency => Some(Primitive::LinesAdjacency),
        Mode::TrianglesAdjacency | Mode::TriangleStripAdjacency => Some(Primitive::TrianglesAdjacency),
        Mode::Quads | Mode::QuadStrip | Mode::Polygon | Mode::Patches => None,
    }
}

/// What transform feedback gets from this mode when no shader makes primitives.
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
    if gl.state.colour.reads_second_source() {
        check_dual_source(gl)?;
    }
    let shaders = gl.program.shaders(&gl.objects.key);
    let tessellated = shaders.evaluation.and_then(|shader| Some(shader.program.layout.tessellation?.output()));
    if mode == Mode::Patches {
        require!(tessellated.is_some(), INVALID_OPERATION, "patches need a tessellation evaluation shader");
    } else {
        let tessellates = shaders.control.is_some() || tessellated.is_some();
        require!(!tessellates, INVALID_OPERATION, "the mode is {mode:?}, but tessellation takes only patches");
    }
    let layout = shaders.geometry.and_then(|shader| shader.program.layout.geometry);
    if let Some(input) = layout.map(|layout| layout.input) {
        let fits = tessellated.or(shader_input(mode)) == Some(input);
        require!(fits, INVALID_OPERATION, "the geometry shader takes {input:?}, which the mode {mode:?} does not give");
    }
    if let Some(wanted) = gl.transform_feedback.running.as_ref().map(|recording| recording.primitive) {
        let given = layout.map(|layout| layout.output).or(tessellated).unwrap_or(recorded(mode));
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
