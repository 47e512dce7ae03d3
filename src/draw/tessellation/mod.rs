//! The tessellator: cuts the domain of a patch into points, lines or triangles (OpenGL 4.5, section 11.2.2).
//!
//! Triangles and quadrilaterals are made of *rings*, each inside the last. The band between the matching sides of two
//! rings depends on nothing but those sides, which gives the invariance of appendix A.4.

mod edge;

use super::state::TessellationLevels;
use crate::shader::{Domain, Spacing, TessellationLayout};
use edge::{Edge, ONE};

/// The vertices of one side of a ring, counter-clockwise and with both its corners.
type Side = Vec<u16>;

/// The primitives of one patch.
pub struct Tessellation {
    /// `gl_TessCoord` of each distinct vertex.
    pub coordinates: Vec<[f32; 3]>,
    /// Places in `coordinates`: one for each point, two for each line or three for each triangle.
    pub indices: Vec<u16>,
    /// Neighbouring patches often have the same levels.
    made_for: (TessellationLayout, TessellationLevels),
}

impl Default for Tessellation {
    /// That of a patch that is discarded.
    fn default() -> Self {
        let layout = TessellationLayout {
            domain: Domain::Quads,
            spacing: Spacing::Equal,
            is_clockwise: false,
            makes_points: false,
        };
        Self {
            coordinates: Vec::new(),
            indices: Vec::new(),
            made_for: (layout, TessellationLevels { outer: [0.0; _], inner: [0.0; _] }),
        }
    }
}

impl Tessellation {
    /// Replaces the primitives. A patch that is discarded has none.
    pub fn cut(&mut self, layout: TessellationLayout, levels: TessellationLevels) {
        if std::mem::replace(&mut self.made_for, (layout, levels)) == (layout, levels) {
            return;
        }
        self.coordinates.clear();
        self.indices.clear();
        let (TessellationLevels { outer, inner }, spacing) = (levels, layout.spacing);
        let are_positive = |count: usize| outer[..count].iter().all(|&level| level > 0.0);
        match layout.domain {
            Domain::Triangles if are_positive(3) => self.triangle([outer[1], outer[2], outer[0]], inner[0], spacing),
            Domain::Quads if are_positive(4) => self.square([outer[1], outer[2], outer[3], outer[0]], inner, spacing),
            Domain::Isolines if are_positive(2) => {
                self.isolines(Edge::new(outer[0], Spacing::Equal), Edge::new(outer[1], spacing));
            }
            _ => {}
        }
        if layout.domain == Domain::Triangles {
            self.coordinates.iter_mut().for_each(|[u, v, w]| *w = 1.0 - *u - *v);
        }
        if layout.makes_points {
            self.indices.clear();
            self.indices.extend(0..self.coordinates.len() as u16);
        } else if layout.is_clockwise && layout.domain != Domain::Isolines {
            self.indices.chunks_exact_mut(3).for_each(|corners| corners.swap(1, 2));
        }
    }

    fn isolines(&mut self, across: Edge, along: Edge) {
        for line in 0..across.segments {
            for vertex in 0..=along.segments {
                let place = self.add_vertex([along.position(vertex), across.position(line)]);
                if vertex > 0 {
                    self.indices.extend([place - 1, place]);
                }
            }
        }
    }

    /// The outer levels are those of the sides, from v = 0 on.
    fn triangle(&mut self, outer: [f32; 3], inner: f32, spacing: Spacing) {
        let edges = outer.map(|level| Edge::new(level, spacing));
        let mut ring = self.add_ring(edges.map(|edge| edge.segments), |side, vertex| {
            in_triangle(side, edges[side].position(vertex), 0)
        });
        let is_whole = edges.iter().chain([&Edge::new(inner, spacing)]).all(|edge| edge.segments == 1);
        if !is_whole {
            let inner = Edge::inner(inner, spacing);
            for depth in 1..=inner.segments / 2 {
                let next = match inner.segments - 2 * depth {
                    0 => [self.add_vertex([ONE / 3; 2]); 3].map(|centre| vec![centre]),
                    segments => self.add_ring([segments; 3], |side, vertex| {
                        in_triangle(side, inner.position(depth + vertex), inner.position(depth))
                    }),
                };
                self.join(&ring, &next);
                ring = next;
            }
        }
        if ring[0].len() > 1 {
            self.indices.extend(ring.map(|side| side[0]));
        }
    }

