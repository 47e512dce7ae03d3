//! What a program asks of memory that other invocations see too: buffers, shared variables, patches and images.

use super::sample::{Dimension, TexelType};

/// Memory that is a row of words. Outside it, loads give zero and nothing is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// There is one for each of the program's storage blocks.
    Storage,
    /// There is one for each binding point of atomic counters.
    Counters,
    /// The shared variables of the work groups of a run, or the outputs of its patches.
    Shared,
    /// What a stage of tessellation gets for the patches of a run.
    Patches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageType {
    pub dimension: Dimension,
    pub texel: TexelType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WordAddress<T> {
    pub region: Region,
    /// Which of the regions of that kind.
    pub index: T,
    /// The sum of the two counts words.
    pub word: T,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TexelAddress<T> {
    pub kind: ImageType,
    pub unit: T,
    /// Integers. Those that the image has no use for are zero.
    pub coordinates: [T; 3],
    pub sample: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Address<T> {
    Words(WordAddress<T>),
    Texel(TexelAddress<T>),
}

/// Each gives the word that was there before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atomic {
    Add,
    IntMin,
    IntMax,
    UintMin,
    UintMax,
    And,
    Or,
    Xor,
    Exchange,
    /// Stores the second value if the word equals the first.
    CompareExchange,
}

impl Atomic {
    /// The word that it leaves.
    #[inline(always)]
    pub fn apply(self, old: u32, [value, second]: [u32; 2]) -> u32 {
        match self {
            Self::Add => old.wrapping_add(value),
            Self::IntMin => (old as i32).min(value as i32) as u32,
            Self::IntMax => (old as i32).max(value as i32) as u32,
            Self::UintMin => old.min(value),
            Self::UintMax => old.max(value),
            Self::And => old & value,
            Self::Or => old | value,
            Self::Xor => old ^ value,
            Self::Exchange => value,
            Self::CompareExchange if old == value => second,
            Self::CompareExchange => old,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Four words in a row, or the channels of a texel.
    Load,
    /// So many of the values.
    Store(u8),
    Atomic(Atomic),
    /// The words of a region. For an image, its size along each axis and then its count of samples.
    Measure,
    /// Other threads see all earlier accesses before any later one. The address makes no difference.
    Fence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access<T> {
    pub address: Address<T>,
    pub effect: Effect,
    /// Those that the effect has no use for are zero.
    pub values: [T; 4],
    /// The invocations that take part.
    pub mask: T,
}

impl<T: Copy> Access<T> {
    pub fn writes(&self) -> bool {
        matches!(self.effect, Effect::Store(_) | Effect::Atomic(_) | Effect::Fence)
    }

    #[inline(always)]
    pub(super) fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Access<U> {
        let address = match self.address {
            Address::Words(WordAddress { region, index, word, offset }) => {
                Address::Words(WordAddress { region, index: convert(index), word: convert(word), offset })
            }
            Address::Texel(TexelAddress { kind, unit, coordinates, sample }) => Address::Texel(TexelAddress {
                kind,
                unit: convert(unit),
                coordinates: coordinates.map(&mut convert),
                sample: convert(sample),
            }),
        };
        Access { address, effect: self.effect, values: self.values.map(&mut convert), mask: convert(self.mask) }
    }
}

/// What a program does with the buffers and the images that are bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryUse {
    pub has_buffers: bool,
    pub has_images: bool,
    pub writes: bool,
}

impl MemoryUse {
    #[inline]
    pub fn is_any(self) -> bool {
        self.has_buffers || self.has_images
    }

    /// Whether it may change what another draw reads, or read what another has drawn.
    #[inline]
    pub fn needs_order(self) -> bool {
        self.writes || self.has_images
    }

    pub(super) fn with<T: Copy>(mut self, access: &Access<T>) -> Self {
        match access.address {
            Address::Words(WordAddress { region: Region::Shared | Region::Patches, .. }) => return self,
            Address::Words(_) => self.has_buffers = true,
            Address::Texel(_) => self.has_images = true,
        }
        Self { writes: self.writes || access.writes(), ..self }
    }
}
