//! Counts the primitives that leave the last stage, and keeps their vertices for transform feedback.

use super::stage::Outputs;
use super::topology::{Element, HALVES};
use crate::pixel::saturate;
use crate::shader::{FeedbackBuffer, UNWRITTEN, limits::MAX_VERTEX_STREAMS};

/// With this many words, a draw stops until they have been taken.
const MAX_WORDS: usize = 1 << 18;

/// The vertices of one stream that wait to be written.
#[derive(Default)]
pub struct Recorded {
    pub vertices: usize,
    /// Vertex after vertex, each with its words for one buffer after the other. Gaps are left out.
    pub words: Vec<u32>,
}

/// Both are by stream.
#[derive(Default)]
pub struct Record {
    /// In all draws so far. A quadrilateral counts as two.
    pub primitives: [u64; MAX_VERTEX_STREAMS],
    pub recorded: [Recorded; MAX_VERTEX_STREAMS],
}

/// What to keep of each vertex.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub buffers: &'a [FeedbackBuffer],
    pub first_provokes: bool,
    pub clamps_colours: bool,
}

impl Record {
    /// Returns whether there is room for more.
    #[inline]
    pub fn add(&mut self, outputs: Outputs, elements: &[Element], stream: usize, wanted: Wanted) -> bool {
        let quadrilaterals = elements.iter().filter(|element| element.count == 4).count();
        self.primitives[stream] += (elements.len() + quadrilaterals) as u64;
        wanted.buffers.is_empty() || self.recorded[stream].add(outputs, elements, stream, wanted) < MAX_WORDS
    }
}

impl Recorded {
    pub fn clear(&mut self) {
        self.vertices = 0;
        self.words.clear();
    }

    /// Returns how many words it then has.
    fn add(&mut self, outputs: Outputs, elements: &[Element], stream: usize, wanted: Wanted) -> usize {
        let mut places = Vec::new();
        for element in elements {
            for corners in primitives_of(element) {
                // Drawn again, the primitive is to have the same provoking vertex.
                let provoking = corners.iter().position(|&corner| corner == element.provoking.into()).unwrap_or(0);
                let turned = corners.iter().cycle().skip(provoking + usize::from(!wanted.first_provokes));
                places.extend(turned.take(corners.len()).map(|&corner| usize::from(element.corners[corner])));
            }
        }
        self.vertices += places.len();
        let buffers = wanted.buffers.iter().filter(|buffer| usize::from(buffer.stream) == stream);
        let components = buffers.flat_map(|buffer| buffer.words.iter().flatten());
        let (start, stride) = (self.words.len(), components.clone().count());
        self.words.resize(start + places.len() * stride, 0);
        for (offset, &(slot, component)) in components.enumerate() {
            let values = outputs.get(slot).unwrap_or(UNWRITTEN)[usize::from(component)];
            let clamps = wanted.clamps_colours && slot.is_colour();
            for (vertex, &place) in self.words[start..].chunks_exact_mut(stride).zip(&places) {
                let word = values.word(place);
                vertex[offset] = if clamps { saturate(f32::from_bits(word)).to_bits() } else { word };
            }
        }
        self.words.len()
    }
}

/// The corners of each point, line or triangle in an element.
fn primitives_of(element: &Element) -> impl Iterator<Item = &'static [usize]> {
    let (first, second): (&[usize], _) = match element.count {
        4 => (&HALVES[0], Some(&HALVES[1][..])),
        count => (&[0, 1, 2][..count.into()], None),
    };
    [first].into_iter().chain(second)
}
