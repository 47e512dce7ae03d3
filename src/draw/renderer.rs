//! The way in: commands that add to the pending scene, and the flush that turns it into pixels.

use super::binner::Binner;
use super::capture::{Capture, Primitive, WindowVertex};
use super::compute::Dispatcher;
use super::fragment::{Band, Painter, Workspace};
use super::geometry::{Geometry, Progress, Record, Recorded};
use super::images::PixelRow;
use super::input::{Attributes, Draw, Mode, Run, Vertices};
use super::lanes::{Simd, dispatch};
use super::raster;
use super::rounds::{self, Rounds};
use super::scene::{BAND_ROWS, Clear, Command, Fills, Origin, Scene, Shape};
use super::shaders::{Shader, Shaders};
use super::target::{Attachments, Inputs, TargetFormat};
use crate::host::workers;
use crate::objects::{Buffer, Handle, Key, OutOfMemory, Texture};
use crate::pixel::simd::FloatEnv;

/// A thread is woken for each this many pixels: drawing fewer is quicker than waking it.
const COST_PER_THREAD: usize = 40_000;

/// Collects drawing into a scene, which `flush` renders.
#[derive(Default)]
pub struct Renderer {
    geometry: Geometry,
    rounds: Rounds,
    dispatcher: Dispatcher,
    record: Record,
    scene: Scene,
    target: TargetFormat,
    stipple_counter: u32,
    /// One for each thread.
    workspaces: Vec<Workspace>,
    /// The most threads that a flush may use, if there is a limit besides that of the process.
    pub max_threads: Option<usize>,
    samples_passed: u64,
}

impl Renderer {
    /// Adds primitives to the scene. Returns false if the scene or the recorded words filled up first: flush and take
    /// the words, then call again with the same arguments.
    #[must_use]
    pub fn draw(&mut self, inputs: &Inputs, draw: &Draw, progress: &mut Progress) -> bool {
        let _env = self.prepare(inputs);
        let pipeline = self.scene.pipelines.select(inputs, Origin::of(inputs, draw));
        let is_done = if rounds::suit(inputs, draw) {
            self.draw_in_rounds(inputs, pipeline, draw, progress)
        } else {
            let (room, Scene { open, pipelines, .. }) = (self.scene.room(), &mut self.scene);
            let binner = &mut Binner::new(open, room, inputs, pipelines, pipeline, &mut self.stipple_counter);
            self.geometry.run(inputs, binner.varyings(), draw, progress, Some(&mut self.record), binner)
        };
        // No flush need come for a scene without commands, so it must hold on to no texture.
        if !self.is_pending() {
            self.scene.clear();
        }
        is_done
    }

    #[inline(never)]
    fn draw_in_rounds(&mut self, inputs: &Inputs, pipeline: u32, draw: &Draw, progress: &mut Progress) -> bool {
        let max_threads = self.max_threads.unwrap_or(usize::MAX);
        loop {
            let primitives = self.rounds.add(&mut self.scene, inputs, pipeline, draw, progress, max_threads);
            self.record.primitives[0] += primitives;
            if primitives == 0 || self.scene.is_full() {
                return primitives == 0;
            }
        }
    }

    /// `draw`, but hands the primitives to `receiver` and draws nothing: the heart of selection and feedback.
    #[must_use]
    pub fn capture(
        &mut self,
        inputs: &Inputs,
        draw: &Draw,
        progress: &mut Progress,
        receiver: &mut dyn FnMut(Primitive),
    ) -> bool {
        let (_env, mut capture) = (FloatEnv::enter(), Capture::new(inputs, &mut self.scene.open.vertices, receiver));
        self.geometry.run(inputs, capture.varyings, draw, progress, Some(&mut self.record), &mut capture)
    }

    /// Takes one vertex through the vertex program. `None` when it is clipped.
    pub fn raster_position(&mut self, inputs: &Inputs, vertex: &Attributes) -> Option<WindowVertex> {
        let inputs = &Inputs {
            shaders: Shaders { control: None, evaluation: None, geometry: None, ..inputs.shaders },
            ..*inputs
        };
        let vertices = &Vertices { streams: [None; _], current: vertex, material_changes: &[] };
        let draw = Draw::new(vertices, &[Run { mode: Mode::Points, first: 0, count: 1 }]);
        let mut position = None;
        let receiver = &mut |primitive: Primitive| {
            if let Primitive::Point(point) = primitive {
                position = Some(*point);
            }
        };
        let (_env, mut capture) = (FloatEnv::enter(), Capture::new(inputs, &mut self.scene.open.vertices, receiver));
        self.geometry.run(inputs, capture.varyings, &draw, &mut Progress::default(), None, &mut capture);
        position
    }

    /// Runs so many work groups along each axis, at once. Flush first.
    pub fn dispatch(&mut self, inputs: &Inputs, shader: Shader, groups: [u32; 3]) {
        self.dispatcher.run(inputs, shader, groups, self.max_threads.unwrap_or(usize::MAX));
    }

    pub fn clear(&mut self, inputs: &Inputs, clear: &Clear, layer: usize) {
        let (_env, area) = (self.prepare(inputs), inputs.bounds());
        if !area.is_empty() {
            let part = &mut self.scene.open;
            part.push(Command { area, pipeline: 0, shape: Shape::Clear(part.fills.len() as u32) }, layer);
            part.fills.push(Fills::new(inputs, clear));
        }
    }

