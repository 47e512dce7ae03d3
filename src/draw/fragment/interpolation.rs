//! Interpolates the slots of a shape's vertices across its fragments, with perspective.

use super::queue::{Queue, along};
use crate::draw::lanes::*;
use crate::draw::scene::Scene;
use crate::shader::{BLOCKS, Port, Register, Slot};
use glam::{Vec2, Vec4};

#[derive(Default)]
pub struct Scratch {
    /// For each shape in the queue: a slot's value at the first vertex, and the steps to the other two.
    shapes: [[Vec4; 3]; BLOCKS],
    /// Of the second and the third vertex.
    weights: [Register; 2],
}

pub struct Interpolator<'a> {
    scene: &'a Scene,
    queue: &'a Queue,
    scratch: &'a mut Scratch,
    /// The weights are worked out when something first varies.
    has_weights: bool,
}

impl<'a> Interpolator<'a> {
    #[inline(always)]
    pub fn new(scene: &'a Scene, queue: &'a Queue, scratch: &'a mut Scratch) -> Self {
        Self { scene, queue, scratch, has_weights: false }
    }

    /// Fills an input from the slot at `place` in the vertices.
    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, place: usize, port: &Port<usize>, registers: &mut [Register]) {
        let (queue, Scratch { shapes, weights: [second, third] }) = (self.queue, &mut *self.scratch);
        let is_colour = matches!(port.slot, Slot::Colour | Slot::SecondaryColour);
        // The components, by bit, that change within a shape, and from one shape to another.
        let (mut varies, mut differs) = (0, 0);
        for (index, setup) in queue.setups[..queue.setup_count].iter().enumerate() {
            let vertices = if is_colour { &setup.colours } else { &setup.vertices };
            let at = |corner: usize| self.scene.vertices[vertices[corner] as usize + place];
            shapes[index] = [at(0), at(1) - at(0), at(2) - at(0)];
            varies |= (shapes[index][1].cmpne(Vec4::ZERO) | shapes[index][2].cmpne(Vec4::ZERO)).bitmask();
            differs |= at(0).cmpne(shapes[0][0]).bitmask();
        }
        for (component, register) in port.components.iter().enumerate() {
            let Some(register) = *register else { continue };
            let (result, blocks) = (&mut registers[register], queue.blocks().iter().enumerate());
            if (varies | differs) >> component & 1 == 0 {
                result.fill(queue.len, shapes[0][0][component]);
            } else if varies >> component & 1 == 0 {
                for (index, block) in blocks {
                    result.set(index, splat(simd, shapes[block.setup()][0].as_ref()[component]));
                }
            } else {
                if !std::mem::replace(&mut self.has_weights, true) {
                    weigh(simd, queue, second, third);
                }
                // Large shapes have the queue to themselves, and their loop need not ask whose each block is.
                let weights = [&*second, &*third];
                if queue.setup_count == 1 {
                    let shape = component_of(simd, &shapes[0], component);
                    for index in 0..queue.len.min(BLOCKS) {
                        result.set(index, weighted(shape, weights, index));
                    }
                } else {
                    for (index, block) in blocks {
                        result.set(
                            index,
                            weighted(component_of(simd, &shapes[block.setup()], component), weights, index),
                        );
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn component_of<S: Simd>(simd: S, [first, to_second, to_third]: &[Vec4; 3], component: usize) -> Triple<S> {
    splat_each(simd, [first.as_ref()[component], to_second.as_ref()[component], to_third.as_ref()[component]])
}

#[inline(always)]
fn weighted<S: Simd>(
    [first, to_second, to_third]: Triple<S>,
    [second, third]: [&Register; 2],
    block: usize,
) -> Floats<S> {
    second.get(first.simd, block) * to_second + third.get(first.simd, block) * to_third + first
}

vectorised!(
    fn weigh<S: Simd>(simd: S, queue: &Queue, second: &mut Register, third: &mut Register) {
        let has_perspective = queue.setups[..queue.setup_count].iter().any(|setup| setup.divisor_slope != Vec2::ZERO);
        for (index, block) in queue.blocks().iter().enumerate() {
            let (setup, offsets) = (&queue.setups[block.setup()], block.offsets(simd));
            let mut weights = [along(setup.weight_slopes[0], offsets), along(setup.weight_slopes[1], offsets)];
            if has_perspective {
                // The divisor is positive within a shape, but lanes outside it give derivatives and must stay finite.
                weights = scale(weights, splat(simd, 1.0) / (along(setup.divisor_slope, offsets) + 1.0).max(1e-12));
            }
            second.set(index, weights[0]);
            third.set(index, weights[1]);
        }
    }
);
