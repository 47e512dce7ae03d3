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
use super::queue::{QUEUE_BLOCKS, Queue, Register, Setup};
use super::sampling::Sampler;
use super::scene::Scene;

/// A thread's working memory, kept from one flush to the next.
#[derive(Default)]
pub struct Workspace {
    pub queue: Queue,
    registers: Vec<Register>,
    depths: Register<u32>,
    scratch: Box<program::Scratch>,
    pub samples_passed: u64,
}

/// Draws fragments into one band.
pub struct Painter<'a> {
    pub scene: &'a Scene,
    /// One for each texture of the scene's pipelines.
    pub samplers: &'a [Sampler<'a>],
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

    /// Drains a full queue in the middle of a shape.
    #[inline(always)]
    pub fn make_room<S: Simd>(&mut self, simd: S) {
        let setup = self.workspace.queue.setup_count - 1;
        drain(simd, self);
        let queue = &mut self.workspace.queue;
        (queue.setups[0], queue.setup_count) = (queue.setups[setup], 1);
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
    let Workspace { queue, registers, depths, scratch, samples_passed } = painter.workspace;
    let pipeline = scene.pipelines.get(painter.pipeline);
    let settings = &pipeline.settings;
    if settings.has_patterns {
        coverage::apply_patterns(scene, settings.polygon_stipple.as_ref(), queue);
    }
    // Depth and stencil go first, to save shading, unless shading can still remove a fragment.
    let tests_late = settings.is_smooth || settings.alpha_test.is_some();
    if !tests_late {
        *samples_passed += depth_stencil::test(simd, scene, settings, band, queue, depths);
        queue.compact();
        if queue.len == 0 || settings.colour_mask == [false; 4] {
            return;
        }
    }
    let mut colour = program::run(simd, scene, &pipeline.program, samplers, queue, registers, scratch);
    if settings.is_smooth {
        colour[3] = coverage::apply_smoothing(simd, scene, queue, registers, colour[3], pipeline.program.spare());
    }
    let colour = colour.map(|register| &registers[usize::from(register)]);
    if let Some(test) = &settings.alpha_test {
        colour::test_alpha(simd, test, colour[3], queue);
    }
    if tests_late {
        *samples_passed += depth_stencil::test(simd, scene, settings, band, queue, depths);
    }
    for rows in band.colour.iter_mut().flatten() {
        colour::write(simd, settings, rows, queue.blocks(), colour);
    }
}
