//! The attributes and uniforms of a program: listing them, and their locations.

use super::{find_program, linked_code, type_names::type_name};
use crate::{
    commands::{c_types::Values, geometry::generic::checked_index, setting::unknown_name},
    context::{Context, Result, error, require},
    gl,
    glsl::{ActiveUniform, BasicType},
    objects::Program,
};

/// The answer of `glGetActiveAttrib` and its like.
pub struct Variable {
    pub name: String,
    pub array_length: usize,
    pub ty: u32,
}

impl Variable {
    pub(super) fn new(name: String, kind: BasicType, array_length: Option<usize>) -> Self {
        Self { name, array_length: array_length.unwrap_or(1), ty: type_name(kind) }
    }

    /// An array has the name of its first element (OpenGL 4.6, section 7.3.1.1).
    fn of_uniform(uniform: &ActiveUniform) -> Self {
        let subscript = if uniform.array_length.is_some() { "[0]" } else { "" };
        Self::new(uniform.name.clone() + subscript, uniform.kind, uniform.array_length)
    }
}

pub(super) fn attributes(program: &Program) -> impl ExactSizeIterator<Item = Variable> {
    let attributes = program.linked_code().map_or(&[][..], |code| &code.linked.attributes);
    attributes.iter().map(|active| Variable::new(active.name.clone(), active.kind, active.array_length))
}

fn active_uniforms(program: &Program) -> &[ActiveUniform] {
    program.linked_code().map_or(&[], |code| &code.linked.uniforms)
}

pub(super) fn uniforms(program: &Program) -> impl ExactSizeIterator<Item = Variable> {
    active_uniforms(program).iter().map(Variable::of_uniform)
}

/// With its terminator, or 0 if there is no variable.
pub(super) fn longest_name(variables: impl Iterator<Item = Variable>) -> usize {
    variables.map(|variable| variable.name.len() + 1).max().unwrap_or(0)
}

pub(super) fn select<T>(mut active: impl ExactSizeIterator<Item = T>, index: u32) -> Result<T> {
    let count = active.len();
    active.nth(index as usize).ok_or_else(|| error!(INVALID_VALUE, "index {index} is past the {count} active ones"))
}

pub fn attribute(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    select(attributes(gl.objects.key.ro(&program)), index)
}

pub fn uniform(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    select(active_uniforms(gl.objects.key.ro(&program)).iter(), index).map(Variable::of_uniform)
}

pub fn uniform_name(gl: &mut Context, program: u32, index: u32) -> Result<Vec<u8>> {
    Ok(uniform(gl, program, index)?.name.into_bytes())
}

/// The index of the item that has this name, which may leave out a final `[0]`, or else `GL_INVALID_INDEX`.
pub(super) fn index_by_name<'a>(mut names: impl Iterator<Item = &'a String>, wanted: &str) -> u32 {
    let index = names.position(|name| name == wanted || name.strip_suffix("[0]") == Some(wanted));
    index.map_or(gl::INVALID_INDEX, |index| index as u32)
}

pub fn uniform_indices(gl: &mut Context, program: u32, wanted: Vec<String>) -> Result<Vec<u32>> {
    let program = find_program(gl, program)?;
    let names: Vec<_> = uniforms(gl.objects.key.ro(&program)).map(|uniform| uniform.name).collect();
    Ok(wanted.into_iter().map(|name| index_by_name(names.iter(), &name)).collect())
}

/// `glGetActiveUniformsiv`. What only a member of a block has is -1 for any other uniform.
pub fn uniform_parameters(gl: &mut Context, program: u32, indices: Vec<u32>, name: u32) -> Result<Values> {
    let program = find_program(gl, program)?;
    let value: fn(&ActiveUniform) -> Option<usize> = match name {
        gl::UNIFORM_TYPE => |uniform| Some(type_name(uniform.kind) as usize),
        gl::UNIFORM_SIZE => |uniform| uniform.array_length.or(Some(1)),
        gl::UNIFORM_NAME_LENGTH => |uniform| Some(Variable::of_uniform(uniform).name.len() + 1),
        gl::UNIFORM_BLOCK_INDEX => |uniform| Some(uniform.in_block?.block),
        gl::UNIFORM_OFFSET => |uniform| Some(uniform.in_block?.offset),
        gl::UNIFORM_ARRAY_STRIDE => |uniform| Some(uniform.in_block?.array_stride),
        gl::UNIFORM_MATRIX_STRIDE => |uniform| Some(uniform.in_block?.matrix_stride),
        gl::UNIFORM_IS_ROW_MAJOR => |uniform| Some(uniform.in_block.is_some_and(|member| member.is_row_major).into()),
        _ => return Err(unknown_name(name)),
    };
    let uniforms = active_uniforms(gl.objects.key.ro(&program));
    let answer = |index| select(uniforms.iter(), index).map(|uniform| or_minus_one(value(uniform)));
    Ok(Values::of(indices.into_iter().map(answer).collect::<Result<Vec<_>>>()?))
}

pub(super) fn or_minus_one(value: Option<usize>) -> i32 {
    value.map_or(-1, |value| value as i32)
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
    let program = find_program(gl, program)?;
    Ok(or_minus_one(linked_code(gl.objects.key.ro(&program))?.find_attribute(&name)))
}

pub fn uniform_location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let program = find_program(gl, program)?;
    Ok(or_minus_one(linked_code(gl.objects.key.ro(&program))?.find_uniform(&name)))
}
