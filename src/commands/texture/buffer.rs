//! Buffer textures, whose texels are the bytes of a buffer object (OpenGL 4.6, section 8.9).

use super::{define::internal_format, target::Chosen};
use crate::{
    commands::Which,
    context::{Context, Result, error, require},
    gl::{self, Features, Name},
    objects::{
        BufferRange, Texture,
        texture::{BufferTexels, Target},
    },
    pixel::{Class, InternalFormat, Kind},
};

/// Whether the format names exactly the array that its texels are stored as, and buffer textures have such arrays.
fn is_buffer_format(gl: &Context, format: &InternalFormat) -> bool {
    let fields = format.layout.fields();
    let is_array = fields.iter().all(|field| field.number.bits % 8 == 0 && field.number.kind != Kind::Snorm);
    let is_colour = matches!(format.layout.class(), Class::Colour | Class::Integer) && !format.srgb;
    let has_base = match format.base {
        gl::RED | gl::RG | gl::RGBA => true,
        gl::RGB => false,
        _ => gl.has(Features::ALL_OF_ARB_TEXTURE_BUFFER_OBJECT),
    };
    is_array && is_colour && has_base && format.sized && !format.widened
}

/// `glTexBuffer` and `glTextureBuffer`.
pub fn attach(gl: &mut Context, which: Which, name: u32, buffer: u32) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |texture| texture.target == Target::Buffer)?;
    let format = internal_format(gl, name, gl::INVALID_ENUM)?;
    require!(is_buffer_format(gl, format), INVALID_ENUM, "a buffer texture cannot have the format {}", Name(name));
    let missing = || error!(INVALID_OPERATION, "{buffer} is not the name of an existing buffer");
    let buffer = (buffer != 0).then(|| gl.objects.buffers.get(buffer).cloned().ok_or_else(missing)).transpose()?;
    texture.get_mut(gl).set_buffer(BufferTexels { format, range: BufferRange { buffer, ..Default::default() } });
    Ok(())
}

/// The texels of a buffer texture as queries see them, even before it was given any.
pub fn texels(gl: &Context, texture: &Texture) -> BufferTexels {
    texture.buffer.clone().unwrap_or_else(|| {
        let name = if gl.has(Features::LEGACY) { gl::LUMINANCE8 } else { gl::R8 };
        BufferTexels { format: InternalFormat::lookup(name).expect("a format of the table"), range: Default::default() }
    })
}
