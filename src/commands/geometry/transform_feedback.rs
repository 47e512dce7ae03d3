//! Starting, pausing and stopping transform feedback, and drawing what it has recorded.

use super::{
    draw::{self, Instancing},
    mode,
};
use crate::{
    commands::unaccepted,
    context::{Context, Result, error, require, transform_feedback::Recording},
    gl,
    objects::Handle,
    shader::{Primitive, limits::MAX_VERTEX_STREAMS},
};

pub fn begin(gl: &mut Context, mode: u32) -> Result {
    let primitive = match mode {
        gl::POINTS => Primitive::Points,
        gl::LINES => Primitive::Lines,
        gl::TRIANGLES => Primitive::Triangles,
        _ => return Err(unaccepted(mode, "primitiveMode")),
    };
    let (feedback, key) = (&mut gl.transform_feedback, &gl.objects.key);
    let object = feedback.bound_name;
    feedback.check_ended(object)?;
    let program = gl.program.for_feedback(key).ok_or_else(|| error!(INVALID_OPERATION, "no program is in use"))?;
    let layouts = gl.program.feedback_buffers(key);
    let has_words = layouts.iter().any(|layout| !layout.words.is_empty());
    require!(has_words, INVALID_OPERATION, "the program was linked with no varyings to record");
    for (index, (layout, range)) in layouts.iter().zip(&feedback.bound().buffers).enumerate() {
        let is_served = range.buffer.is_some() || layout.words.is_empty();
        require!(is_served, INVALID_OPERATION, "binding {index} of transform feedback has no buffer");
    }
    let (program, program_name) = (program.clone(), key.ro(program).name);
    feedback.running = Some(Recording { object, primitive, program, program_name, vertices: [0; _] });
    Ok(())
}

pub fn end(gl: &mut Context) -> Result {
    let feedback = &mut gl.transform_feedback;
    let paused = feedback.paused.iter().position(|recording| recording.object == feedback.bound_name);
    let ended = feedback.running.take().or_else(|| Some(feedback.paused.swap_remove(paused?)));
    let ended = ended.ok_or_else(|| error!(INVALID_OPERATION, "transform feedback is not active"))?;
    feedback.bound_mut().vertices = Some(ended.vertices);
    Ok(())
}

pub fn pause(gl: &mut Context) -> Result {
    let feedback = &mut gl.transform_feedback;
    require!(feedback.running.is_some(), INVALID_OPERATION, "transform feedback is not active, or is paused already");
    feedback.paused.try_reserve(1)?;
    feedback.paused.extend(feedback.running.take());
    Ok(())
}

pub fn resume(gl: &mut Context) -> Result {
    let feedback = &mut gl.transform_feedback;
    let place = feedback.paused.iter().position(|recording| recording.object == feedback.bound_name);
    let place = place.ok_or_else(|| error!(INVALID_OPERATION, "transform feedback is not paused"))?;
    let Recording { program, program_name, .. } = &feedback.paused[place];
    let is_in_use = gl.program.for_feedback(&gl.objects.key).is_some_and(|in_use| Handle::ptr_eq(in_use, program));
    require!(is_in_use, INVALID_OPERATION, "it was recording program {program_name}, which is not in use");
    feedback.running = Some(feedback.paused.swap_remove(place));
    Ok(())
}

pub fn checked_stream(stream: u32) -> Result<usize> {
    const LAST: usize = MAX_VERTEX_STREAMS - 1;
    require!(stream as usize <= LAST, INVALID_VALUE, "stream {stream} is past the last vertex stream ({LAST})");
    Ok(stream as usize)
}

/// `glDrawTransformFeedback*`.
pub fn draw(gl: &mut Context, mode: u32, object: u32, stream: u32, instances: Option<Instancing>) -> Result {
    let count = mode::known(gl, mode).and(recorded_vertices(gl, object, stream));
    let Some(count) = draw::now_or_when_called(gl, count)? else { return Ok(()) };
    draw::arrays(gl, mode, &[0], &[count.try_into().unwrap_or(i32::MAX)], instances)
}

fn recorded_vertices(gl: &mut Context, object: u32, stream: u32) -> Result<usize> {
    let (found, stream) = (gl.transform_feedback.get_mut(object), checked_stream(stream)?);
    let found =
        found.ok_or_else(|| error!(INVALID_VALUE, "{object} is not the name of a transform feedback object"))?;
    let vertices = found.vertices.map(|by_stream| by_stream[stream]);
    vertices.ok_or_else(|| error!(INVALID_OPERATION, "transform feedback object {object} has never been ended"))
}
