//! A thread-local value that one thread reaches without a call.
//!
//! A library that may be loaded late has to ask the dynamic loader for the address of a thread-local, and that is a
//! fifth of the cost of a small update. Most programs use GL from one thread at a time, so the first to come keeps its
//! value in a static, the *front*, and only the others ask.
#![allow(unsafe_code)]

use std::{
    arch::asm,
    cell::Cell,
    mem::{self, ManuallyDrop},
    sync::atomic::{AtomicUsize, Ordering::*},
    thread::LocalKey,
};

/// Where a thread that is not in front keeps its value.
pub type Local<T> = ManuallyDrop<Cell<Option<T>>>;

pub struct ThreadSlot<T: 'static> {
    /// The `thread_id` of the thread in front.
    owner: AtomicUsize,
    front: OwnLine<Cell<Option<T>>>,
    local: &'static LocalKey<Local<T>>,
}

/// Keeps the writes of the thread in front from slowing the threads that read `owner`.
#[repr(align(128))]
struct OwnLine<T>(T);

// Owners that no thread has for its id.
const FREE: usize = 0;
const CLOSED: usize = 1;

// SAFETY: only the thread that `owner` names touches `front`, and it hands that over with a release.
unsafe impl<T: Send> Sync for ThreadSlot<T> {}

impl<T> ThreadSlot<T> {
    pub const fn new(local: &'static LocalKey<Local<T>>) -> Self {
        Self { owner: AtomicUsize::new(FREE), front: OwnLine(Cell::new(None)), local }
    }

    #[inline(always)]
    fn is_in_front(&self) -> bool {
        self.owner.load(Relaxed) == thread_id()
    }

    #[inline(always)]
    pub fn take(&self) -> Option<T> {
        if self.is_in_front() { self.front.0.take() } else { self.replace_local(None) }
    }

    /// Takes the value out for the length of `body`, which must not step back. `None` if the thread is not in front.
    #[inline(always)]
    pub fn with_front<R>(&self, body: impl FnOnce(&mut T) -> R) -> Option<R> {
        let mut value = if self.is_in_front() { self.front.0.take()? } else { return None };
        let result = body(&mut value);
        mem::forget(self.front.0.replace(Some(value)));
        Some(result)
    }

    /// The slot must be empty: what it holds is leaked.
    #[inline(always)]
    pub fn put(&self, value: T) {
        let value = Some(value);
        mem::forget(if self.is_in_front() { self.front.0.replace(value) } else { self.replace_local(value) });
    }

    #[cold]
    #[inline(never)]
    fn replace_local(&self, value: Option<T>) -> Option<T> {
        self.local.with(|local| local.replace(value))
    }

    /// Takes the front if it is free. The thread's slot must be empty, and it must `step_back` before it ends, because
    /// a later thread may get its id.
    pub fn step_forward(&self) {
        self.owner.compare_exchange(FREE, thread_id(), Acquire, Relaxed).ok();
    }

    /// Leaves the front to another thread. The slot must be empty.
    pub fn step_back(&self) {
        self.owner.compare_exchange(thread_id(), FREE, Release, Relaxed).ok();
    }

    /// For the child of a fork, in which the other threads have ended without a word.
    pub fn forget_other_threads(&self) {
        if self.owner.load(Relaxed) != FREE && !self.is_in_front() {
            self.owner.store(CLOSED, Relaxed);
        }
    }
}

/// The address of the thread's control block, which no other living thread has.
#[inline(always)]
fn thread_id() -> usize {
    let id;
    // SAFETY: the ABI keeps the address there for the whole life of a thread, and the instruction only reads it.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, fs:0", out(reg) id, options(readonly, pure, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mrs {}, tpidr_el0", out(reg) id, options(nomem, pure, nostack, preserves_flags));
    }
    id
}
