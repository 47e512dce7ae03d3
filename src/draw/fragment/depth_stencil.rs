//! The stencil and depth tests (OpenGL 1.5, sections 4.1.5 and 4.1.6).

use super::band::{Band, Rows};
use super::queue::{Block, Queue};
use crate::draw::encoding::quantise;
use crate::draw::lanes::*;
use crate::draw::scene::{DepthTest, Scene, Settings};
use crate::draw::state::{StencilFace, StencilOp};
use crate::objects::texture::Compare;
use crate::pixel::{Channel, Number};
use crate::shader::{BLOCKS, Register, Values};

/// Where a buffer keeps its depth or its stencil index.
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
        scene: &Scene,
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
        let mut comparison = None;
        if let Some((test, place)) = depth {
            match written {
                Some(written) => store_depths(simd, settings, written, queue.len, place, depths),
                None => find_depths(simd, scene, settings, queue, place, depths),
            }
            comparison = Some(DepthComparison::new(simd, test, place));
        }
        match (stencil, comparison, &mut band.depth) {
            (Some((faces, place)), ..) => test_both(simd, faces, place, comparison.as_ref(), band, queue, depths),
            (None, Some(comparison), Some(rows)) => {
                let (rows, blocks) = (&mut rows.borrowed(), &mut queue.blocks[..queue.len]);
                match rows.texel_bytes {
                    4 => comparison.apply_to_all(rows, 4, blocks, depths),
                    2 => comparison.apply_to_all(rows, 2, blocks, depths),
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

/// The depths of the fragments, where they go in their word.
#[inline(always)]
fn find_depths<S: Simd>(
    simd: S,
    scene: &Scene,
    settings: &Settings,
    queue: &Queue,
    place: Place,
    depths: &mut Register,
) {
    for (index, block) in queue.blocks().iter().enumerate() {
        let depth = queue.setups[block.setup()].depths(simd, block, settings.depth_limits);
        depths.set_words(index, quantise(place.number, depth) << place.shift);
    }
    if settings.has_patterns {
        for (index, block) in queue.blocks().iter().enumerate() {
            if let Some(depth) = queue.pixel_depths(simd, scene, block) {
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
    word: usize,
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
            word: place.word,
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
        rows.update_word(
            depths.simd,
            size,
            self.word,
            block,
            #[inline(always)]
            |words| {
                let stored = words & self.bits;
                lanes &= self.equal_passes
                    ^ depths.simd_lt(stored) & self.differs[0]
                    ^ depths.simd_gt(stored) & self.differs[1];
                merge_bits(words, depths, self.writable, lanes)
            },
        );
        lanes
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
        for index in 0..queue.len.min(BLOCKS) {
            let block = &mut queue.blocks[index];
            let (face, live) = (&faces[usize::from(queue.setups[block.setup()].side & 1)], block.live_lanes(simd));
            let reference = Words::splat(simd, face.reference.clamp(0, 0xff) as u32);
            let (mut stored, Some(rows)) = (reference, band.stencil_rows()) else { return };
            rows.update_word(
                simd,
                rows.texel_bytes,
                place.word,
                block,
                #[inline(always)]
                |words| {
                    stored = words >> place.shift & place.max;
                    words
                },
            );
            let after_stencil = live & compare(face.function, reference & face.value_mask, stored & face.value_mask);
            let after_depth = match (depth, &mut band.depth) {
                (Some(depth), Some(rows)) => {
                    depth.apply(rows, rows.texel_bytes, block, depths.words(index), after_stencil)
                }
                _ => after_stencil,
            };
            let mut new = operate(face.fail, stored, reference);
            new = after_stencil.select(operate(face.depth_fail, stored, reference), new);
            new = after_depth.select(operate(face.depth_pass, stored, reference), new);
            let writable = Words::splat(simd, face.write_mask << place.shift & place.bits());
            let Some(rows) = band.stencil_rows() else { return };
            rows.update_word(
                simd,
                rows.texel_bytes,
                place.word,
                block,
                #[inline(always)]
                |words| merge_bits(words, new << place.shift, writable, live),
            );
            block.live = after_depth.to_bitmask() as u8;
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
