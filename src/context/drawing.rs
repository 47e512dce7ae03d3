//! The link between a context and its renderer: handing over geometry, and turning the scene into pixels.

use super::{Context, Result, bindings::BufferBinding, error, feedback::RenderMode, require, vertices::Batch};
use crate::{
    client::Address,
    draw::{
        Attachment, Attachments, Draw, IndexType, Indices, Inputs, Progress, Renderer, Run, TargetFormat, Vertices,
        attribute, state::Rectangle,
    },
    gl::{self, Features, Name},
    objects::{Framebuffer, Key, Lent, Loan, Plane, Surface, framebuffer},
    pixel::simd::FloatEnv,
};
use std::sync::Arc;

/// The indices of `glDrawElements`.
#[derive(Clone, Copy)]
pub struct Elements {
    pub kind: IndexType,
    pub address: Address,
    pub count: usize,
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
pub enum Geometry<'a> {
    Immediate,
    Recorded(&'a Batch),
    /// From the enabled arrays, using no vertex from `vertex_count` on.
    Arrays {
        run: Run,
        elements: Option<Elements>,
        vertex_count: usize,
    },
}

impl Context {
    /// The size of a framebuffer, which must be complete.
    #[inline]
    pub fn complete_size(&self, framebuffer: &Framebuffer) -> Result<[usize; 2]> {
        framebuffer.check(&self.objects.key).map_err(|status| {
            error!(INVALID_FRAMEBUFFER_OPERATION, "framebuffer {} is not complete: {}", framebuffer.name, Name(status))
        })
    }

    /// The shape of the draw framebuffer, which must be complete.
    pub fn draw_target(&mut self) -> Result<&TargetFormat> {
        let target = match self.target {
            Some(ref mut target) => return Ok(target),
            None => self.find_target()?,
        };
        Ok(self.target.insert(target))
    }

    fn find_target(&self) -> Result<TargetFormat> {
        let framebuffer = self.framebuffers.draw();
        let format = |plane: Option<Plane>| Some(plane?.view(&self.objects.key)?.format);
        Ok(TargetFormat {
            size: self.complete_size(framebuffer)?,
            colour: framebuffer.draw_planes().map(format),
            depth: format(framebuffer.depth_plane()),
            stencil: format(framebuffer.stencil_plane()),
        })
    }

    /// Checks that fragments with fixed-function colours can go to the draw framebuffer.
    pub fn check_drawable(&mut self) -> Result {
        let strict = self.has(Features::V3_0);
        let integer = self.draw_target()?.colour.iter().flatten().any(|format| format.layout.is_integer());
        require!(!(strict && integer), INVALID_OPERATION, "only a shader can draw to an integer colour buffer");
        Ok(())
    }

    /// Adds something other than geometry to the scene.
    pub fn paint<R>(&mut self, add: impl FnOnce(&mut Renderer, &Inputs) -> R) -> Result<R> {
        let target = &self.draw_target()?.clone();
        let inputs = Inputs { state: &self.state, textures: &self.textures.units, key: &self.objects.key, target };
        let added = add(&mut self.renderer, &inputs);
        if self.renderer.wants_flush() {
            self.render_scene();
        }
        Ok(added)
    }

    /// Draws geometry, or hands it to selection or feedback.
    pub fn submit(&mut self, geometry: Geometry) -> Result {
        self.draw_target()?;
        let mut progress = Progress::default();
        loop {
            let done = self.advance(&geometry, &mut progress);
            if !done || self.renderer.wants_flush() {
                self.render_scene();
            }
            if done {
                return Ok(());
            }
        }
    }

    /// Returns false if the scene filled up before the end of the geometry.
    fn advance(&mut self, geometry: &Geometry, progress: &mut Progress) -> bool {
        let (key, current) = (&self.objects.key, &self.immediate.batch.current);
        let (vertices, indices, runs) = match geometry {
            Geometry::Immediate => (self.immediate.batch.vertices(current), None, &self.immediate.batch.runs[..]),
            Geometry::Recorded(batch) => (batch.vertices(current), None, &batch.runs[..]),
            Geometry::Arrays { run, elements, vertex_count } => {
                let set = self.arrays.bound();
                let mut vertices = Vertices { streams: [None; _], current, material_changes: &[] };
                set.enabled()
                    .for_each(|(slot, array)| vertices.streams[slot] = Some(array.stream(slot, *vertex_count, key)));
                (vertices, elements.as_ref().map(|e| e.indices(&set.elements, key)), std::slice::from_ref(run))
            }
        };
        let draw = Draw { vertices: &vertices, indices, runs };
        match &self.target {
            Some(target) if self.feedback.mode == RenderMode::Render => {
                let inputs = Inputs { state: &self.state, textures: &self.textures.units, key, target };
                return self.renderer.draw(&inputs, &draw, progress);
            }
            _ => self.renderer.capture(&self.state, &draw, &mut |primitive| self.feedback.primitive(primitive)),
        }
        true
    }

