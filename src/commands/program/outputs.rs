//! Where the outputs of a program go: fragment colours to draw buffers, and varyings to transform feedback.

use super::{
    find_program,
    interface::Interface,
    property::or_minus_one,
    resource,
    variables::{Variable, check_unreserved},
};
use crate::{
    commands::unaccepted,
    context::{Context, Result, require},
    gl::{self, Features},
    glsl::OutputBinding,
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
    resource::with_linked(gl, program, Interface::Output, |outputs| {
        let has_fragments = outputs.code.is_some_and(|code| code.linked.stages.fragment.is_some());
        or_minus_one(outputs.location_of(&name).filter(|_| has_fragments))
    })
}

pub fn index(gl: &mut Context, program: u32, name: String) -> Result<i32> {
    resource::location_index(gl, program, gl::PROGRAM_OUTPUT, name)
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
    let names = read_names()?;
    if gl.has(Features::ARB_TRANSFORM_FEEDBACK3) {
        let next_buffers = names.iter().filter(|name| *name == "gl_NextBuffer").count();
        let has_markers = next_buffers > 0 || names.iter().any(|name| name.starts_with("gl_SkipComponents"));
        require!(
            !(is_separate && has_markers),
            INVALID_OPERATION,
            "separate buffers have no gaps and no gl_NextBuffer"
        );
        require!(
            next_buffers < MAX_FEEDBACK_BUFFERS,
            INVALID_OPERATION,
            "there are only {MAX_FEEDBACK_BUFFERS} buffers"
        );
    }
    let options = &mut gl.objects.key.rw(&program).options;
    (options.feedback_varyings, options.separate_feedback) = (names, is_separate);
    Ok(())
}

pub fn recorded_varying(gl: &mut Context, program: u32, index: u32) -> Result<Variable> {
    resource::with(gl, program, Interface::FeedbackVarying, |varyings| Variable::at(varyings, index))
}
