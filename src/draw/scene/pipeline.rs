//! A pipeline is all that fragments meet, frozen at the time of a draw. Draws in the same state share one.

use super::settings::{Origin, Settings};
use crate::draw::fixed::{Cache, FragmentKey};
use crate::draw::sampling::BoundTextures;
use crate::draw::state::MAX_TEXTURE_UNITS;
use crate::draw::target::Inputs;
use crate::draw::uniforms::append_scalars;
use crate::draw::varyings::Varyings;
use crate::shader::Executable;
use std::ops::Range;
use std::sync::Arc;

pub struct Pipeline {
    pub settings: Settings,
    pub varyings: Varyings,
    pub program: Arc<Executable>,
    /// Within the fields of `Pipelines` that have these names.
    scalars: Range<usize>,
    sampled: Range<usize>,
}

/// The pipelines of a scene.
#[derive(Default)]
pub struct Pipelines {
    all: Vec<Pipeline>,
    scalars: Vec<u32>,
    /// For each sampler of each program: the index of its texture, unless that is incomplete.
    sampled: Vec<Option<u32>>,
    pub textures: BoundTextures,
    /// These outlast the scene.
    fixed_programs: Cache<FragmentKey>,
}

impl Pipelines {
    /// The index of the pipeline for the present state.
    pub fn select(&mut self, inputs: &Inputs, origin: Origin) -> u32 {
        let settings = Settings::new(inputs, origin);
        let (first_scalar, first_sampled) = (self.scalars.len(), self.sampled.len());
        let program = match inputs.shaders.fragment {
            Some(shader) => {
                let bindings = shader.samplers.iter().map(|sampler| inputs.shaders.binding(sampler));
                self.sampled.extend(bindings.map(|binding| self.textures.bind(inputs, binding)));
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
                program
            }
        };
        append_scalars(program, inputs, &mut self.scalars);
        let varyings = Varyings::read_by(program).for_primitives(inputs);
        let (scalars, sampled) = (first_scalar..self.scalars.len(), first_sampled..self.sampled.len());
        let still_applies = |last: &Pipeline| {
            Arc::ptr_eq(&last.program, program)
                && last.varyings == varyings
                && last.settings == settings
                && self.sampled[last.sampled.clone()] == self.sampled[sampled.clone()]
                && self.scalars[last.scalars.clone()] == self.scalars[scalars.clone()]
        };
        if self.all.last().is_some_and(still_applies) {
            self.scalars.truncate(first_scalar);
            self.sampled.truncate(first_sampled);
        } else {
            self.all.push(Pipeline { settings, varyings, program: program.clone(), scalars, sampled });
        }
        self.all.len() as u32 - 1
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> &Pipeline {
        &self.all[index as usize]
    }

    #[inline(always)]
    pub fn scalars(&self, pipeline: &Pipeline) -> &[u32] {
        &self.scalars[pipeline.scalars.clone()]
    }

    #[inline(always)]
    pub fn sampled(&self, pipeline: &Pipeline) -> &[Option<u32>] {
        &self.sampled[pipeline.sampled.clone()]
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..])
            + size_of_val(&self.scalars[..])
            + size_of_val(&self.sampled[..])
            + self.textures.bytes()
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.scalars.clear();
        self.sampled.clear();
        self.textures.clear();
    }
}
