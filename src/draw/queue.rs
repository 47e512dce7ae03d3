//! Fragments on their way through the pipeline: blocks of four pixels by two, and the shapes that they came from.

use super::lanes::*;
use super::scene::{Command, Scene};
use glam::Vec2;

pub const BLOCK_WIDTH: usize = 4;
pub const BLOCK_HEIGHT: usize = 2;
/// The column of each lane within its block.
pub const BLOCK_COLUMNS: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3];

/// With this many blocks, the registers of a typical program stay in the first-level cache.
pub const QUEUE_BLOCKS: usize = 32;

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
        Mask::from_bitmask(simd, self.live.into())
    }

    /// The way from the origin of the setup to the centre of each pixel.
    #[inline(always)]
    pub fn offsets<S: Simd>(&self, simd: S) -> [Floats<S>; 2] {
        let x = Floats::simd_from(simd, [0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5]);
        let y = Floats::simd_from(simd, [0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5]);
        [x + self.corner.x, y + self.corner.y]
    }

    /// The column and row of a lane's pixel.
    #[inline(always)]
    pub fn pixel(&self, lane: usize) -> [usize; 2] {
        [usize::from(self.position[0]) + lane % BLOCK_WIDTH, usize::from(self.position[1]) + lane / BLOCK_WIDTH]
    }

    #[inline(always)]
    pub fn setup(&self) -> usize {
        usize::from(self.setup) % QUEUE_BLOCKS
    }
}

#[inline(always)]
pub fn along<S: Simd>(slope: Vec2, [x, y]: [Floats<S>; 2]) -> Floats<S> {
    x * slope.x + y * slope.y
}

/// How a shape's values vary over the window. Slopes are per pixel, from `origin`, where the first vertex is.
#[derive(Clone, Copy, Default)]
pub struct Setup {
    pub command: u32,
    pub origin: Vec2,
    pub depth: f32,
    pub depth_slope: Vec2,
    /// With perspective, the second and third vertex weigh `weight / (1 + divisor)`.
    pub weight_slopes: [Vec2; 2],
    pub divisor_slope: Vec2,
    pub vertices: [u32; 3],
    /// Where the primary colour of each vertex is in the pool.
    pub colours: [u32; 3],
    pub side: u8,
}

#[derive(Default)]
pub struct Queue {
    pub blocks: [Block; QUEUE_BLOCKS],
    pub len: usize,
    pub setups: [Setup; QUEUE_BLOCKS],
    pub setup_count: usize,
}

impl Queue {
    #[inline(always)]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[..self.len]
    }

    #[inline(always)]
    pub fn command<'a>(&self, scene: &'a Scene, block: &Block) -> &'a Command {
        &scene.commands[self.setups[block.setup()].command as usize]
    }

    /// Drops the blocks that have no fragment left.
    #[inline(always)]
    pub fn compact(&mut self) {
        if self.blocks().iter().fold(true, |all, block| all & (block.live != 0)) {
            return;
        }
        let mut kept = 0;
        for index in 0..self.len.min(QUEUE_BLOCKS) {
            let is_live = self.blocks[index].live != 0;
            self.blocks[kept % QUEUE_BLOCKS] = self.blocks[index];
            kept += usize::from(is_live);
        }
        self.len = kept;
    }
}

/// One value for each fragment in the queue. The spare blocks keep registers from lying a power of two apart, where
/// they would compete for the same lines of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Register<T = f32>(pub [[T; LANES]; QUEUE_BLOCKS + 2]);

impl<T: Copy + Default> Default for Register<T> {
    fn default() -> Self {
        Self([[T::default(); LANES]; _])
    }
}

impl Register {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, block: usize) -> Floats<S> {
        Floats::simd_from(simd, self.0[block % QUEUE_BLOCKS])
    }
}

impl<T: Copy> Register<T> {
    #[inline(always)]
    pub fn set(&mut self, block: usize, values: impl Into<[T; LANES]>) {
        self.0[block % QUEUE_BLOCKS] = values.into();
    }
}

/// The same block of four registers.
#[inline(always)]
pub fn get_four<S: Simd>(simd: S, [x, y, z, w]: [&Register; 4], block: usize) -> Vector<S> {
    [x.get(simd, block), y.get(simd, block), z.get(simd, block), w.get(simd, block)]
}

#[inline(always)]
pub fn set_four<S: Simd>(registers: &mut [Register; 4], block: usize, values: Vector<S>) {
    for (index, register) in registers.iter_mut().enumerate() {
        register.set(block, values[index]);
    }
}
