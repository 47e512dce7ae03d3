//! Loads, stores and atomic operations on the texels of an image unit (OpenGL 4.5, section 8.26).
//!
//! An access that misses the image gives zeros and changes nothing.

use crate::draw::lanes::{LANES, set_bits};
use crate::host::cells::Unit;
use crate::objects::{Key, Reach, Storage};
use crate::pixel::{Conversion, Layout};
use crate::shader::{BLOCKS, Effect, Register, Request, TexelAddress, Values};
use bytemuck::Zeroable;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering, fence};

const INVOCATIONS: usize = BLOCKS * LANES;

/// Four channels, or a stored texel of at most that size, for each invocation that hits the image.
type Texels = [[u32; 4]; INVOCATIONS];

pub struct OpenImage<'a> {
    reach: &'a Reach,
    /// One for each of its memories.
    faces: Vec<&'a Storage>,
}

/// An invocation whose texel lies within the image.
#[derive(Clone, Copy, Default)]
struct Hit {
    /// In bytes.
    offset: u32,
    face: u8,
    invocation: u8,
}

impl<'a> OpenImage<'a> {
    pub fn new(reach: &'a Reach, key: &'a Key) -> Option<Self> {
        Some(Self { reach, faces: reach.memories.iter().map(|memory| memory.bytes(key)).collect::<Option<_>>()? })
    }

    pub fn access(&self, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        let mut all_hits = [Hit::default(); INVOCATIONS];
        match request.effect {
            Effect::Fence => fence(Ordering::SeqCst),
            Effect::Measure => {
                let Reach { size: [width, height, depth], samples, .. } = *self.reach;
                for (result, measure) in results.iter_mut().zip([width, height, depth, samples]) {
                    request.for_each(|invocation| result.all_words_mut()[invocation] = measure as u32);
                }
            }
            Effect::Load => self.load(self.locate(address, request, &mut all_hits), request.channels, results),
            Effect::Store(_) => self.store(self.locate(address, request, &mut all_hits), request.values),
            Effect::Atomic(atomic) if self.reach.format.layout.bytes() == 4 => {
                for &hit in self.locate(address, request, &mut all_hits) {
                    let invocation = hit.invocation.into();
                    if let [word] = self.texel(hit, 4) {
                        results[0].all_words_mut()[invocation] = request.update(atomic, word, invocation);
                    }
                }
            }
            Effect::Atomic(_) => {}
        }
    }

    fn locate<'h>(&self, address: &TexelAddress<Values>, request: &Request, hits: &'h mut [Hit]) -> &'h [Hit] {
        let (&Reach { start, size, strides, samples, sample_stride, .. }, mut count) = (self.reach, 0);
        let has_faces = self.faces.len() > 1;
        request.for_each(|invocation| {
            let [x, y, z] = address.coordinates.map(|values| values.word(invocation) as usize);
            let sample = address.sample.word(invocation) as usize;
            if x < size[0] && y < size[1] && z < size[2] && sample < samples.max(1) {
                let offset = start + x * strides[0] + y * strides[1] + z * strides[2] + sample * sample_stride;
                let face = if has_faces { z as u8 } else { 0 };
                hits[count] = Hit { offset: offset as u32, face, invocation: invocation as u8 };
                count += 1;
            }
        });
        &hits[..count]
    }

    /// Empty if the image has shrunk, or is lent to the framebuffer.
    #[inline(always)]
    fn texel<U: Unit>(&self, hit: Hit, bytes: usize) -> &[U] {
        let (face, start) = (self.faces[usize::from(hit.face)], hit.offset as usize);
        if start + bytes <= face.len() { face.units(start..start + bytes) } else { &[] }
    }

    fn load(&self, hits: &[Hit], channels: u8, results: &mut [Register; 4]) {
        let (layout, mut stored, mut colours) = (self.reach.format.layout, Texels::zeroed(), Texels::zeroed());
        let stored = bytemuck::cast_slice_mut(&mut stored);
        match layout.bytes() {
            1 => self.read::<AtomicU8, 1>(hits, stored),
            2 => self.read::<AtomicU16, 2>(hits, stored),
            4 => self.read::<AtomicU32, 4>(hits, stored),
            8 => self.read::<AtomicU32, 8>(hits, stored),
            _ => self.read::<AtomicU32, 16>(hits, stored),
        }
        let widening = Conversion::new(layout.into(), widened(layout).into(), None);
        widening.row(stored, bytemuck::cast_slice_mut(&mut colours), hits.len());
        for channel in set_bits(channels.into()) {
            let result = results[channel].all_words_mut();
            hits.iter().zip(&colours).for_each(|(hit, colour)| result[usize::from(hit.invocation)] = colour[channel]);
        }
    }

    fn store(&self, hits: &[Hit], values: &[Values; 4]) {
        let (layout, mut stored, mut colours) = (self.reach.format.layout, Texels::zeroed(), Texels::zeroed());
        for (channel, values) in values.iter().enumerate() {
            hits.iter()
                .zip(&mut colours)
                .for_each(|(hit, colour)| colour[channel] = values.word(hit.invocation.into()));
        }
        let stored = bytemuck::cast_slice_mut(&mut stored);
        let narrowing = Conversion::new(widened(layout).into(), layout.into(), None);
        narrowing.row(bytemuck::cast_slice(&colours), stored, hits.len());
        match layout.bytes() {
            1 => self.write::<AtomicU8, 1>(hits, stored),
            2 => self.write::<AtomicU16, 2>(hits, stored),
            4 => self.write::<AtomicU32, 4>(hits, stored),
            8 => self.write::<AtomicU32, 8>(hits, stored),
            _ => self.write::<AtomicU32, 16>(hits, stored),
        }
    }

    fn read<U: Unit, const BYTES: usize>(&self, hits: &[Hit], stored: &mut [u8]) {
        for (&hit, texel) in hits.iter().zip(stored.as_chunks_mut::<BYTES>().0) {
            let parts = texel.chunks_exact_mut(size_of::<U>());
            self.texel::<U>(hit, BYTES).iter().zip(parts).for_each(|(unit, part)| unit.read(part));
        }
    }

    fn write<U: Unit, const BYTES: usize>(&self, hits: &[Hit], stored: &[u8]) {
        for (&hit, texel) in hits.iter().zip(stored.as_chunks::<BYTES>().0) {
            let parts = texel.chunks_exact(size_of::<U>());
            self.texel::<U>(hit, BYTES).iter().zip(parts).for_each(|(unit, part)| unit.write(part));
        }
    }
}

/// How a shader sees texels of this layout.
fn widened(layout: &Layout) -> &'static Layout {
    match layout.is_integer() {
        false => Layout::RGBA_F32,
        true if layout.fields()[0].number.is_signed() => Layout::RGBA_INT32,
        true => Layout::RGBA_UINT32,
    }
}
