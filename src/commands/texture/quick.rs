//! Short cuts for the plain 1D update and copy, in which checking would take ten times as long as copying.
//!
//! They only ever accept. At the least doubt they return `None` with nothing changed, and the call takes the way
//! through `update.rs`, which knows every rule and explains every error.

use super::site::texel_layout;
use crate::{
    commands::{Pixels, Which},
    context::{Context, Forecast, Objects, bindings::Textures},
    gl,
    objects::{Handle, Image, Names, Plane, Region, Texture, texture::Target},
    pixel::{Class, Conversion, Layout},
};
use std::{ptr, sync::Arc};

#[inline(always)]
pub fn sub_image(
    gl: &mut Context,
    objects: &mut Objects,
    which: Which,
    level: i32,
    [xoffset, ..]: [i32; 3],
    pixels: &Pixels,
) -> Option<()> {
    if gl.unpack.skip_pixels | gl.unpack.skip_rows | u32::from(gl.unpack.swap_bytes) != 0 || !is_plain(gl) {
        return None;
    }
    let layout = match gl.last_upload {
        (format, ty, layout) if (format, ty) == (pixels.format, pixels.ty) => layout,
        _ => remember_layout(gl, pixels.format, pixels.ty)?,
    };
    let handle = find(&gl.textures, &objects.textures, which)?;
    let (width, bytes) = (pixels.size[0], unsigned(pixels.size[0]) * layout.bytes());
    let Some(buffer) = &gl.buffers.unpack else {
        let span = Span::new(objects.key.rw(handle), level, xoffset, width)?;
        return span.store(pixels.address.bytes(0..bytes)?, layout, &mut gl.last_texels);
    };
    let ((texture, buffer), offset) = (objects.key.rw2(handle, buffer), pixels.address.value());
    if buffer.blocked_range().is_some() || offset & (layout.datum_bytes() - 1) != 0 {
        return None;
    }
    let source = buffer.bytes.get(offset..)?.get(..bytes)?;
    Span::new(texture, level, xoffset, width)?.store(source, layout, &mut gl.last_texels)
}

/// Copies a row of colours that lies wholly inside the read framebuffer.
#[inline(always)]
pub fn copy_sub_image(
    gl: &mut Context,
    objects: &mut Objects,
    which: Which,
    level: i32,
    [xoffset, ..]: [i32; 3],
    _axes: usize,
    [x, y, width, _]: [i32; 4],
) -> Option<()> {
    if !is_plain(gl) {
        return None;
    }
    let (handle, key) = (find(&gl.textures, &objects.textures, which)?, &mut objects.key);
    let (x, y, framebuffer) = (unsigned(x), unsigned(y), gl.framebuffers.read());
    let bounds = framebuffer.check(key).ok()?;
    if x + unsigned(width) > bounds[0] || y >= bounds[1] {
        return None;
    }
    let locked;
    let (texture, image, corner): (_, &Image, _) = match framebuffer.colour_plane(framebuffer.read_buffer)? {
        Plane::Surface(surface, buffer) => {
            // Another thread may have resized it since the check.
            locked = surface.lock(buffer).filter(|image| image.size[..2] == bounds)?;
            (key.rw(handle), &locked, [0; 3])
        }
        Plane::Renderbuffer(renderbuffer) => {
            let (texture, renderbuffer) = key.rw2(handle, renderbuffer);
            (texture, renderbuffer.image.as_ref()?, [0; 3])
        }
        Plane::Texture { texture: attached, .. } if Arc::ptr_eq(attached, handle) => return None,
        plane @ Plane::Texture { texture: attached, face, level, .. } => {
            let Region { origin, .. } = plane.view(key)?.region;
            let (texture, attached) = key.rw2(handle, attached);
            (texture, attached.image(face, level)?, origin)
        }
    };
    let layout = image.format.layout;
    if image.is_multisampled || !matches!(layout.class(), Class::Colour | Class::Integer) {
        return None;
    }
    crate::report::inject_panic("read");
    let source = image.span([corner[0] + x, corner[1] + y, corner[2]], unsigned(width));
    Span::new(texture, level, xoffset, width)?.store(source, layout, &mut gl.last_texels)
}

/// Whether texels can be stored now, and as they come.
#[inline(always)]
fn is_plain(gl: &Context) -> bool {
    gl.transfer.is_identity() && !gl.lists.is_recording() && !gl.renderer.is_pending()
}

/// A negative level, place or width becomes a number too large for any image.
#[inline(always)]
fn unsigned(value: i32) -> usize {
    value as u32 as usize
}

#[inline(always)]
fn find<'a>(bound: &'a Textures, named: &'a Names<Handle<Texture>>, which: Which) -> Option<&'a Handle<Texture>> {
    match which {
        Which::Bound(gl::TEXTURE_1D) => Some(bound.bound(Target::D1)),
        Which::Bound(_) => None,
        Which::Named(name) => named.get(name),
    }
}

/// Texels of a 1D image that exist, and on which no mipmap depends.
struct Span<'a> {
    image: &'a mut Image,
    start: usize,
    width: usize,
}

impl<'a> Span<'a> {
    #[inline(always)]
    fn new(texture: &'a mut Texture, level: i32, xoffset: i32, width: i32) -> Option<Self> {
        if texture.target != Target::D1 || texture.parameters.generate_mipmap {
            return None;
        }
        let image = texture.image_mut(0, unsigned(level))?;
        let (start, width) = (unsigned(xoffset.wrapping_add(image.border[0] as i32)), unsigned(width));
        (start + width <= image.size[0]).then_some(Self { image, start, width })
    }

    /// `source` holds just the pixels for the span, which have `layout`.
    #[inline(always)]
    fn store(self, source: &[u8], layout: &'static Layout, forecast: &mut Forecast) -> Option<()> {
        let (stored, texels) = (self.image.format.layout, self.image.bytes.padded_mut());
        if ptr::eq(layout, stored) {
            forecast.confirm(&mut texels[self.start * layout.bytes()..][..source.len()]).copy_from_slice(source);
        } else if layout.class() == stored.class() {
            convert(source, &mut texels[self.start * stored.bytes()..], self.width, layout, stored);
        } else {
            return None;
        }
        Some(())
    }
}

/// Out of line, so that a plain copy does not pay for its registers.
#[inline(never)]
fn convert(source: &[u8], texels: &mut [u8], width: usize, from: &'static Layout, to: &'static Layout) {
    Conversion::new(from.into(), to.into(), None).row(source, texels, width);
}

#[cold]
fn remember_layout(gl: &mut Context, format: u32, ty: u32) -> Option<&'static Layout> {
    let layout = texel_layout(gl, format, ty).ok().filter(|layout| !layout.is_bitmap())?;
    gl.last_upload = (format, ty, layout);
    Some(layout)
}
