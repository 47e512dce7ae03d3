//! Kernels for pixels whose fields share one word. They spread such a word over lanes, gather it from them, or turn
//! it straight into another.

use super::{Kernel, Word};
use crate::pixel::{
    Field, Kind, Number,
    form::Source,
    number::{self, ROUNDER_32, four, mask, multiply_add},
    simd::has_fma,
};

/// The widest field of a word of normalised numbers. Between such fields a 32-bit float is precise enough.
pub const MAX_FIELD_BITS: u8 = 10;

/// Where each of four fields comes from and goes to. One that has no source has a `from_max` of 0.
#[derive(Clone, Copy, Default)]
pub struct Moves {
    from_max: [u32; 4],
    to_max: [u32; 4],
    from_offset: [u8; 4],
    to_offset: [u8; 4],
    /// Which fields are the constant 1.
    one: [bool; 4],
}

pub type MoveKernel = fn(&[u8], &mut [u8], &Moves);

impl Moves {
    pub fn new(fields: impl Iterator<Item = (Source, Field)>) -> Self {
        let mut moves = Self::default();
        let mut end = 0;
        for (i, (source, to)) in fields.enumerate() {
            (moves.to_max[i], moves.to_offset[i]) = (to.number.max(), to.offset);
            match source {
                Source::Field(from) => (moves.from_max[i], moves.from_offset[i]) = (from.number.max(), from.offset),
                Source::One => moves.one[i] = true,
                Source::Zero => {}
            }
            end = i + 1;
        }
        // Unused places repeat the last offset, which keeps the offsets in order.
        let last = moves.to_offset[end - 1];
        moves.to_offset[end..].fill(last);
        moves
    }

    /// The kernel from 32-bit words to four lanes: of 32-bit floats, 16-bit integers, or normalised numbers in the
    /// low bits of 32.
    pub fn unpacker(lane: Number) -> MoveKernel {
        match lane.kind {
            Kind::Float => unpack_floats,
            Kind::Unorm | Kind::Snorm => unpack_normalised,
            _ => unpack_integers,
        }
    }

    /// The kernel from `N` 32-bit lanes to 32-bit words. Lanes that are not floats hold no negative values, and
    /// normalised ones have more bits than any field.
    pub fn packer<const N: usize>(lane: Number) -> MoveKernel {
        match lane.kind {
            Kind::Float => pack_floats::<N>,
            Kind::Unorm | Kind::Snorm => pack_normalised::<N>,
            _ => pack_integers::<N>,
        }
    }

    /// The kernel between words of unsigned normalised fields, given in the order of their offsets in the result.
    pub fn repacker(&self, from_bytes: u8, to_bytes: u8) -> MoveKernel {
        fn from<A: Word, const SHIFT_ALL: bool>(to_bytes: u8) -> MoveKernel {
            match to_bytes {
                1 => repack::<A, u8, SHIFT_ALL>,
                2 => repack::<A, u16, SHIFT_ALL>,
                _ => repack::<A, u32, SHIFT_ALL>,
            }
        }
        let has_sign_bit = |i: usize| self.from_max[i] << self.from_offset[i] >> 31 == 1;
        match from_bytes {
            1 => from::<u8, false>(to_bytes),
            2 => from::<u16, false>(to_bytes),
            _ if has_sign_bit(1) || has_sign_bit(2) => from::<u32, true>(to_bytes),
            _ => from::<u32, false>(to_bytes),
        }
    }

    #[inline(always)]
    fn extract(&self, word: u32, i: usize) -> u32 {
        word >> self.from_offset[i] & self.from_max[i]
    }

    #[inline(always)]
    fn gather<const N: usize>(&self, field: impl Fn(usize) -> u32) -> u32 {
        let mut word = 0;
        for i in 0..N {
            word |= field(i) << self.to_offset[i];
        }
        word
    }

    /// `max` for a field that is the constant 1, and otherwise 0.
    #[inline(always)]
    fn constant(&self, i: usize, max: u32) -> u32 {
        u32::from(self.one[i]) * max
    }
}

fn unpack_floats(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => {
        let max = four(|i| moves.from_max[i].max(1) as f32);
        each!(src, dst, |word: u32| four(|i| (moves.extract(word, i) | moves.constant(i, 1)) as i32 as f32 / max[i]));
    });
}

