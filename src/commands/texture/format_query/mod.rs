//! `glGetInternalformativ` (OpenGL 4.6, section 22.3).

mod resource;

use crate::{
    commands::{c_types::Values, non_negative, setting::unknown_name},
    context::{Context, Result, require},
    gl::{self, Features, Name},
};
use resource::Resource;

pub fn get(gl: &mut Context, target: u32, format: u32, name: u32, room: i32) -> Result<Values> {
    let resource = Resource::new(gl, target, format)?;
    if !gl.has(Features::ARB_INTERNALFORMAT_QUERY2) {
        check_first_version(resource, target, format, name)?;
    }
    // Where there is no such resource every answer is 0, so any resource tells whether the question is one.
    let answer = resource.unwrap_or(Resource::any(gl)).answer(name).ok_or_else(|| unknown_name(name))?;
    let answer = if resource.is_some() { answer } else { 0 };
    let count = non_negative(room, "bufSize")?.min(usize::from(name != gl::SAMPLES || answer > 0));
    Ok(Values::of(std::iter::repeat_n(answer, count)))
}

/// `ARB_internalformat_query` alone only asks about the samples of what can have them.
fn check_first_version(resource: Option<Resource>, target: u32, format: u32, name: u32) -> Result {
    let fits = resource.is_some_and(|resource| resource.takes_samples());
    require!(fits, INVALID_ENUM, "a {} of {} cannot have samples", Name(target), Name(format));
    if name == gl::SAMPLES || name == gl::NUM_SAMPLE_COUNTS { Ok(()) } else { Err(unknown_name(name)) }
}
