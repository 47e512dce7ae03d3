//! The uniform blocks, storage blocks and buffers of atomic counters of a program.

use super::{
    find_program,
    interface::{Interface, Resources},
    resource, stages,
};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, require},
    gl,
    objects::UniformValues,
    shader::limits::{MAX_COMBINED_UNIFORM_BLOCKS, MAX_STORAGE_BINDINGS},
};

pub fn index(gl: &mut Context, program: u32, name: String) -> Result<u32> {
    resource::with(gl, program, Interface::UniformBlock, |blocks| Ok(blocks.index_of(&name)))
}

pub fn name(gl: &mut Context, program: u32, index: u32) -> Result<Vec<u8>> {
    resource::name_at(gl, program, Interface::UniformBlock, index)
}

pub fn parameter(gl: &mut Context, program: u32, index: u32, name: u32) -> Result<Values> {
    let property = match name {
        gl::UNIFORM_BLOCK_BINDING => Some(gl::BUFFER_BINDING),
        gl::UNIFORM_BLOCK_DATA_SIZE => Some(gl::BUFFER_DATA_SIZE),
        gl::UNIFORM_BLOCK_NAME_LENGTH => Some(gl::NAME_LENGTH),
        gl::UNIFORM_BLOCK_ACTIVE_UNIFORMS => Some(gl::NUM_ACTIVE_VARIABLES),
        gl::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => Some(gl::ACTIVE_VARIABLES),
        // The extension of uniform blocks has it before there are geometry shaders.
        gl::UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER => Some(gl::REFERENCED_BY_GEOMETRY_SHADER),
        _ => stages::all(gl).find(|row| row.references_block == name).map(|row| row.references),
    };
    resource::with(gl, program, Interface::UniformBlock, |blocks| answer(blocks, index, name, property))
}

pub fn counter_parameter(gl: &mut Context, program: u32, index: u32, name: u32) -> Result<Values> {
    let property = match name {
        gl::ATOMIC_COUNTER_BUFFER_BINDING => Some(gl::BUFFER_BINDING),
        gl::ATOMIC_COUNTER_BUFFER_DATA_SIZE => Some(gl::BUFFER_DATA_SIZE),
        gl::ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS => Some(gl::NUM_ACTIVE_VARIABLES),
        gl::ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES => Some(gl::ACTIVE_VARIABLES),
        _ => stages::all(gl).find(|row| row.references_counters == name).map(|row| row.references),
    };
    resource::with(gl, program, Interface::CounterBuffer, |buffers| answer(buffers, index, name, property))
}

/// `property` is the one that the parameter `name` stands for, if any does.
pub(super) fn answer(resources: Resources, index: u32, name: u32, property: Option<u32>) -> Result<Values> {
    resources.get(index)?;
    resources.property(index, property.ok_or_else(|| unknown_name(name))?).map(Values::of)
}

pub fn bind(gl: &mut Context, program: u32, index: u32, point: u32) -> Result {
    bind_among(gl, program, index, point, MAX_COMBINED_UNIFORM_BLOCKS, |values| &mut values.block_bindings)
}

pub fn bind_storage(gl: &mut Context, program: u32, index: u32, point: u32) -> Result {
    bind_among(gl, program, index, point, MAX_STORAGE_BINDINGS, |values| &mut values.storage_bindings)
}

fn bind_among(
    gl: &mut Context,
    program: u32,
    index: u32,
    point: u32,
    points: usize,
    bindings: fn(&mut UniformValues) -> &mut [usize],
) -> Result {
    let handle = find_program(gl, program)?;
    require!((point as usize) < points, INVALID_VALUE, "binding {point} is past the last one ({})", points - 1);
    let program = gl.objects.key.rw(&handle);
    let bindings =
        program.code.as_mut().filter(|_| program.is_linked).map_or(&mut [][..], |code| bindings(&mut code.uniforms));
    require!(
        (index as usize) < bindings.len(),
        INVALID_VALUE,
        "index {index} is past the {} active ones",
        bindings.len()
    );
    bindings[index as usize] = point as usize;
    Ok(())
}
