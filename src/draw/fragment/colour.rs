//! The way of finished colours into a buffer.

use super::band::Rows;
use super::blend::{ByAlpha, Operands, apply_logic};
use super::formats::{Any, Format, Halves, RgbBytes, Shorts, Singles, SrgbBytes};
use super::queue::Block;
use crate::draw::codec::{Codec, Texels};
use crate::draw::encoding::{is_float, writable_bits};
use crate::draw::lanes::*;
use crate::draw::scene::Settings;
use crate::draw::state::{Blend, LogicOp};
use crate::pixel::{Channel, Kind};
use crate::shader::{Register, get_four};

/// The colours of the queue's blocks, and how they go into one buffer.
pub struct Writing<'a> {
    colour: [&'a Register; 4],
    /// `colour` again if the program has none.
    second_source: [&'a Register; 4],
    clamps: bool,
    blend: Option<&'a Blend>,
    logic_op: Option<LogicOp>,
    mask: [bool; 4],
    srgb: bool,
}

impl<'a> Writing<'a> {
    #[inline(always)]
    pub fn new(
        settings: &'a Settings,
        buffer: usize,
        colour: [&'a Register; 4],
        second_source: Option<[&'a Register; 4]>,
    ) -> Self {
        Self {
            colour,
            second_source: second_source.unwrap_or(colour),
            clamps: settings.clamps_colour,
            blend: settings.blending.as_ref().and_then(|blending| blending.of_buffer(buffer)),
            logic_op: settings.logic_op,
            mask: settings.colour_masks[buffer],
            srgb: settings.srgb,
        }
    }
}

pub fn write<S: Simd>(simd: S, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
    let (layout, is_srgb) = (rows.format.layout, writing.srgb && rows.format.srgb);
    let opaque = if layout.field(Channel::Alpha).is_some() { 0 } else { 0xff00_0000 };
    let third = layout.field(Channel::Blue).filter(|blue| blue.offset == 2 * blue.number.bits);
    match (third.map(|blue| (blue.number.kind, blue.number.bits)), rows.texel_bytes) {
        (Some((Kind::Unorm, 8)), 3) if !is_srgb => write_as(simd, RgbBytes::<3> { opaque }, writing, rows, blocks),
        (Some((Kind::Unorm, 8)), 4) if !is_srgb => write_as(simd, RgbBytes::<4> { opaque }, writing, rows, blocks),
        (Some((Kind::Unorm, 8)), 4) if opaque == 0 => write_as(simd, SrgbBytes, writing, rows, blocks),
        (Some((Kind::Unorm, 16)), 8) if opaque == 0 => write_as(simd, Shorts, writing, rows, blocks),
        (Some((Kind::Float, 16)), 8) if opaque == 0 => write_as(simd, Halves, writing, rows, blocks),
        (Some((Kind::Float, 32)), 16) if opaque == 0 => write_as(simd, Singles, writing, rows, blocks),
        _ => {
            let format = Any { layout, codec: &Codec::new(layout, false), is_srgb };
            write_generally(simd, format, writing, rows, blocks);
        }
    }
}

/// The usual cases have loops that decide nothing block by block.
#[inline(never)]
fn write_as<S: Simd, F: Format>(simd: S, format: F, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
    let by_alpha = writing.blend.and_then(ByAlpha::new);
    if writing.mask != [true; 4] || writing.logic_op.is_some() || writing.blend.is_some() != by_alpha.is_some() {
        return write_generally(simd, format, writing, rows, blocks);
    }
    simd.vectorize(
        #[inline(always)]
        move || {
            let (colour, rows) = (writing.colour, &mut rows.borrowed());
            let least = format.least().or(writing.clamps.then_some(0.0));
            match by_alpha {
                None => {
                    for (index, block) in blocks.iter().enumerate() {
                        let source = within(least, get_four(simd, colour, index));
                        let new = format.encode(in_units::<S, F>(source));
                        rows.update(
                            simd,
                            format.texel_bytes(),
                            block,
                            #[inline(always)]
                            |old| select(block.live_lanes(simd), new, old),
                        );
                    }
                }
                // As a constant, it takes fewer operations and vectors.
                Some(ByAlpha::OVER) => blend_by_alpha(simd, format, ByAlpha::OVER, least, colour, rows, blocks),
                Some(by_alpha) => blend_by_alpha(simd, format, by_alpha, least, colour, rows, blocks),
            }
        },
    );
}

#[inline(always)]
fn blend_by_alpha<S: Simd, F: Format>(
    simd: S,
    format: F,
    by_alpha: ByAlpha,
    least: Option<f32>,
    colour: [&Register; 4],
    rows: &mut Rows,
    blocks: &[Block],
) {
    let by_alpha = by_alpha.with_source_times(F::UNIT);
    for (index, block) in blocks.iter().enumerate() {
        let source = within(least, get_four(simd, colour, index));
        let weight = if least.is_some() { source[3] } else { source[3].max(f32::MIN).min(f32::MAX) };
        rows.update(
            simd,
            format.texel_bytes(),
            block,
            #[inline(always)]
            |old| {
                let new = format.encode(by_alpha.blend(source, weight, format.decode(&old)));
                select(block.live_lanes(simd), new, old)
            },
        );
    }
}

#[inline(never)]
fn write_generally<S: Simd, F: Format>(simd: S, format: F, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (layout, rows) = (rows.format.layout, &mut rows.borrowed());
            let least = (writing.clamps && !layout.is_integer()).then_some(0.0).or(format.least());
            let blend = writing.blend.filter(|_| !layout.is_integer());
            let constant =
                within(format.least(), splat_each(simd, blend.map_or([0.0; 4], |blend| blend.colour.into())));
            let logic_op = writing.logic_op.filter(|_| !is_float(layout));
            let writable: [u32; 4] = bytemuck::cast(writable_bits(layout, writing.mask));
            for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.live != 0) {
                rows.update(
                    simd,
                    format.texel_bytes(),
                    block,
                    #[inline(always)]
                    |old| {
                        let mut source = within(least, get_four(simd, writing.colour, index));
                        if let Some(blend) = blend {
                            let second_source = within(least, get_four(simd, writing.second_source, index));
                            let destination = scale(format.decode(&old), splat(simd, F::UNIT.recip()));
                            source = Operands { source, second_source, destination, constant }.blend(blend);
                        }
                        let mut new = format.encode(in_units::<S, F>(source));
                        for (word, new) in new.iter_mut().enumerate() {
                            if let Some(operation) = logic_op {
                                *new = apply_logic(operation, *new, old[word]);
                            }
                            let bits = Words::splat(simd, writable[word]);
                            *new = merge_bits(old[word], *new, bits, block.live_lanes(simd));
                        }
                        new
                    },
                );
            }
        },
    );
}

/// Keeps a colour from `least` to 1, if there is such a limit. Not a number becomes 0.
#[inline(always)]
fn within<S: Simd>(least: Option<f32>, mut colour: Vector<S>) -> Vector<S> {
    match least {
        None => {}
        Some(0.0) => colour = saturate_each(colour),
        Some(least) => {
            for channel in &mut colour {
                *channel = channel.simd_eq(*channel).select(channel.max(least).min(1.0), splat(channel.simd, 0.0));
            }
        }
    }
    colour
}

/// Integers have a unit of 1, and no arithmetic must touch them.
#[inline(always)]
fn in_units<S: Simd, F: Format>(colour: Vector<S>) -> Vector<S> {
    if F::UNIT == 1.0 { colour } else { scale(colour, splat(colour[0].simd, F::UNIT)) }
}

#[inline(always)]
fn select<S: Simd>(lanes: Mask<S>, new: Texels<S>, old: Texels<S>) -> Texels<S> {
    [
        lanes.select(new[0], old[0]),
        lanes.select(new[1], old[1]),
        lanes.select(new[2], old[2]),
        lanes.select(new[3], old[3]),
    ]
}
