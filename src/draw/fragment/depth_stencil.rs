//! The stencil and depth tests (OpenGL 1.5, sections 4.1.5 and 4.1.6).

use super::band::{Band, Rows};
use super::queue::{Block, Queue};
use crate::draw::encoding::quantise;
use crate::draw::lanes::*;
use crate::draw::scene::{DepthTest, Part, Settings};
use crate::draw::state::{StencilFace, StencilOp};
use crate::objects::texture::Compare;
use crate::pixel::{Channel, Kind, Number};
use crate::shader::{Register, Values};

/// Where a buffer keeps its depth or its stencil index. Depth is always in the first word.
#[derive(Clone, Copy)]
struct Place {
    number: Number,
    word: usize,
    shift: u32,
    max: u32,
}

impl Place {
    fn of(rows: &Rows, channel: Channel) -> Option<Self> {
        let field = rows.format.layout.field(channel)?;
        let (word, shift) = (usize::from(field.offset / 32), u32::from(field.offset % 32));
        Some(Self { number: field.number, word, shift, max: u32::MAX >> (32 - field.number.bits) })
    }

    fn bits(self) -> u32 {
        self.max << self.shift
    }
}

vectorised!(
    /// Removes the fragments that fail, updates the buffers, and counts the fragments that are left. `written` is the
    /// depth that the fragment program gave them, if it did.
    pub fn test<S: Simd>(
        simd: S,
        part: &Part,
        settings: &Settings,
        band: &mut Band,
        queue: &mut Queue,
        written: Option<Values>,
        depths: &mut Register,
    ) -> u64 {
        let depth = settings.depth.zip(band.depth.as_ref().and_then(|rows| Place::of(rows, Channel::Depth)));
        let stencil = settings
            .stencil
            .as_ref()
            .and_then(|faces| Some((faces, Place::of(band.stencil_rows()?, Channel::Stencil)?)));
        if let (Some((test, place)), None, None, Some(rows)) = (depth, stencil, written, &mut band.depth)
            && !settings.has_patterns
            && let Some(passed) = keep_nearest(simd, test, place, settings.depth_limits, rows, queue)
        {
            return passed;
        }
        let mut comparison = None;
        if let Some((test, place)) = depth {
            match written {
                Some(written) => store_depths(simd, settings, written, queue.len, place, depths),
                None => find_depths(simd, part, settings, queue, place, depths),
            }
            comparison = Some(DepthComparison::new(simd, test, place));
        }
        match (stencil, comparison, &mut band.depth) {
            (Some((faces, place)), ..) => test_both(simd, faces, place, comparison.as_ref(), band, queue, depths),
            (None, Some(comparison), Some(rows)) => {
                let (rows, blocks) = (&mut rows.borrowed(), &mut queue.blocks[..queue.len]);
                match rows.texel_bytes {
                    4 => comparison.apply_to_all(rows, 4, blocks, depths),
                    size => comparison.apply_to_all(rows, size, blocks, depths),
                }
            }
            _ => {}
        }
        let mut passed = 0;
        for block in queue.blocks() {
            passed += block.live.count_ones();
        }
        passed.into()
    }
);

