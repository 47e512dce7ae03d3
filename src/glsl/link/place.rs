//! How parts of a variable are read and written.
//!
//! No access can leave its array: outside it, reads give zeros and writes do nothing.

use super::storage::{InBlock, OUTSIDE, Storage, Word, from_buffer};
use crate::{
    glsl::types::Component,
    shader::{Address, Builder, Effect, Value, WordAddress},
};
use std::{ops::Range, rc::Rc};

/// An index that is only known at run time. It chooses one of `count` parts, which are `stride` words apart.
#[derive(Clone, Copy)]
struct Subscript {
    count: usize,
    stride: usize,
}

/// Some words of a storage.
#[derive(Clone)]
pub struct Place {
    pub storage: Rc<Storage>,
    /// Of a uniform or storage block.
    instance: Value,
    first: usize,
    size: usize,
    /// Where its words are, from `first` on, if they are not in order.
    swizzle: Option<[u8; 8]>,
    /// The integer that the subscripts add to `first`.
    shift: Option<Value>,
    subscripts: Vec<Subscript>,
}

impl Place {
    pub fn whole(storage: Rc<Storage>) -> Self {
        Self {
            instance: Value::FALSE,
            first: 0,
            size: storage.size(),
            storage,
            swizzle: None,
            shift: None,
            subscripts: Vec::new(),
        }
    }

    /// Where one of its words is in the storage, before the shift.
    fn word(&self, index: usize) -> usize {
        self.first + self.swizzle.map_or(index, |swizzle| swizzle[index].into())
    }

    pub fn part(self, offset: usize, size: usize) -> Self {
        Self { first: self.word(offset), size, swizzle: None, ..self }
    }

    pub fn swizzle(self, words: [u8; 8], count: usize) -> Self {
        let swizzle = words.map(|word| (self.word(word.into()) - self.first) as u8);
        Self { size: count, swizzle: Some(swizzle), ..self }
    }

    /// For a whole member of an interface block, of which there are `count`, each of `size` words.
    pub fn of_instance(self, b: &Builder, instance: Value, count: usize, size: usize) -> Self {
        if let Storage::InBlock(_) = *self.storage {
            Self { instance, ..self }
        } else {
            self.subscript(b, instance, count, size)
        }
    }

    /// The same words of another storage like its own.
    pub fn within(&self, storage: Storage) -> Self {
        Self { storage: Rc::new(storage), ..self.clone() }
    }

    pub fn subscript(mut self, b: &Builder, mut index: Value, mut count: usize, size: usize) -> Self {
        if let Some(known) = b.constant_of(index).map(|known| known as usize).filter(|&known| known < count) {
            return self.part(known * size, size);
        }
        let stride = if count > 1 {
            self.storage.offset(self.first + size).saturating_sub(self.storage.offset(self.first))
        } else {
            size
        };
        // No buffer is longer, and no shift can then wrap round.
        count = count.min(OUTSIDE as usize / stride.max(1)).max(1);
        let is_inside = b.uint_less(index, b.int(count as i32));
        if let Some(swizzle) = self.swizzle.take() {
            let components = swizzle.iter().step_by(size).take(count).map(|&word| usize::from(word) / size);
            index = b.choose(index, &components.clone().map(|component| b.int(component as i32)).collect::<Vec<_>>());
            count = components.max().map_or(1, |last| last + 1);
        }
        let shift = b.int_multiply(index, b.int(stride as i32));
        self.subscripts.push(Subscript { count, stride });
        let shift = self.shift.map_or(shift, |earlier| b.int_add(earlier, shift));
        Self { size, shift: Some(b.select(is_inside, shift, b.int(OUTSIDE))), ..self }
    }

    /// The words that one access handles.
    pub fn cost(&self) -> usize {
        match *self.storage {
            Storage::Values(_) | Storage::Variables(_) => {
                self.subscripts.iter().fold(self.size, |all, each| all * each.count)
            }
            Storage::InBlock(InBlock { is_storage: false, instances, .. }) => self.size * instances,
            _ => self.size,
        }
    }

    /// That of one of its words, if other invocations see it too.
    pub fn address(&self, b: &Builder, index: usize) -> Option<WordAddress<Value>> {
        self.storage.address(b, self.instance, self.word(index), self.shift.unwrap_or(Value::FALSE))
    }

    /// For an array whose elements have `size` words. One in a storage block that has none reaches to the end of its buffer.
    pub fn length(&self, b: &Builder, size: usize) -> Value {
        let Some(address) = self.address(b, 0).filter(|_| self.size == 0) else {
            return b.int((self.size / size) as i32);
        };
        let [words, ..] = b.access(Address::Words(address), Effect::Measure, &[]);
        let rest = b.int_max(b.int_subtract(words, b.constant(address.offset)), b.int(0));
        b.int_divide(rest, b.int((self.storage.offset(size) - self.storage.offset(0)) as i32))
    }

