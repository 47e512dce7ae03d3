//! Subroutines and the uniforms that name them (OpenGL 4.5, section 7.9).

use super::{
    block::answer,
    interface::{Interface, Resources},
    resource, stages,
};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, error, require},
    gl,
    objects::ProgramCode,
    shader::Stage,
};

pub fn uniform_location(gl: &mut Context, program: u32, kind: u32, name: String) -> Result<i32> {
    resource::location_in(gl, program, Interface::SubroutineUniform(stages::of_shader(gl, kind)?), &name)
}

pub fn index(gl: &mut Context, program: u32, kind: u32, name: String) -> Result<u32> {
    resource::with(gl, program, Interface::Subroutine(stages::of_shader(gl, kind)?), |subroutines| {
        Ok(subroutines.index_of(&name))
    })
}

pub fn name(gl: &mut Context, program: u32, kind: u32, index: u32) -> Result<Vec<u8>> {
    resource::name_at(gl, program, Interface::Subroutine(stages::of_shader(gl, kind)?), index)
}

pub fn uniform_name(gl: &mut Context, program: u32, kind: u32, index: u32) -> Result<Vec<u8>> {
    resource::name_at(gl, program, Interface::SubroutineUniform(stages::of_shader(gl, kind)?), index)
}

pub fn uniform_parameter(gl: &mut Context, program: u32, kind: u32, index: u32, name: u32) -> Result<Values> {
    let property = match name {
        gl::NUM_COMPATIBLE_SUBROUTINES | gl::COMPATIBLE_SUBROUTINES => Some(name),
        gl::UNIFORM_SIZE => Some(gl::ARRAY_SIZE),
        gl::UNIFORM_NAME_LENGTH => Some(gl::NAME_LENGTH),
        _ => None,
    };
    resource::with(gl, program, Interface::SubroutineUniform(stages::of_shader(gl, kind)?), |uniforms| {
        answer(uniforms, index, name, property)
    })
}

/// `glGetProgramStageiv`
pub fn stage_parameter(gl: &mut Context, program: u32, kind: u32, name: u32) -> Result<Values> {
    let stage = stages::of_shader(gl, kind)?;
    resource::with(gl, program, Interface::Subroutine(stage), |subroutines| {
        let uniforms = Resources { interface: Interface::SubroutineUniform(stage), ..subroutines };
        Ok(Values::from(match name {
            gl::ACTIVE_SUBROUTINES => subroutines.count(),
            gl::ACTIVE_SUBROUTINE_MAX_LENGTH => subroutines.longest_name(),
            gl::ACTIVE_SUBROUTINE_UNIFORMS => uniforms.count(),
            gl::ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH => uniforms.longest_name(),
            gl::ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS => {
                uniforms.code.map_or(0, |code| code.linked.subroutines[stage].words.len())
            }
            _ => return Err(unknown_name(name)),
        }))
    })
}

fn in_use(gl: &Context, kind: u32) -> Result<(Stage, &ProgramCode)> {
    let stage = stages::of_shader(gl, kind)?;
    let found = gl.program.of_stage(stage, &gl.objects.key).map(|(_, code)| (stage, code));
    found.ok_or_else(|| error!(INVALID_OPERATION, "no {} shader is in use", stage.name()))
}

/// `glUniformSubroutinesuiv`. What is given for a location that has no uniform does not matter.
pub fn choose(gl: &mut Context, kind: u32, indices: &[u32]) -> Result {
    let (stage, code) = in_use(gl, kind)?;
    let subroutines = &code.linked.subroutines[stage];
    let (count, locations) = (indices.len(), subroutines.words.len());
    require!(count == locations, INVALID_VALUE, "count is {count}, but the stage has {locations} locations");
    for uniform in &subroutines.uniforms {
        for &index in &indices[uniform.location..][..uniform.array_length.unwrap_or(1)] {
            require!((index as usize) < subroutines.names.len(), INVALID_VALUE, "there is no subroutine {index}");
            require!(
                uniform.compatible.contains(&(index as usize)),
                INVALID_OPERATION,
                "subroutine {index} does not have the type of `{}`",
                uniform.name
            );
        }
    }
    let executable = code.linked.stages[stage].clone().expect("it is in use");
    gl.program.choose_subroutines(stage, executable, indices.to_vec());
    Ok(())
}

/// `glGetUniformSubroutineuiv`
pub fn chosen(gl: &mut Context, kind: u32, location: i32) -> Result<Values> {
    let (stage, code) = in_use(gl, kind)?;
    let index = usize::try_from(location).ok().and_then(|location| gl.program.subroutines(stage, code).get(location));
    index.map(|&index| index.into()).ok_or_else(|| error!(INVALID_VALUE, "the stage has no location {location}"))
}
