//! Convolution filters.

use super::{Colours, colour_layout, pack, table_format};
use crate::{
    commands::{Pixels, Setting, c_types::Values, pixels::Extent, setting::unknown_name, unaccepted},
    context::{Context, Result, require},
    gl,
    pixel::imaging::{Filter, MAX_FILTER_SIZE},
};

fn filter(gl: &mut Context, target: u32) -> Result<&mut Filter> {
    let imaging = &mut gl.transfer.imaging;
    match target {
        gl::CONVOLUTION_1D => Ok(&mut imaging.convolution_1d),
        gl::CONVOLUTION_2D => Ok(&mut imaging.convolution_2d),
        gl::SEPARABLE_2D => Ok(&mut imaging.separable_2d),
        _ => Err(unaccepted(target, "target")),
    }
}

fn expect_target(target: u32, expected: u32) -> Result {
    if target == expected { Ok(()) } else { Err(unaccepted(target, "target")) }
}

fn checked_size(gl: &Context, colours: Colours) -> Result<[usize; 2]> {
    let size @ [width, height] = colours.size(gl)?;
    let fits = width.max(height) <= MAX_FILTER_SIZE;
    require!(fits, INVALID_VALUE, "a filter of {width} x {height} is past the limit of {MAX_FILTER_SIZE}");
    Ok(size)
}

pub fn define(gl: &mut Context, targets: [u32; 2], format: u32, pixels: &Pixels) -> Result {
    replace(gl, targets, format, Colours::Client(pixels))
}

/// `expected` is the one target that the command takes.
pub fn replace(gl: &mut Context, [target, expected]: [u32; 2], format: u32, colours: Colours) -> Result {
    expect_target(target, expected)?;
    let (format, size) = (table_format(format)?, checked_size(gl, colours)?);
    let colours = colours.read(gl)?;
    filter(gl, target)?.define(format, size, &colours);
    gl.transfer.refresh();
    Ok(())
}

pub fn define_separable(gl: &mut Context, target: u32, format: u32, row: &Pixels, column: &Pixels) -> Result {
    expect_target(target, gl::SEPARABLE_2D)?;
    let (format, row, column) = (table_format(format)?, Colours::Client(row), Colours::Client(column));
    checked_size(gl, row).and(checked_size(gl, column))?;
    let (row, column) = (row.read(gl)?, column.read(gl)?);
    filter(gl, target)?.define_separable(format, &row, &column);
    gl.transfer.refresh();
    Ok(())
}

pub fn get(gl: &mut Context, target: u32, pixels: &Pixels) -> Result {
    expect_target(target, if target == gl::CONVOLUTION_1D { target } else { gl::CONVOLUTION_2D })?;
    let (colours, size) = filter(gl, target).map(|filter| (filter.queried(), filter.size))?;
    pack(gl, &colours, size, pixels)
}

pub fn get_separable(gl: &mut Context, target: u32, row: &Pixels, column: &Pixels) -> Result {
    expect_target(target, gl::SEPARABLE_2D)?;
    let (colours, [width, height]) = filter(gl, target).map(|filter| (filter.queried(), filter.size))?;
    // The row must not be written if the column is going to be refused.
    column.pack(gl, colour_layout(gl, column)?, Extent { size: [height, 1, 1], axes: 1 })?;
    pack(gl, &colours[..width], [width, 1], row)?;
    pack(gl, &colours[width..], [height, 1], column)
}

pub fn set_parameter(gl: &mut Context, target: u32, setting: Setting) -> Result {
    let filter = filter(gl, target)?;
    match setting.name {
        gl::CONVOLUTION_BORDER_MODE => filter.border_mode = setting.choice()?,
        gl::CONVOLUTION_BORDER_COLOR => filter.border_colour = setting.saturated_colour()?.into(),
        gl::CONVOLUTION_FILTER_SCALE => filter.scale_bias.scale = setting.vector()?.into(),
        gl::CONVOLUTION_FILTER_BIAS => filter.scale_bias.bias = setting.vector()?.into(),
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

pub fn parameter(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let filter = filter(gl, target)?;
    Ok(match name {
        gl::CONVOLUTION_BORDER_MODE => filter.border_mode.into(),
        gl::CONVOLUTION_BORDER_COLOR => Values::unit(filter.border_colour),
        gl::CONVOLUTION_FILTER_SCALE => Values::of(filter.scale_bias.scale),
        gl::CONVOLUTION_FILTER_BIAS => Values::of(filter.scale_bias.bias),
        gl::CONVOLUTION_FORMAT => filter.format.name.into(),
        gl::CONVOLUTION_WIDTH => filter.size[0].into(),
        gl::CONVOLUTION_HEIGHT => filter.size[1].into(),
        gl::MAX_CONVOLUTION_WIDTH | gl::MAX_CONVOLUTION_HEIGHT => MAX_FILTER_SIZE.into(),
        _ => return Err(unknown_name(name)),
    })
}
