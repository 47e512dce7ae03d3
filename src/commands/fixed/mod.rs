//! The state of the fixed-function pipeline, and the stacks that save it.

pub mod attributes;
pub mod enable;
pub mod fragment;
pub mod lighting;
pub mod matrix;
pub mod raster;
pub mod texturing;

use crate::{
    context::{Context, Result, require},
    draw::state::MAX_TEXTURE_UNITS,
};

/// The active texture unit, which must be one that has fixed-function state.
pub fn active_unit(gl: &Context) -> Result<usize> {
    let unit = gl.textures.active;
    require!(unit < MAX_TEXTURE_UNITS, INVALID_OPERATION, "texture unit {unit} has no fixed-function state");
    Ok(unit)
}
