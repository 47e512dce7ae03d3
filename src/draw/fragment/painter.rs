//! Takes a full queue through the stages, in their order.

use super::band::Band;
use super::queue::{Queue, Setup};
use super::shading::Shader;
use super::{colour, coverage, depth_stencil};
use crate::draw::lanes::*;
use crate::draw::sampling::Sampler;
use crate::draw::scene::Scene;
use crate::shader::{BLOCKS, Executable, Machine, Register, Slot};

/// A thread's working memory, kept from one flush to the next.
#[derive(Default)]
pub struct Workspace {
    pub queue: Queue,
    shader: Box<Shader>,
    depths: Register,
    coverages: Register,
    /// For the channels of a colour that the program keeps in no register.
    channels: [Register; 4],
    thinned_alpha: Register,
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
    if painter.workspace.queue.len > 0 {
        run_stages(simd, painter);
    }
    let queue = &mut painter.workspace.queue;
    (queue.len, queue.setup_count) = (0, 0);
}

vectorised!(
    fn run_stages<S: Simd>(simd: S, painter: &mut Painter) {
        let Painter { scene, samplers, band, .. } = painter;
        let Workspace { queue, shader, depths, coverages, channels, thinned_alpha, samples_passed } = painter.workspace;
        let pipeline = scene.pipelines.get(painter.pipeline);
        let (settings, program, scalars) = (&pipeline.settings, &*pipeline.program, scene.pipelines.scalars(pipeline));
        if settings.has_patterns {
            coverage::apply_patterns(scene, settings.polygon_stipple.as_ref(), queue);
        }
        // Depth and stencil go first, to save shading, unless shading can still remove or move a fragment.
        let depth_port = program.output(Slot::FragmentDepth);
        let tests_late =
            settings.is_smooth || settings.alpha_test.is_some() || program.kept.is_some() || depth_port.is_some();
        if !tests_late {
            *samples_passed += depth_stencil::test(simd, scene, settings, band, queue, None, depths);
            queue.compact();
            if queue.len == 0 || settings.colour_mask == [false; 4] {
                return;
            }
        }
        let machine = shader.run(simd, scene, pipeline, samplers, queue);
        if let Some(kept) = program.kept {
            queue.keep(simd, machine.read(scalars, kept));
        }
        if settings.is_smooth {
            coverage::measure(simd, scene, queue, coverages);
        }
        let mut colours = Colours {
            program,
            machine,
            scalars,
            blocks: queue.len,
            coverages: settings.is_smooth.then_some(coverages),
            channels,
            thinned_alpha,
        };
        if let Some(test) = &settings.alpha_test
            && let Some([.., alpha]) = colours.of_buffer(simd, 0)
        {
            colour::test_alpha(simd, test, alpha, queue);
        }
        if tests_late {
            let written = depth_port.map(|port| machine.read_port(scalars, port)[0]);
            *samples_passed += depth_stencil::test(simd, scene, settings, band, queue, written, depths);
        }
        for (buffer, rows) in band.colour.iter_mut().enumerate() {
            if let Some(rows) = rows
                && let Some(colour) = colours.of_buffer(simd, buffer)
            {
                colour::write(simd, settings, rows, queue.blocks(), colour);
            }
        }
    }
);

/// The colours that a run of the fragment program has left.
struct Colours<'a> {
    program: &'a Executable,
    machine: &'a Machine,
    scalars: &'a [u32],
    blocks: usize,
    coverages: Option<&'a Register>,
    channels: &'a mut [Register; 4],
    thinned_alpha: &'a mut Register,
}

impl Colours<'_> {
    /// `None` for a draw buffer that the program does not write.
    #[inline(always)]
    fn of_buffer<S: Simd>(&mut self, simd: S, buffer: usize) -> Option<[&Register; 4]> {
        let (program, blocks) = (self.program, self.blocks);
        let port = program.output(Slot::FragmentColour).or_else(|| program.output(Slot::FragmentData(buffer as u8)))?;
        let [red, green, blue, alpha] = self.machine.read_port(self.scalars, port);
        let [first, second, third, fourth] = &mut *self.channels;
        let mut alpha = alpha.stored(fourth, blocks);
        if let Some(coverages) = self.coverages {
            coverage::thin(simd, alpha, coverages, blocks, self.thinned_alpha);
            alpha = self.thinned_alpha;
        }
        Some([red.stored(first, blocks), green.stored(second, blocks), blue.stored(third, blocks), alpha])
    }
}
