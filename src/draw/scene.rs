//! Drawing that waits for a flush: commands in order, sorted into bands of rows that threads can share out.

use super::area::Area;
use super::fragment::{Fills, Pipelines};
use super::varyings::Shading;
use glam::Vec4;
use std::ops::Range;

/// The height of a band. It is even, so that no block of pixels lies in two.
pub const BAND_ROWS: usize = 32;

/// A scene of this size is flushed, which keeps it within the caches.
const MAX_BYTES: usize = 4 << 20;

/// What setting up a command costs, in pixels that could be drawn in that time.
const COMMAND_COST: usize = 64;

#[derive(Clone, Copy)]
pub struct Command {
    /// Nothing outside it is touched.
    pub area: Area,
    pub pipeline: u32,
    pub shape: Shape,
}

/// Vertices are indices into `Scene::vertices`, and `data` into `Scene::data`.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Bit `n` of `smooth_edges` antialiases the edge from corner `n`.
    Triangle {
        corners: [u32; 3],
        shading: Shading,
        smooth_edges: u8,
    },
    Line {
        ends: [u32; 2],
        shading: Shading,
        width: f32,
        smooth: bool,
        stipple: LineStipple,
    },
    /// A point that is not smooth fills its area.
    Point {
        vertex: u32,
        shading: Shading,
        smooth_radius: Option<f32>,
    },
    /// It fills its area. The second vertex has the values of a place `size` to the right, and the third as far above.
    Sprite {
        vertices: [u32; 3],
        shading: Shading,
        size: f32,
    },
    /// One bit a pixel, in rows of whole words.
    Bitmap {
        vertex: u32,
        data: u32,
    },
    /// Four floats for each column of the area.
    Colours {
        vertex: u32,
        data: u32,
    },
    /// One float for each column of the area.
    Depths {
        vertex: u32,
        data: u32,
    },
    /// A value for each column, which goes into the buffers with no test.
    Replace {
        depths: Option<u32>,
        stencils: u32,
        stencil_mask: u8,
    },
    /// An index into `Scene::fills`.
    Clear(u32),
}

#[derive(Clone, Copy)]
pub struct LineStipple {
    pub pattern: u16,
    pub repeat: u16,
    /// The stipple counter at a pixel is `origin + step · position`.
    pub origin: i32,
    pub step: [i8; 2],
}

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
