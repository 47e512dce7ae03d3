//! Reading a texture's texels and the properties of its levels.

use super::{
    site::{Site, texel_layout, undefined},
    target::{Chosen, Role, checked_level},
};
use crate::{
    commands::{
        Pixels, Which,
        c_types::Values,
        pixels::{Extent, Slab, checked_size},
        setting::unknown_name,
    },
    context::{Context, Result, error, require},
    gl::{self, Features, Name},
    objects::Image,
    pixel::{Channel, Class, Options},
};

/// `glGetTexImage` in all its forms; with an offset and size, `glGetTextureSubImage`.
pub fn image(gl: &mut Context, which: Which, level: i32, part: Option<[[i32; 3]; 2]>, pixels: &Pixels) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |t| (1..=3).any(|axes| t.has_image_axes(axes)))?;
    let layout = texel_layout(gl, pixels.format, pixels.ty)?;
    require!(layout.class() != Class::Index, INVALID_ENUM, "texels cannot be read as colour indices");
    part.map_or(Ok(()), |[offset, size]| check_part(texture, offset, size))?;
    let site = match (Site::whole(gl, texture, level)?, part) {
        (Some(whole), None) => whole,
        (Some(_), Some([offset, size])) => Site::new(gl, texture, level, offset, checked_size(size)?)?,
        (None, None) if texture.spans_faces() => return Err(undefined(gl, texture, level as usize)),
        (None, part) => {
            let empty =
                part.is_none_or(|[offset, size]| offset == [0; 3] && checked_size(size).is_ok_and(|s| s.contains(&0)));
            require!(empty, INVALID_VALUE, "level {level} has not been defined, so it has no texels to read");
            return Ok(());
        }
    };
    let (wanted, stored) = (layout.class(), site.format.layout.class());
    let fits = wanted == stored || stored == Class::DepthStencil && matches!(wanted, Class::Depth | Class::Stencil);
    require!(
        fits,
        INVALID_OPERATION,
        "internal format {} cannot be read as {}",
        Name(site.format.name),
        Name(pixels.format)
    );
    let located = pixels.pack(gl, layout, Extent { size: site.region.size, axes: texture.axes() })?;

    gl.finish_drawing();
    let handle = texture.handle(&gl.textures, &gl.objects.textures);
    located.write(&gl.buffers.pack, &mut gl.objects.key, |mut to, key| {
        for (face, region, z) in site.parts() {
            let Some(image) = key.ro(handle).image(face, site.level) else { continue };
            let options = Options { grey_as_red: true, ..Options::default() };
            Slab::of_image(image, region.origin).convert_into(to.from([0, 0, z]), region.size, None, options);
        }
        Ok(())
    })
}

/// Along an axis that the texture lacks, a part must be its one row or slice (OpenGL 4.6, section 8.11.4).
pub(super) fn check_part(texture: Chosen, offset: [i32; 3], size: [i32; 3]) -> Result {
    let is_flat = (texture.axes()..3).all(|axis| (offset[axis], size[axis]) == (0, 1));
    let target = texture.target.name();
    require!(
        is_flat,
        INVALID_VALUE,
        "offset {offset:?} and size {size:?} must be 0 and 1 where a {target} has no axis"
    );
    Ok(())
}

const GREY: Features = Features::EXT_TEXTURE.with(Features::LEGACY);

