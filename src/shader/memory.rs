//! Carries out a program's accesses to words of memory, in the order of its invocations.
//!
//! Other threads may work on the same words, so all are atomic. Relaxed loads and stores cost no more than plain ones.

use super::access::{Access, Address, Atomic, Effect, Region, TexelAddress, WordAddress};
use super::lanes::*;
use super::register::{Blocks, Register, Values};
use std::sync::atomic::{AtomicU32, Ordering, fence};

/// What a program reaches besides textures.
pub trait Memory {
    /// Empty if there is no such region.
    fn words(&self, region: Region, index: u32) -> &[AtomicU32];

    /// Carries out an access to the image of one unit, for these invocations.
    fn access_image(&self, unit: u32, address: &TexelAddress<Values>, request: &Request, results: &mut [Register; 4]);
}

/// For programs that use none.
pub struct NoMemory;

impl Memory for NoMemory {
    fn words(&self, _: Region, _: u32) -> &[AtomicU32] {
        &[]
    }

    fn access_image(&self, _: u32, _: &TexelAddress<Values>, _: &Request, _: &mut [Register; 4]) {}
}

/// An access, narrowed to the invocations that mean the same region or image.
pub struct Request<'a> {
    pub effect: Effect,
    pub values: &'a [Values<'a>; 4],
    /// The results that will be read, by bit. They start as zeros.
    pub channels: u8,
    pub blocks: Blocks,
    /// By block: its lanes, by bit.
    lanes: [u8; u32::BITS as usize],
}

impl Request<'_> {
    /// Its invocations in one block.
    #[inline(always)]
    pub fn mask<S: Simd>(&self, simd: S, block: usize) -> Mask<S> {
        Mask::from_bitmask(simd, self.lanes[block].into())
    }
    /// Calls `visit` with the index of each invocation, rising.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for block in self.blocks.iter() {
            match self.lanes[block] {
                u8::MAX => (0..LANES).for_each(|lane| visit(block * LANES + lane)),
                lanes => set_bits(lanes.into()).for_each(|lane| visit(block * LANES + lane)),
            }
        }
    }

    /// Gives all its invocations one word in a channel, if that will be read.
    pub fn give_all(&self, channel: usize, word: u32, results: &mut [Register; 4]) {
        if self.channels & 1 << channel != 0 {
            let result = results[channel].all_words_mut();
            self.for_each(|invocation| result[invocation] = word);
        }
    }

    /// Carries out an atomic operation on a word that other threads may reach.
    #[inline]
    pub fn update(&self, atomic: Atomic, word: &AtomicU32, invocation: usize) -> u32 {
        let values = [self.values[0].word(invocation), self.values[1].word(invocation)];
        match atomic {
            Atomic::Add => word.fetch_add(values[0], Ordering::AcqRel),
            Atomic::Exchange => word.swap(values[0], Ordering::AcqRel),
            _ => {
                let changed = |old| Some(atomic.apply(old, values)).filter(|&new| new != old);
                word.fetch_update(Ordering::AcqRel, Ordering::Acquire, changed).unwrap_or_else(|old| old)
            }
        }
    }
}

vectorised!(
    pub(super) fn run<S: Simd>(
        simd: S,
        memory: &dyn Memory,
        access: &Access<Values>,
        blocks: Blocks,
        channels: u8,
        results: &mut [Register; 4],
    ) {
        set_bits(channels.into()).for_each(|channel| results[channel].assign(blocks, Values::All(0.0)));
        let chooser = match &access.address {
            Address::Words(address) => address.index,
            Address::Texel(address) => address.unit,
        };
        let mut waiting = [0; u32::BITS as usize];
        for block in blocks.iter() {
            waiting[block] = access.mask.mask(simd, block).to_bitmask() as u8;
        }
        // GLSL wants the same choice in all invocations, but a run may hold several work groups or primitives.
        while waiting != [0; _] {
            let first = waiting.iter().take_while(|&&lanes| lanes == 0).count();
            let chosen = chooser.word(first * LANES + waiting[first].trailing_zeros() as usize);
            let mut request =
                Request { effect: access.effect, values: &access.values, channels, blocks, lanes: waiting };
            if let Values::Each(choices) = chooser {
                for block in blocks.iter() {
                    request.lanes[block] &= choices.get_words(simd, block).simd_eq(chosen).to_bitmask() as u8;
                }
            }
            waiting = std::array::from_fn(|block| waiting[block] & !request.lanes[block]);
            match &access.address {
                Address::Words(address) => {
                    access_words(memory.words(address.region, chosen), address, &request, results)
                }
                Address::Texel(address) => memory.access_image(chosen, address, &request, results),
            }
        }
    }
);

