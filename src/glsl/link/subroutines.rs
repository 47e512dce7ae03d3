//! The subroutines of a stage and the uniforms that name them: their indices and locations (OpenGL 4.5, section 7.9).

use super::{
    globals::Global,
    joined::{Definition, Joined},
    numbering::Numbering,
    site::{Result, require},
};
use crate::{
    glsl::{
        messages::Short,
        reflection::{SubroutineUniform, Subroutines},
        role::Role,
        types::Type,
    },
    shader::limits::{MAX_SUBROUTINE_LOCATIONS, MAX_SUBROUTINES},
};
use std::collections::HashMap;

/// What a call through a uniform chooses from.
pub struct Choices {
    /// Where the uniform starts in `Bank::Program`.
    pub first_word: usize,
    /// The index of each subroutine, and that of its definition.
    pub subroutines: Vec<(usize, usize)>,
}

/// Appends a word for each location to `words`, which names the first subroutine that fits. The choices are by global.
pub fn number(joined: &Joined, words: &mut Vec<u32>) -> Result<(Subroutines, HashMap<usize, Choices>)> {
    let definitions = indices(joined)?;
    let uniforms = joined.globals.all.iter().enumerate().filter(|(_, global)| global.variable.role == Role::Subroutine);
    let mut locations = Numbering::default();
    for (_, Global { variable, site }) in uniforms.clone() {
        let is_free =
            variable.placement.location.is_none_or(|first| locations.choose(first..first + variable.kind.size()));
        require!(is_free, site, "`{}` has the location of another subroutine uniform", Short(&variable.name));
    }

    let (first_word, mut listed, mut choices) = (words.len(), Vec::new(), HashMap::new());
    for (global, Global { variable, site }) in uniforms.filter(|(_, global)| global.variable.usage.is_mentioned) {
        let (name, size, limit) = (Short(&variable.name), variable.kind.size(), MAX_SUBROUTINE_LOCATIONS);
        let location = variable.placement.location.unwrap_or_else(|| locations.take(size));
        require!(location + size <= limit, site, "with `{name}`, the subroutine uniforms pass the limit of {limit}");
        let fits = |definition: usize| {
            let mut types =
                joined.definitions[definition].function.subroutine.iter().flat_map(|subroutine| &subroutine.types);
            types.any(|name| Type::Subroutine(name.clone()) == *variable.kind.innermost())
        };
        let fitting = definitions
            .iter()
            .enumerate()
            .filter_map(|(index, definition)| Some((index, definition.filter(|&each| fits(each))?)));
        let subroutines: Vec<_> = fitting.collect();
        require!(!subroutines.is_empty(), site, "no subroutine has the type of `{name}`");
        words.resize(words.len().max(first_word + location + size), 0);
        words[first_word + location..][..size].fill(subroutines[0].0 as u32);
        let compatible: Vec<_> = subroutines.iter().map(|&(index, _)| index).collect();
        add_parts(&mut listed, variable.name.to_string(), &variable.kind, location, &compatible);
        choices.insert(global, Choices { first_word: first_word + location, subroutines });
    }
    words.resize(first_word + locations.end(), 0);
    let names = definitions
        .iter()
        .map(|definition| definition.map(|index| joined.definitions[index].function.name.to_string()))
        .collect();
    Ok((Subroutines { names, uniforms: listed, words: first_word..words.len() }, choices))
}

/// By index: the definition that has it.
fn indices(joined: &Joined) -> Result<Vec<Option<usize>>> {
    let subroutines =
        joined.definitions.iter().enumerate().filter_map(|(number, definition)| {
            Some((number, definition, definition.function.subroutine.as_ref()?.index))
        });
    let (mut indices, mut definitions) = (Numbering::default(), Vec::new());
    for (_, Definition { function, site, .. }, index) in subroutines.clone() {
        require!(
            index.is_none_or(|index| indices.choose(index..index + 1)),
            site,
            "`{}` has the index of another subroutine",
            function.signature()
        );
    }
    for (number, Definition { function, site, .. }, index) in subroutines {
        let index = index.unwrap_or_else(|| indices.take(1));
        require!(
            index < MAX_SUBROUTINES,
            site,
            "with `{}`, the subroutines pass the limit of {MAX_SUBROUTINES}",
            function.signature()
        );
        definitions.resize(definitions.len().max(index + 1), None);
        definitions[index] = Some(number);
    }
    Ok(definitions)
}

/// An array of arrays is listed as its innermost arrays.
fn add_parts(listed: &mut Vec<SubroutineUniform>, name: String, kind: &Type, location: usize, compatible: &[usize]) {
    match kind.as_array().filter(|array| array.element.as_array().is_some()) {
        Some(array) => {
            for index in 0..array.length.unwrap_or(0) {
                add_parts(
                    listed,
                    format!("{name}[{index}]"),
                    &array.element,
                    location + index * array.element.size(),
                    compatible,
                );
            }
        }
        None => listed.push(SubroutineUniform {
            name,
            array_length: kind.array_length(),
            location,
            compatible: compatible.to_vec(),
        }),
    }
}
