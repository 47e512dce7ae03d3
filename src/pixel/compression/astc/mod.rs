//! Decoding ASTC blocks of the low dynamic range profile (`KHR_texture_compression_astc_ldr`, appendix C.2).
//!
//! The texels of a block fall into up to four partitions. Each has two end colours, and a grid of weights says how far
//! between them a texel lies.

mod ends;
mod grid;
mod integers;

use grid::Grid;
use integers::{Bits, Range};

/// What an illegal block shows, and so does a partition of high dynamic range.
const ERROR_COLOUR: [u8; 4] = [255, 0, 255, 255];
/// The most numbers that the ends of all partitions may take.
const MAX_END_VALUES: usize = 18;

/// `texels` are those of the block, in rows of `width`.
pub fn decode(block: [u8; 16], width: usize, texels: &mut [[u8; 4]]) {
    let (block, size) = (u128::from_le_bytes(block), [width, texels.len() / width]);
    if block & 0x1ff == 0x1fc {
        return texels.fill(one_colour(Bits(block >> 9)).unwrap_or(ERROR_COLOUR));
    }
    let Some(contents) = Contents::read(block, size) else { return texels.fill(ERROR_COLOUR) };
    let is_small = texels.len() < 31;
    for (index, texel) in texels.iter_mut().enumerate() {
        let at = [index % width, index / width];
        let [first, second] = contents.ends[contents.partitions.of(at, is_small)];
        let weights = contents.grid.weights_at(at, size);
        *texel = std::array::from_fn(|channel| {
            let weight = weights[usize::from(contents.second_plane_channel == Some(channel))];
            ((u32::from(first[channel]) * (64 - weight) + u32::from(second[channel]) * weight + 32) >> 6) as u8
        });
    }
}

/// A void-extent block, after its mark.
fn one_colour(mut bits: Bits) -> Option<[u8; 4]> {
    let (is_float, reserved) = (bits.take(1) == 1, bits.take(2));
    let extent: [u32; 4] = std::array::from_fn(|_| bits.take(13));
    let is_sound = extent == [0x1fff; 4] || extent[0] < extent[1] && extent[2] < extent[3];
    (!is_float && reserved == 3 && is_sound).then(|| std::array::from_fn(|_| (bits.take(16) >> 8) as u8))
}

struct Contents {
    grid: Grid,
    /// The channel that has weights of its own.
    second_plane_channel: Option<usize>,
    partitions: Partitions,
    /// By partition.
    ends: [[[u8; 4]; 2]; 4],
}

impl Contents {
    /// `None` for an illegal block.
    fn read(block: u128, size: [usize; 2]) -> Option<Self> {
        let (grid, mut bits) = (Grid::read(block, size)?, Bits(block >> 11));
        let count = bits.take(2) + 1;
        let seed = if count > 1 { bits.take(10) } else { 0 };
        // What has no room in the header lies below the weights, which fill the block from the top.
        let mut top = 128 - grid.bit_count;
        let mut take_from_top = |length: u32| {
            top -= length;
            Bits(block >> top).take(length)
        };
        let modes = match if count > 1 { bits.take(2) } else { 0 } {
            0 => [bits.take(4); 4],
            class => mixed_modes(class - 1, count, Bits((bits.take(4) | take_from_top(3 * count - 4) << 4).into())),
        };
        let second_plane_channel = (grid.planes == 2).then(|| take_from_top(2) as usize);
        let (modes, room) = (&modes[..count as usize], top.checked_sub(if count > 1 { 29 } else { 17 })?);
        let value_count = modes.iter().map(|&mode| ends::value_count(mode)).sum();
        if value_count > MAX_END_VALUES || count == 4 && grid.planes == 2 {
            return None;
        }

        let (range, mut values) = (Range::widest_for_ends(value_count, room)?, [0; MAX_END_VALUES]);
        range.read(bits, &mut values[..value_count], Range::end_value);
        let (mut ends, mut rest) = ([[ERROR_COLOUR; 2]; 4], &values[..]);
        for (pair, &mode) in ends.iter_mut().zip(modes) {
            *pair = ends::decode(mode, rest.split_off(..ends::value_count(mode))?).unwrap_or(*pair);
        }
        Some(Self { grid, second_plane_channel, partitions: Partitions::new(count, seed), ends })
    }
}

/// The end modes of partitions that do not share one. Each is of the `class` or of the next.
fn mixed_modes(class: u32, count: u32, mut bits: Bits) -> [u32; 4] {
    let next_class = bits.take(count);
    [0, 1, 2, 3].map(|partition| (class + (next_class >> partition & 1)) << 2 | bits.take(2))
}

/// Each partition is a sawtooth over the block, and a texel belongs to the one that is highest there.
struct Partitions {
    count: usize,
    teeth: [Sawtooth; 4],
}

struct Sawtooth {
    slopes: [u32; 2],
    start: u32,
}

impl Partitions {
    fn new(count: u32, seed: u32) -> Self {
        let noise = scramble(seed + (count - 1) * 1024);
        let mut shifts = [if count == 3 { 6 } else { 5 }, if seed & 2 != 0 { 4 } else { 5 }];
        shifts.rotate_left(seed as usize & 1);
        let teeth = std::array::from_fn(|partition| Sawtooth {
            slopes: [0, 1].map(|axis| (noise >> (8 * partition + 4 * axis) & 15).pow(2) >> shifts[axis]),
            start: noise >> (14 - 4 * partition),
        });
        Self { count: count as usize, teeth }
    }

    fn of(&self, at: [usize; 2], is_small_block: bool) -> usize {
        let [x, y] = at.map(|coordinate| (coordinate as u32) << u32::from(is_small_block));
        let height = |Sawtooth { slopes, start }: &Sawtooth| (slopes[0] * x + slopes[1] * y + start) & 63;
        // Of equal ones `max_by_key` takes the last, and the first must win.
        (0..self.count).rev().max_by_key(|&partition| height(&self.teeth[partition])).unwrap_or(0)
    }
}

fn scramble(seed: u32) -> u32 {
    let stirred = (seed ^ seed >> 15).wrapping_mul(0xeede_0891);
    let stirred = (stirred ^ stirred >> 5).wrapping_mul(0x1_0001);
    let stirred = [7, 3].into_iter().fold(stirred, |value, shift| value ^ value >> shift);
    let stirred = stirred ^ stirred << 6;
    stirred ^ stirred >> 17
}
