//! The uniform blocks of a program.

use super::{
    find_program, linked_code,
    variables::{index_by_name, select},
};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, require},
    gl,
    glsl::ActiveBlock,
    objects::Program,
    shader::{Stage, limits::MAX_COMBINED_UNIFORM_BLOCKS},
};

pub(super) fn all(program: &Program) -> &[ActiveBlock] {
    program.linked_code().map_or(&[], |code| &code.linked.blocks)
}

pub fn index(gl: &mut Context, program: u32, name: String) -> Result<u32> {
    let program = find_program(gl, program)?;
    Ok(index_by_name(all(gl.objects.key.ro(&program)).iter().map(|block| &block.name), &name))
}

pub fn name(gl: &mut Context, program: u32, index: u32) -> Result<Vec<u8>> {
    let program = find_program(gl, program)?;
    Ok(select(all(gl.objects.key.ro(&program)).iter(), index)?.name.clone().into_bytes())
}

pub fn parameter(gl: &mut Context, program: u32, index: u32, name: u32) -> Result<Values> {
    let handle = find_program(gl, program)?;
    let program = gl.objects.key.ro(&handle);
    let block = select(all(program).iter(), index)?;
    Ok(match name {
        gl::UNIFORM_BLOCK_BINDING => linked_code(program)?.uniforms.block_bindings[index as usize].into(),
        gl::UNIFORM_BLOCK_DATA_SIZE => block.bytes.into(),
        gl::UNIFORM_BLOCK_NAME_LENGTH => (block.name.len() + 1).into(),
        gl::UNIFORM_BLOCK_ACTIVE_UNIFORMS => block.uniforms.len().into(),
        gl::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => Values::of(block.uniforms.iter().copied()),
        gl::UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER => block.stages.contains(&Stage::Vertex).into(),
        gl::UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER => block.stages.contains(&Stage::Geometry).into(),
        gl::UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER => block.stages.contains(&Stage::Fragment).into(),
        _ => return Err(unknown_name(name)),
    })
}

pub fn bind(gl: &mut Context, program: u32, index: u32, point: u32) -> Result {
    const LAST: usize = MAX_COMBINED_UNIFORM_BLOCKS - 1;
    let handle = find_program(gl, program)?;
    require!(point as usize <= LAST, INVALID_VALUE, "binding {point} is past the last one ({LAST})");
    let program = gl.objects.key.rw(&handle);
    let code = program.code.as_mut().filter(|_| program.is_linked);
    let bindings = code.map_or(&mut [][..], |code| &mut code.uniforms.block_bindings);
    *select(bindings.iter_mut(), index)? = point as usize;
    Ok(())
}
