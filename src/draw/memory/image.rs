//! Loads, stores and atomic operations on the texels of an image unit (OpenGL 4.5, section 8.26).
//!
//! An access that misses the image changes nothing, and finds a texel of zeros.

use crate::draw::codec::{Codec, Stored};
use crate::draw::lanes::*;
use crate::host::cells::Unit;
use crate::objects::{Key, Reach, Storage};
use crate::pixel::Channel;
use crate::shader::{Atomic, Blocks, Effect, Register, Request, TexelAddress, Values, get_four};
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

    #[inline(always)]
    fn write<S: Simd, U: Unit>(&self, located: &Located<S>, texels: &[Words<S>]) {
        let units = self.bytes.units::<U>(0..self.bytes.len());
        let (places, hits) = (*(located.offsets >> size_of::<U>().ilog2()), located.hits.to_bitmask() as u32);
        for (index, words) in texels.iter().enumerate() {
            let (units, words) = (&units[index..], **words);
            set_bits(hits).for_each(|lane| units[places[lane % LANES] as usize].set(words[lane % LANES]));
        }
    }
}

/// What a load has found so far. Each step is a loop of its own, which lets the compiler keep it tight.
#[derive(Default)]
struct Loading {
    hits: Register,
    offsets: Register,
    /// The blocks whose words lie in a row.
    in_a_row: Blocks,
    texels: [Register; 4],
}

impl Loading {
    /// Reads one word of each texel.
    #[inline(never)]
    fn read(&mut self, face: &Face, index: usize) {
        let bytes = &face.bytes.padded()[4 * index..];
        for block in self.in_a_row.iter() {
            self.texels[index].0[block] =
                pod_read_unaligned(&bytes[self.offsets.words(block)[0] as usize..][..4 * LANES]);
        }
        for block in Blocks(face.request.blocks.0 & !self.in_a_row.0).iter() {
            for lane in 0..LANES {
                self.texels[index].0[block][lane] =
                    pod_read_unaligned(&bytes[self.offsets.words(block)[lane] as usize..][..4]);
            }
        }
    }

    /// Those that miss keep what they have, which may come from another face or unit.
    #[inline(always)]
    fn give<S: Simd>(&self, simd: S, blocks: Blocks, result: &mut Register, of_block: impl Fn(usize) -> Floats<S>) {
        for block in blocks.iter() {
            let hits = Values::Each(&self.hits).mask(simd, block);
            result.set(block, hits.select(of_block(block), result.get(simd, block)));
        }
    }
}

vectorised!(
    fn load<S: Simd>(simd: S, face: &Face, results: &mut [Register; 4]) {
        let (blocks, channels, loading) = (face.request.blocks, face.request.channels.into(), &mut Loading::default());
        let row = Words::simd_from(simd, [0, 4, 8, 12, 16, 20, 24, 28]);
        for block in blocks.iter() {
            let Located { hits, offsets } = face.locate(simd, block);
            loading.hits.set_words(block, hits.to_vector().bitcast());
            loading.offsets.set_words(block, offsets);
            loading.in_a_row.0 |= u32::from(offsets.simd_eq(row + offsets[0]).all_true()) << block;
        }
        (0..face.codec.words(channels)).for_each(|index| loading.read(face, index));
        for channel in set_bits(channels) {
            let (result, texels) = (&mut results[channel], &loading.texels);
            match face.codec.stored(channel) {
                Stored::Whole { word } => loading.give(
                    simd,
                    blocks,
                    result,
                    #[inline(always)]
                    |block| texels[word].get(simd, block),
                ),
                Stored::Unorm { word, mask } => {
                    let (words, shift) = (&texels[word], mask.trailing_zeros());
                    loading.give(
                        simd,
                        blocks,
                        result,
                        #[inline(always)]
                        |block| {
                            let bits = (words.get_words(simd, block) & mask) >> shift;
                            bits.cast_signed().to_float::<Floats<S>>() / (mask >> shift) as f32
                        },
                    );
                }
                _ => loading.give(
                    simd,
                    blocks,
                    result,
                    #[inline(always)]
                    |block| {
                        let [a, b, c, d] = get_four(simd, texels.each_ref(), block);
                        face.codec.decode_channel(&[bits_of(a), bits_of(b), bits_of(c), bits_of(d)], channel)
                    },
                ),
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
