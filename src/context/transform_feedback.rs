//! Transform feedback: where recorded vertices go.

use crate::{objects::BufferRange, shader::Primitive, shader::limits::MAX_FEEDBACK_BUFFERS};

#[derive(Default)]
pub struct TransformFeedback {
    pub buffers: [BufferRange; MAX_FEEDBACK_BUFFERS],
    /// Between `glBeginTransformFeedback` and `glEndTransformFeedback`.
    pub active: Option<Recording>,
    /// How many primitives have been written in the life of the context.
    pub primitives_written: u64,
}

pub struct Recording {
    /// Points, lines or triangles.
    pub primitive: Primitive,
    /// How many have been written since it began.
    pub vertices: usize,
}
