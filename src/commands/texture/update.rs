//! Replacing part of a texture image: from the program's pixels, from the read buffer, or with one value.

use super::{
    mipmap,
    site::{Site, check_storable, texel_layout, undefined},
    target::{Chosen, checked_level, with_unpack_buffer},
};
use crate::{
    commands::{
        Pixels, Which,
        pixels::{Extent, Located, Slab, checked_size, read::Source},
    },
    context::{Context, Result, error, require, spare_scene},
    gl,
    objects::{BytesLoan, Plane, Region, Storage},
    pixel::Options,
};
use std::mem;

/// `glTexSubImage*` and `glTextureSubImage*`.
pub fn sub_image(gl: &mut Context, which: Which, level: i32, offset: [i32; 3], pixels: &Pixels) -> Result {
    // The reference page of glTextureSubImage1D names this error; the specification, the other for all by-name calls.
    let misfit = if pixels.axes == 1 { gl::INVALID_ENUM } else { gl::INVALID_OPERATION };
    let texture = Chosen::new(gl, which, misfit, |texture| texture.has_image_axes(pixels.axes))?;
    let layout = texel_layout(gl, pixels.format, pixels.ty)?;
    let extent = pixels.extent()?;
    let site = Site::new(gl, texture, level, offset, gl.transfer.convolved_size(layout, extent.size, extent.axes))?;
    check_storable(pixels.format, layout.class(), site.format)?;
    site.check_replaceable(gl)?;
    let source = pixels.unpack(gl, layout, extent)?;

    if !store(gl, &site, &source, extent)? && !site.region.is_empty() {
        gl.warn(format_args!("pixels is NULL and no pixel unpack buffer is bound, so nothing changes"));
    }
    Ok(())
}

/// Converts checked pixels into checked texels. Returns false if there were no pixels to read.
#[inline(always)]
fn store(gl: &mut Context, site: &Site, source: &Located, extent: Extent) -> Result<bool> {
    let (handle, key) = (site.texture.handle(&gl.textures, &gl.objects.textures), &gl.objects.key);
    if gl.renderer.is_pending() && !spare_scene(&mut gl.renderer, gl.framebuffers.draw(), handle, site.level, key) {
        gl.finish_drawing();
    }
    let store = site.texture.store(gl);
    let (owner, buffer) = with_unpack_buffer(&store, &gl.buffers.unpack, &mut gl.objects.key);
    let Some(pixels) = source.slab(buffer) else { return Ok(false) };
    pixels.through(&mut gl.transfer, extent, Options::default(), |pixels, _, transfer| {
        for (face, region, z) in site.parts() {
            let Some(mut image) = store.open(owner, face, site.level) else { continue };
            let region = image.find(region);
            let texels = Slab::of_image_mut(&mut image, region.origin);
            pixels.from([0, 0, z]).convert_into(texels, region.size, transfer, Options::default());
            image.encode(region);
        }
    })?;
    mipmap::follow_change(gl, site)?;
    Ok(true)
}

/// `glCopyTexSubImage*` and `glCopyTextureSubImage*`. The rectangle is x, y, width and height.
pub fn copy_sub_image(
    gl: &mut Context,
    which: Which,
    level: i32,
    offset: [i32; 3],
    axes: usize,
    rectangle: [i32; 4],
) -> Result {
    let [x, y, width, height] = rectangle;
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |texture| texture.has_image_axes(axes))?;
    let extent = Extent { size: checked_size([width, height, 1])?, axes: axes.min(2) };
    let layout = texture.get(gl).image(texture.face(), level as u32 as usize).map(|image| image.format.layout);
    let size = layout.map_or(extent.size, |layout| gl.transfer.convolved_size(layout, extent.size, extent.axes));
    let site = Site::new(gl, texture, level, offset, size)?;
    site.check_replaceable(gl)?;
    let source = Source::new(gl, site.format.layout.class(), [x, y], extent)?;
    store_copy(gl, &site, &source)
}

