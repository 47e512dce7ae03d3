//! What a link gives a program object: its executables, and its uniforms with their locations and values.

use super::texture::Target;
use crate::{
    glsl::{ActiveOutput, ActiveUniform, BasicType, Linked},
    shader::SamplerType,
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

impl Location {
    #[inline]
    pub fn words_per_element(&self) -> usize {
        usize::from(self.kind.columns * self.kind.rows)
    }
}

/// A sampler that some stage uses, and the texture unit that it names now.
#[derive(Clone, Copy)]
pub struct ActiveSampler {
    pub kind: SamplerType,
    pub unit: usize,
    word: usize,
}

impl ActiveSampler {
    pub fn target(&self) -> Target {
        self.kind.dimension.into()
    }
}

/// What a program's shaders read of it as they run.
#[derive(Default)]
pub struct UniformValues {
    pub words: Vec<u32>,
    /// By uniform block: its binding point.
    pub block_bindings: Vec<usize>,
}

impl UniformValues {
    pub const NONE: Self = Self { words: Vec::new(), block_bindings: Vec::new() };

    pub fn initial(linked: &Linked) -> Self {
        Self { words: linked.uniform_words.clone(), block_bindings: vec![0; linked.blocks.len()] }
    }
}

pub struct ProgramCode {
    pub linked: Linked,
    pub uniforms: UniformValues,
    /// The elements of an array follow each other.
    locations: Vec<Location>,
    /// By the name of a uniform.
    first_locations: BTreeMap<String, usize>,
}

impl ProgramCode {
    pub fn new(linked: Linked) -> Self {
        let (mut locations, mut first_locations) = (Vec::new(), BTreeMap::new());
        for (uniform, ActiveUniform { name, kind, array_length, first_word, .. }) in linked.uniforms.iter().enumerate()
        {
            let Some(first_word) = *first_word else { continue };
            first_locations.insert(name.clone(), locations.len());
            let first = Location { uniform, kind: *kind, first_word, elements_left: *array_length };
            locations.extend((0..array_length.unwrap_or(1)).map(|element| Location {
                first_word: first_word + element * first.words_per_element(),
                elements_left: array_length.map(|length| length - element),
                ..first
            }));
        }
        Self { uniforms: UniformValues::initial(&linked), linked, locations, first_locations }
    }

    #[inline]
    pub fn location(&self, location: i32) -> Option<Location> {
        self.locations.get(usize::try_from(location).ok()?).copied()
    }

    /// The location of a uniform such as `lights[1].colour`, or of an element such as `weights[3]`.
    pub fn find_uniform(&self, name: &str) -> Option<usize> {
        let (name, element) = split_subscript(name)?;
        let first = *self.first_locations.get(name)?;
        Some(first + checked_element(element, self.locations[first].elements_left)?)
    }

    /// The location of an attribute or of one of its elements.
    pub fn find_attribute(&self, name: &str) -> Option<usize> {
        let (name, element) = split_subscript(name)?;
        let attribute = self.linked.attributes.iter().find(|attribute| attribute.name == name)?;
        let element = checked_element(element, attribute.array_length)?;
        Some(attribute.location? + element * usize::from(attribute.kind.columns))
    }

    /// A fragment shader's output, and the element of it that `name` means.
    pub fn find_output(&self, name: &str) -> Option<(&ActiveOutput, usize)> {
        let (name, element) = split_subscript(name)?;
        let output = self.linked.outputs.iter().find(|output| output.name == name)?;
        Some((output, checked_element(element, output.array_length)?))
    }

    /// One that several stages use comes once for each.
    pub fn samplers(&self) -> impl Iterator<Item = ActiveSampler> + Clone {
        self.linked.stages.present().flat_map(|(_, stage)| &stage.samplers).map(|sampler| {
            let word = sampler.unit_word as usize;
            ActiveSampler { kind: sampler.kind, unit: self.uniforms.words[word] as usize, word }
        })
    }

    /// For messages.
    #[cold]
    pub fn sampler_name(&self, sampler: &ActiveSampler) -> String {
        let Some(location) = self.locations.iter().find(|location| location.first_word == sampler.word) else {
            return String::new();
        };
        let uniform = &self.linked.uniforms[location.uniform];
        match uniform.array_length.zip(location.elements_left) {
            Some((length, left)) => format!("{}[{}]", uniform.name, length - left),
            None => uniform.name.clone(),
        }
    }
}

/// Takes the last subscript off a name. It is decimal, with no sign, space or leading zero (OpenGL 4.6, section 7.3.1).
fn split_subscript(name: &str) -> Option<(&str, Option<usize>)> {
    let Some((array, subscript)) = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) else {
        return Some((name, None));
    };
    let element = subscript.parse::<usize>().ok().filter(|element| element.to_string() == subscript)?;
    Some((array, Some(element)))
}

/// Only an array takes a subscript. With none, a name means the first element.
fn checked_element(element: Option<usize>, array_length: Option<usize>) -> Option<usize> {
    element.map_or(Some(0), |element| (element < array_length?).then_some(element))
}
