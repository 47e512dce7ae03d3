//! Queries for what is bound, and for the properties of the bound framebuffers and arrays.

use crate::{
    commands::{
        c_types::Values,
        framebuffer::attachment::{SIZED_CHANNELS, format_of, framebuffer_bits},
        geometry::arrays::kinds,
        numbered,
        texture::{buffer, target::TARGETS},
    },
    context::{
        Context,
        bindings::{PLAIN_TARGETS, buffer_name},
    },
    draw::state::MAX_DRAW_BUFFERS,
    gl::{self, Features as F},
    objects::{Framebuffer, texture::Target},
    pixel::{Channel, InternalFormat, Kind},
};

pub fn objects(gl: &mut Context, name: u32) -> Option<Values> {
    if let Some(target) =
        TARGETS.iter().position(|row| row.binding == name && gl.has(row.needs | F::EXT_TEXTURE_OBJECT))
    {
        return Some(gl.objects.key.ro(&gl.textures.units[gl.textures.active][target]).name.into());
    }
    if let Some(index) = PLAIN_TARGETS.iter().position(|row| row.1 == name && gl.has(row.2)) {
        return Some(buffer_name(&gl.buffers.plain[index], &gl.objects.key).into());
    }
    let (vertices, pixels) = (gl.has(F::ARB_VERTEX_BUFFER_OBJECT), gl.has(F::ARB_PIXEL_BUFFER_OBJECT));
    let objects = gl.features.has_any(F::FRAMEBUFFER_OBJECTS);
    let texels = || buffer::texels(gl, gl.objects.key.ro(gl.textures.bound(Target::Buffer)));
    Some(Values::from(match name {
        gl::ACTIVE_TEXTURE if gl.has(F::ARB_MULTITEXTURE) => gl::TEXTURE0 + gl.textures.active as u32,
        gl::SAMPLER_BINDING if gl.has(F::ARB_SAMPLER_OBJECTS) => {
            let sampler = gl.textures.samplers.get(gl.textures.active).and_then(Option::as_ref);
            sampler.map_or(0, |sampler| gl.objects.key.ro(sampler).name)
        }
        gl::TEXTURE_BUFFER_DATA_STORE_BINDING if gl.has(F::ARB_TEXTURE_BUFFER_OBJECT) => {
            buffer_name(&texels().range.buffer, &gl.objects.key)
        }
        gl::TEXTURE_BUFFER_FORMAT_ARB if gl.has(F::ALL_OF_ARB_TEXTURE_BUFFER_OBJECT) => texels().format.name,
        gl::ARRAY_BUFFER_BINDING if vertices => buffer_name(&gl.buffers.array, &gl.objects.key),
        gl::ELEMENT_ARRAY_BUFFER_BINDING if vertices => buffer_name(&gl.arrays.bound().elements, &gl.objects.key),
        gl::PIXEL_PACK_BUFFER_BINDING if pixels => buffer_name(&gl.buffers.pack, &gl.objects.key),
        gl::PIXEL_UNPACK_BUFFER_BINDING if pixels => buffer_name(&gl.buffers.unpack, &gl.objects.key),
        gl::VERTEX_ARRAY_BINDING if gl.has(F::ARB_VERTEX_ARRAY_OBJECT) => gl.arrays.bound_name,
        gl::CURRENT_PROGRAM if gl.has(F::ARB_SHADER_OBJECTS) => gl.program.name(&gl.objects.key),
        gl::DRAW_FRAMEBUFFER_BINDING if objects => gl.framebuffers.draw_name,
        gl::READ_FRAMEBUFFER_BINDING if objects => gl.framebuffers.read_name,
        gl::RENDERBUFFER_BINDING if objects => {
            gl.framebuffers.renderbuffer.as_ref().map_or(0, |r| gl.objects.key.ro(r).name)
        }
        _ => return None,
    }))
}

