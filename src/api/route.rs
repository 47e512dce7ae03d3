//! Where a GL call goes when its thread has no strandgl context.

use super::strandgl::FULL_FRAMEBUFFER;
use crate::{
    context::{self, Config, SharedContext},
    gl::{Command, Version},
    objects::Surface,
};
use std::{ffi::c_void, ptr::NonNull, sync::Arc};

pub enum Route {
    /// The thread has a context now.
    Own,
    /// Call this function with the same arguments.
    Forward(NonNull<c_void>),
    Ignore,
}

#[cold]
#[inline(never)]
pub fn without_context(_command: Command) -> Route {
    super::guard(Route::Ignore, || {
        // With a handle but no session, this is a signal handler that interrupted a command.
        if context::any_created_explicitly() || context::current_handle().is_some() {
            return Route::Ignore;
        }
        make_implicit_context()
    })
}

fn make_implicit_context() -> Route {
    let Ok(surface) = Surface::new(FULL_FRAMEBUFFER, [640, 480], None).map(Arc::new) else { return Route::Ignore };
    let context = SharedContext::unasked(Config { version: Version::LATEST, ..Config::default() }, None);
    context.make_current(Some(surface.clone()), Some(surface)).map_or(Route::Ignore, |()| Route::Own)
}