    /// Draws pixels of row `first[1]` of an image, from column `first[0]` on. The image's corner is at `raster`.
    pub fn draw_pixels(
        &mut self,
        inputs: &Inputs,
        raster: &WindowVertex,
        zoom: [f32; 2],
        first: [usize; 2],
        row: PixelRow,
    ) {
        let _env = self.prepare(inputs);
        self.scene.add_pixels(inputs, raster, zoom, first, row);
    }

    /// Draws a bitmap whose `origin` lies at `raster`. Rows run from the bottom up and take `width.div_ceil(8)` bytes
    /// each, with the leftmost pixel in the least significant bit.
    pub fn bitmap(
        &mut self,
        inputs: &Inputs,
        raster: &WindowVertex,
        origin: [f32; 2],
        width: usize,
        bits: &[u8],
    ) -> Result<(), OutOfMemory> {
        let _env = self.prepare(inputs);
        self.scene.add_bitmap(inputs, raster, origin, width, bits)
    }

    /// Another thread may resize a surface under a pending scene, whose commands must then not outgrow `target`.
    fn prepare(&mut self, inputs: &Inputs) -> FloatEnv {
        if !self.is_pending() || self.target.size != inputs.target.size {
            self.scene.clear();
            self.target = *inputs.target;
        }
        FloatEnv::enter()
    }

    #[inline]
    pub fn is_pending(&self) -> bool {
        !self.scene.is_empty()
    }

    /// Whether the scene has reached its share of memory. Ask after each command that adds to it.
    #[inline]
    pub fn wants_flush(&self) -> bool {
        self.scene.is_full()
    }

    /// Whether the scene samples this level, whose image must then stay in its texture during the flush.
    pub fn samples(&self, texture: &Handle<Texture>, level: usize) -> bool {
        self.scene.pipelines.reads_image(texture, level)
    }

    /// Gives the scene a copy of a level's texels, if it samples them, so that they may change before the flush. Returns
    /// false if it has to be flushed instead.
    pub fn keep_texels(&mut self, texture: &Handle<Texture>, level: usize, key: &Key) -> bool {
        !self.scene.is_full() && self.scene.pipelines.textures.keep_texels(texture, level, key)
    }

    /// Whether the scene reads this buffer, as a texture or as storage.
    pub fn samples_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        self.scene.pipelines.reads_buffer(buffer)
    }

    /// The layer of the framebuffer whose attachments the next flush wants, if the scene is not empty.
    pub fn next_layer(&self) -> Option<usize> {
        self.scene.next_layer()
    }

    /// Renders one layer of the scene, and empties it after the last. Texels are read now, so flush before changing any.
    pub fn flush(&mut self, attachments: Attachments, key: &Key) {
        // Both are taken out, so that a panic leaves no half-drawn scene behind.
        let (mut scene, mut workspaces) = (std::mem::take(&mut self.scene), std::mem::take(&mut self.workspaces));
        crate::report::inject_panic("draw");
        if let Some(layer) = scene.next_layer() {
            let samples = Band::of_samples(attachments, &self.target);
            render(&scene, layer, samples, key, self.max_threads.unwrap_or(usize::MAX), &mut workspaces);
            scene.clear_layer(layer);
        }
        self.samples_passed += workspaces.iter_mut().map(|each| std::mem::take(&mut each.samples_passed)).sum::<u64>();
        if scene.next_layer().is_none() {
            scene.clear();
        }
        (self.scene, self.workspaces) = (scene, workspaces);
    }

    /// What draws have recorded of a stream since it was last emptied: see `Inputs::recorded`.
    pub fn recorded(&mut self, stream: usize) -> &mut Recorded {
        &mut self.record.recorded[stream]
    }

    /// How many primitives of a stream have left the last stage before clipping, in all draws so far.
    pub fn primitives_generated(&self, stream: usize) -> u64 {
        self.record.primitives[stream]
    }

    /// How many samples have passed the depth test in all flushes so far.
    pub fn samples_passed(&self) -> u64 {
        self.samples_passed
    }
}

/// Shares out the bands of a layer among the caller and its helpers.
fn render(
    scene: &Scene,
    layer: usize,
    mut samples: Vec<Band>,
    key: &Key,
    max_threads: usize,
    workspaces: &mut Vec<Workspace>,
) {
    let (_env, pipelines, parts) = (FloatEnv::enter(), &scene.pipelines, scene.parts_in(layer));
    let (mut first_bin, mut end_bin, mut cost) = (usize::MAX, 0, 0);
    for (_, layer) in parts.clone() {
        (first_bin, end_bin) = (first_bin.min(layer.used_bins.start), end_bin.max(layer.used_bins.end));
        cost += layer.cost;
    }
    let threads = (cost / COST_PER_THREAD).min(end_bin - first_bin).min(max_threads);
    let (samplers, memories) = (&pipelines.textures.samplers(key), &pipelines.open_memories(key));
    let mut take_below =
        |bin: usize| samples.iter_mut().map(|sample| sample.take_below(bin * BAND_ROWS)).collect::<Vec<_>>();
    take_below(first_bin);
    let bands = (first_bin..end_bin).map(|bin| (bin, take_below(bin + 1)));
    workers::share_out(threads, workspaces, bands, |workspace, (bin, mut bands)| {
        let _env = FloatEnv::enter();
        for (part, layer) in parts.clone().filter(|(_, layer)| layer.used_bins.contains(&bin)) {
            let painter =
                &mut Painter { pipelines, part, samplers, memories, bands: &mut bands, pipeline: 0, workspace };
            dispatch!(simd => raster::render_band(simd, painter, &layer.bins[bin]));
        }
    });
}
