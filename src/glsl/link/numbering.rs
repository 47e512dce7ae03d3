//! Hands out locations or indices around those that shaders have chosen themselves.

use std::{collections::BTreeMap, ops::Range};

#[derive(Default)]
pub struct Numbering {
    /// The end of each chosen range, by its start.
    chosen: BTreeMap<usize, usize>,
    /// Nothing below it is handed out any more.
    next: usize,
}

impl Numbering {
    /// Returns false if any of them has been chosen already.
    pub fn choose(&mut self, numbers: Range<usize>) -> bool {
        let is_free = self.end_of_overlap(&numbers).is_none();
        self.chosen.insert(numbers.start, numbers.end);
        is_free
    }

    fn end_of_overlap(&self, numbers: &Range<usize>) -> Option<usize> {
        self.chosen.range(..numbers.end).next_back().map(|(_, &end)| end).filter(|&end| end > numbers.start)
    }

    /// The first of `count` in a row. Call it after all have been chosen.
    pub fn take(&mut self, count: usize) -> usize {
        while let Some(end) = self.end_of_overlap(&(self.next..self.next + count)) {
            self.next = end;
        }
        self.next += count;
        self.next - count
    }

    pub fn chosen(&self) -> impl Iterator<Item = Range<usize>> {
        self.chosen.iter().map(|(&start, &end)| start..end)
    }

    /// The one after the last that is in use.
    pub fn end(&self) -> usize {
        self.chosen().last().map_or(0, |last| last.end).max(self.next)
    }
}
