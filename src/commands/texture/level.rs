//! `glGetTexLevelParameter`: the properties of one level of a texture.

use super::{
    buffer,
    target::{Chosen, Role, checked_level},
};
use crate::{
    commands::{Which, c_types::Values, setting::unknown_name},
    context::{Context, Result, buffers::buffer_name, error, require},
    gl::{self, Features},
    objects::{Image, texture::Target},
    pixel::Channel,
};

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

pub fn parameter(gl: &mut Context, which: Which, level: i32, name: u32) -> Result<Values> {
    let fits = |texture: &Chosen| match texture.target {
        Target::Buffer => gl.features.has_any(Features::V3_1 | Features::ARB_TEXTURE_BUFFER_RANGE),
        Target::Cube => !texture.spans_faces() || texture.has_image_axes(3),
        _ => true,
    };
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, fits)?;
    let (object, key) = (texture.get(gl), &gl.objects.key);
    let texels = (texture.target == Target::Buffer).then(|| buffer::texels(gl, object));
    let range = texels.as_ref().map(|texels| texels.range.clone()).unwrap_or_default();
    // A buffer texture answers as an image of its length would.
    let row = texels.as_ref().filter(|_| range.buffer.is_some());
    let row = row.map(|texels| Image { size: [texels.count(key), 1, 1], ..Image::empty(texels.format) });
    let image = object.image(texture.face(), checked_level(texture.target, level)?).or(row.as_ref());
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
            let initial = texels.map_or(initial, |texels| texels.format.name);
            Ok(image.map_or(initial, |image| image.format.reported_name()).into())
        }
        gl::TEXTURE_COMPRESSED if gl.has(Features::ARB_TEXTURE_COMPRESSION) => {
            Ok(image.is_some_and(|image| image.format.compression.is_some()).into())
        }
        gl::TEXTURE_COMPRESSED_IMAGE_SIZE if gl.has(Features::ARB_TEXTURE_COMPRESSION) => {
            require!(texture.role != Role::Proxy, INVALID_OPERATION, "a proxy has no compressed image");
            let bytes = image.and_then(|image| Some(image.format.compression?.byte_size(image.size)));
            Ok(bytes.ok_or_else(|| error!(INVALID_OPERATION, "level {level} is not compressed"))?.into())
        }
        gl::TEXTURE_BUFFER_DATA_STORE_BINDING if gl.has(Features::V3_1) => Ok(buffer_name(&range.buffer, key).into()),
        gl::TEXTURE_BUFFER_OFFSET if gl.has(Features::ARB_TEXTURE_BUFFER_RANGE) => Ok(range.offset.into()),
        gl::TEXTURE_BUFFER_SIZE if gl.has(Features::ARB_TEXTURE_BUFFER_RANGE) => {
            Ok(range.size.unwrap_or_else(|| range.extent(key).len()).into())
        }
        gl::TEXTURE_SAMPLES if gl.has(Features::ARB_TEXTURE_MULTISAMPLE) => of(&Image::reported_samples),
        gl::TEXTURE_FIXED_SAMPLE_LOCATIONS if gl.has(Features::ARB_TEXTURE_MULTISAMPLE) => {
            Ok((image.is_none() || object.fixed_sample_locations).into())
        }
        _ => Err(unknown_name(name)),
    }
}