fn store_copy(gl: &mut Context, site: &Site, source: &Source) -> Result {
    gl.finish_drawing();
    let Some((face, region, _)) = site.parts().next() else { return Ok(()) };
    let store = site.texture.store(gl);
    let (handle, key) = (site.texture.handle(&gl.textures, &gl.objects.textures), &mut gl.objects.key);
    let framebuffer = gl.framebuffers.read();
    let Some(texels) = key.ro(handle).texels(face, site.level, key) else { return Ok(()) };
    // The texels leave their texture while the key reads the framebuffer. If it may read those very texels, it gets a
    // copy in their place.
    let own = Plane::Texture { texture: handle, face, level: site.level, layer: 0 };
    let attached =
        framebuffer.name != 0 && framebuffer.attachments.iter().flatten().any(|a| a.plane().shares_image(own, key));
    let stand_in = if attached { Storage::copy_of(texels.bytes())? } else { Storage::default() };
    let (layout, size, region) = (texels.format.layout, texels.image.size, region.moved(texels.region.origin));
    let mut loan = BytesLoan::new(key, stand_in, |key, bytes| {
        if let Some(mut image) = store.open(key.rw(&store.owner), face, site.level) {
            mem::swap(&mut image.bytes, bytes);
        }
    });
    let (bytes, reader) = loan.parts();
    source.read(
        framebuffer,
        reader,
        &mut gl.transfer,
        Slab::tight(&mut bytes[..], layout, size).from(region.origin),
    )?;
    drop(loan);
    if let Some(mut image) = store.open(key.rw(&store.owner), face, site.level) {
        image.encode(region);
    }
    mipmap::follow_change(gl, site)
}

/// `glClearTexImage` and, with an offset and size, `glClearTexSubImage`. `value` is one pixel, or null for zeros.
pub fn clear(gl: &mut Context, name: u32, level: i32, part: Option<[[i32; 3]; 2]>, value: &Pixels) -> Result {
    let texture = Chosen::object(gl, Which::Named(name))?;
    let layout = texel_layout(gl, value.format, value.ty)?;
    let whole = Site::whole(gl, texture, level)?.ok_or_else(|| undefined(gl, texture, level as usize))?;
    require!(whole.format.compression.is_none(), INVALID_OPERATION, "level {level} is compressed");
    let site = match part {
        // Unlike the other sub-image calls, this one calls texels outside the image a bad operation.
        Some([offset, size]) => Site::new(gl, texture, level, offset, checked_size(size)?)
            .map_err(|error| error!(INVALID_OPERATION, "{error}"))?,
        None => whole,
    };
    let (given, stored) = (layout.class(), site.format.layout);
    require!(given == stored.class(), INVALID_OPERATION, "{given:?} pixels cannot clear {:?} texels", stored.class());
    let texel = value.clear_value(layout, stored)?;

    gl.finish_drawing();
    let (row, store) = (texel.repeat(site.region.size[0]), texture.store(gl));
    for (face, region, _) in site.parts() {
        let Some(mut image) = store.open(gl.objects.key.rw(&store.owner), face, site.level) else { continue };
        let region = image.find(region);
        for sample in 0..image.samples() {
            let region = Region { origin: image.at_sample(region.origin, sample), ..region };
            region.rows().for_each(|(y, z)| image.span_mut(region.row(y, z), region.size[0]).copy_from_slice(&row));
        }
    }
    Ok(())
}

/// `glInvalidateTexImage` and `glInvalidateTexSubImage` are hints, so they are only checked.
pub fn invalidate(gl: &mut Context, name: u32, level: i32, part: Option<[[i32; 3]; 2]>) -> Result {
    require!(gl.objects.textures.get(name).is_some(), INVALID_VALUE, "{name} is not the name of an existing texture");
    let texture = Chosen::object(gl, Which::Named(name))?;
    let is_defined = texture.get(gl).image(0, checked_level(texture.target, level)?).is_some();
    let Some([offset, size]) = part else { return Ok(()) };
    let size = checked_size(size)?;
    if is_defined {
        Site::new(gl, texture, level, offset, size)?;
    }
    Ok(())
}
