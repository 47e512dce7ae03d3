//! The nearest texel. Each lane gets the bits that the general way would give it.
//!
//! There is so little to do for a vector that the usual cases gain from loops with no choices in them.

use super::{Outputs, Reading, borrowed, deliver};
use crate::draw::lanes::*;
use crate::draw::sampling::places::words_at;
use crate::draw::sampling::taps::position;
use crate::draw::sampling::wide::*;
use crate::objects::texture::Wrap;
use crate::shader::{Blocks, Register};

vectorised!(
    pub fn fetch<S: Simd>(
        simd: S,
        bytes: &[u8],
        offsets: &Register,
        blocks: Blocks,
        share: Option<&Register>,
        outputs: &mut Outputs,
    ) {
        match (share, borrowed(outputs)) {
            (None, all @ [Some(_), Some(_), Some(_), Some(_)]) => fetch_as(simd, bytes, offsets, blocks, None, all),
            (None, three @ [Some(_), Some(_), Some(_), None]) => fetch_as(simd, bytes, offsets, blocks, None, three),
            (share, outputs) => fetch_as(simd, bytes, offsets, blocks, share, outputs),
        }
    }
);

#[inline(always)]
fn fetch_as<S: Simd>(
    simd: S,
    bytes: &[u8],
    offsets: &Register,
    blocks: Blocks,
    share: Option<&Register>,
    mut outputs: Outputs,
) {
    for at in vectors(simd, blocks) {
        let texels = words_at(simd, bytes, offsets, at);
        deliver(
            simd,
            &mut outputs,
            share,
            at,
            #[inline(always)]
            |byte| normalised::<S>(texels, byte),
        );
    }
}

vectorised!(
    pub fn locate<S: Simd>(simd: S, reading: &Reading, offsets: &mut Register) {
        match reading.sampler.axes {
            1 => locate_along::<S, 1>(simd, reading, offsets),
            2 => locate_along::<S, 2>(simd, reading, offsets),
            _ => locate_along::<S, 3>(simd, reading, offsets),
        }
    }
);

#[inline(always)]
fn locate_along<S: Simd, const AXES: usize>(simd: S, reading: &Reading, offsets: &mut Register) {
    let (wraps, has_offset) = (reading.sampler.wrap, reading.probe.offset != [0; 3]);
    let all_are = |wrap: Wrap| !has_offset && wraps[..AXES] == [wrap; AXES];
    if all_are(Wrap::ClampToEdge) {
        locate_as::<S, AXES>(simd, reading, [Wrap::ClampToEdge; 3], false, offsets);
    } else if all_are(Wrap::Repeat) {
        locate_as::<S, AXES>(simd, reading, [Wrap::Repeat; 3], false, offsets);
    } else {
        locate_as::<S, AXES>(simd, reading, wraps, true, offsets);
    }
}

#[inline(always)]
fn locate_as<S: Simd, const AXES: usize>(
    simd: S,
    &Reading { level, probe, blocks, .. }: &Reading,
    wraps: [Wrap; 3],
    shifts_coordinates: bool,
    offsets: &mut Register,
) {
    let (axes, registers, zero) = (level.axes, probe.at, wide_splat(simd, 0.0));
    let shifts: [f32; AXES] = std::array::from_fn(|axis| probe.shift(axis, level));
    for at in vectors(simd, blocks) {
        let mut offset = WideInts::<S>::splat(simd, 0);
        for axis in 0..AXES {
            let mut coordinate = registers[axis].wide(simd, at);
            if shifts_coordinates {
                coordinate += shifts[axis];
            }
            let texel = match wraps[axis] {
                Wrap::Repeat => position(Wrap::Repeat, &axes[axis], coordinate, zero),
                _ => position(Wrap::ClampToEdge, &axes[axis], coordinate, zero),
            };
            offset += texel.to_int::<WideInts<S>>() * axes[axis].stride;
        }
        offsets.set_wide(simd, at, offset);
    }
}

/// One byte of each word, over 255. For every byte the two products round as the division would, and take less time.
#[inline(always)]
fn normalised<S: Simd>(words: WideWords<S>, byte: usize) -> WideFloats<S> {
    let (bits, one) = if byte == 3 { (words >> 24, 1) } else { (words & (0xff << (8 * byte)), 1 << (8 * byte)) };
    bits.cast_signed().to_float::<WideFloats<S>>() * 3.0 * (1.0 / 765.0 / one as f32)
}
