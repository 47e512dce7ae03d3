//! Queries for the properties of framebuffers.

use crate::{
    commands::{
        Which,
        c_types::Values,
        framebuffer::{
            Chosen,
            attachment::{SIZED_CHANNELS, format_of, framebuffer_bits},
        },
        numbered,
        setting::unknown_name,
    },
    context::{Context, Result, refuse, require},
    draw::state::MAX_DRAW_BUFFERS,
    gl::{self, Features as F},
    objects::Framebuffer,
    pixel::{Channel, InternalFormat, Kind},
};

/// `glGetFramebufferParameteriv` and `glGetNamedFramebufferParameteriv`.
pub fn parameter(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    let framebuffer = Chosen::new(gl, which)?.get(&gl.framebuffers);
    let defaults = framebuffer.defaults;
    let value = match name {
        gl::FRAMEBUFFER_DEFAULT_WIDTH => defaults.size[0].into(),
        gl::FRAMEBUFFER_DEFAULT_HEIGHT => defaults.size[1].into(),
        gl::FRAMEBUFFER_DEFAULT_LAYERS => defaults.layers.into(),
        gl::FRAMEBUFFER_DEFAULT_SAMPLES => defaults.samples.into(),
        gl::FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS => defaults.fixed_sample_locations.into(),
        _ if !gl.has(F::ARB_DIRECT_STATE_ACCESS) => return Err(unknown_name(name)),
        _ if is_how_to_read(gl, name) => return how_to_read(gl, framebuffer, name),
        _ => return visual(gl, framebuffer, name).ok_or_else(|| unknown_name(name)),
    };
    require!(framebuffer.name != 0, INVALID_OPERATION, "the window system's framebuffer has no {}", gl::Name(name));
    Ok(value)
}

pub fn bound(gl: &mut Context, name: u32) -> Option<Values> {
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
        _ if is_how_to_read(gl, name) => how_to_read(gl, read, name).unwrap_or_else(|error| {
            gl.raise(error);
            Values::of::<u32>([])
        }),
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

fn is_how_to_read(gl: &Context, name: u32) -> bool {
    matches!(name, gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE)
        && gl.has(F::ARB_ES2_COMPATIBILITY)
}

/// The best format or type for `glReadPixels`.
fn how_to_read(gl: &Context, framebuffer: &Framebuffer, name: u32) -> Result<Values> {
    let (key, number) = (&gl.objects.key, framebuffer.name);
    let stored = format_of(framebuffer.colour_plane(framebuffer.read_buffer), key);
    let Some((format, ty)) = stored.filter(|_| framebuffer.check(key).is_ok()).map(InternalFormat::natural_client)
    else {
        refuse!(INVALID_OPERATION, "framebuffer {number} is incomplete or has no colours to read");
    };
    Ok(if name == gl::IMPLEMENTATION_COLOR_READ_FORMAT { format } else { ty }.into())
}

/// The properties that can also be asked of a framebuffer that is not bound.
fn visual(gl: &Context, framebuffer: &Framebuffer, name: u32) -> Option<Values> {
    let has_samples = gl.has(F::ARB_MULTISAMPLE);
    Some(match name {
        gl::DOUBLEBUFFER => framebuffer.surface.as_ref().is_some_and(|surface| surface.format.double_buffered).into(),
        gl::STEREO => false.into(),
        gl::SAMPLE_BUFFERS if has_samples => framebuffer.samples(&gl.objects.key).min(1).into(),
        gl::SAMPLES if has_samples => framebuffer.samples(&gl.objects.key).into(),
        _ => return None,
    })
}

fn is_signed(format: &InternalFormat) -> bool {
    let number = format.layout.fields()[0].number;
    number.is_signed() || number.kind == Kind::Float && number.bits >= 16
}
