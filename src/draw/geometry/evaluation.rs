//! The second half of tessellation: cuts patches into batches of primitives, and runs the evaluation program for each.
//!
//! A few patches can make millions of primitives, so it may stop after any batch and go on when the scene has room.

use super::assembly::BATCH_VERTICES;
use super::control::Patches;
use super::stage::{self, Outputs, Stage};
use super::topology::Element;
use crate::draw::lanes::*;
use crate::draw::memory::Scope;
use crate::draw::sampling::Samplers;
use crate::draw::state::TessellationLevels;
use crate::draw::tessellation::Tessellation;
use crate::shader::{Slot, TessellationLayout};

/// The programs of tessellation, for one draw.
pub struct Stages<'a> {
    pub control: Option<Stage<'a>>,
    pub evaluation: Stage<'a>,
    pub layout: TessellationLayout,
}

impl Stages<'_> {
    /// How many a batch may have.
    pub fn max_patches(&self) -> usize {
        BATCH_VERTICES
            / self.control.as_ref().and_then(|stage| stage.program.layout.control).map_or(1, |layout| layout.vertices)
    }
}

struct Vertex {
    patch: usize,
    coordinate: [f32; 3],
}

#[derive(Default)]
pub struct Evaluation {
    patches: Patches,
    /// The patch to go on with, and how many of its indices are done.
    patch: usize,
    done: usize,
    tessellation: Tessellation,
    /// By vertex of the tessellation: its place in the batch, if it has one.
    places: Vec<Option<u8>>,
    vertices: Vec<Vertex>,
    pub elements: Vec<Element>,
}

impl Evaluation {
    /// Forgets the patches that are left.
    pub fn clear(&mut self) {
        self.patches.all.clear();
        (self.patch, self.done) = (0, 0);
    }

    /// Starts on the patches of a batch that has left the vertex stage. They have these `levels` unless a program says.
    #[inline(never)]
    pub fn take_patches(
        &mut self,
        stages: &mut Stages,
        samplers: &Samplers,
        vertices: Outputs,
        elements: &[Element],
        levels: TessellationLevels,
    ) {
        self.clear();
        let wanted = &stages.evaluation.program.layout.patch_inputs;
        match &mut stages.control {
            None => self.patches.gather(wanted, vertices, elements, levels),
            Some(control) => {
                self.patches.gather(&control.program.layout.patch_inputs, vertices, elements, levels);
                self.patches.control(control, samplers, wanted);
            }
        }
    }

    /// Replaces the batch with the next primitives. Returns false when there are none.
    #[inline(never)]
    pub fn refill(&mut self, layout: TessellationLayout, max_elements: usize, first_provokes: bool) -> bool {
        self.vertices.clear();
        self.elements.clear();
        let corners = layout.output().vertices();
        let shape = Element::new(corners, if first_provokes { 0 } else { corners as u8 - 1 });
        while let Some(patch) = self.patches.all.get(self.patch) {
            self.tessellation.cut(layout, patch.levels);
            self.places.clear();
            self.places.resize(self.tessellation.coordinates.len(), None);
            for indices in self.tessellation.indices[self.done..].chunks_exact(corners) {
                if self.elements.len() == max_elements || self.vertices.len() + corners > BATCH_VERTICES {
                    return true;
                }
                let mut element = Element { id: patch.id, ..shape };
                for (corner, index) in element.corners.iter_mut().zip(indices.iter().map(|&index| usize::from(index))) {
                    *corner = *self.places[index].get_or_insert_with(|| {
                        self.vertices
                            .push(Vertex { patch: self.patch, coordinate: self.tessellation.coordinates[index] });
                        (self.vertices.len() - 1) as u8
                    });
                }
                self.elements.push(element);
                self.done += corners;
            }
            (self.patch, self.done) = (self.patch + 1, 0);
        }
        !self.elements.is_empty()
    }

    /// Runs the program for the vertices of the batch, and returns how many those are.
    #[inline(never)]
    pub fn run(&self, stage: &mut Stage, samplers: &Samplers) -> usize {
        let (patches, record_words) = (&self.patches, self.patches.record_words());
        for port in &stage.program.inputs {
            for (component, register) in port.components.iter().enumerate() {
                let Some(register) = *register else { continue };
                for (word, vertex) in stage.machine.registers[register].all_words_mut().iter_mut().zip(&self.vertices) {
                    *word = match port.slot {
                        Slot::DomainCoordinate => vertex.coordinate[component].to_bits(),
                        Slot::PrimitiveId => patches.all[vertex.patch].id,
                        Slot::PatchVertices => patches.vertices as u32,
                        Slot::PatchStart => (vertex.patch * record_words) as u32,
                        _ => 0,
                    };
                }
            }
        }
        let scope = Scope { patches: &patches.records, ..Scope::default() };
        dispatch!(simd => stage::run(simd, stage, samplers, scope, self.vertices.len()));
        self.vertices.len()
    }
}
