//! Texture coordinate generation (OpenGL 1.5, section 2.11.4) and the texture matrix.

use crate::draw::lanes::*;
use crate::draw::state::{TexGenMode, TextureUnit};
use glam::Mat4;

/// The vertices in the spaces that generation reads.
pub struct Spaces<S: Simd> {
    pub object: Vector<S>,
    pub eye: Vector<S>,
    pub normal: Triple<S>,
}

impl TextureUnit {
    pub(super) fn generates_from_eye_space(&self) -> bool {
        self.generation.iter().any(|each| each.enabled && each.mode != TexGenMode::ObjectLinear)
    }
}

#[inline(always)]
pub fn texture_coordinates<S: Simd>(simd: S, unit: &TextureUnit, given: Vector<S>, spaces: &Spaces<S>) -> Vector<S> {
    let mut coordinates = given;
    if unit.generation.iter().any(|each| each.enabled) {
        generate(simd, unit, spaces, &mut coordinates);
    }
    if unit.matrix == Mat4::IDENTITY { coordinates } else { transform(&unit.matrix, coordinates) }
}

vectorised!(
    fn generate<S: Simd>(simd: S, unit: &TextureUnit, spaces: &Spaces<S>, coordinates: &mut Vector<S>) {
        let view = normalise(first_three(spaces.eye));
        let reflection = subtract(view, scale(spaces.normal, dot(spaces.normal, view) * 2.0));
        for (index, (coordinate, generation)) in coordinates.iter_mut().zip(&unit.generation).enumerate() {
            let axis = index.min(2);
            *coordinate = match generation.mode {
                _ if !generation.enabled => continue,
                TexGenMode::ObjectLinear => distance_to(generation.object_plane, spaces.object),
                TexGenMode::EyeLinear => distance_to(generation.eye_plane, spaces.eye),
                TexGenMode::NormalMap => spaces.normal[axis],
                TexGenMode::ReflectionMap => reflection[axis],
                TexGenMode::SphereMap => {
                    normalise([reflection[0], reflection[1], reflection[2] + 1.0])[axis] * 0.5 + 0.5
                }
            };
        }
    }
);
