//! A context and the surfaces behind its framebuffer 0: changing them, and getting pictures to them.

use super::Context;
use crate::{draw::state::Rectangle, gl, objects::Surface};
use std::sync::Arc;

impl Context {
    fn draw_surface(&self) -> Option<&Arc<Surface>> {
        self.framebuffers.window_draw.surface.as_ref()
    }

    pub fn draws_to(&self, surface: &Arc<Surface>) -> bool {
        self.draw_surface().is_some_and(|own| Arc::ptr_eq(own, surface))
    }

    pub(super) fn draws_to_program_memory(&self) -> bool {
        self.draw_surface().is_some_and(|surface| surface.is_program_memory())
    }

    fn finish_vertices_and_drawing(&mut self) {
        if self.immediate.unsettled {
            // Between `glBegin` and `glEnd`, the vertices go on waiting.
            self.settle_vertices().ok();
        }
        self.finish_drawing();
    }

    /// Finishes the drawing that other contexts could see, and touches no surface.
    pub(super) fn finish_framebuffer_object(&mut self) {
        if self.framebuffers.draw_name != 0 {
            self.finish_vertices_and_drawing();
        }
    }

    /// Finishes all drawing and sends the front buffer on its way.
    pub fn flush(&mut self) {
        self.finish_vertices_and_drawing();
        self.draw_surface().inspect(|surface| surface.flush());
    }

    /// The same, but returns only once the window system has the picture.
    pub fn finish(&mut self) {
        self.flush();
        self.draw_surface().inspect(|surface| surface.wait_until_shown());
    }

    /// Gives the draw surface the size of its window, if that has changed.
    pub fn follow_window(&mut self) {
        let Some(surface) = self.draw_surface().cloned() else { return };
        let before = surface.size();
        surface.follow_drawable();
        // The pending scene was laid out for the old size, and its pixels are gone anyway.
        if surface.size() != before {
            self.finish_drawing();
        }
    }

    /// Changes the surfaces behind framebuffer 0.
    pub fn attach_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) {
        if self.config.flushes_on_release {
            // No later `glFinish` would wait for the surface that is left.
            self.finish();
        } else {
            self.finish_vertices_and_drawing();
        }
        let framebuffers = &mut self.framebuffers;
        if let Some(surface) = draw.as_ref().filter(|_| !framebuffers.seen_surface) {
            framebuffers.seen_surface = true;
            let [width, height] = surface.size().map(|length| length as i32);
            let whole = Rectangle { x: 0, y: 0, width, height };
            self.state.viewports.iter_mut().for_each(|viewport| viewport.cover(whole));
            self.state.scissors.iter_mut().for_each(|scissor| scissor.rectangle = whole);
        }
        (framebuffers.window_draw.surface, framebuffers.window_read.surface) = (draw, read);
        self.select_default_buffers();
    }

    /// Until the program chooses, a context uses the back buffer if both it and its present surface have one.
    pub fn select_default_buffers(&mut self) {
        let default = |surface: &Option<Arc<Surface>>, is_chosen: bool| {
            let has_back = surface.as_ref().filter(|_| !is_chosen)?.format.double_buffered;
            Some(if has_back && !self.config.single_buffered { gl::BACK } else { gl::FRONT })
        };
        let framebuffers = &self.framebuffers;
        let draw = default(&framebuffers.window_draw.surface, framebuffers.chosen.draw);
        let read = default(&framebuffers.window_read.surface, framebuffers.chosen.read);
        if let Some(buffer) = draw.filter(|&buffer| buffer != self.framebuffers.window_draw.draw_buffers[0]) {
            self.finish_drawing();
            self.framebuffers.window_draw.select(buffer);
        }
        if let Some(buffer) = read {
            self.framebuffers.window_read.select(buffer);
        }
    }
}
