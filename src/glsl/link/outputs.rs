//! Gives the outputs that a fragment shader declares their locations (OpenGL 3.3, section 3.9.2).

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    site::{Result, require},
    varyings::Export,
};
use crate::{
    glsl::{
        messages::Short,
        reflection::{ActiveOutput, OutputBinding},
        role::Role,
        unit::{Location, Variable},
    },
    shader::{
        Slot,
        limits::{MAX_DRAW_BUFFERS, MAX_DUAL_SOURCE_DRAW_BUFFERS},
    },
};
use std::cmp::Reverse;

/// That which the shader or the GL has given it. An array also goes by the name of its first element.
fn given_location(variable: &Variable, bindings: &[OutputBinding]) -> Option<Location> {
    let is_array = variable.kind.as_array().is_some();
    let binding = bindings.iter().rfind(|binding| {
        binding.name.strip_prefix(&*variable.name).is_some_and(|rest| rest.is_empty() || is_array && rest == "[0]")
    });
    variable.location.or(binding.map(|binding| Location { first: binding.location, index: binding.index.min(1) }))
}

pub fn locate(fragment: &Joined, bindings: &[OutputBinding]) -> Result<(Vec<ActiveOutput>, Vec<Export>)> {
    let globals = fragment.globals.all.iter().enumerate();
    let active =
        globals.filter(|(_, global)| global.variable.role == Role::Output && global.variable.usage.is_mentioned);
    let mut active: Vec<_> =
        active.map(|(index, global)| (index, given_location(&global.variable, bindings))).collect();
    // Arrays need the longest gaps.
    active.sort_by_key(|&(index, given)| {
        (given.is_none(), Reverse(fragment.globals.all[index].variable.kind.array_length()))
    });
    let has_second_source = active.iter().any(|(_, given)| given.is_some_and(|given| given.index == 1));
    let limit = if has_second_source { MAX_DUAL_SOURCE_DRAW_BUFFERS } else { MAX_DRAW_BUFFERS };

    let (mut outputs, mut exports, mut taken) = (Vec::new(), Vec::new(), [[false; MAX_DRAW_BUFFERS]; 2]);
    for (global, given) in active {
        let Global { variable, site } = &fragment.globals.all[global];
        let (name, array_length) = (Short(&variable.name), variable.kind.array_length());
        let length = array_length.unwrap_or(1);
        let is_free = |Location { first, index }: Location| {
            let places = taken[index][..limit].get(first..).and_then(|rest| rest.get(..length));
            places.is_some_and(|places| !places.contains(&true))
        };
        let free = (0..limit).map(|first| Location { first, index: 0 }).find(|&location| is_free(location));
        let location = given.or(free);
        let location = location.ok_or_else(|| {
            site.error(format!("there is no room for the output `{name}`: the limit is {limit} locations"))
        })?;
        let Location { first, index } = location;
        require!(is_free(location), site, "there is no room for the output `{name}` at location {first}");
        taken[index][first..first + length].fill(true);
        outputs.push(ActiveOutput { name: variable.name.to_string(), array_length, location: first, index });

        let rows = variable.kind.without_array().size();
        exports.extend((0..variable.used_size()).filter(|_| variable.usage.is_written).map(|word| Export {
            source: GlobalWord { global, word },
            slot: if index == 1 { Slot::SecondSource } else { Slot::FragmentData((first + word / rows) as u8) },
            component: (word % rows) as u8,
        }));
    }
    Ok((outputs, exports))
}