fn unpack_integers(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => each!(src, dst, |word: u32| four(|i| (moves.extract(word, i) | moves.constant(i, 1)) as u16)));
}

/// The ratio of the two ranges has a whole part, which is multiplied exactly, and a fraction, which is rounded.
fn unpack_normalised(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        let from_max = four(|i| moves.from_max[i].max(1));
        let whole = four(|i| moves.to_max[i] / from_max[i]);
        let fraction = four(|i| (moves.to_max[i] % from_max[i]) as f32 / from_max[i] as f32);
        let start = four(|i| moves.constant(i, moves.to_max[i]).wrapping_sub(ROUNDER_32.to_bits()));
        let field = |word: u32, i: usize| {
            let value = moves.extract(word, i);
            let rounded = multiply_add(value as i32 as f32, fraction[i], ROUNDER_32, has_fma(simd)).to_bits();
            rounded.wrapping_add(start[i]).wrapping_add(value * whole[i])
        };
        each!(src, dst, |word: u32| four(|i| field(word, i)));
    });
}

fn pack_floats<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        each!(src, dst, |lanes: [f32; N]| moves.gather::<N>(|i| number::scale_and_round(lanes[i], moves.to_max[i], has_fma(simd))));
    });
}

fn pack_normalised<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => {
        let (from, to) = (moves.from_max[0].count_ones() as u8, four(|i| moves.to_max[i].count_ones().max(1) as u8));
        each!(src, dst, |lanes: [u32; N]| moves.gather::<N>(|i| number::narrow_32(lanes[i], from, to[i]) & moves.to_max[i]));
    });
}

fn pack_integers<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => each!(src, dst, |lanes: [u32; N]| moves.gather::<N>(|i| lanes[i].min(moves.to_max[i]))));
}

/// A field is masked where it lies, and its factor makes up for that. Only one that may hold the sign bit is shifted
/// down first: the first and the last, unless `SHIFT_ALL`. Two fields are then rounded into one float, the lower after
/// the higher has been moved up.
fn repack<A: Word, B: Word, const SHIFT_ALL: bool>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = if size_of::<A>() == 4 { x86::bytes_to_words::<B>(simd, src, dst, moves) } else { (src, dst) };
        let (Moves { from_max, from_offset, to_max, to_offset, .. }, fma) = (*moves, has_fma(simd));
        let shift = four(|i| if size_of::<A>() == 4 && (SHIFT_ALL || i % 3 == 0) { from_offset[i] } else { 0 });
        let mask = four(|i| from_max[i] << (from_offset[i] - shift[i]));
        let factor = four(|i| to_max[i] as f32 / mask[i].max(1) as f32);

        let step = four(|i| (1 << (to_offset[i | 1] - to_offset[i])) as f32);
        let restart = four(|i| ROUNDER_32 - ROUNDER_32 * step[i]);
        let value = |word: u32, i: usize| (word >> shift[i] & mask[i]) as i32 as f32;
        let pair = |word: u32, low: usize| {
            let high = multiply_add(value(word, low + 1), factor[low + 1], ROUNDER_32, fma);
            multiply_add(value(word, low), factor[low], multiply_add(high, step[low], restart[low], fma), fma).to_bits()
        };
        // This takes the bits of the two rounders out, and puts the constant fields in.
        let rounders = ROUNDER_32.to_bits() ^ ROUNDER_32.to_bits() << to_offset[2];
        let fixed = rounders ^ moves.gather::<4>(|i| moves.constant(i, to_max[i]));
        each!(src, dst, |word: A| B::truncate(pair(word.into(), 0) ^ pair(word.into(), 2) << to_offset[2] ^ fixed));
    });
}

/// The kernel from words of small floats or of a shared exponent to `N` floats. A fourth one is 1.
pub fn float_unpacker<const N: usize>(kind: Kind) -> Kernel {
    #[inline(always)]
    fn extend<const N: usize>(colour: [f32; 3]) -> [f32; N] {
        let mut pixel = [1.0; N];
        [pixel[0], pixel[1], pixel[2]] = colour;
        pixel
    }
    #[inline(always)]
    fn small_floats(word: u32) -> [f32; 3] {
        use number::small_to_float;
        [small_to_float(word & mask(11), 6), small_to_float(word >> 11 & mask(11), 6), small_to_float(word >> 22, 5)]
    }
    match kind {
        Kind::Shared => |src, dst| {
            vectorised!(_, src, dst => each!(src, dst, |word: u32| extend::<N>(number::shared_exponent_to_floats(word))));
        },
        _ => |src, dst| vectorised!(_, src, dst => each!(src, dst, |word: u32| extend::<N>(small_floats(word)))),
    }
}

