//! `glGetIntegeri_v` and its like: state that has one value for each draw buffer, viewport or binding point.

use super::{images, pipeline, shaders};
use crate::{
    commands::{
        buffer::indexed::Target,
        c_types::{Scale, Values},
        fixed::{fragment, viewport},
        geometry::vertex_binding,
        unaccepted,
    },
    context::{Context, Result},
    gl::{self, Features},
};

pub fn state(gl: &mut Context, name: u32, index: u32) -> Result<Values> {
    let per_buffer = gl.has(Features::EXT_DRAW_BUFFERS2);
    Ok(match name {
        gl::BLEND if per_buffer => gl.state.colour.blend.enabled[fragment::draw_buffer(index)?].into(),
        gl::COLOR_WRITEMASK if per_buffer => Values::of(gl.state.colour.masks[fragment::draw_buffer(index)?]),
        gl::BLEND_SRC
        | gl::BLEND_DST
        | gl::BLEND_DST_RGB..=gl::BLEND_SRC_ALPHA
        | gl::BLEND_EQUATION
        | gl::BLEND_EQUATION_ALPHA
            if gl.has(Features::ARB_DRAW_BUFFERS_BLEND) =>
        {
            pipeline::blending(gl, name, fragment::draw_buffer(index)?).ok_or_else(|| unaccepted(name, "target"))?
        }
        gl::VIEWPORT | gl::DEPTH_RANGE | gl::SCISSOR_BOX | gl::SCISSOR_TEST if gl.has(Features::ARB_VIEWPORT_ARRAY) => {
            let values = pipeline::viewport(gl, name, viewport::checked_index(index)?);
            // As in Mesa, a depth is only rounded here, though `glGetIntegerv` scales it.
            Values { scale: Scale::Plain, ..values.ok_or_else(|| unaccepted(name, "target"))? }
        }
        gl::VERTEX_BINDING_OFFSET
        | gl::VERTEX_BINDING_STRIDE
        | gl::VERTEX_BINDING_DIVISOR
        | gl::VERTEX_BINDING_BUFFER
            if gl.has(Features::ARB_VERTEX_ATTRIB_BINDING) =>
        {
            vertex_binding::parameter(gl, gl.arrays.bound(), index, name)?
        }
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
    Ok(target.parameter(&range, &gl.objects.key, name))
}
