//! Program pipeline objects (OpenGL 4.5, section 7.4).

use super::{failure, find_program, linked_code, stages, terminated_length};
use crate::{
    commands::{c_types::Values, non_negative, setting::unknown_name},
    context::{Context, Result, require},
    gl,
    objects::{Handle, Program},
    shader::PerStage,
};

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    crate::commands::generate(&mut gl.program.pipelines, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    Ok(gl.program.pipelines.create(non_negative(count, "n")?, |_| Box::default())?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.program.pipelines.get(name).is_some())
}

pub fn delete(gl: &mut Context, names: Vec<u32>) -> Result {
    for name in names.into_iter().filter(|&name| name != 0) {
        if name == gl.program.pipeline_name {
            gl.program.bind_pipeline(0);
        }
        gl.program.pipelines.remove(name);
    }
    Ok(())
}

pub fn bind(gl: &mut Context, name: u32) -> Result {
    gl.transform_feedback.check_inactive()?;
    if name != 0 {
        gl.program.find_pipeline(name)?;
    }
    gl.program.bind_pipeline(name);
    Ok(())
}

/// Nothing for the name 0.
fn find_linked(gl: &mut Context, name: u32) -> Result<Option<Handle<Program>>> {
    let program = (name != 0).then(|| find_program(gl, name)).transpose()?;
    program.iter().try_for_each(|program| linked_code(gl.objects.key.ro(program)).map(drop))?;
    Ok(program)
}

pub fn use_stages(gl: &mut Context, name: u32, bits: u32, program_name: u32) -> Result {
    gl.program.check_pipeline(name)?;
    let known = stages::all(gl).fold(0, |known, row| known | row.bit);
    require!(
        bits == gl::ALL_SHADER_BITS || bits & !known == 0,
        INVALID_VALUE,
        "stages {bits:#x} has a bit that is no stage"
    );
    if name == gl.program.pipeline_name {
        gl.transform_feedback.check_inactive()?;
    }
    let program = find_linked(gl, program_name)?;
    let linked = program.as_ref().and_then(|program| gl.objects.key.ro(program).linked_code()).map(|code| &code.linked);
    require!(
        linked.is_none_or(|linked| linked.connections.is_some()),
        INVALID_OPERATION,
        "program {program_name} is not separable"
    );
    let has = PerStage::from_fn(|stage| linked.is_some_and(|linked| linked.stages[stage].is_some()));
    gl.program.find_pipeline(name)?.is_validated = false;
    for row in stages::STAGES.iter().filter(|row| bits & row.bit != 0) {
        gl.program.find_pipeline(name)?.programs[row.stage] = program.clone().filter(|_| has[row.stage]);
        gl.program.note_new_stage(name, row.stage);
    }
    Ok(())
}

/// `glActiveShaderProgram`
pub fn activate(gl: &mut Context, name: u32, program: u32) -> Result {
    gl.program.check_pipeline(name)?;
    let program = find_linked(gl, program)?;
    gl.program.find_pipeline(name)?.active = program;
    Ok(())
}

pub fn validate(gl: &mut Context, name: u32) -> Result {
    gl.program.find_pipeline(name)?;
    let key = &gl.objects.key;
    let fault = gl.program.pipelines.get(name).and_then(|pipeline| {
        pipeline.fault(key).or_else(|| gl.sampler_conflict(&PerStage::from_fn(|stage| pipeline.code(stage, key))))
    });
    let pipeline = gl.program.find_pipeline(name)?;
    pipeline.is_validated = fault.is_none();
    pipeline.info_log = super::info_log(&fault.map(failure).unwrap_or_default());
    Ok(())
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    require!(gl.program.pipelines.is_used(name), INVALID_VALUE, "{name} is not the name of a program pipeline");
    Ok(gl.program.pipelines.get(name).map_or_else(Vec::new, |pipeline| pipeline.info_log.clone()))
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    gl.program.check_pipeline(name)?;
    let program = match (parameter, stages::of_shader(gl, parameter)) {
        (gl::VALIDATE_STATUS, _) => return Ok(gl.program.find_pipeline(name)?.is_validated.into()),
        (gl::INFO_LOG_LENGTH, _) => return Ok(terminated_length(&gl.program.find_pipeline(name)?.info_log).into()),
        (gl::ACTIVE_PROGRAM, _) => gl.program.find_pipeline(name)?.active.clone(),
        (_, Ok(stage)) => gl.program.find_pipeline(name)?.programs[stage].clone(),
        _ => return Err(unknown_name(parameter)),
    };
    Ok(program.map_or(0, |program| gl.objects.key.ro(&program).name).into())
}
