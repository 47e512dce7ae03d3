//! Gives programs their uniforms: a shader's own, and those that GLSL 1.20, section 7.5, makes of the state.

use super::shaders::Shader;
use super::state::{self, BACK, FRONT, MAX_CLIP_PLANES, MAX_LIGHTS, MAX_TEXTURE_UNITS, State};
use super::target::Inputs;
use crate::objects::{SAMPLE_POSITIONS, SAMPLES};
use crate::shader::{Bank, StateMatrix, StateUniform};
use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Mat4, Vec3, Vec4};

/// `gl_MaterialParameters`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Material {
    pub emission: [f32; 4],
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub shininess: f32,
}

/// `gl_LightSourceParameters`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct LightSource {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub position: [f32; 4],
    pub half_vector: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    pub spot_cos_cutoff: f32,
    pub attenuation: [f32; 3],
}

/// `gl_PointParameters`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    pub size: f32,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    pub attenuation: [f32; 3],
}

/// `gl_FogParameters`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Fog {
    pub colour: [f32; 4],
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub scale: f32,
}

/// Appends what `program` wants as its scalars for this draw.
#[inline]
pub fn append_scalars(Shader { program, uniforms }: Shader, inputs: &Inputs, scalars: &mut Vec<u32>) {
    program.append_scalars(scalars, |bank, first, words| match bank {
        Bank::Program => copy_from(&uniforms.words, first, words),
        Bank::Block(block) => {
            let binding = uniforms.block_bindings.get(usize::from(block));
            let range = binding.and_then(|&binding| inputs.uniform_buffers.get(binding));
            copy_from(range.map_or(&[], |range| range.bytes(inputs.key)), 4 * first, bytemuck::cast_slice_mut(words));
        }
        Bank::State(uniform) => read_state(inputs, uniform, Excerpt { first, words }),
    });
}

/// Fills `part` with what `all` has from `first` on, as far as that goes.
#[inline(always)]
fn copy_from<T: Copy>(all: &[T], first: usize, part: &mut [T]) {
    let rest = all.get(first..).unwrap_or_default();
    let count = rest.len().min(part.len());
    part[..count].copy_from_slice(&rest[..count]);
}

/// The words that are wanted of a uniform, from its `first` on.
struct Excerpt<'a> {
    first: usize,
    words: &'a mut [u32],
}

impl Excerpt<'_> {
    #[inline(always)]
    fn of<T: Pod>(self, value: T) {
        // A copy of a known size can come straight from registers.
        if self.first == 0 && size_of_val(self.words) == size_of::<T>() {
            self.words.copy_from_slice(bytemuck::cast_slice(&[value]));
        } else {
            copy_from(bytemuck::cast_slice(&[value]), self.first, self.words);
        }
    }

    /// Works out only the elements that are wanted.
    #[inline(always)]
    fn of_array<T: Pod>(self, length: usize, element: impl Fn(usize) -> T) {
        let size = size_of::<T>() / 4;
        let (mut first, mut words) = (self.first % size, self.words);
        for index in (self.first / size..length).take((first + words.len()).div_ceil(size)) {
            let (own, rest) = words.split_at_mut(words.len().min(size - first));
            Excerpt { first, words: own }.of(element(index));
            (first, words) = (0, rest);
        }
    }
}

