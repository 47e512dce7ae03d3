//! Handing geometry to the renderer, or to selection and feedback.

mod recording;

use super::{Context, Result, buffers::BufferBinding, feedback::RenderMode, inputs, require, vertices::Batch};
use crate::{
    client::Address,
    draw::{Draw, IndexType, Indices, Progress, Run, TargetFormat, Vertices, attribute, rest_of, state::Material},
    objects::Key,
    pixel::simd::FloatEnv,
};
use glam::Vec4;
use std::ops::Range;

/// The indices of `glDrawElements`.
#[derive(Clone, Copy)]
pub struct Elements {
    pub kind: IndexType,
    pub address: Address,
    pub count: usize,
    /// It is added to each index.
    pub base_vertex: i32,
    /// The index that starts a new primitive.
    pub restart: Option<u32>,
}

impl Elements {
    /// Those that lie past the end of the element buffer are left out.
    pub fn indices<'a>(&'a self, buffer: &'a BufferBinding, key: &'a Key) -> Indices<'a> {
        let len = self.count * self.kind.bytes();
        let bytes = match buffer {
            Some(buffer) => key.ro(buffer).bytes.get(self.address.value()..).map(|rest| &rest[..len.min(rest.len())]),
            None => self.address.bytes(0..len),
        };
        Indices { bytes: bytes.unwrap_or_default(), kind: self.kind }
    }
}

#[derive(Clone, Copy)]
pub struct Instances {
    pub count: usize,
    /// The element that arrays with a divisor start from.
    pub base: usize,
    /// Which of the draws of one command they belong to.
    pub draw: usize,
}

pub enum Geometry<'a> {
    /// Some runs of a display list's batch, or else of the waiting vertices.
    Batch { recorded: Option<&'a Batch>, runs: Range<usize> },
    /// From the enabled arrays, using no vertex from `vertex_count` on.
    Arrays { run: Run, elements: Option<Elements>, vertex_count: usize, instances: Instances },
}

impl Context {
    /// Draws geometry, or hands it to selection or feedback.
    pub fn submit(&mut self, geometry: Geometry) -> Result {
        self.draw_target()?;
        if self.condition_fails {
            return Ok(());
        }
        self.finish_sampled_attachments();
        let mut progress = Progress::default();
        loop {
            let done = self.advance(&geometry, &mut progress);
            self.pending.writes.colour |= self.state.colour.masks != [[false; 4]; _];
            self.pending.writes.depth |= self.state.depth.enabled && self.state.depth.write;
            if !done || self.renderer.wants_flush() || self.program.keeps_order {
                self.render_scene();
            }
            if self.transform_feedback.running.is_some() {
                self.write_recorded();
            }
            if done {
                return Ok(());
            }
        }
    }

    /// Submits a display list's batch, or else the waiting vertices. To a shader the materials are uniforms, so the
    /// batch is split where they change between primitives.
    pub fn submit_batch(&mut self, recorded: Option<&Batch>) -> Result {
        let batch = recorded.unwrap_or(&self.immediate.batch);
        let may_change = !batch.material_changes.is_empty() || self.state.lighting.colour_material.enabled;
        let (mut start, end) = (0, batch.runs.len());
        if may_change && self.program.is_any() {
            for run in 0..end {
                let materials = self.materials_of_run(recorded.unwrap_or(&self.immediate.batch), run);
                if materials != self.state.lighting.materials && run > start {
                    self.submit(Geometry::Batch { recorded, runs: start..run })?;
                    start = run;
                }
                self.state.lighting.materials = materials;
            }
        }
        self.submit(Geometry::Batch { recorded, runs: start..end })
    }

