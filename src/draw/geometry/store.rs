//! Stores the vertices of a batch in the vertex pool, and tells clipping where they are.

use super::clip::{ClipSpace, Volume};
use super::fetch::fetch_block;
use super::stage::Outputs;
use crate::draw::input::{Vertices, attribute};
use crate::draw::lanes::*;
use crate::draw::varyings::{EDGE_FLAG, Varyings};
use crate::shader::{Slot, UNWRITTEN, Values};
use glam::Vec4;

/// The vertices of a batch, as the last stage left them.
#[derive(Clone, Copy)]
pub struct Shaded<'a> {
    pub outputs: Outputs<'a>,
    pub count: usize,
    /// Where edge flags come from, and the index of each vertex there. Emitted vertices have none.
    pub source: Option<(&'a Vertices<'a>, &'a [[u32; LANES]])>,
}

/// What stays the same for all the batches of a draw.
pub struct Store<'a> {
    pub varyings: Varyings,
    pub volume: &'a Volume,
    pub clamps_colours: bool,
}

impl Store<'_> {
    /// Appends the vertices to `pool`, and replaces what `clip_space` knows.
    #[inline]
    pub fn run(&self, shaded: &Shaded, pool: &mut Vec<Vec4>, clip_space: &mut ClipSpace) {
        let (start, stride) = (pool.len(), self.varyings.stride());
        pool.resize(start + shaded.count.next_multiple_of(LANES) * stride, Vec4::ZERO);
        clip_space.clear();
        dispatch!(simd => store_blocks(simd, self, shaded, &mut pool[start..], clip_space));
        pool.truncate(start + shaded.count * stride);
        let Outputs { program, machine, scalars } = shaded.outputs;
        for port in &program.outputs {
            let Slot::CullDistance(index) = port.slot else { continue };
            for (plane, operand) in (4 * usize::from(index)..).zip(port.components) {
                operand
                    .into_iter()
                    .for_each(|operand| clip_space.add_cull_distances(plane, machine.read(scalars, operand)));
            }
        }
    }
}

vectorised!(
    fn store_blocks<S: Simd>(simd: S, store: &Store, shaded: &Shaded, pool: &mut [Vec4], clip_space: &mut ClipSpace) {
        let (&Store { varyings, volume, clamps_colours }, outputs) = (store, shaded.outputs);
        let (blocks, pool) = (shaded.count.div_ceil(LANES), &mut Pool { slots: pool, stride: varyings.stride() });
        let position = outputs.get(Slot::Position).unwrap_or(UNWRITTEN);
        if volume.has_user_planes() {
            measure_distances(simd, volume, outputs, blocks, clip_space);
        }
        for block in 0..blocks {
            let clip = get_each(simd, &position, block);
            clip_space.push(volume, clip);
            pool.store(block, 0, volume.project_lanes(clip));
        }
        for (place, slot) in varyings.after_position() {
            let (values, clamps) = (&outputs.get(slot).unwrap_or(UNWRITTEN), clamps_colours && slot.is_colour());
            for block in 0..blocks {
                let value = match shaded.source {
                    Some((vertices, indices)) if slot == EDGE_FLAG => {
                        fetch_block(simd, vertices, attribute::EDGE_FLAG, &indices[block])
                    }
                    _ if clamps => saturate_each(get_each(simd, values, block)),
                    _ => get_each(simd, values, block),
                };
                pool.store(block, place, value);
            }
        }
    }
);

vectorised!(
    /// A program that writes no clip distance is cut by the planes of `glClipPlane`.
    fn measure_distances<S: Simd>(
        simd: S,
        volume: &Volume,
        outputs: Outputs,
        blocks: usize,
        clip_space: &mut ClipSpace,
    ) {
        let written = [0, 1].map(|index| outputs.get(Slot::ClipDistance(index)));
        let eye = outputs.get(Slot::ClipVertex).or_else(|| outputs.get(Slot::Position)).unwrap_or(UNWRITTEN);
        for block in 0..blocks {
            let mut distances = [[0.0; LANES]; _];
            for plane in volume.user_planes() {
                distances[plane] = *match written {
                    [None, None] => distance_to(volume.equations[plane], get_each(simd, &eye, block)),
                    _ => written[plane / 4].unwrap_or(UNWRITTEN)[plane % 4].get(simd, block),
                };
            }
            clip_space.distances.push(distances);
        }
    }
);

#[inline(always)]
fn get_each<S: Simd>(simd: S, [x, y, z, w]: &[Values; 4], block: usize) -> Vector<S> {
    [x.get(simd, block), y.get(simd, block), z.get(simd, block), w.get(simd, block)]
}

/// The part of the pool that the batch fills.
struct Pool<'a> {
    slots: &'a mut [Vec4],
    stride: usize,
}

impl Pool<'_> {
    #[inline(always)]
    fn store<S: Simd>(&mut self, block: usize, place: usize, value: Vector<S>) {
        let slots = &mut self.slots[block * LANES * self.stride + place..];
        for (lane, element) in to_elements(value).into_iter().enumerate() {
            slots[lane * self.stride] = Vec4::from_array(element);
        }
    }
}
