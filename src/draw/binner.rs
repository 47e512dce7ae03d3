//! Turns primitives in window coordinates into the commands of a part of the scene.

use super::area::Area;
use super::geometry::Sink;
use super::scene::{Command, LineStipple, Part, Pipelines, Shape, is_small, line_rectangle, major_axis};
use super::state::{MAX_LINE_WIDTH, MAX_POINT_SIZE, SpriteOrigin, State, Viewport};
use super::target::{Inputs, TargetFormat};
use super::varyings::{Shading, Varyings};
use crate::pixel::{Channel, Kind};
use crate::shader::Slot;
use glam::{Vec2, Vec4, Vec4Swizzles};

pub struct Binner<'a> {
    part: &'a mut Part,
    inputs: &'a Inputs<'a>,
    state: &'a State,
    target: &'a TargetFormat,
    /// The draw's own, and that for the present viewport: see `Pipelines::select`.
    first_pipeline: u32,
    pipeline: u32,
    varyings: Varyings,
    point_size_limits: [f32; 2],
    is_multisampled: bool,
    bounds: Area,
    /// The least and the greatest of a polygon's left, bottom, right and top. The guard band lets polygons overhang the
    /// viewport, so these include it.
    polygon_limits: [Vec4; 2],
    commands_before_batch: usize,
    /// How many bytes the part may grow to.
    room: usize,
    stipple_counter: &'a mut u32,
}

impl<'a> Binner<'a> {
    pub fn new(
        part: &'a mut Part,
        room: usize,
        inputs: &'a Inputs<'a>,
        pipelines: &Pipelines,
        pipeline: u32,
        stipple_counter: &'a mut u32,
    ) -> Self {
        let bounds = inputs.bounds();
        Self {
            varyings: *pipelines.get(pipeline).varyings,
            is_multisampled: pipelines.settings(pipeline).rasterises_samples,
            point_size_limits: match inputs.shaders.vertex {
                Some(_) if inputs.state.vertex_shader.sets_point_size => [0.0, MAX_POINT_SIZE],
                _ => [inputs.state.point.min_size, inputs.state.point.max_size.min(MAX_POINT_SIZE)],
            },
            commands_before_batch: part.commands.len(),
            part,
            inputs,
            state: inputs.state,
            target: inputs.target,
            first_pipeline: pipeline,
            pipeline,
            bounds,
            polygon_limits: polygon_limits(bounds, &inputs.state.viewports[0]),
            room,
            stipple_counter,
        }
    }

    pub fn varyings(&self) -> Varyings {
        self.varyings
    }

    #[inline(always)]
    fn position(&self, vertex: u32) -> Vec4 {
        self.part.vertices[vertex as usize]
    }

    #[inline(always)]
    fn push(&mut self, area: Area, shading: Shading, shape: Shape) {
        if !area.is_empty() {
            self.part.push(
                Command { area, pipeline: self.pipeline, shape },
                usize::from(shading.layer).min(self.target.last_layer),
            );
        }
    }

    /// OpenGL 2.1, section 3.3.1.
    fn sprite(&mut self, vertex: u32, shading: Shading, size: f32, fade: f32) {
        let (point, centre) = (&self.state.point, self.position(vertex).xy());
        let reach = size / 2.0 + if self.is_multisampled { 0.5 } else { 0.0 };
        let area = self.bounds.centred_in(centre - reach, centre + reach);
        let above = if point.sprite_origin == SpriteOrigin::UpperLeft { -0.5 } else { 1.5 };
        let is_replaced = |slot| match slot {
            Slot::TextureCoordinate(unit) => point.replaces_coordinates[usize::from(unit)],
            _ => slot == Slot::PointCoordinate,
        };
        let (pool, varyings) = (&mut self.part.vertices, self.varyings);
        let vertices = [[0.5, 0.5], [1.5, 0.5], [0.5, above]].map(|[s, t]| {
            let copy = pool.len();
            pool.extend_from_within(vertex as usize..vertex as usize + varyings.stride());
            for (place, _) in varyings.after_position().filter(|&(_, slot)| is_replaced(slot)) {
                pool[copy + place] = Vec4::new(s, t, 0.0, 1.0);
            }
            copy as u32
        });
        self.push(area, shading, Shape::Sprite { vertices, shading, size, fade });
    }

