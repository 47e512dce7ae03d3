//! Which pixels a convex shape covers: a span for each row, cut into blocks.

use crate::draw::area::Area;
use crate::draw::fragment::{BLOCK_COLUMNS, BLOCK_HEIGHT, BLOCK_WIDTH, Block, Painter};
use crate::draw::lanes::*;
use crate::shader::BLOCKS;
use fearless_simd::{f64x4, i32x4};
use glam::{DVec2, Vec2};

/// An edge between subpixel positions misses a pixel's centre by at least twice this or not at all, and its crossing
/// of a row is computed to better than this. So spans are exact, and shapes that share an edge share no pixel.
const TIE: f64 = 1.0 / (1u64 << 34) as f64;

/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub const ROWS_AT_ONCE: usize = 4;

#[derive(Clone, Copy, Default)]
struct Edge {
    through: DVec2,
    /// Along x for each step along y.
    slope: f64,
    /// What to add to a crossing for the left and the right limit: infinite on the side that the edge does not bound.
    offsets: [f64; 2],
}

/// An area, less what lies outside some edges. Centres on a left or bottom edge are inside.
pub struct Outline {
    pub area: Area,
    edges: [Edge; 4],
    count: usize,
}

impl Outline {
    #[inline(always)]
    pub fn new(area: Area) -> Self {
        Self { area, edges: Default::default(), count: 0 }
    }

    /// Keeps what is on the left when going along `direction`. A level edge must be left to the area.
    #[inline(always)]
    pub fn add_edge(&mut self, through: DVec2, direction: DVec2) {
        const LEFT: [f64; 2] = [f64::NEG_INFINITY, 0.0];
        const RIGHT: [f64; 2] = [f64::INFINITY, 0.0];
        let offsets = [LEFT[usize::from(direction.y < 0.0)], RIGHT[usize::from(direction.y > 0.0)]];
        let slope = direction.x / (direction.y + f64::from(u8::from(direction.y == 0.0)));
        self.edges[self.count] = Edge { through, slope, offsets };
        self.count += 1;
    }

    /// The same shape a little further on. Its level edges are those of a bounding box.
    #[inline(always)]
    pub fn moved(&self, by: Vec2, [low, high]: [Vec2; 2]) -> Self {
        let edges = self.edges.map(|edge| Edge { through: edge.through + by.as_dvec2(), ..edge });
        Self { area: self.area.centred_in(low + by, high + by), edges, count: self.count }
    }

    /// For the rows from `y` up.
    #[inline(always)]
    pub fn spans<S: Simd>(&self, simd: S, y: usize) -> [Spans; ROWS_AT_ONCE / BLOCK_HEIGHT] {
        let Area { start, end } = self.area;
        let centres = f64x4::simd_from(simd, [0.5, 1.5, 2.5, 3.5]) + f64::from(y as i32);
        let (least, greatest) = (f64x4::splat(simd, start[0].into()), f64x4::splat(simd, end[0].into()));
        let (mut left, mut right) = (least, greatest);
        for edge in &self.edges[..self.count] {
            let crossing = (centres - edge.through.y) * edge.slope + (edge.through.x - TIE);
            left = (crossing + edge.offsets[0]).max(left);
            right = (crossing + edge.offsets[1]).min(right);
        }
        let is_inside = centres.simd_gt(f64::from(start[1])) & centres.simd_lt(f64::from(end[1]));
        let is_covered = is_inside & left.simd_lt(right);
        let (left, right) = (round(is_covered.select(left, greatest)), round(is_covered.select(right, least)));
        [
            Spans { left: [left[0], left[1]], right: [right[0], right[1]] },
            Spans { left: [left[2], left[3]], right: [right[2], right[3]] },
        ]
    }

    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, painter: &mut Painter, origin: Vec2) {
        let rows = self.area.rows();
        let mut y = rows.start / BLOCK_HEIGHT * BLOCK_HEIGHT;
        while y < rows.end {
            for (index, spans) in self.spans(simd, y).into_iter().enumerate() {
                fill_blocks(simd, painter, origin, y + index * BLOCK_HEIGHT, spans);
            }
            y += ROWS_AT_ONCE;
        }
    }
}

#[inline(always)]
fn round<S: Simd>(values: f64x4<S>) -> [i32; ROWS_AT_ONCE] {
    let halves: Ints<S> = (values + ROUNDER).bitcast();
    [halves[0], halves[2], halves[4], halves[6]]
}

/// For each row of a block: the first column that is covered, and the one past the last.
#[derive(Clone, Copy, Default)]
pub struct Spans {
    left: [i32; BLOCK_HEIGHT],
    right: [i32; BLOCK_HEIGHT],
}

/// For each lane: the columns that a block must start in for the lane to be covered.
#[derive(Clone, Copy)]
pub struct LaneSpans<S: Simd> {
    starts: Ints<S>,
    ends: Ints<S>,
}

impl Spans {
    #[inline(always)]
    pub fn first_block(&self) -> i32 {
        self.left[0].min(self.left[1]) & -(BLOCK_WIDTH as i32)
    }

    #[inline(always)]
    pub fn end(&self) -> i32 {
        self.right[0].max(self.right[1])
    }

    #[inline(always)]
    pub fn by_lane<S: Simd>(&self, simd: S) -> LaneSpans<S> {
        let (Self { left, right }, columns) = (self, Ints::simd_from(simd, BLOCK_COLUMNS));
        LaneSpans {
            starts: i32x4::splat(simd, left[0]).combine(i32x4::splat(simd, left[1])) - columns,
            ends: i32x4::splat(simd, right[0]).combine(i32x4::splat(simd, right[1])) - columns,
        }
    }
}

impl<S: Simd> LaneSpans<S> {
    /// The covered lanes of the block that starts in column `x`, by bit.
    #[inline(always)]
    pub fn live_at(&self, x: i32) -> u8 {
        (!self.starts.simd_gt(x) & self.ends.simd_gt(x)).to_bitmask() as u8
    }
}

/// Queues the blocks that the spans of two rows touch.
#[inline(always)]
fn fill_blocks<S: Simd>(simd: S, painter: &mut Painter, origin: Vec2, y: usize, spans: Spans) {
    let (lanes, mut x, end) = (spans.by_lane(simd), spans.first_block(), spans.end());
    while x < end {
        let queue = &mut painter.workspace.queue;
        let (mut len, setup) = (queue.len, (queue.setup_count - 1) as u8);
        while x < end && len < BLOCKS {
            let live = lanes.live_at(x);
            let corner = Vec2::new(x as f32, y as i32 as f32) - origin;
            queue.blocks[len] = Block { position: [x as u16, y as u16], corner, live, setup };
            len += usize::from(live != 0);
            x += BLOCK_WIDTH as i32;
        }
        queue.len = len;
        if len == BLOCKS {
            painter.make_room(simd);
        }
    }
}
