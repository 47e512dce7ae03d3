//! The processors that the process was given, which one of its threads may have narrowed for itself.

use std::sync::OnceLock;

/// An affinity mask, as the kernel lays it out.
#[derive(Clone, Copy, Default)]
pub struct Processors([u64; 16]);

static AT_LOAD: OnceLock<Processors> = OnceLock::new();

/// The kernel's name for the calling thread.
const THIS_THREAD: libc::pid_t = 0;

impl Processors {
    /// Call at load time, before the program has had the chance to pin its first thread.
    pub fn remember() {
        AT_LOAD.get_or_init(|| Self::of_thread(THIS_THREAD));
    }

    /// Those allowed at load time, to the main thread, or to this one.
    pub fn of_process() -> Self {
        let at_load = AT_LOAD.get().copied().unwrap_or_default();
        let (main, own) = (Self::of_thread(std::process::id() as libc::pid_t), Self::of_thread(THIS_THREAD));
        Self(std::array::from_fn(|word| at_load.0[word] | main.0[word] | own.0[word]))
    }

    /// None if the kernel does not tell.
    fn of_thread(thread: libc::pid_t) -> Self {
        let mut mask = Self::default();
        // SAFETY: the kernel writes no more than the size given.
        unsafe { libc::sched_getaffinity(thread, size_of_val(&mask.0), mask.0.as_mut_ptr().cast()) };
        mask
    }

    pub fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// Lets the calling thread, and those that it starts, run on all of them. A refusal leaves it as it was.
    pub fn adopt(self) {
        // Sandboxes forbid this call more often than the query, so it is made only to undo a pin.
        if self.0 != Self::of_thread(THIS_THREAD).0 {
            // SAFETY: the kernel reads no more than the size given.
            unsafe { libc::sched_setaffinity(THIS_THREAD, size_of_val(&self.0), self.0.as_ptr().cast()) };
        }
    }
}
