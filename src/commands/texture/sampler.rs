//! Sampler objects. `parameter.rs` knows the values that they take.

use super::{
    object::bind_each,
    parameter::{self, is_of_sampler},
};
use crate::{
    commands::{Setting, c_types::Values, non_negative, setting::unknown_name},
    context::{Context, Result, error, require},
    gl,
    objects::{Handle, Sampler, new_handle, texture::Target},
};

/// `glGenSamplers` too: any use of a generated name gives it an object, even `glIsSampler`.
pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    let objects = &mut *gl.objects;
    Ok(objects.samplers.create(non_negative(count, "count")?, |name| new_handle(&objects.key, Sampler::new(name)))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.objects.samplers.get(name).is_some())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    for handle in names.iter().filter_map(|&name| gl.objects.samplers.remove(name)) {
        gl.textures.samplers.iter_mut().for_each(|unit| drop(unit.take_if(|bound| Handle::ptr_eq(bound, &handle))));
    }
    Ok(())
}

fn named(gl: &Context, name: u32) -> Result<Handle<Sampler>> {
    let handle = gl.objects.samplers.get(name).cloned();
    handle.ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing sampler"))
}

pub fn bind(gl: &mut Context, unit: u32, name: u32) -> Result {
    let (unit, count) = (unit as usize, gl.textures.units.len());
    require!(unit < count, INVALID_VALUE, "unit {unit} is past the last ({})", count - 1);
    let handle = (name != 0).then(|| named(gl, name)).transpose()?;
    if unit >= gl.textures.samplers.len() {
        gl.textures.samplers.resize(unit + 1, None);
    }
    gl.textures.samplers[unit] = handle;
    Ok(())
}

/// `glBindSamplers`. Without `names` it unbinds.
pub fn bind_many(gl: &mut Context, first: u32, count: i32, names: &[u32]) -> Result {
    bind_each(first, count, names, gl.textures.units.len(), |unit, name| bind(gl, unit, name))
}

fn choose(gl: &Context, sampler: u32, name: u32) -> Result<Handle<Sampler>> {
    let handle = named(gl, sampler)?;
    if !is_of_sampler(name) {
        return Err(unknown_name(name));
    }
    parameter::check_known(gl, name).and(Ok(handle))
}

pub fn set(gl: &mut Context, sampler: u32, setting: &Setting) -> Result {
    let handle = choose(gl, sampler, setting.name)?;
    let parameters = &mut gl.objects.key.rw(&handle).parameters;
    *parameters = parameter::changed(*parameters, setting, Target::D2, gl.features)?;
    Ok(())
}

/// `glSamplerParameterI*`, which differ only in leaving the border colour's integers as they are.
pub fn set_integers(gl: &mut Context, sampler: u32, setting: Setting) -> Result {
    set(gl, sampler, &setting)?;
    if setting.name == gl::TEXTURE_BORDER_COLOR {
        let handle = named(gl, sampler)?;
        gl.objects.key.rw(&handle).parameters.border_colour = parameter::integer_colour(&setting);
    }
    Ok(())
}

pub fn get(gl: &mut Context, sampler: u32, name: u32) -> Result<Values> {
    let handle = choose(gl, sampler, name)?;
    parameter::value(gl, &gl.objects.key.ro(&handle).parameters, name)
}

/// `glGetSamplerParameterI*`.
pub fn get_integers(gl: &mut Context, sampler: u32, name: u32) -> Result<Values> {
    let handle = named(gl, sampler)?;
    match name {
        gl::TEXTURE_BORDER_COLOR => Ok(Values::of(gl.objects.key.ro(&handle).parameters.border_colour)),
        _ => get(gl, sampler, name),
    }
}
