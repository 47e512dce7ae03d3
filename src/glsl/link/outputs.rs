//! Gives the outputs that a fragment shader declares their locations (OpenGL 4.5, section 15.2.3).

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    ports::Tie,
    resources::Listed,
    site::{Result, require},
};
use crate::{
    glsl::{messages::Short, options::OutputBinding, role::Role, types::Component, unit::Variable},
    shader::{
        Slot,
        limits::{MAX_DRAW_BUFFERS, MAX_DUAL_SOURCE_DRAW_BUFFERS},
    },
};
use std::cmp::Reverse;

#[derive(Clone, Copy)]
struct Location {
    first: usize,
    /// Which of blending's two sources it is.
    index: usize,
}

/// That which the shader or the GL has given it.
fn given_location(variable: &Variable, bindings: &[OutputBinding]) -> Option<Location> {
    let binding = bindings.iter().rfind(|binding| variable.goes_by(&binding.name));
    let declared =
        variable.placement.location.map(|first| Location { first, index: variable.placement.index.unwrap_or(0) });
    declared.or(binding.map(|binding| Location { first: binding.location, index: binding.index.min(1) }))
}

/// What each component of a location holds.
type Taken = [Option<Component>; 4];

pub fn locate(fragment: &Joined, bindings: &[OutputBinding]) -> Result<(Vec<Listed>, Vec<Tie>)> {
    let (own, built_in): (Vec<_>, Vec<_>) =
        fragment.mentioned(Role::Output).partition(|&global| fragment.variable(global).role == Role::Output);
    let mut own: Vec<_> =
        own.into_iter().map(|global| (global, given_location(fragment.variable(global), bindings))).collect();
    // Arrays need the longest gaps.
    own.sort_by_key(|&(global, given)| (given.is_none(), Reverse(fragment.variable(global).kind.element_count())));
    let has_second_source = own.iter().any(|(_, given)| given.is_some_and(|given| given.index == 1));
    let limit = if has_second_source { MAX_DUAL_SOURCE_DRAW_BUFFERS } else { MAX_DRAW_BUFFERS };

    let (mut listed, mut exports, mut taken) = (Vec::new(), Vec::new(), [[Taken::default(); MAX_DRAW_BUFFERS]; 2]);
    for (global, given) in own {
        let Global { variable, site } = &fragment.globals.all[global];
        let (name, length, rows) =
            (Short(&variable.name), variable.kind.element_count(), variable.kind.innermost().size());
        let (kind, start) = (variable.kind.component(), variable.placement.component.unwrap_or(0));
        let is_free = |Location { first, index }: Location| {
            let has_room = |place: &Taken| match given {
                Some(_) => {
                    place[start..start + rows].iter().all(Option::is_none)
                        && place.iter().all(|other| other.is_none() || *other == kind)
                }
                None => *place == Taken::default(),
            };
            taken[index][..limit]
                .get(first..)
                .and_then(|rest| rest.get(..length))
                .is_some_and(|places| places.iter().all(has_room))
        };
        let free = (0..limit).map(|first| Location { first, index: 0 }).find(|&location| is_free(location));
        let location = given.or(free).ok_or_else(|| {
            site.error(format!("there is no room for the output `{name}`: the limit is {limit} locations"))
        })?;
        let Location { first, index } = location;
        require!(is_free(location), site, "there is no room for the output `{name}` at location {first}");
        taken[index][first..first + length].iter_mut().for_each(|place| place[start..start + rows].fill(kind));
        listed.push(Listed { global, location: Some(first), index: Some(index) });
        exports.extend((0..variable.used_size()).filter(|_| variable.usage.is_written).map(|word| Tie {
            word: GlobalWord { global, word },
            slot: if index == 1 { Slot::SecondSource } else { Slot::FragmentData((first + word / rows) as u8) },
            component: (start + word % rows) as u8,
        }));
    }
    listed.extend(built_in.into_iter().map(|global| Listed { global, location: None, index: None }));
    Ok((listed, exports))
}
