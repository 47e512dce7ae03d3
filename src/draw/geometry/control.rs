//! The first half of tessellation: gathers the vertices of patches, and runs the control program if there is one.

use super::stage::{self, Outputs, Stage};
use super::topology::Element;
use crate::draw::lanes::*;
use crate::draw::memory::{self, Scope};
use crate::draw::sampling::Samplers;
use crate::draw::state::TessellationLevels;
use crate::shader::{Executable, Operand, PatchInputs, Slot, UNWRITTEN};
use std::sync::atomic::{AtomicU32, Ordering};

pub struct Patch {
    /// `gl_PrimitiveID`.
    pub id: u32,
    pub levels: TessellationLevels,
}

/// The patches of a batch, ready for the evaluation program.
#[derive(Default)]
pub struct Patches {
    pub all: Vec<Patch>,
    /// How many each has.
    pub vertices: usize,
    /// For each patch in turn, what the next program reads of it.
    pub records: Vec<AtomicU32>,
    /// What the control program gave.
    controlled: Vec<AtomicU32>,
}

impl Patches {
    pub fn record_words(&self) -> usize {
        self.records.len() / self.all.len()
    }

    /// Takes the patches as the vertex stage left them, for a program that has these `inputs`.
    pub fn gather(
        &mut self,
        inputs: &PatchInputs,
        vertices: Outputs,
        elements: &[Element],
        levels: TessellationLevels,
    ) {
        self.all.clear();
        self.all.extend(elements.iter().map(|element| Patch { id: element.id, levels }));
        self.vertices = elements[0].count.into();
        let sources: Vec<_> = (inputs.of_vertex.iter())
            .map(|&(slot, component)| vertices.get(slot).unwrap_or(UNWRITTEN)[usize::from(component)])
            .collect();
        self.records.clear();
        for element in elements {
            self.records.extend(inputs.of_patch.iter().map(|&(slot, component)| {
                AtomicU32::new(match slot {
                    Slot::OuterLevels => levels.outer[usize::from(component)].to_bits(),
                    Slot::InnerLevels => levels.inner[usize::from(component)].to_bits(),
                    _ => 0,
                })
            }));
            for place in (usize::from(element.corners[0])..).take(self.vertices) {
                self.records.extend(sources.iter().map(|source| AtomicU32::new(source.word(place))));
            }
        }
    }

    /// Replaces the gathered patches with what a control program makes of them, for a program that has these `inputs`.
    pub fn control(&mut self, stage: &mut Stage, samplers: &Samplers, inputs: &PatchInputs) {
        let Some(layout) = stage.program.layout.control else { return };
        let given_words = layout.patch_words + layout.vertices * layout.vertex_words;
        for port in &stage.program.inputs {
            let Some(register) = port.components[0] else { continue };
            let by_patch = stage.machine.registers[register].all_words_mut().chunks_exact_mut(layout.vertices);
            for (index, (words, patch)) in by_patch.zip(&self.all).enumerate() {
                match port.slot {
                    Slot::InvocationId => words.iter_mut().zip(0..).for_each(|(word, id)| *word = id),
                    Slot::PrimitiveId => words.fill(patch.id),
                    Slot::PatchVertices => words.fill(self.vertices as u32),
                    Slot::PatchStart => words.fill((index * self.record_words()) as u32),
                    Slot::SharedStart => words.fill((index * given_words) as u32),
                    _ => words.fill(0),
                }
            }
        }
        memory::zero(&mut self.controlled, self.all.len() * given_words);
        let scope = Scope { open: None, shared: &self.controlled, patches: &self.records };
        dispatch!(simd => stage::run(simd, stage, samplers, scope, self.all.len() * layout.vertices));

        let places = |wanted: &[(Slot, u8)]| wanted.iter().map(|&word| place_of(stage.program, word)).collect();
        let (of_patch, of_vertex): (Vec<_>, Vec<_>) = (places(&inputs.of_patch), places(&inputs.of_vertex));
        let outer = [0, 1, 2, 3].map(|component| place_of(stage.program, (Slot::OuterLevels, component)));
        let inner = [0, 1].map(|component| place_of(stage.program, (Slot::InnerLevels, component)));
        self.vertices = layout.vertices;
        self.records.clear();
        for (index, patch) in self.all.iter_mut().enumerate() {
            let given = &self.controlled[index * given_words..];
            let read = |start: usize, place: Option<usize>| {
                place.map_or(0, |place| given[start + place].load(Ordering::Relaxed))
            };
            let level = |place| f32::from_bits(read(0, place));
            patch.levels = TessellationLevels { outer: outer.map(level), inner: inner.map(level) };
            self.records.extend(of_patch.iter().map(|&place| AtomicU32::new(read(0, place))));
            for start in (0..layout.vertices).map(|vertex| layout.patch_words + vertex * layout.vertex_words) {
                self.records.extend(of_vertex.iter().map(|&place| AtomicU32::new(read(start, place))));
            }
        }
    }
}

/// Where a control program leaves a word, among those of its patch or of its vertex.
fn place_of(program: &Executable, (slot, component): (Slot, u8)) -> Option<usize> {
    match program.output(slot)?.components[usize::from(component)]? {
        Operand::Register(word) => Some(word as usize),
        Operand::Scalar(_) => None,
    }
}
