//! Query objects. Each measures how far one of the context's counters moves.

use crate::objects::Names;

/// What a query reads when it begins and when it ends. Each counter has one active query at most.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counter {
    Samples,
    PrimitivesGenerated { stream: usize },
    PrimitivesWritten { stream: usize },
    Nanoseconds,
}

pub struct Query {
    pub target: u32,
    pub result: u64,
    pub label: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct ActiveQuery {
    pub name: u32,
    pub target: u32,
    pub counter: Counter,
    /// The counter's value when it began.
    pub start: u64,
}

#[derive(Default)]
pub struct Queries {
    pub named: Names<Query>,
    pub active: Vec<ActiveQuery>,
    /// During conditional rendering, the name of its query, or 0 once that is deleted.
    pub condition: Option<u32>,
}

impl Queries {
    pub fn of_counter(&self, counter: Counter) -> Option<&ActiveQuery> {
        self.active.iter().find(|active| active.counter == counter)
    }

    pub fn is_active(&self, name: u32) -> bool {
        self.active.iter().any(|active| active.name == name)
    }
}
