//! What happens to fragments. They wait in a queue, in blocks of four by two, and each stage then runs over the whole
//! queue, so that the cost of choosing stages is shared by many small shapes.
//!
//! Blocks in the queue may overlap. That is safe because each buffer is read and written within one stage, which takes
//! the blocks in order.

mod band;
mod blend;
mod clear;
mod colour;
mod compiler;
mod coverage;
mod depth_stencil;
mod pipeline;
mod program;

pub use band::Band;
pub use clear::{Clear, ClearColour, Fills, clear};
pub use pipeline::{Origin, Pipelines};

use super::lanes::*;
use super::sampling::Sampler;
use super::scene::{Command, Scene};
use glam::Vec2;

pub const BLOCK_WIDTH: usize = 4;
pub const BLOCK_HEIGHT: usize = 2;
/// The column of each lane within its block.
pub const BLOCK_COLUMNS: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3];

/// With this many blocks, the registers of a typical program stay in the first-level cache.
const QUEUE_BLOCKS: usize = 32;

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
pub struct Block {
    /// Of the lower left pixel.
    position: [u16; 2],
    /// The lanes that hold a fragment, by bit.
    live: u8,
    /// An index into `Queue::setups`.
    setup: u8,
}

impl Block {
    #[inline(always)]
    fn live_lanes<S: Simd>(self, simd: S) -> Mask<S> {
        Mask::from_bitmask(simd, self.live.into())
    }

    /// The way from `origin` to the centre of each pixel.
    #[inline(always)]
    fn offsets<S: Simd>(self, simd: S, origin: Vec2) -> [Floats<S>; 2] {
        let x = Floats::simd_from(simd, [0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5]);
        let y = Floats::simd_from(simd, [0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5]);
        [x + (f32::from(self.position[0]) - origin.x), y + (f32::from(self.position[1]) - origin.y)]
    }

    /// The column and row of a lane's pixel.
    #[inline(always)]
    fn pixel(self, lane: usize) -> [usize; 2] {
        [usize::from(self.position[0]) + lane % BLOCK_WIDTH, usize::from(self.position[1]) + lane / BLOCK_WIDTH]
    }
}

#[inline(always)]
fn along<S: Simd>(slope: Vec2, [x, y]: [Floats<S>; 2]) -> Floats<S> {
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
struct Queue {
    blocks: [Block; QUEUE_BLOCKS],
    len: usize,
    setups: [Setup; QUEUE_BLOCKS],
    setup_count: usize,
}

impl Queue {
    #[inline(always)]
    fn blocks(&self) -> &[Block] {
        &self.blocks[..self.len]
    }

    #[inline(always)]
    fn setup(&self, block: Block) -> &Setup {
        &self.setups[usize::from(block.setup) % QUEUE_BLOCKS]
    }

    #[inline(always)]
    fn command<'a>(&self, scene: &'a Scene, block: Block) -> &'a Command {
        &scene.commands[self.setup(block).command as usize]
    }

    /// Drops the blocks that have no fragment left.
    #[inline(always)]
    fn compact(&mut self) {
        let mut kept = 0;
        for index in 0..self.len {
            let block = self.blocks[index % QUEUE_BLOCKS];
            self.blocks[kept % QUEUE_BLOCKS] = block;
            kept += usize::from(block.live != 0);
        }
        self.len = kept;
    }
}

/// One value for each fragment in the queue.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Register([[f32; LANES]; QUEUE_BLOCKS]);

impl Register {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, block: usize) -> Floats<S> {
        Floats::simd_from(simd, self.0[block % QUEUE_BLOCKS])
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, block: usize, values: Floats<S>) {
        self.0[block % QUEUE_BLOCKS] = *values;
    }
}

/// A thread's working memory, kept from one flush to the next.
#[derive(Default)]
pub struct Workspace {
    queue: Queue,
    registers: Vec<Register>,
    pub samples_passed: u64,
}

/// Draws fragments into one band.
pub struct Painter<'a> {
    pub scene: &'a Scene,
    /// One for each texture of the scene's pipelines; `None` where its images have gone.
    pub samplers: &'a [Option<Sampler<'a>>],
    pub band: Band<'a>,
    /// That of all the blocks in the queue.
    pub pipeline: u32,
    pub workspace: &'a mut Workspace,
}

impl Painter<'_> {
    /// Starts the shape that the next blocks belong to.
    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, setup: Setup) {
        if self.workspace.queue.setup_count == QUEUE_BLOCKS {
            drain(simd, self);
        }
        let queue = &mut self.workspace.queue;
        queue.setups[queue.setup_count] = setup;
        queue.setup_count += 1;
    }

    #[inline(always)]
    pub fn add_block<S: Simd>(&mut self, simd: S, position: [u16; 2], live: u8) {
        let queue = &mut self.workspace.queue;
        let setup = queue.setup_count - 1;
        queue.blocks[queue.len % QUEUE_BLOCKS] = Block { position, live, setup: setup as u8 };
        queue.len += usize::from(live != 0);
        if queue.len == QUEUE_BLOCKS {
            drain(simd, self);
            let queue = &mut self.workspace.queue;
            (queue.setups[0], queue.setup_count) = (queue.setups[setup], 1);
        }
    }
}

/// Takes the queue through all the stages, and empties it.
#[inline(never)]
pub fn drain<S: Simd>(simd: S, painter: &mut Painter) {
    if painter.workspace.queue.len > 0 {
        run_stages(simd, painter);
    }
    let queue = &mut painter.workspace.queue;
    (queue.len, queue.setup_count) = (0, 0);
}

fn run_stages<S: Simd>(simd: S, painter: &mut Painter) {
    let Painter { scene, samplers, band, .. } = painter;
    let Workspace { queue, registers, samples_passed } = painter.workspace;
    let pipeline = scene.pipelines.get(painter.pipeline);
    let settings = &pipeline.settings;
    if settings.has_patterns {
        coverage::apply_patterns(scene, settings.polygon_stipple.as_ref(), queue);
    }
    // Depth and stencil go first, to save shading, unless shading can still remove a fragment.
    let tests_late = settings.is_smooth || settings.alpha_test.is_some();
    if !tests_late {
        *samples_passed += depth_stencil::test(simd, scene, settings, band, queue);
        queue.compact();
        if queue.len == 0 || settings.colour_mask == [false; 4] {
            return;
        }
    }
    let mut colour = program::run(simd, scene, &pipeline.program, samplers, queue, registers);
    if settings.is_smooth {
        colour[3] = coverage::apply_smoothing(simd, scene, queue, registers, colour[3], pipeline.program.spare());
    }
    let colour = colour.map(|register| &registers[usize::from(register)]);
    if let Some(test) = &settings.alpha_test {
        colour::test_alpha(simd, test, colour[3], queue);
    }
    if tests_late {
        *samples_passed += depth_stencil::test(simd, scene, settings, band, queue);
    }
    for rows in band.colour.iter_mut().flatten() {
        colour::write(simd, settings, rows, queue.blocks(), colour);
    }
}
