//! Takes a full queue through the stages, in their order.

use super::band::Band;
use super::outputs::{Colours, Spare};
use super::queue::{Queue, Setup};
use super::shading::Shader;
use super::{alpha, colour, coverage, depth_stencil, samples};
use crate::draw::lanes::*;
use crate::draw::memory::{OpenMemory, Scope};
use crate::draw::sampling::Samplers;
use crate::draw::scene::{Part, Pipeline, Pipelines};
use crate::draw::state::MAX_DRAW_BUFFERS;
use crate::shader::{BLOCKS, Register, Slot, Values};

/// A thread's working memory, kept from one flush to the next.
#[derive(Default)]
pub struct Workspace {
    pub queue: Queue,
    shader: Box<Shader>,
    depths: Register,
    coverages: Register,
    /// For a buffer's colour, and for the second source of blending.
    spares: Box<[Spare; 2]>,
    pub samples_passed: u64,
}

/// Draws fragments into one band.
pub struct Painter<'a, 'b> {
    pub pipelines: &'a Pipelines,
    /// The one that the blocks in the queue come from.
    pub part: &'a Part,
    /// For the textures of the scene's pipelines.
    pub samplers: &'a Samplers<'a>,
    pub memories: &'a [OpenMemory<'a>],
    /// By sample.
    pub bands: &'a mut [Band<'b>],
    /// That of all the blocks in the queue.
    pub pipeline: u32,
    pub workspace: &'a mut Workspace,
}

impl Painter<'_, '_> {
    /// Starts the shape that the next blocks belong to.
    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, setup: Setup) {
        if self.workspace.queue.setup_count == BLOCKS {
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
    match painter.workspace.queue.len {
        0 => {}
        _ if painter.bands.len() > 1 => run_multisampled(simd, painter),
        _ => run_stages(simd, painter),
    }
    let queue = &mut painter.workspace.queue;
    (queue.len, queue.setup_count) = (0, 0);
}

#[inline(never)]
fn run_multisampled<S: Simd>(simd: S, painter: &mut Painter) {
    let (settings, queue) = (painter.pipelines.settings(painter.pipeline), &mut painter.workspace.queue);
    if !settings.rasterises_samples {
        queue.covered.fill([u8::MAX; _]);
    }
    queue.mask_samples(settings.sample_mask);
    if !settings.shades_samples {
        return run_stages(simd, painter);
    }
    let (pixels, covered, len) = (queue.blocks, queue.covered, queue.len);
    for sample in 0..painter.bands.len() {
        painter.workspace.queue.isolate_sample(sample, &pixels[..len], &covered);
        if painter.workspace.queue.len > 0 {
            run_stages(simd, painter);
        }
    }
    painter.workspace.queue.shaded_sample = None;
}

vectorised!(
    fn run_stages<S: Simd>(simd: S, painter: &mut Painter) {
        let Painter { pipelines, part, samplers, memories, bands, .. } = painter;
        let Workspace { queue, shader, depths, coverages, spares, samples_passed } = painter.workspace;
        let pipeline = &pipelines.get(painter.pipeline);
        let &Pipeline { settings, program, scalars, .. } = pipeline;
        if settings.has_patterns {
            coverage::apply_patterns(part, settings.polygon_stipple.as_ref(), queue);
        }
        if settings.is_smooth {
            coverage::measure(simd, part, settings.rasterises_samples, queue, coverages);
        }
        let reads_mask = settings.rasterises_samples && program.reads(Slot::SampleMask);
        if reads_mask {
            queue.find_masks(&mut shader.sample_masks);
        }
        let mut test_depth_and_stencil = |queue: &mut Queue, bands: &mut [Band], written: Option<Values>| {
            queue.for_each_sample(bands, settings.rasterises_samples, |queue, band| {
                *samples_passed += depth_stencil::test(simd, part, settings, band, queue, written, depths);
            });
        };
        // Depth and stencil go first, to save shading, unless shading can remove or move a fragment, or stores.
        let depth_port = program.output(Slot::FragmentDepth);
        let mask_port = if settings.rasterises_samples { program.output(Slot::SampleMask) } else { None };
        let reads_alpha = settings.is_smooth || settings.alpha_test.is_some() || settings.alpha_to_coverage;
        let may_remove = reads_alpha || program.kept.is_some() || mask_port.is_some();
        let stores = program.memory.writes;
        let tests_late = (may_remove || stores || depth_port.is_some()) && !program.layout.fragment.tests_early;
        if !tests_late {
            test_depth_and_stencil(queue, bands, None);
            // Coverages and masks are kept by the place of their block.
            if !settings.is_smooth && !reads_mask {
                queue.compact();
            }
            if queue.len == 0 || settings.colour_masks == [[false; 4]; _] && !stores {
                return;
            }
        }
        let scope = &Scope { open: pipeline.memory.map(|index| &memories[index as usize]), ..Scope::default() };
        let machine = shader.run(simd, part, pipeline, samplers, scope, queue);
        if let Some(kept) = program.kept {
            queue.keep(simd, machine.read(scalars, kept));
        }
        if let Some(port) = mask_port {
            queue.mask_each(machine.read_port(scalars, port)[0]);
        }
        let ([spare, second_spare], coverages) = (&mut **spares, settings.is_smooth.then_some(&*coverages));
        let mut colours = Colours { program, machine, scalars, blocks: queue.len, coverages, alpha_is_one: false };
        if settings.alpha_to_coverage
            && let Some([.., alpha]) = colours.of_buffer(simd, 0, false, spare)
        {
            samples::cover_by_alpha(simd, alpha, queue);
        }
        colours.alpha_is_one = settings.alpha_to_one;
        if let Some(test) = &settings.alpha_test
            && let Some([.., alpha]) = colours.of_buffer(simd, 0, false, spare)
        {
            alpha::test(simd, test, alpha, queue);
        }
        if tests_late {
            test_depth_and_stencil(queue, bands, depth_port.map(|port| machine.read_port(scalars, port)[0]));
        }
        let second = settings.blending.as_ref().and_then(|_| colours.second_source(simd, second_spare));
        for buffer in 0..MAX_DRAW_BUFFERS {
            if let Some(rows) = &bands[0].colour[buffer]
                && let Some(first) = colours.of_buffer(simd, buffer, rows.format.layout.is_integer(), spare)
            {
                let writing = &colour::Writing::new(settings, buffer, first, second);
                queue.for_each_sample(bands, false, |queue, band| {
                    band.colour[buffer].iter_mut().for_each(|rows| colour::write(simd, writing, rows, queue.blocks()));
                });
            }
        }
    }
);
