//! A short way to the driver in check mode, for programs that make millions of calls a second. It skips asking which
//! context the thread has, so it is open only while the answer cannot matter.
#![forbid(unsafe_code)]

use super::Caller;
use crate::gl::Command;
use crate::host::dynamic::Symbol;
use parking_lot::Mutex;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

static FUNCTIONS: [AtomicPtr<c_void>; Command::COUNT] = [const { AtomicPtr::new(null_mut()) }; _];
static OFFERED: [AtomicBool; Command::COUNT] = [const { AtomicBool::new(false) }; _];
static CLOSED: Mutex<bool> = Mutex::new(false);

/// The function that gets every call of `command`, in any thread.
#[inline(always)]
pub fn function(command: Command) -> Option<Symbol> {
    Symbol::new(FUNCTIONS[command.index()].load(Relaxed))
}

/// Sends later calls of `command` straight to `function`, unless the checker makes that call on its own model.
#[inline]
pub fn offer(command: Command, function: Symbol) {
    if !OFFERED[command.index()].load(Relaxed) {
        OFFERED[command.index()].store(true, Relaxed);
        let is_for_model = Caller::NAMES.contains(&command.name()) && !matches!(command.name(), "glBegin" | "glEnd");
        let closed = CLOSED.lock();
        if !*closed && !is_for_model {
            FUNCTIONS[command.index()].store(function.as_ptr(), Relaxed);
        }
    }
}

/// Call when the process may come to have contexts of two libraries.
pub fn close() {
    if super::is_on() {
        let mut closed = CLOSED.lock();
        *closed = true;
        FUNCTIONS.iter().for_each(|function| function.store(null_mut(), Relaxed));
    }
}
