//! Turns a lookup in a cube map into one for each face (OpenGL 2.1, section 3.8.6).

use super::footprint::Lanes;
use crate::draw::lanes::*;
use crate::shader::{Detail, Register, Sample, Values};

/// An axis of the direction, and whether it runs the other way on the face.
#[derive(Clone, Copy)]
struct Source {
    axis: usize,
    sign: f32,
}

const fn with(axis: usize) -> Source {
    Source { axis, sign: 1.0 }
}

const fn against(axis: usize) -> Source {
    Source { axis, sign: -1.0 }
}

/// For each face: what becomes s and t (table 3.19).
const FACES: [[Source; 2]; 6] = [
    [against(2), against(1)],
    [with(2), against(1)],
    [with(0), with(2)],
    [with(0), against(2)],
    [with(0), against(1)],
    [against(0), against(1)],
];

/// By bit.
#[inline(always)]
pub fn faces_in_use<S: Simd>(simd: S, sample: &Sample<Values>, lanes: &Lanes) -> u32 {
    let mut faces = Ints::splat(simd, 0);
    for block in lanes.blocks.iter() {
        let face = face_of(get_three(simd, &sample.coordinates, block));
        faces |= Ints::splat(simd, 1) << face & lanes.mask(simd, block).to_vector();
    }
    faces.iter().fold(0, |all, &some| all | some as u32)
}

/// The operands of a lookup in one face.
#[derive(bytemuck::Zeroable)]
pub struct OnFace {
    at: [Register; 2],
    /// Along x and along y, if the program gives them.
    gradients: [[Register; 2]; 2],
}

impl OnFace {
    /// Projects every lane, whichever face it looks at, so that derivatives hold across the cube's edges.
    #[inline(always)]
    pub fn aim<'a, S: Simd>(
        &'a mut self,
        simd: S,
        sample: &Sample<Values<'a>>,
        lanes: &Lanes,
        face: usize,
    ) -> (Sample<Values<'a>>, Lanes) {
        let major = face / 2;
        let lanes = lanes.filter(
            #[inline(always)]
            |block| face_of(get_three(simd, &sample.coordinates, block)).simd_eq(face as i32),
        );
        for block in lanes.blocks.iter() {
            let direction = get_three(simd, &sample.coordinates, block);
            let scale = splat(simd, 0.5) / direction[major].abs();
            for (index, Source { axis, sign }) in FACES[face].into_iter().enumerate() {
                self.at[index].set(block, direction[axis] * scale * sign + 0.5);
                let Detail::Gradients { along_x, along_y } = &sample.detail else { continue };
                for (given, projected) in [along_x, along_y].into_iter().zip(&mut self.gradients) {
                    let change = get_three(simd, given, block);
                    let across = change[axis] - change[major] * direction[axis] / direction[major];
                    projected[index].set(block, across * scale * sign);
                }
            }
        }
        let flat = |[s, t]: &'a [Register; 2]| [Values::Each(s), Values::Each(t), sample.cube_layer];
        let detail = match sample.detail {
            Detail::Gradients { .. } => {
                Detail::Gradients { along_x: flat(&self.gradients[0]), along_y: flat(&self.gradients[1]) }
            }
            other => other,
        };
        (Sample { coordinates: flat(&self.at), detail, ..*sample }, lanes)
    }
}

#[inline(always)]
fn get_three<S: Simd>(simd: S, [x, y, z]: &[Values; 3], block: usize) -> Triple<S> {
    [x.get(simd, block), y.get(simd, block), z.get(simd, block)]
}

#[inline(always)]
fn face_of<S: Simd>([x, y, z]: Triple<S>) -> Ints<S> {
    let is_x = x.abs().simd_ge(y.abs()) & x.abs().simd_ge(z.abs());
    let is_y = !is_x & y.abs().simd_ge(z.abs());
    let major = is_x.select(x, is_y.select(y, z));
    is_y.to_vector() & 2 | (!(is_x | is_y)).to_vector() & 4 | major.simd_lt(0.0).to_vector() & 1
}

/// The direction in which a point of a face lies. One just beyond an edge is moved as if the neighbour were unfolded.
#[inline(always)]
pub fn direction<S: Simd>(simd: S, face: usize, [s, t]: [Floats<S>; 2]) -> Triple<S> {
    let (s, t) = (s * 2.0 - 1.0, t * 2.0 - 1.0);
    let mut direction = [splat(simd, if face.is_multiple_of(2) { 1.0 } else { -1.0 }); 3];
    let [across, up] = FACES[face];
    direction[across.axis] = s * t.abs().max(1.0) * across.sign;
    direction[up.axis] = t * s.abs().max(1.0) * up.sign;
    direction
}

/// The face and the texel that a texel of `face` stands for. It may lie just beyond one edge.
pub fn texel_across(face: usize, texel: [i32; 2], size: i32) -> (usize, [i32; 2]) {
    // In halves of a texel from the centre of the cube.
    let mut direction = [0; 3];
    direction[face / 2] = if face.is_multiple_of(2) { size } else { -size };
    for (Source { axis, sign }, at) in FACES[face].into_iter().zip(texel) {
        direction[axis] = (2 * at + 1 - size) * sign as i32;
    }
    let Some(beyond) = direction.iter().position(|at| at.abs() > size) else { return (face, texel) };
    direction[face / 2] -= direction[face / 2].signum();
    let neighbour = 2 * beyond + usize::from(direction[beyond] < 0);
    (neighbour, FACES[neighbour].map(|Source { axis, sign }| (direction[axis] * sign as i32 + size - 1) / 2))
}
