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
    context::{Context, Result, error, require},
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
        _ => {
            let value = visual(gl, framebuffer, name).filter(|_| gl.has(F::ARB_DIRECT_STATE_ACCESS));
            return value.ok_or_else(|| unknown_name(name));
        }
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
        gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE => return how_to_read(gl, name),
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

/// The best format or type for `glReadPixels`. With no colours to read, that is an error and has no values.
fn how_to_read(gl: &mut Context, name: u32) -> Option<Values> {
    let read = gl.framebuffers.read();
    let answer = visual(gl, read, name)?;
    if read.check(&gl.objects.key).is_ok() && read.colour_plane(read.read_buffer).is_some() {
        return Some(answer);
    }
    gl.raise(error!(INVALID_OPERATION, "read framebuffer {} is incomplete or has no colours to read", read.name));
    Some(Values { items: Vec::new(), ..answer })
}

/// The properties that can also be asked of a framebuffer that is not bound.
fn visual(gl: &Context, framebuffer: &Framebuffer, name: u32) -> Option<Values> {
    let read = || format_of(framebuffer.colour_plane(framebuffer.read_buffer), &gl.objects.key);
    let natural = || read().map_or((gl::RGBA, gl::UNSIGNED_BYTE), |format| format.natural_client());
    let has_samples = gl.has(F::ARB_MULTISAMPLE);
    Some(match name {
        gl::DOUBLEBUFFER => framebuffer.surface.as_ref().is_some_and(|surface| surface.format.double_buffered).into(),
        gl::STEREO => false.into(),
        gl::SAMPLE_BUFFERS if has_samples => framebuffer.samples(&gl.objects.key).min(1).into(),
        gl::SAMPLES if has_samples => framebuffer.samples(&gl.objects.key).into(),
        gl::IMPLEMENTATION_COLOR_READ_FORMAT if gl.has(F::ARB_ES2_COMPATIBILITY) => natural().0.into(),
        gl::IMPLEMENTATION_COLOR_READ_TYPE if gl.has(F::ARB_ES2_COMPATIBILITY) => natural().1.into(),
        _ => return None,
    })
}

fn is_signed(format: &InternalFormat) -> bool {
    let number = format.layout.fields()[0].number;
    number.is_signed() || number.kind == Kind::Float && number.bits >= 16
}
