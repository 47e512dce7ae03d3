//! Kernels for pixels whose fields share one word. They spread such a word over lanes, gather it from them, or turn
//! it straight into another.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

use super::{Kernel, Word, map_array};
use crate::pixel::{
    Field, Kind, Number,
    form::Source,
    number::{self, Divisor, ROUNDER_32, four, mask, multiply_add},
    simd::has_fma,
};
use bytemuck::Pod;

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

    /// The kernel from 32-bit words to arrays of `count` numbers: 32-bit floats, or any that are fixed-point.
    pub fn unpacker(number: Number, count: usize) -> MoveKernel {
        fn of<const N: usize>(number: Number) -> MoveKernel {
            match (number.kind, number.bits) {
                (Kind::Float, _) => unpack_floats::<N>,
                (Kind::Unorm | Kind::Snorm, 8) => unpack_normalised::<u8, N>,
                (Kind::Unorm | Kind::Snorm, 16) => unpack_normalised::<u16, N>,
                (Kind::Unorm | Kind::Snorm, _) => unpack_normalised::<u32, N>,
                (_, 8) => unpack_integers::<u8, N>,
                (_, 16) => unpack_integers::<u16, N>,
                _ => unpack_integers::<u32, N>,
            }
        }
        [of::<1>, of::<2>, of::<3>, of::<4>][count - 1](number)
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
        let keeps_widths = to_bytes == from_bytes && self.from_max == self.to_max;
        match from_bytes {
            2 if keeps_widths && (1..4).all(|i| self.rotation(i) == self.rotation(0)) => rotate_shorts,
            2 if keeps_widths => reorder_shorts,
            1 => from::<u8, false>(to_bytes),
            2 => from::<u16, false>(to_bytes),
            _ if has_sign_bit(1) || has_sign_bit(2) => from::<u32, true>(to_bytes),
            _ => from::<u32, false>(to_bytes),
        }
    }

    /// How far to the left a 16-bit word must be rotated to bring a field to its place.
    #[inline(always)]
    fn rotation(&self, i: usize) -> u32 {
        u32::from(self.to_offset[i].wrapping_sub(self.from_offset[i]) % 16)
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

    /// What is left in a word that is the XOR of four fields, each shifted with its rounder.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn rounders(&self) -> u32 {
        self.to_offset.iter().fold(0, |all, offset| all ^ ROUNDER_32.to_bits() << offset)
    }

    /// `max` for a field that is the constant 1, and otherwise 0.
    #[inline(always)]
    fn constant(&self, i: usize, max: u32) -> u32 {
        u32::from(self.one[i]) * max
    }
}

/// Makes an array of `N` fields out of each word.
#[inline(always)]
fn unpack<T: Pod, const N: usize>(src: &[u8], dst: &mut [u8], field: impl Fn(u32, usize) -> T) {
    each!(src, dst, |word: u32| {
        let mut pixel = [T::zeroed(); N];
        for (i, value) in pixel.iter_mut().enumerate() {
            *value = field(word, i);
        }
        pixel
    });
}

fn unpack_floats<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        let (divisors, one) = (four(|i| Divisor::new(moves.from_max[i].max(1))), four(|i| moves.constant(i, 1)));
        unpack::<_, N>(src, dst, |word, i| divisors[i].divide((moves.extract(word, i) | one[i]) as i32, has_fma(simd)));
    });
}

fn unpack_integers<B: Word, const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => {
        let one = four(|i| moves.constant(i, 1));
        unpack::<_, N>(src, dst, |word, i| B::truncate((moves.extract(word, i) | one[i]).min(moves.to_max[i])));
    });
}

/// The ratio of the two ranges has a whole part, which is multiplied exactly, and a fraction, which is rounded.
fn unpack_normalised<B: Word, const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        let from_max = four(|i| moves.from_max[i].max(1));
        let whole = four(|i| moves.to_max[i] / from_max[i]);
        let fraction = four(|i| (moves.to_max[i] % from_max[i]) as f32 / from_max[i] as f32);
        let start = four(|i| moves.constant(i, moves.to_max[i]).wrapping_sub(ROUNDER_32.to_bits()));
        unpack::<_, N>(src, dst, |word, i| {
            let value = moves.extract(word, i);
            let rounded = multiply_add(value as i32 as f32, fraction[i], ROUNDER_32, has_fma(simd)).to_bits();
            B::truncate(rounded.wrapping_add(start[i]).wrapping_add(value * whole[i]))
        });
    });
}

fn pack_floats<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = if N == 4 { avx512::floats_to_words(simd, src, dst, moves) } else { (src, dst) };
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = if N == 4 { avx2::floats_to_words(simd, src, dst, moves) } else { (src, dst) };
        each!(src, dst, |lanes: [f32; N]| {
            moves.gather::<N>(|i| number::scale_and_round(lanes[i], moves.to_max[i], has_fma(simd)))
        });
    });
}

fn pack_normalised<const N: usize>(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => {
        let (from, to) = (moves.from_max[0].count_ones() as u8, four(|i| moves.to_max[i].count_ones().max(1) as u8));
        each!(src, dst, |lanes: [u32; N]| {
            moves.gather::<N>(|i| number::narrow_32(lanes[i], from, to[i]) & moves.to_max[i])
        });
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
        let (src, dst) = avx2::bytes_to_words::<A, B>(simd, src, dst, moves);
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

/// From words of three small floats to RGBA halves, which have the same exponents.
pub fn small_floats_to_halves(src: &[u8], dst: &mut [u8]) {
    vectorised!(_, src, dst => each!(src, dst, |word: u32| {
        [word << 4 & mask(11) << 4 | word << 9 & mask(11) << 20, word >> 22 << 5 | const { Number::F16.one() << 16 }]
    }));
}

/// From words with a shared exponent to `N` floats. A fourth one is 1.
pub fn shared_exponents_to_floats<const N: usize>(src: &[u8], dst: &mut [u8]) {
    vectorised!(_, src, dst => each!(src, dst, |word: u32| {
        let mut pixel = [1.0; N];
        [pixel[0], pixel[1], pixel[2]] = number::shared_exponent_to_floats(word);
        pixel
    }));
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

/// Fields that keep their widths only change places, which takes no arithmetic and no wider lanes.
fn reorder_shorts(src: &[u8], dst: &mut [u8], moves: &Moves) {
    vectorised!(_, src, dst => {
        let Moves { from_max, from_offset, to_offset, .. } = *moves;
        let field = |word: u16, i: usize| (word >> from_offset[i] & from_max[i] as u16) << to_offset[i];
        each!(src, dst, |word: u16| field(word, 0) | field(word, 1) | field(word, 2) | field(word, 3));
    });
}

/// The same where all move alike, as when alpha goes from one end to the other.
fn rotate_shorts(src: &[u8], dst: &mut [u8], moves: &Moves) {
    let rotation = moves.rotation(0);
    vectorised!(_, src, dst => {
        // With one vector in a turn, the loop is so short that its place in the code decides its speed.
        each!(src, dst, |words: [u16; 64]| map_array(words, &|word: u16| word.rotate_left(rotation)));
        let done = src.len() / 128 * 128;
        each!(&src[done..], &mut dst[done..], |word: u16| word.rotate_left(rotation));
    });
}
