//! Fragments on their way through the pipeline: blocks of four pixels by two, and the shapes that they came from.

use crate::draw::lanes::*;
use crate::draw::scene::{Command, Part, Shape};
use crate::objects::SAMPLES;
use crate::shader::{BLOCKS, Values};
use glam::Vec2;

pub const BLOCK_WIDTH: usize = 4;
pub const BLOCK_HEIGHT: usize = 2;
/// The column of each lane within its block.
pub const BLOCK_COLUMNS: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3];

/// The booleans for each set of lanes. Loading them leaves the arithmetic units, which are the busier, alone.
#[repr(align(64))]
struct LaneMasks([[i32; LANES]; 1 << LANES]);

static LANE_MASKS: LaneMasks = {
    let (mut masks, mut index) = ([[0; _]; _], 0);
    while index < LANES << LANES {
        let (set, lane) = (index / LANES, index % LANES);
        masks[set][lane] = -((set >> lane & 1) as i32);
        index += 1;
    }
    LaneMasks(masks)
};

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Block {
    /// Of the lower left pixel.
    pub position: [u16; 2],
    /// The same, measured from the origin of the setup.
    pub corner: Vec2,
    /// The lanes that hold a fragment, by bit.
    pub live: u8,
    /// An index into `Queue::setups`.
    pub setup: u8,
}

impl Block {
    #[inline(always)]
    pub fn live_lanes<S: Simd>(&self, simd: S) -> Mask<S> {
        Mask::from_vector(LANE_MASKS.0[usize::from(self.live)].simd_into(simd))
    }

    /// The lanes of the two-by-two quads that hold a fragment, by bit. Derivatives need them all.
    #[inline(always)]
    pub fn live_quads(&self) -> u8 {
        let columns = self.live | self.live >> BLOCK_WIDTH;
        ((columns | columns >> 1) & 0b0101) * 0b0011_0011
    }

    /// The way from the origin of the setup to the centre of each pixel.
    #[inline(always)]
    pub fn offsets<S: Simd>(&self, simd: S) -> [Floats<S>; 2] {
        centres_from(simd, self.corner)
    }

    /// The window coordinates of each pixel.
    #[inline(always)]
    pub fn centres<S: Simd>(&self, simd: S) -> [Floats<S>; 2] {
        centres_from(simd, Vec2::new(self.position[0].into(), self.position[1].into()))
    }

    /// The column and row of a lane's pixel.
    #[inline(always)]
    pub fn pixel(&self, lane: usize) -> [usize; 2] {
        [usize::from(self.position[0]) + lane % BLOCK_WIDTH, usize::from(self.position[1]) + lane / BLOCK_WIDTH]
    }

    #[inline(always)]
    pub fn setup(&self) -> usize {
        usize::from(self.setup) % BLOCKS
    }
}

#[inline(always)]
fn centres_from<S: Simd>(simd: S, corner: Vec2) -> [Floats<S>; 2] {
    let x = Floats::simd_from(simd, [0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5]);
    let y = Floats::simd_from(simd, [0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5]);
    [x + corner.x, y + corner.y]
}

#[inline(always)]
pub fn along<S: Simd>(slope: Vec2, [x, y]: [Floats<S>; 2]) -> Floats<S> {
    x * slope.x + y * slope.y
}

/// What a pixel rectangle holds for each live lane of a block.
#[inline(always)]
pub fn pixel_data<T: bytemuck::Pod>(part: &Part, command: &Command, data: u32, block: &Block) -> [T; LANES] {
    let columns = command.area.columns();
    let values: &[T] = bytemuck::cast_slice(&part.data[data as usize..][..columns.len() * size_of::<T>() / 4]);
    std::array::from_fn(|lane| values[block.pixel(lane)[0].saturating_sub(columns.start).min(values.len() - 1)])
}

/// How a shape's values vary over the window. Slopes are per pixel, from `origin`, where the first vertex is.
#[derive(Clone, Copy, Default)]
pub struct Setup {
    pub command: u32,
    pub origin: Vec2,
    pub depth: f32,
    pub depth_slope: Vec2,
    /// Of the weights of the second and third vertex, without perspective.
    pub window_slopes: [Vec2; 2],
    /// With perspective, the second and third vertex weigh `weight / (1 + divisor)`.
    pub weight_slopes: [Vec2; 2],
    pub divisor_slope: Vec2,
    pub vertices: [u32; 3],
    pub provoking: u32,
    pub primitive_id: u32,
    pub side: u8,
}

impl Setup {
    /// The depths of one of the shape's blocks.
    #[inline(always)]
    pub fn depths<S: Simd>(&self, simd: S, block: &Block, [least, greatest]: [f32; 2]) -> Floats<S> {
        (along(self.depth_slope, block.offsets(simd)) + self.depth).max(least).min(greatest)
    }
}

#[derive(Default)]
pub struct Queue {
    pub blocks: [Block; BLOCKS],
    /// In a multisampled framebuffer, by block and then by sample: the lanes that cover it, if they are live.
    pub covered: [[u8; SAMPLES]; BLOCKS],
    /// While the program runs for one sample alone: which. The corners of the blocks have then moved to it.
    pub shaded_sample: Option<usize>,
    pub len: usize,
    pub setups: [Setup; BLOCKS],
    pub setup_count: usize,
}

impl Queue {
    #[inline(always)]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[..self.len]
    }

    #[inline(always)]
    pub fn command<'a>(&self, part: &'a Part, block: &Block) -> &'a Command {
        &part.commands[self.setups[block.setup()].command as usize]
    }

    /// The depths of a block that comes from a rectangle of them.
    #[inline(always)]
    pub fn pixel_depths<S: Simd>(&self, simd: S, part: &Part, block: &Block) -> Option<Floats<S>> {
        let command = self.command(part, block);
        let Shape::Depths { data, .. } = command.shape else { return None };
        Some(saturate(Floats::simd_from(simd, pixel_data(part, command, data, block))))
    }

    /// Removes the fragments for which a boolean is false.
    #[inline(always)]
    pub fn keep<S: Simd>(&mut self, simd: S, kept: Values) {
        for (index, block) in self.blocks[..self.len].iter_mut().enumerate() {
            block.live &= kept.mask(simd, index).to_bitmask() as u8;
        }
    }

    /// Drops the blocks that have no fragment left.
    #[inline(always)]
    pub fn compact(&mut self) {
        if self.blocks().iter().fold(true, |all, block| all & (block.live != 0)) {
            return;
        }
        let mut kept = 0;
        for index in 0..self.len.min(BLOCKS) {
            let is_live = self.blocks[index].live != 0;
            self.blocks[kept % BLOCKS] = self.blocks[index];
            self.covered[kept % BLOCKS] = self.covered[index];
            kept += usize::from(is_live);
        }
        self.len = kept;
    }
}