/// The usual test, in one pass. Returns how many fragments are left, or `None` if this is another test or buffer.
#[inline(always)]
fn keep_nearest<S: Simd>(
    simd: S,
    test: DepthTest,
    place: Place,
    limits: [f32; 2],
    rows: &mut Rows,
    queue: &mut Queue,
) -> Option<u64> {
    if !matches!(test.function, Compare::Less | Compare::LessOrEqual) {
        return None;
    }
    let equal_fails = Mask::splat(simd, test.function == Compare::Less);
    let (bits, shift) = (Words::splat(simd, place.bits()), Words::splat(simd, place.shift));
    let (writable, rows) = (if test.write { bits } else { Words::splat(simd, 0) }, &mut rows.borrowed());
    let mut passed = 0;
    macro_rules! for_buffers_of {
        ($size:literal, $number:expr) => {
            for block in &mut queue.blocks[..queue.len] {
                let depths = quantise($number, queue.setups[block.setup()].depths(simd, block, limits)) << shift;
                let mut lanes = block.live_lanes(simd);
                rows.update_first_word(
                    simd,
                    $size,
                    block,
                    #[inline(always)]
                    |words| {
                        let stored = words & bits;
                        lanes &= depths.simd_le(stored) ^ depths.simd_eq(stored) & equal_fails;
                        merge_bits(words, depths, writable, lanes)
                    },
                );
                block.live = lanes.to_bitmask() as u8;
                passed += u64::from(block.live.count_ones());
            }
        };
    }
    match (rows.texel_bytes, place.number) {
        (4, Number { kind: Kind::Unorm, bits: 24 }) => for_buffers_of!(4, Number::new(Kind::Unorm, 24)),
        (4, Number { kind: Kind::Unorm, bits: 32 }) => for_buffers_of!(4, Number::new(Kind::Unorm, 32)),
        (2, Number { kind: Kind::Unorm, bits: 16 }) => for_buffers_of!(2, Number::new(Kind::Unorm, 16)),
        (4, Number { kind: Kind::UnitFloat, .. }) => for_buffers_of!(4, Number::new(Kind::UnitFloat, 32)),
        _ => return None,
    }
    Some(passed)
}

/// The depths of the fragments, where they go in their word.
#[inline(always)]
fn find_depths<S: Simd>(simd: S, part: &Part, settings: &Settings, queue: &Queue, place: Place, depths: &mut Register) {
    for (index, block) in queue.blocks().iter().enumerate() {
        let depth = queue.setups[block.setup()].depths(simd, block, settings.depth_limits);
        depths.set_words(index, quantise(place.number, depth) << place.shift);
    }
    if settings.has_patterns {
        for (index, block) in queue.blocks().iter().enumerate() {
            if let Some(depth) = queue.pixel_depths(simd, part, block) {
                depths.set_words(index, quantise(place.number, depth) << place.shift);
            }
        }
    }
}

#[inline(always)]
fn store_depths<S: Simd>(
    simd: S,
    settings: &Settings,
    written: Values,
    blocks: usize,
    place: Place,
    depths: &mut Register,
) {
    let [least, greatest] = settings.depth_limits;
    for block in 0..blocks {
        let depth = saturate(written.get(simd, block)).max(least).min(greatest);
        depths.set_words(block, quantise(place.number, depth) << place.shift);
    }
}

/// A depth test with no branch in it.
#[derive(Clone, Copy)]
struct DepthComparison<S: Simd> {
    bits: Words<S>,
    writable: Words<S>,
    equal_passes: Mask<S>,
    /// Whether being less, and being greater, has the other outcome than being equal.
    differs: [Mask<S>; 2],
}

impl<S: Simd> DepthComparison<S> {
    #[inline(always)]
    fn new(simd: S, test: DepthTest, place: Place) -> Self {
        let passes = |case: Compare| test.function as u32 & case as u32 & 0b111 != 0;
        let [less, equal, greater] = [Compare::Less, Compare::Equal, Compare::Greater].map(passes);
        Self {
            bits: Words::splat(simd, place.bits()),
            writable: Words::splat(simd, if test.write { place.bits() } else { 0 }),
            equal_passes: Mask::splat(simd, equal),
            differs: [Mask::splat(simd, less != equal), Mask::splat(simd, greater != equal)],
        }
    }

    #[inline(always)]
    fn apply_to_all(&self, rows: &mut Rows, size: usize, blocks: &mut [Block], depths: &Register) {
        for (index, block) in blocks.iter_mut().enumerate() {
            let lanes = block.live_lanes(self.bits.simd);
            block.live = self.apply(rows, size, block, depths.words(index), lanes).to_bitmask() as u8;
        }
    }

