//! Runs the work groups of a compute program, on all threads (OpenGL 4.5, chapter 19).
//!
//! The invocations of a run take every step together. Small groups share a run. A large one takes several, which wait
//! for each other at barriers.

use super::lanes::*;
use super::memory::{self, BoundMemory, OpenMemory, Scope};
use super::sampling::{self, BoundTextures, Samplers, Sampling};
use super::shaders::Shader;
use super::target::Inputs;
use super::uniforms::append_scalars;
use crate::host::workers;
use crate::pixel::simd::FloatEnv;
use crate::shader::{BLOCKS, ComputeLayout, Executable, Machine, Position, Slot};
use std::ops::Range;
use std::sync::atomic::AtomicU32;

const RUN_INVOCATIONS: usize = BLOCKS * LANES;
/// Groups share a run only as far as their shared variables stay within the first cache.
const RUN_SHARED_WORDS: usize = 4096;
/// Threads take the groups in so many portions, which evens out their loads.
const PORTIONS: u64 = 64;

#[derive(Default)]
pub struct Dispatcher {
    workers: Vec<Worker>,
}

/// What a thread keeps from one dispatch to the next.
#[derive(Default)]
struct Worker {
    runs: Vec<Run>,
    shared: Vec<AtomicU32>,
    sampling: sampling::Scratch,
}

#[derive(Default)]
struct Run {
    machine: Machine,
    /// `None` once it has ended.
    position: Option<Position>,
}

/// What all the threads of a dispatch read.
struct Job<'a> {
    program: &'a Executable,
    layout: ComputeLayout,
    group_count: [u32; 3],
    scalars: &'a [u32],
    samplers: &'a Samplers<'a>,
    sampled: &'a [Option<u32>],
    memory: Option<&'a OpenMemory<'a>>,
    /// By axis: `gl_LocalInvocationID` for each invocation of the groups that run together.
    local_ids: [Vec<u32>; 3],
}

impl Dispatcher {
    pub fn run(&mut self, inputs: &Inputs, shader: Shader, group_count: [u32; 3], max_threads: usize) {
        let program = &**shader.program;
        // Stores are all that a compute program can do.
        let Some(layout) = program.layout.compute.filter(|_| program.memory.writes) else { return };
        let (mut scalars, mut textures) = (Vec::new(), BoundTextures::default());
        append_scalars(shader, inputs, &mut scalars);
        let sampled: Vec<_> = shader.bindings().map(|binding| textures.bind(inputs, binding)).collect();
        let bound = BoundMemory::of(shader, inputs);
        let memory = bound.as_ref().map(|bound| bound.open(inputs.key));

        let together =
            (RUN_INVOCATIONS / layout.invocations()).min(RUN_SHARED_WORDS / layout.shared_words.max(1)).max(1);
        let local_id = |invocation: usize| {
            place_in(layout.size.map(|side| side as u32), (invocation % layout.invocations()) as u64)
        };
        let job = &Job {
            program,
            layout,
            group_count,
            scalars: &scalars,
            samplers: &textures.samplers(inputs.key),
            sampled: &sampled,
            memory: memory.as_ref(),
            local_ids: [0, 1, 2]
                .map(|axis| (0..together * layout.invocations()).map(|at| local_id(at)[axis]).collect()),
        };
        let groups: u64 = group_count.map(u64::from).iter().product();
        let portion = groups.div_ceil(PORTIONS).next_multiple_of(together as u64).max(1);
        let threads = max_threads.min(groups.div_ceil(portion) as usize);
        workers::share_out(threads, &mut self.workers, cut(0..groups, portion), |worker, portion| {
            let _env = FloatEnv::enter();
            dispatch!(simd => cut(portion, together as u64).for_each(|groups| run_groups(simd, worker, job, groups)));
        });
    }
}

fn cut(all: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    all.clone().step_by(size as usize).map(move |start| start..all.end.min(start + size))
}

/// Where the cell of this number is in a box, which is counted along x first.
fn place_in(size: [u32; 3], number: u64) -> [u32; 3] {
    let [width, height, _] = size.map(u64::from);
    [number % width, number / width % height, number / (width * height)].map(|place| place as u32)
}

vectorised!(
    /// Runs one group, or several that fit a run.
    fn run_groups<S: Simd>(simd: S, worker: &mut Worker, job: &Job, groups: Range<u64>) {
        let (&Job { program, layout, scalars, samplers, sampled, .. }, count) =
            (job, (groups.end - groups.start) as usize);
        let invocations = count * layout.invocations();
        worker.runs.resize_with(invocations.div_ceil(RUN_INVOCATIONS).max(worker.runs.len()), Run::default);
        for (run, first) in worker.runs.iter_mut().zip((0..).step_by(RUN_INVOCATIONS)) {
            let own = first..invocations.min(first + RUN_INVOCATIONS);
            run.position = (!own.is_empty()).then(|| job.start(&mut run.machine, groups.start, own));
        }
        memory::zero(&mut worker.shared, count * layout.shared_words);
        let scope = &Scope { open: job.memory, shared: &worker.shared, patches: &[] };
        let sampling =
            &mut Sampling { program, samplers, sampled, needed: &[u8::MAX; BLOCKS], scratch: &mut worker.sampling };
        while worker.runs.iter().any(|run| run.position.is_some()) {
            for Run { machine, position } in &mut worker.runs {
                if let Some(from) = position.take() {
                    *position = machine.resume(simd, program, scalars, from, sampling, scope);
                }
            }
        }
    }
);

impl Job<'_> {
    /// Readies a machine for some `invocations`, which are counted from the start of `first_group`.
    #[inline(always)]
    fn start(&self, machine: &mut Machine, first_group: u64, invocations: Range<usize>) -> Position {
        machine.prepare(self.program);
        machine.mark_invoked(self.program, invocations.len());
        for port in &self.program.inputs {
            for (axis, register) in port.components.iter().enumerate() {
                let Some(register) = *register else { continue };
                let words = &mut machine.registers[register].all_words_mut()[..invocations.len()];
                if port.slot == Slot::LocalId {
                    words.copy_from_slice(&self.local_ids[axis][invocations.clone()]);
                    continue;
                }
                for (group, words) in words.chunks_mut(self.layout.invocations()).enumerate() {
                    words.fill(match port.slot {
                        Slot::GroupCount => self.group_count[axis],
                        Slot::GroupId => place_in(self.group_count, first_group + group as u64)[axis],
                        Slot::SharedStart => (group * self.layout.shared_words) as u32,
                        _ => 0,
                    });
                }
            }
        }
        machine.start(self.program, invocations.len().div_ceil(LANES))
    }
}
