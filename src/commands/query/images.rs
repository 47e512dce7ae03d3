//! Queries about textures and renderbuffers: their limits, and what the units hold.

use crate::{
    commands::{
        c_types::Values,
        framebuffer::object::DEFAULT_LIMITS,
        texture::{buffer, define::MAX_LAYERS, image_unit, target::TARGETS},
    },
    context::{Context, Result, buffers::buffer_name, error},
    draw::state::{MAX_ANISOTROPY, MAX_LOD_BIAS},
    gl::{self, Features as F},
    objects::{
        Renderbuffer, SAMPLES,
        framebuffer::MAX_COLOUR_ATTACHMENTS,
        texture::{BufferTexels, Target},
    },
    shader::limits::GATHER_OFFSETS,
};

/// The formats that suit any picture. DXT1 with its one bit of alpha does not, and nor do sRGB and RGTC.
fn compressed_formats(gl: &Context) -> &'static [u32] {
    const S3TC: [u32; 3] =
        [gl::COMPRESSED_RGB_S3TC_DXT1_EXT, gl::COMPRESSED_RGBA_S3TC_DXT3_EXT, gl::COMPRESSED_RGBA_S3TC_DXT5_EXT];
    if gl.has(F::EXT_TEXTURE_COMPRESSION_S3TC) { &S3TC } else { &[] }
}

pub fn limit(gl: &mut Context, name: u32) -> Option<Values> {
    let objects = gl.features.has_any(F::FRAMEBUFFER_OBJECTS);
    let samples = gl.features.has_any(F::ARB_FRAMEBUFFER_OBJECT | F::EXT_FRAMEBUFFER_MULTISAMPLE);
    let gathers = gl.has(F::ARB_TEXTURE_GATHER);
    Some(Values::from(match name {
        gl::MAX_TEXTURE_LOD_BIAS if gl.has(F::EXT_TEXTURE_LOD_BIAS) => return Some(MAX_LOD_BIAS.into()),
        gl::MAX_TEXTURE_MAX_ANISOTROPY if gl.has(F::EXT_TEXTURE_FILTER_ANISOTROPIC) => {
            return Some(MAX_ANISOTROPY.into());
        }
        gl::MIN_PROGRAM_TEXTURE_GATHER_OFFSET if gathers => return Some((*GATHER_OFFSETS.start()).into()),
        gl::MAX_PROGRAM_TEXTURE_GATHER_OFFSET if gathers => return Some((*GATHER_OFFSETS.end()).into()),
        gl::MAX_PROGRAM_TEXTURE_GATHER_COMPONENTS_ARB if gl.has(F::ALL_OF_ARB_TEXTURE_GATHER) => 4,
        gl::COMPRESSED_TEXTURE_FORMATS if gl.has(F::ARB_TEXTURE_COMPRESSION) => {
            return Some(Values::of(compressed_formats(gl).iter().copied()));
        }
        gl::NUM_COMPRESSED_TEXTURE_FORMATS if gl.has(F::ARB_TEXTURE_COMPRESSION) => compressed_formats(gl).len(),
        gl::MAX_TEXTURE_SIZE => Target::D1.max_size(),
        gl::MAX_3D_TEXTURE_SIZE if gl.has(F::EXT_TEXTURE3D) => Target::D3.max_size(),
        gl::MAX_CUBE_MAP_TEXTURE_SIZE if gl.has(F::ARB_TEXTURE_CUBE_MAP) => Target::Cube.max_size(),
        gl::MAX_RECTANGLE_TEXTURE_SIZE if gl.has(F::ARB_TEXTURE_RECTANGLE) => Target::Rectangle.max_size(),
        gl::MAX_ARRAY_TEXTURE_LAYERS if gl.has(F::EXT_TEXTURE_ARRAY) => MAX_LAYERS,
        gl::MAX_TEXTURE_BUFFER_SIZE if gl.has(F::ARB_TEXTURE_BUFFER_OBJECT) => BufferTexels::MAX,
        gl::TEXTURE_BUFFER_OFFSET_ALIGNMENT if gl.has(F::ARB_TEXTURE_BUFFER_RANGE) => BufferTexels::ALIGNMENT,
        gl::MAX_FRAMEBUFFER_WIDTH..=gl::MAX_FRAMEBUFFER_SAMPLES if gl.has(F::ARB_FRAMEBUFFER_NO_ATTACHMENTS) => {
            DEFAULT_LIMITS[(name - gl::MAX_FRAMEBUFFER_WIDTH) as usize]
        }
        gl::MAX_COLOR_ATTACHMENTS if objects => MAX_COLOUR_ATTACHMENTS,
        gl::MAX_RENDERBUFFER_SIZE if objects => Renderbuffer::MAX_SIZE,
        gl::MAX_SAMPLES if samples => SAMPLES,
        gl::MAX_COLOR_TEXTURE_SAMPLES..=gl::MAX_INTEGER_SAMPLES if gl.has(F::ARB_TEXTURE_MULTISAMPLE) => SAMPLES,
        _ => return None,
    }))
}

/// The name of a texture or sampler that a unit holds.
fn of_unit(gl: &Context, name: u32, unit: usize) -> Option<Values> {
    if name == gl::SAMPLER_BINDING && gl.has(F::ARB_SAMPLER_OBJECTS) {
        let sampler = gl.textures.samplers.get(unit).and_then(Option::as_ref);
        return Some(sampler.map_or(0, |sampler| gl.objects.key.ro(sampler).name).into());
    }
    let target = TARGETS.iter().position(|row| row.binding == name && gl.has(row.needs | F::EXT_TEXTURE_OBJECT))?;
    Some(gl.objects.key.ro(&gl.textures.units[unit][target]).name.into())
}

pub fn bound(gl: &mut Context, name: u32) -> Option<Values> {
    if let Some(object) = of_unit(gl, name, gl.textures.active) {
        return Some(object);
    }
    let texels = || buffer::texels(gl, gl.objects.key.ro(gl.textures.bound(Target::Buffer)));
    Some(Values::from(match name {
        gl::ACTIVE_TEXTURE if gl.has(F::ARB_MULTITEXTURE) => gl::TEXTURE0 + gl.textures.active as u32,
        gl::TEXTURE_BUFFER_DATA_STORE_BINDING if gl.has(F::ARB_TEXTURE_BUFFER_OBJECT) => {
            buffer_name(&texels().range.buffer, &gl.objects.key)
        }
        gl::TEXTURE_BUFFER_FORMAT_ARB if gl.has(F::ALL_OF_ARB_TEXTURE_BUFFER_OBJECT) => texels().format.name,
        _ => return None,
    }))
}

/// Nothing unless the name is one of this topic's.
pub fn indexed(gl: &mut Context, name: u32, index: u32) -> Option<Result<Values>> {
    let is_of_unit = name == gl::SAMPLER_BINDING || TARGETS.iter().any(|row| row.binding == name);
    if !is_of_unit || !gl.has(F::ARB_DIRECT_STATE_ACCESS) {
        return image_unit::property(gl, name, index);
    }
    let last = gl.textures.units.len() - 1;
    if index as usize > last {
        return Some(Err(error!(INVALID_VALUE, "unit {index} is past the last ({last})")));
    }
    of_unit(gl, name, index as usize).map(Ok)
}
