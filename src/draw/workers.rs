//! The threads that help with a large scene. They start when first needed, and again in a forked child.

use parking_lot::Mutex;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::mem::MaybeUninit;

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
        _ => helpers.insert((process, start())).1,
    }
}

fn start() -> Option<&'static ThreadPool> {
    let processors = std::thread::available_parallelism().map_or(1, usize::from);
    let cap = std::env::var("STRANDGL_THREADS").ok().and_then(|count| count.parse().ok()).unwrap_or(MAX_THREADS);
    let count = processors.min(cap).checked_sub(1).filter(|&count| count > 0)?;
    let builder = ThreadPoolBuilder::new().num_threads(count).thread_name(|index| format!("strandgl-{index}"));
    Some(Box::leak(Box::new(with_signals_blocked(|| builder.build()).ok()?)))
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
