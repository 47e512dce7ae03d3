//! Vertex arrays.

use super::buffers::BufferBinding;
use crate::{
    client::Address,
    draw::{IndexType, Scalar, Stream, attribute, set_bits},
    objects::{Key, Names},
    shader::{Executable, Slot, limits::MAX_VERTEX_ATTRIBUTES},
};
use std::ops::Range;

/// The colour index array follows those of the attributes. Drawing ignores it.
pub const INDEX: usize = attribute::COUNT;
/// Generic attribute 0 is the position, but has an array of its own, which comes first when both are enabled.
const GENERIC_0: usize = INDEX + 1;

pub const MAX_BINDINGS: usize = MAX_VERTEX_ATTRIBUTES;
/// Any would work. These leave room for the programs that were written before OpenGL had such limits.
pub const MAX_STRIDE: usize = 1 << 16;
pub const MAX_RELATIVE_OFFSET: usize = MAX_STRIDE - 1;

/// The place in an `ArraySet` of a generic attribute's array, and of the binding with that index.
pub const fn generic_array(index: usize) -> usize {
    if index == 0 { GENERIC_0 } else { attribute::generic(index) }
}

/// What a shader gets for the numbers of an array.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Float,
    Normalised,
    Integer,
    Double,
}

impl Reading {
    pub fn of_floats(normalised: u8) -> Self {
        if normalised == 0 { Self::Float } else { Self::Normalised }
    }
}

#[derive(Clone, Copy)]
pub struct Format {
    pub components: usize,
    pub scalar: Scalar,
    pub reading: Reading,
    pub bgra: bool,
}

impl Format {
    fn initial(slot: usize) -> Self {
        let (components, scalar) = match slot {
            attribute::NORMAL | attribute::SECONDARY_COLOUR => (3, Scalar::F32),
            attribute::FOG | INDEX => (1, Scalar::F32),
            attribute::EDGE_FLAG => (1, Scalar::U8),
            _ => (4, Scalar::F32),
        };
        Self { components, scalar, reading: Reading::Float, bgra: false }
    }

    fn element_bytes(&self) -> usize {
        self.scalar.element_bytes(self.components)
    }
}

#[derive(Clone)]
pub struct Array {
    pub format: Format,
    /// A place in `ArraySet::bindings`.
    pub binding: usize,
    pub relative_offset: usize,
    /// As the last `gl*Pointer` gave them. They are only queried.
    pub stride: usize,
    pub pointer: Address,
}

/// Where the elements of one or more arrays are.
#[derive(Clone)]
pub struct VertexBinding {
    pub buffer: BufferBinding,
    pub offset: usize,
    /// Null unless a `gl*Pointer` has pointed into the program's memory, so that no offset is ever followed.
    pub memory: Address,
    /// The true distance between elements.
    pub stride: usize,
    pub divisor: u32,
}

impl VertexBinding {
    pub const INITIAL: Self = Self { buffer: None, offset: 0, memory: Address::NULL, stride: 16, divisor: 0 };
}

/// An array with its binding.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub array: &'a Array,
    pub binding: &'a VertexBinding,
}

impl<'a> Source<'a> {
    /// How many whole elements it has that may differ. The program's memory has no end that can be known.
    pub fn element_count(self, key: &Key) -> usize {
        let Self { array, binding } = self;
        match &binding.buffer {
            Some(buffer) => {
                let bytes = key.ro(buffer).bytes.len().saturating_sub(binding.offset);
                let rest = bytes.checked_sub(array.relative_offset + array.format.element_bytes());
                rest.map_or(0, |rest| rest.checked_div(binding.stride).unwrap_or(0) + 1)
            }
            None if binding.memory.is_null() => 0,
            None => usize::MAX,
        }
    }

