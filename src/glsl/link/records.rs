//! The variables that invocations share, and where they lie in a region of memory: the inputs of the stages of
//! tessellation, the outputs of a control stage, and the shared variables of a compute stage.

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    ports::{Tie, own_varyings},
    site::{Result, require},
    storage::{InRecord, Storage},
};
use crate::{
    glsl::{block_layout::WORD_BYTES, messages::Short, role::Role},
    shader::{Builder, Layout, PatchInputs, Region, Slot, Stage, limits::MAX_SHARED_BYTES},
};
use std::collections::HashMap;

/// The words that are there once come first, and then those of each vertex.
#[derive(Default)]
struct Record {
    once: Vec<GlobalWord>,
    of_vertex: Vec<GlobalWord>,
    /// By global: its index in one of the two.
    firsts: HashMap<usize, usize>,
}

impl Record {
    fn add(&mut self, joined: &Joined, global: usize) {
        let words = if joined.vertices_of(global).is_some() { &mut self.of_vertex } else { &mut self.once };
        self.firsts.insert(global, words.len());
        words.extend(joined.words_of(global));
    }

    fn of_varyings(joined: &Joined, role: Role) -> Result<Self> {
        let is_built_in = |&global: &usize| {
            let variable = joined.variable(global);
            variable.role != role && (variable.interface.is_some() || variable.passage.is_patch)
        };
        let mut record = Self::default();
        own_varyings(joined, role)?
            .into_iter()
            .chain(joined.mentioned(role).filter(is_built_in))
            .for_each(|global| record.add(joined, global));
        Ok(record)
    }

    fn of_shared(joined: &Joined) -> Result<Self> {
        let mut record = Self::default();
        for global in joined.mentioned(Role::Shared) {
            record.add(joined, global);
            let (Global { variable, site }, limit) = (&joined.globals.all[global], MAX_SHARED_BYTES);
            require!(
                record.once.len() * WORD_BYTES <= limit,
                site,
                "with `{}`, the shared variables pass the limit of {limit} bytes",
                Short(&variable.name)
            );
        }
        Ok(record)
    }
}

/// The shader's own words come first, and so keep their indices.
fn ties(joined: &Joined, words: &[GlobalWord], own: fn(u8) -> Slot) -> Vec<Tie> {
    let tie = |(index, &word): (usize, &GlobalWord)| match joined.variable(word.global).role {
        Role::BuiltIn(binding) => Tie::built_in(word, binding.slot().expect("it passes between stages")),
        _ => Tie::numbered(word, own, index),
    };
    words.iter().enumerate().map(tie).collect()
}

fn is_own(joined: &Joined, tie: &Tie) -> bool {
    !matches!(joined.variable(tie.word.global).role, Role::BuiltIn(_))
}

/// Those of one stage.
#[derive(Default)]
pub struct Records {
    patches: Record,
    shared: Record,
}

impl Records {
    pub fn new(joined: &Joined) -> Result<Self> {
        let mut records = Self::default();
        if let Stage::Control | Stage::Evaluation = joined.stage {
            records.patches = Record::of_varyings(joined, Role::Input)?;
        }
        records.shared = if joined.stage == Stage::Control {
            Record::of_varyings(joined, Role::Output)?
        } else {
            Record::of_shared(joined)?
        };
        Ok(records)
    }

    /// Nothing unless the global is in one of them.
    pub fn storage(&self, b: &Builder, joined: &Joined, global: usize) -> Option<Storage> {
        let records =
            [(&self.patches, Region::Patches, Slot::PatchStart), (&self.shared, Region::Shared, Slot::SharedStart)];
        let (record, region, start) = records.into_iter().find(|(record, ..)| record.firsts.contains_key(&global))?;
        let (first, vertices) = (record.firsts[&global], joined.vertices_of(global));
        Some(Storage::InRecord(InRecord {
            region,
            start: b.input(start, 0),
            first: first + vertices.map_or(0, |_| record.once.len()),
            size: joined.words_of(global).len(),
            vertices: vertices.unwrap_or(1),
            vertex_stride: record.of_vertex.len(),
        }))
    }

    /// Tells the program's layout what the records hold. Returns the shader's own inputs among that.
    pub fn describe(&self, joined: &Joined, exports: &[Tie], layout: &mut Layout) -> Vec<Tie> {
        if let Some(compute) = &mut layout.compute {
            compute.shared_words = self.shared.once.len();
        }
        if let Some(control) = &mut layout.control {
            let Record { once, of_vertex, firsts } = &self.shared;
            (control.patch_words, control.vertex_words) = (once.len(), of_vertex.len());
            let built_in = [once, of_vertex]
                .into_iter()
                .flat_map(|words| ties(joined, words, Slot::Varying))
                .filter(|tie| !is_own(joined, tie));
            let placed = |tie: Tie| Some(((firsts.get(&tie.word.global)? + tie.word.word) as u32, tie.port()));
            layout.patch_outputs = built_in.chain(exports.iter().copied()).filter_map(placed).collect();
        }
        let (of_patch, of_vertex) =
            (ties(joined, &self.patches.once, Slot::Patch), ties(joined, &self.patches.of_vertex, Slot::Varying));
        layout.patch_inputs = PatchInputs {
            of_patch: of_patch.iter().map(Tie::port).collect(),
            of_vertex: of_vertex.iter().map(Tie::port).collect(),
        };
        of_patch.into_iter().chain(of_vertex).filter(|tie| is_own(joined, tie)).collect()
    }
}
