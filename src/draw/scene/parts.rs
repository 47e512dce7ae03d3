//! The scene itself: pipelines, and the commands that use them. Those come in parts, so that threads can fill one each.

use super::bins::{Layer, Part};
use super::pipeline::Pipelines;

/// A scene of this size is flushed, which keeps it within the caches.
pub const MAX_BYTES: usize = 4 << 20;

/// What a part counts for however little it holds, since it has bins and spare room too.
const LEAST_PART_BYTES: usize = 16 << 10;

#[derive(Default)]
pub struct Scene {
    pub pipelines: Pipelines,
    /// The last part, which takes the next commands. It has some unless the whole scene has none.
    pub open: Part,
    closed: Vec<Part>,
    closed_bytes: usize,
    /// Empty ones, kept for their memory.
    spare: Vec<Part>,
}

impl Scene {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.open.commands.is_empty()
    }

    /// How many bytes the open part may grow to.
    #[inline]
    pub fn room(&self) -> usize {
        MAX_BYTES.saturating_sub(self.closed_bytes + self.pipelines.bytes())
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.open.bytes() > self.room()
    }

    /// An empty part, to be filled and then appended.
    pub fn new_part(&mut self) -> Part {
        self.spare.pop().unwrap_or_default()
    }

    pub fn append(&mut self, mut part: Part) {
        if !part.commands.is_empty() {
            std::mem::swap(&mut part, &mut self.open);
        }
        if part.commands.is_empty() {
            part.clear();
            self.spare.push(part);
        } else {
            self.closed_bytes += part.bytes().max(LEAST_PART_BYTES);
            self.closed.push(part);
        }
    }

    /// A layer of the framebuffer that has yet to be drawn.
    pub fn next_layer(&self) -> Option<usize> {
        self.closed.iter().chain([&self.open]).find_map(|part| part.used_layers.last().copied())
    }

    /// In order: the parts that draw in a layer, each with its bins for that.
    pub fn parts_in(&self, layer: usize) -> impl Iterator<Item = (&Part, &Layer)> + Clone {
        let parts = self.closed.iter().chain([&self.open]);
        parts.filter_map(move |part| Some((part, part.layers.get(layer).filter(|layer| !layer.used_bins.is_empty())?)))
    }

    pub fn clear_layer(&mut self, layer: usize) {
        for part in self.closed.iter_mut().chain([&mut self.open]) {
            if let Some(place) = part.used_layers.iter().rposition(|&used| used == layer) {
                part.used_layers.swap_remove(place);
                part.layers[layer].clear();
            }
        }
    }

    pub fn clear(&mut self) {
        self.pipelines.clear();
        self.open.clear();
        self.open.data.shrink_to(MAX_BYTES);
        if !self.closed.is_empty() {
            self.recycle();
        }
    }

    /// Parts take turns at being large, so what they have grown to would add up from scene to scene.
    fn recycle(&mut self) {
        self.closed.iter_mut().for_each(Part::clear);
        self.spare.extend(self.closed.drain(..).rev());
        self.closed_bytes = 0;
        let mut kept = 0;
        self.spare.retain(|part| {
            kept += part.capacity() + 4 * part.data.capacity();
            kept <= 8 * MAX_BYTES
        });
    }
}
