//! Encoding BPTC. Only the modes with one subset are used: each is tried with the ends of the line along which the
//! texels vary most, and the decoder says what its codes then stand for.

use super::{Patch, WidePatch};
use glam::{Mat4, Vec4};

type Texels = [Vec4; 16];

const COLOUR: Vec4 = Vec4::new(1.0, 1.0, 1.0, 0.0);

/// A block as far as it has been written, from its lowest bit on.
#[derive(Clone, Copy, Default)]
struct Block {
    bits: u128,
    length: u32,
    /// The sum of the squared differences, in the channels that have their codes.
    error: f32,
}

impl Block {
    fn push(&mut self, value: i32, width: u32) {
        self.bits |= (value as u128 & ((1 << width) - 1)) << self.length;
        self.length += width;
    }

    /// The first code lacks its highest bit, which is 0.
    fn push_codes(&mut self, codes: [i32; 16], width: u32) {
        (0..).zip(codes).for_each(|(texel, code)| self.push(code, width - u32::from(texel == 0)));
    }

    /// Adds the code that comes nearest to each texel in these `channels`.
    fn push_nearest(&mut self, texels: &Texels, channels: Vec4, width: u32, decode: impl Fn(u128) -> Texels) {
        let mut ramp = *self;
        ramp.push_codes(std::array::from_fn(|code| code as i32), width);
        let palette = decode(ramp.bits);
        let codes = std::array::from_fn(|texel| {
            let usable = &palette[..1 << (width - u32::from(texel == 0))];
            let errors = usable.iter().map(|&value| ((value - texels[texel]) * channels).length_squared());
            let (code, error) = (0..).zip(errors).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            self.error += error;
            code
        });
        self.push_codes(codes, width);
    }
}

fn best(blocks: impl IntoIterator<Item = Block>) -> [u8; 16] {
    blocks.into_iter().min_by(|a, b| a.error.total_cmp(&b.error)).unwrap_or_default().bits.to_le_bytes()
}

/// The ends of the line that fits these `channels` best. The first texel is nearer to the first end.
fn ends(texels: &Texels, channels: Vec4) -> [Vec4; 2] {
    let mean = texels.iter().sum::<Vec4>() / 16.0;
    let offsets = texels.map(|texel| (texel - mean) * channels);
    let covariance: Mat4 = offsets.iter().map(|&v| Mat4::from_cols(v * v.x, v * v.y, v * v.z, v * v.w)).sum();
    // The channel that varies most is a start that cannot be at right angles to the whole variation.
    let start = covariance.col(offsets.iter().map(|&v| v * v).sum::<Vec4>().max_position());
    let axis = (0..3).fold(start, |axis, _| covariance * axis.normalize_or_zero()).normalize_or_zero();
    let along = offsets.map(|offset| offset.dot(axis));
    let (least, greatest) = (along.into_iter().fold(0.0, f32::min), along.into_iter().fold(0.0, f32::max));
    let ends = if along[0] - least <= greatest - along[0] { [least, greatest] } else { [greatest, least] };
    ends.map(|end| mean + axis * end)
}

fn of_bytes(patch: &Patch) -> Texels {
    patch.map(|texel| Vec4::from(texel.map(f32::from)))
}

fn decode_bytes(bits: u128) -> Texels {
    let mut patch = Patch::default();
    bcdec_rs::bc7(&bits.to_le_bytes(), patch.as_flattened_mut(), 16);
    of_bytes(&patch)
}

pub fn encode(patch: &Patch) -> [u8; 16] {
    let texels = &of_bytes(patch);
    let line = ends(texels, Vec4::ONE);
    // An opaque block must stay opaque, which takes odd ends.
    let is_opaque = patch.iter().all(|texel| texel[3] == u8::MAX);
    let lowest_bits = [[1, 1], [0, 0], [0, 1], [1, 0]].into_iter().take(if is_opaque { 1 } else { 4 });
    best(lowest_bits.map(|lowest| with_joint_alpha(texels, line, lowest)).chain([with_own_alpha(texels)]))
}

