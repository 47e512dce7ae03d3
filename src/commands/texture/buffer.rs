//! Buffer textures, whose texels are the bytes of a buffer object (OpenGL 4.6, section 8.9).

use super::{define::internal_format, target::Chosen};
use crate::{
    commands::{Which, non_negative},
    context::{Context, Result, error, require},
    gl::{self, Features, Name},
    objects::{
        BufferRange, Texture,
        texture::{BufferTexels, Target},
    },
    pixel::{InternalFormat, Kind},
};

/// Whether the format names exactly the array that its texels are stored as, and buffer textures have such arrays.
pub fn is_buffer_format(gl: &Context, format: &InternalFormat) -> bool {
    let number = format.layout.fields()[0].number;
    let has_base = match format.base {
        gl::RED | gl::RG | gl::RGBA => true,
        gl::RGB => number.bits == 32 && gl.has(Features::ARB_TEXTURE_BUFFER_OBJECT_RGB32),
        _ => gl.has(Features::ALL_OF_ARB_TEXTURE_BUFFER_OBJECT),
    };
    let is_plain = format.is_colour() && !format.srgb && number.kind != Kind::Snorm;
    format.is_array() && is_plain && has_base && format.sized && !format.widened
}

/// `glTexBuffer` and `glTextureBuffer`; with an offset and a size, their range forms.
pub fn attach(gl: &mut Context, which: Which, name: u32, buffer: u32, part: Option<[isize; 2]>) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |texture| texture.target == Target::Buffer)?;
    let format = internal_format(gl, name, gl::INVALID_ENUM)?;
    require!(is_buffer_format(gl, format), INVALID_ENUM, "a buffer texture cannot have the format {}", Name(name));
    let range = if buffer == 0 { BufferRange::default() } else { checked_range(gl, buffer, part)? };
    texture.get_mut(gl).set_buffer(BufferTexels { format, range });
    Ok(())
}

fn checked_range(gl: &Context, name: u32, part: Option<[isize; 2]>) -> Result<BufferRange> {
    let missing = || error!(INVALID_OPERATION, "{name} is not the name of an existing buffer");
    let buffer = gl.objects.buffers.get(name).ok_or_else(missing)?;
    let whole = BufferRange { buffer: Some(buffer.clone()), ..Default::default() };
    let Some([offset, size]) = part else { return Ok(whole) };
    let (offset, size) = (non_negative(offset, "offset")?, non_negative(size, "size")?);
    let (length, alignment) = (gl.objects.key.ro(buffer).bytes.len(), BufferTexels::ALIGNMENT);
    require!(size > 0, INVALID_VALUE, "size is 0");
    require!(offset + size <= length, INVALID_VALUE, "offset {offset} + size {size} is past the end ({length} bytes)");
    require!(offset % alignment == 0, INVALID_VALUE, "offset {offset} is not a multiple of {alignment}");
    Ok(BufferRange { offset, size: Some(size), ..whole })
}

/// The texels of a buffer texture as queries see them, even before it was given any.
pub fn texels(gl: &Context, texture: &Texture) -> BufferTexels {
    texture.buffer.clone().unwrap_or_else(|| {
        let name = if gl.has(Features::LEGACY) { gl::LUMINANCE8 } else { gl::R8 };
        BufferTexels { format: InternalFormat::lookup(name).expect("a format of the table"), range: Default::default() }
    })
}
