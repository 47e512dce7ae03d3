//! The commands that give and take the blocks of compressed images as they are (OpenGL 4.6, sections 8.7 and 8.11.4).

use super::{
    define::{Shape, check_compressible, check_mutable, install},
    mipmap,
    readback::check_part,
    site::Site,
    target::{Chosen, Role, checked_level, with_unpack_buffer},
};
use crate::{
    commands::{
        Pixels, Which,
        pixels::{CompressedPixels, Extent, checked_size},
    },
    context::{Context, Result, error, require},
    gl::{self, Name},
    objects::Region,
    pixel::{Compression, InternalFormat},
};

fn specific_format(gl: &Context, pixels: &Pixels) -> Result<(&'static InternalFormat, Compression)> {
    let name = Name(pixels.format);
    let found = InternalFormat::lookup(pixels.format).and_then(|format| Some((format, format.compression?)));
    let found = found.ok_or_else(|| error!(INVALID_ENUM, "{name} is not a specific compressed format of strandgl"))?;
    gl.need(found.0.needs, gl::INVALID_ENUM, format_args!("format {name}"))?;
    require!(pixels.axes > 1, INVALID_ENUM, "{name} is not a one-dimensional format; there are none");
    Ok(found)
}

/// `glCompressedTexImage*`.
pub fn image(gl: &mut Context, target: u32, level: i32, border: i32, data: &CompressedPixels) -> Result {
    let (format, compression) = specific_format(gl, &data.pixels)?;
    let texture = Chosen::to_define(gl, target, data.pixels.axes)?;
    check_compressible(gl, texture.target, format)?;
    let (level, extent) = (checked_level(texture.target, level)?, data.pixels.extent()?);
    require!(border == 0, INVALID_OPERATION, "an image of {} cannot have a border", Name(format.name));
    let shape = Shape::new(gl, texture.target, format, extent.size, border)?;
    if texture.role == Role::Proxy {
        return shape.answer_proxy(gl, texture, level);
    }
    shape.check_supported(gl, texture.target, level).and(check_mutable(gl, texture))?;
    let source = data.unpack(gl, compression)?;

    let mut image = shape.image(texture.role)?;
    gl.finish_drawing();
    if let Some(bytes) = source.read(gl) {
        bytes.store_blocks(&mut image, Region::whole(extent.size));
    }
    install(gl, texture, level, image)
}

/// `glCompressedTexSubImage*` and `glCompressedTextureSubImage*`.
pub fn sub_image(gl: &mut Context, which: Which, level: i32, offset: [i32; 3], data: &CompressedPixels) -> Result {
    let (format, compression) = specific_format(gl, &data.pixels)?;
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |texture| texture.has_image_axes(data.pixels.axes))?;
    check_compressible(gl, texture.target, format).map_err(|error| match which {
        Which::Bound(_) => error,
        Which::Named(_) => error!(INVALID_OPERATION, "{error}"),
    })?;
    let site = Site::new(gl, texture, level, offset, data.pixels.extent()?.size)?;
    let (given, stored) = (format.name, site.format.name);
    require!(given == stored, INVALID_OPERATION, "level {level} has format {}, not {}", Name(stored), Name(given));
    site.check_whole_blocks(gl, gl::INVALID_OPERATION)?;
    let source = data.unpack(gl, compression)?;

    gl.finish_drawing();
    let store = texture.store(gl);
    let (owner, buffer) = with_unpack_buffer(&store, &gl.buffers.unpack, &mut gl.objects.key);
    let Some(bytes) = source.slab(buffer) else { return Ok(()) };
    for (face, region, z) in site.parts() {
        let Some(mut image) = store.open(owner, face, site.level) else { continue };
        let region = image.find(region);
        bytes.from([0, 0, z]).store_blocks(&mut image, region);
    }
    mipmap::follow_change(gl, &site)
}

/// `glGetCompressedTexImage` in all its forms; with an offset and size, `glGetCompressedTextureSubImage`.
pub fn get(gl: &mut Context, which: Which, level: i32, part: Option<[[i32; 3]; 2]>, to: &Pixels) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |t| (1..=3).any(|axes| t.has_image_axes(axes)))?;
    let whole = Site::whole(gl, texture, level)?.and_then(|site| Some((site, site.format.compression?)));
    let (mut site, compression) = whole.ok_or_else(|| error!(INVALID_OPERATION, "level {level} is not compressed"))?;
    if let Some([offset, size]) = part {
        check_part(texture, offset, size)?;
        site = Site::new(gl, texture, level, offset, checked_size(size)?)?;
        site.check_whole_blocks(gl, gl::INVALID_VALUE)?;
    }
    let located = to.pack_blocks(gl, compression, Extent { size: site.region.size, axes: texture.axes() })?;

    gl.finish_drawing();
    let handle = texture.handle(&gl.textures, &gl.objects.textures);
    located.write(&gl.buffers.pack, &mut gl.objects.key, |mut bytes, key| {
        for (face, region, z) in site.parts() {
            let Some(texels) = key.ro(handle).texels(face, site.level, key) else { continue };
            bytes.from([0, 0, z]).load_blocks(texels.image, region.moved(texels.region.origin));
        }
        Ok(())
    })
}
