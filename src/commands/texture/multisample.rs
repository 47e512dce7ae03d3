//! Multisample textures (OpenGL 4.6, section 8.8).

use super::{
    define::{Shape, check_mutable, internal_format},
    target::{Chosen, Role},
};
use crate::{
    commands::{Which, pixels::checked_size},
    context::{Context, Result, require},
    gl::{self, Name},
    objects::SAMPLES,
};

/// `glTexImage2DMultisample` and `glTexImage3DMultisample`.
pub fn image<const AXES: usize>(
    gl: &mut Context,
    target: u32,
    samples: i32,
    name: u32,
    size: [i32; AXES],
    fixed_locations: bool,
) -> Result {
    let fits = |texture: &Chosen| texture.target.is_multisampled() && texture.target.axes() == AXES;
    let texture @ Chosen { target, role, .. } = Chosen::new(gl, Which::Bound(target), gl::INVALID_ENUM, fits)?;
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