/// Mode 6: sixteen steps for all channels. Each end has seven bits a channel, and one lowest bit for all.
fn with_joint_alpha(texels: &Texels, ends: [Vec4; 2], lowest_bits: [i32; 2]) -> Block {
    let mut block = Block::default();
    block.push(1 << 6, 7);
    for channel in 0..4 {
        for (end, lowest) in ends.into_iter().zip(lowest_bits) {
            block.push(((end[channel] - lowest as f32) / 2.0).round().clamp(0.0, 127.0) as i32, 7);
        }
    }
    lowest_bits.into_iter().for_each(|lowest| block.push(lowest, 1));
    block.push_nearest(texels, Vec4::ONE, 4, decode_bytes);
    block
}

/// Mode 5: four steps for the colour, and four for alpha.
fn with_own_alpha(texels: &Texels) -> Block {
    let (mut block, colours, alphas) = (Block::default(), ends(texels, COLOUR), ends(texels, Vec4::W));
    block.push(1 << 5, 8);
    for channel in 0..3 {
        colours.iter().for_each(|end| block.push((end[channel] * 127.0 / 255.0).round().clamp(0.0, 127.0) as i32, 7));
    }
    alphas.iter().for_each(|end| block.push(end.w.round().clamp(0.0, 255.0) as i32, 8));
    block.push_nearest(texels, COLOUR, 2, decode_bytes);
    block.push_nearest(texels, Vec4::W, 2, decode_bytes);
    block
}

pub fn decode_halves(block: &[u8], signed: bool) -> WidePatch {
    let mut halves = [[0; 3]; 16];
    bcdec_rs::bc6h_half(block, halves.as_flattened_mut(), 12, signed);
    halves.map(|[r, g, b]| [r, g, b, 0])
}

/// The formats of floats mix the bits of halves as if they were integers, so these are what is fitted.
fn of_halves(patch: &WidePatch, signed: bool) -> Texels {
    const GREATEST: u16 = 0x7bff;
    const INFINITY: u16 = GREATEST + 1;
    let value = |half: u16| match (half & 0x7fff, half >> 15) {
        (magnitude, _) if magnitude > INFINITY => 0.0,
        (magnitude, 0) => f32::from(magnitude.min(GREATEST)),
        (magnitude, _) if signed => -f32::from(magnitude.min(GREATEST)),
        _ => 0.0,
    };
    patch.map(|texel| Vec4::from(texel.map(value)))
}

pub fn encode_halves(patch: &WidePatch, signed: bool) -> [u8; 16] {
    let texels = &of_halves(patch, signed);
    let line = ends(texels, COLOUR);
    best([(0b01111, 16), (0b01011, 12), (0b00111, 11), (0b00011, 10)].map(|(mode, width)| {
        let mut block = Block::default();
        block.push(mode, 5);
        push_float_ends(&mut block, line, width, signed);
        block.push_nearest(texels, COLOUR, 4, |bits| of_halves(&decode_halves(&bits.to_le_bytes(), signed), signed));
        block
    }))
}

/// The first end has `width` bits a channel. The second has the rest of twenty, and if those are fewer it is a distance.
fn push_float_ends(block: &mut Block, ends: [Vec4; 2], width: u32, signed: bool) {
    let (scale, least, greatest) = if signed { (32.0, -32767.0, 32767.0) } else { (64.0, 0.0, 65535.0) };
    let quantise = |value: f32| {
        let whole = (value.abs() * scale / 31.0).ceil().copysign(value).clamp(least, greatest);
        whole as i32 / (1 << (16 - width))
    };
    let ([first, second], rest) = (ends.map(|end| [end.x, end.y, end.z].map(quantise)), 20 - width);
    first.iter().for_each(|&value| block.push(value, 10));
    for (first, second) in first.into_iter().zip(second) {
        let distance = (second - first).clamp(-1 << (rest - 1), (1 << (rest - 1)) - 1);
        block.push(if rest == width { second } else { distance }, rest);
        (10..width).rev().for_each(|bit| block.push(first >> bit, 1));
    }
}
