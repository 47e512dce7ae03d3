//! The names of one kind of object.

use super::OutOfMemory;
use std::{collections::BTreeMap, mem, ops::RangeInclusive};

enum Slot<T> {
    Free,
    /// Generated, but with no object until it is first bound.
    Reserved,
    Taken(T),
}

/// Generated names are small and index a vector. Large ones that a program picks for itself go in a map.
pub struct Names<T> {
    dense: Vec<Slot<T>>,
    sparse: BTreeMap<u32, Slot<T>>,
    /// No name below this one is free.
    first_free: usize,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { dense: vec![Slot::Free], sparse: BTreeMap::new(), first_free: 1 }
    }
}

impl<T> Names<T> {
    /// The most names of one kind that can be generated at a time.
    pub const MAX: usize = 1 << 24;

    #[inline]
    fn slot(&self, name: u32) -> Option<&Slot<T>> {
        self.dense.get(name as usize).or_else(|| self.sparse_slot(name))
    }

    /// Out of line, so that by-name calls with generated names do not pay for its registers.
    #[cold]
    #[inline(never)]
    fn sparse_slot(&self, name: u32) -> Option<&Slot<T>> {
        self.sparse.get(&name)
    }

    #[inline]
    pub fn get(&self, name: u32) -> Option<&T> {
        if let Slot::Taken(object) = self.slot(name)? { Some(object) } else { None }
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        let slot = self.dense.get_mut(name as usize).or_else(|| self.sparse.get_mut(&name))?;
        if let Slot::Taken(object) = slot { Some(object) } else { None }
    }

    /// Whether the name was generated or has an object.
    pub fn is_used(&self, name: u32) -> bool {
        !matches!(self.slot(name), None | Some(Slot::Free))
    }

    /// Reserves `count` consecutive names and returns the first.
    pub fn generate_range(&mut self, count: usize) -> Result<u32, OutOfMemory> {
        let mut first = self.first_free;
        loop {
            if first + count > Self::MAX {
                return Err(OutOfMemory);
            }
            match (first..first + count).find(|&name| self.is_used(name as u32)) {
                Some(used) => {
                    self.first_free += usize::from(used == self.first_free);
                    first = used + 1;
                }
                None => break,
            }
        }
        self.grow(first + count)?;
        self.dense[first..first + count].fill_with(|| Slot::Reserved);
        Ok(first as u32)
    }

    /// Reserves `count` names, all or none.
    pub fn generate(&mut self, count: usize) -> Result<Vec<u32>, OutOfMemory> {
        if count >= Self::MAX {
            return Err(OutOfMemory);
        }
        let mut names = Vec::new();
        names.try_reserve_exact(count)?;
        names.extend((self.first_free as u32..Self::MAX as u32).filter(|&name| !self.is_used(name)).take(count));
        if names.len() < count {
            return Err(OutOfMemory);
        }
        if let Some(&last) = names.last() {
            self.grow(last as usize + 1)?;
            self.first_free = last as usize + 1;
        }
        names.iter().for_each(|&name| self.dense[name as usize] = Slot::Reserved);
        Ok(names)
    }

    /// Generates names that each have an object from the start.
    pub fn create(&mut self, count: usize, mut new: impl FnMut(u32) -> T) -> Result<Vec<u32>, OutOfMemory> {
        super::storage::probe(count.saturating_mul(OBJECT_BYTES))?;
        let names = self.generate(count)?;
        names.iter().for_each(|&name| self.insert(name, new(name)));
        Ok(names)
    }

    fn grow(&mut self, len: usize) -> Result<(), OutOfMemory> {
        self.dense.try_reserve(len.saturating_sub(self.dense.len()))?;
        for name in self.dense.len()..len {
            self.dense.push(self.sparse.remove(&(name as u32)).unwrap_or(Slot::Free));
        }
        Ok(())
    }

    pub fn insert(&mut self, name: u32, object: T) {
        match self.dense.get_mut(name as usize) {
            Some(slot) => *slot = Slot::Taken(object),
            None => drop(self.sparse.insert(name, Slot::Taken(object))),
        }
    }

    /// Frees the name, and returns its object if it had one.
    pub fn remove(&mut self, name: u32) -> Option<T> {
        let slot = match self.dense.get_mut(name as usize) {
            Some(slot) => mem::replace(slot, Slot::Free),
            None => self.sparse.remove(&name)?,
        };
        self.first_free = self.first_free.min(name as usize).max(1);
        if let Slot::Taken(object) = slot { Some(object) } else { None }
    }

    /// Takes time in proportion to the names in use, however long the range.
    pub fn remove_range(&mut self, range: RangeInclusive<u32>) {
        let dense = *range.start()..range.end().saturating_add(1).min(self.dense.len() as u32);
        let sparse: Vec<u32> = self.sparse.range(range).map(|(&name, _)| name).collect();
        dense.chain(sparse).for_each(|name| drop(self.remove(name)));
    }
}

/// A generous guess at the memory behind one empty object.
const OBJECT_BYTES: usize = 512;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_names_avoid_chosen_ones_and_reuse_freed_ones() {
        let mut names = Names::default();
        names.insert(2, 'a');
        names.insert(u32::MAX, 'b');
        assert_eq!(names.generate(3), Ok(vec![1, 3, 4]));
        assert_eq!((names.get(2), names.get(3), names.get(u32::MAX)), (Some(&'a'), None, Some(&'b')));
        names.remove(3);
        assert_eq!(names.generate_range(2), Ok(5));
        assert_eq!(names.generate(1), Ok(vec![3]));
        names.remove_range(2..=u32::MAX);
        assert!(names.is_used(1) && !names.is_used(2) && !names.is_used(u32::MAX));
        assert_eq!(names.generate_range(usize::MAX / 2), Err(OutOfMemory));
    }
}
