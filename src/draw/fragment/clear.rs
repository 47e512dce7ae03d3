//! Clearing: each buffer's value is encoded once, then repeated along rows.

use super::band::{Band, Rows};
use super::colour::writable_bits;
use super::depth_stencil::quantise;
use crate::draw::Inputs;
use crate::draw::area::Area;
use crate::draw::lanes::*;
use crate::draw::state::{ColourBuffer, MAX_DRAW_BUFFERS};
use crate::pixel::{self, Channel, InternalFormat};

/// A multiple of the size of every texel, and of a vector.
const PATTERN_BYTES: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClearColour {
    Float([f32; 4]),
    /// The bits of signed or unsigned integers, as the buffer has them.
    Integer([u32; 4]),
}

/// The buffers to clear and their values. The scissor and the write masks apply.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub colour: [Option<ClearColour>; MAX_DRAW_BUFFERS],
    pub depth: Option<f64>,
    pub stencil: Option<u32>,
}

/// A texel as one little-endian integer, and which of its bits to write.
#[derive(Clone, Copy, Default)]
struct Fill {
    value: u128,
    mask: u128,
}

pub struct Fills {
    colour: [Fill; MAX_DRAW_BUFFERS],
    depth: Fill,
    stencil: Fill,
}

impl Fills {
    pub fn new(&Inputs { state, target, .. }: &Inputs, clear: &Clear) -> Self {
        let colour = |index: usize| Fill::colour(target.colour[index]?, clear.colour[index]?, &state.colour);
        let depth = || Fill::depth(target.depth?, clear.depth.filter(|_| state.depth.write)?);
        let stencil = || Fill::stencil(target.stencil?, clear.stencil?, state.stencil.faces[0].write_mask);
        Self {
            colour: std::array::from_fn(|index| colour(index).unwrap_or_default()),
            depth: depth().unwrap_or_default(),
            stencil: stencil().unwrap_or_default(),
        }
    }
}

impl Fill {
    /// `None` for a value of the wrong kind, whose effect is undefined.
    fn colour(format: &InternalFormat, colour: ClearColour, state: &ColourBuffer) -> Option<Self> {
        let mut bytes = [0; 16];
        let texel = &mut bytes[..format.layout.bytes()];
        match (colour, format.layout.is_integer()) {
            (ClearColour::Integer(values), true) => pixel::encode_integers(format.layout, &[values], texel),
            (ClearColour::Float(mut values), false) => {
                if format.srgb && state.srgb {
                    values[..3].iter_mut().for_each(|value| *value = pixel::linear_to_srgb(*value));
                }
                pixel::encode(format.layout, &[values], texel);
            }
            _ => return None,
        }
        Some(Self { value: u128::from_le_bytes(bytes), mask: writable_bits(format.layout, state.mask) })
    }

    /// Rounds as fragments are rounded, so that one at the same depth passes `GL_EQUAL`.
    fn depth(format: &InternalFormat, depth: f64) -> Option<Self> {
        let field = format.layout.field(Channel::Depth)?;
        let value = dispatch!(simd => quantise(field.number, saturate(splat(simd, depth as f32)))[0]);
        let own_bits = ((1 << field.number.bits) - 1) << field.offset;
        let mask = if format.layout.field(Channel::Stencil).is_some() { own_bits } else { u128::MAX };
        Some(Self { value: u128::from(value) << field.offset, mask })
    }

    fn stencil(format: &InternalFormat, index: u32, write_mask: u32) -> Option<Self> {
        let offset = format.layout.field(Channel::Stencil)?.offset;
        Some(Self { value: u128::from(index as u8) << offset, mask: u128::from(write_mask as u8) << offset })
    }
}

pub fn clear<S: Simd>(simd: S, band: &mut Band, area: Area, &Fills { colour, mut depth, stencil }: &Fills) {
    if band.stencil.is_none() {
        depth = Fill { value: depth.value | stencil.value, mask: depth.mask | stencil.mask };
    }
    let buffers = band.colour.iter_mut().zip(colour).chain([(&mut band.depth, depth), (&mut band.stencil, stencil)]);
    for (rows, fill) in buffers {
        if let Some(rows) = rows.as_mut().filter(|_| fill.mask != 0) {
            fill_rows(simd, rows, area, fill);
        }
    }
}

fn repeated(texel: u128, texel_bytes: usize) -> [u8; PATTERN_BYTES] {
    let mut pattern = [0; PATTERN_BYTES + 16];
    for start in (0..PATTERN_BYTES).step_by(texel_bytes) {
        pattern[start..start + 16].copy_from_slice(&texel.to_le_bytes());
    }
    std::array::from_fn(|index| pattern[index])
}

vectorised!(
    fn fill_rows<S: Simd>(simd: S, rows: &mut Rows, area: Area, fill: Fill) {
        let (set, kept) = (repeated(fill.value & fill.mask, rows.texel_bytes), repeated(!fill.mask, rows.texel_bytes));
        let merge = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(set.iter().zip(&kept)).for_each(|(byte, (set, kept))| *byte = *byte & kept | set);
        };
        let replaces_all = kept == [0; PATTERN_BYTES];
        for y in area.rows() {
            let (whole, rest) = rows.span([area.columns().start, y], area.columns().len()).as_chunks_mut();
            if replaces_all {
                whole.fill(set);
            } else {
                whole.iter_mut().for_each(|chunk| merge(chunk));
            }
            merge(rest);
        }
    }
);
