//! Reads what lies at a different offset for each lane of a vector, after one check for them all.

use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::shuffles::from_quarters;
use crate::shader::{BLOCKS, Register};
use bytemuck::Pod;

/// How many bytes may be read at each offset. An image's padding is longer.
const REACH: usize = 32;

/// The offsets of one vector, none of which is within `REACH` of the end of the bytes.
pub struct Places<'a> {
    bytes: &'a [u8],
    offsets: &'a [u32],
}

impl<'a> Places<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bytes: &'a [u8], offsets: &'a Register, at: usize) -> Self {
        let offsets = &offsets.all_words()[at % (BLOCKS * LANES)..][..WideWords::<S>::LEN];
        let last = bytes.len().checked_sub(REACH).expect("the bytes are padded");
        assert!(WideWords::<S>::from_slice(simd, offsets).simd_le(last as u32).all_true());
        Self { bytes, offsets }
    }

    /// For the four lanes from `first` on.
    #[inline(always)]
    pub fn four<T: Pod>(&self, first: usize) -> [T; 4] {
        [self.read(first, 0), self.read(first + 1, 0), self.read(first + 2, 0), self.read(first + 3, 0)]
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn read<T: Pod>(&self, lane: usize, further: usize) -> T {
        assert!(further <= REACH - size_of::<T>());
        // SAFETY: `new` has checked the offset. Loading it again is quicker than taking it out of that vector, which the
        // compiler would do if the load were not volatile.
        unsafe {
            let offset = std::ptr::read_volatile(&self.offsets[lane]) as usize;
            self.bytes.as_ptr().add(offset + further).cast::<T>().read_unaligned()
        }
    }

    /// Neighbouring pixels mostly read neighbouring texels. This is `Some` if each four lanes find their words in the
    /// sixteen bytes from the first one's offset on, and the processor can shuffle bytes.
    #[inline(always)]
    pub fn close_together<S: Simd>(&self, simd: S) -> Option<Windows<'_, S>> {
        #[cfg(target_arch = "x86_64")]
        simd.level().as_avx2()?;
        let offsets = WideWords::<S>::from_slice(simd, self.offsets);
        let distances = offsets - shuffle(simd, offsets, WideWords::<S>::splat(simd, 0x0302_0100));
        if !distances.simd_le(12).all_true() {
            return None;
        }
        let low_bytes = WideWords::<S>::block_splat([0, 0x0404_0404, 0x0808_0808, 0x0c0c_0c0c].simd_into(simd));
        Some(Windows { places: self, indices: shuffle(simd, distances, low_bytes) + 0x0302_0100 })
    }
}

pub struct Windows<'a, S: Simd> {
    places: &'a Places<'a>,
    /// Of the bytes of each lane's word.
    indices: WideWords<S>,
}

impl<S: Simd> Windows<'_, S> {
    /// The word that is `further` bytes after each offset.
    #[inline(always)]
    pub fn words(&self, simd: S, further: usize) -> WideWords<S> {
        let windows = from_quarters(
            simd,
            #[inline(always)]
            |first| self.places.read(first, further),
        );
        shuffle(simd, windows, self.indices)
    }
}

/// Picks bytes within each four lanes.
#[inline(always)]
fn shuffle<S: Simd>(_: S, words: WideWords<S>, indices: WideWords<S>) -> WideWords<S> {
    words.swizzle_dyn_within_blocks(indices.bitcast::<S::u8s>())
}