    /// Starts at the first of `elements`, for a draw that uses no others.
    #[inline]
    pub fn stream(self, elements: Range<usize>, key: &'a Key) -> Stream<'a> {
        let (Self { array, binding }, format) = (self, self.array.format);
        let start_of = |element: usize| element.saturating_mul(binding.stride).saturating_add(array.relative_offset);
        let start = start_of(elements.start);
        let bytes = match &binding.buffer {
            Some(buffer) => key.ro(buffer).bytes.get(start.saturating_add(binding.offset)..),
            None if elements.is_empty() => None,
            None => binding.memory.bytes(start..start_of(elements.end - 1).saturating_add(format.element_bytes())),
        };
        Stream {
            bytes: bytes.unwrap_or_default(),
            stride: binding.stride,
            components: format.components,
            scalar: format.scalar,
            normalised: format.reading == Reading::Normalised,
            keeps_bits: matches!(format.reading, Reading::Integer | Reading::Double),
            bgra: format.bgra,
            divisor: binding.divisor,
        }
    }
}

/// The state of a vertex array object.
#[derive(Clone)]
pub struct ArraySet {
    /// By array. They lie together because each draw looks at all of them.
    pub switches: [bool; GENERIC_0 + 1],
    pub arrays: [Array; GENERIC_0 + 1],
    /// A conventional array always has the binding in its own place.
    pub bindings: [VertexBinding; GENERIC_0 + 1],
    pub elements: BufferBinding,
    pub label: Vec<u8>,
}

impl Default for ArraySet {
    fn default() -> Self {
        let array = |slot| Array {
            format: Format::initial(slot),
            binding: slot,
            relative_offset: 0,
            stride: 0,
            pointer: Address::NULL,
        };
        let (arrays, bindings) = (std::array::from_fn(array), [VertexBinding::INITIAL; _]);
        Self { switches: [false; _], arrays, bindings, elements: None, label: Vec::new() }
    }
}

impl ArraySet {
    /// The effect of a `gl*Pointer`. A stride of 0 means tightly packed.
    pub fn point(&mut self, slot: usize, format: Format, stride: usize, pointer: Address, buffer: BufferBinding) {
        let (array, binding) = (&mut self.arrays[slot], &mut self.bindings[slot]);
        *array = Array { format, binding: slot, relative_offset: 0, stride, pointer };
        *binding = VertexBinding {
            memory: if buffer.is_some() { Address::NULL } else { pointer },
            buffer,
            offset: pointer.value(),
            stride: if stride == 0 { format.element_bytes() } else { stride },
            ..*binding
        };
    }

    #[inline]
    pub fn source(&self, slot: usize) -> Source<'_> {
        let array = &self.arrays[slot];
        Source { array, binding: &self.bindings[array.binding] }
    }

    /// The array that gives positions, if one is enabled.
    pub fn positions(&self) -> Option<Source<'_>> {
        [GENERIC_0, attribute::POSITION].into_iter().find(|&slot| self.switches[slot]).map(|slot| self.source(slot))
    }

    #[inline]
    fn switches_by_bit(&self) -> u32 {
        /// Multiplying by it moves the low bit of each byte into the top byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let mut bytes = [0u8; u32::BITS as usize];
        bytes[..attribute::COUNT].copy_from_slice(bytemuck::cast_slice(&self.switches[..attribute::COUNT]));
        let eights: [[u8; 8]; 4] = bytemuck::cast(bytes);
        u32::from_le_bytes(eights.map(|eight| (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8))
    }

    /// The enabled arrays, each with its attribute.
    pub fn enabled(&self) -> impl Iterator<Item = (usize, Source<'_>)> {
        let has_generic_0 = self.switches[GENERIC_0];
        let by_bit = self.switches_by_bit();
        set_bits(by_bit | u32::from(has_generic_0) << attribute::POSITION).map(move |slot| {
            (slot, self.source(if slot == attribute::POSITION && has_generic_0 { GENERIC_0 } else { slot }))
        })
    }

    /// Those of them that a draw reads with this vertex shader, or with none. Programs leave others enabled long after
    /// their memory has gone.
    pub fn read_by<'a>(&'a self, shader: Option<&'a Executable>) -> impl Iterator<Item = (usize, Source<'a>)> {
        self.enabled().filter(move |&(slot, _)| match shader {
            Some(shader) => {
                slot == attribute::EDGE_FLAG
                    || shader.reads(Slot::Attribute(slot as u8))
                    || shader.reads(Slot::AttributeRest(slot as u8))
            }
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
    /// `GL_PRIMITIVE_RESTART_FIXED_INDEX`.
    pub uses_greatest: bool,
}

impl Restart {
    /// The index that ends one primitive and starts the next, if any does.
    pub fn in_force(self, kind: IndexType) -> Option<u32> {
        if self.uses_greatest { Some(u32::MAX >> (32 - 8 * kind.bytes())) } else { self.enabled.then_some(self.index) }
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
