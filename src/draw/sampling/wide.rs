//! Vectors as wide as the processor has. Filtering treats all lanes alike, so it need not keep to blocks.

use crate::draw::lanes::*;
use crate::shader::{BLOCKS, Blocks, Register, Values};

pub type WideFloats<S> = <S as Simd>::f32s;
pub type WideInts<S> = <S as Simd>::i32s;
pub type WideWords<S> = <S as Simd>::u32s;
pub type WideMask<S> = <S as Simd>::mask32s;

/// The first block of each pair.
const EVEN: u32 = 0x5555_5555;

/// Adds the blocks that could share a vector with one of these.
#[inline(always)]
pub fn whole_vectors(Blocks(blocks): Blocks) -> Blocks {
    Blocks(((blocks | blocks >> 1) & EVEN) * 0b11)
}

/// The first invocation of each vector that holds some of `blocks`.
#[inline(always)]
pub fn vectors<S: Simd>(_: S, blocks: Blocks) -> impl Iterator<Item = usize> {
    let mut left = if WideFloats::<S>::LEN > LANES { whole_vectors(blocks) } else { blocks }.0;
    // Blocks mostly come in long runs, within which a step is one addition.
    let (mut next, mut end) = (0, 0);
    std::iter::from_fn(move || {
        if next == end {
            if left == 0 {
                return None;
            }
            let carried = left.wrapping_add(left & left.wrapping_neg());
            (next, end) = (left.trailing_zeros() as usize * LANES, carried.trailing_zeros() as usize * LANES);
            left &= carried;
        }
        next += WideFloats::<S>::LEN;
        Some(next - WideFloats::<S>::LEN)
    })
}

/// By bit: the blocks that the vector at `at` has a part of, if `is_wanted`.
#[inline(always)]
pub fn blocks_at<S: Simd>(_: S, at: usize, is_wanted: bool) -> u32 {
    (u32::from(is_wanted) * Blocks::first(WideFloats::<S>::LEN.div_ceil(LANES)).0) << (at / LANES)
}

/// `at` is the index of an invocation.
impl Register {
    #[inline(always)]
    pub(super) fn wide_words<S: Simd>(&self, simd: S, at: usize) -> WideWords<S> {
        WideWords::<S>::from_slice(simd, &self.all_words()[at % (BLOCKS * LANES)..][..WideWords::<S>::LEN])
    }

    #[inline(always)]
    pub(super) fn wide<S: Simd>(&self, simd: S, at: usize) -> WideFloats<S> {
        self.wide_words(simd, at).bitcast()
    }

    /// As `derivatives`.
    #[inline(always)]
    pub(super) fn wide_derivatives<S: Simd>(&self, simd: S, at: usize) -> [WideFloats<S>; 2] {
        const ROW: usize = LANES / 2;
        let pairs: S::u64s = self.wide_words(simd, at).bitcast();
        let left: WideFloats<S> = (pairs << 32 | pairs & 0xffff_ffff).bitcast();
        let right: WideFloats<S> = (pairs >> 32 | pairs & !0xffff_ffff).bitcast();
        if WideFloats::<S>::LEN == ROW {
            return [right - left, self.wide(simd, at | ROW) - self.wide(simd, at & !ROW)];
        }
        let values = self.wide(simd, at);
        let is_upper = WideMask::<S>::from_bitmask(simd, 0xf0f0);
        let along_y = values.rotate_elements_left::<ROW>() - values;
        [right - left, is_upper.select(along_y.rotate_elements_right::<ROW>(), along_y)]
    }

    #[inline(always)]
    pub(super) fn set_wide<S: Simd>(&mut self, _: S, at: usize, values: impl SimdBase<S, ByteVector = S::u8s>) {
        let words = &mut self.all_words_mut()[at % (BLOCKS * LANES)..][..WideWords::<S>::LEN];
        values.bitcast::<WideWords<S>>().store_slice(words);
    }
}

impl Values<'_> {
    #[inline(always)]
    pub(super) fn wide<S: Simd>(self, simd: S, at: usize) -> WideFloats<S> {
        match self {
            Self::Each(register) => register.wide(simd, at),
            Self::All(value) => wide_splat(simd, value),
        }
    }
}

#[inline(always)]
pub fn wide_splat<S: Simd>(simd: S, value: f32) -> WideFloats<S> {
    WideFloats::<S>::splat(simd, value)
}
