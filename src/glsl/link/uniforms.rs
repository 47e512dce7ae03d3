//! The uniforms of a program outside uniform blocks, which its stages share: their words, and which are active.

use super::{
    counters::{self, is_counter},
    globals::{Global, Globals, TypeMatcher},
    joined::Joined,
    leaves::Leaves,
    numbering::Numbering,
    site::{Result, require},
    storage::Storage,
};
use crate::{
    glsl::{
        builtin::Binding,
        limits::{MAX_SAMPLERS, MAX_UNIFORM_WORDS},
        messages::Short,
        reflection::{ActiveUniform, Home, Stages},
        role::Role,
        types::{Component, Counting, Type},
        unit::Initialiser,
    },
    shader::{
        Bank, Program,
        limits::{MAX_IMAGE_UNIFORMS, MAX_TEXTURE_IMAGE_UNITS, MAX_UNIFORM_COMPONENTS, MAX_UNIFORM_LOCATIONS},
    },
};
use std::{collections::HashMap, ops::Range};

/// A uniform that has words.
#[derive(Clone, Copy)]
struct Placed {
    bank: Bank,
    first: usize,
    is_active: bool,
    stages: Stages,
}

#[derive(Default)]
pub struct Uniforms<'a> {
    pub globals: Globals<'a>,
    /// By global.
    places: Vec<Option<Placed>>,
    pub words: Vec<u32>,
    samplers: usize,
}

