//! Vertex arrays.

use super::buffers::BufferBinding;
use crate::{
    client::Address,
    draw::{Scalar, Stream, attribute},
    objects::{Key, Names},
    shader::{Executable, Slot},
};
use std::ops::Range;

/// The colour index array follows those of the attributes. Drawing ignores it.
pub const INDEX: usize = attribute::COUNT;
/// Generic attribute 0 is the position, but has an array of its own, which comes first when both are enabled.
const GENERIC_0: usize = INDEX + 1;

/// The place in an `ArraySet` of a generic attribute's array.
pub const fn generic_array(index: usize) -> usize {
    if index == 0 { GENERIC_0 } else { attribute::generic(index) }
}

#[derive(Clone)]
pub struct Array {
    pub enabled: bool,
    pub components: usize,
    pub scalar: Scalar,
    pub normalised: bool,
    pub integer: bool,
    pub bgra: bool,
    pub divisor: u32,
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
        let normalised = matches!(slot, attribute::NORMAL | attribute::COLOUR | attribute::SECONDARY_COLOUR);
        Self {
            enabled: false,
            components,
            scalar,
            normalised,
            integer: false,
            bgra: false,
            divisor: 0,
            stride: 0,
            pointer: Address::NULL,
            buffer: None,
        }
    }

    pub fn element_bytes(&self) -> usize {
        self.scalar.element_bytes(self.components)
    }

    pub fn step(&self) -> usize {
        if self.stride == 0 { self.element_bytes() } else { self.stride }
    }

    /// How many whole elements it has. The program's memory has no end that can be known.
    pub fn element_count(&self, key: &Key) -> usize {
        match &self.buffer {
            Some(buffer) => {
                let bytes = key.ro(buffer).bytes.len().saturating_sub(self.pointer.value());
                bytes.checked_sub(self.element_bytes()).map_or(0, |rest| rest / self.step() + 1)
            }
            None if self.pointer.is_null() => 0,
            None => usize::MAX,
        }
    }

    /// The array for a draw that uses no vertex from `vertex_count` on.
    pub fn stream<'a>(&'a self, vertex_count: usize, key: &'a Key) -> Stream<'a> {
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
            normalised: self.normalised,
            integer: self.integer,
            bgra: self.bgra,
            divisor: self.divisor,
        }
    }
}

/// The state of a vertex array object.
#[derive(Clone)]
pub struct ArraySet {
    pub arrays: [Array; GENERIC_0 + 1],
    pub elements: BufferBinding,
    pub label: Vec<u8>,
}

impl Default for ArraySet {
    fn default() -> Self {
        Self { arrays: std::array::from_fn(Array::initial), elements: None, label: Vec::new() }
    }
}

impl ArraySet {
    /// The array that gives positions, if one is enabled.
    pub fn positions(&self) -> Option<&Array> {
        [GENERIC_0, attribute::POSITION].into_iter().map(|slot| &self.arrays[slot]).find(|array| array.enabled)
    }

    /// The enabled arrays, each with its attribute.
    pub fn enabled(&self) -> impl Iterator<Item = (usize, &Array)> {
        let others = self.arrays[..attribute::COUNT].iter().enumerate().skip(attribute::POSITION + 1);
        let positions = self.positions().map(|array| (attribute::POSITION, array));
        positions.into_iter().chain(others.filter(|(_, array)| array.enabled))
    }

    /// Those of them that a draw reads with this vertex shader, or with none. Programs leave others enabled long after
    /// their memory has gone.
    pub fn read_by<'a>(&'a self, shader: Option<&'a Executable>) -> impl Iterator<Item = (usize, &'a Array)> {
        self.enabled().filter(move |&(slot, _)| match shader {
            Some(shader) => slot == attribute::EDGE_FLAG || shader.reads(Slot::Attribute(slot as u8)),
            None => slot < attribute::CONVENTIONAL,
        })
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
    pub restart: Restart,
}

/// Primitive restart.
#[derive(Clone, Copy, Default)]
pub struct Restart {
    pub enabled: bool,
    pub index: u32,
}

impl Restart {
    /// The index that ends one primitive and starts the next, if any does.
    pub fn in_force(self) -> Option<u32> {
        self.enabled.then_some(self.index)
    }
}

impl Arrays {
    pub fn bound(&self) -> &ArraySet {
        self.named.get(self.bound_name).map_or(&self.unnamed, |named| named)
    }

    pub fn bound_mut(&mut self) -> &mut ArraySet {
        self.named.get_mut(self.bound_name).map_or(&mut self.unnamed, |named| named)
    }
}