#[inline(always)]
fn access_words(words: &[AtomicU32], address: &WordAddress<Values>, request: &Request, results: &mut [Register; 4]) {
    let from = |further: usize| words.get(address.offset as usize + further..).unwrap_or_default();
    match request.effect {
        Effect::Measure => request.give_all(0, words.len() as u32, results),
        Effect::Fence => fence(Ordering::SeqCst),
        Effect::Load => {
            for channel in set_bits(request.channels.into()) {
                load(from(channel), address.word, request, &mut results[channel]);
            }
        }
        Effect::Store(count) => {
            for (channel, &values) in request.values[..count.into()].iter().enumerate() {
                store(from(channel), address.word, values, request);
            }
        }
        Effect::Atomic(atomic) => update(from(0), address, atomic, request, results[0].all_words_mut()),
    }
}

#[inline(always)]
fn load(words: &[AtomicU32], places: Values, request: &Request, result: &mut Register) {
    let at = |place: u32| words.get(place as usize).map_or(0, |word| word.load(Ordering::Relaxed));
    let result = result.all_words_mut();
    match places {
        Values::All(place) => {
            let word = at(place.to_bits());
            request.for_each(|invocation| result[invocation] = word);
        }
        Values::Each(places) => request.for_each(|invocation| result[invocation] = at(places.all_words()[invocation])),
    }
}

#[inline(always)]
fn store(words: &[AtomicU32], places: Values, values: Values, request: &Request) {
    let put = |place: u32, value: u32| {
        if let Some(word) = words.get(place as usize) {
            word.store(value, Ordering::Relaxed);
        }
    };
    match (places, values) {
        (Values::Each(places), Values::Each(values)) => {
            request.for_each(|invocation| put(places.all_words()[invocation], values.all_words()[invocation]));
        }
        _ => request.for_each(|invocation| put(places.word(invocation), values.word(invocation))),
    }
}

fn update(words: &[AtomicU32], address: &WordAddress<Values>, atomic: Atomic, request: &Request, olds: &mut [u32]) {
    match (address.region, address.word, atomic) {
        // No other thread has these.
        (Region::Shared, ..) => request.for_each(|invocation| {
            if let Some(word) = words.get(address.word.word(invocation) as usize) {
                olds[invocation] = word.load(Ordering::Relaxed);
                let values = [request.values[0].word(invocation), request.values[1].word(invocation)];
                word.store(atomic.apply(olds[invocation], values), Ordering::Relaxed);
            }
        }),
        // Threads would fight over a counter, so each run adds to it only once.
        (_, Values::All(place), Atomic::Add) => {
            let Some(word) = words.get(place.to_bits() as usize) else { return };
            let mut sum = 0u32;
            request.for_each(|invocation| {
                olds[invocation] = sum;
                sum = sum.wrapping_add(request.values[0].word(invocation));
            });
            let start = word.fetch_add(sum, Ordering::AcqRel);
            request.for_each(|invocation| olds[invocation] = olds[invocation].wrapping_add(start));
        }
        _ => request.for_each(|invocation| {
            if let Some(word) = words.get(address.word.word(invocation) as usize) {
                olds[invocation] = request.update(atomic, word, invocation);
            }
        }),
    }
}
