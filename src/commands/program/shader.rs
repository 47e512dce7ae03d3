//! Shader objects: their source, and compiling it.

use super::{failure, find_either, find_shader, terminated_length};
use crate::{
    commands::{c_types::Values, setting::unknown_name, unaccepted},
    context::{Context, Result},
    gl::{self, Features},
    glsl,
    objects::{Shader, ShaderOrProgram},
    shader::Stage,
};

/// Of all the strings of one shader together. The compiler takes less, but a longer source is still kept and read back.
pub const MAX_STORED_SOURCE_BYTES: usize = 1 << 26;

pub fn create(gl: &mut Context, kind: u32) -> Result<u32> {
    let stage = match kind {
        gl::VERTEX_SHADER if gl.has(Features::ARB_VERTEX_SHADER) => Stage::Vertex,
        gl::GEOMETRY_SHADER if gl.has(Features::V3_2) => Stage::Geometry,
        gl::FRAGMENT_SHADER if gl.has(Features::ARB_FRAGMENT_SHADER) => Stage::Fragment,
        _ => return Err(unaccepted(kind, "type")),
    };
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
    shader.source = Some(read_strings()?);
    Ok(())
}

pub fn source(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    let (shader, mut text) = (find_shader(gl, name)?, Vec::new());
    text.try_reserve_exact(source_length(shader).unwrap_or(0))?;
    shader.source.iter().flatten().for_each(|string| text.extend_from_slice(string));
    Ok(text)
}

fn source_length(shader: &Shader) -> Option<usize> {
    Some(shader.source.as_ref()?.iter().map(Vec::len).sum())
}

pub fn compile(gl: &mut Context, name: u32) -> Result {
    let features = gl.features;
    let shader = find_shader(gl, name)?;
    let (compiled, log) = match &shader.source {
        Some(strings) => glsl::compile(shader.stage, &strings.iter().map(Vec::as_slice).collect::<Vec<_>>(), features),
        None => (None, failure("the shader has no source".into())),
    };
    (shader.compiled, shader.common.info_log) = (compiled, super::info_log(&log));
    gl.relay_log(format_args!("shader {name}"), &log);
    Ok(())
}

pub fn info_log(gl: &mut Context, name: u32) -> Result<Vec<u8>> {
    Ok(find_shader(gl, name)?.common.info_log.clone())
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let shader = find_shader(gl, name)?;
    Ok(match parameter {
        gl::SHADER_TYPE => match shader.stage {
            Stage::Vertex => gl::VERTEX_SHADER.into(),
            Stage::Control => gl::TESS_CONTROL_SHADER.into(),
            Stage::Evaluation => gl::TESS_EVALUATION_SHADER.into(),
            Stage::Compute => gl::COMPUTE_SHADER.into(),
            Stage::Geometry => gl::GEOMETRY_SHADER.into(),
            Stage::Fragment => gl::FRAGMENT_SHADER.into(),
        },
        gl::DELETE_STATUS => shader.common.is_deleted.into(),
        gl::COMPILE_STATUS => shader.compiled.is_some().into(),
        gl::INFO_LOG_LENGTH => terminated_length(&shader.common.info_log).into(),
        gl::SHADER_SOURCE_LENGTH => source_length(shader).map_or(0, |length| length + 1).into(),
        _ => return Err(unknown_name(parameter)),
    })
}
