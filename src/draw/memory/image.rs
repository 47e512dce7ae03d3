//! Loads, stores and atomic operations on the texels of an image unit (OpenGL 4.5, section 8.26).
//!
//! An access that misses the image changes nothing, and finds a texel of zeros.

use crate::draw::codec::{Codec, Texels};
use crate::draw::lanes::*;
use crate::host::cells::Unit;
use crate::objects::{Key, Reach, Storage};
use crate::pixel::Channel;
use crate::shader::{Atomic, Effect, Register, Request, TexelAddress, Values};
use bytemuck::pod_read_unaligned;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering, fence};

pub struct OpenImage<'a> {
    reach: &'a Reach,
    /// One for each of its memories. Each has all the bytes that the reach names.
    faces: Vec<&'a Storage>,
    codec: Codec,
}

impl<'a> OpenImage<'a> {
    /// `None` if the texels have gone since the unit was read, or are lent to the framebuffer.
    pub fn new(reach: &'a Reach, key: &'a Key) -> Option<Self> {
        let (layout, end) = (reach.format.layout, reach.end());
        let faces = reach.memories.iter().map(|memory| memory.bytes(key).filter(|bytes| end <= bytes.len()));
        Some(Self { reach, faces: faces.collect::<Option<_>>()?, codec: Codec::new(layout, false) })
    }

    pub fn access(&self, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        let faces = (0..self.faces.len()).map(|face| Face::new(self, face, address, request));
        match request.effect {
            Effect::Fence => fence(Ordering::SeqCst),
            Effect::Measure => {
                let Reach { size: [width, height, depth], samples, .. } = *self.reach;
                for (channel, measure) in [width, height, depth, samples].into_iter().enumerate() {
                    request.give_all(channel, measure as u32, results);
                }
            }
            Effect::Load => {
                faces.for_each(|face| dispatch!(simd => load(simd, &face, results)));
                let layout = self.reach.format.layout;
                if layout.field(Channel::Alpha).is_none() {
                    request.give_all(3, if layout.is_integer() { 1 } else { 1f32.to_bits() }, results);
                }
            }
            Effect::Store(_) => faces.for_each(|face| dispatch!(simd => store(simd, &face))),
            Effect::Atomic(atomic) => {
                faces.for_each(|face| dispatch!(simd => update(simd, &face, atomic, &mut results[0])))
            }
        }
    }
}

/// An access to one of the memories of an image.
struct Face<'a> {
    bytes: &'a Storage,
    reach: &'a Reach,
    codec: &'a Codec,
    address: &'a TexelAddress<Values<'a>>,
    request: &'a Request<'a>,
    /// The first z that it holds, and how many.
    first_z: u32,
    depth: u32,
    /// Whether z and the sample are 0 throughout, and within the face.
    is_flat: bool,
}

/// The texels of one block of invocations.
struct Located<S: Simd> {
    hits: Mask<S>,
    /// In bytes; 0 for a miss.
    offsets: Words<S>,
}

