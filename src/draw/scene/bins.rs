//! The scene itself: commands in order, sorted into bands of rows that threads can share out.

use super::command::Command;
use super::fills::Fills;
use super::pipeline::Pipelines;
use glam::Vec4;
use std::ops::Range;

/// The height of a band. It is even, so that no block of pixels lies in two.
pub const BAND_ROWS: usize = 32;

/// A scene of this size is flushed, which keeps it within the caches.
const MAX_BYTES: usize = 4 << 20;

/// What setting up a command costs, in pixels that could be drawn in that time.
const COMMAND_COST: usize = 64;

#[derive(Default)]
pub struct Scene {
    pub vertices: Vec<Vec4>,
    pub commands: Vec<Command>,
    pub pipelines: Pipelines,
    pub data: Vec<u32>,
    pub fills: Vec<Fills>,
    /// For each band, the commands that reach into it.
    pub bins: Vec<Vec<u32>>,
    /// The bins outside this range are empty.
    pub used_bins: Range<usize>,
    binned: usize,
    /// A rough count of the pixels to draw.
    pub cost: usize,
}

impl Scene {
    #[inline(always)]
    pub fn push(&mut self, command: Command) {
        let (columns, rows) = (command.area.columns(), command.area.rows());
        let bands = rows.start / BAND_ROWS..rows.end.div_ceil(BAND_ROWS);
        if bands.start < self.used_bins.start || bands.end > self.used_bins.end {
            self.use_bins(bands.clone());
        }
        self.binned += bands.len();
        self.cost += columns.len() * rows.len() + COMMAND_COST;
        let index = self.commands.len() as u32;
        self.commands.push(command);
        self.bins[bands].iter_mut().for_each(|bin| bin.push(index));
    }

    #[cold]
    fn use_bins(&mut self, bands: Range<usize>) {
        let used = if self.used_bins.is_empty() { &bands } else { &self.used_bins };
        self.used_bins = used.start.min(bands.start)..used.end.max(bands.end);
        self.bins.resize_with(self.bins.len().max(bands.end), Vec::new);
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        let geometry = size_of_val(&self.vertices[..]) + size_of_val(&self.commands[..]) + 4 * self.binned;
        geometry + size_of_val(&self.data[..]) + size_of_val(&self.fills[..]) + self.pipelines.bytes() > MAX_BYTES
    }

    pub fn clear(&mut self) {
        self.vertices.clear();
        self.commands.clear();
        self.pipelines.clear();
        self.data.clear();
        self.data.shrink_to(MAX_BYTES);
        self.fills.clear();
        self.bins[std::mem::take(&mut self.used_bins)].iter_mut().for_each(Vec::clear);
        (self.binned, self.cost) = (0, 0);
    }
}
