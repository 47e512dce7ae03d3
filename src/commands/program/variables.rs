//! The attributes and uniforms of a program: listing them, and their locations.

use super::{find_program, linked_code};
use crate::{
    commands::geometry::generic::checked_index,
    context::{Context, Result, error, require},
    gl,
    glsl::{BasicType, Component},
    objects::Program,
    shader::{Dimension, SamplerType},
};

/// The answer of `glGetActiveAttrib` and `glGetActiveUniform`.
pub struct Variable {
    pub name: String,
    pub array_length: usize,
    pub ty: u32,
}

pub(super) fn type_name(BasicType { component, columns, rows }: BasicType) -> u32 {
    use gl::*;
    let by_rows = match (component, columns) {
        (Component::Sampler(sampler), _) => return sampler_type_name(sampler),
        (Component::Int, _) => [INT, INT_VEC2, INT_VEC3, INT_VEC4],
        (Component::Uint, _) => [UNSIGNED_INT, UNSIGNED_INT_VEC2, UNSIGNED_INT_VEC3, UNSIGNED_INT_VEC4],
        (Component::Bool, _) => [BOOL, BOOL_VEC2, BOOL_VEC3, BOOL_VEC4],
        (Component::Float, 1) => [FLOAT, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4],
        (Component::Float, 2) => [NONE, FLOAT_MAT2, FLOAT_MAT2x3, FLOAT_MAT2x4],
        (Component::Float, 3) => [NONE, FLOAT_MAT3x2, FLOAT_MAT3, FLOAT_MAT3x4],
        (Component::Float, _) => [NONE, FLOAT_MAT4x2, FLOAT_MAT4x3, FLOAT_MAT4],
    };
    by_rows[usize::from(rows) - 1]
}

fn sampler_type_name(SamplerType { dimension, is_shadow, .. }: SamplerType) -> u32 {
    let (plain, shadow) = match dimension {
        Dimension::D1 => (gl::SAMPLER_1D, gl::SAMPLER_1D_SHADOW),
        Dimension::D2 => (gl::SAMPLER_2D, gl::SAMPLER_2D_SHADOW),
        Dimension::D3 => (gl::SAMPLER_3D, gl::NONE),
        Dimension::Cube => (gl::SAMPLER_CUBE, gl::SAMPLER_CUBE_SHADOW),
        Dimension::Rectangle => (gl::SAMPLER_2D_RECT, gl::SAMPLER_2D_RECT_SHADOW),
        Dimension::D1Array => (gl::SAMPLER_1D_ARRAY, gl::SAMPLER_1D_ARRAY_SHADOW),
        Dimension::D2Array => (gl::SAMPLER_2D_ARRAY, gl::SAMPLER_2D_ARRAY_SHADOW),
        Dimension::Buffer => (gl::SAMPLER_BUFFER, gl::NONE),
        Dimension::D2Multisample => (gl::SAMPLER_2D_MULTISAMPLE, gl::NONE),
        Dimension::D2MultisampleArray => (gl::SAMPLER_2D_MULTISAMPLE_ARRAY, gl::NONE),
    };
    if is_shadow { shadow } else { plain }
}

pub(super) fn attributes(program: &Program) -> impl ExactSizeIterator<Item = Variable> {
    let attributes = program.linked_code().map_or(&[][..], |code| &code.linked.attributes);
    attributes.iter().map(|active| Variable { name: active.name.clone(), array_length: 1, ty: type_name(active.kind) })
}

/// An array has the name of its first element (OpenGL 4.6, section 7.3.1.1).
pub(super) fn uniforms(program: &Program) -> impl ExactSizeIterator<Item = Variable> {
    let uniforms = program.linked_code().map_or(&[][..], |code| &code.linked.uniforms);
    uniforms.iter().map(|active| Variable {
        name: active.name.clone() + if active.array_length.is_some() { "[0]" } else { "" },
        array_length: active.array_length.unwrap_or(1),
        ty: type_name(active.kind),
    })
}

/// With its terminator, or 0 if there is no variable.
pub(super) fn longest_name(variables: impl Iterator<Item = Variable>) -> usize {
    variables.map(|variable| variable.name.len() + 1).max().unwrap_or(0)
}

fn select(mut variables: impl ExactSizeIterator<Item = Variable>, index: u32) -> Result<Variable> {
    let count = variables.len();
    variables.nth(index as usize).ok_or_else(|| error!(INVALID_VALUE, "index {index} is past the {count} active ones"))
}

pub fn attribute(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    select(attributes(gl.objects.key.ro(&program)), index)
}

pub fn uniform(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    select(uniforms(gl.objects.key.ro(&program)), index)
}

pub fn bind_attribute(gl: &mut Context, program: u32, index: u32, name: String) -> Result {
    let (program, location) = (find_program(gl, program)?, checked_index(index)?);
    require!(!name.starts_with("gl_"), INVALID_OPERATION, "`{name}` starts with the reserved `gl_`");
    let bindings = &mut gl.objects.key.rw(&program).attribute_bindings;
    bindings.retain(|(bound, _)| *bound != name);
    bindings.push((name, location));
    Ok(())
}

pub fn attribute_location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let program = find_program(gl, program)?;
    let active = linked_code(gl.objects.key.ro(&program))?.linked.attributes.iter().find(|active| active.name == name);
    Ok(active.and_then(|active| active.location).map_or(-1, |location| location as i32))
}

pub fn uniform_location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let program = find_program(gl, program)?;
    Ok(linked_code(gl.objects.key.ro(&program))?.find_uniform(&name).map_or(-1, |location| location as i32))
}
