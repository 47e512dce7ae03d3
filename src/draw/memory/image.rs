//! Loads, stores and atomic operations on the texels of an image unit (OpenGL 4.5, section 8.26).
//!
//! An access that misses the image gives zeros and changes nothing.

use crate::draw::codec::Codec;
use crate::draw::lanes::*;
use crate::host::cells::Unit;
use crate::objects::{Key, Reach, Storage};
use crate::pixel::Channel;
use crate::shader::{Effect, Register, Request, TexelAddress, Values};
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering, fence};

/// The offset of an invocation that takes no part, or misses. It lies beyond any image.
const MISS: u32 = u32::MAX;

pub struct OpenImage<'a> {
    reach: &'a Reach,
    /// One for each of its memories. One that is lent to the framebuffer is empty.
    faces: Vec<&'a Storage>,
    codec: Codec,
}

impl<'a> OpenImage<'a> {
    pub fn new(reach: &'a Reach, key: &'a Key) -> Option<Self> {
        let faces = reach.memories.iter().map(|memory| memory.bytes(key)).collect::<Option<_>>()?;
        Some(Self { reach, faces, codec: Codec::new(reach.format.layout, false) })
    }

    pub fn access(&self, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        match request.effect {
            Effect::Fence => fence(Ordering::SeqCst),
            Effect::Measure => {
                let Reach { size: [width, height, depth], samples, .. } = *self.reach;
                for (result, measure) in results.iter_mut().zip([width, height, depth, samples]) {
                    request.for_each(|invocation| result.all_words_mut()[invocation] = measure as u32);
                }
            }
            _ => (0..self.faces.len()).for_each(|face| self.access_face(face, address, request, results)),
        }
    }

    fn access_face(&self, face: usize, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        let (bytes, offsets) = (self.faces[face], &mut Register::default());
        dispatch!(simd => {
            locate(simd, self.reach, face, address, request, offsets);
            match request.effect {
                Effect::Load => load(simd, self, bytes, offsets, request, results),
                Effect::Store(_) => store(simd, self, bytes, offsets, request),
                _ => {}
            }
        });
        if let (Effect::Atomic(atomic), 4) = (request.effect, self.reach.format.layout.bytes()) {
            let words = bytes.units::<AtomicU32>(0..bytes.len());
            request.for_each(|invocation| {
                if let Some(word) = words.get(offsets.all_words()[invocation] as usize / 4) {
                    results[0].all_words_mut()[invocation] = request.update(atomic, word, invocation);
                }
            });
        }
    }
}

vectorised!(
    /// Finds where the texel of each invocation starts among the bytes of a face.
    fn locate<S: Simd>(
        simd: S,
        reach: &Reach,
        face: usize,
        address: &TexelAddress<Values>,
        request: &Request,
        offsets: &mut Register,
    ) {
        let [width, height, depth] = reach.size.map(|side| side as u32);
        let [along_x, along_y, along_z] = reach.strides.map(|stride| stride as u32);
        let (samples, along_samples) = (reach.samples.max(1) as u32, reach.sample_stride as u32);
        let [x, y, z] = address.coordinates;
        for block in request.blocks.iter() {
            let (x, y, z) = (bits_of(x.get(simd, block)), bits_of(y.get(simd, block)), bits_of(z.get(simd, block)));
            let sample = bits_of(address.sample.get(simd, block));
            let in_depth = if reach.memories.len() > 1 { z.simd_eq(face as u32) } else { z.simd_lt(depth) };
            let hits = request.mask(simd, block) & x.simd_lt(width) & y.simd_lt(height) & in_depth & sample.simd_lt(samples);
            let offset = x * along_x + y * along_y + z * along_z + sample * along_samples + reach.start as u32;
            offsets.set_words(block, hits.select(offset, Words::splat(simd, MISS)));
        }
    }
);

vectorised!(
    fn load<S: Simd>(
        simd: S,
        image: &OpenImage,
        bytes: &Storage,
        offsets: &Register,
        request: &Request,
        results: &mut [Register; 4],
    ) {
        let (layout, texels) = (image.reach.format.layout, &mut <[Register; 4]>::default());
        for (index, words) in texels[..image.codec.words(request.channels.into())].iter_mut().enumerate() {
            match layout.bytes() {
                1 => read::<AtomicU8>(bytes, index, offsets, request, words),
                2 => read::<AtomicU16>(bytes, index, offsets, request, words),
                _ => read::<AtomicU32>(bytes, index, offsets, request, words),
            }
        }
        let alpha_is_integer_one = layout.is_integer() && layout.field(Channel::Alpha).is_none();
        for channel in set_bits(request.channels.into()) {
            for block in request.blocks.iter() {
                let value = if channel == 3 && alpha_is_integer_one {
                    splat(simd, f32::from_bits(1))
                } else {
                    let [a, b, c, d] = &*texels;
                    let words = [a.get_words(simd, block), b.get_words(simd, block), c.get_words(simd, block), d.get_words(simd, block)];
                    image.codec.decode_channel(&words, channel)
                };
                let misses = offsets.get_words(simd, block).simd_eq(MISS);
                results[channel].set(block, misses.select(results[channel].get(simd, block), value));
            }
        }
    }
);

vectorised!(
    fn store<S: Simd>(simd: S, image: &OpenImage, bytes: &Storage, offsets: &Register, request: &Request) {
        let (size, texels) = (image.reach.format.layout.bytes(), &mut <[Register; 4]>::default());
        let [red, green, blue, alpha] = request.values;
        for block in request.blocks.iter() {
            let colour = [red.get(simd, block), green.get(simd, block), blue.get(simd, block), alpha.get(simd, block)];
            for (words, encoded) in texels.iter_mut().zip(image.codec.encode(colour)) {
                words.set_words(block, encoded);
            }
        }
        for (index, words) in texels[..size.div_ceil(4)].iter().enumerate() {
            match size {
                1 => write::<AtomicU8>(bytes, index, offsets, request, words),
                2 => write::<AtomicU16>(bytes, index, offsets, request, words),
                _ => write::<AtomicU32>(bytes, index, offsets, request, words),
            }
        }
    }
);

/// Reads the unit of that `index` within each texel.
#[inline(never)]
fn read<U: Unit>(bytes: &Storage, index: usize, offsets: &Register, request: &Request, words: &mut Register) {
    let (units, words) = (bytes.units::<U>(0..bytes.len()).get(index..).unwrap_or_default(), words.all_words_mut());
    for block in request.blocks.iter() {
        for (word, &offset) in words[block * LANES..][..LANES].iter_mut().zip(offsets.words(block)) {
            *word = units.get(offset as usize / size_of::<U>()).map_or(0, U::get);
        }
    }
}

#[inline(never)]
fn write<U: Unit>(bytes: &Storage, index: usize, offsets: &Register, request: &Request, words: &Register) {
    let units = bytes.units::<U>(0..bytes.len()).get(index..).unwrap_or_default();
    for block in request.blocks.iter() {
        for (&word, &offset) in words.words(block).iter().zip(offsets.words(block)) {
            if let Some(unit) = units.get(offset as usize / size_of::<U>()) {
                unit.set(word);
            }
        }
    }
}
