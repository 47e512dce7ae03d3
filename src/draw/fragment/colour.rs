//! The alpha test, and the way of finished colours into a buffer.

use super::band::Rows;
use super::blend::{Operands, apply_logic};
use super::queue::{BLOCK_WIDTH, Block, Queue};
use crate::draw::encoding::{MAX_TEXEL_BYTES, is_float, writable_bits};
use crate::draw::lanes::*;
use crate::draw::scene::{AlphaTest, Settings};
use crate::draw::state::{Blend, BlendEquation, BlendFactor, BlendFunction};
use crate::pixel::{self, Channel, Kind, Number};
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
            None => alpha,
        }
    }
}

/// Integer buffers stay as they are: what a colour of floats leaves in them is undefined.
pub fn write<S: Simd>(simd: S, settings: &Settings, rows: &mut Rows, blocks: &[Block], colour: [&Register; 4]) {
    let (layout, encodes_srgb) = (rows.format.layout, settings.srgb && rows.format.srgb);
    let is_rgb_bytes =
        layout.field(Channel::Blue).is_some_and(|blue| blue.number == Number::new(Kind::Unorm, 8) && blue.offset == 16);
    if is_rgb_bytes && !encodes_srgb {
        write_bytes(simd, settings, rows, blocks, colour);
    } else if !layout.is_integer() {
        for (index, &block) in blocks.iter().enumerate() {
            write_any(simd, settings, rows, block, colour, index);
        }
    }
}

#[inline(always)]
fn blend<S: Simd>(simd: S, state: &Blend, source: Vector<S>, destination: Vector<S>, clamps: bool) -> Vector<S> {
    let constant = splat_each(simd, if clamps { state.colour.saturate() } else { state.colour }.to_array());
    Operands { source: if clamps { saturate_each(source) } else { source }, destination, constant }.blend(state)
}

vectorised!(
    /// For red, green, blue and perhaps alpha, a byte each.
    fn write_bytes<S: Simd>(simd: S, settings: &Settings, rows: &mut Rows, blocks: &[Block], colour: [&Register; 4]) {
        let opaque = if rows.format.layout.field(Channel::Alpha).is_some() { 0 } else { 0xff00_0000 };
        let writable = Words::splat(simd, writable_bits(rows.format.layout, settings.colour_mask) as u32);
        let mut rows = rows.words(0);
        // A loop for each case, so that the usual ones decide nothing block by block.
        macro_rules! for_each_block {
            (|$source:ident, $old:ident| $new:expr) => {
                for (index, block) in blocks.iter().enumerate() {
                    let $source = get_four(simd, colour, index);
                    rows.update(
                        simd,
                        block,
                        #[inline(always)]
                        |$old| merge_bits($old, $new | opaque, writable, block.live_lanes(simd)),
                    );
                }
            };
        }
        match (settings.blend, settings.logic_op) {
            (None, None) => for_each_block!(|source, old| to_bytes(source)),
            (_, Some(operation)) => for_each_block!(|source, old| apply_logic(operation, to_bytes(source), old)),
            (Some(state), None) => {
                macro_rules! blend_with {
                    ($state:expr) => {{
                        let state = $state;
                        for_each_block!(|source, old| to_bytes(blend(
                            simd,
                            &state,
                            source,
                            scale(from_bytes(old | opaque), splat(simd, 1.0 / 255.0)),
                            true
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
    /// For every other format, through the general converter.
    fn write_any<S: Simd>(
        simd: S,
        settings: &Settings,
        rows: &mut Rows,
        block: Block,
        colour: [&Register; 4],
        index: usize,
    ) {
        let (layout, size, encodes_srgb) = (rows.format.layout, rows.texel_bytes, settings.srgb && rows.format.srgb);
        let mut texels = [0; LANES * MAX_TEXEL_BYTES];
        let mut colour = get_four(simd, colour, index);
        if settings.clamps_colour {
            colour = saturate_each(colour);
        }
        if let Some(state) = &settings.blend {
            for lane in set_bits(block.live.into()) {
                texels[lane * size..][..size].copy_from_slice(rows.span(block.pixel(lane), 1));
            }
            let mut destination = [[0.0; 4]; LANES];
            pixel::decode(layout, &texels[..LANES * size], &mut destination);
            if encodes_srgb {
                convert_rgb(&mut destination, pixel::srgb_to_linear);
            }
            colour = blend(simd, state, colour, from_elements(simd, &destination), !is_float(layout));
        }
        let mut colours = to_elements(colour);
        if encodes_srgb {
            convert_rgb(&mut colours, pixel::linear_to_srgb);
        }
        pixel::encode(layout, &colours, &mut texels[..LANES * size]);
        merge(settings, rows, block, &texels);
    }
);

fn convert_rgb(colours: &mut [[f32; 4]], convert: fn(f32) -> f32) {
    colours.iter_mut().flat_map(|colour| &mut colour[..3]).for_each(|value| *value = convert(*value));
}

/// Stores encoded texels through the logical operation and the colour mask.
fn merge(settings: &Settings, rows: &mut Rows, block: Block, texels: &[u8]) {
    let (layout, size) = (rows.format.layout, rows.texel_bytes);
    if block.live == u8::MAX && settings.logic_op.is_none() && settings.colour_mask == [true; 4] {
        for lane in [0, BLOCK_WIDTH] {
            rows.span(block.pixel(lane), BLOCK_WIDTH).copy_from_slice(&texels[lane * size..][..BLOCK_WIDTH * size]);
        }
        return;
    }
    let writable = writable_bits(layout, settings.colour_mask).to_le_bytes();
    let operation = settings.logic_op.filter(|_| !is_float(layout));
    for lane in set_bits(block.live.into()) {
        for ((old, &new), writable) in
            rows.span(block.pixel(lane), 1).iter_mut().zip(&texels[lane * size..]).zip(writable)
        {
            let new = operation.map_or(new, |operation| apply_logic(operation, new, *old));
            *old ^= (*old ^ new) & writable;
        }
    }
}
