//! Ties between the words of a stage's globals and the places where they enter or leave its program.

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    locations::{by_location, by_name},
    site::Result,
};
use crate::{
    glsl::{builtin, connection::Label, dialect::rule, messages::Short, role::Role},
    shader::{
        Slot,
        limits::{MAX_PATCH_COMPONENTS, MAX_VARYING_COMPONENTS},
    },
};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Tie {
    pub word: GlobalWord,
    pub slot: Slot,
    pub component: u8,
}

impl Tie {
    /// To the component with this index among all the slots of one kind.
    pub fn numbered(word: GlobalWord, slot: fn(u8) -> Slot, index: usize) -> Self {
        Self { word, slot: slot((index / 4) as u8), component: (index % 4) as u8 }
    }

    /// `first` is the slot of the variable's first element.
    pub fn built_in(word: GlobalWord, first: Slot) -> Self {
        let (slot, component) = builtin::port(first, word.word);
        Self { word, slot, component }
    }

    pub fn port(&self) -> (Slot, u8) {
        (self.slot, self.component)
    }
}

pub fn too_many<T>(Global { variable, site }: &Global) -> Result<T> {
    let (name, limit) =
        (Short(&variable.name), if variable.passage.is_patch { MAX_PATCH_COMPONENTS } else { MAX_VARYING_COMPONENTS });
    Err(site.error(format!("with `{name}`, the varyings pass the limit of {limit} components")))
}

/// The stage's own inputs or outputs that are mentioned, if there are not too many.
pub fn own_varyings(joined: &Joined, role: Role) -> Result<Vec<usize>> {
    let (mut of_vertex, mut of_patch) = (0, 0);
    let own: Vec<usize> = joined.mentioned(role).filter(|&global| joined.variable(global).role == role).collect();
    for &global in &own {
        *if joined.variable(global).passage.is_patch { &mut of_patch } else { &mut of_vertex } +=
            joined.words_of(global).len();
        if of_vertex > MAX_VARYING_COMPONENTS || of_patch > MAX_PATCH_COMPONENTS {
            return too_many(&joined.globals.all[global]);
        }
    }
    Ok(own)
}

/// What the stage's own inputs are known by.
pub fn wanted(joined: &Joined, imports: &[Tie]) -> Vec<(Label, (Slot, u8))> {
    imports
        .iter()
        .map(|tie| (by_location(joined, tie.word).unwrap_or_else(|| by_name(joined, tie.word)), tie.port()))
        .collect()
}

/// The words of its own outputs that a stage is to put out. The built-in ones come on top.
#[derive(Default)]
pub struct Exports {
    pub ties: Vec<Tie>,
    /// Where transform feedback can find each.
    ports: HashMap<GlobalWord, (Slot, u8)>,
    offered: usize,
}

impl Exports {
    pub fn of(ties: Vec<Tie>) -> Self {
        Self { ports: ties.iter().map(|tie| (tie.word, tie.port())).collect(), ties, offered: 0 }
    }

    /// Those that the `later` stage imports.
    pub fn for_stage(later: &Joined, imports: &[Tie], earlier: &Joined) -> Result<Self> {
        let will_do = |&index: &usize| earlier.variable(index).usage.is_written || !earlier.has(rule::STRICT_VARYINGS);
        let export = |import: &Tie| {
            let Global { variable, site } = &later.globals.all[import.word.global];
            let global = later.sources.get(&import.word.global).copied().filter(will_do).ok_or_else(|| {
                let (name, stage) = (Short(&variable.name), earlier.stage.name());
                site.error(format!("the varying `{name}` is read, but no {stage} shader writes it"))
            })?;
            Ok(Tie { word: GlobalWord { global, ..import.word }, ..*import })
        };
        imports.iter().map(export).collect::<Result<_>>().map(Self::of)
    }

    /// Gives every word a port that stays when the stage is connected to another.
    pub fn offer_all(&mut self, joined: &Joined) -> Result<HashMap<Label, (Slot, u8)>> {
        let mut offered = HashMap::new();
        self.ports.clear();
        for word in own_varyings(joined, Role::Output)?.into_iter().flat_map(|global| joined.words_of(global)) {
            let port = self.offer(word);
            offered.extend(
                by_location(joined, word).into_iter().chain([by_name(joined, word)]).map(|label| (label, port)),
            );
        }
        Ok(offered)
    }

    /// Where the stage puts this word out.
    pub fn offer(&mut self, word: GlobalWord) -> (Slot, u8) {
        *self.ports.entry(word).or_insert_with(|| {
            let tie = Tie::numbered(word, Slot::Offered, self.offered);
            self.offered += 1;
            self.ties.push(tie);
            tie.port()
        })
    }
}
