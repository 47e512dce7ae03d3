//! Where the words of a variable are kept while a program is built, and how parts of them are read and written.
//!
//! No access can leave its array: outside it, reads give zeros and writes do nothing.

use crate::{
    glsl::{code::Constant, reflection::Component},
    shader::{Array, Bank, Builder, Table, Value, Variable},
};
use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
};

/// The shift of an index that is outside its array. It is past any storage, with room left for more to be added.
const OUTSIDE: i32 = 1 << 30;

/// What a sampler reads as. Zero, which is what lies outside an array, is no sampler.
pub fn sampler_value(unit_word: usize) -> u32 {
    unit_word as u32 + 1
}

/// The uniform word of the sampler that reads as this value.
pub fn unit_word(sampler: u32) -> Option<u32> {
    sampler.checked_sub(1).filter(|&word| word < OUTSIDE as u32)
}

pub enum Storage {
    /// What never changes: inputs, results, and variables that are not written.
    Values(Vec<Value>),
    /// The table is made for the first index that is not constant.
    Constants {
        words: Constant,
        table: OnceCell<Table>,
    },
    Uniform {
        bank: Bank,
        first: usize,
        components: Vec<Component>,
    },
    Buffered(Buffered),
    Variables(Vec<Word>),
    Memory {
        array: Array,
        length: usize,
    },
}

/// A member of a uniform block, whose words have gaps between them and need not be in order.
pub struct Buffered {
    /// If the block is an array, the words of its instances follow each other, and each has a buffer of its own.
    pub first_block: usize,
    pub instances: usize,
    /// By the word of one instance: what it is, and where in the buffer.
    pub components: Vec<Component>,
    pub offsets: Vec<u32>,
}

impl Buffered {
    /// `fetch` gets the word from its bank and offset.
    fn read(&self, b: &Builder, word: usize, fetch: impl FnOnce(Bank, u32) -> Value) -> Value {
        let (instance, word) = (word / self.offsets.len(), word % self.offsets.len());
        let value = fetch(Bank::Block((self.first_block + instance) as u8), self.offsets[word]);
        from_uniform(b, self.components[word], value)
    }
}

pub struct Word {
    pub variable: Variable,
    pub is_written: Cell<bool>,
}

impl Storage {
    pub fn constants(words: Constant) -> Self {
        Self::Constants { words, table: OnceCell::new() }
    }

    pub fn variables(variables: impl Iterator<Item = Variable>) -> Self {
        Self::Variables(variables.map(|variable| Word { variable, is_written: Cell::new(false) }).collect())
    }

    fn size(&self) -> usize {
        match self {
            Self::Values(values) => values.len(),
            Self::Constants { words, .. } => words.len(),
            Self::Uniform { components, .. } => components.len(),
            Self::Buffered(member) => member.offsets.len() * member.instances,
            Self::Variables(words) => words.len(),
            Self::Memory { length, .. } => *length,
        }
    }

    /// The shift from the part of `size` words at `first` to the next such part.
    fn stride(&self, first: usize, size: usize) -> usize {
        let Self::Buffered(Buffered { offsets, .. }) = self else { return size };
        let first = first % offsets.len();
        offsets.get(first + size).map_or(0, |next| next.saturating_sub(offsets[first]) as usize)
    }

    fn read(&self, b: &Builder, word: usize) -> Value {
        match self {
            Self::Values(values) => values[word],
            Self::Constants { words, .. } => b.constant(words[word]),
            Self::Uniform { bank, first, components } => match components[word] {
                Component::Sampler(_) => b.constant(sampler_value(first + word)),
                component => from_uniform(b, component, b.uniform(*bank, (first + word) as u32)),
            },
            Self::Buffered(member) => member.read(b, word, |bank, offset| b.uniform(bank, offset)),
            // Each open loop adds to the cost of each word, so giving up cannot wait for the next step.
            Self::Variables(_) if b.is_too_large() => Value::FALSE,
            Self::Variables(words) => b.load(words[word].variable),
            Self::Memory { array, .. } => b.load_element(*array, word as u32, b.int(0)),
        }
    }

