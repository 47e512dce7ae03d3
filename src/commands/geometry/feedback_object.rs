//! Transform feedback objects.

use crate::{
    commands::{
        self, Which,
        buffer::{self, indexed::Target},
        c_types::Values,
        non_negative,
        setting::unknown_name,
        unaccepted,
    },
    context::{Context, Result, error, require, transform_feedback::FeedbackObject},
    gl,
    objects::BufferRange,
};

fn find(gl: &mut Context, name: u32) -> Result<&mut FeedbackObject> {
    (gl.transform_feedback.get_mut(name))
        .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing transform feedback object"))
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.transform_feedback.named, count)
}

pub fn create(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    Ok(gl.transform_feedback.named.create(non_negative(count, "n")?, |_| FeedbackObject::default())?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.transform_feedback.named.get(name).is_some())
}

pub fn bind(gl: &mut Context, target: u32, name: u32) -> Result {
    if target != gl::TRANSFORM_FEEDBACK {
        return Err(unaccepted(target, "target"));
    }
    let feedback = &mut gl.transform_feedback;
    feedback.check_inactive()?;
    if feedback.get_mut(name).is_none() {
        require!(feedback.named.is_used(name), INVALID_OPERATION, "transform feedback {name} was never generated");
        feedback.named.insert(name, FeedbackObject::default());
    }
    feedback.bound_name = name;
    Ok(())
}

pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    let feedback = &mut gl.transform_feedback;
    names.iter().filter(|&&name| name != 0).try_for_each(|&name| feedback.check_ended(name))?;
    names.iter().for_each(|&name| drop(feedback.named.remove(name)));
    if names.contains(&feedback.bound_name) {
        feedback.bound_name = 0;
    }
    Ok(())
}

/// `glTransformFeedbackBufferRange` and, with no size, `glTransformFeedbackBufferBase`.
pub fn set_buffer(gl: &mut Context, name: u32, index: u32, buffer: u32, offset: isize, size: Option<isize>) -> Result {
    find(gl, name)?;
    let buffer = (buffer != 0).then(|| buffer::find(gl, Which::Named(buffer))).transpose();
    let buffer = buffer.map_err(|error| error!(INVALID_VALUE, "{error}"))?;
    gl.transform_feedback.check_ended(name)?;
    let (index, extent) = (Target::FEEDBACK.checked_index(index)?, Target::FEEDBACK.checked_extent(offset, size)?);
    find(gl, name)?.buffers[index] =
        if buffer.is_some() { BufferRange { buffer, ..extent } } else { BufferRange::default() };
    Ok(())
}

pub fn parameter(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    find(gl, name)?;
    match parameter {
        gl::TRANSFORM_FEEDBACK_ACTIVE => Ok(gl.transform_feedback.is_active(name).into()),
        gl::TRANSFORM_FEEDBACK_PAUSED => Ok(gl.transform_feedback.is_paused(name).into()),
        _ => Err(unknown_name(parameter)),
    }
}

/// `glGetTransformFeedbacki_v`.
pub fn buffer_binding(gl: &mut Context, name: u32, parameter: u32, index: u32) -> Result<Values> {
    indexed_parameter(gl, name, parameter, index, &[Target::FEEDBACK.binding])
}

/// `glGetTransformFeedbacki64_v`.
pub fn buffer_extent(gl: &mut Context, name: u32, parameter: u32, index: u32) -> Result<Values> {
    indexed_parameter(gl, name, parameter, index, &[Target::FEEDBACK.start, Target::FEEDBACK.size])
}

fn indexed_parameter(gl: &mut Context, name: u32, parameter: u32, index: u32, known: &[u32]) -> Result<Values> {
    let range = find(gl, name)?.buffers[Target::FEEDBACK.checked_index(index)?].clone();
    if !known.contains(&parameter) {
        return Err(unknown_name(parameter));
    }
    Ok(Target::FEEDBACK.parameter(&range, &gl.objects.key, parameter))
}