    /// The materials at the first vertex of a run, if the state has those of the run before.
    fn materials_of_run(&self, batch: &Batch, run: usize) -> [Material; 2] {
        let (first, changes) = (batch.runs[run].first, &batch.material_changes);
        let change = changes[..changes.partition_point(|change| change.vertex <= first)].last();
        let colour = batch.streams[attribute::COLOUR].get(first);
        let materials = change.map_or(self.state.lighting.materials, |change| change.materials);
        self.with_colour_material(materials, *colour.unwrap_or(&self.immediate.batch.current[attribute::COLOUR]))
    }

    /// Returns false if the scene or the record filled up before the end of the geometry.
    fn advance(&mut self, geometry: &Geometry, progress: &mut Progress) -> bool {
        let (key, current) = (&self.objects.key, &self.immediate.batch.current);
        let inputs = inputs!(self, self.pending.format.as_ref().unwrap_or(&TargetFormat::NONE));
        let mut vertices = Vertices { streams: [None; _], current, material_changes: &[] };
        let patch_vertices = self.state.patch.vertices;
        let draw = match *geometry {
            Geometry::Batch { recorded, ref runs } => {
                let batch = recorded.unwrap_or(&self.immediate.batch);
                batch.describe(&mut vertices);
                Draw { patch_vertices, ..Draw::new(&vertices, &batch.runs[runs.clone()]) }
            }
            Geometry::Arrays { ref run, ref elements, vertex_count, instances } => {
                let set = self.arrays.bound();
                for (slot, source) in set.read_by(inputs.shaders.vertex.map(|shader| &**shader.program)) {
                    let used = match source.binding.divisor as usize {
                        0 => 0..vertex_count,
                        divisor => instances.base..instances.base + instances.count.div_ceil(divisor),
                    };
                    if let Some(rest) = vertices.streams[slot].insert(source.stream(used, key)).rest() {
                        vertices.streams[rest_of(slot)] = Some(rest);
                    }
                }
                Draw {
                    indices: elements.as_ref().map(|elements| elements.indices(&set.elements, key)),
                    base_vertex: elements.map_or(0, |elements| elements.base_vertex),
                    restart: elements.and_then(|elements| elements.restart),
                    instances: instances.count,
                    base_instance: instances.base as u32,
                    id: instances.draw as u32,
                    patch_vertices,
                    ..Draw::new(&vertices, std::slice::from_ref(run))
                }
            }
        };
        if self.pending.format.is_some() && self.feedback.mode == RenderMode::Render {
            return self.renderer.draw(&inputs, &draw, progress);
        }
        self.renderer.capture(&inputs, &draw, progress, &mut |primitive| self.feedback.primitive(primitive))
    }

    /// Gives the waiting vertices their effect, before a command that is not allowed between `glBegin` and `glEnd`.
    #[inline(never)]
    pub fn settle_vertices(&mut self) -> Result {
        require!(self.immediate.open.is_none(), INVALID_OPERATION, "not allowed between glBegin and glEnd");
        let _mode = FloatEnv::enter();
        if !self.immediate.batch.runs.is_empty() {
            // `glBegin` has reported any fault of the framebuffer already.
            self.submit_batch(None).ok();
        }
        if let Some(last) = self.immediate.batch.material_changes.last() {
            self.state.lighting.materials = last.materials;
        }
        self.immediate.batch.clear();
        self.immediate.unsettled = false;
        self.track_colour_material();
        Ok(())
    }

    /// Copies the current colour to the material colours that follow it.
    pub fn track_colour_material(&mut self) {
        if self.state.lighting.colour_material.enabled {
            let colour = self.immediate.batch.current[attribute::COLOUR];
            self.state.lighting.materials = self.with_colour_material(self.state.lighting.materials, colour);
        }
    }

    fn with_colour_material(&self, mut materials: [Material; 2], colour: Vec4) -> [Material; 2] {
        let tracking = self.state.lighting.colour_material;
        if tracking.enabled {
            materials[tracking.face.sides()].iter_mut().for_each(|m| m.set_colour(tracking.colour, colour));
        }
        materials
    }
}
