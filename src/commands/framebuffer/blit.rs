//! `glBlitFramebuffer`: its checks, and which planes it copies.

use super::{
    Chosen,
    attachment::format_of,
    stretch::{Axis, Stretch},
};
use crate::{
    commands::unaccepted,
    context::{Context, Result, require},
    gl::{self, Name},
    objects::{Framebuffer, Key, Loan, Plane, Region, View},
    pixel::{Channel, InternalFormat, Part},
};

/// One buffer's share of a blit.
struct Job<'a> {
    from: Plane<'a>,
    to: Vec<Plane<'a>>,
    part: Part,
}

/// `names` are those of the read and the draw framebuffer, or `None` for the bound ones. The rectangles are x0, y0, x1
/// and y1.
pub fn blit(gl: &mut Context, names: [Option<u32>; 2], from: [i32; 4], to: [i32; 4], mask: u32, filter: u32) -> Result {
    let (read, draw) = (Chosen::for_use(gl, names[0], true)?, Chosen::for_use(gl, names[1], false)?);
    let unknown = mask & !(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT);
    require!(unknown == 0, INVALID_VALUE, "mask {mask:#x} has the unknown bits {unknown:#x}");
    if filter != gl::NEAREST && filter != gl::LINEAR {
        return Err(unaccepted(filter, "filter"));
    }
    let linear = filter == gl::LINEAR;
    require!(!linear || mask & !gl::COLOR_BUFFER_BIT == 0, INVALID_OPERATION, "depth and stencil cannot be filtered");
    gl.finish_drawing();
    let (read, draw) = (read.get(&gl.framebuffers), draw.get(&gl.framebuffers));
    let (source_size, area) = (gl.complete_size(read)?, gl.state.scissored(gl.complete_size(draw)?));
    let allowed = [area.columns(), area.rows()];
    let jobs = jobs(read, draw, mask);
    jobs.iter().try_for_each(|job| check_formats(job, &gl.objects.key, linear))?;
    let is_scaled = (0..2).any(|axis| from[axis].abs_diff(from[axis + 2]) != to[axis].abs_diff(to[axis + 2]));
    let is_multisampled = [read, draw].iter().any(|framebuffer| framebuffer.samples(&gl.objects.key) > 0);
    require!(
        !(is_scaled && is_multisampled),
        INVALID_OPERATION,
        "a multisampled blit cannot stretch {from:?} to {to:?}"
    );

    let axes =
        [0, 1].map(|i| Axis::new([from[i], from[i + 2]], [to[i], to[i + 2]], source_size[i], allowed[i].clone()));
    if gl.condition_fails || axes.iter().any(|axis| axis.pixels.is_empty()) {
        return Ok(());
    }
    let stretch = Stretch { axes, filters: linear && is_scaled, srgb: gl.state.colour.srgb };
    jobs.iter().try_for_each(|job| run(job, &mut gl.objects.key, &stretch))
}

/// A buffer that either side lacks is passed over.
fn jobs<'a>(read: &'a Framebuffer, draw: &'a Framebuffer, mask: u32) -> Vec<Job<'a>> {
    let colours = draw.draw_planes().into_iter().flatten().collect();
    [
        (gl::COLOR_BUFFER_BIT, read.colour_plane(read.read_buffer), colours, Part::Both),
        (gl::DEPTH_BUFFER_BIT, read.depth_plane(), Vec::from_iter(draw.depth_plane()), Part::Depth),
        (gl::STENCIL_BUFFER_BIT, read.stencil_plane(), Vec::from_iter(draw.stencil_plane()), Part::Stencil),
    ]
    .into_iter()
    .filter_map(|(bit, from, to, part)| Some(Job { from: from.filter(|_| mask & bit != 0)?, to, part }))
    .collect()
}

fn check_formats(job: &Job, key: &Key, linear: bool) -> Result {
    // What must be the same on both sides.
    let traits = |format: &InternalFormat| match job.part {
        Part::Both => format.layout.is_integer().then(|| (0, format.component_type(format.layout.fields()[0].channel))),
        Part::Depth => Some((format.bits(Channel::Depth), format.component_type(Channel::Depth))),
        Part::Stencil => Some((format.bits(Channel::Stencil), 0)),
    };
    for &plane in &job.to {
        let (Some(from), Some(to)) = (format_of(Some(job.from), key), format_of(Some(plane), key)) else { continue };
        require!(
            traits(from) == traits(to),
            INVALID_OPERATION,
            "{} cannot be blitted to {}",
            Name(from.name),
            Name(to.name)
        );
        require!(!(linear && from.layout.is_integer()), INVALID_OPERATION, "integer colours cannot be filtered");
    }
    Ok(())
}

/// The part of a plane that the blit reads, if the plane still has it.
fn window_of(view: &View, [across, up]: &[Axis; 2]) -> Option<Region> {
    let Region { origin: [x, y, z], size } = view.region;
    let (origin, is_inside) =
        ([x + across.window.start, y + up.window.start, z], size[0] >= across.window.end && size[1] >= up.window.end);
    is_inside.then_some(Region { origin, size: [across.window.len(), up.window.len(), 1] })
}

fn run(job: &Job, key: &mut Key, stretch: &Stretch) -> Result {
    // A copy lets the source be a destination too, and keeps the locks of two surfaces from being held at once. It
    // also has the format of a texture view.
    let is_staged = matches!(job.from, Plane::Surface(..))
        || job.to.iter().any(|to| to.shares_image(job.from, key))
        || job.from.view(key).is_some_and(|view| view.is_recast());
    let staged = job.from.view(key).filter(|_| is_staged);
    let staged = staged.and_then(|view| Some(view.copy_of(window_of(&view, &stretch.axes)?))).transpose()?;
    for &plane in &job.to {
        let mut loan = Loan::new(key, [Some(plane)]);
        let ([Some(lent)], key) = loan.parts() else { continue };
        if let Some(image) = &staged {
            stretch.copy(image, [0; 3], lent, job.part)?;
        } else if !is_staged
            && let Some(view) = job.from.view(key)
            && let Some(window) = window_of(&view, &stretch.axes)
        {
            stretch.copy(&view, window.origin, lent, job.part)?;
        }
    }
    Ok(())
}
