//! A pipeline is all that fragments meet, frozen at the time of a draw. Draws in the same state share one.

use super::settings::{Origin, Settings};
use crate::draw::fixed::{Cache, FragmentKey};
use crate::draw::memory::{BoundMemory, OpenMemory};
use crate::draw::sampling::BoundTextures;
use crate::draw::shaders::Shader;
use crate::draw::state::{MAX_TEXTURE_UNITS, MAX_VIEWPORTS};
use crate::draw::target::Inputs;
use crate::draw::uniforms::append_scalars;
use crate::draw::varyings::Varyings;
use crate::objects::{Buffer, Handle, Key, Texture};
use crate::shader::Executable;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub settings: &'a Settings,
    pub varyings: &'a Varyings,
    pub program: &'a Executable,
    pub scalars: &'a [u32],
    /// For each sampler of the program: the index of its texture, unless that is incomplete.
    pub sampled: &'a [Option<u32>],
    /// The index of the program's buffers and images, if it has any.
    pub memory: Option<u32>,
}

/// What stays the same when only uniforms and textures change, which is most of a pipeline.
#[derive(Clone)]
struct Stages {
    settings: Settings,
    varyings: Varyings,
    program: Arc<Executable>,
}

/// Where the parts of a pipeline are, within the fields of `Pipelines` that have these names.
#[derive(Clone)]
struct Entry {
    stages: usize,
    scalars: Range<usize>,
    sampled: Range<usize>,
    memory: Option<u32>,
}

/// The pipelines of a scene.
#[derive(Default)]
pub struct Pipelines {
    all: Vec<Entry>,
    stages: Vec<Stages>,
    scalars: Vec<u32>,
    sampled: Vec<Option<u32>>,
    pub textures: BoundTextures,
    memories: Vec<BoundMemory>,
    memory_bytes: usize,
    /// These outlast the scene.
    fixed_programs: Cache<FragmentKey>,
}

impl Pipelines {
    /// The index of the pipeline for the present state. If depth is clamped by viewport, those for the other viewports
    /// follow it.
    pub fn select(&mut self, inputs: &Inputs, origin: Origin) -> u32 {
        let settings = Settings::new(inputs, origin);
        let (first_scalar, first_sampled) = (self.scalars.len(), self.sampled.len());
        let shader = match inputs.shaders.fragment {
            Some(shader) => {
                self.sampled.extend(shader.bindings().map(|binding| self.textures.bind(inputs, binding)));
                shader
            }
            None => {
                let (mut key, mut by_unit) =
                    (FragmentKey::new(inputs, settings.clamps_colour), [None; MAX_TEXTURE_UNITS]);
                for (unit, index) in by_unit.iter_mut().enumerate() {
                    *index = self.textures.bind_enabled(inputs, unit);
                    if let Some(index) = *index {
                        key.add_texture(unit, &inputs.state.units[unit].environment, self.textures.get(index));
                    }
                }
                let program = self.fixed_programs.get(&key);
                self.sampled.extend(program.samplers.iter().map(|sampler| by_unit[sampler.unit_word as usize]));
                Shader::fixed(program)
            }
        };
        append_scalars(shader, inputs, &mut self.scalars);
        let program = shader.program;
        let varyings = Varyings::read_by(program).for_primitives(inputs);
        let still_apply = |last: &Stages| {
            Arc::ptr_eq(&last.program, program) && last.varyings == varyings && last.settings == settings
        };
        if !self.stages.last().is_some_and(still_apply) {
            self.stages.push(Stages { settings, varyings, program: program.clone() });
        }
        let (scalars, sampled) = (first_scalar..self.scalars.len(), first_sampled..self.sampled.len());
        let memory = BoundMemory::of(shader, inputs).map(|memory| {
            self.memory_bytes += memory.bytes();
            self.memories.push(*memory);
            self.memories.len() as u32 - 1
        });
        let entry = Entry { stages: self.stages.len() - 1, scalars, sampled, memory };
        if self.all.last().is_some_and(|last| self.are_alike(last, &entry)) {
            self.scalars.truncate(first_scalar);
            self.sampled.truncate(first_sampled);
        } else {
            self.all.push(entry);
        }
        let index = self.all.len() as u32 - 1;
        if inputs.clamps_depth_by_viewport() {
            self.add_other_viewports(inputs);
        }
        index
    }

    /// Repeats the last pipeline with the depth limits of each further viewport.
    #[cold]
    fn add_other_viewports(&mut self, inputs: &Inputs) {
        for viewport in 1..MAX_VIEWPORTS {
            let (mut stages, last) = (self.stages[self.stages.len() - 1].clone(), &self.all[self.all.len() - 1]);
            stages.settings.depth_limits = inputs.state.depth_limits(viewport);
            self.all.push(Entry { stages: self.stages.len(), ..last.clone() });
            self.stages.push(stages);
        }
    }

    fn are_alike(&self, first: &Entry, second: &Entry) -> bool {
        first.stages == second.stages
            && first.memory == second.memory
            && self.sampled[first.sampled.clone()] == self.sampled[second.sampled.clone()]
            && self.scalars[first.scalars.clone()] == self.scalars[second.scalars.clone()]
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Pipeline<'_> {
        let entry = &self.all[index as usize];
        let Stages { settings, varyings, program } = &self.stages[entry.stages];
        let (scalars, sampled) = (&self.scalars[entry.scalars.clone()], &self.sampled[entry.sampled.clone()]);
        Pipeline { settings, varyings, program, scalars, sampled, memory: entry.memory }
    }

    /// By the index that a pipeline has.
    pub fn open_memories<'a>(&'a self, key: &'a Key) -> Vec<OpenMemory<'a>> {
        self.memories.iter().map(|memory| memory.open(key)).collect()
    }

    pub fn reads_image(&self, texture: &Handle<Texture>, level: usize) -> bool {
        self.textures.reads(texture, level) || self.memories.iter().any(|memory| memory.has_image(texture, level))
    }

    #[inline]
    pub fn reads_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        self.textures.reads_buffer(buffer) || self.memories.iter().any(|memory| memory.has_buffer(buffer))
    }

    /// Quicker than `get`, for each shape.
    #[inline(always)]
    pub fn settings(&self, index: u32) -> &Settings {
        &self.stages[self.all[index as usize].stages].settings
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..])
            + size_of_val(&self.stages[..])
            + size_of_val(&self.scalars[..])
            + size_of_val(&self.sampled[..])
            + self.textures.bytes()
            + self.memory_bytes
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.stages.clear();
        self.scalars.clear();
        self.sampled.clear();
        self.textures.clear();
        self.memories.clear();
        self.memory_bytes = 0;
    }
}
