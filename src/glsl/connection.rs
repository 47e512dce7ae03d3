//! How the stages of separable programs find each other's varyings (OpenGL 4.5, section 7.4.1).

use crate::shader::{Executable, PerStage, Route, Slot, Stage};
use std::{collections::HashMap, sync::Arc};

/// What a word of a varying is known by outside its program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Located { location: usize, component: usize, is_patch: bool },
    Named { block: Option<Arc<str>>, name: Arc<str>, word: usize },
}

#[derive(Debug, Default)]
pub struct Connections {
    /// A word that has a location is there under its name too.
    pub(super) offered: PerStage<HashMap<Label, (Slot, u8)>>,
    pub(super) wanted: PerStage<Vec<(Label, (Slot, u8))>>,
}

/// A stage of a separable program.
#[derive(Clone, Copy)]
pub struct End<'a> {
    pub connections: &'a Connections,
    pub stage: Stage,
}

/// The executable of the `earlier` stage, made to give what the `later` one wants. The rest is left unwritten.
pub fn connect(executable: &Executable, earlier: End, later: End) -> Executable {
    let offered = &earlier.connections.offered[earlier.stage];
    let wanted = later.connections.wanted[later.stage].iter();
    executable.rerouted(wanted.filter_map(|(label, to)| Some(Route { from: *offered.get(label)?, to: *to })))
}
