//! Colour tables.

use super::{Colours, component_bits, fits_table, pack, table_format};
use crate::{
    commands::{Pixels, Setting, c_types::Values, non_negative, numbered, setting::unknown_name, unaccepted},
    context::{Context, Result, require},
    gl,
    pixel::imaging::ColourTable,
};

fn table(gl: &mut Context, target: u32) -> Result<&mut ColourTable> {
    let imaging = &mut gl.transfer.imaging;
    match target {
        gl::COLOR_TABLE => Ok(&mut imaging.colour_table),
        gl::POST_CONVOLUTION_COLOR_TABLE => Ok(&mut imaging.post_convolution_table),
        gl::POST_COLOR_MATRIX_COLOR_TABLE => Ok(&mut imaging.post_matrix_table),
        _ => Err(unaccepted(target, "target")),
    }
}

fn proxy(target: u32) -> Option<usize> {
    numbered(target, gl::PROXY_COLOR_TABLE, 3)
}

pub fn define(gl: &mut Context, target: u32, format: u32, pixels: &Pixels) -> Result {
    let Some(proxy) = proxy(target) else { return replace(gl, target, format, Colours::Client(pixels)) };
    let (format, [width, _]) = (table_format(format)?, Colours::Client(pixels).size(gl)?);
    gl.imaging_proxies[proxy] = fits_table(width, true)?.then_some((format, width));
    Ok(())
}

pub fn replace(gl: &mut Context, target: u32, format: u32, colours: Colours) -> Result {
    table(gl, target)?;
    let format = table_format(format)?;
    fits_table(colours.size(gl)?[0], false)?;
    let colours = colours.read(gl)?;
    table(gl, target)?.define(format, colours);
    gl.transfer.refresh();
    Ok(())
}

pub fn update(gl: &mut Context, target: u32, start: i32, pixels: &Pixels) -> Result {
    update_from(gl, target, start, Colours::Client(pixels))
}

pub fn update_from(gl: &mut Context, target: u32, start: i32, colours: Colours) -> Result {
    let (width, start, [count, _]) =
        (table(gl, target)?.entries.len(), non_negative(start, "start")?, colours.size(gl)?);
    require!(
        start + count <= width,
        INVALID_VALUE,
        "start {start} + count {count} is past the end of the table ({width} entries)"
    );
    let colours = colours.read(gl)?;
    table(gl, target)?.update(start, &colours);
    Ok(())
}

pub fn get(gl: &mut Context, target: u32, pixels: &Pixels) -> Result {
    let colours = table(gl, target)?.queried();
    pack(gl, &colours, [colours.len(), 1], pixels)
}

pub fn set_parameter(gl: &mut Context, target: u32, setting: Setting) -> Result {
    let scale_bias = &mut table(gl, target)?.scale_bias;
    match setting.name {
        gl::COLOR_TABLE_SCALE => scale_bias.scale = setting.vector()?.into(),
        gl::COLOR_TABLE_BIAS => scale_bias.bias = setting.vector()?.into(),
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

pub fn parameter(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let defined = match proxy(target) {
        Some(proxy) => gl.imaging_proxies[proxy],
        None => table(gl, target).map(|table| Some((table.format, table.entries.len())))?,
    };
    Ok(match name {
        gl::COLOR_TABLE_SCALE => Values::of(table(gl, target)?.scale_bias.scale),
        gl::COLOR_TABLE_BIAS => Values::of(table(gl, target)?.scale_bias.bias),
        gl::COLOR_TABLE_FORMAT => defined.map_or(0, |(format, _)| format.name).into(),
        gl::COLOR_TABLE_WIDTH => defined.map_or(0, |(_, width)| width).into(),
        gl::COLOR_TABLE_RED_SIZE..=gl::COLOR_TABLE_INTENSITY_SIZE => {
            component_bits(defined, name - gl::COLOR_TABLE_RED_SIZE)
        }
        _ => return Err(unknown_name(name)),
    })
}
