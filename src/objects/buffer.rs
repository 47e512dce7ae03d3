//! Buffer objects.

use super::{Handle, Key, Storage};
use crate::gl;
use std::ops::Range;

pub struct Mapping {
    pub range: Range<usize>,
    /// The `GL_MAP_*_BIT`s that it was made with.
    pub access: u32,
}

/// A mapping points straight at `bytes`, so every mapping is coherent and none needs flushing.
pub struct Buffer {
    pub name: u32,
    pub bytes: Storage,
    pub usage: u32,
    pub immutable: bool,
    pub storage_flags: u32,
    pub mapping: Option<Mapping>,
    pub label: Vec<u8>,
}

impl Buffer {
    pub fn new(name: u32) -> Self {
        let (bytes, label) = Default::default();
        Self { name, bytes, usage: gl::STATIC_DRAW, immutable: false, storage_flags: 0, mapping: None, label }
    }

    /// The mapped range, unless the mapping is persistent and so lets GL use the buffer meanwhile.
    #[inline]
    pub fn blocked_range(&self) -> Option<&Range<usize>> {
        self.mapping.as_ref().filter(|mapping| mapping.access & gl::MAP_PERSISTENT_BIT == 0).map(|m| &m.range)
    }
}

/// What an indexed binding point or a buffer texture holds.
#[derive(Clone, Default)]
pub struct BufferRange {
    pub buffer: Option<Handle<Buffer>>,
    pub offset: usize,
    /// `None` for all that the buffer has at the time of use.
    pub size: Option<usize>,
}

impl BufferRange {
    /// The part of it that lies within the buffer now.
    pub fn extent(&self, key: &Key) -> Range<usize> {
        let length = self.buffer.as_ref().map_or(0, |buffer| key.ro(buffer).bytes.len());
        self.offset.min(length)..self.size.map_or(length, |size| self.offset.saturating_add(size).min(length))
    }

    pub fn bytes<'a>(&'a self, key: &'a Key) -> &'a [u8] {
        self.buffer.as_ref().map_or(&[], |buffer| &key.ro(buffer).bytes[self.extent(key)])
    }
}
