//! The commands of `ARB_shader_objects` that take a shader or a program alike. A handle is the object's name.

use super::{find_either, object, parameter, shader};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result},
    gl,
    objects::ShaderOrProgram,
};

fn is_shader(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(matches!(find_either(gl, name)?, ShaderOrProgram::Shader(_)))
}

pub fn delete(gl: &mut Context, name: u32) -> Result {
    if name != 0 && is_shader(gl, name)? { shader::delete(gl, name) } else { object::delete(gl, name) }
}

pub fn in_use(gl: &mut Context, kind: u32) -> Result<u32> {
    if kind == gl::PROGRAM_OBJECT_ARB { Ok(gl.program.name(&gl.objects.key)) } else { Err(unknown_name(kind)) }
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    if is_shader(gl, name)? { shader::info_log(gl, name) } else { object::info_log(gl, name) }
}

/// A parameter of the other kind of object is `GL_INVALID_OPERATION`.
pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let is_shader = is_shader(gl, name)?;
    match parameter {
        gl::OBJECT_TYPE_ARB => Ok(if is_shader { gl::SHADER_OBJECT_ARB } else { gl::PROGRAM_OBJECT_ARB }.into()),
        gl::DELETE_STATUS | gl::INFO_LOG_LENGTH if is_shader => shader::parameter(gl, name, parameter),
        gl::SHADER_TYPE | gl::COMPILE_STATUS | gl::SHADER_SOURCE_LENGTH => shader::parameter(gl, name, parameter),
        gl::DELETE_STATUS..=gl::ACTIVE_ATTRIBUTE_MAX_LENGTH => parameter::get(gl, name, parameter),
        _ if is_shader => Err(unknown_name(parameter)),
        _ => parameter::get(gl, name, parameter),
    }
}
