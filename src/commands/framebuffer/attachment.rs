//! Attaching images to a framebuffer object, and asking what is attached.

use super::{Chosen, renderbuffer};
use crate::{
    commands::{
        Which,
        c_types::Values,
        non_negative, numbered,
        setting::unknown_name,
        texture::{
            define::MAX_LAYERS,
            target::{self, Role, checked_level},
        },
        unaccepted,
    },
    context::{Context, Result, error, refuse, require},
    gl::{self, Features, Name},
    objects::{
        Attachment, Framebuffer, Key, Plane, Texture,
        framebuffer::{DEPTH, MAX_COLOUR_ATTACHMENTS, STENCIL},
        texture::Target,
    },
    pixel::{Channel, InternalFormat},
};
use std::ops::RangeInclusive;

/// What lets a context attach all layers of a level.
const WHOLE_LEVELS: Features = Features::V3_2.with(Features::ARB_DIRECT_STATE_ACCESS);

/// The attachment points that a name stands for.
pub fn points(name: u32) -> Result<RangeInclusive<usize>> {
    match (name, numbered(name, gl::COLOR_ATTACHMENT0, 32)) {
        (gl::DEPTH_ATTACHMENT, _) => Ok(DEPTH..=DEPTH),
        (gl::STENCIL_ATTACHMENT, _) => Ok(STENCIL..=STENCIL),
        (gl::DEPTH_STENCIL_ATTACHMENT, _) => Ok(DEPTH..=STENCIL),
        (_, Some(point)) if point < MAX_COLOUR_ATTACHMENTS => Ok(point..=point),
        (_, Some(point)) => refuse!(INVALID_OPERATION, "colour attachment {point} is past the last ({})", DEPTH - 1),
        _ => Err(unaccepted(name, "attachment")),
    }
}

fn attach(
    gl: &mut Context,
    which: Which,
    point: u32,
    find: impl FnOnce(&Context) -> Result<Option<Attachment>>,
) -> Result {
    let chosen = Chosen::new(gl, which)?;
    require!(chosen.name != 0, INVALID_OPERATION, "nothing can be attached to the window system's framebuffer");
    let (points, attachment) = (points(point)?, find(gl)?);
    chosen.change(gl).attachments[points].fill(attachment);
    Ok(())
}

pub fn attach_renderbuffer(gl: &mut Context, which: Which, point: u32, target: u32, name: u32) -> Result {
    renderbuffer::check_target(target)?;
    attach(gl, which, point, |gl| match name {
        0 => Ok(None),
        _ => Ok(Some(Attachment::Renderbuffer(renderbuffer::find(gl, Which::Named(name))?))),
    })
}

/// Which texels of a texture's level are attached.
#[derive(Clone, Copy)]
pub enum Slice {
    /// By `glFramebufferTexture1D`, `2D` and `3D`: their number of axes, `textarget` and layer.
    Typed(usize, u32, i32),
    Layer(i32),
    /// All layers or faces, if the texture has any. Reading and blitting reach only the first.
    Whole,
}

pub fn attach_texture(gl: &mut Context, which: Which, point: u32, name: u32, level: i32, slice: Slice) -> Result {
    attach(gl, which, point, |gl| {
        if name == 0 {
            return Ok(None);
        }
        // OpenGL 4.6, section 9.2.8, names another error for the commands that attach a whole level.
        let texture = target::named(gl, name).cloned().map_err(|error| match slice {
            Slice::Whole => error!(INVALID_VALUE, "{error}"),
            _ => error,
        })?;
        let &Texture { target: own, immutable_levels, .. } = gl.objects.key.ro(&texture);
        require!(own != Target::Buffer, INVALID_OPERATION, "texture {name} is a buffer texture, which has no image");
        let (face, layer) = face_and_layer(gl, own, slice)?;
        let layered = matches!(slice, Slice::Whole) && own.is_layered();
        let level = checked_level(own, level)?;
        let may_exist = immutable_levels == 0 || level < immutable_levels;
        require!(may_exist, INVALID_VALUE, "texture {name} is immutable and has no level {level}");
        Ok(Some(Attachment::Texture { texture, face, level, layer, layered }))
    })
}

fn face_and_layer(gl: &Context, own: Target, slice: Slice) -> Result<(usize, usize)> {
    let checked_layer = |layer: i32| {
        let count = if own == Target::Cube {
            6
        } else if own == Target::D3 {
            own.max_size()
        } else {
            MAX_LAYERS
        };
        require!(
            non_negative(layer, "layer")? < count,
            INVALID_VALUE,
            "layer {layer} is past the last ({})",
            count - 1
        );
        Ok(layer as usize)
    };
    match slice {
        Slice::Typed(axes, name, layer) => {
            let (target, role) = target::parse(gl, name)
                .ok_or_else(|| error!(INVALID_OPERATION, "textarget {} is not a target", Name(name)))?;
            let face = if let Role::Face(face) = role { Some(face) } else { None };
            let plain = role == Role::Object && target.axes() == target.filtered_axes() && target != Target::Cube;
            let fits = target == own && own.axes() == axes && (plain || face.is_some());
            require!(
                fits,
                INVALID_OPERATION,
                "textarget {} does not fit this command and a {}",
                Name(name),
                own.name()
            );
            Ok((face.unwrap_or(0), checked_layer(layer)?))
        }
        Slice::Layer(layer) if own == Target::Cube && gl.has(Features::ARB_DIRECT_STATE_ACCESS) => {
            Ok((checked_layer(layer)?, 0))
        }
        Slice::Layer(layer) => {
            require!(own.is_layered() && own != Target::Cube, INVALID_OPERATION, "a {} has no layers", own.name());
            Ok((0, checked_layer(layer)?))
        }
        Slice::Whole => Ok((0, 0)),
    }
}