    /// Its words, in rows of up to four that follow each other in memory, if they have addresses.
    fn rows(&self, b: &Builder) -> Option<Vec<(Address<Value>, Range<usize>)>> {
        let mut rows: Vec<(WordAddress<Value>, Range<usize>)> = Vec::new();
        for index in 0..self.size {
            match (rows.last_mut(), self.address(b, index)?) {
                (Some((start, row)), next) if row.len() < 4 && next.offset == start.offset + row.len() as u32 => {
                    row.end += 1
                }
                (_, next) => rows.push((next, index..index + 1)),
            }
        }
        Some(rows.into_iter().map(|(start, row)| (Address::Words(start), row)).collect())
    }

    /// Whether a sampler that is read from here may be one of several.
    pub fn may_choose_samplers(&self) -> bool {
        let Storage::Uniform { components, .. } = &*self.storage else { return false };
        (self.shift.is_some() || self.size > 1)
            && (0..self.size).any(|index| matches!(components[self.word(index)], Component::Sampler(_)))
    }

    /// The words of the storage that it may come to mean.
    pub fn possible_words(&self) -> impl Iterator<Item = usize> {
        self.shifts().into_iter().flat_map(move |shift| (0..self.size).map(move |index| self.word(index) + shift))
    }

    /// The values that the shift can have inside the storage.
    fn shifts(&self) -> Vec<usize> {
        self.subscripts.iter().fold(vec![0], |earlier, &Subscript { count, stride }| {
            earlier.into_iter().flat_map(|shift| (0..count).map(move |index| shift + index * stride)).collect()
        })
    }

    /// Each value that the shift can have, and whether it has it.
    fn cases(&self, b: &Builder, shift: Value) -> Vec<(usize, Value)> {
        self.shifts().into_iter().map(|case| (case, b.int_equal(shift, b.int(case as i32)))).collect()
    }

    pub fn read(&self, b: &Builder) -> Vec<Value> {
        if let Some(rows) = self.rows(b) {
            let loaded = rows.into_iter().flat_map(|(address, row)| row.zip(b.access(address, Effect::Load, &[])));
            let is_boolean = |index| self.storage.is_stored_boolean(self.word(index));
            return loaded
                .map(|(index, word)| if is_boolean(index) { from_buffer(b, Component::Bool, word) } else { word })
                .collect();
        }
        let words = (0..self.size).map(|index| self.word(index));
        let Some(shift) = self.shift else {
            return words.map(|word| self.storage.read(b, self.instance, word)).collect();
        };
        let reach = self.subscripts.iter().map(|each| (each.count - 1) * each.stride).sum();
        let addressed: Option<_> =
            words.clone().map(|word| self.storage.read_shifted(b, self.instance, word, shift, reach)).collect();
        addressed.unwrap_or_else(|| {
            let cases = self.cases(b, shift);
            let choose = |word| {
                let choice = |rest, &(case, holds): &(usize, Value)| {
                    b.select(holds, self.storage.read(b, self.instance, word + case), rest)
                };
                cases.iter().fold(Value::FALSE, choice)
            };
            words.map(choose).collect()
        })
    }

    pub fn write(&self, b: &Builder, values: &[Value]) {
        if let Some(rows) = self.rows(b) {
            let stored = |index: usize| {
                if self.storage.is_stored_boolean(self.word(index)) {
                    b.and(values[index], b.int(1))
                } else {
                    values[index]
                }
            };
            for (address, row) in rows {
                b.access(address, Effect::Store(row.len() as u8), &row.map(stored).collect::<Vec<_>>());
            }
            return;
        }
        let values = values.iter().enumerate().map(|(index, &value)| (self.word(index), value));
        match &*self.storage {
            Storage::Memory { array, .. } => {
                values.for_each(|(word, value)| {
                    b.store_element(*array, word as u32, self.shift.unwrap_or(b.int(0)), value)
                });
            }
            Storage::Variables(words) => {
                for (case, holds) in self.shift.map_or(vec![(0, Value::TRUE)], |shift| self.cases(b, shift)) {
                    for (word, value) in values.clone().take_while(|_| !b.is_too_large()) {
                        let Word { variable, is_written } = &words[word + case];
                        is_written.set(true);
                        b.store(*variable, b.select(holds, value, b.load(*variable)));
                    }
                }
            }
            _ => unreachable!("the checker refuses to write here"),
        }
    }
}

/// The index of an element among all of an array of arrays, from that of its array and its own among `length`.
pub fn flatten(b: &Builder, outer: Value, index: Value, length: usize) -> Value {
    let is_inside = b.and(b.uint_less(index, b.int(length as i32)), b.uint_less(outer, b.int(OUTSIDE / length as i32)));
    b.select(is_inside, b.int_add(b.int_multiply(outer, b.int(length as i32)), index), b.int(OUTSIDE))
}
