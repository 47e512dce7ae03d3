//! The clip volume: which side of it a vertex is on, what is left of a primitive, and where that is in the window.

use crate::draw::lanes::*;
use crate::draw::state::{
    ClipDepth, ClipOrigin, MAX_CLIP_PLANES, MAX_VIEWPORT_SIZE, SUBPIXEL_BITS, State, Viewport, Winding,
};
use crate::shader::Values;
use glam::{DVec4, Vec3, Vec4};

/// A set of planes, by bit. That of a vertex holds the planes that it is outside of.
pub type Planes = u32;

const SIDES: Planes = 0b1111;
/// A slab lies between two opposite planes.
const DEPTH_SLAB: usize = 2;
const NEAR_AND_FAR: Planes = 0b11 << (2 * DEPTH_SLAB);
/// Filled polygons are cut only where they leave this wider band; the rasteriser keeps them within the viewport.
const GUARD_BAND: Planes = 0b1111 << 6;
const EYE: Planes = 1 << 10;
const FIRST_USER_PLANE: usize = 11;
const PLANE_COUNT: usize = FIRST_USER_PLANE + MAX_CLIP_PLANES;
/// No plane: the position is infinite or not a number, and whatever uses it is dropped.
pub const INVALID: Planes = 1 << PLANE_COUNT;
/// These cut nothing, but drop a primitive that lies wholly outside one of them.
const FIRST_CULL_PLANE: usize = PLANE_COUNT + 1;
pub const CULL_PLANES: Planes = Planes::MAX << FIRST_CULL_PLANE;

/// The least clip w that is drawn, so that its reciprocal is finite.
const MIN_W: f32 = 1e-30;
const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;

pub struct Volume {
    /// What points, lines and outlines are clipped to.
    pub exact: Planes,
    /// What filled polygons are clipped to.
    pub loose: Planes,
    /// The guard band's extent in normalised device coordinates.
    guard: [f32; 2],
    /// The normalised depth of the near plane.
    near_plane: f32,
    /// Whether front faces wind counter-clockwise in the window.
    pub front_is_counter_clockwise: bool,
    /// Of the user's planes, in eye coordinates.
    pub equations: [Vec4; MAX_CLIP_PLANES],
    scale: Vec3,
    offset: Vec3,
    /// Whether positions are for the rasteriser, which wants them on the subpixel grid, or for feedback.
    snaps: bool,
}

impl Volume {
    pub fn new(state: &State, viewport: usize, snaps: bool) -> Self {
        let Viewport { corner, size, depth_range: [near, far] } = state.viewports[viewport];
        let ([x, y], is_flipped) = ((size / 2.0).to_array(), state.transform.clip_origin == ClipOrigin::UpperLeft);
        let (near_plane, depth_scale, depth_offset) = match state.transform.clip_depth {
            ClipDepth::MinusOneToOne => (-1.0, (far - near) / 2.0, (far + near) / 2.0),
            ClipDepth::ZeroToOne => (0.0, far - near, near),
        };
        let enabled = state.transform.clip_plane_enabled.iter().rev().fold(0, |set, &on| set << 1 | Planes::from(on));
        let common = EYE | enabled << FIRST_USER_PLANE | if state.transform.depth_clamp { 0 } else { NEAR_AND_FAR };
        Self {
            exact: common | SIDES,
            loose: common | if snaps { GUARD_BAND } else { SIDES },
            guard: [x, y].map(|half| MAX_VIEWPORT_SIZE as f32 / half.max(1.0)),
            near_plane,
            front_is_counter_clockwise: (state.polygon.front_face == Winding::CounterClockwise) != is_flipped,
            equations: state.transform.clip_planes,
            scale: Vec3::new(x, if is_flipped { -y } else { y }, depth_scale as f32),
            offset: Vec3::new(corner.x + x, corner.y + y, depth_offset as f32),
            snaps,
        }
    }

    pub fn has_user_planes(&self) -> bool {
        self.exact >> FIRST_USER_PLANE != 0
    }

