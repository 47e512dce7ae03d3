//! Gives the active attributes their locations (OpenGL 3.3, section 2.11.3).
//!
//! Which are active is only known once the program is optimised. Until then those without a binding have slots past the
//! real ones.

use super::{
    globals::Global,
    resources::Listed,
    site::{Result, require},
};
use crate::{
    glsl::{
        builtin::Binding,
        messages::Short,
        role::Role,
        types::{Counting, Spot},
    },
    shader::{Builder, Program, Slot, Value, attribute, limits::MAX_VERTEX_ATTRIBUTES},
};
use std::{cmp::Reverse, collections::HashSet};

struct Attribute<'a> {
    global: Global<'a>,
    /// Among the stage's globals.
    index: usize,
    location: Option<usize>,
    /// By element and column.
    slots: Vec<Slot>,
}

pub struct Attributes<'a> {
    bindings: &'a [(String, usize)],
    mentioned: Vec<Attribute<'a>>,
    next_slot: usize,
}

impl<'a> Attributes<'a> {
    pub fn new(bindings: &'a [(String, usize)]) -> Self {
        Self { bindings, mentioned: Vec::new(), next_slot: attribute::COUNT }
    }

    /// The words of an attribute that has not been mentioned before.
    pub fn add(&mut self, b: &Builder, index: usize, global: &Global<'a>) -> Result<Vec<Value>> {
        let Global { variable, site } = global;
        let columns = variable.kind.locations(Counting::Attributes);
        let bound = self.bindings.iter().rfind(|(name, _)| variable.goes_by(name)).map(|&(_, location)| location);
        let location = variable.placement.location.or(bound);
        let slots: Vec<Slot> = match (variable.role, location) {
            (Role::BuiltIn(Binding::Input(slot)), _) => vec![slot],
            (_, Some(first)) if first.saturating_add(columns) <= MAX_VERTEX_ATTRIBUTES => {
                (first..first + columns).map(slot_at).collect()
            }
            _ => {
                self.next_slot += columns;
                require!(self.next_slot <= 256, site, "{}", no_room(global));
                (self.next_slot - columns..self.next_slot).map(|index| Slot::Attribute(index as u8)).collect()
            }
        };
        let input = |word| {
            let Spot { location, component } = variable.kind.spot(word, Counting::Attributes);
            match (slots[location], component + variable.placement.component.unwrap_or(0)) {
                (Slot::Attribute(attribute), component @ 4..) => {
                    b.input(Slot::AttributeRest(attribute), component as u8 - 4)
                }
                (slot, component) => b.input(slot, component as u8),
            }
        };
        let words = (0..variable.kind.size()).map(input).collect();
        self.mentioned.push(Attribute { global: global.clone(), index, location, slots });
        Ok(words)
    }

    pub fn assign(&mut self, program: &mut Program) -> Result<Vec<Listed>> {
        let live: HashSet<Slot> = program.inputs().map(|(slot, _)| first_half(slot)).collect();
        let mut active = std::mem::take(&mut self.mentioned);
        active.retain(|attribute| attribute.slots.iter().any(|slot| live.contains(slot)));
        active.sort_by_key(|attribute| attribute.global.site.position);

        let mut taken: HashSet<Slot> = active.iter().flat_map(|attribute| attribute.slots.iter().copied()).collect();
        let mut generic: Vec<_> = active.iter_mut().filter(|each| each.global.variable.role == Role::Input).collect();
        // Arrays and matrices need the longest gaps.
        generic.sort_by_key(|attribute| Reverse(attribute.slots.len()));
        let mut moves = Vec::new();
        for Attribute { global, location, slots, .. } in generic {
            let mut firsts = 0..(MAX_VERTEX_ATTRIBUTES + 1).saturating_sub(slots.len());
            if let Some(bound) = location {
                let name = Short(&global.variable.name);
                require!(
                    firsts.contains(bound),
                    global.site,
                    "the attribute `{name}` does not fit at location {bound}"
                );
                continue;
            }
            let slots_from = |first: usize| (first..first + slots.len()).map(slot_at);
            let first = firsts.find(|&first| slots_from(first).all(|slot| !taken.contains(&slot)));
            let first = *location.insert(first.ok_or_else(|| global.site.error(no_room(global)))?);
            taken.extend(slots_from(first));
            moves.extend(slots.iter().copied().zip(slots_from(first)));
        }
        program.move_inputs(|slot, component| match (slot, moves.iter().find(|(from, _)| *from == first_half(slot))) {
            (Slot::AttributeRest(_), Some(&(_, Slot::Attribute(to)))) => (Slot::AttributeRest(to), component),
            (_, moved) => (moved.map_or(slot, |&(_, to)| to), component),
        });
        let describe = |Attribute { global, index, location, .. }| Listed {
            global: index,
            location: location.filter(|_| global.variable.role == Role::Input),
            index: None,
        };
        Ok(active.into_iter().map(describe).collect())
    }
}

fn first_half(slot: Slot) -> Slot {
    if let Slot::AttributeRest(attribute) = slot { Slot::Attribute(attribute) } else { slot }
}

fn slot_at(location: usize) -> Slot {
    Slot::Attribute(attribute::generic(location) as u8)
}

fn no_room(global: &Global) -> String {
    let name = Short(&global.variable.name);
    format!("there is no room for the attribute `{name}`: the limit is {MAX_VERTEX_ATTRIBUTES} locations")
}
