//! Multisample rasterisation (OpenGL 3.3, sections 3.4.3, 3.5.4 and 3.6.6). A sample is covered if the centre of its
//! pixel would be, were the shape moved by as much as lies between the two.

use super::setup;
use super::spans::{Outline, ROWS_AT_ONCE, Spans};
use crate::draw::area::Area;
use crate::draw::fragment::{BLOCK_HEIGHT, BLOCK_WIDTH, Block, Painter, sample_offset};
use crate::draw::lanes::*;
use crate::draw::scene::{Part, Shape, line_rectangle};
use crate::objects::SAMPLES;
use crate::shader::BLOCKS;
use glam::{Vec2, Vec4Swizzles};

vectorised!(
    pub fn draw<S: Simd>(simd: S, painter: &mut Painter, index: u32, area: Area) {
        let (part, mut outline) = (painter.part, Outline::new(area));
        let Some(setup) = setup::prepare::<true>(part, index, &mut outline) else { return };
        let shape = &part.commands[index as usize].shape;
        let corners = bounding_box(part, shape);
        let outlines: [Outline; SAMPLES] = std::array::from_fn(|sample| outline.moved(-sample_offset(sample), corners));
        let radius = if let Shape::Point { radius, .. } = *shape { radius } else { None };
        painter.begin(simd, setup);
        let rows = area.rows();
        for y in (rows.start / BLOCK_HEIGHT * BLOCK_HEIGHT..rows.end).step_by(ROWS_AT_ONCE) {
            let mut spans = [[Spans::default(); SAMPLES]; 2];
            for (sample, outline) in outlines.iter().enumerate() {
                [spans[0][sample], spans[1][sample]] = outline.spans(simd, y);
            }
            fill_blocks(simd, painter, setup.origin, radius, y, &spans[0]);
            fill_blocks(simd, painter, setup.origin, radius, y + BLOCK_HEIGHT, &spans[1]);
        }
    }
);

/// Its lower left and upper right corners.
fn bounding_box(part: &Part, shape: &Shape) -> [Vec2; 2] {
    let position = |vertex: u32| part.vertices[vertex as usize].xy();
    let around = |vertex, reach: f32| [position(vertex) - reach, position(vertex) + reach];
    let of_points = |points: &[Vec2]| [Vec2::min, Vec2::max].map(|outer| points.iter().copied().fold(points[0], outer));
    match *shape {
        Shape::Triangle { corners, .. } => of_points(&corners.map(position)),
        Shape::Line { ends, width, .. } => of_points(&line_rectangle(ends.map(position), width)),
        Shape::Point { vertex, radius: Some(radius), .. } => around(vertex, radius),
        Shape::Sprite { vertices: [vertex, ..], size, .. } => around(vertex, size / 2.0),
        _ => [Vec2::ZERO, Vec2::INFINITY],
    }
}

/// Queues the blocks that have a sample within its spans and, for a point, within `radius` of the origin.
#[inline(always)]
fn fill_blocks<S: Simd>(
    simd: S,
    painter: &mut Painter,
    origin: Vec2,
    radius: Option<f32>,
    y: usize,
    spans: &[Spans; SAMPLES],
) {
    let (mut x, mut end) = (i32::MAX, 0);
    let mut lanes = [spans[0].by_lane(simd); SAMPLES];
    for (sample, spans) in spans.iter().enumerate() {
        (x, end, lanes[sample]) = (x.min(spans.first_block()), end.max(spans.end()), spans.by_lane(simd));
    }
    while x < end {
        let queue = &mut painter.workspace.queue;
        let corner = Vec2::new(x as f32, y as f32) - origin;
        let mut block = Block { position: [x as u16, y as u16], corner, live: 0, setup: (queue.setup_count - 1) as u8 };
        for (sample, lanes) in lanes.iter().enumerate() {
            let mut covered = lanes.live_at(x);
            if let Some(radius) = radius {
                let [x, y] = Block { corner: corner + sample_offset(sample), ..block }.offsets(simd);
                covered &= (x * x + y * y).simd_lt(radius * radius).to_bitmask() as u8;
            }
            queue.covered[queue.len][sample] = covered;
            block.live |= covered;
        }
        queue.blocks[queue.len] = block;
        queue.len += usize::from(block.live != 0);
        if queue.len == BLOCKS {
            painter.make_room(simd);
        }
        x += BLOCK_WIDTH as i32;
    }
}
