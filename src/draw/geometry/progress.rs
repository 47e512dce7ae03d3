//! The way through a draw: instance by instance, run by run, and from one restart to the next.

use super::topology::primitive_count;
use crate::draw::input::{Draw, Indices, Mode, Run};
use std::ops::Range;

/// How far a draw has come. Start from the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// Whether any primitive has been taken.
    has_begun: bool,
    instance: usize,
    run: usize,
    /// The run's indices up to its last restart so far, and how many primitives they made.
    skipped: usize,
    first_id: usize,
    /// How many vertices follow before the next restart or the run's end, once that is known.
    until_restart: Option<usize>,
    /// Among those that these vertices make.
    primitive: usize,
}

/// Some of the primitives that the vertices between two restarts make.
pub(super) struct Stretch {
    pub run: Run,
    pub wanted: Range<usize>,
    /// That of the run's first primitive.
    pub first_id: usize,
    pub instance: usize,
}

impl Progress {
    pub(super) fn has_begun(&self) -> bool {
        self.has_begun
    }
    /// Moves past the `most` next primitives. Returns how many there were.
    pub(in crate::draw) fn skip(&mut self, draw: &Draw, most: usize) -> usize {
        self.walk(draw, most, |stretch| stretch.wanted.end)
    }

    /// Offers the `most` next primitives to `take`, which returns the first that it leaves. Returns how many it took.
    #[inline(always)]
    pub(super) fn walk(&mut self, draw: &Draw, most: usize, mut take: impl FnMut(Stretch) -> usize) -> usize {
        let (readable, mut taken) = (draw.indices.map_or(u32::MAX as usize, |indices| indices.len()), 0);
        while self.instance < draw.instances {
            let Some(run) = draw.runs.get(self.run) else {
                // If the first instance has no primitive, none has.
                let instance = if self.has_begun { self.instance + 1 } else { draw.instances };
                *self = Self { has_begun: self.has_begun, instance, ..Self::default() };
                continue;
            };
            let rest = run.first + self.skipped..run.first.saturating_add(run.count).min(readable);
            let count = *self.until_restart.get_or_insert_with(|| {
                let find = |(indices, restart): (Indices, u32)| rest.clone().position(|at| indices.get(at) == restart);
                draw.indices.zip(draw.restart).and_then(find).unwrap_or(rest.len())
            });
            let total = match run.mode {
                Mode::Patches => count / draw.patch_vertices,
                mode => primitive_count(mode, count),
            };
            let start = self.primitive;
            self.primitive = take(Stretch {
                run: Run { mode: run.mode, first: rest.start, count },
                wanted: start..total.min(start + (most - taken)),
                first_id: self.first_id,
                instance: self.instance,
            });
            taken += self.primitive - start;
            self.has_begun |= taken > 0;
            if self.primitive < total {
                break;
            }
            (self.primitive, self.until_restart) = (0, None);
            if count < rest.len() {
                self.skipped += count + 1;
                self.first_id += if run.mode == Mode::Polygon { total.min(1) } else { total };
            } else {
                (self.run, self.skipped, self.first_id) = (self.run + 1, 0, 0);
            }
        }
        taken
    }
}
