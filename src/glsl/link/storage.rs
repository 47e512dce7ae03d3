//! Where the words of a variable are kept while a program is built.

use crate::{
    glsl::{block_layout::Placed, code::Constant, types::Component},
    shader::{Array, Bank, Builder, Region, Table, Value, Variable, WordAddress},
};
use std::cell::{Cell, OnceCell};

/// The shift of an index that is outside its array. It is past any storage, with room left for more to be added.
pub const OUTSIDE: i32 = 1 << 30;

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
    InBlock(InBlock),
    InRecord(InRecord),
    Variables(Vec<Word>),
    Memory {
        array: Array,
        length: usize,
    },
}

/// A member of a uniform or storage block, whose words have gaps between them and need not be in order.
pub struct InBlock {
    pub is_storage: bool,
    /// If the block is an array, each instance has a buffer of its own.
    pub first_block: usize,
    pub instances: usize,
    pub placed: Placed,
    pub size: usize,
}

impl InBlock {
    /// For a uniform block. `fetch` gets the word from a bank and an offset.
    fn read(&self, b: &Builder, instance: Value, word: usize, fetch: impl Fn(Bank, u32) -> Value) -> Value {
        let found = self.placed.find(word);
        let of_instance = |index: usize| fetch(Bank::Block((self.first_block + index) as u8), found.offset as u32);
        let value = match b.constant_of(instance).map(|index| index as usize) {
            Some(index) if index < self.instances => of_instance(index),
            _ => b.choose(instance, &(0..self.instances).map(of_instance).collect::<Vec<_>>()),
        };
        from_buffer(b, found.component, value)
    }
}

/// A variable that invocations share. See `records.rs`.
pub struct InRecord {
    pub region: Region,
    /// Where the invocation's record starts, and how much further the variable does.
    pub start: Value,
    pub first: usize,
    /// In one vertex.
    pub size: usize,
    pub vertices: usize,
    pub vertex_stride: usize,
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

    pub fn size(&self) -> usize {
        match self {
            Self::Values(values) => values.len(),
            Self::Constants { words, .. } => words.len(),
            Self::Uniform { components, .. } => components.len(),
            Self::InBlock(member) => member.size,
            Self::InRecord(variable) => variable.size * variable.vertices,
            Self::Variables(words) => words.len(),
            Self::Memory { length, .. } => *length,
        }
    }

    /// Where one of its words is in the memory that holds it. Shifts count in the same way.
    pub fn offset(&self, word: usize) -> usize {
        match *self {
            Self::InBlock(ref member) => member.placed.find(word).offset,
            Self::InRecord(InRecord { first, size, vertex_stride, .. }) => {
                first + word / size * vertex_stride + word % size
            }
            _ => word,
        }
    }

    /// That of word `word + shift`, if other invocations see it too.
    pub fn address(&self, b: &Builder, instance: Value, word: usize, shift: Value) -> Option<WordAddress<Value>> {
        let (region, index, start) = match *self {
            Self::InBlock(InBlock { is_storage: true, first_block, instances, .. }) => {
                let is_inside = b.uint_less(instance, b.int(instances as i32));
                (
                    Region::Storage,
                    b.select(is_inside, b.int_add(instance, b.int(first_block as i32)), b.int(OUTSIDE)),
                    shift,
                )
            }
            Self::InRecord(InRecord { region, start, .. }) => (region, Value::FALSE, b.int_add(start, shift)),
            _ => return None,
        };
        Some(WordAddress { region, index, word: start, offset: self.offset(word).min(OUTSIDE as usize) as u32 })
    }

    /// Whether a word is a boolean that its memory holds as 0 or 1.
    pub fn is_stored_boolean(&self, word: usize) -> bool {
        matches!(self, Self::InBlock(member) if member.placed.find(word).component == Component::Bool)
    }

    /// For one that has no `address`.
    pub fn read(&self, b: &Builder, instance: Value, word: usize) -> Value {
        match self {
            Self::Values(values) => values[word],
            Self::Constants { words, .. } => b.constant(words[word]),
            Self::Uniform { bank, first, components } => match components[word] {
                Component::Sampler(_) => b.constant(sampler_value(first + word)),
                component => from_buffer(b, component, b.uniform(*bank, (first + word) as u32)),
            },
            Self::InBlock(member) => member.read(b, instance, word, |bank, offset| b.uniform(bank, offset)),
            Self::InRecord(_) => unreachable!("it has an address"),
            // Each open loop adds to the cost of each word, so giving up cannot wait for the next step.
            Self::Variables(_) if b.is_too_large() => Value::FALSE,
            Self::Variables(words) => b.load(words[word].variable),
            Self::Memory { array, .. } => b.load_element(*array, word as u32, b.int(0)),
        }
    }

    /// Likewise word `word + shift`, if this storage can be indexed. The shift is at most `reach`, or outside.
    pub fn read_shifted(&self, b: &Builder, instance: Value, word: usize, shift: Value, reach: usize) -> Option<Value> {
        Some(match self {
            Self::Values(_) | Self::Variables(_) | Self::InRecord(_) => return None,
            Self::Constants { words, table } => b.look_up(table.get_or_init(|| b.table(words)).skip(word), shift),
            Self::Uniform { bank, first, components } => match components[word] {
                Component::Sampler(_) => b.int_add(b.constant(sampler_value(first + word)), shift),
                component => {
                    from_buffer(b, component, b.uniform_at(*bank, (first + word) as u32, reach as u32 + 1, shift))
                }
            },
            Self::InBlock(member) => {
                member.read(b, instance, word, |bank, offset| b.uniform_at(bank, offset, reach as u32 + 1, shift))
            }
            Self::Memory { array, .. } => b.load_element(*array, word as u32, shift),
        })
    }
}

pub fn from_buffer(b: &Builder, component: Component, word: Value) -> Value {
    if component == Component::Bool { b.uint_less(b.int(0), word) } else { word }
}
