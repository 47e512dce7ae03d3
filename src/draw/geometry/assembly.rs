//! Primitive assembly: cuts a draw into batches of primitives, whose shared vertices are kept once.

use super::progress::{Progress, Stretch};
use super::topology::{self, Collector, Conventions, Element, Extent, extent};
use crate::draw::input::{Draw, IndexType, Indices, Mode, Run};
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
        let mut instance = 0;
        progress.walk(draw, max_elements, |stretch| {
            if stretch.instance != instance {
                self.instances.resize(self.vertices.len(), std::mem::replace(&mut instance, stretch.instance) as u32);
            }
            match stretch.run {
                Run { mode: Mode::Patches, .. } => self.add_patches(draw, stretch),
                Run { mode, count, .. } => {
                    topology::describe(mode, count, conventions, Adder { batch: self, draw, stretch })
                }
            }
        });
        self.instances.resize(self.vertices.len(), instance as u32);
        !self.elements.is_empty()
    }

    /// Adds as many as fit, each with vertices of its own, and gives the first one left out.
    #[inline(never)]
    fn add_patches(&mut self, draw: &Draw, Stretch { run, wanted, first_id, .. }: Stretch) -> usize {
        let size = draw.patch_vertices;
        let end = wanted.end.min(wanted.start + (BATCH_VERTICES - self.vertices.len()) / size);
        let vertex_at =
            |at: usize| draw.indices.map_or(at as u32, |all| all.get(at).wrapping_add_signed(draw.base_vertex));
        for patch in wanted.start..end {
            let (corners, first) = ([self.vertices.len() as u8; _], run.first + patch * size);
            self.elements.push(Element { corners, id: (first_id + patch) as u32, ..Element::new(size, 0) });
            self.vertices.extend((first..first + size).map(vertex_at));
        }
        end
    }

    /// Adds the vertices of as many of the primitives as fit, and returns which those are.
    fn add_consecutive(&mut self, run: &Run, mut range: Range<usize>) -> (Range<usize>, Placing) {
        let Extent { span, step } = extent(run.mode);
        let room = BATCH_VERTICES.checked_sub(self.vertices.len() + span + 1).map_or(0, |spare| spare / step + 1);
        range.end = range.end.min(range.start + room);
        let (hub, start) = (self.vertices.len(), range.start * step);
        // Fans and loops come back to their first vertex. Other modes must not shade it again, since a shader may store.
        let repeats_first = start > 0 && matches!(run.mode, Mode::TriangleFan | Mode::Polygon | Mode::LineLoop);
        if !range.is_empty() {
            self.vertices.extend(repeats_first.then_some(run.first as u32));
            let end = ((range.end - 1) * step + span).min(run.count);
            self.vertices.extend((run.first + start..run.first + end).map(|vertex| vertex as u32));
        }
        (range, Placing { hub, skipped: start - usize::from(repeats_first) })
    }

    /// Adds as many of the primitives as fit, and gives the first one left out.
    #[inline(always)]
    fn add_each<const CORNERS: usize>(
        &mut self,
        mut wanted: Range<usize>,
        primitive: impl Fn(usize) -> ([usize; CORNERS], Element),
        id: impl Fn(usize) -> u32,
        vertex_at: impl Fn(usize) -> u32,
    ) -> usize {
        // The vertices that have their entry in `instances` already belong to earlier instances.
        let (own_start, mut count) = (self.instances.len(), self.vertices.len());
        self.vertices.resize(BATCH_VERTICES, 0);
        let vertices: &mut [u32; BATCH_VERTICES] = self.vertices.first_chunk_mut().expect("it has that length");
        let recent = &mut *self.recent;
        while !wanted.is_empty() && count + CORNERS <= BATCH_VERTICES {
            let place = |position| {
                let vertex = vertex_at(position);
                let place = &mut recent[vertex as usize % RECENT_VERTICES];
                if vertices[usize::from(*place)] != vertex || !(own_start..count).contains(&usize::from(*place)) {
                    (*place, vertices[count % BATCH_VERTICES]) = (count as u8, vertex);
                    count += 1;
                }
                *place
            };
            self.elements.push(placed(primitive(wanted.start), id(wanted.start), place));
            wanted.start += 1;
        }
        self.vertices.truncate(count);
        wanted.start
    }
}

/// Adds the `wanted` primitives of a run until the batch is full, and gives the first one left out.
struct Adder<'a> {
    batch: &'a mut Batch,
    draw: &'a Draw<'a>,
    stretch: Stretch,
}

impl Collector for Adder<'_> {
    type Result = usize;

    #[inline(always)]
    fn collect<const CORNERS: usize>(self, primitive: impl Fn(usize) -> ([usize; CORNERS], Element)) -> usize {
        let Self { batch, draw: &Draw { indices, base_vertex, .. }, stretch: Stretch { run, wanted, first_id, .. } } =
            self;
        let id = |n: usize| (first_id + if run.mode == Mode::Polygon { 0 } else { n }) as u32;
        // With adjacency, a primitive may reach beyond its span.
        if indices.is_none() && CORNERS <= 4 {
            let (added, placing) = batch.add_consecutive(&run, wanted);
            batch.elements.extend(added.clone().map(|n| placed(primitive(n), id(n), |position| placing.of(position))));
            return added.end;
        }
        let (id, first) = (&id, run.first);
        let Some(Indices { bytes, kind }) = indices else {
            return batch.add_each(wanted, primitive, id, |position| (first + position) as u32);
        };
        let based = |index: u32| index.wrapping_add_signed(base_vertex);
        match kind {
            IndexType::U8 => batch.add_each(wanted, primitive, id, |position| based(bytes[first + position].into())),
            IndexType::U16 => batch.add_each(wanted, primitive, id, |position| {
                based(u16::from_ne_bytes(bytes.as_chunks().0[first + position]).into())
            }),
            IndexType::U32 => batch.add_each(wanted, primitive, id, |position| {
                based(u32::from_ne_bytes(bytes.as_chunks().0[first + position]))
            }),
        }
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
    for index in 0..CORNERS {
        corners[index] = place(positions[index]);
    }
    Element { corners, id, ..element }
}

/// Where consecutive vertices are in the batch: from `hub` on, and without those that were `skipped`.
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
