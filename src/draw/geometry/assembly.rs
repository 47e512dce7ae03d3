//! Primitive assembly: from runs of vertices to a batch of points, lines and polygons.

use crate::draw::input::{Draw, IndexType, Indices, Mode, Progress, Run, attribute};
use crate::draw::lanes::LANES;
use crate::shader::BLOCKS;
use std::ops::Range;

/// What one run of the vertex program takes.
const BATCH_VERTICES: usize = BLOCKS * LANES;
const BATCH_ELEMENTS: usize = 512;
const RECENT_VERTICES: usize = 1024;

/// A point, line, triangle or quadrilateral.
#[derive(Clone, Copy)]
pub struct Element {
    /// Places in the batch; only the first `count` mean anything.
    pub corners: [u16; 4],
    pub count: u8,
    /// The corner whose colour flat shading uses.
    pub provoking: u8,
    /// Bit `n` is set when the edge from corner `n` is on the outline of the primitive.
    pub outline: u8,
    pub obeys_edge_flags: bool,
    pub resets_stipple: bool,
}

pub struct Batch {
    /// The distinct vertices, by their index in the streams.
    pub vertices: Vec<u32>,
    pub elements: Vec<Element>,
    /// Where a vertex was last put, by the low bits of its index. A stale entry fails the comparison with `vertices`.
    recent: Box<[u16; RECENT_VERTICES]>,
}

impl Default for Batch {
    fn default() -> Self {
        Self { vertices: Vec::new(), elements: Vec::new(), recent: Box::new([0; RECENT_VERTICES]) }
    }
}

impl Batch {
    /// Replaces the batch with the primitives that follow `progress`. Returns false when there are none.
    pub fn refill(&mut self, draw: &Draw, first_provokes: bool, progress: &mut Progress) -> bool {
        self.vertices.clear();
        self.elements.clear();
        while let Some(run) = draw.runs.get(progress.run) {
            let run = Run { count: run.count.min(readable_count(draw).saturating_sub(run.first)), ..*run };
            let total = primitive_count(run.mode, run.count);
            progress.primitive = self.add_run(&run, draw.indices, first_provokes, progress.primitive..total);
            if progress.primitive < total {
                break;
            }
            *progress = Progress { run: progress.run + 1, primitive: 0 };
        }
        !self.elements.is_empty()
    }

    /// Adds primitives until the batch is full, and returns the first one left out. Quadrilaterals start at the corner
    /// that makes their split run along the same diagonal in strips as alone.
    fn add_run(&mut self, run: &Run, indices: Option<Indices>, first_provokes: bool, range: Range<usize>) -> usize {
        let last = range.end.wrapping_sub(1);
        let provoking = |first, last| if first_provokes { first } else { last };
        let element = |provoking, obeys_edge_flags, resets_stipple| Element {
            corners: [0; 4],
            count: 0,
            provoking,
            outline: 0b1111,
            obeys_edge_flags,
            resets_stipple,
        };
        let source = Source { run: *run, indices };
        match run.mode {
            Mode::Points => self.add(source, range, |n| ([n], element(0, false, true))),
            Mode::Lines => self.add(source, range, |n| ([2 * n, 2 * n + 1], element(provoking(0, 1), false, true))),
            Mode::LineStrip | Mode::LineLoop => self.add(source, range, |n| {
                ([n, if n + 1 == run.count { 0 } else { n + 1 }], element(provoking(0, 1), false, n == 0))
            }),
            Mode::Triangles => {
                self.add(source, range, |n| ([3 * n, 3 * n + 1, 3 * n + 2], element(provoking(0, 2), true, true)))
            }
            Mode::TriangleStrip => self.add(source, range, |n| {
                let odd = n & 1;
                ([n + odd, n + 1 - odd, n + 2], element(provoking(odd as u8, 2), false, true))
            }),
            Mode::TriangleFan => {
                self.add(source, range, |n| ([0, n + 1, n + 2], element(provoking(1, 2), false, true)))
            }
            Mode::Quads => self.add(source, range, |n| {
                ([4 * n, 4 * n + 1, 4 * n + 2, 4 * n + 3], element(provoking(0, 3), true, true))
            }),
            Mode::QuadStrip => self.add(source, range, |n| {
                ([2 * n + 2, 2 * n, 2 * n + 1, 2 * n + 3], element(provoking(1, 3), false, true))
            }),
            Mode::LinesAdjacency
            | Mode::LineStripAdjacency
            | Mode::TrianglesAdjacency
            | Mode::TriangleStripAdjacency => range.end,
            Mode::Polygon => self.add(source, range, |n| {
                let outline = u8::from(n == 0) | 0b010 | u8::from(n == last) << 2;
                ([0, n + 1, n + 2], Element { outline, ..element(0, true, n == 0) })
            }),
        }
    }

