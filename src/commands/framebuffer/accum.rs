//! The accumulation buffer.

use super::is_rendering;
use crate::{
    commands::unaccepted,
    context::{Context, Result, require},
    draw::Area,
    gl,
    objects::{Image, Loan, filled},
    pixel::{self, Rgba},
};
use glam::{BVec4A, Vec4};

pub fn set_clear_value(gl: &mut Context, value: Vec4) -> Result {
    gl.fixed.clear_accum = value.map(|component| component.clamp(-1.0, 1.0));
    Ok(())
}

pub fn clear(gl: &mut Context) -> Result {
    let value = gl.fixed.clear_accum;
    update(gl, false, |_, _| value)
}

pub fn accumulate(gl: &mut Context, operation: u32, value: f32) -> Result {
    if !matches!(operation, gl::ACCUM | gl::LOAD | gl::ADD | gl::MULT | gl::RETURN) {
        return Err(unaccepted(operation, "op"));
    }
    let (draw, read) = (gl.framebuffers.draw(), gl.framebuffers.read());
    require!(draw.accum_plane().is_some(), INVALID_OPERATION, "framebuffer {} has no accumulation buffer", draw.name);
    let same = draw.accum_plane().zip(read.accum_plane()).is_some_and(|(draw, read)| draw.is(read));
    require!(same, INVALID_OPERATION, "the read and draw framebuffers differ");
    match operation {
        _ if !is_rendering(gl) => Ok(()),
        gl::ACCUM => update(gl, true, |sum, colour| sum + colour * value),
        gl::LOAD => update(gl, true, |_, colour| colour * value),
        gl::ADD => update(gl, false, |sum, _| sum + value),
        gl::MULT => update(gl, false, |sum, _| sum * value),
        _ => give_back(gl, value),
    }
}

/// Replaces each sum within the scissor box with a function of it and, if `reads`, of the read buffer's colour.
fn update(gl: &mut Context, reads: bool, change: impl Fn(Vec4, Vec4) -> Vec4) -> Result {
    gl.finish_drawing();
    let (framebuffer, read) = (gl.framebuffers.draw(), gl.framebuffers.read());
    let area = gl.state.scissored(gl.complete_size(framebuffer)?);
    let colours = read.colour_plane(read.read_buffer).filter(|_| reads).and_then(|plane| plane.view(&gl.objects.key));
    let Some(mut sums) = framebuffer.surface.as_ref().and_then(|s| s.lock(crate::objects::SurfaceBuffer::Accum)) else {
        return Ok(());
    };
    if reads && colours.is_none() {
        return Ok(());
    }
    let resolved = colours.as_ref().filter(|view| view.is_multisampled).map(|view| view.resolved(view.region));
    combine(&mut sums, resolved.transpose()?.as_ref().or(colours.as_deref()), area, change)
}

fn give_back(gl: &mut Context, scale: f32) -> Result {
    gl.finish_drawing();
    let framebuffer = gl.framebuffers.draw();
    let area = gl.state.scissored(gl.complete_size(framebuffer)?);
    for (index, colour) in framebuffer.draw_planes().into_iter().enumerate().filter(|(_, plane)| plane.is_some()) {
        let mask = BVec4A::from_array(gl.state.colour.masks[if framebuffer.draws_to_both() { 0 } else { index }]);
        let mut loan = Loan::new(&mut gl.objects.key, [colour, framebuffer.accum_plane()]);
        if let ([Some(colour), Some(sums)], _) = loan.parts() {
            combine(colour.image(), Some(sums.image()), area, |old, sum| Vec4::select(mask, sum * scale, old))?;
        }
    }
    Ok(())
}

/// Replaces each sample of `image` in `area` with a function of it and of the same pixel of `other`.
fn combine(image: &mut Image, other: Option<&Image>, area: Area, change: impl Fn(Vec4, Vec4) -> Vec4) -> Result {
    let (columns, rows) = (area.columns(), area.rows());
    // Another thread may be resizing the surface.
    if [Some(&*image), other].iter().flatten().any(|image| image.size[0] < columns.end || image.size[1] < rows.end) {
        return Ok(());
    }
    let (layout, width) = (image.format.layout, columns.len());
    let (mut own, mut others): (Vec<Rgba>, _) = (filled([0.0; 4], width)?, filled([0.0; 4], width)?);
    for at in rows.map(|y| [columns.start, y, 0]) {
        other.inspect(|other| pixel::decode(other.format.layout, other.span(at, width), &mut others));
        for sample in 0..image.samples() {
            let texels = image.span_mut(image.at_sample(at, sample), width);
            pixel::decode(layout, texels, &mut own);
            own.iter_mut().zip(&others).for_each(|(own, &other)| *own = change((*own).into(), other.into()).into());
            pixel::encode(layout, &own, texels);
        }
    }
    Ok(())
}
