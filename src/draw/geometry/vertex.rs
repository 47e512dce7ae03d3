//! The vertex stage: transforms and lights a batch, eight vertices at a time, and stores it in the vertex pool.

use super::clip::{ClipSpace, Volume};
use super::fetch::fetch;
use super::lighting::{self, Illumination, Light, Surface};
use super::texgen::{Spaces, texture_coordinates};
use crate::draw::lanes::*;
use crate::draw::state::{FRONT, FogSource, State, Transform};
use crate::draw::varyings::Varyings;
use crate::draw::{Vertices, attribute};
use glam::{Mat3, Mat4, Vec4};

/// What stays the same for all the vertices of a draw.
pub struct VertexStage<'a> {
    state: &'a State,
    vertices: &'a Vertices<'a>,
    varyings: Varyings,
    volume: &'a Volume,
    lights: &'a [Light],
    object_to_clip: Mat4,
    needs_eye: bool,
    /// `None` when nothing reads normals.
    normal_matrix: Option<Mat3>,
}

impl<'a> VertexStage<'a> {
    pub fn new(
        state: &'a State,
        vertices: &'a Vertices,
        varyings: Varyings,
        volume: &'a Volume,
        lights: &'a [Light],
    ) -> Self {
        let generates = varyings.units().any(|unit| state.units[unit].generates_from_eye_space());
        let lighting = &state.lighting;
        let lights_locally = lighting.enabled && (lighting.local_viewer || lights.iter().any(Light::is_local));
        Self {
            state,
            vertices,
            varyings,
            volume,
            lights,
            object_to_clip: state.transform.projection * state.transform.modelview,
            needs_eye: generates || lights_locally || varyings.extras.is_some() || volume.has_user_planes(),
            normal_matrix: (generates || lighting.enabled).then(|| normal_matrix(&state.transform)),
        }
    }

    /// Appends the vertices called `numbers` to `pool`, and replaces what `clip_space` knows by their positions.
    pub fn run(&self, numbers: &[u32], pool: &mut Vec<Vec4>, clip_space: &mut ClipSpace) {
        let (start, stride) = (pool.len(), self.varyings.stride());
        pool.resize(start + numbers.len().next_multiple_of(LANES) * stride, Vec4::ZERO);
        clip_space.clear();
        dispatch!(simd => run_groups(simd, self, numbers, &mut pool[start..], clip_space));
        pool.truncate(start + numbers.len() * stride);
    }

    #[inline(always)]
    fn run_group<S: Simd>(&self, simd: S, numbers: &[u32; LANES], output: &mut Output, clip_space: &mut ClipSpace) {
        let object = fetch(simd, self.vertices, attribute::POSITION, numbers);
        let clip = transform(&self.object_to_clip, object);
        let eye = if self.needs_eye { transform(&self.state.transform.modelview, object) } else { object };
        clip_space.push(self.volume, clip, eye);
        output.store(Varyings::POSITION, self.volume.project_lanes(clip));

        let spaces = Spaces { object, eye, normal: self.normal(simd, numbers) };
        self.store_colours(simd, numbers, &spaces, output);
        if let Some(slot) = self.varyings.extras {
            output.store(slot.into(), self.extras(simd, numbers, eye));
        }
        for (unit, slot) in self.varyings.units().zip(self.varyings.first_texture()..) {
            let given = fetch(simd, self.vertices, attribute::TEXTURE + unit, numbers);
            output.store(slot, texture_coordinates(simd, &self.state.units[unit], given, &spaces));
        }
    }

    #[inline(always)]
    fn normal<S: Simd>(&self, simd: S, numbers: &[u32; LANES]) -> Triple<S> {
        let Some(matrix) = &self.normal_matrix else { return [splat(simd, 0.0); 3] };
        let given = first_three(fetch(simd, self.vertices, attribute::NORMAL, numbers));
        let mut normal = given;
        for (axis, component) in normal.iter_mut().enumerate() {
            *component = dot(given, splat_each(simd, matrix.row(axis).to_array()));
        }
        if self.state.transform.normalize { normalise(normal) } else { normal }
    }

    #[inline(always)]
    fn store_colours<S: Simd>(&self, simd: S, numbers: &[u32; LANES], spaces: &Spaces<S>, output: &mut Output) {
        let colour = fetch(simd, self.vertices, attribute::COLOUR, numbers);
        let state = &self.state.lighting;
        for side in FRONT..self.varyings.sides() {
            let colours = if state.enabled {
                let position = scale(first_three(spaces.eye), splat(simd, 1.0) / spaces.eye[3]);
                let scene = Illumination { state, lights: self.lights, changes: self.vertices.material_changes };
                lighting::shade(simd, scene, &Surface { numbers, position, normal: spaces.normal, colour }, side)
            } else if self.varyings.secondary {
                [colour, fetch(simd, self.vertices, attribute::SECONDARY_COLOUR, numbers)]
            } else {
                [colour; 2]
            };
            for (slot, colour) in self.varyings.colours(side).zip(colours) {
                output.store(slot, saturate_each(colour));
            }
        }
    }

    /// See `Varyings::extras`.
    #[inline(always)]
    fn extras<S: Simd>(&self, simd: S, numbers: &[u32; LANES], eye: Vector<S>) -> Vector<S> {
        let fog = match self.state.fog.source {
            FogSource::Coordinate => fetch(simd, self.vertices, attribute::FOG, numbers)[0],
            FogSource::Depth => -eye[2],
        };
        let mut point_size = splat(simd, self.state.point.size);
        if self.state.point.is_attenuated() {
            // The distance from the eye's plane, as for fog: programs are tuned to drivers that do the same.
            point_size /= polynomial(self.state.point.attenuation, eye[2].abs()).sqrt();
        }
        [fog, point_size, fetch(simd, self.vertices, attribute::EDGE_FLAG, numbers)[0], fog]
    }
}

vectorised!(
    fn run_groups<S: Simd>(
        simd: S,
        stage: &VertexStage,
        numbers: &[u32],
        pool: &mut [Vec4],
        clip_space: &mut ClipSpace,
    ) {
        let stride = stage.varyings.stride();
        for (numbers, slots) in numbers.chunks(LANES).zip(pool.chunks_mut(LANES * stride)) {
            let group = std::array::from_fn(|lane| numbers[lane.min(numbers.len() - 1)]);
            stage.run_group(simd, &group, &mut Output { slots, stride }, clip_space);
        }
    }
);

/// The part of the pool that eight vertices fill.
struct Output<'a> {
    slots: &'a mut [Vec4],
    stride: usize,
}

impl Output<'_> {
    #[inline(always)]
    fn store<S: Simd>(&mut self, slot: usize, value: Vector<S>) {
        for (lane, element) in to_elements(value).into_iter().enumerate() {
            self.slots[lane * self.stride + slot] = Vec4::from_array(element);
        }
    }
}

/// OpenGL 1.5, section 2.11.3. A modelview matrix with no inverse leaves normals as they are.
fn normal_matrix(transform: &Transform) -> Mat3 {
    let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(transform.modelview);
    let cofactors = Mat3::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis));
    let scale = z_axis.dot(cofactors.z_axis).recip();
    let matrix = if scale.is_finite() { cofactors * scale } else { Mat3::IDENTITY };
    if transform.rescale_normal { matrix * matrix.z_axis.length_recip() } else { matrix }
}
