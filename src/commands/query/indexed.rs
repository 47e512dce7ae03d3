//! `glGetIntegeri_v` and its like: state that has one value for each draw buffer or binding point.

use super::{images, shaders};
use crate::{
    commands::{buffer::indexed::Target, c_types::Values, fixed::fragment, unaccepted},
    context::{Context, Result, buffers::buffer_name},
    gl::{self, Features},
};

pub fn state(gl: &mut Context, name: u32, index: u32) -> Result<Values> {
    let per_buffer = gl.has(Features::EXT_DRAW_BUFFERS2);
    Ok(match name {
        gl::BLEND if per_buffer => gl.state.colour.blend.enabled[fragment::draw_buffer(index)?].into(),
        gl::COLOR_WRITEMASK if per_buffer => Values::of(gl.state.colour.masks[fragment::draw_buffer(index)?]),
        gl::SAMPLE_MASK_VALUE if gl.has(Features::ARB_TEXTURE_MULTISAMPLE) => {
            fragment::check_mask_word(index)?;
            gl.state.multisample.mask.into()
        }
        _ => {
            let of_others = images::indexed(gl, name, index).or_else(|| shaders::indexed(gl, name, index));
            return of_others.unwrap_or_else(|| buffer_range(gl, name, index));
        }
    })
}

fn buffer_range(gl: &mut Context, name: u32, index: u32) -> Result<Values> {
    let target = Target::all(gl).find(|target| [target.binding, target.start, target.size].contains(&name));
    let target = target.ok_or_else(|| unaccepted(name, "target"))?;
    let range = target.range(gl, index)?.clone();
    Ok(match name {
        _ if name == target.binding => buffer_name(&range.buffer, &gl.objects.key).into(),
        _ if name == target.start => range.offset.into(),
        _ => range.size.unwrap_or(0).into(),
    })
}
