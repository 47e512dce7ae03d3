//! The weights of an ASTC block, which may be fewer than its texels.

use super::integers::{Bits, Range};

const MAX_WEIGHTS: usize = 64;

pub struct Grid {
    size: [usize; 2],
    /// How many weights each point of the grid has: 1 or 2.
    pub planes: usize,
    /// How much of the block they take.
    pub bit_count: u32,
    /// From 0 to 64.
    weights: [u8; MAX_WEIGHTS],
}

impl Grid {
    /// `None` if the block's mode is reserved, or asks for a grid that such a block cannot have.
    pub fn read(block: u128, block_size: [usize; 2]) -> Option<Self> {
        let field = |first: u32, length: u32| Bits(block >> first).take(length) as usize;
        let (a, b, mut flags) = (field(5, 2), field(7, 2), field(9, 2));
        let (size, precision) = match (field(0, 2), field(2, 2)) {
            (0, 0) => return None,
            (0, precision) => match (b, a) {
                (0, _) => ([12, a + 2], precision),
                (1, _) => ([a + 2, 12], precision),
                // This mode spends the two flags on its height.
                (2, _) => ([a + 6, std::mem::take(&mut flags) + 6], precision),
                (_, 0) => ([6, 10], precision),
                (_, 1) => ([10, 6], precision),
                _ => return None,
            },
            (precision, 0) => ([b + 4, a + 2], precision),
            (precision, 1) => ([b + 8, a + 2], precision),
            (precision, 2) => ([a + 2, b + 8], precision),
            (precision, _) => (if b < 2 { [a + 2, b + 6] } else { [b, a + 2] }, precision),
        };
        let (range, planes) = (Range::nth(2 * (precision - 1) + field(4, 1) + 6 * (flags & 1)), 1 + (flags >> 1));
        let count = size[0] * size[1] * planes;
        let bit_count = range.bit_count(count);
        if count > MAX_WEIGHTS || !(24..=96).contains(&bit_count) || size[0] > block_size[0] || size[1] > block_size[1]
        {
            return None;
        }
        let mut weights = [0; MAX_WEIGHTS];
        range.read(Bits(block.reverse_bits()), &mut weights[..count], Range::weight);
        Some(Self { size, planes, bit_count, weights })
    }

    /// A texel's weight in each plane, mixed from the four nearest points of the grid.
    pub fn weights_at(&self, at: [usize; 2], block_size: [usize; 2]) -> [u32; 2] {
        let [x, y] = [0, 1].map(|axis| {
            let step = (1024 + block_size[axis] / 2) / (block_size[axis] - 1);
            (step * at[axis] * (self.size[axis] - 1) + 32) >> 6
        });
        // All in sixteenths.
        let (right, up, corner) = (x & 15, y & 15, (y >> 4) * self.size[0] + (x >> 4));
        let both = (right * up + 8) >> 4;
        let shares =
            [(0, 16 + both - right - up), (1, right - both), (self.size[0], up - both), (self.size[0] + 1, both)];
        [0, self.planes - 1].map(|plane| {
            // A point past the edge has no share.
            let weight = |step: usize| self.weights.get((corner + step) * self.planes + plane).map_or(0, |&w| w.into());
            (shares.iter().map(|&(step, share)| share * weight(step)).sum::<usize>() as u32 + 8) >> 4
        })
    }
}
