//! Transform feedback: where recorded vertices go.

use super::{Result, require};
use crate::{
    objects::BufferRange,
    shader::{Primitive, limits::MAX_FEEDBACK_BUFFERS},
};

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

impl TransformFeedback {
    /// Its buffers and its program cannot change while it is active.
    #[inline]
    pub fn check_inactive(&self) -> Result {
        require!(self.active.is_none(), INVALID_OPERATION, "transform feedback is active");
        Ok(())
    }
}