fn read_state(inputs @ &Inputs { state, target, .. }: &Inputs, uniform: StateUniform, excerpt: Excerpt) {
    let State { transform, lighting, units, point, fog, .. } = state;
    let material = |back| &lighting.materials[if back { BACK } else { FRONT }];
    let generation = |unit: usize, coordinate: u8| &units[unit].generation[usize::from(coordinate)];
    match uniform {
        StateUniform::Matrix { matrix, inverse, transposed } => {
            let varied = |matrix: Mat4| {
                let matrix = if inverse { inverted(matrix) } else { matrix };
                if transposed { matrix.transpose() } else { matrix }
            };
            match matrix {
                StateMatrix::Modelview => excerpt.of(varied(transform.modelview)),
                StateMatrix::Projection => excerpt.of(varied(transform.projection)),
                StateMatrix::ModelviewProjection => excerpt.of(varied(transform.projection * transform.modelview)),
                StateMatrix::Texture => excerpt.of_array(MAX_TEXTURE_UNITS, |unit| varied(units[unit].matrix)),
            }
        }
        StateUniform::NormalMatrix => excerpt.of(normal_matrix(&transform.modelview)),
        StateUniform::NormalScale => excerpt.of(normal_matrix(&transform.modelview).z_axis.length_recip()),
        StateUniform::DepthRange => {
            let [near, far] = state.viewports[0].depth_range;
            excerpt.of([near as f32, far as f32, (far - near) as f32]);
        }
        StateUniform::ClipPlanes => excerpt.of_array(MAX_CLIP_PLANES, |plane| transform.clip_planes[plane]),
        StateUniform::Point => {
            let state::Point { size, min_size, max_size, fade_threshold, attenuation, .. } = *point;
            excerpt.of(Point { size, min_size, max_size, fade_threshold, attenuation });
        }
        StateUniform::Material { back } => excerpt.of(Material::from(material(back))),
        StateUniform::LightSources => excerpt.of_array(MAX_LIGHTS, |light| LightSource::from(&lighting.lights[light])),
        StateUniform::LightModel => excerpt.of(lighting.ambient),
        StateUniform::LightModelProduct { back } => {
            let material = material(back);
            excerpt.of((material.emission + material.ambient * lighting.ambient).with_w(material.diffuse.w));
        }
        StateUniform::LightProducts { back } => excerpt.of_array(MAX_LIGHTS, |light| {
            let (light, material) = (&lighting.lights[light], material(back));
            // Lighting takes alpha from the material alone, and so do these in other drivers.
            let product = |light: Vec4, material: Vec4| light.with_w(1.0) * material;
            [
                product(light.ambient, material.ambient),
                product(light.diffuse, material.diffuse),
                product(light.specular, material.specular),
            ]
        }),
        StateUniform::EnvironmentColours => excerpt.of_array(MAX_TEXTURE_UNITS, |unit| units[unit].environment.colour),
        StateUniform::EyePlanes(axis) => excerpt.of_array(MAX_TEXTURE_UNITS, |unit| generation(unit, axis).eye_plane),
        StateUniform::ObjectPlanes(axis) => {
            excerpt.of_array(MAX_TEXTURE_UNITS, |unit| generation(unit, axis).object_plane);
        }
        StateUniform::FramebufferSize => excerpt.of(target.size.map(|side| side as f32)),
        StateUniform::SampleCount => excerpt.of(if inputs.is_multisampled() { SAMPLES as u32 } else { 1 }),
        StateUniform::SamplePositions => {
            excerpt.of(if inputs.is_multisampled() { SAMPLE_POSITIONS } else { [[0.5; 2]; _] })
        }
        StateUniform::Fog => {
            let state::Fog { colour, density, start, end, .. } = *fog;
            excerpt.of(Fog { colour: colour.into(), density, start, end, scale: (end - start).recip() });
        }
    }
}

impl From<&state::Material> for Material {
    #[inline]
    fn from(material: &state::Material) -> Self {
        Self {
            emission: material.emission.into(),
            ambient: material.ambient.into(),
            diffuse: material.diffuse.into(),
            specular: material.specular.into(),
            shininess: material.shininess,
        }
    }
}

impl From<&state::Light> for LightSource {
    #[inline]
    fn from(light: &state::Light) -> Self {
        let halfway = (light.position.truncate().normalize_or_zero() + Vec3::Z).normalize_or_zero();
        Self {
            ambient: light.ambient.into(),
            diffuse: light.diffuse.into(),
            specular: light.specular.into(),
            position: light.position.into(),
            half_vector: Vec4::from((halfway, 1.0)).into(),
            spot_direction: light.spot_direction.into(),
            spot_exponent: light.spot_exponent,
            spot_cutoff: light.spot_cutoff,
            spot_cos_cutoff: if light.is_spot() { light.spot_cutoff.to_radians().cos().max(0.0) } else { -1.0 },
            attenuation: light.attenuation,
        }
    }
}

/// A matrix with no inverse gives the identity.
fn inverted(matrix: Mat4) -> Mat4 {
    Some(matrix.as_dmat4().inverse().as_mat4()).filter(Mat4::is_finite).unwrap_or(Mat4::IDENTITY)
}

/// OpenGL 2.1, section 2.11.3. A modelview matrix with no inverse leaves normals as they are.
#[inline]
fn normal_matrix(modelview: &Mat4) -> Mat3 {
    let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(*modelview);
    let cofactors = Mat3::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis));
    let scale = z_axis.dot(cofactors.z_axis).recip();
    if scale.is_finite() { cofactors * scale } else { Mat3::IDENTITY }
}
