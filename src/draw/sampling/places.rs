//! Reads what lies at a different offset for each lane of a vector.

use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::shuffles::from_quarters;
use crate::shader::{BLOCKS, Register};
use bytemuck::{Pod, cast, pod_read_unaligned};

/// How many bytes may be read at each offset. An image's padding is longer.
const REACH: usize = 32;

/// The word at each offset of the vector at `at`.
#[inline(always)]
pub fn words_at<S: Simd>(simd: S, bytes: &[u8], offsets: &Register, at: usize) -> WideWords<S> {
    match Windows::find(simd, bytes, offsets, at) {
        Some(windows) => windows.words(simd, 0),
        None => Places::new(simd, bytes, offsets, at).words(simd),
    }
}

#[inline(always)]
fn of_vector<S: Simd>(offsets: &Register, at: usize) -> &[u32] {
    &offsets.all_words()[at % (BLOCKS * LANES)..][..WideWords::<S>::LEN]
}

/// Loading an offset again is quicker than taking it out of its vector, which the compiler would do if it could.
#[inline(always)]
#[allow(unsafe_code)]
fn load(offset: &u32) -> usize {
    // SAFETY: it is a reference.
    unsafe { std::ptr::read_volatile(offset) as usize }
}

/// The offsets of one vector, after one check that none is within `room` and `REACH` of the end of the bytes.
pub struct Places<'a> {
    bytes: &'a [u8],
    offsets: &'a [u32],
    room: usize,
}

impl<'a> Places<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bytes: &'a [u8], offsets: &'a Register, at: usize) -> Self {
        Self::with_room(simd, bytes, offsets, at, 0)
    }

    /// For reads that start up to `room` bytes after the offsets.
    #[inline(always)]
    pub fn with_room<S: Simd>(simd: S, bytes: &'a [u8], offsets: &'a Register, at: usize, room: usize) -> Self {
        let offsets = of_vector::<S>(offsets, at);
        let last = bytes.len().checked_sub(room.saturating_add(REACH)).expect("the bytes are padded");
        assert!(WideWords::<S>::from_slice(simd, offsets).simd_le(last as u32).all_true());
        Self { bytes, offsets, room }
    }

    /// For the four lanes from `first` on.
    #[inline(always)]
    pub fn four<T: Pod>(&self, first: usize) -> [T; 4] {
        [self.read(first, 0), self.read(first + 1, 0), self.read(first + 2, 0), self.read(first + 3, 0)]
    }

    #[inline(always)]
    pub fn words<S: Simd>(&self, simd: S) -> WideWords<S> {
        from_quarters(
            simd,
            #[inline(always)]
            |first| self.four(first),
        )
    }

    /// Two words for each lane, picked from the eight bytes that start `further` bytes after its offset.
    #[inline(always)]
    pub fn picked<S: Simd>(&self, simd: S, further: usize, Picks(picks): Picks<S>) -> [WideWords<S>; 2] {
        let even: S::u64s = shuffle(simd, self.every_other(simd, 0, further), picks).bitcast();
        let odd: S::u64s = shuffle(simd, self.every_other(simd, 1, further), picks).bitcast();
        [(even & 0xffff_ffff | odd << 32).bitcast(), (even >> 32 | odd & !0xffff_ffff).bitcast()]
    }

    /// Two words for every other lane, from `lane` on. They are read as doubles, which go straight into vectors.
    #[inline(always)]
    fn every_other<S: Simd>(&self, simd: S, lane: usize, further: usize) -> WideWords<S> {
        from_quarters(
            simd,
            #[inline(always)]
            |first| cast::<[f64; 2], _>([self.read(first + lane, further), self.read(first + lane + 2, further)]),
        )
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn read<T: Pod>(&self, lane: usize, further: usize) -> T {
        assert!(further <= self.room && size_of::<T>() <= REACH);
        // SAFETY: `with_room` has checked the offset.
        unsafe { self.bytes.as_ptr().add(load(&self.offsets[lane]) + further).cast::<T>().read_unaligned() }
    }
}

/// Which of eight bytes becomes each byte of two words.
#[derive(Clone, Copy)]
pub struct Picks<S: Simd>(WideWords<S>);

impl<S: Simd> Picks<S> {
    #[inline(always)]
    pub fn new(simd: S, bytes: [u8; 8]) -> Self {
        let for_two_lanes: [u32; 4] = cast([bytes, bytes.map(|byte| byte + 8)]);
        Self(WideWords::<S>::block_splat(for_two_lanes.simd_into(simd)))
    }
}

/// Neighbouring pixels mostly read neighbouring texels. Then each four lanes find their words in the sixteen bytes from
/// the first one's offset on.
pub struct Windows<'a, S: Simd> {
    bytes: &'a [u8],
    offsets: &'a [u32],
    /// Of the bytes of each lane's word.
    indices: WideWords<S>,
}

impl<'a, S: Simd> Windows<'a, S> {
    /// `None` if the lanes lie further apart, or the processor cannot shuffle bytes.
    #[inline(always)]
    pub fn find(simd: S, bytes: &'a [u8], offsets: &'a Register, at: usize) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        simd.level().as_avx2()?;
        let offsets = of_vector::<S>(offsets, at);
        let vector = WideWords::<S>::from_slice(simd, offsets);
        let distances = vector - shuffle(simd, vector, WideWords::<S>::splat(simd, 0x0302_0100));
        if !distances.simd_le(12).all_true() {
            return None;
        }
        let low_bytes = WideWords::<S>::block_splat([0, 0x0404_0404, 0x0808_0808, 0x0c0c_0c0c].simd_into(simd));
        Some(Self { bytes, offsets, indices: shuffle(simd, distances, low_bytes) + 0x0302_0100 })
    }

    /// The word that is `further` bytes after each offset.
    #[inline(always)]
    pub fn words(&self, simd: S, further: usize) -> WideWords<S> {
        let windows = from_quarters(
            simd,
            #[inline(always)]
            |first| {
                let start = load(&self.offsets[first]) + further;
                pod_read_unaligned(&self.bytes[start..start + 16])
            },
        );
        shuffle(simd, windows, self.indices)
    }
}

/// Picks bytes within each four lanes.
#[inline(always)]
fn shuffle<S: Simd>(_: S, words: WideWords<S>, indices: WideWords<S>) -> WideWords<S> {
    words.swizzle_dyn_within_blocks(indices.bitcast::<S::u8s>())
}
