//! A part of a scene: commands in order, sorted into bands of rows that threads can share out.

use super::command::Command;
use super::fills::Fills;
use glam::Vec4;
use std::ops::Range;

/// The height of a band. It is even, so that no block of pixels lies in two.
pub const BAND_ROWS: usize = 32;

/// What setting up a command costs, in pixels that could be drawn in that time.
const COMMAND_COST: usize = 64;

/// As many as a cube map has.
const KEPT_LAYERS: usize = 6;

#[derive(Default)]
pub struct Part {
    pub vertices: Vec<Vec4>,
    pub commands: Vec<Command>,
    pub data: Vec<u32>,
    pub fills: Vec<Fills>,
    /// By layer of the framebuffer.
    pub layers: Vec<Layer>,
    /// Those that have yet to be drawn.
    pub used_layers: Vec<usize>,
    binned: usize,
}

#[derive(Default)]
pub struct Layer {
    /// For each band, the commands that reach into it.
    pub bins: Vec<Vec<u32>>,
    /// The bins outside this range are empty.
    pub used_bins: Range<usize>,
    /// A rough count of the pixels to draw.
    pub cost: usize,
}

impl Layer {
    pub fn clear(&mut self) {
        self.bins[std::mem::take(&mut self.used_bins)].iter_mut().for_each(Vec::clear);
        self.cost = 0;
    }
}

impl Part {
    #[inline(always)]
    pub fn push(&mut self, command: Command, layer: usize) {
        let (columns, rows) = (command.area.columns(), command.area.rows());
        let bands = rows.start / BAND_ROWS..rows.end.div_ceil(BAND_ROWS);
        let has_bins = |Layer { used_bins, .. }: &Layer| used_bins.start <= bands.start && bands.end <= used_bins.end;
        if !self.layers.get(layer).is_some_and(has_bins) {
            self.use_bins(layer, bands.clone());
        }
        self.binned += bands.len();
        let (layer, index) = (&mut self.layers[layer], self.commands.len() as u32);
        layer.cost += columns.len() * rows.len() + COMMAND_COST;
        layer.bins[bands].iter_mut().for_each(|bin| bin.push(index));
        self.commands.push(command);
    }

    #[cold]
    fn use_bins(&mut self, layer: usize, bands: Range<usize>) {
        self.layers.resize_with(self.layers.len().max(layer + 1), Layer::default);
        let Layer { bins, used_bins, .. } = &mut self.layers[layer];
        if Range::is_empty(used_bins) {
            *used_bins = bands.clone();
            self.used_layers.push(layer);
        }
        *used_bins = used_bins.start.min(bands.start)..used_bins.end.max(bands.end);
        bins.resize_with(bins.len().max(bands.end), Vec::new);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let geometry = size_of_val(&self.vertices[..]) + size_of_val(&self.commands[..]) + 4 * self.binned;
        geometry + size_of_val(&self.data[..]) + size_of_val(&self.fills[..])
    }

    /// Roughly how much memory it keeps when it is cleared.
    pub fn capacity(&self) -> usize {
        let bins = self.layers.iter().flat_map(|layer| &layer.bins).map(Vec::capacity).sum::<usize>();
        self.vertices.capacity() * size_of::<Vec4>() + self.commands.capacity() * size_of::<Command>() + 4 * bins
    }

    pub fn clear(&mut self) {
        self.vertices.clear();
        self.commands.clear();
        self.data.clear();
        self.fills.clear();
        self.used_layers.drain(..).for_each(|layer| self.layers[layer].clear());
        // What the bins of many layers have grown to would add up from scene to scene.
        self.layers.truncate(KEPT_LAYERS);
        self.binned = 0;
    }
}
