//! Short cuts for the plain 1D update and copy, in which checking would take ten times as long as copying.
//!
//! They only ever accept. At the least doubt they return `None` with nothing changed, and the call takes the way
//! through `update.rs`, which knows every rule and explains every error.
//!
//! Each has two steps. `prepare` checks the state and finds the images. `run` checks the place and copies; it is also
//! tried on what the last call prepared, so it first makes sure that the other arguments are the same.

use super::site::texel_layout;
use crate::{
    commands::{Pixels, Which},
    context::{
        Context, Objects,
        bindings::Textures,
        prepared::{Layouts, Prepared, Rows, Source},
        spare_scene,
    },
    gl,
    objects::{Handle, Image, Names, Plane, Texture, texture::Target},
    pixel::{Class, Conversion, Layout, copy_bytes},
};
use std::{ptr, sync::Arc};

pub mod sub_image {
    use super::*;

    #[inline(always)]
    pub fn prepare<'a>(
        gl: &'a mut Context,
        objects: &'a mut Objects,
        which: Which,
        level: i32,
        _offset: [i32; 3],
        &Pixels { format, ty, .. }: &Pixels,
    ) -> Option<Prepared<'a>> {
        if gl.unpack.skip_pixels | gl.unpack.skip_rows | u32::from(gl.unpack.swap_bytes) != 0 || !is_plain(gl) {
            return None;
        }
        let layout = match gl.last_upload {
            (last_format, last_type, layout) if (last_format, last_type) == (format, ty) => layout,
            _ => remember_layout(gl, format, ty)?,
        };
        let handle = find(&gl.textures, &objects.textures, which)?;
        let (drawn_to, key) = (gl.framebuffers.draw(), &objects.key);
        if gl.renderer.is_pending() && !spare_scene(&mut gl.renderer, drawn_to, handle, unsigned(level), key) {
            return None;
        }
        let Some(buffer) = &gl.buffers.unpack else {
            return join(objects.key.rw(handle), which, level, Source::Memory { format, ty }, layout);
        };
        let (texture, buffer) = objects.key.rw2(handle, buffer);
        if buffer.blocked_range().is_some() {
            return None;
        }
        let source = Source::Buffer { format, ty, bytes: &buffer.bytes, alignment: layout.datum_bytes() };
        join(texture, which, level, source, layout)
    }

    #[inline(always)]
    pub fn run(prepared: &mut Prepared, which: Which, level: i32, offset: [i32; 3], pixels: &Pixels) -> Option<()> {
        let (width, wanted) = (unsigned(pixels.size[0]), (pixels.format, pixels.ty));
        let (start, length) = (place(prepared, which, level, offset[0], width)?, width * prepared.pixel_bytes);
        let source = match prepared.source {
            Source::Memory { format, ty } if (format, ty) == wanted => pixels.address.bytes(0..length)?,
            Source::Buffer { format, ty, bytes, alignment } if (format, ty) == wanted => {
                let first = pixels.address.value();
                bytes.get(first..).filter(|_| first & (alignment - 1) == 0)?.get(..length)?
            }
            _ => return None,
        };
        store(prepared, start, width, source);
        Some(())
    }

    #[cold]
    fn remember_layout(gl: &mut Context, format: u32, ty: u32) -> Option<&'static Layout> {
        let layout = texel_layout(gl, format, ty).ok().filter(|layout| !layout.is_bitmap())?;
        gl.last_upload = (format, ty, layout);
        Some(layout)
    }
}

/// Copies a row of colours that lies wholly inside the read framebuffer.
pub mod copy_sub_image {
    use super::*;

