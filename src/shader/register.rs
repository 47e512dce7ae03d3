//! Registers: one value for each invocation of a run, which is up to `BLOCKS` blocks of eight.

use super::lanes::*;
use bytemuck::{Pod, Zeroable};

/// With this many blocks, the registers of a typical program stay in the first-level cache.
pub const BLOCKS: usize = 32;

/// The spare blocks keep registers from lying a power of two apart, where they would compete for lines of the cache.
/// Generated code, which takes several blocks at a time, also works on them when it has too few.
pub const STORED_BLOCKS: usize = BLOCKS + 2;

/// A set of the blocks of a run, by bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Zeroable)]
pub struct Blocks(pub u32);

impl Blocks {
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self(((1u64 << count) - 1) as u32)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        set_bits(self.0)
    }

    /// The index after the last.
    #[inline(always)]
    pub fn end(self) -> usize {
        (u32::BITS - self.0.leading_zeros()) as usize
    }

    /// Those for which `test` holds.
    #[inline(always)]
    pub fn filter(self, mut test: impl FnMut(usize) -> bool) -> Self {
        let mut kept = 0;
        for block in self.iter() {
            kept |= u32::from(test(block)) << block;
        }
        Self(kept)
    }
}

/// Integers and booleans are kept as the floats that have their bits.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Register(pub [[f32; LANES]; STORED_BLOCKS]);

impl Default for Register {
    fn default() -> Self {
        Self::zeroed()
    }
}

impl Register {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, block: usize) -> Floats<S> {
        Floats::simd_from(simd, self.0[block % BLOCKS])
    }

    #[inline(always)]
    pub fn set(&mut self, block: usize, values: impl Into<[f32; LANES]>) {
        self.0[block % BLOCKS] = values.into();
    }

    #[inline(always)]
    pub fn words(&self, block: usize) -> &[u32; LANES] {
        bytemuck::cast_ref(&self.0[block % BLOCKS])
    }

    #[inline(always)]
    pub fn get_words<S: Simd>(&self, simd: S, block: usize) -> Words<S> {
        self.get(simd, block).bitcast()
    }

    /// By invocation.
    #[inline(always)]
    pub fn all_words(&self) -> &[u32] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn all_words_mut(&mut self) -> &mut [u32] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub fn set_words<S: Simd>(&mut self, block: usize, words: Words<S>) {
        self.set(block, words.bitcast::<Floats<S>>());
    }

    #[inline(always)]
    pub fn assign(&mut self, blocks: Blocks, values: Values) {
        match values {
            Values::Each(other) => blocks.iter().for_each(|block| self.0[block] = other.0[block]),
            Values::All(value) => blocks.iter().for_each(|block| self.0[block] = [value; LANES]),
        }
    }

    /// Those of `blocks` in which a boolean holds for any invocation.
    #[inline(always)]
    pub fn true_in<S: Simd>(&self, simd: S, blocks: Blocks) -> Blocks {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = simd.level().as_avx2() {
            let (first, second) = bytemuck::cast_slice(&self.0[..BLOCKS]).split_at(BLOCKS / 2);
            return Blocks(blocks.0 & (x86::not_zero(avx2, first) | x86::not_zero(avx2, second) << (BLOCKS / 2)));
        }
        blocks.filter(|block| self.get_words(simd, block).simd_ne(0).any_true())
    }

    /// Gives the first `blocks` one value.
    #[inline(always)]
    pub fn fill(&mut self, blocks: usize, value: f32) {
        self.0[..blocks].fill([value; LANES]);
    }
}

/// A value for each invocation, which takes no register when it is the same for all.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Each(&'a Register),
    All(f32),
}

/// What an output holds that no program wrote, and what an incomplete texture gives.
pub const UNWRITTEN: [Values; 4] = [Values::All(0.0), Values::All(0.0), Values::All(0.0), Values::All(1.0)];

impl<'a> Values<'a> {
    /// As a register, which is `spare` if they have none.
    #[inline(always)]
    pub fn stored(self, spare: &'a mut Register, blocks: usize) -> &'a Register {
        match self {
            Self::Each(register) => register,
            Self::All(value) => {
                spare.fill(blocks, value);
                spare
            }
        }
    }

    #[inline(always)]
    pub fn get<S: Simd>(self, simd: S, block: usize) -> Floats<S> {
        match self {
            Self::Each(register) => register.get(simd, block),
            Self::All(value) => splat(simd, value),
        }
    }

    /// The bits of one invocation's value.
    #[inline(always)]
    pub fn word(self, invocation: usize) -> u32 {
        match self {
            Self::Each(register) => register.all_words()[invocation],
            Self::All(value) => value.to_bits(),
        }
    }

    /// For booleans.
    #[inline(always)]
    pub fn mask<S: Simd>(self, simd: S, block: usize) -> Mask<S> {
        Mask::from_vector(self.get(simd, block).bitcast())
    }
}

/// The same block of four registers.
#[inline(always)]
pub fn get_four<S: Simd>(simd: S, [x, y, z, w]: [&Register; 4], block: usize) -> Vector<S> {
    [x.get(simd, block), y.get(simd, block), z.get(simd, block), w.get(simd, block)]
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    fearless_simd::kernel!(
        /// By bit: those of sixteen vectors that are not all zeros. Packing saturates, so it never turns other bits into
        /// zeros, and four rounds of it leave one byte of each half of each vector.
        #[inline(always)]
        pub fn not_zero(avx2: Avx2, vectors: &[__m256i]) -> u32 {
            let mut packed: [__m256i; 16] = vectors.try_into().expect("there are sixteen");
            for count in [8, 4, 2] {
                for index in 0..count {
                    packed[index] = _mm256_packs_epi32(packed[2 * index], packed[2 * index + 1]);
                }
            }
            let bytes = _mm256_packs_epi16(packed[0], packed[1]);
            let halves = !_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())) as u32;
            (halves | halves >> 16) & 0xffff
        }
    );
}
