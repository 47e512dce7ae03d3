//! What a link gives a program object: its executables, and its uniforms with their locations and values.

use super::texture::Target;
use crate::{
    glsl::{ActiveBlock, ActiveUniform, BasicType, Home, Leaf, Linked, Recipe, find_element},
    shader::{SamplerType, Stage},
};
use std::collections::BTreeMap;

/// What a uniform's location stands for: the uniform, or one element of it if it is an array.
#[derive(Clone, Copy)]
pub struct Location {
    /// Its place among the active uniforms.
    pub uniform: usize,
    pub kind: BasicType,
    pub first_word: usize,
    /// For an array, how many elements there are from this one on.
    pub elements_left: Option<usize>,
}

/// A sampler that some stage uses, and the texture unit that it names now.
#[derive(Clone, Copy)]
pub struct ActiveSampler<'a> {
    pub kind: SamplerType,
    pub unit: usize,
    code: &'a ProgramCode,
    word: usize,
}

impl ActiveSampler<'_> {
    pub fn target(&self) -> Target {
        self.kind.dimension.into()
    }

    /// For messages.
    #[cold]
    pub fn name(&self) -> String {
        let Some(location) = self.code.locations.iter().flatten().find(|location| location.first_word == self.word)
        else {
            return String::new();
        };
        let Leaf { name, array_length, .. } = &self.code.linked.uniforms[location.uniform].leaf;
        match array_length.zip(location.elements_left) {
            Some((length, left)) => format!("{name}[{}]", length - left),
            None => name.clone(),
        }
    }
}

/// What a program's shaders read of it as they run.
#[derive(Default)]
pub struct UniformValues {
    pub words: Vec<u32>,
    /// By uniform block: its binding point.
    pub block_bindings: Vec<usize>,
    /// Likewise by storage block.
    pub storage_bindings: Vec<usize>,
}

impl UniformValues {
    pub const NONE: Self = Self { words: Vec::new(), block_bindings: Vec::new(), storage_bindings: Vec::new() };

    pub fn initial(linked: &Linked) -> Self {
        let bindings = |blocks: &[ActiveBlock]| blocks.iter().map(|block| block.binding).collect();
        Self {
            words: linked.uniform_words.clone(),
            block_bindings: bindings(&linked.blocks),
            storage_bindings: bindings(&linked.storage_blocks),
        }
    }
}

pub struct ProgramCode {
    pub linked: Linked,
    pub uniforms: UniformValues,
    pub recipe: Recipe,
    pub has_subroutines: bool,
    /// Whether any stage stores, or has images.
    pub needs_order: bool,
    /// Whether its samplers are of several types, which must then have different units.
    pub mixes_samplers: bool,
    /// The elements of an array follow each other.
    locations: Vec<Option<Location>>,
    /// By the name of a uniform.
    first_locations: BTreeMap<String, usize>,
}

impl ProgramCode {
    pub fn new(linked: Linked, recipe: Recipe) -> Self {
        let (mut locations, mut first_locations) = (Vec::new(), BTreeMap::new());
        for (uniform, ActiveUniform { leaf, home, .. }) in linked.uniforms.iter().enumerate() {
            let (&Leaf { ref name, kind, array_length }, &Home::Words { first, location }) = (leaf, home) else {
                continue;
            };
            let length = array_length.unwrap_or(1);
            first_locations.insert(name.clone(), location);
            locations.resize(locations.len().max(location + length), None);
            for (element, place) in locations[location..][..length].iter_mut().enumerate() {
                let elements_left = array_length.map(|length| length - element);
                *place = Some(Location { uniform, kind, first_word: first + element * kind.size(), elements_left });
            }
        }
        let needs_order = linked.stages.present().any(|(_, program)| program.memory.needs_order());
        let kinds = || linked.stages.present().flat_map(|(_, program)| &program.samplers).map(|sampler| sampler.kind);
        let mixes_samplers = kinds().zip(kinds().skip(1)).any(|(kind, next)| kind != next);
        let has_subroutines = Stage::ALL.iter().any(|&stage| !linked.subroutines[stage].words.is_empty());
        Self {
            uniforms: UniformValues::initial(&linked),
            needs_order,
            mixes_samplers,
            linked,
            recipe,
            has_subroutines,
            locations,
            first_locations,
        }
    }

    #[inline]
    pub fn location(&self, location: i32) -> Option<Location> {
        *self.locations.get(usize::try_from(location).ok()?)?
    }

    /// Whether a value for a location that has no active uniform is dropped without an error.
    pub fn ignores(&self, location: i32) -> bool {
        location == -1 || self.linked.given_locations.iter().any(|range| range.contains(&(location as usize)))
    }

    /// The location of a uniform such as `lights[1].colour`, or of an element such as `weights[3]`.
    pub fn find_uniform(&self, name: &str) -> Option<usize> {
        let find = |name: &str| {
            self.first_locations.get(name).and_then(|&first| Some((first, self.locations[first]?.elements_left)))
        };
        find_element(name, find).map(|(first, element)| first + element)
    }

    pub fn samplers(&self, stage: Stage) -> impl Iterator<Item = ActiveSampler<'_>> + Clone {
        self.linked.stages[stage].iter().flat_map(|stage| &stage.samplers).map(|sampler| {
            let word = sampler.unit_word as usize;
            ActiveSampler { kind: sampler.kind, unit: self.uniforms.words[word] as usize, code: self, word }
        })
    }
}
