//! The commands of the imaging subset (`ARB_imaging`).

pub mod filter;
pub mod statistics;
pub mod table;

use super::{Extent, Pixels, Slab, checked_size, read::Source};
use crate::{
    commands::{c_types::Values, unaccepted},
    context::{Context, Result, require},
    gl,
    objects::filled,
    pixel::{Channel, Class, InternalFormat, Layout, Options, Rgba, Transfer, imaging::TableFormat},
};
use bytemuck::{cast_slice, cast_slice_mut};

/// Where the colours of a table or filter come from. No transfer operation applies to them.
#[derive(Clone, Copy)]
pub enum Colours<'a> {
    Client(&'a Pixels),
    /// The corner and size of a rectangle of the read buffer.
    Framebuffer([i32; 2], [i32; 2]),
}

impl Colours<'_> {
    /// Checks all that does not depend on memory, and returns the width and height.
    fn size(self, gl: &Context) -> Result<[usize; 2]> {
        let [width, height, _] = match self {
            Self::Client(pixels) => colour_layout(gl, pixels).and(checked_size(pixels.size))?,
            Self::Framebuffer(_, [width, height]) => checked_size([width, height, 1])?,
        };
        Ok([width, height])
    }

    /// A null pointer gives zeros.
    fn read(self, gl: &mut Context) -> Result<Vec<Rgba>> {
        let [width, height] = self.size(gl)?;
        let extent = Extent { size: [width, height, 1], axes: 2 };
        let mut colours = filled([0.0; 4], width * height)?;
        let to = Slab::tight(cast_slice_mut(&mut colours), Layout::RGBA_F32, extent.size);
        match self {
            Self::Client(pixels) => {
                if let Some(from) = pixels.unpack(gl, colour_layout(gl, pixels)?, extent)?.read(gl) {
                    from.convert_into(to, extent.size, None, Options::default());
                }
            }
            Self::Framebuffer(corner, _) => {
                let source = Source::new(gl, Class::Colour, corner, extent)?;
                gl.finish_drawing();
                source.read(gl.framebuffers.read(), &gl.objects.key, &mut Transfer::default(), to)?;
            }
        }
        Ok(colours)
    }
}

fn colour_layout(gl: &Context, pixels: &Pixels) -> Result<&'static Layout> {
    let layout = pixels.layout(gl)?;
    require!(layout.class() == Class::Colour, INVALID_ENUM, "format {} holds no colours", gl::Name(pixels.format));
    Ok(layout)
}

fn table_format(name: u32) -> Result<TableFormat> {
    // The component counts 1 to 4 are for textures alone.
    TableFormat::new(name).filter(|_| name > 4).ok_or_else(|| unaccepted(name, "internalformat"))
}

/// Writes the answer to a query for colours.
fn pack(gl: &mut Context, colours: &[Rgba], [width, height]: [usize; 2], pixels: &Pixels) -> Result {
    let extent = Extent { size: [width, height, 1], axes: 2 };
    let from = Slab::tight(cast_slice(colours), Layout::RGBA_F32, extent.size);
    super::finish_sampling_pack_buffer(gl);
    pixels.pack(gl, colour_layout(gl, pixels)?, extent)?.write(&gl.buffers.pack, &mut gl.objects.key, |to, _| {
        from.convert_into(to, extent.size, None, Options::default());
        Ok(())
    })
}

/// The answer to a query for the size of the `index`th of red, green, blue, alpha, luminance and intensity. Entries
/// and counters have 32 bits, whatever was asked for.
fn component_bits(defined: Option<(TableFormat, usize)>, index: u32) -> Values {
    use Channel::*;
    let channel = [Red, Green, Blue, Alpha, Luminance, Intensity][index as usize];
    let format = defined.filter(|&(_, width)| width > 0).and_then(|(format, _)| InternalFormat::lookup(format.base));
    Values::from(if format.is_some_and(|format| format.bits(channel) > 0) { 32 } else { 0 })
}

/// Checks the width of a colour table or histogram, and tells whether it is within the limit.
fn fits_table(width: usize, proxy: bool) -> Result<bool> {
    const LIMIT: usize = crate::pixel::imaging::MAX_TABLE_WIDTH;
    require!(width.count_ones() <= 1, INVALID_VALUE, "width {width} is no power of two");
    require!(proxy || width <= LIMIT, TABLE_TOO_LARGE, "width {width} is past the limit of {LIMIT}");
    Ok(width <= LIMIT)
}
