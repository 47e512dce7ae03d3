//! The geometry stage: runs its program for each primitive of a batch, and makes new batches of what that emits.

use super::assembly::BATCH_VERTICES;
use super::stage::{Outputs, Stage};
use super::store::Shaded;
use super::topology::Element;
use crate::shader::{Emitted, GeometryLayout, Machine, Register, Slot, UNWRITTEN, VertexTag};

/// The most vertices that come of one batch, which bounds how far a scene can outgrow its limit.
const EMITTED_VERTICES: usize = 8192;

/// How many primitives a batch may have.
pub fn max_invocations(layout: &GeometryLayout) -> usize {
    (EMITTED_VERTICES / layout.max_vertices.max(1)).clamp(1, BATCH_VERTICES)
}

/// Gives each invocation the vertices of one element.
pub fn fill_inputs(stage: &mut Stage, vertices: Outputs, elements: &[Element]) {
    for port in &stage.program.inputs {
        let values = vertices.get(port.slot).unwrap_or(UNWRITTEN);
        for (register, values) in port.components.iter().zip(values) {
            let Some(register) = *register else { continue };
            for (word, element) in stage.machine.registers[register].all_words_mut().iter_mut().zip(elements) {
                *word = match port.slot {
                    Slot::PrimitiveId => element.id,
                    _ => values.word(element.corners[usize::from(port.vertex)].into()),
                };
            }
        }
    }
}

/// A batch of emitted vertices, and the primitives that their strips make.
#[derive(Default)]
pub struct Strips {
    /// It runs nothing: it has a register for each word of a vertex.
    vertices: Machine,
    count: usize,
    elements: Vec<Element>,
}

impl Strips {
    /// Hands what the invocations of a run have emitted to `finish`, in their order.
    pub fn collect(
        &mut self,
        stage: &Stage,
        layout: &GeometryLayout,
        invocations: usize,
        first_provokes: bool,
        mut finish: impl FnMut(&Shaded, &[Element]),
    ) {
        let Some(Emitted { first_register, words_per_vertex, count }) = stage.program.emitted else { return };
        if self.vertices.registers.len() < words_per_vertex {
            self.vertices.registers.resize(words_per_vertex, Register::default());
        }
        self.elements.clear();
        self.count = 0;
        let counts = stage.machine.read(stage.scalars, count);
        let emitted = stage.machine.registers[first_register..].chunks_exact(words_per_vertex);
        for invocation in 0..invocations {
            let count = (counts.word(invocation) as usize).min(layout.max_vertices).min(BATCH_VERTICES);
            if self.count + count > BATCH_VERTICES {
                self.hand_over(stage, &mut finish);
            }
            let mut strip_length = 0;
            for words in emitted.clone().take(count) {
                let tag = VertexTag::from_word(words[VertexTag::WORD].all_words()[invocation]);
                strip_length = if tag.continues_strip { strip_length + 1 } else { 1 };
                for (register, word) in self.vertices.registers.iter_mut().zip(words) {
                    register.all_words_mut()[self.count] = word.all_words()[invocation];
                }
                self.elements.extend(ending_at(
                    self.count as u8,
                    strip_length,
                    layout.output.vertices(),
                    first_provokes,
                ));
                self.count += 1;
            }
        }
        self.hand_over(stage, &mut finish);
    }

    fn hand_over(&mut self, stage: &Stage, finish: &mut impl FnMut(&Shaded, &[Element])) {
        let outputs = Outputs { machine: &self.vertices, ..stage.outputs() };
        let [ids, layers] = [Slot::PrimitiveId, Slot::Layer].map(|slot| outputs.get(slot).unwrap_or(UNWRITTEN)[0]);
        for element in &mut self.elements {
            let provoking = element.corners[usize::from(element.provoking)].into();
            (element.id, element.layer) = (ids.word(provoking), layers.word(provoking).min(u16::MAX.into()) as u16);
        }
        if !self.elements.is_empty() {
            finish(&Shaded { outputs, count: self.count, source: None }, &self.elements);
        }
        self.elements.clear();
        self.count = 0;
    }
}

/// The primitive of so many `corners` that the vertex at `place` completes, if its strip is long enough.
fn ending_at(place: u8, strip_length: usize, corners: usize, first_provokes: bool) -> Option<Element> {
    let number = strip_length.checked_sub(corners)?;
    let (first, odd) = (place - (corners as u8 - 1), u8::from(corners == 3 && number % 2 == 1));
    let mut element = Element::new(corners, if first_provokes { odd } else { corners as u8 - 1 });
    element.corners[..3].copy_from_slice(&[first + odd, if corners == 3 { first + 1 - odd } else { place }, place]);
    Some(Element { resets_stipple: number == 0 || corners == 3, ..element })
}