    #[inline(always)]
    fn add<const CORNERS: usize>(
        &mut self,
        Source { run, indices }: Source,
        range: Range<usize>,
        primitive: impl Fn(usize) -> ([usize; CORNERS], Element),
    ) -> usize {
        let Some(indices) = indices else {
            let (range, placing) = self.add_consecutive(&run, range);
            self.elements.extend(range.clone().map(|n| placed(primitive(n), |position| placing.of(position))));
            return range.end;
        };
        for n in range.clone() {
            if self.vertices.len() + CORNERS > BATCH_VERTICES || self.elements.len() >= BATCH_ELEMENTS {
                return n;
            }
            let element = placed(primitive(n), |position| self.place(index_at(indices, run.first + position)));
            self.elements.push(element);
        }
        range.end
    }

    /// Adds the vertices of as many of the primitives as fit, and returns which those are.
    fn add_consecutive(&mut self, run: &Run, mut range: Range<usize>) -> (Range<usize>, Placing) {
        let (span, step) = extent(run.mode);
        let room = BATCH_VERTICES.checked_sub(self.vertices.len() + span + 1).map_or(0, |spare| spare / step + 1);
        range.end = range.end.min(range.start + room);
        let (hub, start) = (self.vertices.len(), range.start * step);
        if !range.is_empty() {
            // Fans and loops come back to their first vertex.
            self.vertices.extend((start > 0).then_some(run.first as u32));
            let end = ((range.end - 1) * step + span).min(run.count);
            self.vertices.extend((run.first + start..run.first + end).map(|vertex| vertex as u32));
        }
        (range, Placing { hub, skipped: start.saturating_sub(1) })
    }

    #[inline(always)]
    fn place(&mut self, vertex: u32) -> u16 {
        let place = &mut self.recent[vertex as usize % RECENT_VERTICES];
        if self.vertices.get(usize::from(*place)) != Some(&vertex) {
            *place = self.vertices.len() as u16;
            self.vertices.push(vertex);
        }
        *place
    }
}

/// Gives an element the places of the vertices at `positions` in its run.
#[inline(always)]
fn placed<const CORNERS: usize>(
    (positions, element): ([usize; CORNERS], Element),
    mut place: impl FnMut(usize) -> u16,
) -> Element {
    let mut corners = [0; 4];
    for (index, position) in positions.into_iter().enumerate() {
        corners[index] = place(position);
    }
    Element { corners, count: CORNERS as u8, ..element }
}

#[derive(Clone, Copy)]
struct Source<'a> {
    run: Run,
    indices: Option<Indices<'a>>,
}

/// Where consecutive vertices are in the batch: the run's first at `hub`, then all after those that were `skipped`.
struct Placing {
    hub: usize,
    skipped: usize,
}

impl Placing {
    #[inline(always)]
    fn of(&self, position: usize) -> u16 {
        (self.hub + position.saturating_sub(self.skipped)) as u16
    }
}

#[inline(always)]
fn index_at(Indices { bytes, kind }: Indices, at: usize) -> u32 {
    match kind {
        IndexType::U8 => bytes[at].into(),
        IndexType::U16 => u16::from_ne_bytes(bytes.as_chunks().0[at]).into(),
        IndexType::U32 => u32::from_ne_bytes(bytes.as_chunks().0[at]),
    }
}

/// Where runs end. Primitives that lie wholly past the positions have no extent, so a huge count costs no time.
fn readable_count(draw: &Draw) -> usize {
    match (draw.indices, &draw.vertices.streams[attribute::POSITION]) {
        (Some(indices), _) => indices.bytes.len() / indices.kind.bytes(),
        (None, Some(positions)) if positions.stride > 0 => positions.bytes.len() / positions.stride + 4,
        (None, _) => u32::MAX as usize,
    }
}

/// How many vertices the first primitive takes, and how many more each further one.
fn extent(mode: Mode) -> (usize, usize) {
    match mode {
        Mode::Points => (1, 1),
        Mode::Lines => (2, 2),
        Mode::LineStrip | Mode::LineLoop => (2, 1),
        Mode::Triangles => (3, 3),
        Mode::TriangleStrip | Mode::TriangleFan | Mode::Polygon => (3, 1),
        Mode::Quads => (4, 4),
        Mode::QuadStrip => (4, 2),
        Mode::LinesAdjacency => (4, 4),
        Mode::LineStripAdjacency => (4, 1),
        Mode::TrianglesAdjacency => (6, 6),
        Mode::TriangleStripAdjacency => (6, 2),
    }
}

fn primitive_count(mode: Mode, vertices: usize) -> usize {
    let (span, step) = extent(mode);
    vertices.checked_sub(span).map_or(0, |rest| rest / step + 1 + usize::from(mode == Mode::LineLoop))
}