    /// Returns which of `lanes` pass.
    #[inline(always)]
    fn apply(&self, rows: &mut Rows, size: usize, block: &Block, depths: &[u32; LANES], mut lanes: Mask<S>) -> Mask<S> {
        let depths = Words::simd_from(self.bits.simd, *depths);
        rows.update_first_word(
            depths.simd,
            size,
            block,
            #[inline(always)]
            |words| self.update(words, depths, &mut lanes),
        );
        lanes
    }

    /// Gives the new words of a block, and takes away the `lanes` that fail.
    #[inline(always)]
    fn update(&self, words: Words<S>, depths: Words<S>, lanes: &mut Mask<S>) -> Words<S> {
        let stored = words & self.bits;
        *lanes &=
            self.equal_passes ^ depths.simd_lt(stored) & self.differs[0] ^ depths.simd_gt(stored) & self.differs[1];
        merge_bits(words, depths, self.writable, *lanes)
    }
}

vectorised!(
    fn test_both<S: Simd>(
        simd: S,
        faces: &[StencilFace; 2],
        place: Place,
        depth: Option<&DepthComparison<S>>,
        band: &mut Band,
        queue: &mut Queue,
        depths: &Register,
    ) {
        let (mut rows, mut apart) = match (&mut band.stencil, &mut band.depth) {
            (Some(stencil), depth) => (stencil.borrowed(), depth.as_mut()),
            (None, Some(both)) => (both.borrowed(), None),
            (None, None) => return,
        };
        macro_rules! for_texels_of {
            ($size:expr, $word:expr) => {
                for (index, block) in queue.blocks[..queue.len].iter_mut().enumerate() {
                    let face = &faces[usize::from(queue.setups[block.setup()].side & 1)];
                    let (live, reference) =
                        (block.live_lanes(simd), Words::splat(simd, face.reference.clamp(0, 0xff) as u32));
                    let mut lanes = live;
                    rows.update(
                        simd,
                        $size,
                        block,
                        #[inline(always)]
                        |mut texels| {
                            let stored = texels[$word] >> place.shift & place.max;
                            lanes &= compare(face.function, reference & face.value_mask, stored & face.value_mask);
                            let mut new = operate(face.depth_fail, stored, reference);
                            new = lanes.select(new, operate(face.fail, stored, reference));
                            match (depth, &mut apart) {
                                (Some(depth), Some(rows)) => {
                                    lanes = depth.apply(rows, rows.texel_bytes, block, depths.words(index), lanes);
                                }
                                (Some(depth), None) => {
                                    texels[0] = depth.update(texels[0], depths.get_words(simd, index), &mut lanes);
                                }
                                (None, _) => {}
                            }
                            new = lanes.select(operate(face.depth_pass, stored, reference), new);
                            let writable = Words::splat(simd, face.write_mask << place.shift & place.bits());
                            texels[$word] = merge_bits(texels[$word], new << place.shift, writable, live);
                            texels
                        },
                    );
                    block.live = lanes.to_bitmask() as u8;
                }
            };
        }
        match rows.texel_bytes {
            4 => for_texels_of!(4, 0),
            size => for_texels_of!(size, place.word % 4),
        }
    }
);

/// Only the low byte of the result counts.
#[inline(always)]
fn operate<S: Simd>(operation: StencilOp, stored: Words<S>, reference: Words<S>) -> Words<S> {
    match operation {
        StencilOp::Keep => stored,
        StencilOp::Zero => Words::splat(stored.simd, 0),
        StencilOp::Replace => reference,
        StencilOp::Increment => (stored + 1).min(0xff),
        StencilOp::Decrement => stored.max(1) - 1,
        StencilOp::Invert => !stored,
        StencilOp::IncrementWrap => stored + 1,
        StencilOp::DecrementWrap => stored + 0xff,
    }
}