    /// The outer levels are those of the sides, from v = 0 on. The inner ones cut along u and along v.
    fn square(&mut self, outer: [f32; 4], inner: [f32; 2], spacing: Spacing) {
        let edges = outer.map(|level| Edge::new(level, spacing));
        let ring = self.add_ring(edges.map(|edge| edge.segments), |side, vertex| {
            let along = edges[side].position(vertex);
            [[along, 0], [ONE, along], [ONE - along, ONE], [0, ONE - along]][side]
        });
        if edges.iter().chain(&inner.map(|level| Edge::new(level, spacing))).all(|edge| edge.segments == 1) {
            return self.add_rectangle(ring.map(|side| side[0]));
        }
        let [along_u, along_v] = inner.map(|level| Edge::inner(level, spacing));
        let (first, columns, rows) = (self.coordinates.len(), along_u.segments - 1, along_v.segments - 1);
        let at = |column: usize, row: usize| (first + row * columns + column) as u16;
        for row in 0..rows {
            for column in 0..columns {
                let last = self.add_vertex([along_u.position(column + 1), along_v.position(row + 1)]);
                if row > 0 && column > 0 {
                    self.add_rectangle([at(column - 1, row - 1), at(column, row - 1), last, at(column - 1, row)]);
                }
            }
        }
        let rim = [
            (0..columns).map(|column| at(column, 0)).collect(),
            (0..rows).map(|row| at(columns - 1, row)).collect(),
            (0..columns).rev().map(|column| at(column, rows - 1)).collect(),
            (0..rows).rev().map(|row| at(0, row)).collect(),
        ];
        self.join(&ring, &rim);
    }

    /// Takes u and v, and returns its place.
    fn add_vertex(&mut self, [u, v]: [u32; 2]) -> u16 {
        self.coordinates.push([u, v, 0].map(|coordinate| coordinate as f32 / ONE as f32));
        self.coordinates.len() as u16 - 1
    }

    fn add_rectangle(&mut self, [a, b, c, d]: [u16; 4]) {
        self.indices.extend([a, b, c, a, c, d]);
    }

    /// `position` gives a vertex of a side. It is not asked for the last, with which the next side starts.
    fn add_ring<const SIDES: usize>(
        &mut self,
        segments: [usize; SIDES],
        position: impl Fn(usize, usize) -> [u32; 2],
    ) -> [Side; SIDES] {
        let first = self.coordinates.len() as u16;
        std::array::from_fn(|side| {
            let mut places: Side = (0..segments[side]).map(|vertex| self.add_vertex(position(side, vertex))).collect();
            places.push(if side + 1 < SIDES { self.coordinates.len() as u16 } else { first });
            places
        })
    }

    /// Fills the bands between two rings. Each segment makes a triangle, in the order of their middles.
    fn join(&mut self, outer: &[Side], inner: &[Side]) {
        for (outer, inner) in outer.iter().zip(inner) {
            let (outer_segments, inner_segments) = (outer.len() - 1, inner.len() - 1);
            let (mut outside, mut inside) = (0, 0);
            while outside < outer_segments || inside < inner_segments {
                // The inner side lacks one segment at each end.
                let outer_is_first = (2 * outside + 1) * (inner_segments + 2) <= (2 * inside + 3) * outer_segments;
                if inside == inner_segments || outside < outer_segments && outer_is_first {
                    self.indices.extend([outer[outside], outer[outside + 1], inner[inside]]);
                    outside += 1;
                } else {
                    self.indices.extend([outer[outside], inner[inside + 1], inner[inside]]);
                    inside += 1;
                }
            }
        }
    }
}

/// The u and v of a point on a ring of the triangle, were that equilateral. The perpendicular from the point meets the
/// outer side at `along`, and that from the ring's corner meets it at `inset`.
fn in_triangle(side: usize, along: u32, inset: u32) -> [u32; 2] {
    let third = inset / 3;
    let (start, end, opposite) = (ONE - along - third, along - third, 2 * third);
    [[end, opposite], [start, end], [opposite, start]][side]
}
