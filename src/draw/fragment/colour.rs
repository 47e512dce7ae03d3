//! The alpha test, and the way of finished colours into a buffer.

use super::band::Rows;
use super::blend::{Operands, apply_logic};
use super::queue::{Block, Queue};
use crate::draw::codec::Codec;
use crate::draw::encoding::{is_float, writable_bits};
use crate::draw::lanes::*;
use crate::draw::scene::{AlphaTest, Settings};
use crate::draw::srgb;
use crate::draw::state::{Blend, BlendEquation, BlendFactor, BlendFunction, LogicOp};
use crate::pixel::{Channel, Kind, Number};
use crate::shader::{Register, get_four};

/// The blend functions that most programs use.
const OVER: BlendFunction = BlendFunction { destination: BlendFactor::OneMinusSourceAlpha, ..GLOW };
const GLOW: BlendFunction =
    BlendFunction { equation: BlendEquation::Add, source: BlendFactor::SourceAlpha, destination: BlendFactor::One };

vectorised!(
    pub fn test_alpha<S: Simd>(simd: S, test: &AlphaTest, alpha: &Register, queue: &mut Queue) {
        let reference = test.round(splat(simd, test.reference));
        for (index, block) in queue.blocks[..queue.len].iter_mut().enumerate() {
            block.live &= compare(test.function, test.round(alpha.get(simd, index)), reference).to_bitmask() as u8;
        }
    }
);

impl AlphaTest {
    #[inline(always)]
    fn round<S: Simd>(&self, alpha: Floats<S>) -> Floats<S> {
        match self.steps {
            Some(steps) => (saturate(alpha) * steps + 0.5).floor(),
            None if self.clamps => saturate(alpha),
            None => alpha,
        }
    }
}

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
            blend: settings.blend.as_ref().filter(|blend| blend.enabled[buffer]),
            logic_op: settings.logic_op,
            mask: settings.colour_masks[buffer],
            srgb: settings.srgb,
        }
    }
}

pub fn write<S: Simd>(simd: S, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
    let (layout, encodes_srgb) = (rows.format.layout, writing.srgb && rows.format.srgb);
    let is_rgb_bytes =
        layout.field(Channel::Blue).is_some_and(|blue| blue.number == Number::new(Kind::Unorm, 8) && blue.offset == 16);
    if is_rgb_bytes && !encodes_srgb {
        return write_bytes(simd, writing, rows, blocks);
    }
    write_any(simd, writing, rows, blocks);
}

/// Keeps a colour within the range of a fixed-point buffer, which is from `least` to 1.
#[inline(always)]
fn within<S: Simd>(least: Option<f32>, mut colour: Vector<S>) -> Vector<S> {
    if let Some(least) = least {
        for channel in &mut colour {
            *channel = channel.max(least).min(1.0);
        }
    }
    colour
}

#[inline(always)]
fn blend<S: Simd>(
    state: &Blend,
    [source, second_source]: [Vector<S>; 2],
    destination: Vector<S>,
    least: Option<f32>,
) -> Vector<S> {
    let constant = within(least, splat_each(source[0].simd, state.colour.to_array()));
    Operands { source: within(least, source), second_source: within(least, second_source), destination, constant }
        .blend(state)
}

vectorised!(
    /// For red, green, blue and perhaps alpha, a byte each.
    fn write_bytes<S: Simd>(simd: S, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
        let opaque = if rows.format.layout.field(Channel::Alpha).is_some() { 0 } else { 0xff00_0000 };
        let writable = Words::splat(simd, writable_bits(rows.format.layout, writing.mask) as u32);
        let mut rows = rows.borrowed();
        // A loop for each case, so that the usual ones decide nothing block by block.
        macro_rules! for_each_block {
            (|$index:ident, $source:ident, $old:ident| $new:expr) => {
                match rows.texel_bytes {
                    3 => for_each_block!(3, |$index, $source, $old| $new),
                    _ => for_each_block!(4, |$index, $source, $old| $new),
                }
            };
            ($size:literal, |$index:ident, $source:ident, $old:ident| $new:expr) => {
                for ($index, block) in blocks.iter().enumerate() {
                    let $source = get_four(simd, writing.colour, $index);
                    rows.update_word(
                        simd,
                        $size,
                        0,
                        block,
                        #[inline(always)]
                        |$old| merge_bits($old, $new | opaque, writable, block.live_lanes(simd)),
                    );
                }
            };
        }
        match (writing.blend, writing.logic_op) {
            (None, None) => for_each_block!(|index, source, old| to_bytes(source)),
            (_, Some(operation)) => for_each_block!(|index, source, old| apply_logic(operation, to_bytes(source), old)),
            (Some(&state), None) => {
                macro_rules! blend_with {
                    ($state:expr) => {{
                        let state = $state;
                        for_each_block!(|index, source, old| to_bytes(blend(
                            &state,
                            [source, get_four(simd, writing.second_source, index)],
                            scale(from_bytes(old | opaque), splat(simd, 1.0 / 255.0)),
                            Some(0.0)
                        )))
                    }};
                }
                match (state.rgb, state.alpha) {
                    (OVER, OVER) => blend_with!(Blend { rgb: OVER, alpha: OVER, ..state }),
                    (GLOW, GLOW) => blend_with!(Blend { rgb: GLOW, alpha: GLOW, ..state }),
                    _ => blend_with!(state),
                }
            }
        }
    }
);

vectorised!(
    /// For every other format.
    fn write_any<S: Simd>(simd: S, writing: &Writing, rows: &mut Rows, blocks: &[Block]) {
        let (layout, size, encodes_srgb) = (rows.format.layout, rows.texel_bytes, writing.srgb && rows.format.srgb);
        let (codec, rows) = (Codec::new(layout, false), &mut rows.borrowed());
        let clamped = (writing.clamps && !layout.is_integer()).then_some(0.0);
        let (state, logic_op) =
            (writing.blend.filter(|_| !layout.is_integer()), writing.logic_op.filter(|_| !is_float(layout)));
        let least = match layout.fields()[0].number.kind {
            Kind::Unorm => Some(0.0),
            Kind::Snorm => Some(-1.0),
            _ => None,
        };
        let writable: [u32; 4] = bytemuck::cast(writable_bits(layout, writing.mask));
        for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.live != 0) {
            rows.update(
                simd,
                size,
                block,
                #[inline(always)]
                |old| {
                    let mut colour = within(clamped, get_four(simd, writing.colour, index));
                    if let Some(state) = state {
                        let stored = codec.decode(&old);
                        let destination = if encodes_srgb { srgb::decode_colour(stored) } else { stored };
                        let second_source = within(clamped, get_four(simd, writing.second_source, index));
                        colour = blend(state, [colour, second_source], destination, least);
                    }
                    let mut new = codec.encode(if encodes_srgb { srgb::encode_colour(colour) } else { colour });
                    for (word, new) in new.iter_mut().enumerate() {
                        if let Some(operation) = logic_op {
                            *new = apply_logic(operation, *new, old[word]);
                        }
                        *new = merge_bits(old[word], *new, Words::splat(simd, writable[word]), block.live_lanes(simd));
                    }
                    new
                },
            );
        }
    }
);
