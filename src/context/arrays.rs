//! Vertex arrays.

use super::bindings::BufferBinding;
use crate::{
    client::Address,
    draw::{Scalar, Stream, attribute},
    objects::{Key, Names},
};
use std::ops::Range;

/// The colour index array follows those of the attributes. Drawing ignores it.
pub const INDEX: usize = attribute::COUNT;

#[derive(Clone)]
pub struct Array {
    pub enabled: bool,
    pub components: usize,
    pub scalar: Scalar,
    pub bgra: bool,
    /// As given: 0 means tightly packed.
    pub stride: usize,
    pub pointer: Address,
    pub buffer: BufferBinding,
}

impl Array {
    fn initial(slot: usize) -> Self {
        let (components, scalar) = match slot {
            attribute::NORMAL | attribute::SECONDARY_COLOUR => (3, Scalar::F32),
            attribute::FOG | INDEX => (1, Scalar::F32),
            attribute::EDGE_FLAG => (1, Scalar::U8),
            _ => (4, Scalar::F32),
        };
        Self { enabled: false, components, scalar, bgra: false, stride: 0, pointer: Address::NULL, buffer: None }
    }

    pub fn element_bytes(&self) -> usize {
        self.components * self.scalar.bytes()
    }

    pub fn step(&self) -> usize {
        if self.stride == 0 { self.element_bytes() } else { self.stride }
    }

    /// The array as the attribute `slot` of a draw that uses no vertex from `vertex_count` on.
    pub fn stream<'a>(&'a self, slot: usize, vertex_count: usize, key: &'a Key) -> Stream<'a> {
        let bytes = match &self.buffer {
            Some(buffer) => key.ro(buffer).bytes.get(self.pointer.value()..),
            None => vertex_count.checked_sub(1).and_then(|last| {
                self.pointer.bytes(0..last.checked_mul(self.step())?.checked_add(self.element_bytes())?)
            }),
        };
        Stream {
            bytes: bytes.unwrap_or_default(),
            stride: self.step(),
            components: self.components,
            scalar: self.scalar,
            normalised: matches!(slot, attribute::NORMAL | attribute::COLOUR | attribute::SECONDARY_COLOUR),
            bgra: self.bgra,
        }
    }
}

/// The state of a vertex array object.
#[derive(Clone)]
pub struct ArraySet {
    pub arrays: [Array; INDEX + 1],
    pub elements: BufferBinding,
    pub label: Vec<u8>,
}

impl Default for ArraySet {
    fn default() -> Self {
        Self { arrays: std::array::from_fn(Array::initial), elements: None, label: Vec::new() }
    }
}

impl ArraySet {
    /// The arrays that drawing reads, each with its attribute.
    pub fn enabled(&self) -> impl DoubleEndedIterator<Item = (usize, &Array)> {
        self.arrays[..attribute::COUNT].iter().enumerate().filter(|(_, array)| array.enabled)
    }
}

#[derive(Default)]
pub struct Arrays {
    pub named: Names<Box<ArraySet>>,
    pub bound_name: u32,
    pub unnamed: ArraySet,
    /// The unit that `glClientActiveTexture` chose.
    pub active_unit: usize,
    /// The elements that `glLockArraysEXT` has locked.
    pub locked: Range<usize>,
}

impl Arrays {
    pub fn bound(&self) -> &ArraySet {
        self.named.get(self.bound_name).map_or(&self.unnamed, |named| named)
    }

    pub fn bound_mut(&mut self) -> &mut ArraySet {
        self.named.get_mut(self.bound_name).map_or(&mut self.unnamed, |named| named)
    }
}
