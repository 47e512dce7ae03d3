//! Work for the end of a thread that, unlike a thread-local's destructor, is not done when the process exits.
#![allow(unsafe_code)]

use once_cell::sync::Lazy;
use std::{ffi::c_void, panic};

static KEY: Lazy<Option<libc::pthread_key_t>> = Lazy::new(|| {
    let mut key = 0;
    // SAFETY: `key` is writable, and the library is linked so that `run` is never unloaded.
    (unsafe { libc::pthread_key_create(&mut key, Some(run)) } == 0).then_some(key)
});

unsafe extern "C" fn run(work: *mut c_void) {
    // SAFETY: `call_at_thread_exit` stores nothing else under the key.
    let work = unsafe { std::mem::transmute::<*mut c_void, fn()>(work) };
    panic::catch_unwind(work).ok();
}

/// Replaces whatever was registered for this thread before. False if the system has no room for it.
pub fn call_at_thread_exit(work: fn()) -> bool {
    // SAFETY: the key is live for the life of the process.
    KEY.is_some_and(|key| unsafe { libc::pthread_setspecific(key, work as *const c_void) } == 0)
}

/// A fork ends all threads but one, as far as the child can tell. False if the system has no room for the work.
pub fn call_in_forked_child(work: extern "C" fn()) -> bool {
    // SAFETY: the library is linked so that `work` is never unloaded.
    unsafe { libc::pthread_atfork(None, None, Some(work)) == 0 }
}
