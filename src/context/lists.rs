//! Display lists as data, and a context's state for making and calling them.

use super::{
    Call, Context, Result,
    vertices::{Batch, ValueSet},
};
use crate::draw::{Mode, VERTEX_VALUES, attribute};
use glam::Vec4;

pub const MAX_NESTING: usize = 64;

/// The commands that make up immediate mode. A list keeps them as data, so that runs of them can become batches.
#[derive(Clone, Copy)]
pub enum VertexOp {
    Begin(u32),
    Attribute(u8, [f32; 4]),
    Vertex([f32; 4]),
    End,
}

/// Whole primitives, ready to draw.
pub struct Mesh {
    /// Its current values are those that the list leaves behind.
    pub batch: Batch,
    /// Those that its runs have, each once.
    pub modes: Vec<Mode>,
    /// The attributes that the list sets.
    pub sets: ValueSet,
    /// For each attribute, how many vertices come before the list sets it, and so take the caller's value.
    pub inherits: [usize; VERTEX_VALUES],
}

impl Mesh {
    /// The batch with the caller's values filled in, if it takes any.
    pub fn with_inherited(&self, current: &[Vec4]) -> Result<Option<Batch>> {
        if self.batch.varying.iter().all(|slot| self.inherits[slot] == 0) {
            return Ok(None);
        }
        crate::objects::probe(self.batch.streams.iter().map(|stream| size_of_val(&stream[..])).sum())?;
        let mut batch = self.batch.clone();
        for ((stream, count), &value) in batch.streams.iter_mut().zip(self.inherits).zip(current) {
            stream[..count].fill(value);
        }
        Ok(Some(batch))
    }

    /// Gives `waiting` the primitives, and the current values that they leave behind.
    pub fn add_to(&self, waiting: &mut Batch) -> Result {
        let Batch { streams, current, runs, .. } = &self.batch;
        for run in runs {
            let first = waiting.vertex_count();
            for vertex in run.first..run.first + run.count {
                for slot in self.sets.iter().filter(|&slot| vertex >= self.inherits[slot]) {
                    waiting.set(slot, *streams[slot].get(vertex).unwrap_or(&current[slot]))?;
                }
                waiting.push(streams[attribute::POSITION][vertex])?;
            }
            waiting.close(run.mode, first)?;
        }
        Ok(self.sets.iter().try_for_each(|slot| waiting.set(slot, current[slot]))?)
    }
}

pub type Action = Box<dyn Fn(&mut Context) -> Result + Send + Sync>;

pub enum Step {
    Command(Action),
    Vertex(VertexOp),
    Mesh(Box<Mesh>),
}

#[derive(Default)]
pub struct List {
    pub steps: Vec<(Call, Step)>,
    pub label: parking_lot::Mutex<Vec<u8>>,
}

/// The list between `glNewList` and `glEndList`.
pub struct Draft {
    pub name: u32,
    /// Whether its commands also run as they are recorded.
    pub execute: bool,
    pub steps: Vec<(Call, Step)>,
}

#[derive(Default)]
pub struct Lists {
    pub draft: Option<Draft>,
    /// The draft, set aside while recorded commands run, so that what they call is not recorded again.
    pub paused: Option<Draft>,
    pub base: u32,
    /// The lists that are running, outermost first.
    pub running: Vec<u32>,
    /// How many lists the outermost call has started.
    pub calls: usize,
    /// Whether the outermost call has reached `MAX_NESTING`.
    pub bottomed_out: bool,
    /// The current values, kept while a recorded array draw passes its own through them.
    pub before_array_draw: Vec<Vec4>,
}

impl Lists {
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.draft.is_some()
    }

    /// Returns to the state between commands, however the last one ended.
    pub fn abandon_calls(&mut self) {
        self.running.clear();
        self.draft = self.draft.take().or(self.paused.take());
    }
}
