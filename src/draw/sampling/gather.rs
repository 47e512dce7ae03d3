//! Copies the texels that the taps name into registers, a word of each at a time, still as they are stored.

use super::places::{Places, Windows, words_at};
use super::taps::Taps;
use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::shuffles::from_fours;
use crate::shader::{BLOCKS, Blocks, Register};
use fearless_simd::{u32x4, u64x2};

/// By word of a texel.
pub type Gathered = [Register; 4];

/// An image's texels. They are padded, so that more than the last can be read.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    pub texel_bytes: usize,
    /// How many words of each are wanted.
    pub words: usize,
}

/// Fills in a corner for each tap. Bit `n` of its index is set for the upper texel along axis `n`.
#[inline(always)]
pub fn gather<S: Simd>(simd: S, source: Source, taps: &mut Taps, corners: &mut [Gathered]) {
    if let [only] = corners {
        return singles(simd, source, &taps.rows[0], taps.blocks, only);
    }
    for (offsets, [first, second]) in taps.rows.iter_mut().zip(corners.as_chunks_mut().0) {
        neighbours(simd, source, offsets, taps.blocks, first, second);
        if !taps.at_edges.is_empty() {
            for at in vectors(simd, taps.at_edges) {
                offsets.set_wide(simd, at, offsets.wide_words(simd, at) + taps.step.wide_words(simd, at));
            }
            singles(simd, source, offsets, taps.at_edges, second);
        }
    }
}

/// The first lane of each four in a vector.
#[inline(always)]
fn fours<S: Simd>(_: S) -> impl Iterator<Item = usize> {
    (0..WideWords::<S>::LEN / 4).map(|four| 4 * four)
}

#[inline(always)]
fn put<S: Simd>(register: &mut Register, at: usize, words: u32x4<S>) {
    words.store_slice(&mut register.all_words_mut()[at % (BLOCKS * LANES)..][..4]);
}

/// The low and the high word of each.
#[inline(always)]
fn split_pairs<S: Simd>(simd: S, [a, b, c, d]: [u64; 4]) -> (u32x4<S>, u32x4<S>) {
    let (first, second) = (u64x2::simd_from(simd, [a, b]), u64x2::simd_from(simd, [c, d]));
    first.bitcast::<u32x4<S>>().deinterleave(second.bitcast::<u32x4<S>>())
}

#[inline(always)]
fn transpose<S: Simd>(simd: S, [a, b, c, d]: [[u32; 4]; 4]) -> [u32x4<S>; 4] {
    let (near, far) = u32x4::simd_from(simd, a).interleave(u32x4::simd_from(simd, c));
    let (other_near, other_far) = u32x4::simd_from(simd, b).interleave(u32x4::simd_from(simd, d));
    let ((x, y), (z, w)) = (near.interleave(other_near), far.interleave(other_far));
    [x, y, z, w]
}

/// Each of the four words at the places goes to a register of its own.
#[inline(always)]
fn put_four_words<S: Simd>(simd: S, places: &Places, at: usize, registers: [&mut Register; 4]) {
    let [x, y, z, w] = registers;
    if WideWords::<S>::LEN < LANES {
        let words = transpose(simd, places.four(0));
        return [x, y, z, w].into_iter().zip(words).for_each(|(register, words)| put(register, at, words));
    }
    for lane in (0..WideWords::<S>::LEN).step_by(LANES) {
        let ([a, b, c, d], [e, f, g, h]) = (places.four(lane), places.four(lane + 4));
        let (words, block) = (from_fours(simd, &[a, b, c, d, e, f, g, h]), (at + lane) / LANES);
        x.set_words(block, words[0]);
        y.set_words(block, words[1]);
        z.set_words(block, words[2]);
        w.set_words(block, words[3]);
    }
}

vectorised!(
    fn singles<S: Simd>(simd: S, source: Source, offsets: &Register, blocks: Blocks, texels: &mut Gathered) {
        for at in vectors(simd, blocks) {
            if source.words == 1 {
                texels[0].set_wide(simd, at, words_at(simd, source.bytes, offsets, at));
                continue;
            }
            let places = Places::new(simd, source.bytes, offsets, at);
            match source.words {
                2 => {
                    for lane in fours(simd) {
                        let (low, high) = split_pairs(simd, places.four(lane));
                        put(&mut texels[0], at + lane, low);
                        put(&mut texels[1], at + lane, high);
                    }
                }
                _ => put_four_words(simd, &places, at, texels.each_mut()),
            }
        }
    }
);

vectorised!(
    /// The texel at each offset and the next in memory, with one load for both if they are small enough.
    fn neighbours<S: Simd>(
        simd: S,
        source: Source,
        offsets: &Register,
        blocks: Blocks,
        first: &mut Gathered,
        second: &mut Gathered,
    ) {
        match source.texel_bytes {
            1 => small_neighbours::<S, 1>(simd, source.bytes, offsets, blocks, [&mut first[0], &mut second[0]]),
            2 => small_neighbours::<S, 2>(simd, source.bytes, offsets, blocks, [&mut first[0], &mut second[0]]),
            3 => small_neighbours::<S, 3>(simd, source.bytes, offsets, blocks, [&mut first[0], &mut second[0]]),
            4 => small_neighbours::<S, 4>(simd, source.bytes, offsets, blocks, [&mut first[0], &mut second[0]]),
            8 => {
                for at in vectors(simd, blocks) {
                    let places = Places::new(simd, source.bytes, offsets, at);
                    let ([x, y, ..], [z, w, ..]) = (&mut *first, &mut *second);
                    put_four_words(simd, &places, at, [x, y, z, w]);
                }
            }
            size => {
                singles(simd, source, offsets, blocks, first);
                singles(simd, Source { bytes: &source.bytes[size..], ..source }, offsets, blocks, second);
            }
        }
    }
);

#[inline(always)]
fn small_neighbours<S: Simd, const SIZE: usize>(
    simd: S,
    bytes: &[u8],
    offsets: &Register,
    blocks: Blocks,
    [first, second]: [&mut Register; 2],
) {
    for at in vectors(simd, blocks) {
        if let Some(windows) = Windows::find(simd, bytes, offsets, at) {
            let own = windows.words(simd, 0);
            first.set_wide(simd, at, own);
            second.set_wide(simd, at, if SIZE <= 2 { own >> (8 * SIZE as u32) } else { windows.words(simd, SIZE) });
            continue;
        }
        let places = Places::new(simd, bytes, offsets, at);
        for lane in fours(simd) {
            let (own, next) = if SIZE <= 2 {
                let both = u32x4::simd_from(simd, places.four::<u32>(lane));
                (both, both >> (8 * SIZE as u32))
            } else {
                let (low, high) = split_pairs(simd, places.four(lane));
                (low, if SIZE == 4 { high } else { low >> 24 | high << 8 })
            };
            put(first, at + lane, own);
            put(second, at + lane, next);
        }
    }
}
