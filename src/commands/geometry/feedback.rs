//! The commands of selection and feedback.

use crate::{
    client::Address,
    commands::{non_negative, typed},
    context::{
        Context, Result, error,
        feedback::{MAX_NAME_STACK_DEPTH, Output, RenderMode},
        require,
    },
    gl,
};

pub fn render_mode(gl: &mut Context, mode: u32) -> Result<i32> {
    let (feedback, mode) = (&mut gl.feedback, typed(mode, "mode")?);
    require!(mode != RenderMode::Select || feedback.selection.given, INVALID_OPERATION, "there was no glSelectBuffer");
    require!(mode != RenderMode::Feedback || feedback.values.given, INVALID_OPERATION, "there was no glFeedbackBuffer");
    Ok(feedback.switch(mode))
}

fn output(gl: &Context, mode: RenderMode, size: i32, address: Address) -> Result<Output> {
    let size = non_negative(size, "size")?;
    require!(size == 0 || !address.is_null(), INVALID_VALUE, "the buffer of {size} values is NULL");
    require!(gl.feedback.mode != mode, INVALID_OPERATION, "the buffer is in use; leave the mode first");
    Ok(Output::new(address, size))
}

pub fn feedback_buffer(gl: &mut Context, size: i32, detail: u32, address: Address) -> Result {
    (gl.feedback.values, gl.feedback.detail) =
        (output(gl, RenderMode::Feedback, size, address)?, typed(detail, "type")?);
    Ok(())
}

pub fn select_buffer(gl: &mut Context, size: i32, address: Address) -> Result {
    gl.feedback.selection = output(gl, RenderMode::Select, size, address)?;
    Ok(())
}

pub fn pass_through(gl: &mut Context, token: f32) -> Result {
    gl.feedback.put(&[gl::PASS_THROUGH_TOKEN as f32, token]);
    Ok(())
}

/// Changes the name stack, which exists only in selection mode. Hits so far are recorded under the old names.
fn change_names(gl: &mut Context, change: impl FnOnce(&mut Vec<u32>) -> Result) -> Result {
    if gl.feedback.mode == RenderMode::Select {
        let mut names = gl.feedback.names.clone();
        change(&mut names)?;
        gl.feedback.close_hit();
        gl.feedback.names = names;
    }
    Ok(())
}

pub fn init_names(gl: &mut Context) -> Result {
    change_names(gl, |names| {
        names.clear();
        Ok(())
    })
}

pub fn load_name(gl: &mut Context, name: u32) -> Result {
    change_names(gl, |names| {
        *names.last_mut().ok_or_else(|| error!(INVALID_OPERATION, "the name stack is empty"))? = name;
        Ok(())
    })
}

pub fn push_name(gl: &mut Context, name: u32) -> Result {
    change_names(gl, |names| {
        require!(
            names.len() < MAX_NAME_STACK_DEPTH,
            STACK_OVERFLOW,
            "the stack holds {MAX_NAME_STACK_DEPTH} names already"
        );
        names.push(name);
        Ok(())
    })
}

pub fn pop_name(gl: &mut Context) -> Result {
    change_names(gl, |names| names.pop().map(drop).ok_or_else(|| error!(STACK_UNDERFLOW, "the name stack is empty")))
}
