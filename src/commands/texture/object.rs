//! Making, binding and deleting texture objects.

use super::target::{bindable, named};
use crate::{
    commands::{
        self, change_each, check_bindable, consecutive, framebuffer::object::detach, non_negative, numbered, unaccepted,
    },
    context::{Context, Result, require},
    gl,
    objects::{Attachment, Handle, ImageUnit, Texture, new_handle, texture::Target},
    pixel::saturate,
};
use std::sync::Arc;

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.objects.textures, count)
}

pub fn create(gl: &mut Context, target: u32, count: i32) -> Result<Vec<u32>> {
    let (target, count, objects) = (bindable(gl, target)?, non_negative(count, "n")?, &mut *gl.objects);
    Ok(objects
        .textures
        .create(count, |name| new_handle(&objects.key, Texture::new(name, target, gl.textures.depth_mode)))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.objects.textures.get(name).is_some())
}

/// The texture that binding `name` means, unless that would make one.
fn existing(gl: &Context, target: Target, name: u32) -> Option<&Handle<Texture>> {
    if name == 0 { Some(&gl.textures.defaults[target as usize]) } else { gl.objects.textures.get(name) }
}

fn is_bound(gl: &Context, target: Target, name: u32) -> bool {
    let bound = &gl.textures.units[gl.textures.active][target as usize];
    existing(gl, target, name).is_some_and(|handle| Arc::ptr_eq(handle, bound))
}

pub fn bind(gl: &mut Context, target: u32, name: u32) -> Result {
    if gl.immediate.unsettled {
        // Programs often bind the same texture before each primitive, and those can still be drawn together.
        if gl.immediate.open.is_none() && bindable(gl, target).is_ok_and(|target| is_bound(gl, target, name)) {
            return Ok(());
        }
        gl.settle_vertices()?;
    }
    let target = bindable(gl, target)?;
    let handle = match existing(gl, target, name) {
        Some(handle) => handle.clone(),
        None => {
            check_bindable(gl, &gl.objects.textures, name)?;
            let handle = new_handle(&gl.objects.key, Texture::new(name, target, gl.textures.depth_mode));
            gl.objects.textures.insert(name, handle.clone());
            handle
        }
    };
    let own = gl.objects.key.ro(&handle).target;
    require!(own == target, INVALID_OPERATION, "texture {name} is a {}, not a {}", own.name(), target.name());
    gl.textures.units[gl.textures.active][target as usize] = handle;
    Ok(())
}

pub fn bind_unit(gl: &mut Context, unit: u32, name: u32) -> Result {
    let (unit, count) = (unit as usize, gl.textures.units.len());
    require!(unit < count, INVALID_VALUE, "unit {unit} is past the last ({})", count - 1);
    if name == 0 {
        gl.textures.units[unit] = gl.textures.defaults.clone();
    } else {
        let handle = named(gl, name)?.clone();
        let target = gl.objects.key.ro(&handle).target;
        gl.textures.units[unit][target as usize] = handle;
    }
    Ok(())
}

/// `glBindTextures`. Without `names` it unbinds.
pub fn bind_many(gl: &mut Context, first: u32, count: i32, names: &[u32]) -> Result {
    bind_each(first, count, names, gl.textures.units.len(), |unit, name| bind_unit(gl, unit, name))
}

/// Gives `bind` each unit of a range with its name, or 0 if there are no names. One that it refuses does not stop the
/// others (OpenGL 4.6, section 2.3.1).
pub(super) fn bind_each(
    first: u32,
    count: i32,
    names: &[u32],
    units: usize,
    mut bind: impl FnMut(u32, u32) -> Result,
) -> Result {
    let names = names.iter().copied().chain(std::iter::repeat(0));
    change_each(consecutive(first, count, units)?.zip(names), |(unit, name)| bind(unit as u32, name))
}

pub fn activate(gl: &mut Context, unit: u32) -> Result {
    gl.textures.active =
        numbered(unit, gl::TEXTURE0, gl.textures.units.len()).ok_or_else(|| unaccepted(unit, "texture"))?;
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    gl.finish_drawing();
    for &name in names {
        let Some(handle) = gl.objects.textures.remove(name) else { continue };
        let target = gl.objects.key.ro(&handle).target as usize;
        for unit in gl.textures.units.iter_mut().filter(|unit| Arc::ptr_eq(&unit[target], &handle)) {
            unit[target] = gl.textures.defaults[target].clone();
        }
        let is_deleted = |unit: &&mut ImageUnit| unit.texture.as_ref().is_some_and(|bound| Arc::ptr_eq(bound, &handle));
        gl.textures.images.iter_mut().filter(is_deleted).for_each(|unit| *unit = ImageUnit::default());
        detach(gl, |attached| matches!(attached, Attachment::Texture { texture, .. } if Arc::ptr_eq(texture, &handle)));
    }
    Ok(())
}

pub fn prioritise(gl: &mut Context, names: &[u32], priorities: &[f32]) -> Result {
    for (&name, &priority) in names.iter().zip(priorities) {
        if let Some(handle) = gl.objects.textures.get(name) {
            gl.objects.key.rw(handle).parameters.priority = saturate(priority);
        }
    }
    Ok(())
}

/// Every texture is resident, and then the array of answers stays untouched.
pub fn are_resident(gl: &mut Context, names: &[u32]) -> Result<bool> {
    for &name in names {
        require!(
            gl.objects.textures.get(name).is_some(),
            INVALID_VALUE,
            "{name} is not the name of an existing texture"
        );
    }
    Ok(true)
}