impl<'a> Face<'a> {
    fn new(image: &'a OpenImage, face: usize, address: &'a TexelAddress<Values>, request: &'a Request) -> Self {
        let OpenImage { reach, faces, codec } = image;
        let (first_z, depth) = (face as u32, if faces.len() > 1 { 1 } else { reach.size[2] as u32 });
        let is_zero = |values| matches!(values, Values::All(all) if all.to_bits() == 0);
        let is_flat = is_zero(address.coordinates[2]) && is_zero(address.sample) && first_z == 0 && depth > 0;
        Self { bytes: faces[face], reach, codec, address, request, first_z, depth, is_flat }
    }

    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, block: usize) -> Located<S> {
        let (Reach { size, strides, .. }, [x, y, z]) = (self.reach, self.address.coordinates);
        let (x, y) = (bits_of(x.get(simd, block)), bits_of(y.get(simd, block)));
        let mut hits = self.request.mask(simd, block) & x.simd_lt(size[0] as u32) & y.simd_lt(size[1] as u32);
        let mut offsets = x * strides[0] as u32 + y * strides[1] as u32 + self.reach.start as u32;
        if !self.is_flat {
            let (z, sample) = (bits_of(z.get(simd, block)), bits_of(self.address.sample.get(simd, block)));
            hits &= (z - self.first_z).simd_lt(self.depth) & sample.simd_lt(self.reach.samples.max(1) as u32);
            offsets += z * strides[2] as u32 + sample * self.reach.sample_stride as u32;
        }
        Located { hits, offsets: hits.select(offsets, Words::splat(simd, 0)) }
    }

    /// The word of each texel that starts `further` bytes into it.
    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, offsets: Words<S>, further: usize) -> Words<S> {
        let bytes = &self.bytes.padded()[further..];
        let in_a_row = Words::simd_from(simd, [0, 4, 8, 12, 16, 20, 24, 28]) + offsets[0];
        if offsets.simd_eq(in_a_row).all_true() {
            return Words::simd_from(
                simd,
                pod_read_unaligned::<[u32; LANES]>(&bytes[offsets[0] as usize..][..4 * LANES]),
            );
        }
        let mut words = [0; LANES];
        for lane in 0..LANES {
            words[lane] = pod_read_unaligned(&bytes[offsets[lane] as usize..][..4]);
        }
        Words::simd_from(simd, words)
    }

    #[inline(always)]
    fn write<S: Simd, U: Unit>(&self, located: &Located<S>, texels: &[Words<S>]) {
        let units = self.bytes.units::<U>(0..self.bytes.len());
        for (index, words) in texels.iter().enumerate() {
            for lane in set_bits(located.hits.to_bitmask() as u32) {
                units[located.offsets[lane] as usize / size_of::<U>() + index].set(words[lane]);
            }
        }
    }
}

vectorised!(
    /// Those that miss keep what they have, which may come from another face or unit.
    fn load<S: Simd>(simd: S, face: &Face, results: &mut [Register; 4]) {
        let channels = u32::from(face.request.channels);
        let words = face.codec.words(channels);
        for block in face.request.blocks.iter() {
            let Located { hits, offsets } = face.locate(simd, block);
            let mut texels: Texels<S> = [face.read(simd, offsets, 0); 4];
            for (index, word) in texels.iter_mut().enumerate().take(words).skip(1) {
                *word = face.read(simd, offsets, 4 * index);
            }
            for (channel, result) in results.iter_mut().enumerate() {
                if channels & 1 << channel != 0 {
                    result
                        .set(block, hits.select(face.codec.decode_channel(&texels, channel), result.get(simd, block)));
                }
            }
        }
    }
);

vectorised!(
    fn store<S: Simd>(simd: S, face: &Face) {
        let [red, green, blue, alpha] = face.request.values;
        for block in face.request.blocks.iter() {
            let colour = [red.get(simd, block), green.get(simd, block), blue.get(simd, block), alpha.get(simd, block)];
            let (located, texels) = (&face.locate(simd, block), face.codec.encode(colour));
            match face.reach.format.layout.bytes() {
                1 => face.write::<S, AtomicU8>(located, &texels[..1]),
                2 => face.write::<S, AtomicU16>(located, &texels[..1]),
                size => face.write::<S, AtomicU32>(located, &texels[..size / 4]),
            }
        }
    }
);

vectorised!(
    /// Only texels of one word have atomic operations.
    fn update<S: Simd>(simd: S, face: &Face, atomic: Atomic, olds: &mut Register) {
        let words = face.bytes.units::<AtomicU32>(0..face.bytes.len());
        for block in face.request.blocks.iter().filter(|_| face.reach.format.layout.bytes() == 4) {
            let Located { hits, offsets } = face.locate(simd, block);
            for lane in set_bits(hits.to_bitmask() as u32) {
                let (invocation, word) = (block * LANES + lane, &words[offsets[lane] as usize / 4]);
                olds.all_words_mut()[invocation] = face.request.update(atomic, word, invocation);
            }
        }
    }
);
