//! The global variables that several shaders declare, and the rules by which they are one (GLSL 3.30, section 4.2).

use super::site::{Result, Site, require};
use crate::glsl::{
    code::InterfaceId,
    interface::agree,
    messages::Short,
    placement::Placement,
    qualifiers::Passage,
    role::Role,
    types::{Structure, Type},
    unit::{Initialiser, Variable},
};
use std::{collections::HashMap, sync::Arc};

/// Compares the types of different shaders, in which structures are the same if their names and fields are.
#[derive(Default)]
pub struct TypeMatcher {
    /// Without it, structures of structures would take exponential time.
    known: HashMap<[*const Structure; 2], bool>,
    ignores_names: bool,
}

impl TypeMatcher {
    /// For outputs and inputs, whose structures may have other names (OpenGL 4.5, section 7.4.1).
    pub fn between_stages() -> Self {
        Self { ignores_names: true, ..Self::default() }
    }
    pub fn are_same(&mut self, first: &Type, second: &Type) -> bool {
        match (first, second) {
            (Type::Array(first), Type::Array(second)) => {
                first.length == second.length && self.are_same(&first.element, &second.element)
            }
            (Type::Structure(first), Type::Structure(second)) => {
                let key = [first, second].map(Arc::as_ptr);
                if let Some(&known) = self.known.get(&key) {
                    return known;
                }
                let mut fields = first.fields.iter().zip(&second.fields);
                let are_same = (first.name == second.name || self.ignores_names)
                    && first.fields.len() == second.fields.len()
                    && fields
                        .all(|(first, second)| first.name == second.name && self.are_same(&first.kind, &second.kind));
                self.known.insert(key, are_same);
                are_same
            }
            _ => first == second,
        }
    }
}

#[derive(Clone)]
pub struct Global<'a> {
    /// Its `interface` is an index among those of the stage.
    pub variable: Variable,
    /// Its first declaration.
    pub site: Site<'a>,
}

/// One word of one of a stage's globals. In an array of vertices, it counts within one vertex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlobalWord {
    pub global: usize,
    pub word: usize,
}

/// Variables by name, in the order of their first declarations.
#[derive(Default)]
pub struct Globals<'a> {
    pub all: Vec<Global<'a>>,
    by_name: HashMap<Arc<str>, usize>,
    /// Those that are reached through an instance name.
    by_instance: HashMap<(InterfaceId, Arc<str>), usize>,
}

impl<'a> Globals<'a> {
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn find(&self, name: &str) -> Option<&Global<'a>> {
        self.index_of(name).map(|index| &self.all[index])
    }

    /// Returns its index.
    pub fn add(&mut self, variable: &Variable, site: Site<'a>, types: &mut TypeMatcher) -> Result<usize> {
        let index = *self.by_name.entry(variable.name.clone()).or_insert(self.all.len());
        self.add_at(index, variable, site, types)
    }

    /// Like `add`, for a member of an interface block that has an instance name.
    pub fn add_member(
        &mut self,
        interface: InterfaceId,
        variable: &Variable,
        site: Site<'a>,
        types: &mut TypeMatcher,
    ) -> Result<usize> {
        let index = *self.by_instance.entry((interface, variable.name.clone())).or_insert(self.all.len());
        self.add_at(index, variable, site, types)
    }

    fn add_at(&mut self, index: usize, variable: &Variable, site: Site<'a>, types: &mut TypeMatcher) -> Result<usize> {
        match self.all.get_mut(index) {
            Some(earlier) => merge(&mut earlier.variable, variable, site, types)?,
            None => self.all.push(Global { variable: variable.clone(), site }),
        }
        Ok(index)
    }

    pub fn settle_lengths(&mut self) {
        self.all.iter_mut().for_each(|global| global.variable.settle_length());
    }
}

pub fn require_same_types(name: &str, here: &Type, there: &Type, site: Site, types: &mut TypeMatcher) -> Result {
    if types.are_same(here, there) {
        return Ok(());
    }
    let (name, here, there) = (Short(name), here.to_string(), there.to_string());
    require!(here == there, site, "`{name}` is {here} here, but {there} in another shader");
    Err(site.error(format!("`{name}` is {here}, which has other fields in another shader")))
}

/// Gives `merged` the type that both declarations agree on.
pub fn merge_types(merged: &mut Variable, other: &Variable, site: Site, types: &mut TypeMatcher) -> Result {
    let name = Short(&other.name);
    let are_alike_arrays = match (merged.kind.as_array(), other.kind.as_array()) {
        (Some(first), Some(second)) if first.length.is_none() || second.length.is_none() => {
            types.are_same(&first.element, &second.element)
        }
        _ => false,
    };
    if !are_alike_arrays {
        require_same_types(&other.name, &other.kind, &merged.kind, site, types)?;
    }
    if merged.kind.lacks_length() {
        merged.kind = other.kind.clone();
    }
    merged.usage.length = merged.usage.length.max(other.usage.length);
    if let Some(length) = merged.kind.array_length() {
        let used = merged.usage.length;
        require!(
            used <= length,
            site,
            "`{name}` has {length} elements in one shader, and the index {} in another",
            used - 1
        );
    }
    Ok(())
}

fn merge(merged: &mut Variable, other: &Variable, site: Site, types: &mut TypeMatcher) -> Result {
    let name = Short(&other.name);
    if let Role::BuiltIn(_) = other.role {
        // Only the shaders that care declare it again.
        if merged.passage == Passage::default() {
            merged.passage = other.passage;
        }
    } else {
        let qualifiers = |each: &Variable| {
            (each.role, each.is_const, each.passage, each.has_row_major_matrices(), each.placement.stream)
        };
        require!(qualifiers(merged) == qualifiers(other), site, "`{name}` has other qualifiers in another shader");
        require!(merged.interface == other.interface, site, "`{name}` is in another interface block in another shader");
    }
    merge_placements(&mut merged.placement, other.placement)
        .map_err(|what| site.error(format!("`{name}` has another {what} in another shader")))?;
    merge_types(merged, other, site, types)?;
    match (&merged.initialiser, &other.initialiser) {
        (_, Initialiser::None) => {}
        (Initialiser::None, initialiser) => merged.initialiser = initialiser.clone(),
        (Initialiser::Constant(first), Initialiser::Constant(second)) => {
            require!(first == second, site, "`{name}` has another value in another shader");
        }
        _ => return Err(site.error(format!("`{name}` is initialised in several shaders, and not only with constants"))),
    }
    merged.usage.is_mentioned |= other.usage.is_mentioned;
    merged.usage.is_written |= other.usage.is_written;
    merged.usage.is_indexed |= other.usage.is_indexed;
    merged.usage.is_interpolated_at |= other.usage.is_interpolated_at;
    Ok(())
}

/// A declaration may leave out what another says. Fails with the name of what they disagree on.
fn merge_placements(merged: &mut Placement, other: Placement) -> std::result::Result<(), &'static str> {
    let agreements = [
        ("location", agree(&mut merged.location, other.location)),
        ("component", agree(&mut merged.component, other.component)),
        ("index", agree(&mut merged.index, other.index)),
        ("binding", agree(&mut merged.binding, other.binding)),
        ("offset", agree(&mut merged.offset, other.offset)),
        ("`xfb_offset`", agree(&mut merged.capture, other.capture)),
        ("format", agree(&mut merged.format, other.format)),
    ];
    agreements.into_iter().find(|&(_, agrees)| !agrees).map_or(Ok(()), |(what, _)| Err(what))
}
