//! Packs the components of a stage's own inputs that make a difference, and finds them in the stage before.

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    matching::{COLOURS, source_of},
    site::Result,
};
use crate::{
    glsl::{
        builtin::{self, Binding},
        dialect::rule,
        messages::Short,
        role::Role,
    },
    shader::{Builder, Interpolation, Method, Program, Slot, Stage, Value, limits::MAX_VARYING_COMPONENTS},
};
use std::collections::{BTreeSet, HashMap};

/// As many as `Slot::Varying` can name. Only those that survive optimising count against the real limit.
const MAX_MENTIONED: usize = 1024;

/// A word that a stage is to put out, and where.
#[derive(Clone, Copy)]
pub struct Export {
    pub source: GlobalWord,
    pub slot: Slot,
    pub component: u8,
}

impl Export {
    pub fn varying(source: GlobalWord, index: usize) -> Self {
        let (slot, component) = port(index);
        Self { source, slot, component }
    }

    /// `first` is the slot of the variable's first element.
    pub fn built_in(source: GlobalWord, first: Slot) -> Self {
        let (slot, component) = builtin::port(first, source.word);
        Self { source, slot, component }
    }

    /// The index of its component, if it is a varying.
    pub fn index(&self) -> Option<usize> {
        index_at(self.slot, self.component)
    }
}

/// Where the component with this index goes.
fn port(index: usize) -> (Slot, u8) {
    (Slot::Varying((index / 4) as u8), (index % 4) as u8)
}

fn index_at(slot: Slot, component: u8) -> Option<usize> {
    if let Slot::Varying(slot) = slot { Some(usize::from(slot) * 4 + usize::from(component)) } else { None }
}

pub fn too_many<T>(Global { variable, site }: &Global) -> Result<T> {
    let name = Short(&variable.name);
    Err(site.error(format!("with `{name}`, the varyings pass the limit of {MAX_VARYING_COMPONENTS} components")))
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
    let declared = joined.globals.all[global].variable.passage.interpolation;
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
        let vertices = joined.geometry.map_or(1, |layout| layout.input.vertices());
        let (first, size) = (self.0.len(), joined.size_of(global) / vertices);
        if first + size > MAX_MENTIONED {
            return too_many(&joined.globals.all[global]);
        }
        self.0.extend((0..size).map(|word| GlobalWord { global, word }));
        let of_vertex =
            |vertex| (first..first + size).map(port).map(move |(slot, at)| b.input_of_vertex(vertex, slot, at));
        Ok((0..vertices as u8).flat_map(of_vertex).collect())
    }

    /// Closes the gaps between the program's inputs. Returns what the stage before is to put out.
    pub fn pack(self, program: &mut Program, joined: &Joined, earlier: Option<&Joined>) -> Result<Vec<Export>> {
        let live = program.inputs().filter_map(|(slot, component)| index_at(slot, component));
        let live: BTreeSet<_> = live.map(|index| (interpolation(joined, self.0[index].global), index)).collect();
        if let Some(&(_, extra)) = live.iter().nth(MAX_VARYING_COMPONENTS) {
            return too_many(&joined.globals.all[self.0[extra].global]);
        }
        let (mut places, mut exports) = (HashMap::new(), Vec::new());
        let (mut next, mut current) = (0usize, Interpolation::default());
        for (interpolation, index) in live {
            if std::mem::replace(&mut current, interpolation) != interpolation {
                next = next.next_multiple_of(4);
            }
            if let (slot, 0) = port(next) {
                program.set_interpolation(slot, interpolation);
            }
            if let Some(earlier) = earlier {
                exports.push(Export::varying(find_source(self.0[index], joined, earlier)?, next));
            }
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
        Ok(exports)
    }
}

fn find_source(GlobalWord { global, word }: GlobalWord, later: &Joined, earlier: &Joined) -> Result<GlobalWord> {
    let Global { variable, site } = &later.globals.all[global];
    let will_do =
        |&index: &usize| earlier.globals.all[index].variable.usage.is_written || !earlier.has(rule::STRICT_VARYINGS);
    let global = source_of(global, later, earlier).filter(will_do).ok_or_else(|| {
        let (name, stage) = (Short(&variable.name), earlier.stage.name());
        site.error(format!("the varying `{name}` is read, but no {stage} shader writes it"))
    })?;
    Ok(GlobalWord { global, word })
}
