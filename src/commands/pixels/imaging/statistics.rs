//! The histogram and minmax.

use super::{colour_layout, component_bits, fits_table, pack, table_format};
use crate::{
    commands::{
        Pixels,
        c_types::Values,
        non_negative,
        pixels::{Extent, finish_sampling_pack_buffer},
        setting::unknown_name,
        unaccepted,
    },
    context::{Context, Result},
    gl,
    objects::filled,
    pixel::imaging::{Histogram, Minmax, TableFormat},
};

const PROXY: usize = 3;

fn histogram(gl: &mut Context, target: u32) -> Result<&mut Histogram> {
    Some(&mut gl.transfer.imaging.histogram)
        .filter(|_| target == gl::HISTOGRAM)
        .ok_or_else(|| unaccepted(target, "target"))
}

fn minmax(gl: &mut Context, target: u32) -> Result<&mut Minmax> {
    Some(&mut gl.transfer.imaging.minmax).filter(|_| target == gl::MINMAX).ok_or_else(|| unaccepted(target, "target"))
}

fn format_without_intensity(name: u32) -> Result<TableFormat> {
    Some(table_format(name)?)
        .filter(|format| format.base != gl::INTENSITY)
        .ok_or_else(|| unaccepted(name, "internalformat"))
}

pub fn define_histogram(gl: &mut Context, target: u32, width: i32, format: u32, sink: bool) -> Result {
    let (format, width) = (format_without_intensity(format)?, non_negative(width, "width")?);
    if target == gl::PROXY_HISTOGRAM {
        gl.imaging_proxies[PROXY] = fits_table(width, true)?.then_some((format, width));
        return Ok(());
    }
    let histogram = histogram(gl, target)?;
    fits_table(width, false)?;
    *histogram = Histogram { enabled: histogram.enabled, sink, format, counts: filled([0; 4], width)? };
    gl.transfer.refresh();
    Ok(())
}

pub fn reset_histogram(gl: &mut Context, target: u32) -> Result {
    histogram(gl, target).map(Histogram::reset)
}

pub fn get_histogram(gl: &mut Context, target: u32, reset: bool, pixels: &Pixels) -> Result {
    let extent = Extent { size: [histogram(gl, target)?.counts.len(), 1, 1], axes: 1 };
    finish_sampling_pack_buffer(gl);
    pixels.pack(gl, colour_layout(gl, pixels)?, extent)?.write(&gl.buffers.pack, &mut gl.objects.key, |to, _| {
        gl.transfer.imaging.histogram.pack(to.side, to.bytes);
        Ok(())
    })?;
    if reset { reset_histogram(gl, target) } else { Ok(()) }
}

pub fn histogram_parameter(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let (defined, sink) = match target {
        gl::PROXY_HISTOGRAM => (gl.imaging_proxies[PROXY], false),
        _ => histogram(gl, target).map(|h| (Some((h.format, h.counts.len())), h.sink))?,
    };
    Ok(match name {
        gl::HISTOGRAM_WIDTH => defined.map_or(0, |(_, width)| width).into(),
        gl::HISTOGRAM_FORMAT => defined.map_or(0, |(format, _)| format.name).into(),
        gl::HISTOGRAM_RED_SIZE..=gl::HISTOGRAM_LUMINANCE_SIZE => component_bits(defined, name - gl::HISTOGRAM_RED_SIZE),
        gl::HISTOGRAM_SINK => sink.into(),
        _ => return Err(unknown_name(name)),
    })
}

pub fn define_minmax(gl: &mut Context, target: u32, format: u32, sink: bool) -> Result {
    let minmax = minmax(gl, target)?;
    (minmax.format, minmax.sink) = (format_without_intensity(format)?, sink);
    minmax.reset();
    Ok(())
}

pub fn reset_minmax(gl: &mut Context, target: u32) -> Result {
    minmax(gl, target).map(Minmax::reset)
}

pub fn get_minmax(gl: &mut Context, target: u32, reset: bool, pixels: &Pixels) -> Result {
    let colours = minmax(gl, target)?.queried();
    pack(gl, &colours, [2, 1], pixels)?;
    if reset { reset_minmax(gl, target) } else { Ok(()) }
}

pub fn minmax_parameter(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let minmax = minmax(gl, target)?;
    match name {
        gl::MINMAX_FORMAT => Ok(minmax.format.name.into()),
        gl::MINMAX_SINK => Ok(minmax.sink.into()),
        _ => Err(unknown_name(name)),
    }
}
