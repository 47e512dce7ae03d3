//! Choosing the colour buffers that are drawn and read.

use super::{Chosen, attachment};
use crate::{
    commands::{numbered, unaccepted},
    context::{Context, Result, refuse, require},
    gl::{self, Features, Name},
    objects::{
        Framebuffer,
        framebuffer::{MAX_COLOUR_ATTACHMENTS, window_buffers},
    },
};

/// Checks that `buffer` names a colour buffer that this kind of framebuffer can have.
fn check(gl: &Context, framebuffer: &Framebuffer, buffer: u32) -> Result {
    let objects = gl.features.has_any(Features::FRAMEBUFFER_OBJECTS);
    let is_attachment = objects && numbered(buffer, gl::COLOR_ATTACHMENT0, 32).is_some();
    let is_window = window_buffers(buffer).is_some() && (gl.has(Features::LEGACY) || buffer < gl::AUX0);
    match framebuffer.name {
        _ if buffer == gl::NONE => Ok(()),
        _ if !is_attachment && !is_window => Err(unaccepted(buffer, "buffer")),
        0 if is_window && (framebuffer.colour_plane(buffer).is_some() || framebuffer.surface.is_none()) => Ok(()),
        1.. if is_attachment => attachment::points(buffer).map(drop),
        name => refuse!(INVALID_OPERATION, "framebuffer {name} has no buffer {}", Name(buffer)),
    }
}

pub fn draw_buffer(gl: &mut Context, name: Option<u32>, buffer: u32) -> Result {
    let chosen = Chosen::for_use(gl, name, false)?;
    check(gl, chosen.get(&gl.framebuffers), buffer)?;
    set_draw_buffers(gl, chosen, &[buffer]);
    Ok(())
}

pub fn draw_buffers(gl: &mut Context, name: Option<u32>, buffers: &[u32]) -> Result {
    let (chosen, count) = (Chosen::for_use(gl, name, false)?, buffers.len());
    require!(count <= MAX_COLOUR_ATTACHMENTS, INVALID_VALUE, "n {count} is more than {MAX_COLOUR_ATTACHMENTS}");
    for (index, &buffer) in buffers.iter().enumerate() {
        let lone_back = buffer == gl::BACK && chosen.name == 0 && gl.has(Features::V4_0);
        let several = matches!(buffer, gl::FRONT..=gl::FRONT_AND_BACK) && !lone_back;
        require!(!several, INVALID_ENUM, "{} stands for several buffers", Name(buffer));
        require!(!lone_back || count == 1, INVALID_OPERATION, "GL_BACK must be the only buffer");
        check(gl, chosen.get(&gl.framebuffers), buffer)?;
        require!(
            buffer == gl::NONE || !buffers[..index].contains(&buffer),
            INVALID_OPERATION,
            "{} is listed twice",
            Name(buffer)
        );
    }
    set_draw_buffers(gl, chosen, buffers);
    Ok(())
}

fn set_draw_buffers(gl: &mut Context, chosen: Chosen, buffers: &[u32]) {
    let buffers = std::array::from_fn(|index| buffers.get(index).copied().unwrap_or(gl::NONE));
    gl.framebuffers.chosen.draw |= chosen.name == 0;
    // Many programs choose the same buffer every frame, which need not end the scene.
    if chosen.get(&gl.framebuffers).draw_buffers != buffers {
        chosen.change(gl).draw_buffers = buffers;
    }
}

pub fn read_buffer(gl: &mut Context, name: Option<u32>, buffer: u32) -> Result {
    let chosen = Chosen::for_use(gl, name, true)?;
    check(gl, chosen.get(&gl.framebuffers), buffer)?;
    chosen.change(gl).read_buffer = buffer;
    gl.framebuffers.chosen.read |= chosen.name == 0;
    Ok(())
}
