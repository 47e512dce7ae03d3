//! Rectangles of pixels within the framebuffer.

use super::state::{Rectangle, SUBPIXEL_BITS};
use glam::{Vec2, Vec4};
use std::ops::Range;

/// From `start` up to but not including `end`, along x and y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub start: [u16; 2],
    pub end: [u16; 2],
}

impl Area {
    pub fn of_size(size: [usize; 2]) -> Self {
        Self { start: [0; 2], end: size.map(|side| side.min(i16::MAX as usize) as u16) }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start[0] >= self.end[0] || self.start[1] >= self.end[1]
    }

    #[inline]
    pub fn columns(self) -> Range<usize> {
        self.start[0].into()..self.end[0].into()
    }

    #[inline]
    pub fn rows(self) -> Range<usize> {
        self.start[1].into()..self.end[1].into()
    }

    /// The part from `start` up to `end`, which may lie anywhere.
    #[inline]
    pub fn between(self, start: [i64; 2], end: [i64; 2]) -> Self {
        let limit = |at: i64, axis: usize| at.max(self.start[axis].into()).min(self.end[axis].into()) as u16;
        Self { start: [limit(start[0], 0), limit(start[1], 1)], end: [limit(end[0], 0), limit(end[1], 1)] }
    }

    pub fn within(self, Rectangle { x, y, width, height }: Rectangle) -> Self {
        let [x, y, width, height] = [x, y, width, height].map(i64::from);
        self.between([x, y], [x + width, y + height])
    }

    /// The pixels whose centres are at or above `low` and below `high`.
    #[inline]
    pub fn centred_in(self, low: Vec2, high: Vec2) -> Self {
        self.between([first_centre(low.x), first_centre(low.y)], [first_centre(high.x), first_centre(high.y)])
    }

    /// The same for a left, bottom, right and top that are whole subpixels within the framebuffer.
    #[inline(always)]
    pub fn centred_in_subpixels(sides: Vec4) -> Self {
        // Adding this leaves the nearest whole number in the low bits, and half a subpixel settles the ties.
        const ROUNDER: f32 = (3 << 22) as f32;
        let rounded = sides - 0.5 / (1 << SUBPIXEL_BITS) as f32 + ROUNDER;
        let [left, bottom, right, top] = rounded.to_array().map(|side| side.to_bits() as u16);
        Self { start: [left, bottom], end: [right, top] }
    }
}

/// The first pixel whose centre is at or above `edge`, or 0 if that is more. The baseline has no instruction to round
/// up, so this rounds down from a far end.
#[inline]
pub fn first_centre(edge: f32) -> i64 {
    const FAR: u16 = u16::MAX;
    i64::from(FAR - (f64::from(FAR) + 0.5 - f64::from(edge)) as u16)
}