/// A buffer of the window system's framebuffer, by the name that queries use.
pub fn window_plane(framebuffer: &Framebuffer, name: u32) -> Result<Option<Plane<'_>>> {
    match name {
        gl::DEPTH => Ok(framebuffer.depth_plane()),
        gl::STENCIL => Ok(framebuffer.stencil_plane()),
        gl::FRONT_LEFT..=gl::BACK_RIGHT | gl::BACK | gl::AUX0..=gl::AUX3 => Ok(framebuffer.colour_plane(name)),
        _ => Err(unaccepted(name, "attachment")),
    }
}

pub fn format_of(plane: Option<Plane>, key: &Key) -> Option<&'static InternalFormat> {
    Some(plane?.view(key)?.format)
}

/// The bits that a framebuffer has for a channel. Luminance and intensity stand in for the channels that they fill.
pub fn framebuffer_bits(format: Option<&InternalFormat>, channel: Channel) -> u32 {
    let stand_ins: &[Channel] = match channel {
        Channel::Red | Channel::Green | Channel::Blue => &[Channel::Luminance, Channel::Intensity],
        Channel::Alpha => &[Channel::Intensity],
        _ => &[],
    };
    format.map_or(0, |format| format.bits(channel) + stand_ins.iter().map(|&other| format.bits(other)).sum::<u32>())
}

/// In the order of the enums that query their sizes.
pub const SIZED_CHANNELS: [Channel; 6] =
    [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha, Channel::Depth, Channel::Stencil];

pub fn parameter(gl: &mut Context, which: Which, point: u32, name: u32) -> Result<Values> {
    let (framebuffer, key) = (Chosen::new(gl, which)?.get(&gl.framebuffers), &gl.objects.key);
    let plane =
        if framebuffer.name == 0 { window_plane(framebuffer, point)? } else { object_plane(framebuffer, point)? };
    let format = format_of(plane, key);
    Ok(match (name, plane) {
        (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, None) | (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, None) => 0,
        (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, Some(Plane::Texture { .. })) => gl::TEXTURE,
        (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, Some(Plane::Renderbuffer(_))) => gl::RENDERBUFFER,
        (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, Some(Plane::Surface(..))) => gl::FRAMEBUFFER_DEFAULT,
        (_, None) => refuse!(INVALID_OPERATION, "{} has nothing attached, so it has no {}", Name(point), Name(name)),
        (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, Some(Plane::Renderbuffer(renderbuffer))) => key.ro(renderbuffer).name,
        (gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE..=gl::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, _) => format
            .map_or(0, |format| format.bits(SIZED_CHANNELS[(name - gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE) as usize])),
        (gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) if format.is_some_and(|format| format.srgb) => gl::SRGB,
        (gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) => gl::LINEAR,
        (gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) => match point {
            gl::DEPTH_STENCIL_ATTACHMENT => {
                refuse!(INVALID_OPERATION, "depth and stencil have different component types")
            }
            gl::STENCIL_ATTACHMENT | gl::STENCIL if gl.has(Features::LEGACY) => gl::INDEX,
            gl::STENCIL_ATTACHMENT | gl::STENCIL => gl::UNSIGNED_INT,
            _ => format.map_or(gl::NONE, |format| format.component_type(format.layout.fields()[0].channel)),
        },
        (_, Some(Plane::Texture { texture, face, level, layer })) => match (name, key.ro(texture)) {
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, texture) => texture.name,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, _) => level as u32,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, texture) if texture.target != Target::Cube => 0,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, _) => gl::TEXTURE_CUBE_MAP_POSITIVE_X + face as u32,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, _) => layer as u32,
            (gl::FRAMEBUFFER_ATTACHMENT_LAYERED, _) if gl.features.has_any(WHOLE_LEVELS) => {
                framebuffer.attachments[*points(point)?.start()].as_ref().is_some_and(Attachment::is_layered).into()
            }
            _ => return Err(unknown_name(name)),
        },
        _ => return Err(unknown_name(name)),
    }
    .into())
}

fn object_plane(framebuffer: &Framebuffer, point: u32) -> Result<Option<Plane<'_>>> {
    let points = points(point)?;
    let [first, last] =
        [points.start(), points.end()].map(|&point| framebuffer.attachments[point].as_ref().map(Attachment::plane));
    let same = first.zip(last).map_or(first.is_none() && last.is_none(), |(first, last)| first.is(last));
    require!(same, INVALID_OPERATION, "the depth and stencil attachments are different images");
    Ok(first)
}
