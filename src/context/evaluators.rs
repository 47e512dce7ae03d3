//! Evaluator maps: Bézier curves and surfaces that stand in for vertex attributes.

use crate::draw::attribute;
use glam::Vec4;

pub const MAX_ORDER: usize = 30;

/// For each map, in the order of the enums from `GL_MAP1_COLOR_4`: its attribute and its number of components.
pub const MAPS: [(Option<usize>, usize); 9] = [
    (Some(attribute::COLOUR), 4),
    (None, 1),
    (Some(attribute::NORMAL), 3),
    (Some(attribute::TEXTURE), 1),
    (Some(attribute::TEXTURE), 2),
    (Some(attribute::TEXTURE), 3),
    (Some(attribute::TEXTURE), 4),
    (Some(attribute::POSITION), 3),
    (Some(attribute::POSITION), 4),
];

/// A surface. A curve is one whose order in v is 1.
#[derive(Clone)]
pub struct Map {
    pub order: [usize; 2],
    pub domain: [[f32; 2]; 2],
    /// With v running fastest.
    pub points: Vec<Vec4>,
}

impl Map {
    fn initial(index: usize) -> Self {
        let point = [Vec4::ONE, Vec4::X, Vec4::new(0.0, 0.0, 1.0, 1.0)].get(index).copied().unwrap_or(Vec4::W);
        Self { order: [1; 2], domain: [[0.0, 1.0]; 2], points: vec![point] }
    }

    /// The value at (u, v), and its derivatives along u and v.
    pub fn evaluate(&self, at: [f32; 2]) -> [Vec4; 3] {
        let [u, v] = [0, 1].map(|axis| {
            let [start, end] = self.domain[axis];
            Basis::new(self.order[axis], (at[axis] - start) / (end - start), end - start)
        });
        let mut sums = [Vec4::ZERO; 3];
        for (i, row) in self.points.chunks(self.order[1]).enumerate() {
            let weighted =
                |weights: &[f32]| row.iter().zip(weights).map(|(&point, &weight)| point * weight).sum::<Vec4>();
            let value = weighted(&v.values);
            sums[0] += value * u.values[i];
            sums[1] += value * u.slopes[i];
            sums[2] += weighted(&v.slopes) * u.values[i];
        }
        sums
    }
}

/// The Bernstein polynomials of one order at one point, and their derivatives.
struct Basis {
    values: [f32; MAX_ORDER],
    slopes: [f32; MAX_ORDER],
}

impl Basis {
    fn new(order: usize, t: f32, span: f32) -> Self {
        let mut basis = Self { values: [0.0; _], slopes: [0.0; _] };
        basis.values[0] = 1.0;
        for degree in 1..order {
            let mut before = 0.0;
            for (value, slope) in basis.values.iter_mut().zip(&mut basis.slopes).take(degree + 1) {
                *slope = degree as f32 * (before - *value) / span;
                (*value, before) = (*value * (1.0 - t) + before * t, *value);
            }
        }
        basis
    }
}

/// One axis of `glMapGrid`.
#[derive(Clone, Copy)]
pub struct Grid {
    pub segments: i32,
    pub domain: [f32; 2],
}

impl Grid {
    /// The last point is exactly the end of the domain, so that neighbouring patches meet.
    pub fn point(self, index: i32) -> f32 {
        let [start, end] = self.domain;
        if index == self.segments { end } else { index as f32 * ((end - start) / self.segments as f32) + start }
    }
}

/// What `GL_EVAL_BIT` saves. Index 0 is for curves and 1 for surfaces.
#[derive(Clone, Copy)]
pub struct Settings {
    pub enabled: [[bool; MAPS.len()]; 2],
    pub auto_normal: bool,
    pub grids: [[Grid; 2]; 2],
}

pub struct Evaluators {
    pub maps: [[Map; MAPS.len()]; 2],
    pub settings: Settings,
}

impl Default for Evaluators {
    fn default() -> Self {
        let grids = [[Grid { segments: 1, domain: [0.0, 1.0] }; 2]; 2];
        let maps = [(); 2].map(|()| std::array::from_fn(Map::initial));
        Self { maps, settings: Settings { enabled: Default::default(), auto_normal: false, grids } }
    }
}
