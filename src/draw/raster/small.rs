//! Small triangles, for which finding spans would take longer than trying each block of their bounds. They cover the
//! same pixels and samples either way.

use super::setup;
use crate::draw::area::Area;
use crate::draw::fragment::{BLOCK_COLUMNS, BLOCK_HEIGHT, BLOCK_WIDTH, Block, Painter, sample_offset};
use crate::draw::lanes::*;
use crate::draw::state::SUBPIXEL_BITS;
use crate::draw::varyings::Shading;
use crate::objects::SAMPLES;
use crate::shader::BLOCKS;
use fearless_simd::{f32x4, i32x4};
use glam::{Vec2, Vec4};

const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// For each edge, a whole number that is negative outside it. The last lane repeats the first.
struct Edges<S: Simd> {
    at_origin: i32x4<S>,
    /// For each subpixel.
    along_x: i32x4<S>,
    along_y: i32x4<S>,
}

impl<S: Simd> Edges<S> {
    #[inline(always)]
    fn new(simd: S, [a, b, c]: [Vec4; 3], is_clockwise: bool, origin: Vec2) -> Self {
        let x: i32x4<S> = ((f32x4::simd_from(simd, [a.x, b.x, c.x, a.x]) - origin.x) * PIXEL as f32).to_int();
        let y: i32x4<S> = ((f32x4::simd_from(simd, [a.y, b.y, c.y, a.y]) - origin.y) * PIXEL as f32).to_int();
        let next_x = i32x4::simd_from(simd, [x[1], x[2], x[0], x[1]]);
        let next_y = i32x4::simd_from(simd, [y[1], y[2], y[0], y[1]]);
        let winding = 1 - 2 * i32::from(is_clockwise);
        let (along_x, along_y) = ((y - next_y) * winding, (next_x - x) * winding);
        // Centres on a left or bottom edge are inside. For the other edges this is -1.
        let tie = along_x.simd_eq(0).select(along_y, along_x) >> 31;
        Self { at_origin: tie - along_x * x - along_y * y, along_x, along_y }
    }

    /// How they change over so many subpixels.
    #[inline(always)]
    fn change(&self, x: i32, y: i32) -> [i32; 4] {
        *(self.along_x * x + self.along_y * y)
    }

    /// One of them, at the pixels of the block at the origin.
    #[inline(always)]
    fn by_lane(&self, simd: S, edge: usize) -> Ints<S> {
        let columns = Ints::simd_from(simd, BLOCK_COLUMNS) * PIXEL;
        let rows = Ints::simd_from(simd, [0, 0, 0, 0, PIXEL, PIXEL, PIXEL, PIXEL]);
        columns * self.along_x[edge] + rows * self.along_y[edge] + self.at_origin[edge]
    }
}

#[inline(always)]
fn moved<S: Simd>([first, second, third]: [Ints<S>; 3], change: &[i32; 4]) -> [Ints<S>; 3] {
    [first + change[0], second + change[1], third + change[2]]
}

/// By bit.
#[inline(always)]
fn inside<S: Simd>([first, second, third]: [Ints<S>; 3]) -> u8 {
    !(first | second | third).simd_lt(0).to_bitmask() as u8
}

/// `area` cuts the triangle only between rows of blocks, if at all.
#[inline(always)]
pub fn draw<S: Simd, const MULTISAMPLED: bool>(
    simd: S,
    painter: &mut Painter,
    index: u32,
    corners: [u32; 3],
    shading: Shading,
    area: Area,
) {
    let Some(triangle) = setup::Triangle::new(painter.part, corners) else { return };
    let [width, height] = [BLOCK_WIDTH as u16, BLOCK_HEIGHT as u16];
    let (left, bottom) = (area.start[0] / width * width, area.start[1] / height * height);
    let (columns, rows) = ((area.end[0] - left).div_ceil(width), (area.end[1] - bottom).div_ceil(height));
    let edges = Edges::new(simd, triangle.corners, triangle.area < 0.0, Vec2::new(left.into(), bottom.into()) + 0.5);
    let mut values = [edges.by_lane(simd, 0), edges.by_lane(simd, 1), edges.by_lane(simd, 2)];
    // To the next block in a row, and from the last of one to the first of the next.
    let across = i32::from(width) * PIXEL;
    let steps = [edges.change(across, 0), edges.change((1 - i32::from(columns)) * across, i32::from(height) * PIXEL)];
    let mut to_samples = [[0; 4]; SAMPLES];
    if MULTISAMPLED {
        for (sample, change) in to_samples.iter_mut().enumerate() {
            let offset = (sample_offset(sample) * PIXEL as f32).as_ivec2();
            *change = edges.change(offset.x, offset.y);
        }
    }
    let setup = setup::planes(index, corners, triangle.corners, shading, triangle.gradients());
    painter.begin(simd, setup);

    // One loop for both axes, and no branch for a block's fate, since the processor could predict neither.
    let (mut x, mut y, mut untried) = (left, bottom, columns * rows);
    loop {
        let queue = &mut painter.workspace.queue;
        let (mut len, setup_index) = (queue.len, (queue.setup_count - 1) as u8);
        while untried > 0 && len < BLOCKS {
            let mut live = if MULTISAMPLED { 0 } else { inside(values) };
            if MULTISAMPLED {
                for (covered, change) in queue.covered[len].iter_mut().zip(&to_samples) {
                    *covered = inside(moved(values, change));
                    live |= *covered;
                }
            }
            let corner = Vec2::new(x.into(), y.into()) - setup.origin;
            queue.blocks[len] = Block { position: [x, y], corner, live, setup: setup_index };
            len += usize::from(live != 0);
            let ends_row = x + width >= area.end[0];
            (x, y) = (std::hint::select_unpredictable(ends_row, left, x + width), y + height * u16::from(ends_row));
            (values, untried) = (moved(values, &steps[usize::from(ends_row)]), untried - 1);
        }
        queue.len = len;
        if len < BLOCKS {
            return;
        }
        painter.make_room(simd);
    }
}
