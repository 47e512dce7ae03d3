//! The stencil and depth tests (OpenGL 1.5, sections 4.1.5 and 4.1.6).

use super::band::{Band, Rows};
use super::pipeline::{DepthTest, Settings};
use super::program::pixel_data;
use super::{Block, Queue, along};
use crate::draw::lanes::*;
use crate::draw::scene::{Scene, Shape};
use crate::draw::state::{StencilFace, StencilOp};
use crate::pixel::{Channel, Kind, Number};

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

    #[inline(always)]
    fn extract<S: Simd>(self, words: Words<S>) -> Words<S> {
        words >> self.shift & self.max
    }

    /// `words` with the `bits` of this field taken from `values` in `lanes`.
    #[inline(always)]
    fn insert<S: Simd>(self, words: Words<S>, values: Words<S>, bits: u32, lanes: Mask<S>) -> Words<S> {
        words
            ^ (words ^ values << self.shift) & (bits & self.max) << self.shift & lanes.to_vector().bitcast::<Words<S>>()
    }
}

/// A depth within [0, 1] as a buffer stores it. Floats of one sign are in the same order as their bits.
#[inline(always)]
pub fn quantise<S: Simd>(number: Number, depth: Floats<S>) -> Words<S> {
    match (number.kind, number.bits) {
        (Kind::Unorm, 32) => (depth * u32::MAX as f32).to_int_precise(),
        (Kind::Unorm, bits) => (depth * ((1 << bits) - 1) as f32).round_ties_even().to_int::<Ints<S>>().bitcast(),
        _ => depth.abs().bitcast(),
    }
}

vectorised! {
    /// Removes the fragments that fail, updates the buffers, and counts the fragments that are left.
    pub fn test<S: Simd>(simd: S, scene: &Scene, settings: &Settings, band: &mut Band, queue: &mut Queue) -> u64 {
        let depth = settings.depth.zip(band.depth.as_ref().and_then(|rows| Place::of(rows, Channel::Depth)));
        let stencil = settings.stencil.as_ref().and_then(|faces| {
            Some((faces, Place::of(band.stencil_rows()?, Channel::Stencil)?))
        });
        let mut passed = 0;
        for index in 0..queue.len {
            let block = queue.blocks[index];
            let live = block.live_lanes(simd);
            let mut after_stencil = live;
            if let (Some((faces, place)), Some(rows)) = (stencil, band.stencil_rows()) {
                let face = &faces[usize::from(queue.setup(block).side & 1)];
                let stored = place.extract(rows.load(simd, block, place.word));
                let reference = Words::splat(simd, face.reference.clamp(0, 0xff) as u32);
                after_stencil &= compare(face.function, reference & face.value_mask, stored & face.value_mask);
            }
            let mut after_depth = after_stencil;
            if let (Some((test, place)), Some(rows)) = (depth, &mut band.depth) {
                let depths = fragment_depths(simd, scene, settings, queue, block);
                after_depth = test_depth(test, place, rows, block, depths, after_stencil);
            }
            if let (Some((faces, place)), Some(rows)) = (stencil, band.stencil_rows()) {
                let face = &faces[usize::from(queue.setup(block).side & 1)];
                update_stencil(simd, face, place, rows, block, [live, after_stencil, after_depth]);
            }
            queue.blocks[index].live = after_depth.to_bitmask() as u8;
            passed += u64::from(after_depth.to_bitmask().count_ones());
        }
        passed
    }
}

#[inline(always)]
fn fragment_depths<S: Simd>(simd: S, scene: &Scene, settings: &Settings, queue: &Queue, block: Block) -> Floats<S> {
    if settings.has_patterns
        && let command = queue.command(scene, block)
        && let Shape::Depths { data, .. } = command.shape
    {
        return saturate(Floats::simd_from(simd, pixel_data(scene, command, data, block)));
    }
    let (setup, [least, greatest]) = (queue.setup(block), settings.depth_limits);
    (along(setup.depth_slope, block.offsets(simd, setup.origin)) + setup.depth).max(least).min(greatest)
}

#[inline(always)]
fn test_depth<S: Simd>(
    test: DepthTest,
    place: Place,
    rows: &mut Rows,
    block: Block,
    depths: Floats<S>,
    live: Mask<S>,
) -> Mask<S> {
    let (words, depths) = (rows.load(depths.simd, block, place.word), quantise(place.number, depths));
    let passed = live & compare(test.function, depths, place.extract(words));
    if test.write {
        rows.store(block, place.word, place.insert(words, depths, u32::MAX, passed));
    }
    passed
}

#[inline(always)]
fn update_stencil<S: Simd>(
    simd: S,
    face: &StencilFace,
    place: Place,
    rows: &mut Rows,
    block: Block,
    [live, after_stencil, after_depth]: [Mask<S>; 3],
) {
    let mut words = rows.load(simd, block, place.word);
    let stored = place.extract(words);
    let outcomes = [
        (face.fail, live ^ after_stencil),
        (face.depth_fail, after_stencil ^ after_depth),
        (face.depth_pass, after_depth),
    ];
    for (operation, lanes) in outcomes {
        let values = match operation {
            StencilOp::Keep => continue,
            StencilOp::Zero => Words::splat(simd, 0),
            StencilOp::Replace => Words::splat(simd, face.reference.clamp(0, 0xff) as u32),
            StencilOp::Increment => (stored + 1).min(place.max),
            StencilOp::Decrement => stored.max(1) - 1,
            StencilOp::Invert => !stored,
            StencilOp::IncrementWrap => stored + 1,
            StencilOp::DecrementWrap => stored + place.max,
        };
        words = place.insert(words, values, face.write_mask, lanes);
    }
    rows.store(block, place.word, words);
}
