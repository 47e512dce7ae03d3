//! The locations that shaders give their varyings, and what other programs know those by (GLSL 4.50, section 4.4.1).

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    site::{Result, require},
};
use crate::{
    glsl::{
        connection::Label,
        messages::Short,
        role::Role,
        types::{Counting, Spot},
    },
    shader::limits::MAX_VARYING_COMPONENTS,
};
use std::collections::HashMap;

const MAX_LOCATIONS: usize = MAX_VARYING_COMPONENTS / 4;

fn spot(joined: &Joined, GlobalWord { global, word }: GlobalWord) -> Option<Spot> {
    let variable = joined.variable(global);
    let (first, kind) = (variable.placement.location?, variable.kind_in_vertex(joined.stage));
    let earlier_instances = match (word / kind.size(), variable.interface) {
        (0, _) | (_, None) => 0,
        (instance, Some(interface)) => {
            let members = joined.interfaces.all[interface].declared.members.iter();
            instance * members.map(|&member| joined.variable(member).kind.locations(Counting::Varyings)).sum::<usize>()
        }
    };
    let Spot { location, component } = kind.spot(word % kind.size(), Counting::Varyings);
    Some(Spot {
        location: first + earlier_instances + location,
        component: component + variable.placement.component.unwrap_or(0),
    })
}

pub fn by_location(joined: &Joined, word: GlobalWord) -> Option<Label> {
    let Spot { location, component } = spot(joined, word)?;
    Some(Label::Located { location, component, is_patch: joined.variable(word.global).passage.is_patch })
}

pub fn by_name(joined: &Joined, GlobalWord { global, word }: GlobalWord) -> Label {
    let variable = joined.variable(global);
    let block = variable.interface.map(|interface| joined.interfaces.all[interface].declared.name.clone());
    Label::Named { block, name: variable.name.clone(), word }
}

/// No two may have the same component, and those that share a location must be alike.
pub fn check(joined: &Joined) -> Result {
    let mut owners: HashMap<_, [Option<GlobalWord>; 4]> = HashMap::new();
    for (global, Global { variable, site }) in joined.globals.all.iter().enumerate() {
        if !matches!(variable.role, Role::Input | Role::Output)
            || !variable.role.is_varying(joined.stage)
            || variable.placement.location.is_none()
        {
            continue;
        }
        let name = Short(&variable.name);
        for word in joined.words_of(global) {
            let Some(Spot { location, component }) = spot(joined, word) else { continue };
            require!(location < MAX_LOCATIONS, site, "`{name}` passes the limit of {MAX_LOCATIONS} locations");
            let owners = owners
                .entry((variable.role, variable.passage.is_patch, variable.placement.stream, location))
                .or_default();
            for other in owners
                .iter()
                .flatten()
                .filter(|other| other.global != global)
                .map(|other| joined.variable(other.global))
            {
                let other_name = Short(&other.name);
                require!(
                    owners[component].is_none(),
                    site,
                    "`{name}` and `{other_name}` overlap at location {location}"
                );
                let [first, second] = [variable, other].map(|each| {
                    let (contents, passage) = (each.kind.contents(), each.passage);
                    (
                        each.kind.component().is_some(),
                        contents.has_integers,
                        contents.has_doubles,
                        passage.interpolation,
                        passage.is_per_sample,
                    )
                });
                require!(
                    first == second,
                    site,
                    "`{name}` and `{other_name}` share location {location}, but differ in type or qualifiers"
                );
            }
            owners[component] = Some(word);
        }
    }
    Ok(())
}
