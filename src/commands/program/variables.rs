//! The attributes and uniforms of a program: listing them, and their locations.

use super::{
    find_program,
    interface::{Interface, Resources},
    linked_code,
    property::or_minus_one,
    resource,
};
use crate::{
    commands::{c_types::Values, geometry::generic::checked_index, setting::unknown_name},
    context::{Context, Result, require},
    gl::{self, Features},
};

/// The answer of `glGetActiveAttrib` and its like.
pub struct Variable {
    pub name: String,
    pub array_length: usize,
    pub ty: u32,
}

impl Variable {
    pub(super) fn at(resources: Resources, index: u32) -> Result<Self> {
        let (length, ty) = (resources.property(index, gl::ARRAY_SIZE)?[0], resources.property(index, gl::TYPE)?[0]);
        Ok(Self { name: resources.get(index)?.name(), array_length: length as usize, ty: ty as u32 })
    }
}

/// Unlike a resource, an array goes by its name alone.
pub fn attribute(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    let attributes = Resources::attributes(gl.objects.key.ro(&program));
    Ok(Variable { name: attributes.get(index)?.stem().0.into(), ..Variable::at(attributes, index)? })
}

pub fn uniform(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    resource::with(gl, program, Interface::Uniform, |uniforms| Variable::at(uniforms, index))
}

pub fn uniform_name(gl: &mut Context, program: u32, index: u32) -> Result<Vec<u8>> {
    resource::name_at(gl, program, Interface::Uniform, index)
}

pub fn uniform_indices(gl: &mut Context, program: u32, wanted: Vec<String>) -> Result<Vec<u32>> {
    resource::with(gl, program, Interface::Uniform, |uniforms| {
        Ok(wanted.iter().map(|name| uniforms.index_of(name)).collect())
    })
}

/// `glGetActiveUniformsiv`.
pub fn uniform_parameters(gl: &mut Context, program: u32, indices: Vec<u32>, name: u32) -> Result<Values> {
    find_program(gl, program)?;
    let property = match name {
        gl::UNIFORM_TYPE => gl::TYPE,
        gl::UNIFORM_SIZE => gl::ARRAY_SIZE,
        gl::UNIFORM_NAME_LENGTH => gl::NAME_LENGTH,
        gl::UNIFORM_BLOCK_INDEX => gl::BLOCK_INDEX,
        gl::UNIFORM_OFFSET => gl::OFFSET,
        gl::UNIFORM_ARRAY_STRIDE => gl::ARRAY_STRIDE,
        gl::UNIFORM_MATRIX_STRIDE => gl::MATRIX_STRIDE,
        gl::UNIFORM_IS_ROW_MAJOR => gl::IS_ROW_MAJOR,
        gl::UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX if gl.has(Features::ARB_SHADER_ATOMIC_COUNTERS) => {
            gl::ATOMIC_COUNTER_BUFFER_INDEX
        }
        _ => return Err(unknown_name(name)),
    };
    resource::with(gl, program, Interface::Uniform, |uniforms| {
        indices
            .into_iter()
            .map(|index| Ok(uniforms.property(index, property)?[0]))
            .collect::<Result<Vec<_>>>()
            .map(Values::of)
    })
}

pub(super) fn check_unreserved(name: &str) -> Result {
    require!(!name.starts_with("gl_"), INVALID_OPERATION, "`{name}` starts with the reserved `gl_`");
    Ok(())
}

pub fn bind_attribute(gl: &mut Context, program: u32, index: u32, name: String) -> Result {
    let (program, location) = (find_program(gl, program)?, checked_index(index)?);
    check_unreserved(&name)?;
    let bindings = &mut gl.objects.key.rw(&program).options.attribute_bindings;
    bindings.retain(|(bound, _)| *bound != name);
    bindings.push((name, location));
    Ok(())
}

pub fn attribute_location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let handle = find_program(gl, program)?;
    let program = gl.objects.key.ro(&handle);
    linked_code(program)?;
    Ok(or_minus_one(Resources::attributes(program).location_of(&name)))
}

pub fn uniform_location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    resource::location_in(gl, program, Interface::Uniform, &name)
}
