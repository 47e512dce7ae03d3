//! Queries for what is bound, and for the properties of the bound arrays.

use crate::{
    commands::{c_types::Values, geometry::arrays::kinds},
    context::{
        Context,
        arrays::Source,
        buffers::{PLAIN_TARGETS, buffer_name},
    },
    gl::{self, Features as F},
};

pub fn objects(gl: &mut Context, name: u32) -> Option<Values> {
    if let Some(index) = PLAIN_TARGETS.iter().position(|row| row.1 == name && gl.has(row.2)) {
        return Some(buffer_name(&gl.buffers.plain[index], &gl.objects.key).into());
    }
    let (vertices, pixels) = (gl.has(F::ARB_VERTEX_BUFFER_OBJECT), gl.has(F::ARB_PIXEL_BUFFER_OBJECT));
    let objects = gl.features.has_any(F::FRAMEBUFFER_OBJECTS);
    Some(Values::from(match name {
        gl::ARRAY_BUFFER_BINDING if vertices => buffer_name(&gl.buffers.array, &gl.objects.key),
        gl::ELEMENT_ARRAY_BUFFER_BINDING if vertices => buffer_name(&gl.arrays.bound().elements, &gl.objects.key),
        gl::PIXEL_PACK_BUFFER_BINDING if pixels => buffer_name(&gl.buffers.pack, &gl.objects.key),
        gl::PIXEL_UNPACK_BUFFER_BINDING if pixels => buffer_name(&gl.buffers.unpack, &gl.objects.key),
        gl::VERTEX_ARRAY_BINDING if gl.has(F::ARB_VERTEX_ARRAY_OBJECT) => gl.arrays.bound_name,
        gl::TRANSFORM_FEEDBACK_BINDING if gl.has(F::ARB_TRANSFORM_FEEDBACK2) => gl.transform_feedback.bound_name,

        gl::DRAW_FRAMEBUFFER_BINDING if objects => gl.framebuffers.draw_name,
        gl::READ_FRAMEBUFFER_BINDING if objects => gl.framebuffers.read_name,
        gl::RENDERBUFFER_BINDING if objects => {
            gl.framebuffers.renderbuffer.as_ref().map_or(0, |r| gl.objects.key.ro(r).name)
        }
        _ => return None,
    }))
}

pub fn arrays(gl: &mut Context, name: u32) -> Option<Values> {
    let (locks, locked) = (gl.has(F::EXT_COMPILED_VERTEX_ARRAY), &gl.arrays.locked);
    match name {
        gl::CLIENT_ACTIVE_TEXTURE if gl.has(F::ARB_MULTITEXTURE) => {
            Some((gl::TEXTURE0 + gl.arrays.active_unit as u32).into())
        }
        gl::ARRAY_ELEMENT_LOCK_FIRST_EXT if locks => Some(locked.start.into()),
        gl::ARRAY_ELEMENT_LOCK_COUNT_EXT if locks => Some(locked.len().into()),
        _ => one_array(gl, name),
    }
}

fn one_array(gl: &mut Context, name: u32) -> Option<Values> {
    let kind = kinds(gl).find(|kind| name != 0 && [kind.size, kind.ty, kind.stride, kind.buffer].contains(&name))?;
    let Source { array, binding } = kind.source(gl);
    Some(match name {
        _ if name == kind.size && array.format.bgra => gl::BGRA.into(),
        _ if name == kind.size => array.format.components.into(),
        _ if name == kind.ty => array.format.scalar.into(),
        _ if name == kind.stride => array.stride.into(),
        _ if gl.has(F::ARB_VERTEX_BUFFER_OBJECT) => buffer_name(&binding.buffer, &gl.objects.key).into(),
        _ => return None,
    })
}
