//! The little that the checker must follow between 1D calls, because the driver cannot be asked.
#![forbid(unsafe_code)]

use super::driver::Driver;
use crate::gl;
use crate::window::Handle;
use parking_lot::Mutex;
use std::{cell::Cell, collections::BTreeMap};

/// What is known of one context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Watched {
    /// An error that the checker took from the driver, and that the program has yet to fetch.
    pub error: u32,
    /// Between `glBegin` and `glEnd`, where every query is an error.
    pub in_primitive: bool,
    /// Between `glNewList` and `glEndList`, where the checker's own calls would be recorded.
    pub in_list: bool,
    /// Inside a checked call, which may run the program's debug callback.
    pub in_check: bool,
}

impl Watched {
    const FRESH: Self = Self { error: gl::NO_ERROR, in_primitive: false, in_list: false, in_check: false };

    /// Like a driver, keeps only the oldest error.
    pub fn keep(&mut self, error: u32) {
        if self.error == gl::NO_ERROR {
            self.error = error;
        }
    }
}

thread_local! {
    /// `None` when the context may have changed since the last look.
    static CURRENT: Cell<Option<Watched>> = const { Cell::new(None) };
}

/// Contexts that are current nowhere, and of which there is something to know.
static PARKED: Mutex<BTreeMap<Handle, Watched>> = Mutex::new(BTreeMap::new());

/// Reads or changes what is known of the current context.
#[inline]
pub fn with<R>(body: impl FnOnce(&mut Watched) -> R) -> R {
    let mut watched = CURRENT.get().unwrap_or_else(unpark);
    let result = body(&mut watched);
    CURRENT.set(Some(watched));
    result
}

#[cold]
fn unpark() -> Watched {
    let context = Driver::current().filter(|_| !PARKED.lock().is_empty()).map(Driver::context);
    context.and_then(|context| PARKED.lock().remove(&context)).unwrap_or(Watched::FRESH)
}

/// Call before anything that may change the thread's context.
pub fn leave_context() {
    if let (Some(watched), Some(driver)) = (CURRENT.take().filter(|&w| w != Watched::FRESH), Driver::current()) {
        let context = driver.context();
        PARKED.lock().insert(context, watched);
    }
    Driver::forget_current();
}

/// Call when a context is made, since it may have the address of one that was destroyed.
pub fn forget_context(context: Handle) {
    PARKED.lock().remove(&context);
}
