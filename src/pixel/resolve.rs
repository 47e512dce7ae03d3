//! Making one pixel of its four samples.

use super::{Class, InternalFormat, Kind, Layout, Number, decode, encode, linear_to_srgb, simd::FloatEnv, srgb_table};

/// Fills `to` with the mean of each colour in the rows of `samples`, which are as long. With `linear`, the mean of sRGB
/// colours is that of their light. Integers, depths and stencil indices have no useful mean, and get the first sample.
pub fn resolve(format: &InternalFormat, linear: bool, samples: [&[u8]; 4], to: &mut [u8]) {
    let layout = format.layout;
    if layout.class() != Class::Colour {
        return to.copy_from_slice(samples[0]);
    }
    if layout.fields().iter().any(|field| field.number != Number::new(Kind::Unorm, 8)) {
        return mean_of_floats(layout, samples, to);
    }
    let [a, b, c, d] = samples;
    for (to, (((&a, &b), &c), &d)) in to.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
        *to = ((u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d) + 2) >> 2) as u8;
    }
    if linear && format.srgb {
        mend_srgb_edges(layout, samples, to);
    }
}

/// Replaces the means of the colour bytes whose samples differ. Few do, and the curve is costly.
fn mend_srgb_edges(layout: &Layout, samples: [&[u8]; 4], to: &mut [u8]) {
    const BLOCK: usize = 48;
    let _mode = FloatEnv::enter();
    let (light, colours) = (srgb_table(), if layout.bytes() < 3 { 1 } else { 3 });
    for (to, start) in to.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)) {
        let blocks = samples.map(|row| &row[start..][..to.len()]);
        if blocks[1..].iter().all(|block| *block == blocks[0]) {
            continue;
        }
        for (at, to) in to.iter_mut().enumerate().filter(|(at, _)| at % layout.bytes() < colours) {
            let bytes = blocks.map(|block| block[at]);
            if bytes != [bytes[0]; 4] {
                *to = (linear_to_srgb(mean(bytes.map(|byte| light[usize::from(byte)]))) * 255.0 + 0.5) as u8;
            }
        }
    }
}

fn mean_of_floats(layout: &'static Layout, samples: [&[u8]; 4], to: &mut [u8]) {
    const BLOCK: usize = 64;
    let _mode = FloatEnv::enter();
    let (mut colours, block_bytes) = ([[[0.0; 4]; BLOCK]; 4], BLOCK * layout.bytes());
    for (to, start) in to.chunks_mut(block_bytes).zip((0..).step_by(block_bytes)) {
        let count = to.len() / layout.bytes();
        colours.iter_mut().zip(samples).for_each(|(colours, row)| decode(layout, &row[start..], &mut colours[..count]));
        let [first, rest @ ..] = colours.each_mut().map(|colours| colours.as_flattened_mut());
        for (at, value) in first.iter_mut().enumerate() {
            *value = mean([*value, rest[0][at], rest[1][at], rest[2][at]]);
        }
        encode(layout, &colours[0][..count], to);
    }
}

/// In doubles, so that four equal values give that value however large or small it is.
#[inline(always)]
fn mean(values: [f32; 4]) -> f32 {
    let [a, b, c, d] = values.map(f64::from);
    (((a + b) + (c + d)) / 4.0) as f32
}
