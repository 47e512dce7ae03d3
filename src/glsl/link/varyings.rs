//! Packs the components of a geometry or fragment stage's own inputs that make a difference.

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    matching::COLOURS,
    ports::{Tie, too_many},
    site::Result,
};
use crate::{
    glsl::{builtin::Binding, role::Role},
    shader::{Builder, Interpolation, Method, Program, Slot, Stage, Value, limits::MAX_VARYING_COMPONENTS},
};
use std::collections::{BTreeSet, HashMap};

/// As many as `Slot::Varying` can name. Only those that survive optimising count against the real limit.
const MAX_MENTIONED: usize = 1024;

/// Where the component with this index goes.
fn port(index: usize) -> (Slot, u8) {
    (Slot::Varying((index / 4) as u8), (index % 4) as u8)
}

fn index_at(slot: Slot, component: u8) -> Option<usize> {
    if let Slot::Varying(slot) = slot { Some(usize::from(slot) * 4 + usize::from(component)) } else { None }
}

/// For a stage that writes colours.
pub fn colour_interpolations(joined: &Joined) -> [Interpolation; 2] {
    COLOURS.map(|(_, sides)| {
        let declared = sides.iter().filter_map(|side| joined.globals.find(side));
        declared.map(|global| global.variable.passage.interpolation).max().unwrap_or_default()
    })
}

/// What decides which inputs of the stage can share a slot.
fn interpolation(joined: &Joined, global: usize) -> Interpolation {
    let variable = joined.variable(global);
    let mut declared = variable.passage.interpolation;
    // Its other values are worked out from that at the pixel's centre.
    declared.is_centroid &= !variable.usage.is_interpolated_at;
    match declared.method {
        _ if joined.stage != Stage::Fragment => Interpolation::default(),
        Method::Flat => Interpolation { is_centroid: false, ..declared },
        Method::Smooth => Interpolation { method: Method::Unqualified, ..declared },
        Method::Unqualified | Method::NoPerspective => declared,
    }
}

/// What a stage has mentioned, by component. The words are those of one vertex.
#[derive(Default)]
pub struct Varyings(Vec<GlobalWord>);

impl Varyings {
    /// The words of an input that has not been mentioned before.
    pub fn add(&mut self, b: &Builder, joined: &Joined, global: usize) -> Result<Vec<Value>> {
        let (vertices, words) = (joined.vertices_of(global).unwrap_or(1), joined.words_of(global));
        let (first, size) = (self.0.len(), words.len());
        if first + size > MAX_MENTIONED {
            return too_many(&joined.globals.all[global]);
        }
        self.0.extend(words);
        let of_vertex =
            |vertex| (first..first + size).map(port).map(move |(slot, at)| b.input_of_vertex(vertex, slot, at));
        Ok((0..vertices as u8).flat_map(of_vertex).collect())
    }

    /// Closes the gaps between the program's inputs. Returns what it imports.
    pub fn pack(self, program: &mut Program, joined: &Joined) -> Result<Vec<Tie>> {
        let live = program.inputs().filter_map(|(slot, component)| index_at(slot, component));
        let live: BTreeSet<_> = live.map(|index| (interpolation(joined, self.0[index].global), index)).collect();
        if let Some(&(_, extra)) = live.iter().nth(MAX_VARYING_COMPONENTS) {
            return too_many(&joined.globals.all[self.0[extra].global]);
        }
        let (mut places, mut imports) = (HashMap::new(), Vec::new());
        let (mut next, mut current) = (0usize, Interpolation::default());
        for (interpolation, index) in live {
            if std::mem::replace(&mut current, interpolation) != interpolation {
                next = next.next_multiple_of(4);
            }
            if let (slot, 0) = port(next) {
                program.set_interpolation(slot, interpolation);
            }
            imports.push(Tie::numbered(self.0[index], Slot::Varying, next));
            places.insert(index, next);
            next += 1;
        }
        program.move_inputs(|slot, component| {
            index_at(slot, component).map_or((slot, component), |index| port(places[&index]))
        });
        for Global { variable, .. } in joined.globals.all.iter().filter(|_| joined.stage == Stage::Fragment) {
            if let Role::BuiltIn(Binding::Input(slot @ (Slot::Colour | Slot::SecondaryColour))) = variable.role {
                program.set_interpolation(slot, variable.passage.interpolation);
            }
        }
        Ok(imports)
    }
}
