//! What each mode makes of a run of vertices (OpenGL 3.3, section 2.6.1).

use crate::draw::input::Mode;

/// A point, line, triangle or quadrilateral or, for a geometry program, a line or triangle with its adjacent vertices.
#[derive(Clone, Copy)]
pub struct Element {
    /// Places in the batch; only the first `count` mean anything. A patch has `count` in a row from the first.
    pub corners: [u8; 6],
    pub count: u8,
    /// The corner that gives the flat values.
    pub provoking: u8,
    /// Bit `n` is set when the edge from corner `n` is on the outline of the primitive.
    pub outline: u8,
    pub obeys_edge_flags: bool,
    pub resets_stipple: bool,
    pub layer: u16,
    /// `gl_PrimitiveID`.
    pub id: u32,
}

impl Element {
    /// A primitive that stands alone, without its corners.
    #[inline(always)]
    pub fn new(count: usize, provoking: u8) -> Self {
        let count = count as u8;
        Self {
            corners: [0; 6],
            count,
            provoking,
            outline: 0b1111,
            obeys_edge_flags: false,
            resets_stipple: true,
            layer: 0,
            id: 0,
        }
    }

    #[inline]
    pub fn provoking_place(&self) -> usize {
        self.corners[usize::from(self.provoking)].into()
    }
}

/// The triangles of a quadrilateral, by corner.
pub const HALVES: [[usize; 3]; 2] = [[0, 1, 3], [1, 2, 3]];

/// Takes the primitives of a run. Each mode gets a loop of its own.
pub trait Collector {
    type Result;

    /// `primitive` gives the one of that number, with the positions of its corners in the run.
    fn collect<const CORNERS: usize>(self, primitive: impl Fn(usize) -> ([usize; CORNERS], Element)) -> Self::Result;
}

#[derive(Clone, Copy)]
pub struct Conventions {
    pub first_provokes: bool,
    pub keeps_adjacent: bool,
}

/// A quadrilateral starts at the corner that puts its provoking vertex in both its `HALVES`, and that makes their split
/// run along the same diagonal in strips as alone.
#[inline(always)]
pub fn describe<C: Collector>(mode: Mode, vertices: usize, conventions: Conventions, collector: C) -> C::Result {
    let last = primitive_count(mode, vertices).wrapping_sub(1);
    let element = |count, first, last| Element::new(count, if conventions.first_provokes { first } else { last });
    let flagged = |element| Element { obeys_edge_flags: true, ..element };
    match mode {
        Mode::Points | Mode::Patches => collector.collect(|n| ([n], element(1, 0, 0))),
        Mode::Lines => collector.collect(|n| ([2 * n, 2 * n + 1], element(2, 0, 1))),
        Mode::LineStrip | Mode::LineLoop => collector.collect(|n| {
            ([n, if n + 1 == vertices { 0 } else { n + 1 }], Element { resets_stipple: n == 0, ..element(2, 0, 1) })
        }),
        Mode::Triangles => collector.collect(|n| ([3 * n, 3 * n + 1, 3 * n + 2], flagged(element(3, 0, 2)))),
        Mode::TriangleStrip => collector.collect(|n| {
            let odd = n & 1;
            ([n + odd, n + 1 - odd, n + 2], element(3, odd as u8, 2))
        }),
        Mode::TriangleFan => collector.collect(|n| ([0, n + 1, n + 2], element(3, 1, 2))),
        Mode::Quads => {
            let corners = if conventions.first_provokes { [3, 0, 1, 2] } else { [0, 1, 2, 3] };
            collector.collect(|n| (corners.map(|corner| 4 * n + corner), flagged(element(4, 1, 3))))
        }
        Mode::QuadStrip => collector.collect(|n| ([2 * n + 2, 2 * n, 2 * n + 1, 2 * n + 3], element(4, 1, 3))),
        Mode::Polygon => collector.collect(|n| {
            let outline = u8::from(n == 0) | 0b010 | u8::from(n == last) << 2;
            ([0, n + 1, n + 2], Element { outline, resets_stipple: n == 0, ..flagged(element(3, 0, 0)) })
        }),
        Mode::LinesAdjacency | Mode::LineStripAdjacency | Mode::TrianglesAdjacency | Mode::TriangleStripAdjacency => {
            collector.collect(|n| {
                let start = n * extent(mode).step;
                let (positions, whole) = match mode {
                    Mode::TriangleStripAdjacency => {
                        (strip_with_adjacency(n, n == last), element(6, 2 * (n as u8 & 1), 4))
                    }
                    Mode::TrianglesAdjacency => ([0, 1, 2, 3, 4, 5].map(|corner| start + corner), element(6, 0, 4)),
                    _ => {
                        let resets_stipple = n == 0 || mode == Mode::LinesAdjacency;
                        (
                            [0, 1, 2, 3, 3, 3].map(|corner| start + corner),
                            Element { resets_stipple, ..element(4, 1, 2) },
                        )
                    }
                };
                if conventions.keeps_adjacent { (positions, whole) } else { without_adjacent(positions, whole) }
            })
        }
    }
}

/// Table 2.4.
fn strip_with_adjacency(triangle: usize, is_last: bool) -> [usize; 6] {
    let start = 2 * triangle;
    let (before, beside) = (if triangle == 0 { 1 } else { start - 2 }, start + 3);
    let after = if is_last { start + 5 } else { start + 6 };
    match triangle % 2 {
        0 => [start, before, start + 2, after, start + 4, beside],
        _ => [start + 2, before, start, beside, start + 4, after],
    }
}

fn without_adjacent(positions: [usize; 6], whole: Element) -> ([usize; 6], Element) {
    let kept = if whole.count == 4 { [1, 2, 2, 2, 2, 2] } else { [0, 2, 4, 4, 4, 4] };
    (kept.map(|corner| positions[corner]), Element { count: whole.count / 2, provoking: whole.provoking / 2, ..whole })
}

/// How many vertices the first primitive takes, and how many more each further one.
pub struct Extent {
    pub span: usize,
    pub step: usize,
}

#[inline]
pub fn extent(mode: Mode) -> Extent {
    let (span, step) = match mode {
        // The size of a patch is no matter of its mode, so those who assemble patches group their vertices themselves.
        Mode::Points | Mode::Patches => (1, 1),
        Mode::Lines => (2, 2),
        Mode::LineStrip | Mode::LineLoop => (2, 1),
        Mode::Triangles => (3, 3),
        Mode::TriangleStrip | Mode::TriangleFan | Mode::Polygon => (3, 1),
        Mode::Quads | Mode::LinesAdjacency => (4, 4),
        Mode::QuadStrip => (4, 2),
        Mode::LineStripAdjacency => (4, 1),
        Mode::TrianglesAdjacency => (6, 6),
        Mode::TriangleStripAdjacency => (6, 2),
    };
    Extent { span, step }
}

#[inline]
pub fn primitive_count(mode: Mode, vertices: usize) -> usize {
    let Extent { span, step } = extent(mode);
    vertices.checked_sub(span).map_or(0, |rest| rest / step + 1 + usize::from(mode == Mode::LineLoop))
}
