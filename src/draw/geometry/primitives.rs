//! Clips and culls the primitives of a batch, applies the polygon mode and offset, and hands on what is left.

use super::clip::{CULL_PLANES, ClipSpace, Corner, INVALID, Planes, Volume};
use super::sink::Sink;
use super::topology::{Element, HALVES};
use crate::draw::state::{BACK, FRONT, PolygonMode, State};
use crate::draw::varyings::{EDGE_FLAG, Shading, Varyings, doubled_area};
use glam::Vec4;

/// Reused from one clipped polygon to the next.
#[derive(Default)]
pub struct Scratch {
    corners: Vec<Corner>,
    vertices: Vec<u32>,
}

pub struct Primitives<'a, K> {
    pub state: &'a State,
    pub varyings: Varyings,
    pub volume: &'a Volume,
    pub clip_space: &'a ClipSpace,
    /// Where the batch starts in the vertex pool.
    pub base: usize,
    pub scratch: &'a mut Scratch,
    pub sink: &'a mut K,
}

impl<K: Sink> Primitives<'_, K> {
    pub fn run(&mut self, elements: &[Element]) {
        let all_filled = self.state.polygon.is_filled();
        for element in elements {
            if element.resets_stipple {
                self.sink.reset_stipple();
            }
            let [a, b, c, ..] = element.corners;
            let provoking = self.vertex(element.corners[usize::from(element.provoking & 3)]);
            let shading = Shading { primitive_id: element.id, layer: element.layer, ..Shading::new(provoking) };
            match element.count {
                1 => self.point(a, shading),
                2 => self.line([a, b], shading),
                _ if !all_filled => self.any_polygon(element, self.volume.exact, shading),
                3 => self.triangle([a, b, c], element.outline, shading),
                _ => {
                    self.triangle(HALVES[0].map(|corner| element.corners[corner]), 0b101, shading);
                    self.triangle(HALVES[1].map(|corner| element.corners[corner]), 0b011, shading);
                }
            }
        }
    }

    /// Where the vertex at `place` in the batch is in the pool.
    #[inline(always)]
    fn vertex(&self, place: u8) -> u32 {
        (self.base + usize::from(place) * self.varyings.stride()) as u32
    }

    /// The planes that a primitive crosses, or `None` when none of it can be seen.
    #[inline(always)]
    fn crossed_planes(&self, places: &[u8]) -> Option<Planes> {
        let outside = places.iter().map(|&place| self.clip_space.outside[usize::from(place)]);
        let (any, all) = outside.fold((0, !0), |(any, all), planes| (any | planes, all & planes));
        (any & INVALID | all & (self.volume.exact | CULL_PLANES) == 0).then_some(any)
    }

    fn point(&mut self, place: u8, shading: Shading) {
        if self.crossed_planes(&[place]).is_some() {
            self.sink.point(self.vertex(place), shading);
        }
    }

    fn line(&mut self, places: [u8; 2], shading: Shading) {
        let Some(crossed) = self.crossed_planes(&places) else { return };
        if crossed & self.volume.exact == 0 {
            return self.sink.line(places.map(|place| self.vertex(place)), shading);
        }
        let mut ends = [0, 1].map(|end| self.clip_space.corner(places[end].into(), end, true));
        if self.volume.clip_line(crossed & self.volume.exact, &mut ends) {
            let ends = ends.map(|end| self.realise(&end, &places));
            self.sink.line(ends, shading);
        }
    }

    #[inline(always)]
    fn triangle(&mut self, places: [u8; 3], outline: u8, shading: Shading) {
        let Some(crossed) = self.crossed_planes(&places) else { return };
        if crossed & self.volume.loose != 0 {
            return self.clipped_triangle(places, outline, shading);
        }
        let vertices = [self.vertex(places[0]), self.vertex(places[1]), self.vertex(places[2])];
        let pool = self.sink.pool();
        let corners = [pool[vertices[0] as usize], pool[vertices[1] as usize], pool[vertices[2] as usize]];
        let Some(side) = self.visible_side(doubled_area(corners)) else { return };
        let depth_offset = if self.state.polygon.offset_fill { self.depth_offset(corners) } else { 0.0 };
        self.sink.triangle(vertices, outline, Shading { side: side as u8, depth_offset, ..shading });
    }

    #[cold]
    fn clipped_triangle(&mut self, [a, b, c]: [u8; 3], outline: u8, shading: Shading) {
        let element = Element { corners: [a, b, c, c, c, c], outline, ..Element::new(3, 0) };
        self.any_polygon(&element, self.volume.loose, shading);
    }

    /// The general way of a polygon, which may need clipping and may not be filled.
    #[inline(never)]
    fn any_polygon(&mut self, element: &Element, planes: Planes, shading: Shading) {
        let places = &element.corners[..element.count.into()];
        let Some(crossed) = self.crossed_planes(places) else { return };
        let mut outline = u64::from(element.outline);
        for (index, &place) in places.iter().enumerate() {
            outline &= !(u64::from(element.obeys_edge_flags && !self.edge_flag(place)) << index);
        }
        if crossed & planes == 0 {
            let vertices = element.corners.map(|place| self.vertex(place));
            return self.polygon(&vertices[..places.len()], outline, outline, shading);
        }
        let Scratch { mut corners, mut vertices } = std::mem::take(self.scratch);
        let corner =
            |(index, &place): (usize, &u8)| self.clip_space.corner(place.into(), index, outline >> index & 1 != 0);
        corners.clear();
        corners.extend(places.iter().enumerate().map(corner));
        self.volume.clip_polygon(crossed & planes, &mut corners);
        // Only rounding could make more corners than a set has bits.
        corners.truncate(u64::BITS as usize);
        vertices.clear();
        vertices.extend(corners.iter().map(|corner| self.realise(corner, places)));
        let set =
            |has: fn(&Corner) -> bool| corners.iter().rev().fold(0, |set, corner| set << 1 | u64::from(has(corner)));
        let outline = set(|corner| corner.starts_edge);
        self.polygon(&vertices, outline, outline & set(|corner| corner.original.is_some()), shading);
        *self.scratch = Scratch { corners, vertices };
    }

    /// `outline` holds the corners that start a line in line mode, and `points` those that are drawn in point mode.
    fn polygon(&mut self, vertices: &[u32], outline: u64, points: u64, shading: Shading) {
        let pool = self.sink.pool();
        let (mut area, mut largest) = (0.0, (0.0, [Vec4::ZERO; 3]));
        for last in 2..vertices.len() {
            let corners = [0, last - 1, last].map(|index| pool[vertices[index] as usize]);
            let part = doubled_area(corners);
            area += part;
            if part.abs() >= largest.0 {
                largest = (part.abs(), corners);
            }
        }
        let Some(side) = self.visible_side(area).filter(|_| vertices.len() >= 3) else { return };
        let mode = self.state.polygon.modes[side];
        let depth_offset = if self.state.polygon.is_offset(mode) { self.depth_offset(largest.1) } else { 0.0 };
        let shading = Shading { side: side as u8, depth_offset, ..shading };
        let members = |set: u64| (0..vertices.len()).filter(move |index| set >> index & 1 != 0);
        let next = |index: usize| *vertices.get(index + 1).unwrap_or(&vertices[0]);
        match mode {
            PolygonMode::Fill => self.sink.polygon(vertices, outline, shading),
            PolygonMode::Line => members(outline).for_each(|at| self.sink.line([vertices[at], next(at)], shading)),
            PolygonMode::Point => members(points).for_each(|at| self.sink.point(vertices[at], shading)),
        }
    }

    /// The pool's vertex for `corner`, which is added if clipping made it.
    fn realise(&mut self, corner: &Corner, places: &[u8]) -> u32 {
        if let Some(original) = corner.original {
            return self.vertex(places[original]);
        }
        let (base, stride, pool) = (self.base, self.varyings.stride(), self.sink.pool());
        let vertex = pool.len() as u32;
        pool.push(self.volume.project(corner));
        for (offset, slot) in self.varyings.after_position() {
            let is_linear_in_window = self.varyings.lacks_perspective(slot);
            let term = |(&place, weight): (&u8, f64)| {
                let place = usize::from(place);
                let scale = if is_linear_in_window { self.clip_space.position(place).w / corner.clip.w } else { 1.0 };
                pool[base + place * stride + offset].as_dvec4() * (weight * scale)
            };
            let value: glam::DVec4 = places.iter().zip(corner.weights.to_array()).map(term).sum();
            pool.push(value.as_vec4());
        }
        vertex
    }

    fn edge_flag(&mut self, place: u8) -> bool {
        let vertex = self.vertex(place) as usize;
        self.varyings.place(EDGE_FLAG).is_none_or(|place| self.sink.pool()[vertex + place].x != 0.0)
    }

    /// Which side a polygon of this signed area shows, unless it is culled.
    #[inline(always)]
    fn visible_side(&self, area: f64) -> Option<usize> {
        let polygon = &self.state.polygon;
        let area = if self.volume.front_is_counter_clockwise { area } else { -area };
        let side = if area > 0.0 { FRONT } else { BACK };
        (!polygon.cull || !polygon.cull_face.sides().contains(&side)).then_some(side)
    }

    /// OpenGL 1.5, section 3.5.5.
    fn depth_offset(&self, corners: [Vec4; 3]) -> f32 {
        let [a, b, c] = corners.map(|corner| corner.truncate().as_dvec3());
        let normal = (b - a).cross(c - a);
        let slope = if normal.z == 0.0 { 0.0 } else { normal.x.abs().max(normal.y.abs()) / normal.z.abs() };
        let resolution = self.sink.depth_resolution(a.z.max(b.z).max(c.z) as f32);
        slope as f32 * self.state.polygon.offset_factor + resolution * self.state.polygon.offset_units
    }
}
