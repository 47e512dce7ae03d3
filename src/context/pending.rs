//! What a context knows of its draw framebuffer between two flushes.

use crate::draw::TargetFormat;

#[derive(Default)]
pub struct Pending {
    /// Once the framebuffer has been found complete. `finish_drawing` forgets it.
    pub format: Option<TargetFormat>,
    /// The framebuffer's revision at that time.
    pub revision: u64,
    /// What the pending scene may write.
    pub writes: Writes,
}

#[derive(Clone, Copy, Default)]
pub struct Writes {
    pub colour: bool,
    pub depth: bool,
}
