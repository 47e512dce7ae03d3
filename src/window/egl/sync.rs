//! Fence syncs (section 3.8.1). Making one finishes the drawing before it, so each is signalled from the start.

use super::{Result, context, display::Session, names::*, require};
use crate::window::{Attributes, Handle, binding, handle::Table};

/// The display of each fence.
static FENCES: Table<Handle> = Table::new();

/// `unknown_type` is the error for that case, on which EGL 1.5 and `EGL_KHR_fence_sync` differ.
pub fn create(session: &Session, kind: i32, attributes: &Attributes, unknown_type: i32) -> Result<Handle> {
    require(kind == SYNC_FENCE, unknown_type)?;
    require(attributes.is_empty(), BAD_ATTRIBUTE)?;
    require(context::binding().display == session.handle, BAD_MATCH)?;
    binding::finish();
    Ok(FENCES.insert(session.handle))
}

pub fn check(session: &Session, sync: Handle) -> Result {
    require(FENCES.get(sync).is_some_and(|display| *display == session.handle), BAD_PARAMETER)
}

pub fn destroy(session: &Session, sync: Handle) -> Result {
    check(session, sync)?;
    FENCES.remove(sync);
    Ok(())
}

pub(super) fn forget_display(display: Handle) {
    FENCES.remove_where(|&owner| owner == display);
}

pub fn wait_in_context(session: &Session, sync: Handle, flags: i32) -> Result {
    check(session, sync)?;
    require(context::binding().display == session.handle, BAD_MATCH)?;
    require(flags == 0, BAD_PARAMETER)
}

pub fn attribute(session: &Session, sync: Handle, name: i32) -> Result<i32> {
    check(session, sync)?;
    match name {
        SYNC_TYPE => Ok(SYNC_FENCE),
        SYNC_STATUS => Ok(SIGNALED),
        SYNC_CONDITION => Ok(SYNC_PRIOR_COMMANDS_COMPLETE),
        _ => Err(BAD_ATTRIBUTE),
    }
}
