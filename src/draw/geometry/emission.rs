//! The geometry stage: runs its program for each primitive of a batch, and makes new batches of what that emits.

use super::assembly::BATCH_VERTICES;
use super::stage::{Outputs, Stage};
use super::store::Shaded;
use super::topology::Element;
use crate::draw::state::MAX_VIEWPORTS;
use crate::shader::{Emitted, GeometryLayout, Machine, Register, Slot, UNWRITTEN, VertexTag};

/// The most vertices that come of one batch, which bounds how far a scene can outgrow its limit.
const EMITTED_VERTICES: usize = 8192;

/// How many primitives a batch may have.
pub fn max_elements(layout: &GeometryLayout) -> usize {
    ((EMITTED_VERTICES / layout.max_vertices.max(1)).min(BATCH_VERTICES) / layout.invocations).max(1)
}

/// Gives each invocation the vertices of one element. Those of an element follow each other.
pub fn fill_inputs(stage: &mut Stage, layout: &GeometryLayout, vertices: Outputs, elements: &[Element]) {
    for port in &stage.program.inputs {
        let values = vertices.get(port.slot).unwrap_or(UNWRITTEN);
        for (register, values) in port.components.iter().zip(values) {
            let Some(register) = *register else { continue };
            let by_element = stage.machine.registers[register].all_words_mut().chunks_exact_mut(layout.invocations);
            for (words, element) in by_element.zip(elements) {
                match port.slot {
                    Slot::InvocationId => words.iter_mut().zip(0..).for_each(|(word, id)| *word = id),
                    Slot::PrimitiveId => words.fill(element.id),
                    _ => words.fill(values.word(element.corners[usize::from(port.vertex)].into())),
                }
            }
        }
    }
}

/// Where the primitives of a batch go.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Route {
    /// Only the first is rasterised.
    pub stream: usize,
    pub viewport: usize,
}

/// A batch of emitted vertices, and the primitives that their strips make.
#[derive(Default)]
pub struct Strips {
    /// It runs nothing: it has a register for each word of a vertex.
    vertices: Machine,
    count: usize,
    elements: Vec<Element>,
    route: Route,
}

impl Strips {
    /// Hands what the invocations of a run have emitted to `finish`, in their order.
    pub fn collect(
        &mut self,
        stage: &Stage,
        layout: &GeometryLayout,
        invocations: usize,
        first_provokes: bool,
        mut finish: impl FnMut(&Shaded, &[Element], Route),
    ) {
        let Some(Emitted { first_register, words_per_vertex, count }) = stage.program.emitted else { return };
        if self.vertices.registers.len() < words_per_vertex {
            self.vertices.registers.resize(words_per_vertex, Register::default());
        }
        self.elements.clear();
        self.count = 0;
        let (counts, corners) = (stage.machine.read(stage.scalars, count), layout.output.vertices());
        let emitted =
            |vertex: usize| &stage.machine.registers[first_register + vertex * words_per_vertex..][..words_per_vertex];
        let viewports = stage.program.output(Slot::ViewportIndex);
        for invocation in 0..invocations {
            let count = (counts.word(invocation) as usize).min(layout.max_vertices).min(BATCH_VERTICES);
            if self.count + count > BATCH_VERTICES {
                self.hand_over(stage, &mut finish);
            }
            let mut strip_length = 0;
            for vertex in 0..count {
                let tag = VertexTag::from_word(emitted(vertex)[VertexTag::WORD].all_words()[invocation]);
                strip_length = if tag.continues_strip { strip_length + 1 } else { 1 };
                let place = self.add_vertex(emitted(vertex), invocation);
                let Some(mut element) = ending_at(place, strip_length, corners, first_provokes) else { continue };
                let viewport = viewports.map_or(0, |port| {
                    self.vertices.read_port(stage.scalars, port)[0].word(element.provoking_place()) as usize
                });
                let route =
                    Route { stream: tag.stream.into(), viewport: if viewport < MAX_VIEWPORTS { viewport } else { 0 } };
                if route != self.route {
                    // Vertices are projected by batch, so the primitive starts another with copies of its own.
                    self.hand_over(stage, &mut finish);
                    self.route = route;
                    (vertex + 1 - corners..=vertex).for_each(|own| _ = self.add_vertex(emitted(own), invocation));
                    element.corners[..3].iter_mut().for_each(|corner| *corner -= place - (corners as u8 - 1));
                }
                self.elements.push(element);
            }
        }
        self.hand_over(stage, &mut finish);
    }

    /// Returns its place.
    #[inline]
    fn add_vertex(&mut self, words: &[Register], invocation: usize) -> u8 {
        for (register, word) in self.vertices.registers.iter_mut().zip(words) {
            register.all_words_mut()[self.count] = word.all_words()[invocation];
        }
        self.count += 1;
        (self.count - 1) as u8
    }

    fn hand_over(&mut self, stage: &Stage, finish: &mut impl FnMut(&Shaded, &[Element], Route)) {
        let outputs = Outputs { machine: &self.vertices, ..stage.outputs() };
        let [ids, layers] = [Slot::PrimitiveId, Slot::Layer].map(|slot| outputs.get(slot).unwrap_or(UNWRITTEN)[0]);
        for element in &mut self.elements {
            let provoking = element.provoking_place();
            (element.id, element.layer) = (ids.word(provoking), layers.word(provoking).min(u16::MAX.into()) as u16);
        }
        if !self.elements.is_empty() {
            finish(&Shaded { outputs, count: self.count, source: None }, &self.elements, self.route);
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
