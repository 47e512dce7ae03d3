//! A short cut for the plain 1D update, in which checking would take ten times as long as copying.
//!
//! It only ever accepts. At the least doubt it returns `None` with nothing changed, and the call takes the way through
//! `update::sub_image`, which knows every rule and explains every error.

use super::site::texel_layout;
use crate::{
    commands::{Pixels, Which},
    context::{Context, Objects},
    gl,
    objects::texture::Target,
    pixel::{Conversion, Layout},
};
use std::ptr;

#[inline(always)]
pub fn sub_image(
    gl: &mut Context,
    objects: &mut Objects,
    which: Which,
    level: i32,
    [xoffset, ..]: [i32; 3],
    pixels: &Pixels,
) -> Option<()> {
    let plain = gl.unpack.skip_pixels | gl.unpack.skip_rows | u32::from(gl.unpack.swap_bytes) == 0;
    if !plain || !gl.transfer.is_identity() || gl.lists.is_recording() || gl.renderer.is_pending() {
        return None;
    }
    let layout = match gl.last_upload {
        (format, ty, layout) if (format, ty) == (pixels.format, pixels.ty) => layout,
        _ => remember_layout(gl, pixels.format, pixels.ty)?,
    };
    let handle = match which {
        Which::Bound(gl::TEXTURE_1D) => gl.textures.bound(Target::D1),
        Which::Bound(_) => return None,
        Which::Named(name) => objects.textures.get(name)?,
    };
    let (texture, buffer) = match &gl.buffers.unpack {
        None => (objects.key.rw(handle), None),
        Some(buffer) => {
            let (texture, buffer) = objects.key.rw2(handle, buffer);
            (texture, Some(buffer))
        }
    };
    if texture.target != Target::D1 || texture.parameters.generate_mipmap {
        return None;
    }
    // A negative level, start or width becomes a number too large for any image.
    let unsigned = |value: i32| value as u32 as usize;
    let image = texture.image_mut(0, unsigned(level))?;
    let (start, width) = (unsigned(xoffset.wrapping_add(image.border[0] as i32)), unsigned(pixels.size[0]));
    let stored = image.format.layout;
    if start + width > image.size[0] {
        return None;
    }
    let (offset, bytes) = (pixels.address.value(), width * layout.bytes());
    let source = match buffer {
        None => pixels.address.bytes(0..bytes)?,
        Some(buffer) if buffer.blocked_range().is_some() || offset & (layout.datum_bytes() - 1) != 0 => return None,
        Some(buffer) => buffer.bytes.get(offset..offset.checked_add(bytes)?)?,
    };
    let texels = &mut image.bytes.padded_mut()[start * stored.bytes()..];
    if ptr::eq(layout, stored) {
        texels[..bytes].copy_from_slice(source);
        return Some(());
    }
    convert(source, texels, width, layout, stored)
}

/// Out of line, so that a plain copy does not pay for its registers.
#[inline(never)]
fn convert(source: &[u8], texels: &mut [u8], width: usize, from: &'static Layout, to: &'static Layout) -> Option<()> {
    (from.class() == to.class()).then(|| Conversion::new(from.into(), to.into(), None).row(source, texels, width))
}

#[cold]
fn remember_layout(gl: &mut Context, format: u32, ty: u32) -> Option<&'static Layout> {
    let layout = texel_layout(gl, format, ty).ok().filter(|layout| !layout.is_bitmap())?;
    gl.last_upload = (format, ty, layout);
    Some(layout)
}