    /// Those that are enabled.
    #[inline(always)]
    pub fn user_planes(&self) -> impl Iterator<Item = usize> {
        set_bits(self.exact >> FIRST_USER_PLANE)
    }

    #[inline(always)]
    fn classify<S: Simd>(&self, clip: Vector<S>, distances: &[[f32; LANES]]) -> Ints<S> {
        let [x, y, z, w] = clip;
        let is_finite = (x * 0.0 + y * 0.0 + z * 0.0 + w * 0.0).simd_eq(0.0);
        let mut outside = (!is_finite).to_vector() & INVALID as i32 | w.simd_lt(MIN_W).to_vector() & EYE as i32;
        let slabs = [(x, w), (y, w), (z, w), (x, w * self.guard[0]), (y, w * self.guard[1])];
        for (slab, (value, limit)) in slabs.into_iter().enumerate() {
            let least = if slab == DEPTH_SLAB { limit * self.near_plane } else { -limit };
            outside |= value.simd_lt(least).to_vector() & 1 << (2 * slab);
            outside |= value.simd_gt(limit).to_vector() & 2 << (2 * slab);
        }
        for index in self.user_planes() {
            let is_outside = Floats::simd_from(w.simd, distances[index]).simd_lt(0.0);
            outside |= is_outside.to_vector() & 1 << (FIRST_USER_PLANE + index);
        }
        outside
    }

    /// Positive inside. Planes are in the order of `classify`.
    fn distance(&self, plane: usize, corner: &Corner) -> f64 {
        let DVec4 { x, y, z, w } = corner.clip;
        let slabs = [(x, 1.0), (y, 1.0), (z, 1.0), (x, self.guard[0]), (y, self.guard[1])];
        match (slabs.get(plane / 2), plane.checked_sub(FIRST_USER_PLANE)) {
            _ if plane == 2 * DEPTH_SLAB => z - w * f64::from(self.near_plane),
            (Some(&(value, extent)), _) => w * f64::from(extent) + if plane.is_multiple_of(2) { value } else { -value },
            (None, Some(index)) => corner.distances[index],
            (None, None) => w - f64::from(MIN_W),
        }
    }

    /// Window x, y and z, and the reciprocal of clip w.
    #[inline(always)]
    pub fn project_lanes<S: Simd>(&self, clip: Vector<S>) -> Vector<S> {
        let mut window = [splat(clip[3].simd, 1.0) / clip[3]; 4];
        for axis in 0..3 {
            window[axis] = clip[axis] * window[3] * self.scale[axis] + self.offset[axis];
            if self.snaps && axis < 2 {
                window[axis] = (window[axis] * SUBPIXELS).round_ties_even() * SUBPIXELS.recip();
            }
        }
        window
    }

    /// `project_lanes` for a corner that clipping made. Rounding may have left it outside, by any amount if w is tiny.
    pub fn project(&self, corner: &Corner) -> Vec4 {
        let inverse_w = corner.clip.w.max(MIN_W.into()).recip();
        let limit = Vec3::new(self.guard[0], self.guard[1], f32::MAX).as_dvec3();
        let device = (corner.clip.truncate() * inverse_w).max(-limit).min(limit);
        let mut window = (device * self.scale.as_dvec3() + self.offset.as_dvec3()).as_vec3();
        if self.snaps {
            window.x = (window.x * SUBPIXELS).round_ties_even() / SUBPIXELS;
            window.y = (window.y * SUBPIXELS).round_ties_even() / SUBPIXELS;
        }
        window.extend(inverse_w as f32)
    }

    /// Cuts a line to `planes`. Returns false when nothing is left.
    pub fn clip_line(&self, planes: Planes, ends: &mut [Corner; 2]) -> bool {
        for plane in set_bits(planes) {
            let [start, end] = ends.each_ref().map(|end| (self.distance(plane, end), *end));
            match (start.0 >= 0.0, end.0 >= 0.0) {
                (true, true) => {}
                (true, false) => ends[1] = Corner::between(start, end),
                (false, true) => ends[0] = Corner::between(end, start),
                (false, false) => return false,
            }
        }
        true
    }

