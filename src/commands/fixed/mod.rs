//! The state of the fixed-function pipeline, and the stacks that save it.

pub mod attributes;
pub mod clamp;
pub mod enable;
pub mod fragment;
pub mod lighting;
pub mod matrix;
pub mod raster;
pub mod texturing;
pub mod viewport;

use crate::{
    context::{Context, Result, require},
    draw::state::{MAX_TEXTURE_UNITS, TextureUnit},
};

/// The active texture unit, which must be one that has texture coordinates.
pub fn active_unit(gl: &Context) -> Result<usize> {
    let unit = gl.textures.active;
    require!(unit < MAX_TEXTURE_UNITS, INVALID_OPERATION, "texture unit {unit} has no texture coordinates");
    Ok(unit)
}

/// The switches and the environment of the active texture unit, which every unit has (OpenGL 2.1, section 3.8.16).
fn active_image_unit(gl: &mut Context) -> &mut TextureUnit {
    let Some(further) = gl.textures.active.checked_sub(MAX_TEXTURE_UNITS) else {
        return &mut gl.state.units[gl.textures.active];
    };
    super::grown_to(&mut gl.fixed.further_units, further)
}
