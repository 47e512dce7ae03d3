//! The programs that were used last, by key. Each context has a cache, and behind those the process has one.

use crate::shader::{Executable, Program};
use parking_lot::Mutex;
use std::sync::Arc;

/// More than a frame is likely to use.
const CAPACITY: usize = 256;

/// The state that decides which operations a program has.
pub trait Key: Clone + PartialEq + 'static {
    fn build(&self) -> Program;
    /// It spares a harness that makes a context for each test from building the same programs again.
    fn process_cache() -> &'static Mutex<Cache<Self>>;
}

pub struct Cache<K> {
    /// The most recently used comes last. Keys are boxed, so that moving one there is quick.
    entries: Vec<(Box<K>, Arc<Executable>)>,
}

impl<K> Cache<K> {
    pub const EMPTY: Self = Self { entries: Vec::new() };
}

impl<K> Default for Cache<K> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<K: Key> Cache<K> {
    #[inline]
    pub fn get(&mut self, key: &K) -> &Arc<Executable> {
        // Waiting could be for ever, if another thread held the lock at a fork.
        self.get_or(key, |key| match K::process_cache().try_lock() {
            Some(mut cache) => cache.get_or(key, compile).clone(),
            None => compile(key),
        })
    }

    #[inline]
    fn get_or(&mut self, key: &K, make: fn(&K) -> Arc<Executable>) -> &Arc<Executable> {
        if self.entries.last().is_none_or(|(last, _)| **last != *key) {
            self.bring_last(key, make);
        }
        &self.entries[self.entries.len() - 1].1
    }

    #[inline(never)]
    fn bring_last(&mut self, key: &K, make: fn(&K) -> Arc<Executable>) {
        if let Some(index) = self.entries.iter().rposition(|(known, _)| **known == *key) {
            return self.entries[index..].rotate_left(1);
        }
        if self.entries.len() == CAPACITY {
            self.entries.remove(0);
        }
        self.entries.push((Box::new(key.clone()), make(key)));
    }
}

fn compile<K: Key>(key: &K) -> Arc<Executable> {
    Arc::new(Executable::new(&key.build()).expect("fixed function needs few registers"))
}
