//! Loads, stores and atomic operations on the texels of an image unit (OpenGL 4.5, section 8.26).
//!
//! An access that misses the image changes nothing, and finds a texel of zeros.

use crate::draw::codec::{Codec, Stored};
use crate::draw::lanes::*;
use crate::host::cells::Unit;
use crate::objects::{Key, Reach, Storage};
use crate::pixel::Channel;
use crate::shader::{Blocks, Effect, Register, Request, TexelAddress, Values, get_four};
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
        let depths = if reach.memories.len() > 1 { face as u32..face as u32 + 1 } else { 0..depth };
        let [x, y, z] = address.coordinates;
        let is_zero = |values| matches!(values, Values::All(all) if all.to_bits() == 0);
        // Most images have neither depth nor samples.
        let in_plane = is_zero(z) && is_zero(address.sample) && depths.contains(&0);
        for block in request.blocks.iter() {
            let (x, y) = (bits_of(x.get(simd, block)), bits_of(y.get(simd, block)));
            let mut hits = request.mask(simd, block) & x.simd_lt(width) & y.simd_lt(height);
            let mut offset = x * along_x + y * along_y + reach.start as u32;
            if !in_plane {
                let (z, sample) = (bits_of(z.get(simd, block)), bits_of(address.sample.get(simd, block)));
                hits &= z.simd_ge(depths.start) & z.simd_lt(depths.end) & sample.simd_lt(samples);
                offset += z * along_z + sample * along_samples;
            }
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
        for channel in set_bits(request.channels.into()) {
            if channel == 3 && layout.field(Channel::Alpha).is_none() {
                let one = if layout.is_integer() { 1 } else { 1f32.to_bits() };
                request.for_each(|invocation| results[3].all_words_mut()[invocation] = one);
                continue;
            }
            let result = &mut Loaded { blocks: request.blocks, offsets, values: &mut results[channel] };
            match image.codec.stored(channel) {
                Stored::Whole { word } => result.set(
                    simd,
                    #[inline(always)]
                    |block| texels[word].get(simd, block),
                ),
                Stored::Unorm { word, mask } => {
                    let (words, shift) = (&texels[word], mask.trailing_zeros());
                    result.set(
                        simd,
                        #[inline(always)]
                        |block| {
                            let bits = (words.get_words(simd, block) & mask) >> shift;
                            bits.cast_signed().to_float::<Floats<S>>() / (mask >> shift) as f32
                        },
                    );
                }
                _ => result.set(
                    simd,
                    #[inline(always)]
                    |block| {
                        let [a, b, c, d] = get_four(simd, texels.each_ref(), block);
                        image.codec.decode_channel(&[bits_of(a), bits_of(b), bits_of(c), bits_of(d)], channel)
                    },
                ),
            }
        }
    }
);

/// One channel of a load.
struct Loaded<'a> {
    blocks: Blocks,
    offsets: &'a Register,
    values: &'a mut Register,
}

impl Loaded<'_> {
    /// Those that miss keep what they have, which may come from another face or unit.
    #[inline(always)]
    fn set<S: Simd>(&mut self, simd: S, of_block: impl Fn(usize) -> Floats<S>) {
        for block in self.blocks.iter() {
            let misses = self.offsets.get_words(simd, block).simd_eq(MISS);
            self.values.set(block, misses.select(self.values.get(simd, block), of_block(block)));
        }
    }
}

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
    let units = bytes.units::<U>(0..bytes.len()).get(index..).unwrap_or_default();
    for block in request.blocks.iter() {
        let (offsets, words) = (offsets.words(block), &mut words.0[block]);
        for lane in 0..LANES {
            words[lane] = f32::from_bits(units.get(offsets[lane] as usize / size_of::<U>()).map_or(0, U::get));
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
