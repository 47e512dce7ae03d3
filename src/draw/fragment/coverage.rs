//! What takes away from a shape's spans: stipples and bitmaps remove fragments, and antialiasing thins their alpha.

use super::queue::{Block, Queue, along};
use crate::draw::lanes::*;
use crate::draw::scene::{Command, LineStipple, Part, Shape};
use crate::draw::state::PolygonStipple;
use crate::draw::varyings::doubled_area;
use crate::shader::Register;
use glam::{Vec2, Vec4, Vec4Swizzles};

/// The samples of a smooth polygon's pixel. Each has a row and a column of its own.
const SAMPLES: usize = 16;
const SAMPLE_ROW_STEP: usize = 7;

pub fn apply_patterns(part: &Part, polygon_stipple: Option<&PolygonStipple>, queue: &mut Queue) {
    for index in 0..queue.len {
        let block = queue.blocks[index];
        let command = queue.command(part, &block);
        queue.blocks[index].live = match (&command.shape, polygon_stipple) {
            (Shape::Triangle { .. }, Some(rows)) => keep(block, |[x, y]| rows.0[y % 32] >> (x % 32) & 1 != 0),
            (Shape::Line { stipple, .. }, _) => keep(block, |pixel| stipple.is_set(pixel)),
            (&Shape::Bitmap { data, .. }, _) => keep(block, |pixel| bitmap_is_set(part, command, data, pixel)),
            _ => block.live,
        };
    }
    queue.compact();
}

fn keep(block: Block, is_set: impl Fn([usize; 2]) -> bool) -> u8 {
    set_bits(block.live.into()).fold(0, |live, lane| live | u8::from(is_set(block.pixel(lane))) << lane)
}

impl LineStipple {
    fn is_set(&self, [x, y]: [usize; 2]) -> bool {
        let counter = self.origin + i32::from(self.step[0]) * x as i32 + i32::from(self.step[1]) * y as i32;
        self.pattern >> (counter.div_euclid(self.repeat.into()) & 15) & 1 != 0
    }
}

fn bitmap_is_set(part: &Part, command: &Command, data: u32, [x, y]: [usize; 2]) -> bool {
    let (columns, rows) = (command.area.columns(), command.area.rows());
    let (x, y) = (x - columns.start, y - rows.start);
    part.data[data as usize + y * columns.len().div_ceil(32) + x / 32] >> (x % 32) & 1 != 0
}

vectorised!(
    /// Finds how much of its pixel each fragment covers, and removes those that cover nothing.
    pub fn measure<S: Simd>(simd: S, part: &Part, is_multisampled: bool, queue: &mut Queue, coverages: &mut Register) {
        for index in 0..queue.len {
            let block = queue.blocks[index];
            let (offsets, position) = (block.offsets(simd), |vertex: u32| part.vertices[vertex as usize]);
            let coverage = match queue.command(part, &block).shape {
                Shape::Point { fade, .. } | Shape::Sprite { fade, .. } if is_multisampled => splat(simd, fade),
                Shape::Point { radius: Some(radius), .. } => of_point(radius, offsets),
                Shape::Line { ends: [from, to], width, smooth: true, .. } => {
                    of_line((position(to) - position(from)).xy(), width, offsets)
                }
                Shape::Triangle { corners, smooth_edges: edges @ 1.., .. } => {
                    of_triangle(corners.map(position), edges, offsets)
                }
                _ => splat(simd, 1.0),
            };
            queue.blocks[index].live &= coverage.simd_gt(0.0).to_bitmask() as u8;
            coverages.set(index, coverage);
        }
    }
);

vectorised!(
    pub fn thin<S: Simd>(simd: S, alpha: &Register, coverages: &Register, blocks: usize, thinned: &mut Register) {
        for block in 0..blocks {
            let (alpha, coverage) = (alpha.get(simd, block), coverages.get(simd, block));
            thinned.set(block, coverage.simd_lt(1.0).select(saturate(alpha) * coverage, alpha));
        }
    }
);

/// How much of a pixel's width, centred on `at`, lies between `low` and `high`.
#[inline(always)]
fn overlap<S: Simd>(at: Floats<S>, low: f32, high: f32) -> Floats<S> {
    ((at + 0.5).min(high) - (at - 0.5).max(low)).max(0.0)
}

#[inline(always)]
fn of_point<S: Simd>(radius: f32, [x, y]: [Floats<S>; 2]) -> Floats<S> {
    overlap((x * x + y * y).sqrt(), -radius, radius) * (2.0 * radius).min(1.0)
}

#[inline(always)]
fn of_line<S: Simd>(direction: Vec2, width: f32, offsets: [Floats<S>; 2]) -> Floats<S> {
    let (unit, length) = direction.normalize_and_length();
    overlap(along(unit, offsets), 0.0, length) * overlap(along(unit.perp(), offsets), -width / 2.0, width / 2.0)
}

/// Counts samples, so that the coverage of polygons that meet adds up to the whole pixel.
#[inline(always)]
fn of_triangle<S: Simd>(corners: [Vec4; 3], smooth_edges: u8, offsets: [Floats<S>; 2]) -> Floats<S> {
    let (simd, winding) = (offsets[0].simd, doubled_area(corners).signum() as f32);
    let mut missed = Ints::splat(simd, 0);
    for edge in set_bits(smooth_edges.into()) {
        let inward = (corners[(edge + 1) % 3] - corners[edge]).xy().perp() * winding;
        let depth = along(inward, offsets) - inward.dot((corners[edge] - corners[0]).xy());
        if depth.simd_gt(inward.abs().element_sum() / 2.0).all_true() {
            continue;
        }
        for sample in 0..SAMPLES {
            let place = (Vec2::new(sample as f32, (sample * SAMPLE_ROW_STEP % SAMPLES) as f32) + 0.5) / SAMPLES as f32;
            missed |= depth.simd_lt(inward.dot(0.5 - place)).to_vector() & 1 << sample;
        }
    }
    (!missed & ((1 << SAMPLES) - 1)).count_ones().to_float::<Floats<S>>() / SAMPLES as f32
}
