//! Transform feedback: where recorded vertices go.

use super::{Result, require};
use crate::{
    objects::{BufferRange, Handle, Names, Program},
    shader::{
        Primitive,
        limits::{MAX_FEEDBACK_BUFFERS, MAX_VERTEX_STREAMS},
    },
};

#[derive(Default)]
pub struct FeedbackObject {
    pub buffers: [BufferRange; MAX_FEEDBACK_BUFFERS],
    /// By stream: how many vertices its last recording wrote, once one has ended.
    pub vertices: Option<[usize; MAX_VERTEX_STREAMS]>,
    pub label: Vec<u8>,
}

/// What an object has between `glBeginTransformFeedback` and `glEndTransformFeedback`, while it is *active*.
pub struct Recording {
    /// The name of that object.
    pub object: u32,
    /// Points, lines or triangles.
    pub primitive: Primitive,
    /// The one whose outputs it records.
    pub program: Handle<Program>,
    pub program_name: u32,
    /// By stream: how many have been written since it began.
    pub vertices: [usize; MAX_VERTEX_STREAMS],
}

#[derive(Default)]
pub struct TransformFeedback {
    pub named: Names<FeedbackObject>,
    pub bound_name: u32,
    pub unnamed: FeedbackObject,
    /// Only that of the bound object can run.
    pub running: Option<Recording>,
    pub paused: Vec<Recording>,
    /// By stream: how many primitives have been written in the life of the context.
    pub primitives_written: [u64; MAX_VERTEX_STREAMS],
}

impl TransformFeedback {
    pub fn bound(&self) -> &FeedbackObject {
        self.named.get(self.bound_name).unwrap_or(&self.unnamed)
    }

    pub fn bound_mut(&mut self) -> &mut FeedbackObject {
        self.named.get_mut(self.bound_name).unwrap_or(&mut self.unnamed)
    }

    pub fn get_mut(&mut self, object: u32) -> Option<&mut FeedbackObject> {
        if object == 0 { Some(&mut self.unnamed) } else { self.named.get_mut(object) }
    }

    fn recordings(&self) -> impl Iterator<Item = &Recording> {
        self.running.iter().chain(&self.paused)
    }

    pub fn is_active(&self, object: u32) -> bool {
        self.recordings().any(|recording| recording.object == object)
    }

    pub fn is_paused(&self, object: u32) -> bool {
        self.paused.iter().any(|recording| recording.object == object)
    }

    /// A program cannot be linked again while any object records its outputs.
    pub fn check_not_recording(&self, program: u32) -> Result {
        let is_recorded = self.recordings().any(|recording| recording.program_name == program);
        require!(!is_recorded, INVALID_OPERATION, "transform feedback is recording program {program}");
        Ok(())
    }

    /// The bound object and the programs in use can change only while it is not active, or is paused.
    #[inline]
    pub fn check_inactive(&self) -> Result {
        require!(self.running.is_none(), INVALID_OPERATION, "transform feedback is active and not paused");
        Ok(())
    }

    /// An object keeps its buffers, and cannot be deleted, even while it is paused.
    pub fn check_ended(&self, object: u32) -> Result {
        require!(!self.is_active(object), INVALID_OPERATION, "transform feedback object {object} is active");
        Ok(())
    }
}
