//! The kernel from a packed word of unsigned normalised fields to such bytes or shorts. Its arithmetic has 16 bits,
//! so that a vector holds twice the fields that it would as floats.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

use super::{Word, packed::MAX_FIELD_BITS};
use crate::pixel::{Field, Number, form::Source};

/// For each channel of the result: where its field lies, and what to multiply that by once it is shifted up to fill
/// `MAX_FIELD_BITS`.
#[derive(Clone, Copy, Default)]
pub struct Spread {
    offset: [u8; 4],
    bits: [u8; 4],
    whole: [u16; 4],
    /// In units of 2^-15, which rounds as the exact ratio does for every width of field that OpenGL has.
    fraction: [u16; 4],
    constant: [u16; 4],
}

pub type SpreadKernel = fn(&[u8], &mut [u8], &Spread);

impl Spread {
    pub fn new(sources: impl Iterator<Item = Source>, to: Number) -> Self {
        let mut spread = Self::default();
        for (i, source) in sources.enumerate() {
            match source {
                Source::Field(Field { number, offset, .. }) => {
                    let ratio = ((to.max() << (15 + number.bits - MAX_FIELD_BITS)) + number.max() / 2) / number.max();
                    (spread.offset[i], spread.bits[i]) = (offset, number.bits);
                    (spread.whole[i], spread.fraction[i]) = ((ratio >> 15) as u16, ratio as u16 & 0x7fff);
                }
                Source::One => spread.constant[i] = to.max() as u16,
                Source::Zero => {}
            }
        }
        spread
    }

    /// The kernel from words of `from_bytes` to three bytes, four bytes or four shorts.
    pub fn kernel(from_bytes: u8, to_bytes: u8) -> SpreadKernel {
        fn from<A: Word>(to_bytes: u8) -> SpreadKernel {
            match to_bytes {
                3 => run::<A, u8, 3>,
                4 => run::<A, u8, 4>,
                _ => run::<A, u16, 4>,
            }
        }
        match from_bytes {
            1 => from::<u8>(to_bytes),
            2 => from::<u16>(to_bytes),
            _ => from::<u32>(to_bytes),
        }
    }

    /// The bits of a field that has been shifted up.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn mask(&self, channel: usize) -> u16 {
        (1 << MAX_FIELD_BITS) - (1 << (MAX_FIELD_BITS - self.bits[channel]))
    }

    #[inline(always)]
    fn pixel<B: Word, const N: usize>(&self, word: u32) -> [B; N] {
        let mut pixel = [B::truncate(0); N];
        for (i, channel) in pixel.iter_mut().enumerate() {
            let value =
                ((word >> self.offset[i]) as u16 & ((1 << self.bits[i]) - 1)) << (MAX_FIELD_BITS - self.bits[i]);
            let fraction = (u32::from(value) * u32::from(self.fraction[i]) + (1 << 14)) >> 15;
            *channel = B::truncate((value * self.whole[i] + fraction as u16 + self.constant[i]).into());
        }
        pixel
    }
}

fn run<A: Word, B: Word, const N: usize>(src: &[u8], dst: &mut [u8], spread: &Spread) {
    vectorised!(_simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = avx512::sixteens::<A, B, N>(_simd, src, dst, spread);
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = avx2::eights::<A, B, N>(_simd, src, dst, spread);
        each!(src, dst, |word: A| spread.pixel::<B, N>(word.into()));
    });
}
