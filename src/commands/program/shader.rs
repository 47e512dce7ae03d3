//! Shader objects: their source, and compiling it.

use super::{failure, find_either, find_shader, linking, stages, terminated_length};
use crate::{
    commands::{c_types::Values, setting::unknown_name, unaccepted},
    context::{Context, Result},
    gl,
    objects::{Shader, ShaderOrProgram},
};
use std::sync::Arc;

/// Of all the strings of one shader together. The compiler takes less, but a longer source is still kept and read back.
pub const MAX_STORED_SOURCE_BYTES: usize = 1 << 26;

pub fn create(gl: &mut Context, kind: u32) -> Result<u32> {
    let stage = stages::of_shader(gl, kind)?;
    let objects = &mut *gl.objects;
    Ok(objects.programs.create(&objects.key, |_| ShaderOrProgram::Shader(Box::new(Shader::new(stage))))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(matches!(find_either(gl, name), Ok(ShaderOrProgram::Shader(_))))
}

pub fn delete(gl: &mut Context, name: u32) -> Result {
    if name != 0 {
        find_shader(gl, name)?;
        let objects = &mut *gl.objects;
        objects.programs.delete(name, &mut objects.key);
    }
    Ok(())
}

/// The strings are read only if the name is good: programs that test for the error pass any pointer.
pub fn set_source(gl: &mut Context, name: u32, read_strings: impl FnOnce() -> Result<Vec<Vec<u8>>>) -> Result {
    let shader = find_shader(gl, name)?;
    shader.source = Some(Arc::new(read_strings()?));
    Ok(())
}

pub fn source(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    let (shader, mut text) = (find_shader(gl, name)?, Vec::new());
    text.try_reserve_exact(source_length(shader).unwrap_or(0))?;
    shader.source.iter().flat_map(|source| source.iter()).for_each(|string| text.extend_from_slice(string));
    Ok(text)
}

fn source_length(shader: &Shader) -> Option<usize> {
    Some(shader.source.as_ref()?.iter().map(Vec::len).sum())
}

pub fn compile(gl: &mut Context, name: u32) -> Result {
    let features = gl.features;
    let shader = find_shader(gl, name)?;
    let (compiled, log) = match &shader.source {
        Some(source) => linking::compile(shader.stage, source, features),
        None => (None, failure("the shader has no source".into())),
    };
    (shader.compiled, shader.common.info_log) = (compiled.zip(shader.source.clone()), super::info_log(&log));
    gl.relay_log(format_args!("shader {name}"), &log);
    Ok(())
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    Ok(find_shader(gl, name)?.common.info_log.clone())
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let shader = find_shader(gl, name)?;
    Ok(match parameter {
        gl::SHADER_TYPE => stages::STAGES[shader.stage as usize].shader.into(),
        gl::DELETE_STATUS => shader.common.is_deleted.into(),
        gl::COMPILE_STATUS => shader.compiled.is_some().into(),
        gl::INFO_LOG_LENGTH => terminated_length(&shader.common.info_log).into(),
        gl::SHADER_SOURCE_LENGTH => source_length(shader).map_or(0, |length| length + 1).into(),
        _ => return Err(unknown_name(parameter)),
    })
}

/// The compiler is part of the library, so there is nothing to release.
pub fn release_compiler(_: &mut Context) -> Result {
    Ok(())
}

/// In bits, as `glGetShaderPrecisionFormat` counts them.
pub struct Precision {
    pub range: [i32; 2],
    pub precision: i32,
}

/// Every precision is the highest.
pub fn precision(_: &mut Context, kind: u32, precision: u32) -> Result<Precision> {
    match (kind, precision) {
        (gl::VERTEX_SHADER | gl::FRAGMENT_SHADER, gl::LOW_FLOAT..=gl::HIGH_FLOAT) => {
            Ok(Precision { range: [127; 2], precision: 23 })
        }
        (gl::VERTEX_SHADER | gl::FRAGMENT_SHADER, gl::LOW_INT..=gl::HIGH_INT) => {
            Ok(Precision { range: [31, 30], precision: 0 })
        }
        (gl::VERTEX_SHADER | gl::FRAGMENT_SHADER, _) => Err(unaccepted(precision, "precisiontype")),
        _ => Err(unaccepted(kind, "shadertype")),
    }
}
