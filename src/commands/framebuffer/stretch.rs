//! The pixels of a blit: stretching, filtering, resolving and changing their encoding.

use crate::{
    commands::pixels::Slab,
    context::Result,
    objects::{Image, Lent, filled},
    pixel::{self, InternalFormat, Options, Part, Rgba},
};
use glam::Vec4;
use std::ops::Range;

/// How one axis of the destination draws on the source.
pub struct Axis {
    /// The destination pixels that get a value.
    pub pixels: Range<usize>,
    /// The source pixels that they need.
    pub window: Range<usize>,
    /// The source coordinate of each of their centres, counted from the start of `window`.
    centres: Vec<f64>,
}

impl Axis {
    pub fn new(from: [i32; 2], to: [i32; 2], source_size: usize, allowed: Range<usize>) -> Self {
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

/// The rows of the source's window, in one of its samples or resolved.
struct Rows<'a> {
    image: &'a Image,
    origin: [usize; 3],
    width: usize,
    /// Room for a row, if rows are resolved.
    resolved: Option<Vec<u8>>,
    srgb: bool,
}

impl Rows<'_> {
    fn get(&mut self, y: usize) -> &[u8] {
        let at = [self.origin[0], self.origin[1] + y, self.origin[2]];
        let Some(row) = &mut self.resolved else { return self.image.span(at, self.width) };
        self.image.resolve_span(at, self.srgb, row);
        row
    }
}

pub struct Stretch {
    pub axes: [Axis; 2],
    /// Whether neighbouring pixels are mixed.
    pub filters: bool,
    /// `GL_FRAMEBUFFER_SRGB`.
    pub srgb: bool,
}

impl Stretch {
    /// The window of the source starts at the texel `origin`.
    pub fn copy(&self, source: &Image, origin: [usize; 3], to: &mut Lent, part: Part) -> Result {
        let ([across, up], [x, y, z]) = (&self.axes, to.region.origin);
        if to.region.size[0] < across.pixels.end || to.region.size[1] < up.pixels.end {
            return Ok(());
        }
        let (to, width) = (to.image(), across.window.len());
        let resolves = source.is_multisampled && !to.is_multisampled;
        let resolved = resolves.then(|| filled(0, width * source.format.layout.bytes())).transpose()?;
        let mut rows = Rows { image: source, origin, width, resolved, srgb: self.srgb };
        for sample in 0..to.samples() {
            rows.origin = source.at_sample(origin, sample % source.samples());
            let corner = to.at_sample([x + across.pixels.start, y + up.pixels.start, z], sample);
            if self.filters || self.srgb && source.format.srgb != to.format.srgb {
                self.mix(&mut rows, to, corner)?;
            } else {
                self.pick(&mut rows, to, corner, part)?;
            }
        }
        Ok(())
    }

    /// Copies the nearest pixels.
    fn pick(&self, source: &mut Rows, to: &mut Image, [x, y, z]: [usize; 3], part: Part) -> Result {
        let [across, up] = &self.axes;
        let (layout, size) = (source.image.format.layout, [across.pixels.len(), 1, 1]);
        let unscaled = across.centres.windows(2).all(|pair| pair[1] as usize == pair[0] as usize + 1);
        let (mut picked, bytes) = (filled(0, size[0] * layout.bytes())?, layout.bytes());
        for (y, &from_y) in (y..).zip(&up.centres) {
            let row = source.get(from_y as usize);
            let from = |x: f64| &row[x as usize * bytes..];
            if !unscaled {
                let texels = picked.chunks_mut(bytes).zip(&across.centres);
                texels.for_each(|(texel, &x)| texel.copy_from_slice(&from(x)[..bytes]));
            }
            let row = Slab::tight(if unscaled { from(across.centres[0]) } else { &picked }, layout, size);
            row.convert_into(Slab::of_image_mut(to, [x, y, z]), size, None, Options { part, ..Options::default() });
        }
        Ok(())
    }

    /// Copies colours by way of floats, to filter them or to change their encoding.
    fn mix(&self, source: &mut Rows, to: &mut Image, [x, y, z]: [usize; 3]) -> Result {
        let [across, up] = self.axes.each_ref().map(|axis| -> Vec<_> {
            if self.filters {
                axis.neighbours().collect()
            } else {
                axis.centres.iter().map(|&at| (at as usize, at as usize, 0.0)).collect()
            }
        });
        let recode = |colours: &mut [Rgba], format: &InternalFormat, curve: fn(f32) -> f32| {
            if self.srgb && format.srgb {
                colours.iter_mut().flat_map(|colour| &mut colour[..3]).for_each(|value| *value = curve(*value));
            }
        };
        let lerp = |a: Vec4, b: Vec4, share: f32| if share == 0.0 { a } else { a.lerp(b, share) };
        let (width, format) = (source.width, source.image.format);
        let mut rows = [filled([0.0; 4], width)?, filled([0.0; 4], width)?];
        let mut mixed = filled([0.0; 4], across.len())?;
        for (y, (below, above, y_share)) in (y..).zip(up) {
            for (row, from_y) in rows.iter_mut().zip([below, above]).take(if y_share == 0.0 { 1 } else { 2 }) {
                pixel::decode(format.layout, source.get(from_y), row);
                recode(row, format, pixel::srgb_to_linear);
            }
            for (colour, &(left, right, x_share)) in mixed.iter_mut().zip(&across) {
                let [below, above] = rows.each_ref().map(|row| lerp(row[left].into(), row[right].into(), x_share));
                *colour = lerp(below, above, y_share).into();
            }
            recode(&mut mixed, to.format, pixel::linear_to_srgb);
            pixel::encode(to.format.layout, &mixed, to.span_mut([x, y, z], mixed.len()));
        }
        Ok(())
    }
}
