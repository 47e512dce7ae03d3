//! Texture coordinate generation (OpenGL 2.1, section 2.11.4) and the texture matrix.

use super::formulas::*;
use crate::draw::input::attribute::TEXTURE;
use crate::draw::state::{TexGenMode, TextureUnit};
use crate::shader::{StateMatrix, StateUniform};
use glam::Mat4;

/// The vertex in the spaces that generation and lighting read.
pub struct Spaces<'a> {
    pub object: Vector<'a>,
    pub eye: Vector<'a>,
    pub normal: Triple<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct CoordinatesKey {
    /// For s, t, r and q.
    generation: [Option<TexGenMode>; 4],
    has_matrix: bool,
}

impl CoordinatesKey {
    #[inline]
    pub fn new(unit: &TextureUnit) -> Self {
        let generation = unit.generation.each_ref().map(|each| each.enabled.then_some(each.mode));
        Self { generation, has_matrix: unit.matrix != Mat4::IDENTITY }
    }

    pub fn build<'a>(&self, unit: usize, spaces: &Spaces<'a>) -> Vector<'a> {
        let builder = spaces.object[0].builder;
        let given: Vector = attribute(builder, TEXTURE + unit);
        let view = normalise(first_three(spaces.eye));
        let reflection = subtract(view, scale(spaces.normal, dot(spaces.normal, view) * 2.0));
        let coordinates = std::array::from_fn(|index| {
            let plane = |planes: fn(u8) -> StateUniform| state(builder, planes(index as u8), 4 * unit);
            let axis = index.min(2);
            match self.generation[index] {
                None => given[index],
                Some(TexGenMode::ObjectLinear) => dot(plane(StateUniform::ObjectPlanes), spaces.object),
                Some(TexGenMode::EyeLinear) => dot(plane(StateUniform::EyePlanes), spaces.eye),
                Some(TexGenMode::NormalMap) => spaces.normal[axis],
                Some(TexGenMode::ReflectionMap) => reflection[axis],
                Some(TexGenMode::SphereMap) => {
                    normalise([reflection[0], reflection[1], reflection[2] + 1.0])[axis] * 0.5 + 0.5
                }
            }
        });
        if self.has_matrix { transform(matrix(StateMatrix::Texture), unit, coordinates) } else { coordinates }
    }
}
