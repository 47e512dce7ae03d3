//! Which context is current in a thread.
//!
//! A context is always in exactly one place: parked in its handle, in the slot of the thread where it is current, or
//! taken out by the command that is running. So no two threads, and no two nested calls, can reach it at once.

use super::{
    Config, Context, Objects,
    group::{Group, Member},
};
use crate::{objects::Surface, report};
use parking_lot::Mutex;
use std::{
    cell::Cell,
    mem::{self, ManuallyDrop},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

/// The objects that contexts share. A command swaps them into its context for as long as it holds the lock.
type ShareGroup = Group<Box<Objects>>;

/// A context together with the way to its share group.
pub struct Session {
    member: Member<Box<Objects>>,
    pub context: Context,
}

impl Session {
    /// Runs `body` with the share group locked and its objects in `Context::objects`.
    #[inline(always)]
    pub fn with_objects<R>(&mut self, body: impl FnOnce(&mut Context) -> R) -> R {
        struct Borrowed<'a>(&'a mut Box<Objects>, &'a mut Context);
        impl Drop for Borrowed<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                mem::swap(self.0, &mut self.1.objects);
            }
        }
        let mut objects = self.member.lock();
        mem::swap(&mut *objects, &mut self.context.objects);
        let borrowed = Borrowed(&mut objects, &mut self.context);
        body(borrowed.1)
    }

    /// The same with the objects beside the context, which saves moving them in and out.
    #[inline(always)]
    pub fn beside_objects<R>(&mut self, body: impl FnOnce(&mut Context, &mut Objects) -> R) -> R {
        body(&mut self.context, &mut self.member.lock())
    }
}

/// What a thread knows. Nothing here has a destructor, because programs call GL from `atexit` handlers, which run
/// after those of thread-locals. A pthread key tidies up when a thread ends instead.
pub struct Thread {
    pub session: Cell<Option<Box<Session>>>,
    handle: Cell<Option<SharedContext>>,
}

thread_local! {
    static THREAD: ManuallyDrop<Thread> =
        const { ManuallyDrop::new(Thread { session: Cell::new(None), handle: Cell::new(None) }) };
}

#[inline(always)]
pub fn with_thread<R>(body: impl FnOnce(&Thread) -> R) -> R {
    THREAD.with(|thread| body(thread))
}

/// The context is current in another thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Busy;

struct Home {
    config: Config,
    group: Arc<ShareGroup>,
    parked: Mutex<Option<Box<Session>>>,
}

/// A handle on a context. The context lives while any handle does, and while it is current.
#[derive(Clone)]
pub struct SharedContext(Arc<Home>);

static CREATED_EXPLICITLY: AtomicBool = AtomicBool::new(false);

/// Whether the process has created a context itself, which ends the making of implicit ones.
pub fn any_created_explicitly() -> bool {
    CREATED_EXPLICITLY.load(Relaxed)
}

impl SharedContext {
    pub fn new(config: Config, share: Option<&Self>) -> Self {
        CREATED_EXPLICITLY.store(true, Relaxed);
        Self::unasked(config, share)
    }

    /// A context that the program did not ask for.
    pub fn unasked(config: Config, share: Option<&Self>) -> Self {
        report::shorten_panics();
        let mut member = share.map_or_else(|| Member::found(Box::default()), |other| Member::join(&other.0.group));
        let (group, context) = (member.group().clone(), Context::new(config, &member.lock().key));
        let parked = Mutex::new(Some(Box::new(Session { member, context })));
        Self(Arc::new(Home { config, group, parked }))
    }

    pub fn config(&self) -> Config {
        self.0.config
    }

    pub fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.group, &other.0.group)
    }

    pub fn is_current_anywhere(&self) -> bool {
        self.0.parked.lock().is_none()
    }

    /// Makes this the thread's context, with these surfaces. The previous one is flushed and released.
    pub fn make_current(&self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) -> Result<(), Busy> {
        if current_handle().as_ref() != Some(self) {
            let session = self.0.parked.lock().take().ok_or(Busy)?;
            release_current();
            super::thread_exit::call_at_thread_exit(release_current);
            with_thread(|thread| {
                thread.session.set(Some(session));
                thread.handle.set(Some(self.clone()));
            });
        }
        with_current(|gl| gl.attach_surfaces(draw, read));
        Ok(())
    }

    /// Runs `body` on the context if it is this thread's or nobody's.
    pub fn with<R>(&self, body: impl FnOnce(&mut Context) -> R) -> Result<R, Busy> {
        if current_handle().as_ref() == Some(self) {
            return with_current(body).ok_or(Busy);
        }
        self.0.parked.lock().as_mut().map(|session| session.with_objects(body)).ok_or(Busy)
    }
}

impl PartialEq for SharedContext {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

pub fn current_handle() -> Option<SharedContext> {
    with_thread(|thread| {
        let handle = thread.handle.take();
        thread.handle.set(handle.clone());
        handle
    })
}

pub fn with_current<R>(body: impl FnOnce(&mut Context) -> R) -> Option<R> {
    /// Puts the session back, also when `body` panics.
    struct Taken(Option<Box<Session>>);
    impl Drop for Taken {
        fn drop(&mut self) {
            with_thread(|thread| thread.session.set(self.0.take()));
        }
    }
    let mut taken = Taken(with_thread(|thread| thread.session.take()));
    taken.0.as_mut().map(|session| session.with_objects(body))
}

/// Flushes the thread's context and leaves the thread with none.
pub fn release_current() {
    with_current(|gl| gl.attach_surfaces(None, None));
    if let (Some(session), Some(handle)) = with_thread(|thread| (thread.session.take(), thread.handle.take())) {
        *handle.0.parked.lock() = Some(session);
    }
}