    /// Gives the waiting vertices their effect, before a command that is not allowed between `glBegin` and `glEnd`.
    #[inline(never)]
    pub fn settle_vertices(&mut self) -> Result {
        require!(self.immediate.open.is_none(), INVALID_OPERATION, "not allowed between glBegin and glEnd");
        let _mode = FloatEnv::enter();
        if !self.immediate.batch.runs.is_empty() {
            // `glBegin` has reported any fault of the framebuffer already.
            self.submit(Geometry::Immediate).ok();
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
        let (lighting, colour) = (&mut self.state.lighting, self.immediate.batch.current[attribute::COLOUR]);
        let tracking = lighting.colour_material;
        if tracking.enabled {
            lighting.materials[tracking.face.sides()].iter_mut().for_each(|m| m.set_colour(tracking.colour, colour));
        }
    }

    /// Makes all images hold the result of all drawing. It must precede whatever reads or changes an image, or changes
    /// which ones are drawn to.
    #[inline]
    pub fn finish_drawing(&mut self) {
        if self.renderer.is_pending() {
            self.render_scene();
        }
        self.target = None;
    }

    #[inline(never)]
    fn render_scene(&mut self) {
        let _mode = FloatEnv::enter();
        let framebuffer = self.framebuffers.draw();
        let (colour, depth) = (framebuffer.draw_planes(), framebuffer.depth_plane());
        let stencil = framebuffer.stencil_plane().filter(|&stencil| !depth.is_some_and(|depth| depth.is(stencil)));
        let planes = std::array::from_fn(|point| {
            colour.get(point).map_or_else(|| [depth, stencil][point - colour.len()], |&p| p)
        });
        let mut loan = Loan::<{ framebuffer::STENCIL + 1 }>::new(&mut self.objects.key, planes);
        let ([colour @ .., depth, stencil], key) = loan.parts();
        let attachments = Attachments {
            colour: colour.each_mut().map(attachment),
            depth: attachment(depth),
            stencil: attachment(stencil),
        };
        self.renderer.flush(attachments, key);
    }

    /// Finishes all drawing and shows the front buffer.
    pub fn flush(&mut self) {
        if self.immediate.unsettled {
            // Between `glBegin` and `glEnd`, the vertices go on waiting.
            self.settle_vertices().ok();
        }
        self.finish_drawing();
        self.framebuffers.window_draw.surface.iter().for_each(|surface| surface.flush());
    }

    /// Gives the draw surface the size of its window, if that has changed.
    pub fn follow_window(&mut self) {
        let Some(surface) = self.framebuffers.window_draw.surface.clone() else { return };
        let before = surface.size();
        surface.follow_drawable();
        // The pending scene was laid out for the old size, and its pixels are gone anyway.
        if surface.size() != before {
            self.finish_drawing();
        }
    }

    /// Changes the surfaces behind framebuffer 0.
    pub fn attach_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) {
        self.flush();
        let framebuffers = &mut self.framebuffers;
        if let Some(surface) = draw.as_ref().filter(|_| !framebuffers.seen_surface) {
            framebuffers.seen_surface = true;
            let [width, height] = surface.size().map(|length| length as i32);
            self.state.viewport.rectangle = Rectangle { x: 0, y: 0, width, height };
            self.state.scissor.rectangle = self.state.viewport.rectangle;
            let buffer = if surface.format.double_buffered { gl::BACK } else { gl::FRONT };
            framebuffers.window_draw.select(buffer);
            framebuffers.window_read.select(buffer);
        }
        (framebuffers.window_draw.surface, framebuffers.window_read.surface) = (draw, read);
    }
}

fn attachment<'a>(lent: &'a mut Option<Lent>) -> Option<Attachment<'a>> {
    lent.as_mut().map(|lent| Attachment { origin: lent.region.origin, image: lent.image() })
}
