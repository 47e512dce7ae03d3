//! Interpolates the slots of a shape's vertices across its fragments.

use super::queue::{Queue, Setup, along};
use crate::draw::lanes::*;
use crate::draw::scene::{Part, Pipeline};
use crate::shader::{BLOCKS, Method, Port, Register, Slot};
use glam::{Vec2, Vec4};

/// Where weights are taken, and whether with perspective.
#[derive(Clone, Copy)]
struct Weighing {
    has_perspective: bool,
    at_centroids: bool,
}

impl Weighing {
    const KINDS: usize = 4;

    fn index(self) -> usize {
        usize::from(!self.has_perspective) + 2 * usize::from(self.at_centroids)
    }
}

#[derive(Default)]
pub struct Scratch {
    /// For each shape in the queue: a slot's value at the first vertex, and the steps to the other two.
    shapes: [[Vec4; 3]; BLOCKS],
    /// Of the second and the third vertex.
    weights: [[Register; 2]; Weighing::KINDS],
}

pub struct Interpolator<'a> {
    part: &'a Part,
    pipeline: &'a Pipeline<'a>,
    queue: &'a Queue,
    scratch: &'a mut Scratch,
    /// The weights are worked out when something first varies.
    has_weights: [bool; Weighing::KINDS],
}

impl<'a> Interpolator<'a> {
    #[inline(always)]
    pub fn new(part: &'a Part, pipeline: &'a Pipeline, queue: &'a Queue, scratch: &'a mut Scratch) -> Self {
        Self { part, pipeline, queue, scratch, has_weights: [false; _] }
    }

    /// Fills an input from the slot at `place` in the vertices.
    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, place: usize, port: &Port<usize>, registers: &mut [Register]) {
        let (queue, Pipeline { settings, varyings, .. }) = (self.queue, self.pipeline);
        let (method, is_colour) = (port.interpolation.method, port.slot.is_colour());
        let is_flat = method == Method::Flat
            || matches!(port.slot, Slot::Layer | Slot::ViewportIndex)
            || method == Method::Unqualified && is_colour && settings.has_flat_colours;
        let weighing = Weighing {
            has_perspective: method != Method::NoPerspective,
            at_centroids: port.interpolation.is_centroid && settings.rasterises_samples && !settings.shades_samples,
        };
        let (shapes, [second, third]) = (&mut self.scratch.shapes, &mut self.scratch.weights[weighing.index()]);
        // The components, by bit, that change within a shape, and from one shape to another.
        let (mut varies, mut differs) = (0, 0);
        for (index, setup) in queue.setups[..queue.setup_count].iter().enumerate() {
            let place = place + if is_colour { varyings.to_colours_of(setup.side) } else { 0 };
            let at = |vertex: u32| self.part.vertices[vertex as usize + place];
            if is_flat {
                // It may hold integers, which no arithmetic and no comparison of floats must touch.
                shapes[index] = [at(setup.provoking), Vec4::ZERO, Vec4::ZERO];
                differs |= if index > 0 { 0b1111 } else { 0 };
            } else {
                let [a, b, c] = [at(setup.vertices[0]), at(setup.vertices[1]), at(setup.vertices[2])];
                shapes[index] = [a, b - a, c - a];
                varies |= ((b - a).cmpne(Vec4::ZERO) | (c - a).cmpne(Vec4::ZERO)).bitmask();
                differs |= a.cmpne(shapes[0][0]).bitmask();
            }
        }
        let mut varying = [None; 4];
        for (component, register) in port.components.iter().enumerate() {
            let Some(register) = *register else { continue };
            if varies >> component & 1 != 0 {
                varying[component] = Some(register);
            } else if differs >> component & 1 != 0 {
                for (index, block) in queue.blocks().iter().enumerate() {
                    registers[register].set(index, splat(simd, shapes[block.setup()][0].as_ref()[component]));
                }
            } else {
                registers[register].fill(queue.len, shapes[0][0][component]);
            }
        }
        if varying != [None; 4] {
            if !std::mem::replace(&mut self.has_weights[weighing.index()], true) {
                weigh(simd, queue, weighing, second, third);
            }
            interpolate(simd, queue, shapes, [second, third], varying, registers);
        }
    }
}

vectorised!(
    /// Fills the register of each component that has one.
    fn interpolate<S: Simd>(
        simd: S,
        queue: &Queue,
        shapes: &[[Vec4; 3]; BLOCKS],
        weights: [&Register; 2],
        components: [Option<usize>; 4],
        registers: &mut [Register],
    ) {
        let mut wanted = components.into_iter().enumerate().filter_map(|(component, index)| Some((component, index?)));
        // Two at a time share the loop and the loading of weights, and still leave enough vectors.
        while let Some((component, register)) = wanted.next() {
            match wanted.next() {
                Some((other_component, other)) => {
                    let results = registers.get_disjoint_mut([register, other]).expect("each input has its own");
                    fill(simd, queue, shapes, weights, [component, other_component], results);
                }
                None => fill(simd, queue, shapes, weights, [component], [&mut registers[register]]),
            }
        }
    }
);

#[inline(always)]
fn fill<S: Simd, const N: usize>(
    simd: S,
    queue: &Queue,
    shapes: &[[Vec4; 3]; BLOCKS],
    [second, third]: [&Register; 2],
    components: [usize; N],
    mut results: [&mut Register; N],
) {
    // Large shapes have the queue to themselves, and their loop need not ask whose each block is.
    if queue.setup_count == 1 {
        let shape = shapes[0];
        for index in 0..queue.len.min(BLOCKS) {
            let weights = [second.get(simd, index), third.get(simd, index)];
            for (result, &component) in results.iter_mut().zip(&components) {
                result.set(index, weighted(&shape, component, weights));
            }
        }
        return;
    }
    for (index, block) in queue.blocks().iter().enumerate() {
        let (shape, weights) = (&shapes[block.setup()], [second.get(simd, index), third.get(simd, index)]);
        for (result, &component) in results.iter_mut().zip(&components) {
            result.set(index, weighted(shape, component, weights));
        }
    }
}

#[inline(always)]
fn weighted<S: Simd>(shape: &[Vec4; 3], component: usize, [second, third]: [Floats<S>; 2]) -> Floats<S> {
    let part = |index: usize| shape[index].as_ref()[component % 4];
    second * part(1) + third * part(2) + part(0)
}

vectorised!(
    fn weigh<S: Simd>(simd: S, queue: &Queue, weighing: Weighing, second: &mut Register, third: &mut Register) {
        let is_slanted = |setup: &Setup| setup.divisor_slope != Vec2::ZERO;
        let divides = weighing.has_perspective && queue.setups[..queue.setup_count].iter().any(is_slanted);
        for (index, block) in queue.blocks().iter().enumerate() {
            let setup = &queue.setups[block.setup()];
            let centres = block.offsets(simd);
            let offsets = if weighing.at_centroids { queue.centroids(simd, index, centres) } else { centres };
            let slopes = if weighing.has_perspective { &setup.weight_slopes } else { &setup.window_slopes };
            let mut weights = [along(slopes[0], offsets), along(slopes[1], offsets)];
            if divides {
                // The divisor is positive within a shape, but lanes outside it give derivatives and must stay finite.
                weights = scale(weights, splat(simd, 1.0) / (along(setup.divisor_slope, offsets) + 1.0).max(1e-12));
            }
            second.set(index, weights[0]);
            third.set(index, weights[1]);
        }
    }
);
