//! Where a GL call goes when its thread has no strandgl context: to the system's driver if that has one there, and
//! otherwise to an implicit context or nowhere.

use super::strandgl::FULL_FRAMEBUFFER;
use crate::{
    check::{
        self, bypass,
        driver::{Driver, Interface},
    },
    context::{self, Config, SharedContext},
    gl::{Command, Version},
    objects::Surface,
    window,
};
use std::{
    ffi::c_void,
    panic::catch_unwind,
    ptr::NonNull,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
};

pub enum Route {
    /// The thread has a context now.
    Own,
    /// Call this function with the same arguments.
    Forward(NonNull<c_void>),
    Ignore,
}

#[cold]
#[inline(never)]
pub fn without_context(command: Command) -> Route {
    catch_unwind(|| match Driver::current() {
        Some(driver) if check::is_on() => {
            let function = super::check::hook(command).or_else(|| driver.command(command));
            function.inspect(|&function| bypass::offer(command, function)).map_or(Route::Ignore, Route::Forward)
        }
        // With strandgl as its vendor, the system's library would only hand the call back.
        Some(driver) if window::last_bound().is_some_and(|own| own == driver.context()) => Route::Ignore,
        Some(driver) => driver.command(command).map_or(Route::Ignore, Route::Forward),
        // The system's libGL would ignore the call too.
        None if check::is_on() && Interface::of("glX").driver().is_some() => Route::Ignore,
        // With a handle but no seat, this is a signal handler that interrupted a command.
        None if context::any_created_explicitly() || context::current_handle().is_some() => Route::Ignore,
        None => make_implicit_context(),
    })
    .unwrap_or(Route::Ignore)
}

/// How many more commands look out for a context of the system's driver.
static PROBATION: AtomicU32 = AtomicU32::new(0);

fn make_implicit_context() -> Route {
    let Ok(surface) = Surface::new(FULL_FRAMEBUFFER, [640, 480], None).map(Arc::new) else { return Route::Ignore };
    let context = SharedContext::unasked(Config { version: Version::LATEST, ..Config::default() }, None);
    PROBATION.store(256, Relaxed);
    context.make_current(Some(surface.clone()), Some(surface)).map_or(Route::Ignore, |()| Route::Own)
}

/// Some programs make a stray GL call before they get a context from the system's driver. The implicit context that
/// the call brought about must then give way. One that is really in use soon stops looking.
#[inline]
pub fn give_way_to_driver() {
    #[cold]
    fn look() {
        PROBATION.store(PROBATION.load(Relaxed).saturating_sub(1), Relaxed);
        if !check::is_on() && !context::any_created_explicitly() && Driver::current().is_some() {
            context::release_current();
        }
    }
    if PROBATION.load(Relaxed) != 0 {
        super::guard((), look);
    }
}
