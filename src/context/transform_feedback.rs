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
    /// The name of the program whose outputs it records.
    pub program: u32,
    /// How many have been written since it began.
    pub vertices: usize,
}

impl TransformFeedback {
    /// A program cannot be linked again while its outputs are being recorded.
    pub fn check_not_recording(&self, program: u32) -> Result {
        let is_recorded = self.active.as_ref().is_some_and(|recording| recording.program == program);
        require!(!is_recorded, INVALID_OPERATION, "transform feedback is recording program {program}");
        Ok(())
    }
    /// Its buffers and its program cannot change while it is active.
    #[inline]
    pub fn check_inactive(&self) -> Result {
        require!(self.active.is_none(), INVALID_OPERATION, "transform feedback is active");
        Ok(())
    }
}
