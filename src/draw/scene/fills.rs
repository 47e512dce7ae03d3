//! What a clear leaves in each buffer, encoded once.

use crate::draw::encoding::{quantise, writable_bits};
use crate::draw::lanes::*;
use crate::draw::state::MAX_DRAW_BUFFERS;
use crate::draw::target::Inputs;
use crate::pixel::{self, Channel, InternalFormat};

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
pub struct Fill {
    pub value: u128,
    pub mask: u128,
}

pub struct Fills {
    pub colour: [Fill; MAX_DRAW_BUFFERS],
    pub depth: Fill,
    pub stencil: Fill,
}

impl Fills {
    pub fn new(&Inputs { state, target, .. }: &Inputs, clear: &Clear) -> Self {
        let colour = |index: usize| {
            Fill::colour(target.colour[index]?, clear.colour[index]?, state.colour.srgb, state.colour.masks[index])
        };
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
    /// A value of the wrong kind has no defined effect. Programs do clear integers to a float zero, so floats lose
    /// their fractions, whereas integers give `None`.
    fn colour(format: &InternalFormat, colour: ClearColour, encodes_srgb: bool, mask: [bool; 4]) -> Option<Self> {
        let mut bytes = [0; 16];
        let texel = &mut bytes[..format.layout.bytes()];
        match (colour, format.layout.is_integer()) {
            (ClearColour::Integer(values), true) => pixel::encode_integers(format.layout, &[values], texel),
            (ClearColour::Float(mut values), false) => {
                if format.srgb && encodes_srgb {
                    values[..3].iter_mut().for_each(|value| *value = pixel::linear_to_srgb(*value));
                }
                pixel::encode(format.layout, &[values], texel);
            }
            (ClearColour::Float(values), true) => {
                pixel::encode_integers(format.layout, &[values.map(|value| value as i32 as u32)], texel);
            }
            (ClearColour::Integer(_), false) => return None,
        }
        Some(Self { value: u128::from_le_bytes(bytes), mask: writable_bits(format.layout, mask) })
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