/// The queries for each channel's size and type, and what a context needs for the first.
const CHANNELS: [(Channel, u32, u32, Features); 9] = [
    (Channel::Red, gl::TEXTURE_RED_SIZE, gl::TEXTURE_RED_TYPE, Features::EXT_TEXTURE),
    (Channel::Green, gl::TEXTURE_GREEN_SIZE, gl::TEXTURE_GREEN_TYPE, Features::EXT_TEXTURE),
    (Channel::Blue, gl::TEXTURE_BLUE_SIZE, gl::TEXTURE_BLUE_TYPE, Features::EXT_TEXTURE),
    (Channel::Alpha, gl::TEXTURE_ALPHA_SIZE, gl::TEXTURE_ALPHA_TYPE, Features::EXT_TEXTURE),
    (Channel::Luminance, gl::TEXTURE_LUMINANCE_SIZE, gl::TEXTURE_LUMINANCE_TYPE, GREY),
    (Channel::Intensity, gl::TEXTURE_INTENSITY_SIZE, gl::TEXTURE_INTENSITY_TYPE, GREY),
    (Channel::Depth, gl::TEXTURE_DEPTH_SIZE, gl::TEXTURE_DEPTH_TYPE, Features::ARB_DEPTH_TEXTURE),
    (Channel::Stencil, gl::TEXTURE_STENCIL_SIZE, gl::TEXTURE_STENCIL_SIZE, Features::EXT_PACKED_DEPTH_STENCIL),
    (Channel::SharedExponent, gl::TEXTURE_SHARED_SIZE, gl::TEXTURE_SHARED_SIZE, Features::EXT_TEXTURE_SHARED_EXPONENT),
];

pub fn level_parameter(gl: &mut Context, which: Which, level: i32, name: u32) -> Result<Values> {
    let fits = |texture: &Chosen| texture.role == Role::Proxy || (1..=3).any(|axes| texture.has_image_axes(axes));
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, fits)?;
    let image = texture.get(gl).image(texture.face(), checked_level(texture.target, level)?);
    let of = |read: &dyn Fn(&Image) -> usize| Ok(image.map_or(0, read).into());
    if let Some(&(channel, size, ..)) = CHANNELS.iter().find(|row| (row.1 == name || row.2 == name) && gl.has(row.3)) {
        return match name == size {
            true => of(&|image| image.format.bits(channel) as usize),
            false if gl.has(Features::ARB_TEXTURE_FLOAT) => of(&|image| image.format.component_type(channel) as usize),
            false => Err(unknown_name(name)),
        };
    }
    match name {
        gl::TEXTURE_WIDTH => of(&|image| image.size[0]),
        gl::TEXTURE_HEIGHT => of(&|image| image.size[1]),
        gl::TEXTURE_DEPTH if gl.has(Features::EXT_TEXTURE3D) => of(&|image| image.size[2]),
        gl::TEXTURE_BORDER if gl.has(Features::LEGACY) => of(&|image| image.border[0]),
        gl::TEXTURE_INTERNAL_FORMAT => {
            let initial = if gl.has(Features::V3_0) { gl::RGBA } else { 1 };
            Ok(image.map_or(initial, |image| image.format.reported_name()).into())
        }
        gl::TEXTURE_COMPRESSED if gl.has(Features::ARB_TEXTURE_COMPRESSION) => {
            Ok(image.is_some_and(|image| image.format.compression.is_some()).into())
        }
        gl::TEXTURE_COMPRESSED_IMAGE_SIZE if gl.has(Features::ARB_TEXTURE_COMPRESSION) => {
            require!(texture.role != Role::Proxy, INVALID_OPERATION, "a proxy has no compressed image");
            let blocks = image.and_then(|image| image.blocks.as_ref());
            let blocks = blocks.ok_or_else(|| error!(INVALID_OPERATION, "level {level} is not compressed"))?;
            Ok(blocks.bytes.len().into())
        }
        gl::TEXTURE_BUFFER_DATA_STORE_BINDING if gl.has(Features::V3_1) => Ok(0.into()),
        gl::TEXTURE_SAMPLES if gl.has(Features::V3_2) => Ok(0.into()),
        gl::TEXTURE_FIXED_SAMPLE_LOCATIONS if gl.has(Features::V3_2) => Ok(true.into()),
        gl::TEXTURE_BUFFER_OFFSET | gl::TEXTURE_BUFFER_SIZE if gl.has(Features::V4_3) => Ok(0.into()),
        _ => Err(unknown_name(name)),
    }
}
