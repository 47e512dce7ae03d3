//! Multisample textures (OpenGL 4.6, sections 8.8 and 8.19).

use super::{
    define::{Shape, check_mutable, check_named, internal_format},
    target::{Chosen, Role},
};
use crate::{
    commands::{Which, pixels::checked_size},
    context::{Context, Result, require},
    gl::{self, Name},
    objects::SAMPLES,
};

/// `glTexImage*Multisample`.
pub fn image<const AXES: usize>(
    gl: &mut Context,
    target: u32,
    samples: i32,
    name: u32,
    size: [i32; AXES],
    fixed_locations: bool,
) -> Result {
    let texture = choose(gl, Which::Bound(target), AXES)?;
    define(gl, texture, samples, name, size, fixed_locations)
}

/// `glTexStorage*Multisample` and `glTextureStorage*Multisample`.
pub fn storage<const AXES: usize>(
    gl: &mut Context,
    which: Which,
    samples: i32,
    name: u32,
    size: [i32; AXES],
    fixed_locations: bool,
) -> Result {
    let texture = choose(gl, which, AXES)?;
    let sized = internal_format(gl, name, gl::INVALID_ENUM)?.sized;
    require!(sized, INVALID_ENUM, "internal format {} is not a sized one", Name(name));
    require!(size.iter().all(|&length| length > 0), INVALID_VALUE, "an image of size {size:?} holds no texels");
    check_named(gl, texture)?;
    define(gl, texture, samples, name, size, fixed_locations)?;
    texture.get_mut(gl).immutable_levels = 1;
    Ok(())
}

fn choose(gl: &Context, which: Which, axes: usize) -> Result<Chosen> {
    let fits = |texture: &Chosen| texture.target.is_multisampled() && texture.target.axes() == axes;
    Chosen::new(gl, which, gl::INVALID_OPERATION, fits)
}

fn define<const AXES: usize>(
    gl: &mut Context,
    texture: Chosen,
    samples: i32,
    name: u32,
    size: [i32; AXES],
    fixed_locations: bool,
) -> Result {
    let Chosen { target, role, .. } = texture;
    require!(samples > 0, INVALID_VALUE, "samples {samples} is not positive");
    let format = internal_format(gl, name, gl::INVALID_ENUM)?;
    let renderable = format.renderable && format.name == name && name > 4;
    require!(renderable, INVALID_ENUM, "internal format {} is not renderable", Name(name));
    let size = checked_size(std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1)))?;
    let (shape, has_samples) = (Shape::new(gl, target, format, size, 0)?, samples as usize <= SAMPLES);

    if role != Role::Proxy {
        require!(has_samples, INVALID_OPERATION, "samples {samples} is past the limit of {SAMPLES}");
        shape.check_supported(gl, target, 0).and(check_mutable(gl, texture))?;
        let image = shape.image(role)?;
        gl.finish_drawing();
        texture.get_mut(gl).set_image(0, 0, image);
    } else if has_samples {
        shape.answer_proxy(gl, texture, 0)?;
    } else {
        texture.get_mut(gl).remove_image(0, 0);
    }
    texture.get_mut(gl).fixed_sample_locations = fixed_locations;
    Ok(())
}
