//! Starting and stopping transform feedback.

use crate::{
    commands::unaccepted,
    context::{Context, Result, error, require, transform_feedback::Recording},
    gl,
    shader::Primitive,
};

pub fn begin(gl: &mut Context, mode: u32) -> Result {
    let primitive = match mode {
        gl::POINTS => Primitive::Points,
        gl::LINES => Primitive::Lines,
        gl::TRIANGLES => Primitive::Triangles,
        _ => return Err(unaccepted(mode, "primitiveMode")),
    };
    gl.transform_feedback.check_inactive()?;
    let program =
        gl.program.for_feedback(&gl.objects.key).ok_or_else(|| error!(INVALID_OPERATION, "no program is in use"))?;
    let (program, written) = (gl.objects.key.ro(program).name, gl.program.feedback_buffers(&gl.objects.key).len());
    require!(written > 0, INVALID_OPERATION, "the program was linked with no varyings to record");
    for (index, range) in gl.transform_feedback.buffers.iter().enumerate().take(written) {
        require!(range.buffer.is_some(), INVALID_OPERATION, "binding {index} of transform feedback has no buffer");
    }
    gl.transform_feedback.active = Some(Recording { primitive, program, vertices: 0 });
    Ok(())
}

pub fn end(gl: &mut Context) -> Result {
    let ended = gl.transform_feedback.active.take();
    ended.map(drop).ok_or_else(|| error!(INVALID_OPERATION, "transform feedback is not active"))
}
