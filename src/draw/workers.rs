//! The threads that help with a large scene. They start when first needed, and again in a forked child.

use crate::host::processors::Processors;
use parking_lot::Mutex;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::{mem::MaybeUninit, thread};

/// Beyond this, a frame has too few bands to go round.
const MAX_THREADS: usize = 16;

/// The helpers of the process with this id; `None` when there is one processor, or no thread could be started.
type Helpers = (u32, Option<&'static ThreadPool>);

static HELPERS: Mutex<Option<Helpers>> = Mutex::new(None);

/// The threads besides the caller's. A pool is never dropped: a forked child has none of its threads to stop.
pub fn helpers() -> Option<&'static ThreadPool> {
    // Waiting could be for ever, if another thread held the lock at a fork.
    let mut helpers = HELPERS.try_lock()?;
    let process = std::process::id();
    match *helpers {
        Some((owner, pool)) if owner == process => pool,
        // Nothing is remembered, since a thread with more processors may draw later.
        _ if Processors::of_process().count() == 1 => None,
        _ => helpers.insert((process, start())).1,
    }
}

fn start() -> Option<&'static ThreadPool> {
    let cap = std::env::var("STRANDGL_THREADS").ok().and_then(|count| count.parse().ok()).unwrap_or(MAX_THREADS);
    if cap < 2 {
        return None;
    }
    // Threads inherit their processors, and the caller may be pinned to one. So another thread starts the pool.
    let processors = Processors::of_process();
    let build = move || {
        processors.adopt();
        let count = thread::available_parallelism().map_or(1, usize::from).min(cap) - 1;
        let builder = ThreadPoolBuilder::new().num_threads(count).thread_name(|index| format!("strandgl-{index}"));
        (count > 0).then(|| builder.build())?.ok()
    };
    let starter = with_signals_blocked(|| thread::Builder::new().spawn(build)).ok()?;
    Some(Box::leak(Box::new(starter.join().ok()??)))
}

/// New threads inherit the mask, and so never take a signal that the host meant for its own.
#[allow(unsafe_code)]
fn with_signals_blocked<T>(action: impl FnOnce() -> T) -> T {
    let (mut all, mut usual) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: both sets are valid for writing, and `all` is filled before it is read.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), usual.as_mut_ptr());
    }
    let result = action();
    // SAFETY: the call above filled `usual`.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, usual.as_ptr(), std::ptr::null_mut()) };
    result
}
