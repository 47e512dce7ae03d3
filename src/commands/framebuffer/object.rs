//! Making, binding and deleting framebuffer objects.

use super::{Chosen, attachment};
use crate::{
    commands::{
        self, Which, check_bindable, non_negative, numbered, pixels::checked_size, setting::unknown_name,
        texture::define::MAX_LAYERS,
    },
    context::{Context, Result, require},
    gl::{self, Name},
    objects::{Attachment, Framebuffer, Renderbuffer, SAMPLES},
};

/// The greatest default width, height, layers and samples, in the order of their enums.
pub const DEFAULT_LIMITS: [usize; 4] = [Renderbuffer::MAX_SIZE, Renderbuffer::MAX_SIZE, MAX_LAYERS, SAMPLES];

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.framebuffers.named, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    Ok(gl.framebuffers.named.create(non_negative(count, "n")?, |name| Box::new(Framebuffer::new(name)))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.framebuffers.named.get(name).is_some())
}

pub fn bind(gl: &mut Context, target: u32, name: u32) -> Result {
    Chosen::new(gl, Which::Bound(target))?;
    if name != 0 && gl.framebuffers.named.get(name).is_none() {
        check_bindable(gl, &gl.framebuffers.named, name)?;
        gl.framebuffers.named.insert(name, Box::new(Framebuffer::new(name)));
    }
    if target != gl::READ_FRAMEBUFFER {
        gl.finish_drawing();
        gl.framebuffers.draw_name = name;
    }
    if target != gl::DRAW_FRAMEBUFFER {
        gl.framebuffers.read_name = name;
    }
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    gl.finish_drawing();
    let framebuffers = &mut gl.framebuffers;
    names.iter().for_each(|&name| drop(framebuffers.named.remove(name)));
    for bound in
        [&mut framebuffers.draw_name, &mut framebuffers.read_name].into_iter().filter(|bound| names.contains(bound))
    {
        *bound = 0;
    }
    Ok(())
}

/// Takes a deleted object off the bound framebuffers. Others keep it alive (OpenGL 4.6, section 5.1.2).
pub fn detach(gl: &mut Context, is_deleted: impl Fn(&Attachment) -> bool) {
    for name in [gl.framebuffers.draw_name, gl.framebuffers.read_name] {
        let attachments = gl.framebuffers.named.get_mut(name).into_iter().flat_map(|named| &mut named.attachments);
        attachments.for_each(|attachment| drop(attachment.take_if(|attached| is_deleted(attached))));
    }
}

/// By name, `target` only picks the half of framebuffer 0.
pub fn status(gl: &mut Context, target: u32, name: Option<u32>) -> Result<u32> {
    let chosen = Chosen::for_use(gl, name, Chosen::new(gl, Which::Bound(target))?.read)?;
    Ok(chosen.get(&gl.framebuffers).check(&gl.objects.key).err().unwrap_or(gl::FRAMEBUFFER_COMPLETE))
}

/// `glFramebufferParameteri` and `glNamedFramebufferParameteri`.
pub fn set_default(gl: &mut Context, which: Which, name: u32, value: i32) -> Result {
    let chosen = Chosen::new(gl, which)?;
    let mut defaults = chosen.get(&gl.framebuffers).defaults;
    require!(chosen.name != 0, INVALID_OPERATION, "the window system's framebuffer has no {}", Name(name));
    match numbered(name, gl::FRAMEBUFFER_DEFAULT_WIDTH, DEFAULT_LIMITS.len()) {
        Some(index) => {
            let ([width, height], limit) = (&mut defaults.size, DEFAULT_LIMITS[index]);
            require!(value as u32 as usize <= limit, INVALID_VALUE, "{} {value} is outside [0, {limit}]", Name(name));
            *[width, height, &mut defaults.layers, &mut defaults.samples][index] = value as usize;
        }
        None if name == gl::FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS => defaults.fixed_sample_locations = value != 0,
        None => return Err(unknown_name(name)),
    }
    chosen.change(gl).defaults = defaults;
    Ok(())
}

/// `glInvalidateFramebuffer` and its kin are hints, so they are only checked.
pub fn invalidate(gl: &mut Context, which: Which, attachments: &[u32], [width, height]: [i32; 2]) -> Result {
    let chosen = Chosen::new(gl, which)?;
    checked_size([width, height, 1])?;
    attachments.iter().try_for_each(|&name| match chosen.name {
        0 if name == gl::COLOR || name == gl::ACCUM => Ok(()),
        0 => attachment::window_plane(chosen.get(&gl.framebuffers), name).map(drop),
        _ => attachment::points(name).map(drop),
    })
}