    #[inline(always)]
    pub fn prepare<'a>(
        gl: &'a mut Context,
        objects: &'a mut Objects,
        which: Which,
        level: i32,
        _offset: [i32; 3],
        _axes: usize,
        _rectangle: [i32; 4],
    ) -> Option<Prepared<'a>> {
        if !is_plain(gl) || gl.renderer.is_pending() {
            return None;
        }
        let (handle, key) = (find(&gl.textures, &objects.textures, which)?, &mut objects.key);
        let framebuffer = gl.framebuffers.read();
        let [width, height] = framebuffer.check(key).ok()?;
        let (texture, image, corner): (_, &Image, _) = match framebuffer.colour_plane(framebuffer.read_buffer)? {
            Plane::Surface(surface, _) if surface.format.is_multisampled() => return None,
            Plane::Surface(surface, buffer) => {
                let layout = surface.format.of(buffer)?.layout;
                return join(key.rw(handle), which, level, Source::Surface(surface, buffer), layout);
            }
            Plane::Renderbuffer(renderbuffer) => {
                let (texture, renderbuffer) = key.rw2(handle, renderbuffer);
                (texture, renderbuffer.image.as_ref()?, [0; 3])
            }
            Plane::Texture { texture: attached, .. } if Arc::ptr_eq(attached, handle) => return None,
            Plane::Texture { texture: attached, .. } if key.ro(attached).crop().is_some() => return None,
            plane @ Plane::Texture { texture: attached, face, level, .. } => {
                let corner = plane.view(key)?.region.origin;
                let (texture, attached) = key.rw2(handle, attached);
                (texture, attached.image(face, level)?, corner)
            }
        };
        if image.is_multisampled || !matches!(image.format.layout.class(), Class::Colour | Class::Integer) {
            return None;
        }
        let rows = Rows { bytes: image.bytes.get(image.offset(corner)..)?, stride: image.size[0], width, height };
        join(texture, which, level, Source::Attachment(rows), image.format.layout)
    }

    #[inline(always)]
    pub fn run(
        prepared: &mut Prepared,
        which: Which,
        level: i32,
        offset: [i32; 3],
        _axes: usize,
        [x, y, width, _]: [i32; 4],
    ) -> Option<()> {
        let start = place(prepared, which, level, offset[0], unsigned(width))?;
        copy_row(prepared, start, unsigned(x), unsigned(y), unsigned(width))
    }

    /// Out of line, or the compiler would take it for a rare case behind so many checks, and inline nothing into it.
    #[inline(never)]
    fn copy_row(prepared: &mut Prepared, start: usize, x: usize, y: usize, width: usize) -> Option<()> {
        let locked;
        let rows = match prepared.source {
            Source::Surface(surface, buffer) => {
                locked = surface.lock(buffer)?;
                Rows { bytes: &locked.bytes, stride: locked.size[0], width: locked.size[0], height: locked.size[1] }
            }
            Source::Attachment(rows) => rows,
            _ => return None,
        };
        if x + width > rows.width || y >= rows.height {
            return None;
        }
        crate::report::inject_panic("read");
        let pixels = &rows.bytes[(y * rows.stride + x) * prepared.pixel_bytes..][..width * prepared.pixel_bytes];
        store(prepared, start, width, pixels);
        Some(())
    }
}

/// Whether texels are stored as they come, and not recorded.
#[inline(always)]
fn is_plain(gl: &Context) -> bool {
    gl.transfer.is_identity() && !gl.lists.is_recording()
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

/// Joins a source of pixels to a level of a 1D texture, if that exists, takes them, and has no mipmap that follows it.
/// A view has no image of its own, and so is declined.
#[inline(always)]
fn join<'a>(
    texture: &'a mut Texture,
    which: Which,
    level: i32,
    source: Source<'a>,
    pixels: &'static Layout,
) -> Option<Prepared<'a>> {
    if texture.target != Target::D1 || texture.parameters.generate_mipmap {
        return None;
    }
    let image = texture.image_mut(0, unsigned(level))?;
    let texels = image.format.layout;
    (pixels.class() == texels.class()).then_some(Prepared {
        texture: number(which),
        level,
        texels: &mut image.bytes,
        width: image.size[0],
        border: image.border[0] as i32,
        source,
        pixel_bytes: pixels.bytes(),
        layouts: (!ptr::eq(pixels, texels)).then_some(Layouts { pixels, texels }),
    })
}

/// A target is never taken for a name, as the two come with different commands.
#[inline(always)]
fn number((Which::Bound(number) | Which::Named(number)): Which) -> u32 {
    number
}

/// The first texel of a call, if it is for the level that was prepared and lies inside it.
#[inline(always)]
fn place(prepared: &Prepared, which: Which, level: i32, xoffset: i32, width: usize) -> Option<usize> {
    let start = unsigned(xoffset.wrapping_add(prepared.border));
    ((prepared.texture, prepared.level) == (number(which), level) && start + width <= prepared.width).then_some(start)
}

/// `pixels` holds just `width` of them.
#[inline(always)]
fn store(prepared: &mut Prepared, start: usize, width: usize, pixels: &[u8]) {
    match &prepared.layouts {
        None => copy_bytes(pixels, &mut prepared.texels[start * prepared.pixel_bytes..][..pixels.len()]),
        Some(layouts) => convert(layouts, pixels, &mut prepared.texels[start * layouts.texels.bytes()..], width),
    }
}

/// Out of line, so that a plain copy does not pay for its registers.
#[inline(never)]
fn convert(layouts: &Layouts, pixels: &[u8], texels: &mut [u8], width: usize) {
    Conversion::new(layouts.pixels.into(), layouts.texels.into(), None).row(pixels, texels, width);
}
