//! `glBegin`, `glEnd` and the vertices and attributes between them.

use super::mode;
use crate::{
    commands::{list, numbered, unaccepted},
    context::{
        Context, Result, error,
        lists::{Step, VertexOp},
        require,
    },
    draw::{attribute, state::MAX_TEXTURE_UNITS},
    gl::{self, Enum},
};
use glam::Vec4;

/// A batch of whole primitives is drawn once it has this many vertices, while they are still in the cache.
const BATCH_VERTICES: usize = 1024;

/// Records or applies an operation. These commands record themselves, so that lists can turn them into meshes.
#[inline(always)]
fn issue(gl: &mut Context, op: VertexOp) -> Result {
    if gl.lists.is_recording() { list::append(gl, Step::Vertex(op)) } else { apply(gl, op) }
}

#[inline(always)]
pub fn apply(gl: &mut Context, op: VertexOp) -> Result {
    match op {
        VertexOp::Begin(mode) => open(gl, mode),
        VertexOp::End => close(gl),
        VertexOp::Attribute(slot, value) => {
            gl.immediate.unsettled = true;
            Ok(gl.immediate.batch.set(slot.into(), value.into())?)
        }
        VertexOp::Vertex(position) if gl.immediate.open.is_some() => Ok(gl.immediate.batch.push(position.into())?),
        // Outside `glBegin` and `glEnd` a vertex is undefined, but no error. It is the value of generic attribute 0
        // for a vertex shader that has no array for it.
        VertexOp::Vertex(position) => {
            gl.immediate.batch.current[attribute::POSITION] = position.into();
            Ok(())
        }
    }
}

/// Checks that a primitive can be drawn, and readies the batch for its vertices.
pub fn prepare_primitive(gl: &mut Context) -> Result {
    gl.check_drawable()?;
    if gl.immediate.batch.vertex_count() >= BATCH_VERTICES {
        gl.settle_vertices()?;
    }
    gl.immediate.unsettled = true;
    Ok(())
}

fn open(gl: &mut Context, mode: u32) -> Result {
    require!(gl.immediate.open.is_none(), INVALID_OPERATION, "the previous glBegin has had no glEnd");
    let mode = mode::known(gl, mode)?;
    mode::check_allowed(gl, mode)?;
    prepare_primitive(gl)?;
    gl.immediate.open = Some((mode, gl.immediate.batch.vertex_count()));
    gl.immediate.has_vertex_shader = gl.vertex_shader().is_some();
    Ok(())
}

fn close(gl: &mut Context) -> Result {
    let (mode, first) = gl.immediate.open.take().ok_or_else(|| error!(INVALID_OPERATION, "there was no glBegin"))?;
    if let Some(materials) = gl.immediate.materials_after_end.take() {
        gl.immediate.batch.change_materials(materials)?;
    }
    Ok(gl.immediate.batch.close(mode, first)?)
}

/// Ends the open primitive, if there is one, and begins another of its mode.
pub fn restart(gl: &mut Context) -> Result {
    let Some((mode, _)) = gl.immediate.open else { return Ok(()) };
    close(gl).and_then(|()| open(gl, mode.to_gl()))
}

pub fn begin(gl: &mut Context, mode: u32) -> Result {
    issue(gl, VertexOp::Begin(mode))
}

pub fn end(gl: &mut Context) -> Result {
    issue(gl, VertexOp::End)
}

#[inline]
pub fn vertex(gl: &mut Context, position: Vec4) -> Result {
    issue(gl, VertexOp::Vertex(position.into()))
}

#[inline]
pub fn set(gl: &mut Context, slot: usize, value: Vec4) -> Result {
    issue(gl, VertexOp::Attribute(slot as u8, value.into()))
}

pub fn texture_coordinate(gl: &mut Context, unit: u32, value: Vec4) -> Result {
    let unit = numbered(unit, gl::TEXTURE0, MAX_TEXTURE_UNITS).ok_or_else(|| unaccepted(unit, "target"))?;
    set(gl, attribute::TEXTURE + unit, value)
}

pub fn edge_flag(gl: &mut Context, [flag]: [u8; 1]) -> Result {
    set(gl, attribute::EDGE_FLAG, if flag == 0 { Vec4::W } else { Vec4::ONE })
}

pub fn index(gl: &mut Context, index: Vec4) -> Result {
    gl.fixed.index.current = index.x;
    Ok(())
}

pub fn rectangle(gl: &mut Context, [from, to]: [Vec4; 2]) -> Result {
    let corners = [(from, from), (to, from), (to, to), (from, to)];
    primitive(gl, gl::POLYGON, |gl| {
        corners.into_iter().try_for_each(|(x, y)| vertex(gl, Vec4::new(x.x, y.y, 0.0, 1.0)))
    })
}

/// Encloses what `vertices` gives in `glBegin` and `glEnd`. A list gets all of it, even if running it now fails.
pub fn primitive(gl: &mut Context, mode: u32, vertices: impl FnOnce(&mut Context) -> Result) -> Result {
    let begun = begin(gl, mode);
    if begun.is_err() && !gl.lists.is_recording() {
        return begun;
    }
    let given = vertices(gl);
    begun.and(end(gl)).and(given)
}