/// The kernel from the first three of `N` floats to words of small floats or of a shared exponent.
pub fn float_packer<const N: usize>(kind: Kind) -> Kernel {
    use number::{float_to_small, floats_to_shared_exponent};
    match kind {
        Kind::Shared => |src, dst| {
            vectorised!(simd, src, dst => {
                each!(src, dst, |c: [f32; N]| floats_to_shared_exponent([c[0], c[1], c[2]], has_fma(simd)));
            });
        },
        _ => |src, dst| {
            vectorised!(_, src, dst => each!(src, dst, |c: [f32; N]| {
                float_to_small(c[0], 6) | float_to_small(c[1], 6) << 11 | float_to_small(c[2], 5) << 22
            }));
        },
    }
}

/// Fields that are whole bytes scale in 16-bit arithmetic, which the compiler would not find.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Moves, Word, four};
    use crate::pixel::{
        kernel::{Rest, map_array},
        simd::Simd,
    };
    use bytemuck::cast;
    use fearless_simd::kernel;
    use std::arch::x86_64::*;

    /// Repacks groups of 16 words of four bytes if the level has AVX2, and returns what is left.
    #[inline(always)]
    pub fn bytes_to_words<'a, B: Word>(simd: impl Simd, src: &'a [u8], dst: &'a mut [u8], moves: &Moves) -> Rest<'a> {
        let suits = src.len() >= 64 && moves.from_max.iter().all(|&max| max == 0 || max == 255);
        let Some(avx2) = simd.level().as_avx2().filter(|_| suits) else { return (src, dst) };
        // Each 32-bit lane works on two fields at a time: the lower two of its word, and then the upper two.
        let pair = |low: usize| -> [__m256i; 4] {
            let both = |value: &dyn Fn(usize) -> u32| value(low) | value(low + 1) << 16;
            let bytes =
                both(&|i| if moves.from_max[i] == 0 { 0x8080 } else { 0x8000 | u32::from(moves.from_offset[i] / 8) });
            let ratio = |i: usize| ((moves.to_max[i] << 15) + 127) / 255;
            let step = both(&|i| 1 << (moves.to_offset[i] - moves.to_offset[low]));
            let [whole, fraction] = [both(&|i| ratio(i) >> 15), both(&|i| ratio(i) & 0x7fff)];
            [
                cast([four(|word| bytes + 0x0004_0004 * word as u32); 2]),
                cast([whole; 8]),
                cast([fraction; 8]),
                cast([step; 8]),
            ]
        };
        let (pairs, shift) = ([pair(0), pair(2)], cast([u32::from(moves.to_offset[2]); 8]));
        let constant = cast([moves.gather::<4>(|i| moves.constant(i, moves.to_max[i])); 8]);
        each!(src, dst, |[first, second]: [__m256i; 2]| {
            let words = [eight(avx2, first, &pairs, shift, constant), eight(avx2, second, &pairs, shift, constant)];
            map_array::<u32, B, 16>(cast(words), &B::truncate)
        });
        let done = src.len() / 64 * 16;
        (&src[4 * done..], &mut dst[size_of::<B>() * done..])
    }

    kernel!(
        #[inline(always)]
        fn eight(avx2: Avx2, words: __m256i, pairs: &[[__m256i; 4]; 2], shift: __m256i, constant: __m256i) -> __m256i {
            let join = |[bytes, whole, fraction, step]: [__m256i; 4]| {
                let fields = _mm256_shuffle_epi8(words, bytes);
                let scaled = _mm256_add_epi16(_mm256_mullo_epi16(fields, whole), _mm256_mulhrs_epi16(fields, fraction));
                _mm256_madd_epi16(scaled, step)
            };
            _mm256_or_si256(_mm256_or_si256(join(pairs[0]), constant), _mm256_sllv_epi32(join(pairs[1]), shift))
        }
    );
}
