//! Small stand-ins for the buffers and images that a program reaches.

use crate::shader::{Effect, Memory, Region, Register, Request, TexelAddress, Values};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Few and odd, so that accesses often straddle the end.
const WORDS: usize = 61;
const BINDINGS: usize = 2;
const REGIONS: usize = Region::Patches as usize + 1;

pub struct SmallMemory {
    /// The last holds the texels of all images.
    rows: [[AtomicU32; WORDS]; REGIONS * BINDINGS + 1],
}

impl SmallMemory {
    pub fn new(word: impl Fn(usize) -> u32) -> Self {
        Self { rows: std::array::from_fn(|row| std::array::from_fn(|index| word(row + index).into())) }
    }

    pub fn contents(&self) -> impl Iterator<Item = u32> {
        self.rows.as_flattened().iter().map(|word| word.load(Relaxed))
    }
}

impl Memory for SmallMemory {
    fn words(&self, region: Region, index: u32) -> &[AtomicU32] {
        if (index as usize) < BINDINGS { &self.rows[region as usize * BINDINGS + index as usize] } else { &[] }
    }

    fn access_image(&self, unit: u32, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]) {
        request.for_each(|invocation| {
            let parts = address.coordinates.iter().chain([&address.sample]);
            let place =
                parts.fold(unit as usize % WORDS, |place, part| (3 * place + part.word(invocation) as usize) % WORDS);
            let texel = &self.rows[REGIONS * BINDINGS][place];
            let word = match request.effect {
                Effect::Store(_) => return texel.store(request.values[0].word(invocation), Relaxed),
                Effect::Atomic(atomic) => request.update(atomic, texel, invocation),
                Effect::Load | Effect::Measure | Effect::Fence => texel.load(Relaxed),
            };
            if request.channels & 1 != 0 {
                results[0].all_words_mut()[invocation] = word;
            }
        });
    }
}