    /// The stipple of a line that goes from pixel boundary `from` to `to` along `axis`. Moves the counter on.
    fn advance_stipple(&mut self, axis: usize, [from, to]: [i32; 2]) -> LineStipple {
        let line = &self.state.line;
        if !line.stipple {
            return LineStipple { pattern: u16::MAX, repeat: 1, origin: 0, step: [0; 2] };
        }
        let (repeat, counter) = (line.stipple_repeat.max(1), *self.stipple_counter);
        *self.stipple_counter = (counter + from.abs_diff(to)) % (16 * u32::from(repeat));
        let mut step = [0; 2];
        step[axis] = if from <= to { 1 } else { -1 };
        let origin = counter as i32 + if from <= to { -from } else { from - 1 };
        LineStipple { pattern: line.stipple_pattern, repeat, origin, step }
    }
}

impl Sink for Binner<'_> {
    const RASTERISES: bool = true;

    #[inline(always)]
    fn pool(&mut self) -> &mut Vec<Vec4> {
        &mut self.part.vertices
    }

    /// Depth is interpolated in single precision, so more than 23 bits of a buffer cannot be relied on.
    fn depth_resolution(&self, depth: f32) -> f32 {
        const EXPONENT: u32 = 0x7f80_0000;
        match self.target.depth.and_then(|format| format.layout.field(Channel::Depth)) {
            Some(field) if field.number.kind == Kind::Unorm => 1.0 / ((1 << field.number.bits.min(23)) - 1) as f32,
            _ => f32::from_bits(depth.to_bits() & EXPONENT) * f32::EPSILON,
        }
    }

    fn select_viewport(&mut self, viewport: usize) {
        self.bounds = self.inputs.bounds_of(viewport);
        self.polygon_limits = polygon_limits(self.bounds, &self.state.viewports[viewport]);
        if self.inputs.clamps_depth_by_viewport() {
            self.pipeline = self.first_pipeline + viewport as u32;
        }
    }

    #[inline(always)]
    fn reset_stipple(&mut self) {
        *self.stipple_counter = 0;
    }

    /// OpenGL 1.5, section 3.3.1.
    fn point(&mut self, vertex: u32, shading: Shading) {
        let point = &self.state.point;
        let size = self.varyings.place(Slot::PointSize).map_or(point.size, |at| self.position(vertex + at as u32).x);
        let size = size.max(self.point_size_limits[0]).min(self.point_size_limits[1]);
        let (size, fade) = match self.is_multisampled && size < point.fade_threshold {
            true => (point.fade_threshold.min(MAX_POINT_SIZE), (size / point.fade_threshold).powi(2)),
            false => (size, 1.0),
        };
        if point.sprite {
            return self.sprite(vertex, shading, size.max(1.0), fade);
        }
        let (centre, is_round) = (self.position(vertex).xy(), point.smooth || self.is_multisampled);
        let (centre, reach) = match is_round {
            true => (centre, size / 2.0 + 0.5),
            // A point on the line between two pixels belongs to the upper one, unlike the edge of a polygon.
            false => (centre + 1.0 / 512.0, whole_width(size) / 2.0),
        };
        let radius = is_round.then_some(size / 2.0);
        self.push(
            self.bounds.centred_in(centre - reach, centre + reach),
            shading,
            Shape::Point { vertex, shading, radius, fade },
        );
    }

    /// OpenGL 1.5, sections 3.4.1 and 3.4.2.
    fn line(&mut self, ends: [u32; 2], shading: Shading) {
        let [from, to] = ends.map(|end| self.position(end).xy());
        if from == to {
            return;
        }
        let (smooth, width) = (self.state.line.smooth, self.state.line.width.min(MAX_LINE_WIDTH));
        let major = major_axis(to - from);
        let boundaries = [from, to].map(|end| exit_boundary(end, major, to[major] > from[major]));
        let stipple = self.advance_stipple(major, boundaries);

        if self.is_multisampled {
            let [a, b, c, d] = line_rectangle([from, to], width);
            let area = self.bounds.centred_in(a.min(b).min(c).min(d) - 0.5, a.max(b).max(c).max(d) + 0.5);
            return self.push(area, shading, Shape::Line { ends, shading, width, smooth: false, stipple });
        }

        let width = if smooth { width } else { whole_width(width) };
        let is_level = from[1 - major] == to[1 - major];
        let reach = width / 2.0 + if smooth || !is_level { 1.0 } else { 0.0 };
        let (mut low, mut high) = (from.min(to) - reach, from.max(to) + reach);
        if !smooth {
            let [first, last] = boundaries.map(|boundary| boundary as f32);
            (low[major], high[major]) = (first.min(last), first.max(last));
        }
        self.push(self.bounds.centred_in(low, high), shading, Shape::Line { ends, shading, width, smooth, stipple });
    }

    #[inline(always)]
    fn triangle(&mut self, corners: [u32; 3], outline: u8, shading: Shading) {
        let (a, b, c) = (self.position(corners[0]), self.position(corners[1]), self.position(corners[2]));
        let (smooth_edges, reach) = match self.is_multisampled {
            true => (0, 0.5),
            false if self.state.polygon.smooth => (outline & 0b111, 0.5),
            false => (0, 0.0),
        };
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        let (sides, [least, greatest]) = (Vec4::new(low.x, low.y, high.x, high.y), self.polygon_limits);
        let area =
            Area::centred_in_subpixels((sides + Vec4::new(-reach, -reach, reach, reach)).max(least).min(greatest));
        let is_within = (sides.cmpge(least) & sides.cmple(greatest)).all();
        let is_small = is_within & (smooth_edges == 0) & is_small((high - low).xy());
        self.push(area, shading, Shape::Triangle { corners, shading, smooth_edges, is_small });
    }

    fn polygon(&mut self, corners: &[u32], outline: u64, shading: Shading) {
        let edge = |index: usize, is_side: bool| u8::from(is_side && outline >> index & 1 != 0);
        for last in 2..corners.len() {
            let outline = edge(0, last == 2) | edge(last - 1, true) << 1 | edge(last, last + 1 == corners.len()) << 2;
            self.triangle([corners[0], corners[last - 1], corners[last]], outline, shading);
        }
    }

    fn end_batch(&mut self, base: usize) -> bool {
        if std::mem::replace(&mut self.commands_before_batch, self.part.commands.len()) == self.part.commands.len() {
            self.part.vertices.truncate(base);
        }
        self.part.bytes() <= self.room
    }
}

