//! The commands for compressed images. strandgl has no specific compressed format, which OpenGL 1.5 allows, so every
//! call of them is an error.

use super::target::{Chosen, checked_level};
use crate::{
    commands::Which,
    context::{Context, Result, refuse},
    gl::{self, Name},
};

pub fn image(_: &mut Context, format: u32) -> Result {
    refuse!(INVALID_ENUM, "{} is not a supported compressed format; strandgl has none", Name(format))
}

pub fn get(gl: &mut Context, which: Which, level: i32) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |t| (1..=3).any(|axes| t.has_image_axes(axes)))?;
    checked_level(texture.target, level)?;
    refuse!(INVALID_OPERATION, "level {level} is not compressed")
}