impl<'a> Uniforms<'a> {
    pub fn new(stages: &[Joined<'a>], types: &mut TypeMatcher) -> Result<Self> {
        let mut globals = Globals::default();
        for Global { variable, site } in stages.iter().flat_map(|stage| &stage.globals.all) {
            if variable.role.as_declared() == Role::Uniform && variable.interface.is_none() {
                globals.add(variable, *site, types)?;
            }
        }
        globals.settle_lengths();
        let mut uniforms = Self { places: vec![None; globals.all.len()], globals, ..Self::default() };
        // Programs expect to find a uniform that has an initial value, whether or not it is used.
        for index in 0..uniforms.places.len() {
            if uniforms.globals.all[index].variable.initialiser != Initialiser::None {
                uniforms.place(index)?.is_active = true;
            }
        }
        Ok(uniforms)
    }

    pub fn storage(&mut self, name: &str) -> Result<Storage> {
        let index = self.globals.index_of(name).expect("every uniform has been added");
        let variable = &self.globals.all[index].variable;
        if is_counter(variable) {
            return Ok(Storage::constants(counters::values(variable)));
        }
        let Placed { bank, first, .. } = *self.place(index)?;
        Ok(Storage::Uniform { bank, first, components: self.globals.all[index].variable.kind.components() })
    }

    /// Gives the uniform its words, if it has none yet.
    fn place(&mut self, index: usize) -> Result<&mut Placed> {
        let placed = match (self.places[index], self.globals.all[index].variable.role) {
            (Some(placed), _) => placed,
            (None, Role::BuiltIn(Binding::State(state))) => {
                Placed { bank: Bank::State(state), first: 0, is_active: false, stages: Stages::default() }
            }
            (None, _) => Placed {
                bank: Bank::Program,
                first: self.add_words(index)?,
                is_active: false,
                stages: Stages::default(),
            },
        };
        Ok(self.places[index].insert(placed))
    }

    /// Returns where they start.
    fn add_words(&mut self, index: usize) -> Result<usize> {
        let Global { variable, site } = &self.globals.all[index];
        let (name, components, first) = (Short(&variable.name), variable.kind.components(), self.words.len());
        self.samplers += components.iter().filter(|each| matches!(each, Component::Sampler(_))).count();
        require!(self.samplers <= MAX_SAMPLERS, site, "with `{name}`, the samplers pass the limit of {MAX_SAMPLERS}");
        let end = first + components.len();
        require!(
            end <= MAX_UNIFORM_WORDS,
            site,
            "with `{name}`, the uniforms pass the limit of {MAX_UNIFORM_WORDS} scalars"
        );
        if let Initialiser::Constant(words) = &variable.initialiser {
            let stored = |(&word, &component): (&u32, _)| if component == Component::Bool { word & 1 } else { word };
            self.words.extend(words.iter().zip(&components).map(stored));
        }
        self.words
            .extend(variable.placement.binding.into_iter().flat_map(|unit| unit as u32..).take(end - self.words.len()));
        self.words.resize(end, 0);
        Ok(first)
    }

    /// A variable is active as a whole, if any of its words makes a difference.
    pub fn mark_active(&mut self, joined: &Joined, program: &Program) -> Result {
        let mut starts: HashMap<Bank, Vec<u32>> = HashMap::new();
        program.uniforms().for_each(|(bank, words)| starts.entry(bank).or_default().push(words.start));
        starts.values_mut().for_each(|starts| starts.sort_unstable());
        let has_any = |bank, words: Range<usize>| {
            let Some(starts) = starts.get(&bank) else { return false };
            let next = starts.partition_point(|&start| (start as usize) < words.start);
            starts.get(next).is_some_and(|&start| words.contains(&(start as usize)))
        };
        let (stage, mut components, mut images) = (joined.stage.name(), 0, 0);
        for (Global { variable, site }, placed) in self.globals.all.iter().zip(&mut self.places) {
            let Some(placed) = placed else { continue };
            if has_any(placed.bank, placed.first..placed.first + variable.kind.size()) {
                (placed.is_active, placed.stages) = (true, placed.stages.with(joined.stage));
                if placed.bank == Bank::Program && !variable.kind.component().is_some_and(Component::is_opaque) {
                    components += variable.used_size();
                }
                if variable.kind.has_opaque() {
                    images +=
                        variable.kind.components().iter().filter(|each| matches!(each, Component::Image(_))).count();
                    require!(
                        images <= MAX_IMAGE_UNIFORMS,
                        site,
                        "with `{}`, the {stage} images pass the limit of {MAX_IMAGE_UNIFORMS}",
                        Short(&variable.name)
                    );
                }
                require!(
                    components <= MAX_UNIFORM_COMPONENTS,
                    site,
                    "with `{}`, the {stage} uniforms pass the limit of {MAX_UNIFORM_COMPONENTS} components",
                    Short(&variable.name)
                );
            }
        }
        let (count, site) = (program.samplers().len(), joined.main.site);
        require!(
            count <= MAX_TEXTURE_IMAGE_UNITS,
            site,
            "the {stage} shader uses {count} samplers: the limit is {MAX_TEXTURE_IMAGE_UNITS}"
        );
        Ok(())
    }

    /// Adds those that are active to `list`. Returns the locations that shaders have given, to active ones or not.
    pub fn list(&self, list: &mut Vec<ActiveUniform>, leaves: &mut Leaves) -> Result<Vec<Range<usize>>> {
        let mut locations = Numbering::default();
        for Global { variable, site } in &self.globals.all {
            let is_free = variable
                .placement
                .location
                .is_none_or(|first| locations.choose(first..first + variable.kind.locations(Counting::Uniforms)));
            require!(is_free, site, "`{}` has the location of another uniform", Short(&variable.name));
        }
        let mut count: usize = locations.chosen().map(|range| range.len()).sum();
        for (Global { variable, site }, placed) in self.globals.all.iter().zip(&self.places) {
            let Some(Placed { bank, first, is_active: true, stages }) = *placed else { continue };
            // An array ends with the last element that is used (OpenGL 2.1, section 2.15.3).
            let kind = match variable.kind.as_array() {
                Some(array) => Type::array(array.element.clone(), Some(variable.usage.length.max(1))),
                None => variable.kind.clone(),
            };
            let mut location = variable.placement.location.unwrap_or_else(|| {
                let own = if bank == Bank::Program { kind.locations(Counting::Uniforms) } else { 0 };
                count += own;
                locations.take(own)
            });
            require!(
                count <= MAX_UNIFORM_LOCATIONS,
                site,
                "with `{}`, the uniforms pass the limit of {MAX_UNIFORM_LOCATIONS} locations",
                Short(&variable.name)
            );
            leaves.visit(variable.name.to_string(), &kind, *site, &mut |leaf, word| {
                let home =
                    if bank == Bank::Program { Home::Words { first: first + word, location } } else { Home::State };
                location += leaf.array_length.unwrap_or(1);
                list.push(ActiveUniform { leaf, home, stages });
            })?;
        }
        Ok(locations.chosen().collect())
    }
}
