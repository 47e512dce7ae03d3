//! The programs that were used last, by key.

use crate::shader::{Executable, Program};
use std::sync::Arc;

/// More than a frame is likely to use.
const CAPACITY: usize = 256;

pub struct Cache<K> {
    /// The most recently used comes last. Keys are boxed, so that moving one there is quick.
    entries: Vec<(Box<K>, Arc<Executable>)>,
}

impl<K> Default for Cache<K> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<K: Clone + PartialEq> Cache<K> {
    #[inline]
    pub fn get(&mut self, key: &K, build: fn(&K) -> Program) -> &Arc<Executable> {
        if self.entries.last().is_none_or(|(last, _)| **last != *key) {
            self.bring_last(key, build);
        }
        &self.entries[self.entries.len() - 1].1
    }

    #[inline(never)]
    fn bring_last(&mut self, key: &K, build: fn(&K) -> Program) {
        if let Some(index) = self.entries.iter().rposition(|(known, _)| **known == *key) {
            return self.entries[index..].rotate_left(1);
        }
        if self.entries.len() == CAPACITY {
            self.entries.remove(0);
        }
        let executable = Executable::new(&build(key)).expect("fixed function needs few registers");
        self.entries.push((Box::new(key.clone()), Arc::new(executable)));
    }
}