pub fn framebuffer(gl: &mut Context, name: u32) -> Option<Values> {
    let (draw, read, legacy) = (gl.framebuffers.draw(), gl.framebuffers.read(), gl.has(F::LEGACY));
    if let Some(index) = numbered(name, gl::DRAW_BUFFER0, MAX_DRAW_BUFFERS).filter(|_| gl.has(F::ARB_DRAW_BUFFERS)) {
        return Some(draw.draw_buffers[index].into());
    }
    let format = |plane| format_of(plane, &gl.objects.key);
    // With no colour buffer chosen for drawing, the framebuffer still has its colours.
    let colour = || {
        let buffers = [draw.draw_buffers[0], if draw.name == 0 { gl::FRONT } else { gl::COLOR_ATTACHMENT0 }];
        format(buffers.into_iter().find_map(|buffer| draw.colour_plane(buffer)))
    };
    Some(match name {
        gl::DRAW_BUFFER => draw.draw_buffers[0].into(),
        gl::READ_BUFFER => read.read_buffer.into(),
        gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE => return visual(gl, read, name),
        gl::RGBA_INTEGER_MODE_EXT if gl.has(F::ALL_OF_EXT_TEXTURE_INTEGER) => {
            let mut attached = draw.attachments.iter().flatten().filter_map(|attached| format(Some(attached.plane())));
            attached.any(|format| format.layout.is_integer()).into()
        }
        gl::RGBA_FLOAT_MODE_ARB if gl.has(F::ALL_OF_ARB_COLOR_BUFFER_FLOAT) => {
            colour().is_some_and(|format| format.layout.fields()[0].number.kind == Kind::Float).into()
        }
        gl::FRAMEBUFFER_SRGB_CAPABLE_EXT if gl.has(F::EXT_FRAMEBUFFER_SRGB) => {
            colour().is_some_and(|format| format.srgb).into()
        }
        gl::RGBA_SIGNED_COMPONENTS_EXT if gl.has(F::ALL_OF_EXT_PACKED_FLOAT) => {
            let stand_in = |channel| framebuffer_bits(colour(), channel) > 0;
            Values::of(SIZED_CHANNELS[..4].iter().map(|&channel| stand_in(channel) && colour().is_some_and(is_signed)))
        }
        gl::RED_BITS..=gl::ALPHA_BITS if legacy => {
            framebuffer_bits(colour(), SIZED_CHANNELS[(name - gl::RED_BITS) as usize]).into()
        }
        gl::DEPTH_BITS if legacy => framebuffer_bits(format(draw.depth_plane()), Channel::Depth).into(),
        gl::STENCIL_BITS if legacy => framebuffer_bits(format(draw.stencil_plane()), Channel::Stencil).into(),
        gl::ACCUM_RED_BITS..=gl::ACCUM_ALPHA_BITS if legacy => {
            framebuffer_bits(format(draw.accum_plane()), Channel::Red).into()
        }
        _ => return visual(gl, draw, name),
    })
}

/// The properties that can also be asked of a framebuffer that is not bound.
pub fn visual(gl: &Context, framebuffer: &Framebuffer, name: u32) -> Option<Values> {
    let read = || format_of(framebuffer.colour_plane(framebuffer.read_buffer), &gl.objects.key);
    let natural = || read().map_or((gl::RGBA, gl::UNSIGNED_BYTE), |format| format.natural_client());
    let has_samples = gl.has(F::ARB_MULTISAMPLE);
    Some(match name {
        gl::DOUBLEBUFFER => framebuffer.surface.as_ref().is_some_and(|surface| surface.format.double_buffered).into(),
        gl::STEREO => false.into(),
        gl::SAMPLE_BUFFERS if has_samples => framebuffer.samples(&gl.objects.key).min(1).into(),
        gl::SAMPLES if has_samples => framebuffer.samples(&gl.objects.key).into(),
        gl::IMPLEMENTATION_COLOR_READ_FORMAT if gl.has(F::ES_ENUMS) => natural().0.into(),
        gl::IMPLEMENTATION_COLOR_READ_TYPE if gl.has(F::ES_ENUMS) => natural().1.into(),
        _ => return None,
    })
}

fn is_signed(format: &InternalFormat) -> bool {
    let number = format.layout.fields()[0].number;
    number.is_signed() || number.kind == Kind::Float && number.bits >= 16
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
    let array = kind.array(gl).clone();
    Some(match name {
        _ if name == kind.size && array.bgra => gl::BGRA.into(),
        _ if name == kind.size => array.components.into(),
        _ if name == kind.ty => array.scalar.into(),
        _ if name == kind.stride => array.stride.into(),
        _ if gl.has(F::ARB_VERTEX_BUFFER_OBJECT) => buffer_name(&array.buffer, &gl.objects.key).into(),
        _ => return None,
    })
}
