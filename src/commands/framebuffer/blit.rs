//! `glBlitFramebuffer`: a stretched copy between framebuffers.

use super::{Chosen, attachment::format_of};
use crate::{
    commands::{pixels::Slab, unaccepted},
    context::{Context, Result, require},
    gl::{self, Name},
    objects::{Framebuffer, Image, Key, Lent, Loan, Plane, Region, filled},
    pixel::{self, Channel, InternalFormat, Options, Part, Rgba},
};
use glam::Vec4;
use std::ops::Range;

/// How one axis of the destination draws on the source.
struct Axis {
    /// The destination pixels that get a value.
    pixels: Range<usize>,
    /// The source pixels that they need.
    window: Range<usize>,
    /// The source coordinate of each of their centres, counted from the start of `window`.
    centres: Vec<f64>,
}

impl Axis {
    fn new(from: [i32; 2], to: [i32; 2], source_size: usize, allowed: Range<usize>) -> Self {
        let ([from_0, from_1], [to_0, to_1]) = (from.map(f64::from), to.map(f64::from));
        let centre = |pixel: usize| from_0 + (pixel as f64 + 0.5 - to_0) * (from_1 - from_0) / (to_1 - to_0);
        let covered = |&pixel: &usize| {
            (to_0.min(to_1)..to_0.max(to_1)).contains(&(pixel as f64))
                && (0.0..source_size as f64).contains(&centre(pixel))
        };
        let first = allowed.clone().find(covered).filter(|_| from_0 != from_1);
        let pixels = first.map_or(0..0, |first| first..first + (first..allowed.end).take_while(covered).count());
        let (a, b) = (centre(pixels.start), centre(pixels.end.saturating_sub(1)));
        let window = (a.min(b) - 0.5) as usize..((a.max(b) + 1.5) as usize).min(source_size);
        Self { centres: pixels.clone().map(|pixel| centre(pixel) - window.start as f64).collect(), pixels, window }
    }

    /// For each pixel, the two source pixels that linear filtering mixes, and the share of the second.
    fn neighbours(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        self.centres.iter().map(|centre| {
            let (left, last) = ((centre - 0.5).floor(), self.window.len() - 1);
            ((left as usize).min(last), ((left + 1.0) as usize).min(last), (centre - 0.5 - left) as f32)
        })
    }
}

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

    let axes =
        [0, 1].map(|i| Axis::new([from[i], from[i + 2]], [to[i], to[i + 2]], source_size[i], allowed[i].clone()));
    if axes.iter().any(|axis| axis.pixels.is_empty()) {
        return Ok(());
    }
    for job in jobs {
        // Copying the source first lets it be the destination too.
        let Some(source) = stage(job.from, &gl.objects.key, &axes)? else { continue };
        for plane in job.to {
            let mut loan = Loan::new(&mut gl.objects.key, [Some(plane)]);
            let ([Some(lent)], _) = loan.parts() else { continue };
            if (0..2).any(|axis| lent.region.size[axis] < axes[axis].pixels.end) {
                continue;
            }
            let srgb = gl.state.colour.srgb && (source.format.srgb || lent.image().format.srgb);
            if linear || srgb {
                mix(&source, lent, &axes, linear, srgb)?
            } else {
                pick(&source, lent, &axes, job.part)?
            }
        }
    }
    Ok(())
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

fn stage(plane: Plane, key: &Key, [across, up]: &[Axis; 2]) -> Result<Option<Image>> {
    let view =
        plane.view(key).filter(|view| view.region.size[0] >= across.window.end && view.region.size[1] >= up.window.end);
    let staged = view.map(|view| {
        let [x, y, z] = view.region.origin;
        let origin = [x + across.window.start, y + up.window.start, z];
        view.extract(Region { origin, size: [across.window.len(), up.window.len(), 1] })
    });
    Ok(staged.transpose()?)
}

/// The first texel of the destination's part of row `y`.
fn row_start(lent: &Lent, across: &Axis, y: usize) -> [usize; 3] {
    let [x0, y0, z] = lent.region.origin;
    [x0 + across.pixels.start, y0 + y, z]
}

/// Copies the nearest pixels.
fn pick(source: &Image, to: &mut Lent, [across, up]: &[Axis; 2], part: Part) -> Result {
    let (layout, size) = (source.format.layout, [across.pixels.len(), 1, 1]);
    let unscaled = across.centres.windows(2).all(|pair| pair[1] as usize == pair[0] as usize + 1);
    let mut picked = filled(0, size[0] * layout.bytes())?;
    for (y, &from_y) in up.pixels.clone().zip(&up.centres) {
        let span = |x: f64, width| source.span([x as usize, from_y as usize, 0], width);
        if !unscaled {
            picked
                .chunks_mut(layout.bytes())
                .zip(&across.centres)
                .for_each(|(texel, &x)| texel.copy_from_slice(span(x, 1)));
        }
        let (row, at) = (if unscaled { span(across.centres[0], size[0]) } else { &picked }, row_start(to, across, y));
        let options = Options { part, ..Options::default() };
        Slab::tight(row, layout, size).convert_into(Slab::of_image_mut(to.image(), at), size, None, options);
    }
    Ok(())
}

/// Copies colours by way of floats, to filter them or to change their encoding.
fn mix(source: &Image, to: &mut Lent, axes: &[Axis; 2], linear: bool, srgb: bool) -> Result {
    let [across, up] = axes.each_ref().map(|axis| -> Vec<_> {
        if linear {
            axis.neighbours().collect()
        } else {
            axis.centres.iter().map(|&at| (at as usize, at as usize, 0.0)).collect()
        }
    });
    let recode = |colours: &mut [Rgba], format: &InternalFormat, curve: fn(f32) -> f32| {
        if srgb && format.srgb {
            colours.iter_mut().flat_map(|colour| &mut colour[..3]).for_each(|component| *component = curve(*component));
        }
    };
    let lerp = |a: Vec4, b: Vec4, share: f32| if share == 0.0 { a } else { a.lerp(b, share) };
    let (width, format) = (source.size[0], to.image().format);
    let (mut rows, mut mixed) = ([filled([0.0; 4], width)?, filled([0.0; 4], width)?], filled([0.0; 4], across.len())?);
    for (y, (below, above, y_share)) in axes[1].pixels.clone().zip(up) {
        for (row, from_y) in rows.iter_mut().zip([below, above]) {
            pixel::decode(source.format.layout, source.span([0, from_y, 0], width), row);
            recode(row, source.format, pixel::srgb_to_linear);
        }
        for (colour, &(left, right, x_share)) in mixed.iter_mut().zip(&across) {
            let [below, above] = rows.each_ref().map(|row| lerp(row[left].into(), row[right].into(), x_share));
            *colour = lerp(below, above, y_share).into();
        }
        recode(&mut mixed, format, pixel::linear_to_srgb);
        let at = row_start(to, &axes[0], y);
        pixel::encode(format.layout, &mixed, to.image().span_mut(at, mixed.len()));
    }
    Ok(())
}
