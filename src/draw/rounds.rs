//! The vertex work of a large draw, on all threads. It goes in rounds, each of which adds several parts to the scene.
//!
//! Where a draw is cut depends on nothing but the draw, so that the count of threads cannot change a picture.

use super::binner::Binner;
use super::geometry::{Geometry, Progress, Record};
use super::input::Draw;
use super::scene::{Command, MAX_BYTES, Part, Scene};
use super::target::Inputs;
use crate::host::workers;
use crate::pixel::simd::FloatEnv;
use glam::Vec4;

/// Enough to be worth waking a thread for.
const PART_PRIMITIVES: usize = 1024;
const PARTS_IN_A_ROUND: std::ops::RangeInclusive<usize> = 4..=64;

/// What a thread keeps from one round to the next.
#[derive(Default)]
struct Worker {
    geometry: Geometry,
    record: Record,
}

#[derive(Default)]
pub struct Rounds {
    workers: Vec<Worker>,
    /// Each with where its primitives start.
    parts: Vec<(Progress, Part)>,
}

/// Whether a draw is large, and each of its primitives can be made without those before it. What geometry programs
/// and tessellation make has no useful bound.
#[inline]
pub fn suit(inputs: &Inputs, draw: &Draw) -> bool {
    let vertices = draw.runs.iter().fold(0usize, |sum, run| sum.saturating_add(run.count));
    vertices.saturating_mul(draw.instances) >= 4 * PART_PRIMITIVES
        && inputs.shaders.geometry.is_none()
        && inputs.shaders.evaluation.is_none()
        && inputs.recorded.is_empty()
        && !inputs.state.line.stipple
}

impl Rounds {
    /// Adds the next round to the scene. Returns how many primitives it had, which is 0 after the last.
    pub fn add(
        &mut self,
        scene: &mut Scene,
        inputs: &Inputs,
        pipeline: u32,
        draw: &Draw,
        progress: &mut Progress,
        max_threads: usize,
    ) -> u64 {
        let triangle_bytes =
            3 * scene.pipelines.get(pipeline).varyings.stride() * size_of::<Vec4>() + size_of::<Command>();
        let fitting = MAX_BYTES / (PART_PRIMITIVES * triangle_bytes);
        let mut parts = std::mem::take(&mut self.parts);
        for _ in 0..fitting.clamp(*PARTS_IN_A_ROUND.start(), *PARTS_IN_A_ROUND.end()) {
            let start = *progress;
            if progress.skip(draw, PART_PRIMITIVES) == 0 {
                break;
            }
            parts.push((start, scene.new_part()));
        }
        let (threads, pipelines) = (parts.len().min(max_threads), &scene.pipelines);
        let draw = &Draw { most_primitives: PART_PRIMITIVES, ..*draw };
        workers::share_out(
            threads,
            &mut self.workers,
            parts.iter_mut(),
            |Worker { geometry, record }, (start, part)| {
                // Parts lie side by side, where two threads would fight over lines of the cache.
                let (_env, mut own, mut progress, stipple_counter) =
                    (FloatEnv::enter(), std::mem::take(part), *start, &mut 0);
                let binner = &mut Binner::new(&mut own, usize::MAX, inputs, pipelines, pipeline, stipple_counter);
                geometry.run(inputs, binner.varyings(), draw, &mut progress, Some(record), binner);
                *part = own;
            },
        );
        parts.drain(..).for_each(|(_, part)| scene.append(part));
        self.parts = parts;
        self.workers.iter_mut().map(|worker| std::mem::take(&mut worker.record.primitives[0])).sum()
    }
}
