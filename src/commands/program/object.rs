//! Program objects: attaching shaders, linking, validating and using.

use super::{failure, find_either, find_program, find_shader, linked_code, linking, stages};
use crate::{
    commands::setting::unknown_name,
    context::{Context, Result, error, require},
    gl::{self, Features},
    glsl::{LinkOptions, Recipe},
    objects::{Program, ShaderOrProgram, new_handle},
    shader::PerStage,
};
use std::sync::Arc;

pub fn create(gl: &mut Context) -> Result<u32> {
    let objects = &mut *gl.objects;
    let new = |name| ShaderOrProgram::Program(new_handle(&objects.key, Program { name, ..Program::default() }));
    Ok(objects.programs.create(&objects.key, new)?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(matches!(find_either(gl, name), Ok(ShaderOrProgram::Program(_))))
}

pub fn delete(gl: &mut Context, name: u32) -> Result {
    if name != 0 {
        find_program(gl, name)?;
        let objects = &mut *gl.objects;
        objects.programs.delete(name, &mut objects.key);
    }
    Ok(())
}

pub fn attach(gl: &mut Context, name: u32, shader: u32) -> Result {
    let program = find_program(gl, name)?;
    let is_attached = gl.objects.key.ro(&program).attached.contains(&shader);
    require!(!is_attached, INVALID_OPERATION, "shader {shader} is attached to program {name} already");
    find_shader(gl, shader)?.attachments += 1;
    gl.objects.key.rw(&program).attached.push(shader);
    Ok(())
}

pub fn detach(gl: &mut Context, name: u32, shader: u32) -> Result {
    let program = find_program(gl, name)?;
    find_shader(gl, shader)?;
    let attached = &mut gl.objects.key.rw(&program).attached;
    let index = attached.iter().position(|&attached| attached == shader);
    attached
        .remove(index.ok_or_else(|| error!(INVALID_OPERATION, "shader {shader} is not attached to program {name}"))?);
    gl.objects.programs.release_shader(shader);
    Ok(())
}

pub fn attached(gl: &mut Context, name: u32) -> Result<Vec<u32>> {
    let program = find_program(gl, name)?;
    Ok(gl.objects.key.ro(&program).attached.clone())
}

pub fn link(gl: &mut Context, name: u32) -> Result {
    let program = linking::find_linkable(gl, name)?;
    linking::link_attached(gl, &program);
    Ok(())
}

/// `glCreateShaderProgramv`
pub fn create_separable(
    gl: &mut Context,
    kind: u32,
    read_strings: impl FnOnce() -> Result<Vec<Vec<u8>>>,
) -> Result<u32> {
    let shaders = vec![(stages::of_shader(gl, kind)?, Arc::new(read_strings()?))];
    let (name, options) = (create(gl)?, LinkOptions { is_separable: true, ..LinkOptions::default() });
    let program = find_program(gl, name)?;
    gl.objects.key.rw(&program).options = options.clone();
    linking::follow(gl, &program, Recipe { shaders, options });
    Ok(name)
}

/// `glProgramParameteri`
pub fn set_parameter(gl: &mut Context, name: u32, parameter: u32, value: i32) -> Result {
    let (handle, features) = (find_program(gl, name)?, gl.features);
    let program = gl.objects.key.rw(&handle);
    let flag = match parameter {
        gl::PROGRAM_SEPARABLE if features.has(Features::ARB_SEPARATE_SHADER_OBJECTS) => {
            &mut program.options.is_separable
        }
        gl::PROGRAM_BINARY_RETRIEVABLE_HINT if features.has(Features::ARB_GET_PROGRAM_BINARY) => {
            &mut program.wants_binary
        }
        _ => return Err(unknown_name(parameter)),
    };
    require!(matches!(value, 0 | 1), INVALID_VALUE, "value {value} is neither GL_TRUE nor GL_FALSE");
    *flag = value == 1;
    Ok(())
}

pub fn validate(gl: &mut Context, name: u32) -> Result {
    let handle = find_program(gl, name)?;
    let fault = match gl.objects.key.ro(&handle).linked_code() {
        Some(code) => gl.sampler_conflict(&PerStage::from_fn(|stage| code.linked.stages[stage].as_ref().map(|_| code))),
        None => Some("the program is not linked".into()),
    };
    let program = gl.objects.key.rw(&handle);
    program.is_validated = fault.is_none();
    // After a failed link the linker's own messages say more, and many programs read the log only now.
    if program.is_linked || program.common.info_log.is_empty() {
        program.common.info_log = super::info_log(&fault.map(failure).unwrap_or_default());
    }
    Ok(())
}

#[inline]
pub fn start_using(gl: &mut Context, name: u32) -> Result {
    gl.transform_feedback.check_inactive()?;
    let program = (name != 0).then(|| find_program(gl, name)).transpose()?;
    if let Some(program) = &program {
        linked_code(gl.objects.key.ro(program))?;
    }
    gl.program.set(program);
    Ok(())
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    let program = find_program(gl, name)?;
    Ok(gl.objects.key.ro(&program).common.info_log.clone())
}