    /// Cuts a polygon to `planes`, by the method of Sutherland and Hodgman.
    pub fn clip_polygon(&self, planes: Planes, polygon: &mut Vec<Corner>) {
        for plane in set_bits(planes) {
            let count = polygon.len();
            for index in 0..count {
                let [from, to] =
                    [index, (index + 1) % count].map(|at| (self.distance(plane, &polygon[at]), polygon[at]));
                match (from.0 >= 0.0, to.0 >= 0.0) {
                    (true, true) => polygon.push(from.1),
                    // An outline closes along a user's plane, but does not frame the window.
                    (true, false) => {
                        let cut = Corner { starts_edge: plane >= FIRST_USER_PLANE, ..Corner::between(from, to) };
                        polygon.extend([from.1, cut]);
                    }
                    (false, true) => {
                        polygon.push(Corner { starts_edge: from.1.starts_edge, ..Corner::between(to, from) })
                    }
                    (false, false) => {}
                }
            }
            polygon.drain(..count);
        }
    }
}

/// A vertex of a primitive that is being clipped.
#[derive(Clone, Copy)]
pub struct Corner {
    pub clip: DVec4,
    /// From each of the user's planes.
    distances: [f64; MAX_CLIP_PLANES],
    /// How much of each original corner it is made of.
    pub weights: DVec4,
    /// Which original corner it is, unless clipping made it.
    pub original: Option<usize>,
    /// Whether the edge to the next corner is part of the outline.
    pub starts_edge: bool,
}

impl Corner {
    /// Always measuring from the inside gives neighbouring polygons the very same point on the edge that they share.
    fn between((near, inside): (f64, Self), (far, outside): (f64, Self)) -> Self {
        let (kept, taken) = (far / (far - near), near / (near - far));
        Self {
            clip: inside.clip * kept + outside.clip * taken,
            distances: std::array::from_fn(|plane| inside.distances[plane] * kept + outside.distances[plane] * taken),
            weights: inside.weights * kept + outside.weights * taken,
            original: None,
            starts_edge: false,
        }
    }
}

/// The vertices of a batch as clipping sees them.
#[derive(Default)]
pub struct ClipSpace {
    pub outside: Vec<Planes>,
    /// By block of vertices, then by axis.
    clip: Vec<[[f32; LANES]; 4]>,
    /// By block, then by user plane, if there are any. They come before the positions.
    pub distances: Vec<[[f32; LANES]; MAX_CLIP_PLANES]>,
}

impl ClipSpace {
    pub fn clear(&mut self) {
        self.outside.clear();
        self.clip.clear();
        self.distances.clear();
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, volume: &Volume, clip: Vector<S>) {
        let distances = self.distances.get(self.clip.len()).map_or(&[][..], |planes| planes);
        self.outside.extend_from_slice(bytemuck::cast_slice(volume.classify(clip, distances).as_slice()));
        self.clip.push([*clip[0], *clip[1], *clip[2], *clip[3]]);
    }

    /// Call it once the positions are there.
    pub fn add_cull_distances(&mut self, plane: usize, distances: Values) {
        for (place, outside) in self.outside.iter_mut().enumerate() {
            *outside |= Planes::from(f32::from_bits(distances.word(place)) < 0.0) << (FIRST_CULL_PLANE + plane);
        }
    }

    /// The clip coordinates of the vertex at `place` in the batch.
    pub fn position(&self, place: usize) -> DVec4 {
        self.clip[place / LANES].map(|axis| f64::from(axis[place % LANES])).into()
    }

    /// The vertex at `place` in the batch, as corner `original` of a primitive.
    pub fn corner(&self, place: usize, original: usize, starts_edge: bool) -> Corner {
        let distances = self
            .distances
            .get(place / LANES)
            .map_or([0.0; _], |planes| planes.map(|plane| plane[place % LANES].into()));
        Corner {
            clip: self.position(place),
            distances,
            weights: DVec4::AXES[original],
            original: Some(original),
            starts_edge,
        }
    }
}