    /// Word `word + shift`, if this storage can be addressed. The shift is at most `reach`, or outside.
    fn read_shifted(&self, b: &Builder, word: usize, shift: Value, reach: usize) -> Option<Value> {
        Some(match self {
            Self::Values(_) | Self::Variables(_) => return None,
            Self::Constants { words, table } => b.look_up(table.get_or_init(|| b.table(words)).skip(word), shift),
            Self::Uniform { bank, first, components } => match components[word] {
                Component::Sampler(_) => b.int_add(b.constant(sampler_value(first + word)), shift),
                component => {
                    from_uniform(b, component, b.uniform_at(*bank, (first + word) as u32, reach as u32 + 1, shift))
                }
            },
            Self::Buffered(member) => {
                member.read(b, word, |bank, offset| b.uniform_at(bank, offset, reach as u32 + 1, shift))
            }
            Self::Memory { array, .. } => b.load_element(*array, word as u32, shift),
        })
    }
}

fn from_uniform(b: &Builder, component: Component, word: Value) -> Value {
    if component == Component::Bool { b.uint_less(b.int(0), word) } else { word }
}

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
    first: usize,
    size: usize,
    /// Where its words are, from `first` on, if they are not in order.
    swizzle: Option<[u8; 4]>,
    /// The integer that the subscripts add to `first`.
    shift: Option<Value>,
    subscripts: Vec<Subscript>,
}

impl Place {
    pub fn whole(storage: Rc<Storage>) -> Self {
        Self { first: 0, size: storage.size(), storage, swizzle: None, shift: None, subscripts: Vec::new() }
    }

    /// Where one of its words is in the storage, before the shift.
    fn word(&self, index: usize) -> usize {
        self.first + self.swizzle.map_or(index, |swizzle| swizzle[index].into())
    }

    pub fn part(self, offset: usize, size: usize) -> Self {
        Self { first: self.word(offset), size, swizzle: None, ..self }
    }

    pub fn swizzle(self, components: [u8; 4], count: usize) -> Self {
        let swizzle = components.map(|component| (self.word(component.into()) - self.first) as u8);
        Self { size: count, swizzle: Some(swizzle), ..self }
    }

    pub fn subscript(mut self, b: &Builder, mut index: Value, mut count: usize, size: usize) -> Self {
        if let Some(known) = b.constant_of(index).map(|known| known as usize).filter(|&known| known < count) {
            return self.part(known * size, size);
        }
        let is_inside = b.uint_less(index, b.int(count as i32));
        if let Some(swizzle) = self.swizzle.take() {
            let components = &swizzle[..count];
            index = b.choose(index, &components.iter().map(|&component| b.int(component.into())).collect::<Vec<_>>());
            count = components.iter().max().map_or(1, |&last| usize::from(last) + 1);
        }
        let stride = self.storage.stride(self.first, size);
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
            _ => self.size,
        }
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
        let words = (0..self.size).map(|index| self.word(index));
        let Some(shift) = self.shift else { return words.map(|word| self.storage.read(b, word)).collect() };
        let reach = self.subscripts.iter().map(|each| (each.count - 1) * each.stride).sum();
        let addressed: Option<_> = words.clone().map(|word| self.storage.read_shifted(b, word, shift, reach)).collect();
        addressed.unwrap_or_else(|| {
            let cases = self.cases(b, shift);
            let choose = |word| {
                let choice =
                    |rest, &(case, holds): &(usize, Value)| b.select(holds, self.storage.read(b, word + case), rest);
                cases.iter().fold(Value::FALSE, choice)
            };
            words.map(choose).collect()
        })
    }

    pub fn write(&self, b: &Builder, values: &[Value]) {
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
