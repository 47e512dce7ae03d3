//! Program objects: attaching shaders, linking, validating and using.

use super::{
    block, failure, find_either, find_program, find_shader, linked_code, outputs, terminated_length, variables,
};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, error, require},
    gl::{self, Features},
    glsl::{self, Linked, Log},
    objects::{Program, ProgramCode, ShaderOrProgram, new_handle},
    shader::{GeometryLayout, Primitive},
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
    gl.transform_feedback.check_not_recording(name)?;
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
        Ok(shaders) => glsl::link(&shaders, &program.options),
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
    gl.transform_feedback.check_inactive()?;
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
    let (recorded, blocks) = (outputs::recorded_varyings(program), block::all(program));
    let (has_feedback, has_blocks) =
        (gl.has(Features::EXT_TRANSFORM_FEEDBACK), gl.has(Features::ARB_UNIFORM_BUFFER_OBJECT));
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
        gl::TRANSFORM_FEEDBACK_BUFFER_MODE if has_feedback => {
            if program.options.separate_feedback { gl::SEPARATE_ATTRIBS } else { gl::INTERLEAVED_ATTRIBS }.into()
        }
        gl::TRANSFORM_FEEDBACK_VARYINGS if has_feedback => recorded.len().into(),
        gl::TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH if has_feedback => variables::longest_name(recorded).into(),
        gl::ACTIVE_UNIFORM_BLOCKS if has_blocks => blocks.len().into(),
        gl::ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH if has_blocks => {
            blocks.iter().map(|block| block.name.len() + 1).max().unwrap_or(0).into()
        }
        gl::GEOMETRY_VERTICES_OUT if gl.has(Features::V3_2) => geometry_layout(program)?.max_vertices.into(),
        gl::GEOMETRY_INPUT_TYPE if gl.has(Features::V3_2) => match geometry_layout(program)?.input {
            Primitive::Points => gl::POINTS.into(),
            Primitive::Lines => gl::LINES.into(),
            Primitive::Triangles => gl::TRIANGLES.into(),
            Primitive::LinesAdjacency => gl::LINES_ADJACENCY.into(),
            Primitive::TrianglesAdjacency => gl::TRIANGLES_ADJACENCY.into(),
        },
        gl::GEOMETRY_OUTPUT_TYPE if gl.has(Features::V3_2) => match geometry_layout(program)?.output {
            Primitive::Points => gl::POINTS.into(),
            Primitive::Lines | Primitive::LinesAdjacency => gl::LINE_STRIP.into(),
            Primitive::Triangles | Primitive::TrianglesAdjacency => gl::TRIANGLE_STRIP.into(),
        },
        _ => return Err(unknown_name(parameter)),
    })
}

fn geometry_layout(program: &Program) -> Result<GeometryLayout> {
    let layout = linked_code(program)?.linked.stages.geometry.as_ref().and_then(|stage| stage.layout.geometry);
    layout.ok_or_else(|| error!(INVALID_OPERATION, "program {} has no geometry shader", program.name))
}
