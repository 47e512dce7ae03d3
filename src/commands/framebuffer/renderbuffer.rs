//! Renderbuffer objects.

use super::{attachment::SIZED_CHANNELS, object::detach};
use crate::{
    commands::{
        self, Which, c_types::Values, check_bindable, non_negative, pixels::checked_size, setting::unknown_name,
        unaccepted,
    },
    context::{Context, Error, Result, error, require},
    gl::{self, Features, Name},
    objects::{Attachment, Handle, Image, Renderbuffer, SAMPLES, new_handle},
    pixel::{Class, InternalFormat},
};
use std::sync::Arc;

pub fn check_target(target: u32) -> Result {
    if target == gl::RENDERBUFFER { Ok(()) } else { Err(unaccepted(target, "target")) }
}

pub fn find(gl: &Context, which: Which) -> Result<Handle<Renderbuffer>> {
    match which {
        Which::Bound(target) => check_target(target).and_then(|()| {
            gl.framebuffers.renderbuffer.clone().ok_or_else(|| error!(INVALID_OPERATION, "no renderbuffer is bound"))
        }),
        Which::Named(name) => (gl.objects.renderbuffers.get(name).cloned())
            .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing renderbuffer")),
    }
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.objects.renderbuffers, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    let objects = &mut *gl.objects;
    Ok(objects
        .renderbuffers
        .create(non_negative(count, "n")?, |name| new_handle(&objects.key, Renderbuffer::new(name)))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.objects.renderbuffers.get(name).is_some())
}

pub fn bind(gl: &mut Context, target: u32, name: u32) -> Result {
    check_target(target)?;
    if name != 0 && gl.objects.renderbuffers.get(name).is_none() {
        check_bindable(gl, &gl.objects.renderbuffers, name)?;
        let handle = new_handle(&gl.objects.key, Renderbuffer::new(name));
        gl.objects.renderbuffers.insert(name, handle);
    }
    gl.framebuffers.renderbuffer = gl.objects.renderbuffers.get(name).cloned();
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    gl.finish_drawing();
    for &name in names {
        let Some(handle) = gl.objects.renderbuffers.remove(name) else { continue };
        gl.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &handle));
        detach(gl, |attached| matches!(attached, Attachment::Renderbuffer(other) if Arc::ptr_eq(other, &handle)));
    }
    Ok(())
}

/// An internal format that a renderbuffer can have in this context.
pub fn known_format(gl: &Context, name: u32) -> Option<&'static InternalFormat> {
    // `GL_RGB9_E5` is accepted and leaves its framebuffer incomplete, as `EXT_texture_shared_exponent` has it.
    // Renderbuffers had depth and stencil formats before textures did.
    let known = |f: &&InternalFormat| {
        gl.has(f.needs) || matches!(f.layout.class(), Class::Depth | Class::Stencil) && f.name != gl::DEPTH_COMPONENT32F
    };
    InternalFormat::lookup(name).filter(|format| format.sized || format.renderable && name > 4).filter(known)
}

pub fn storage(gl: &mut Context, which: Which, samples: i32, name: u32, [width, height]: [i32; 2]) -> Result {
    let (handle, format) = (find(gl, which)?, known_format(gl, name));
    let format = format.ok_or_else(|| error!(INVALID_ENUM, "internal format {} is not renderable here", Name(name)))?;
    let (size, limit) = (checked_size([width, height, 1])?, Renderbuffer::MAX_SIZE);
    require!(size[0].max(size[1]) <= limit, INVALID_VALUE, "{width} x {height} is past the limit of {limit}");
    let samples = non_negative(samples, "samples")?;
    if samples > SAMPLES {
        // Where a limit depends on the format, as it always has for the by-name call, passing it is a bad operation.
        let by_format = matches!(which, Which::Named(_))
            || gl.has(Features::ARB_INTERNALFORMAT_QUERY)
            || format.layout.is_integer() && gl.has(Features::ARB_TEXTURE_MULTISAMPLE);
        let code = if by_format { gl::INVALID_OPERATION } else { gl::INVALID_VALUE };
        return Err(Error::new(code, format_args!("samples {samples} is past the limit of {SAMPLES}")));
    }
    let image = Image::with_samples(format, size, samples > 0)?;
    gl.finish_drawing();
    let renderbuffer = gl.objects.key.rw(&handle);
    renderbuffer.image = Some(image);
    renderbuffer.revision += 1;
    Ok(())
}

pub fn parameter(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    let handle = find(gl, which)?;
    let image = gl.objects.key.ro(&handle).image.as_ref();
    Ok(match name {
        gl::RENDERBUFFER_WIDTH => image.map_or(0, |image| image.size[0]).into(),
        gl::RENDERBUFFER_HEIGHT => image.map_or(0, |image| image.size[1]).into(),
        gl::RENDERBUFFER_INTERNAL_FORMAT => image.map_or(gl::RGBA, |image| image.format.name).into(),
        gl::RENDERBUFFER_RED_SIZE..=gl::RENDERBUFFER_STENCIL_SIZE => image
            .map_or(0, |image| image.format.bits(SIZED_CHANNELS[(name - gl::RENDERBUFFER_RED_SIZE) as usize]))
            .into(),
        gl::RENDERBUFFER_SAMPLES => image.map_or(0, Image::reported_samples).into(),
        _ => return Err(unknown_name(name)),
    })
}
