//! The lock around what contexts share, and around a context that threads share.
//!
//! Most share with no other, and a mutex would be a third of the cost of a small update. So a lone member only raises
//! a flag. The second member pays instead, once: it puts a memory barrier in every thread, waits for the flag to fall,
//! and from then on all members take the mutex.
#![allow(unsafe_code)]

use parking_lot::Mutex;
use std::{
    cell::UnsafeCell,
    mem,
    ops::{Deref, DerefMut},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::*, compiler_fence},
    },
    thread,
    time::Duration,
};

/// A value and its lock, on cache lines of their own so that unrelated groups do not slow each other.
#[repr(align(128))]
pub struct Group<T> {
    /// Whether members must take the mutex.
    shared: AtomicBool,
    /// Whether a lone member is using the value.
    busy: AtomicBool,
    mutex: Mutex<()>,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only through a `Guard`, and `Member::lock` lets one exist at a time.
unsafe impl<T: Send> Sync for Group<T> {}

/// The right to lock a group.
pub struct Member<T>(Arc<Group<T>>);

pub struct Guard<'a, T> {
    group: &'a Group<T>,
    holds_mutex: bool,
}

impl<T> Member<T> {
    /// The first member of a new group.
    pub fn found(value: T) -> Self {
        let (shared, busy) = (AtomicBool::new(false), AtomicBool::new(false));
        Self(Arc::new(Group { shared, busy, mutex: Mutex::new(()), value: UnsafeCell::new(value) }))
    }

    /// A further member, while this one is known to be idle.
    pub fn invite(&mut self) -> Self {
        let _turn = self.0.mutex.lock();
        self.0.shared.store(true, SeqCst);
        Self(self.0.clone())
    }

    /// A further member. The first may be using the value in another thread meanwhile.
    pub fn join(group: &Arc<Group<T>>) -> Self {
        let _turn = group.mutex.lock();
        if !group.shared.swap(true, SeqCst) {
            // After the barrier, either the first member will see `shared` or this thread sees its `busy`.
            barrier_in_every_thread();
            while group.busy.load(Acquire) {
                thread::sleep(Duration::from_micros(20));
            }
        }
        Self(group.clone())
    }

    pub fn group(&self) -> &Arc<Group<T>> {
        &self.0
    }

    #[inline(always)]
    pub fn lock(&mut self) -> Guard<'_, T> {
        let holds_mutex = !self.0.raise_flag();
        if holds_mutex {
            self.0.lock_mutex();
        }
        Guard { group: &self.0, holds_mutex }
    }

    /// `None` from the moment that the group gets a second member, for good.
    #[inline(always)]
    pub fn lock_if_alone(&mut self) -> Option<Guard<'_, T>> {
        let (is_alone, guard) = (self.0.raise_flag(), Guard { group: &self.0, holds_mutex: false });
        is_alone.then_some(guard)
    }
}

impl<T> Group<T> {
    /// Tells whether the flag is all the lock that is needed. If not, the caller lowers it again.
    #[inline(always)]
    fn raise_flag(&self) -> bool {
        self.busy.store(true, Relaxed);
        compiler_fence(SeqCst);
        !self.shared.load(Relaxed)
    }

    #[cold]
    #[inline(never)]
    fn lock_mutex(&self) {
        self.busy.store(false, Release);
        mem::forget(self.mutex.lock());
    }

    #[cold]
    #[inline(never)]
    fn unlock_mutex(&self) {
        // SAFETY: only a guard that called `lock_mutex` calls this, and only once.
        unsafe { self.mutex.force_unlock() };
    }
}

fn barrier_in_every_thread() {
    /// A store reaches the other processors within microseconds, and at the latest with the timer's next interrupt.
    const LONGER_THAN_A_TICK: Duration = Duration::from_millis(20);
    // SAFETY: the call takes no pointer and changes no memory.
    let succeeds = |command: libc::c_int| unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) } == 0;
    // A sandbox may forbid the call at any time.
    if !(succeeds(libc::MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED) && succeeds(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED))
    {
        thread::sleep(LONGER_THAN_A_TICK);
    }
}

impl<T> Drop for Guard<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.holds_mutex { self.group.unlock_mutex() } else { self.group.busy.store(false, Release) }
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: this is the only guard: it holds the mutex, or it borrows the only member while `join` waits.
        unsafe { &*self.group.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.group.value.get() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::hint::black_box;

    #[test]
    fn joining_while_the_first_member_works_loses_no_update() {
        fn count(member: &mut Member<u32>) {
            for _ in 0..5000 {
                let mut value = member.lock();
                *value = black_box(*value) + 1;
            }
        }
        for _ in 0..200 {
            let mut first = Member::found(0);
            let group = first.group().clone();
            thread::scope(|scope| {
                scope.spawn(|| count(&mut first));
                scope.spawn(|| count(&mut Member::join(&group)));
                count(&mut Member::join(&group));
            });
            assert_eq!(*first.lock(), 15000);
        }
    }
}
