//! How a geometry program hands over its vertices: each invocation writes them, one after the other, into an array.

use super::builder::Builder;
use super::interface::Slot;
use super::ir::{Array, Emission, Value};
use super::scopes::Variable;

/// What the first word of an emitted vertex says.
#[derive(Clone, Copy)]
pub struct VertexTag {
    /// Whether it continues the strip of the one before. Only points go to several streams.
    pub continues_strip: bool,
    pub stream: u8,
}

impl VertexTag {
    pub const WORD: usize = 0;

    #[inline]
    pub fn from_word(word: u32) -> Self {
        Self { continues_strip: word & 1 != 0, stream: (word >> 1) as u8 }
    }
}

pub struct Emitter {
    array: Array,
    components: Vec<(Slot, u8)>,
    max_vertices: usize,
    count: Variable,
    continues_strip: Variable,
}

impl Emitter {
    /// `components` are those of one vertex. Vertices after `max_vertices` are dropped.
    pub fn new(builder: &Builder, components: Vec<(Slot, u8)>, max_vertices: usize) -> Self {
        let array = builder.array(max_vertices.saturating_mul(1 + components.len()));
        let [count, continues_strip] = [(); 2].map(|()| builder.global(Value::FALSE));
        Self { array, components, max_vertices, count, continues_strip }
    }

    /// `values` are in the order of the components.
    pub fn emit_vertex(&self, builder: &Builder, stream: u8, values: &[Value]) {
        debug_assert_eq!(values.len(), self.components.len());
        let count = builder.load(self.count);
        let start = builder.int_multiply(count, builder.constant(1 + self.components.len() as u32));
        let tag = builder.or(builder.load(self.continues_strip), builder.constant(u32::from(stream) << 1));
        for (word, &value) in (0..).zip([tag].iter().chain(values)) {
            builder.store_element(self.array, word, start, value);
        }
        let next = builder.int_add(count, builder.int(1));
        builder.store(self.count, builder.int_min(next, builder.constant(self.max_vertices as u32)));
        builder.store(self.continues_strip, builder.int(1));
    }

    pub fn end_primitive(&self, builder: &Builder) {
        builder.store(self.continues_strip, Value::FALSE);
    }

    /// For `Builder::finish_geometry`, once `main` has ended.
    pub fn finish(self, builder: &Builder) -> Emission {
        Emission { array: self.array, components: self.components, count: builder.load(self.count) }
    }
}
