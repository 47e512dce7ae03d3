//! Where the outputs of a program go: fragment colours to draw buffers, and varyings to transform feedback.

use super::{
    find_program, linked_code,
    variables::{Variable, check_unreserved, or_minus_one, select},
};
use crate::{
    commands::unaccepted,
    context::{Context, Result, require},
    gl,
    glsl::OutputBinding,
    objects::Program,
    shader::limits::{MAX_DRAW_BUFFERS, MAX_DUAL_SOURCE_DRAW_BUFFERS, MAX_FEEDBACK_BUFFERS},
};

/// `index` says which of blending's two sources it is.
pub fn bind(gl: &mut Context, program: u32, location: u32, index: u32, name: String) -> Result {
    let (program, location, index) = (find_program(gl, program)?, location as usize, index as usize);
    check_unreserved(&name)?;
    require!(index <= 1, INVALID_VALUE, "index {index} is neither 0 nor 1");
    let last = if index == 0 { MAX_DRAW_BUFFERS } else { MAX_DUAL_SOURCE_DRAW_BUFFERS } - 1;
    require!(location <= last, INVALID_VALUE, "colour {location} is past the last one for index {index} ({last})");
    let bindings = &mut gl.objects.key.rw(&program).options.output_bindings;
    bindings.retain(|bound| bound.name != name);
    bindings.push(OutputBinding { name, location, index });
    Ok(())
}

pub fn location(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let program = find_program(gl, program)?;
    let found = linked_code(gl.objects.key.ro(&program))?.find_output(&name);
    Ok(or_minus_one(found.map(|(output, element)| output.location + element)))
}

pub fn index(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    let program = find_program(gl, program)?;
    let found = linked_code(gl.objects.key.ro(&program))?.find_output(&name);
    Ok(or_minus_one(found.map(|(output, _)| output.index)))
}

/// `glTransformFeedbackVaryings`. The names are read last: programs that test for an error pass any pointer.
pub fn record(
    gl: &mut Context,
    program: u32,
    count: i32,
    read_names: impl FnOnce() -> Result<Vec<String>>,
    mode: u32,
) -> Result {
    let (program, is_separate) = (find_program(gl, program)?, mode == gl::SEPARATE_ATTRIBS);
    if !is_separate && mode != gl::INTERLEAVED_ATTRIBS {
        return Err(unaccepted(mode, "bufferMode"));
    }
    let fits = !is_separate || count <= MAX_FEEDBACK_BUFFERS as i32;
    require!(fits, INVALID_VALUE, "count is {count}, but there are only {MAX_FEEDBACK_BUFFERS} separate buffers");
    let options = &mut gl.objects.key.rw(&program).options;
    (options.feedback_varyings, options.separate_feedback) = (read_names()?, is_separate);
    Ok(())
}

/// Each has the name that the program gave for it.
pub(super) fn recorded_varyings(program: &Program) -> impl ExactSizeIterator<Item = Variable> {
    let varyings = program.linked_code().map_or(&[][..], |code| &code.linked.feedback_varyings);
    varyings.iter().map(|varying| Variable::new(varying.name.clone(), varying.kind, varying.array_length))
}

pub fn recorded_varying(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    let program = find_program(gl, program)?;
    select(recorded_varyings(gl.objects.key.ro(&program)), index)
}
