//! Binding levels of textures to image units (OpenGL 4.6, section 8.26).

use super::{object::bind_each, target::named};
use crate::{
    commands::{c_types::Values, grown_to, non_negative},
    context::{Context, Result, error, require},
    gl::{self, Enum, Features, Name},
    objects::{Access, ImageUnit},
    pixel::InternalFormat,
    shader::limits::MAX_IMAGE_UNITS,
};

fn checked_unit(unit: u32) -> Result<usize> {
    require!(
        (unit as usize) < MAX_IMAGE_UNITS,
        INVALID_VALUE,
        "unit {unit} is past the last ({})",
        MAX_IMAGE_UNITS - 1
    );
    Ok(unit as usize)
}

pub fn bind(
    gl: &mut Context,
    unit: u32,
    name: u32,
    [level, layer]: [i32; 2],
    is_layered: bool,
    access: u32,
    format: u32,
) -> Result {
    let (index, level, layer) = (checked_unit(unit)?, non_negative(level, "level")?, non_negative(layer, "layer")?);
    let access =
        Access::from_gl(access).ok_or_else(|| error!(INVALID_VALUE, "{} is no kind of access", Name(access)))?;
    let known = InternalFormat::lookup(format).filter(|format| format.image_class().is_some());
    let format = known.ok_or_else(|| error!(INVALID_VALUE, "{} is not a format of image units", Name(format)))?;
    let texture = gl.objects.textures.get(name).cloned();
    require!(name == 0 || texture.is_some(), INVALID_VALUE, "{name} is not the name of an existing texture");
    *grown_to(&mut gl.textures.images, index) = ImageUnit { texture, level, is_layered, layer, access, format };
    Ok(())
}

/// `glBindImageTextures`. Without `names` it unbinds.
pub fn bind_many(gl: &mut Context, first: u32, count: i32, names: &[u32]) -> Result {
    bind_each(first, count, names, MAX_IMAGE_UNITS, |index, name| {
        let unit = if name == 0 { ImageUnit::default() } else { whole_first_level(gl, name)? };
        *grown_to(&mut gl.textures.images, index as usize) = unit;
        Ok(())
    })
}

fn whole_first_level(gl: &Context, name: u32) -> Result<ImageUnit> {
    let handle = named(gl, name)?;
    let texture = gl.objects.key.ro(handle);
    let own = texture.image(0, 0).filter(|image| !image.is_empty()).map(|image| image.format);
    let own = own.or(texture.buffer.as_ref().map(|texels| texels.format));
    let format = own.ok_or_else(|| error!(INVALID_OPERATION, "level 0 of texture {name} has no texels"))?;
    require!(format.image_class().is_some(), INVALID_OPERATION, "{} is not a format of image units", Name(format.name));
    Ok(ImageUnit {
        texture: Some(handle.clone()),
        level: 0,
        is_layered: true,
        layer: 0,
        access: Access::ReadWrite,
        format,
    })
}

/// Nothing unless `name` is a property of image units.
pub fn property(gl: &Context, name: u32, index: u32) -> Option<Result<Values>> {
    let unit = gl.textures.images.get(index as usize).cloned().unwrap_or_default();
    let value = match name {
        _ if !gl.has(Features::ARB_SHADER_IMAGE_LOAD_STORE) => return None,
        gl::IMAGE_BINDING_NAME => unit.texture.map_or(0, |texture| gl.objects.key.ro(&texture).name).into(),
        gl::IMAGE_BINDING_LEVEL => unit.level.into(),
        gl::IMAGE_BINDING_LAYERED => unit.is_layered.into(),
        gl::IMAGE_BINDING_LAYER => unit.layer.into(),
        gl::IMAGE_BINDING_ACCESS => unit.access.into(),
        gl::IMAGE_BINDING_FORMAT => unit.format.name.into(),
        _ => return None,
    };
    Some(checked_unit(index).and(Ok(value)))
}
