//! Primitive assembly: cuts a draw into batches of primitives, whose shared vertices are kept once.

use super::topology::{self, Collector, Conventions, Element, Extent, extent, primitive_count};
use crate::draw::input::{Draw, Indices, Mode, Progress, Run};
use crate::draw::lanes::LANES;
use crate::shader::BLOCKS;
use std::ops::Range;

/// What one run of a program takes. A place among them fits a byte.
pub const BATCH_VERTICES: usize = BLOCKS * LANES;
pub const BATCH_ELEMENTS: usize = 512;
const RECENT_VERTICES: usize = 1024;

pub struct Batch {
    /// The distinct vertices, by their index in the streams.
    pub vertices: Vec<u32>,
    /// By vertex.
    pub instances: Vec<u32>,
    pub elements: Vec<Element>,
    /// Where a vertex was last put, by the low bits of its index. A stale entry fails the comparison with `vertices`.
    recent: Box<[u8; RECENT_VERTICES]>,
}

impl Default for Batch {
    fn default() -> Self {
        let (vertices, instances, elements) = Default::default();
        Self { vertices, instances, elements, recent: Box::new([0; RECENT_VERTICES]) }
    }
}

impl Batch {
    /// Replaces the batch with the primitives that follow `progress`. Returns false when there are none.
    pub fn refill(
        &mut self,
        draw: &Draw,
        conventions: Conventions,
        max_elements: usize,
        progress: &mut Progress,
    ) -> bool {
        self.vertices.clear();
        self.instances.clear();
        self.elements.clear();
        while progress.instance < draw.instances {
            let is_done = self.add_instance(draw, conventions, max_elements, progress);
            self.instances.resize(self.vertices.len(), progress.instance as u32);
            if !is_done {
                break;
            }
            // If the first instance has no primitive, none has.
            let is_empty = progress.instance == 0 && !progress.has_begun && self.elements.is_empty();
            let instance = if is_empty { draw.instances } else { progress.instance + 1 };
            *progress = Progress { instance, ..Progress::default() };
        }
        progress.has_begun = true;
        !self.elements.is_empty()
    }

    /// Returns false if the batch filled up first.
    fn add_instance(
        &mut self,
        draw: &Draw,
        conventions: Conventions,
        max_elements: usize,
        progress: &mut Progress,
    ) -> bool {
        let readable = draw.indices.map_or(u32::MAX as usize, |indices| indices.len());
        while let Some(run) = draw.runs.get(progress.run) {
            let rest = run.first + progress.skipped..run.first.saturating_add(run.count).min(readable);
            let count = *progress.until_restart.get_or_insert_with(|| {
                let find = |(indices, restart): (Indices, u32)| rest.clone().position(|at| indices.get(at) == restart);
                draw.indices.zip(draw.restart).and_then(find).unwrap_or(rest.len())
            });
            let (part, total) = (Run { mode: run.mode, first: rest.start, count }, primitive_count(run.mode, count));
            let room = max_elements - self.elements.len();
            let wanted = progress.primitive..total.min(progress.primitive + room);
            let adder = Adder { batch: self, run: part, draw, wanted, first_id: progress.first_id };
            progress.primitive = topology::describe(run.mode, count, conventions, adder);
            if progress.primitive < total {
                return false;
            }
            (progress.primitive, progress.until_restart) = (0, None);
            if count < rest.len() {
                progress.skipped += count + 1;
                progress.first_id += if run.mode == Mode::Polygon { total.min(1) } else { total };
            } else {
                (progress.run, progress.skipped, progress.first_id) = (progress.run + 1, 0, 0);
            }
        }
        true
    }

    /// Adds the vertices of as many of the primitives as fit, and returns which those are.
    fn add_consecutive(&mut self, run: &Run, mut range: Range<usize>) -> (Range<usize>, Placing) {
        let Extent { span, step } = extent(run.mode);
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

    /// The vertices that have their entry in `instances` already belong to earlier instances.
    #[inline(always)]
    fn place(&mut self, vertex: u32) -> u8 {
        let place = &mut self.recent[vertex as usize % RECENT_VERTICES];
        if self.vertices.get(usize::from(*place)) != Some(&vertex) || usize::from(*place) < self.instances.len() {
            *place = self.vertices.len() as u8;
            self.vertices.push(vertex);
        }
        *place
    }
}

/// Adds the `wanted` primitives of a run until the batch is full, and gives the first one left out.
struct Adder<'a> {
    batch: &'a mut Batch,
    run: Run,
    draw: &'a Draw<'a>,
    wanted: Range<usize>,
    first_id: usize,
}

impl Collector for Adder<'_> {
    type Result = usize;

    #[inline(always)]
    fn collect<const CORNERS: usize>(self, primitive: impl Fn(usize) -> ([usize; CORNERS], Element)) -> usize {
        let Self { batch, run, draw: &Draw { indices, base_vertex, .. }, wanted, first_id } = self;
        let id = |n: usize| (first_id + if run.mode == Mode::Polygon { 0 } else { n }) as u32;
        // With adjacency, a primitive may reach beyond its span.
        if indices.is_none() && CORNERS <= 4 {
            let (added, placing) = batch.add_consecutive(&run, wanted);
            batch.elements.extend(added.clone().map(|n| placed(primitive(n), id(n), |position| placing.of(position))));
            return added.end;
        }
        let vertex = |at: usize| indices.map_or(at as u32, |indices| indices.get(at).wrapping_add_signed(base_vertex));
        for n in wanted.clone() {
            if batch.vertices.len() + CORNERS > BATCH_VERTICES {
                return n;
            }
            let element = placed(primitive(n), id(n), |position| batch.place(vertex(run.first + position)));
            batch.elements.push(element);
        }
        wanted.end
    }
}

/// Gives an element the places of the vertices at `positions` in its run.
#[inline(always)]
fn placed<const CORNERS: usize>(
    (positions, element): ([usize; CORNERS], Element),
    id: u32,
    mut place: impl FnMut(usize) -> u8,
) -> Element {
    let mut corners = [0; 6];
    for (index, position) in positions.into_iter().enumerate() {
        corners[index] = place(position);
    }
    Element { corners, id, ..element }
}

/// Where consecutive vertices are in the batch: the run's first at `hub`, then all after those that were `skipped`.
struct Placing {
    hub: usize,
    skipped: usize,
}

impl Placing {
    #[inline(always)]
    fn of(&self, position: usize) -> u8 {
        (self.hub + position.saturating_sub(self.skipped)) as u8
    }
}
