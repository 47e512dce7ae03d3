//! Program objects: attaching shaders, linking, validating and using.

use super::{failure, find_either, find_program, find_shader, linked_code, terminated_length, variables};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, error, require},
    gl::{self, Features},
    glsl::{self, Linked, Log},
    objects::{Program, ProgramCode, ShaderOrProgram, new_handle},
};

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

/// A success takes effect at once in every context that has the program in use.
pub fn link(gl: &mut Context, name: u32) -> Result {
    let handle = find_program(gl, name)?;
    let (linked, log) = link_attached(gl, gl.objects.key.ro(&handle));
    let program = gl.objects.key.rw(&handle);
    (program.is_linked, program.is_validated) = (linked.is_some(), false);
    program.common.info_log = super::info_log(&log);
    if let Some(linked) = linked {
        program.code = Some(ProgramCode::new(linked));
    }
    gl.relay_log(format_args!("program {name}"), &log);
    Ok(())
}

fn link_attached(gl: &Context, program: &Program) -> (Option<Linked>, Log) {
    let attached = gl.objects.programs.attached(program);
    match attached
        .map(|(name, shader)| shader.compiled.as_ref().ok_or(name))
        .collect::<std::result::Result<Vec<_>, _>>()
    {
        Err(name) => (None, failure(format!("shader {name} has not been compiled successfully"))),
        Ok(shaders) if shaders.is_empty() && !gl.has(Features::LEGACY) => {
            (None, failure("the program has no shaders".into()))
        }
        Ok(shaders) => glsl::link(
            &shaders,
            &glsl::LinkOptions { attribute_bindings: program.attribute_bindings.clone(), ..Default::default() },
        ),
    }
}

pub fn validate(gl: &mut Context, name: u32) -> Result {
    let handle = find_program(gl, name)?;
    let fault = match gl.objects.key.ro(&handle).linked_code() {
        Some(code) => gl.sampler_conflict(code),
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
    let program = (name != 0).then(|| find_program(gl, name)).transpose()?;
    if let Some(program) = &program {
        linked_code(gl.objects.key.ro(program))?;
    }
    gl.program.0 = program;
    Ok(())
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    let program = find_program(gl, name)?;
    Ok(gl.objects.key.ro(&program).common.info_log.clone())
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let handle = find_program(gl, name)?;
    let program = gl.objects.key.ro(&handle);
    let (attributes, uniforms) = (variables::attributes(program), variables::uniforms(program));
    Ok(match parameter {
        gl::DELETE_STATUS => program.common.is_deleted.into(),
        gl::LINK_STATUS => program.is_linked.into(),
        gl::VALIDATE_STATUS => program.is_validated.into(),
        gl::INFO_LOG_LENGTH => terminated_length(&program.common.info_log).into(),
        gl::ATTACHED_SHADERS => program.attached.len().into(),
        gl::ACTIVE_ATTRIBUTES => attributes.len().into(),
        gl::ACTIVE_UNIFORMS => uniforms.len().into(),
        gl::ACTIVE_ATTRIBUTE_MAX_LENGTH => variables::longest_name(attributes).into(),
        gl::ACTIVE_UNIFORM_MAX_LENGTH => variables::longest_name(uniforms).into(),
        _ => return Err(unknown_name(parameter)),
    })
}
