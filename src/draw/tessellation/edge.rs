//! Where a level cuts an edge.

use crate::shader::{Spacing, limits::MAX_TESSELLATION_LEVEL};

/// Coordinates are whole numbers up to this, so that each is exact as a float, and so is what it lacks of 1.
pub const ONE: u32 = 1 << f32::MANTISSA_DIGITS;

/// No segment is shorter, so that no two vertices fall together.
const SHORTEST: f64 = 1.0 / 65536.0;

#[derive(Clone, Copy)]
pub struct Edge {
    pub segments: usize,
    /// The length of the first and of the last segment. The others share the rest evenly.
    outermost: f64,
}

impl Edge {
    /// A level that is not a number counts as the least.
    pub fn new(level: f32, spacing: Spacing) -> Self {
        const MAX: f64 = MAX_TESSELLATION_LEVEL as f64;
        let within = |least: f64, greatest: f64| f64::from(level).max(least).min(greatest);
        let (level, segments) = match spacing {
            Spacing::Equal => (within(1.0, MAX).ceil(), within(1.0, MAX).ceil()),
            Spacing::FractionalEven => (within(2.0, MAX), (within(2.0, MAX) / 2.0).ceil() * 2.0),
            Spacing::FractionalOdd => (within(1.0, MAX - 1.0), (within(1.0, MAX - 1.0) / 2.0 - 0.5).ceil() * 2.0 + 1.0),
        };
        Self { segments: segments as usize, outermost: ((level - (segments - 2.0)) / 2.0 / level).max(SHORTEST) }
    }

    /// For the inside of a patch that is cut at all, which has at least one vertex.
    pub fn inner(level: f32, spacing: Spacing) -> Self {
        Self::new(level.max(1f32.next_up()), spacing)
    }

    /// Of a vertex from 0 to `segments`. The second half mirrors the first exactly.
    pub fn position(&self, vertex: usize) -> u32 {
        match vertex {
            0 => 0,
            _ if 2 * vertex > self.segments => ONE - self.position(self.segments - vertex),
            _ if 2 * vertex == self.segments => ONE / 2,
            _ => {
                let step = (1.0 - 2.0 * self.outermost) / (self.segments - 2) as f64;
                ((self.outermost + (vertex - 1) as f64 * step) * f64::from(ONE)).round() as u32
            }
        }
    }
}
