//! Between the two rows of a block in a buffer, whatever the size of its texels, and vectors of their words.

use super::queue::BLOCK_WIDTH;
use crate::draw::codec::Texels;
use crate::draw::lanes::*;
use crate::draw::shuffles::{from_fours, from_pairs, to_fours, to_pairs};
use bytemuck::{Pod, cast, pod_read_unaligned};
use fearless_simd::{u8x32, u16x8, u32x4};

/// Within a row: from four texels of three bytes to four words, and back. The last byte of each word is surplus.
const SPREAD: [u8; 16] = [0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11];
const CLOSE_UP: [u8; 16] = [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 15, 15, 15, 15];

#[inline(always)]
fn both<T: Pod>([lower, upper]: [&[u8]; 2]) -> [T; 2] {
    [pod_read_unaligned(lower), pod_read_unaligned(upper)]
}

#[inline(always)]
fn shuffle_rows<S: Simd>(words: Words<S>, pattern: [u8; 16]) -> Words<S> {
    words.swizzle_dyn_within_blocks(u8x32::simd_from(words.simd, cast::<_, [u8; 32]>([pattern; 2])))
}

#[inline(always)]
fn of_rows<S: Simd>(simd: S, [lower, upper]: [[u32; BLOCK_WIDTH]; 2]) -> Words<S> {
    u32x4::simd_from(simd, lower).combine(u32x4::simd_from(simd, upper))
}

/// Each row holds exactly four texels of `size` bytes.
#[inline(always)]
pub fn load<S: Simd>(simd: S, size: usize, rows: [&[u8]; 2]) -> Texels<S> {
    match size {
        2 => {
            let (lower, upper) = u16x8::simd_from(simd, cast::<_, [u16; LANES]>(both::<u64>(rows))).widen();
            [lower.combine(upper); 4]
        }
        3 => {
            let [[a, b, c], [d, e, f]] = both::<[u32; 3]>(rows);
            [shuffle_rows(of_rows(simd, [[a, b, c, 0], [d, e, f, 0]]), SPREAD); 4]
        }
        4 => [of_rows(simd, both(rows)); 4],
        8 => {
            // Read in halves of a row, which keeps the compiler from taking them through the stack.
            let ([a, c], [b, d]) = (both([&rows[0][..16], &rows[1][..16]]), both([&rows[0][16..], &rows[1][16..]]));
            let [first, second] = from_pairs(simd, [a, b, c, d]);
            [first, second, first, second]
        }
        16 => from_fours(simd, &cast(both::<[[u32; 4]; BLOCK_WIDTH]>(rows))),
        _ => from_fours(simd, &load_each(size, rows)),
    }
}

/// The lower row goes to the start of `bytes`, and then the other from `upper` to the end.
#[inline(always)]
pub fn store<S: Simd>(texels: Texels<S>, size: usize, bytes: &mut [u8], upper: usize) {
    #[inline(always)]
    fn put<T: Pod>(rows: [T; 2], length: usize, bytes: &mut [u8], upper: usize) {
        bytes[..length].copy_from_slice(&bytemuck::bytes_of(&rows[0])[..length]);
        bytes[upper..].copy_from_slice(&bytemuck::bytes_of(&rows[1])[..length]);
    }
    let (lower_words, upper_words) = if size == 3 { shuffle_rows(texels[0], CLOSE_UP) } else { texels[0] }.split();
    match size {
        2 => put::<u64>(cast(*lower_words.narrow(upper_words)), 8, bytes, upper),
        3 => put([*lower_words, *upper_words], 12, bytes, upper),
        4 => put([*lower_words, *upper_words], 16, bytes, upper),
        8 => put::<[u64; BLOCK_WIDTH]>(cast(to_pairs([texels[0], texels[1]])), 32, bytes, upper),
        16 => put::<[[u32; 4]; BLOCK_WIDTH]>(cast(to_fours(texels)), 64, bytes, upper),
        _ => store_each(&to_fours(texels), size, bytes, upper),
    }
}

/// Visits the bytes of each lane, with code of its own for each size that is left.
#[inline(always)]
fn for_each_texel(size: usize, mut visit: impl FnMut(usize, usize)) {
    match size {
        1 => (0..LANES).for_each(|lane| visit(lane, 1)),
        6 => (0..LANES).for_each(|lane| visit(lane, 6)),
        _ => (0..LANES).for_each(|lane| visit(lane, 12)),
    }
}

#[inline(never)]
fn load_each(size: usize, rows: [&[u8]; 2]) -> [[u32; 4]; LANES] {
    let mut texels = [[0u8; 16]; LANES];
    for_each_texel(
        size,
        #[inline(always)]
        |lane, size| {
            texels[lane][..size].copy_from_slice(&rows[lane / BLOCK_WIDTH][lane % BLOCK_WIDTH * size..][..size])
        },
    );
    cast(texels)
}

#[inline(never)]
fn store_each(texels: &[[u32; 4]; LANES], size: usize, bytes: &mut [u8], upper: usize) {
    for_each_texel(
        size,
        #[inline(always)]
        |lane, size| {
            let start = lane / BLOCK_WIDTH * upper + lane % BLOCK_WIDTH * size;
            bytes[start..][..size].copy_from_slice(&bytemuck::bytes_of(&texels[lane])[..size]);
        },
    );
}
