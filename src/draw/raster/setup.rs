//! Works out a shape's edges, and how its depth and the weights of its vertices change across the window.

use super::spans::Outline;
use crate::draw::area::first_centre;
use crate::draw::fragment::Setup;
use crate::draw::scene::{Part, Shape, line_rectangle, major_axis};
use crate::draw::varyings::{Shading, doubled_area};
use glam::{DVec2, Vec2, Vec4, Vec4Swizzles};

/// Adds the edges of a command to `outline`. `None` when it covers nothing.
#[inline(always)]
pub fn prepare<const MULTISAMPLED: bool>(part: &Part, index: u32, outline: &mut Outline) -> Option<Setup> {
    let command = &part.commands[index as usize];
    let (vertices, shading) = match command.shape {
        Shape::Triangle { corners, shading, .. } => (corners, shading),
        Shape::Line { ends: [from, to], shading, .. } => ([from, to, from], shading),
        Shape::Point { vertex, shading, .. } => ([vertex; 3], shading),
        Shape::Sprite { vertices, shading, .. } => (vertices, shading),
        Shape::Bitmap { vertex, .. } | Shape::Colours { vertex, .. } | Shape::Depths { vertex, .. } => {
            ([vertex; 3], Shading::new(vertex))
        }
        Shape::Clear(_) | Shape::Replace { .. } => return None,
    };
    let position = |corner: usize| part.vertices[vertices[corner] as usize];
    let [a, b, c] = [position(0), position(1), position(2)];
    let gradients = match command.shape {
        Shape::Triangle { smooth_edges, .. } => {
            let triangle = Triangle::new(part, vertices)?;
            triangle.add_edges(smooth_edges, outline);
            triangle.gradients()
        }
        Shape::Line { width, .. } if MULTISAMPLED => [rectangle([a.xy(), b.xy()], width, outline), Vec2::ZERO],
        Shape::Line { width, smooth, .. } => [line([a.xy(), b.xy()], width, smooth, outline), Vec2::ZERO],
        Shape::Sprite { size, .. } => [Vec2::X / size, Vec2::Y / size],
        _ => [Vec2::ZERO; 2],
    };
    Some(planes(index, vertices, [a, b, c], shading, gradients))
}

/// The gradients are those of the weights of the second and the third vertex.
#[inline(always)]
pub fn planes(index: u32, vertices: [u32; 3], [a, b, c]: [Vec4; 3], shading: Shading, gradients: [Vec2; 2]) -> Setup {
    let [toward_b, toward_c] = gradients;
    // Only the ratios of the three w matter. That of a raster position may be anything, and is not used.
    let [ratio_b, ratio_c] = if vertices[0] == vertices[1] { [1.0; 2] } else { [b.w / a.w, c.w / a.w] };
    Setup {
        command: index,
        origin: a.xy(),
        depth: a.z + shading.depth_offset,
        depth_slope: toward_b * (b.z - a.z) + toward_c * (c.z - a.z),
        window_slopes: [toward_b, toward_c],
        weight_slopes: [toward_b * ratio_b, toward_c * ratio_c],
        divisor_slope: toward_b * (ratio_b - 1.0) + toward_c * (ratio_c - 1.0),
        vertices,
        provoking: shading.provoking,
        primitive_id: shading.primitive_id,
        side: shading.side,
    }
}

pub struct Triangle {
    pub corners: [Vec4; 3],
    /// Twice its area, with the sign of its winding.
    pub area: f64,
}

impl Triangle {
    /// `None` if it has no area.
    #[inline(always)]
    pub fn new(part: &Part, [a, b, c]: [u32; 3]) -> Option<Self> {
        let corners = [part.vertices[a as usize], part.vertices[b as usize], part.vertices[c as usize]];
        let area = doubled_area(corners);
        (area != 0.0).then_some(Self { corners, area })
    }

    #[inline(always)]
    fn points(&self) -> [DVec2; 3] {
        [self.corners[0].xy().as_dvec2(), self.corners[1].xy().as_dvec2(), self.corners[2].xy().as_dvec2()]
    }

    /// Of the second and third barycentric coordinates.
    #[inline(always)]
    pub fn gradients(&self) -> [Vec2; 2] {
        let ([a, b, c], scale) = (self.points(), self.area.recip());
        [((a - c).perp() * scale).as_vec2(), ((b - a).perp() * scale).as_vec2()]
    }

    #[inline(always)]
    fn add_edges(&self, smooth_edges: u8, outline: &mut Outline) {
        let points = self.points();
        for (index, &from) in points.iter().enumerate() {
            let direction = (points[(index + 1) % 3] - from) * 1f64.copysign(self.area);
            if smooth_edges >> index & 1 != 0 {
                // Far enough out for every pixel that the edge touches.
                outline.add_edge(from - direction.perp().signum() * 0.5, direction);
            } else {
                outline.add_edge(from, direction);
                if smooth_edges != 0 && direction.y == 0.0 {
                    keep_to_level_edge(outline, from.y as f32, direction.x > 0.0);
                }
            }
        }
    }
}

/// The area of a smooth triangle has a margin all round, which a sharp edge must not get.
fn keep_to_level_edge(outline: &mut Outline, y: f32, is_bottom: bool) {
    let (row, far) = (first_centre(y), i64::MAX);
    let (start, end) = if is_bottom { ([0, row], [far, far]) } else { ([0, 0], [far, row]) };
    outline.area = outline.area.between(start, end);
}

/// Returns the gradient of the distance along the line, which runs from 0 to 1.
#[inline(always)]
fn line([from, to]: [Vec2; 2], width: f32, smooth: bool, outline: &mut Outline) -> Vec2 {
    let direction = to - from;
    let (gradient, to_left_edge) = if smooth {
        (direction / direction.length_squared(), direction.perp().normalize() * (width / 2.0 + 0.5))
    } else {
        let major = major_axis(direction);
        let axis = Vec2::AXES[major];
        (axis / direction[major], axis.perp() * (width / 2.0).copysign(direction[major]))
    };
    let (from, direction, to_left_edge) = (from.as_dvec2(), direction.as_dvec2(), to_left_edge.as_dvec2());
    outline.add_edge(from - to_left_edge, direction);
    outline.add_edge(from + to_left_edge, -direction);
    gradient
}

/// `line` for a multisampled one.
fn rectangle([from, to]: [Vec2; 2], width: f32, outline: &mut Outline) -> Vec2 {
    let (corners, direction) = (line_rectangle([from, to], width), to - from);
    for (corner, along) in corners.into_iter().zip([direction, direction.perp(), -direction, -direction.perp()]) {
        outline.add_edge(corner.as_dvec2(), along.as_dvec2());
    }
    direction / direction.length_squared()
}
