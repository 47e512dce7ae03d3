//! `glPatchParameter*`.

use crate::{
    client::Address,
    commands::{items_at, list, setting::unknown_name},
    context::{Context, Result, require},
    gl,
    shader::limits::MAX_PATCH_VERTICES,
};

pub fn set_vertices(gl: &mut Context, name: u32, count: i32) -> Result {
    if name != gl::PATCH_VERTICES {
        return Err(unknown_name(name));
    }
    let is_allowed = (1..=MAX_PATCH_VERTICES as i32).contains(&count);
    require!(is_allowed, INVALID_VALUE, "a patch has from 1 to {MAX_PATCH_VERTICES} vertices, not {count}");
    gl.state.patch.vertices = count as usize;
    Ok(())
}

pub fn set_levels(gl: &mut Context, name: u32, values: Address) -> Result {
    let levels = match name {
        gl::PATCH_DEFAULT_OUTER_LEVEL => items_at(values, 4),
        gl::PATCH_DEFAULT_INNER_LEVEL => items_at(values, 2),
        _ => Err(unknown_name(name)),
    };
    list::perform(gl, move |gl| {
        let (levels, defaults) = (levels.clone()?, &mut gl.state.patch.levels);
        match name {
            gl::PATCH_DEFAULT_OUTER_LEVEL => defaults.outer.copy_from_slice(&levels),
            _ => defaults.inner.copy_from_slice(&levels),
        }
        Ok(())
    })
}