#[inline]
fn polygon_limits(bounds: Area, viewport: &Viewport) -> [Vec4; 2] {
    let Area { start, end } = bounds.centred_in(viewport.corner, viewport.corner + viewport.size);
    [start, end].map(|[x, y]| Vec4::from([x, y, x, y].map(f32::from)))
}

/// The width in pixels of a point or line that is not smooth.
fn whole_width(width: f32) -> f32 {
    if width > 1.0 { width.round_ties_even() } else { 1.0 }
}

/// The diamond-exit rule: the boundary, along the major axis, between the pixels whose diamonds a line has left on
/// reaching `point` and those that it has not.
fn exit_boundary(point: Vec2, major: usize, is_rising: bool) -> i32 {
    // In quarters of a subpixel, so that the rule's nudge to the left and down settles every tie.
    const PIXEL: i32 = 4 << super::state::SUBPIXEL_BITS;
    let exact = point.to_array().map(|at| (at * PIXEL as f32) as i32);
    // Between two pixels, the nudge would move a level line one pixel to the left of where drivers draw it.
    if exact[major] % PIXEL == 0 {
        return exact[major] / PIXEL;
    }
    let nudged = [exact[0].saturating_sub(2), exact[1].saturating_sub(1)];
    let from_centre = nudged.map(|at| at.rem_euclid(PIXEL) - PIXEL / 2);
    let is_in_diamond = from_centre[0].abs() + from_centre[1].abs() < PIXEL / 2;
    let is_above = if is_in_diamond { !is_rising } else { from_centre[major] > 0 };
    nudged[major].div_euclid(PIXEL) + i32::from(is_above)
}
