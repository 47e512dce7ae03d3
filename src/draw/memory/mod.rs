//! The buffers and images that shaders load from and store to.
//!
//! `BoundMemory` names them, and can wait in a scene. `OpenMemory` has found their bytes, and a `Scope` adds what the
//! invocations of one run share.

mod image;

use super::shaders::Shader;
use super::target::Inputs;
use crate::objects::{self, Buffer, BufferRange, Handle, Key, Reach, Texture};
use crate::shader::{Memory, Region, Register, Request, TexelAddress, Values};
use image::OpenImage;
use std::sync::atomic::AtomicU32;

/// What is bound for one shader.
#[derive(Default)]
pub struct BoundMemory {
    /// By storage block.
    storage: Vec<BufferRange>,
    /// By binding point.
    counters: Vec<BufferRange>,
    /// By unit.
    images: Vec<Option<Reach>>,
}

impl BoundMemory {
    /// `None` if the shader reaches neither buffers nor images.
    #[inline]
    pub fn of(shader: Shader, inputs: &Inputs) -> Option<Box<Self>> {
        shader.program.memory.is_any().then(|| Self::gather(shader, inputs))
    }

    #[inline(never)]
    fn gather(Shader { program, uniforms }: Shader, inputs: &Inputs) -> Box<Self> {
        let mut bound = Box::<Self>::default();
        if program.memory.has_buffers {
            let at = |&binding: &usize| inputs.storage_buffers.get(binding).cloned().unwrap_or_default();
            bound.storage.extend(uniforms.storage_bindings.iter().map(at));
            bound.counters.extend_from_slice(inputs.counter_buffers);
        }
        if program.memory.has_images {
            bound.images.extend(inputs.image_units.iter().map(|unit| unit.reach(inputs.key)));
        }
        bound
    }

    /// Whether it has this buffer for storage or counters.
    pub fn has_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        let mut buffers = self.storage.iter().chain(&self.counters).filter_map(|range| range.buffer.as_ref());
        buffers.any(|own| Handle::ptr_eq(own, buffer))
    }

    /// `owner` is no view.
    pub fn has_image(&self, owner: &Handle<Texture>, wanted: usize) -> bool {
        self.images.iter().flatten().flat_map(|reach| &reach.memories).any(|memory| match memory {
            objects::Memory::Image { texture, level, .. } => Handle::ptr_eq(texture, owner) && *level == wanted,
            objects::Memory::Buffer(_) => false,
        })
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.storage[..]) + size_of_val(&self.counters[..])
    }

    pub fn open<'a>(&'a self, key: &'a Key) -> OpenMemory<'a> {
        let words = |range: &'a BufferRange| {
            range.buffer.as_ref().map_or(&[][..], |buffer| key.ro(buffer).bytes.units(range.extent(key)))
        };
        OpenMemory {
            storage: self.storage.iter().map(words).collect(),
            counters: self.counters.iter().map(words).collect(),
            images: self.images.iter().map(|reach| OpenImage::new(reach.as_ref()?, key)).collect(),
        }
    }
}

/// Laid out as `BoundMemory` is.
#[derive(Default)]
pub struct OpenMemory<'a> {
    storage: Vec<&'a [AtomicU32]>,
    counters: Vec<&'a [AtomicU32]>,
    images: Vec<Option<OpenImage<'a>>>,
}

/// All the memory of one run.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub open: Option<&'a OpenMemory<'a>>,
    pub shared: &'a [AtomicU32],
    pub patches: &'a [AtomicU32],
}

impl Memory for Scope<'_> {
    fn words(&self, region: Region, index: u32) -> &[AtomicU32] {
        let words = match region {
            Region::Storage => self.open.and_then(|open| open.storage.get(index as usize)),
            Region::Counters => self.open.and_then(|open| open.counters.get(index as usize)),
            Region::Shared => Some(&self.shared),
            Region::Patches => Some(&self.patches),
        };
        words.copied().unwrap_or_default()
    }

    fn access_image(&self, unit: u32, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        if let Some(Some(image)) = self.open.and_then(|open| open.images.get(unit as usize)) {
            image.access(address, request, results);
        }
    }
}

/// Makes `words` so many zeros.
pub fn zero(words: &mut Vec<AtomicU32>, count: usize) {
    words.clear();
    words.resize_with(count, AtomicU32::default);
}
