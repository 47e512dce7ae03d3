//! Which context is current in a thread.
//!
//! A thread reaches its context through a seat. A seat is always in exactly one place: spare in the context's handle,
//! in the slot of a thread, or taken out by the command that is running, so no nested call can use it. Only OSMesa
//! lets a second thread have a seat too, and then their commands take turns.

use super::{
    Config, Context, Objects,
    group::{Group, Member},
    session::Session,
    thread_exit,
    thread_slot::{Local, ThreadSlot},
};
use crate::{objects::Surface, report};
use once_cell::sync::Lazy;
use parking_lot::Mutex;
use std::{
    cell::Cell,
    mem::ManuallyDrop,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

/// The objects that contexts share. A command swaps them into its context for as long as it holds the lock.
type ShareGroup = Group<Box<Objects>>;

/// The right to run commands on a context.
pub type Seat = Member<Session>;

// Nothing here has a destructor, because programs call GL from `atexit` handlers, which run after those of
// thread-locals. A pthread key tidies up when a thread ends instead.
thread_local! {
    static HANDLE: Local<SharedContext> = const { ManuallyDrop::new(Cell::new(None)) };
    static LOCAL_SEAT: Local<Seat> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// The thread's seat, unless a command has taken it out.
pub(crate) static SEAT: ThreadSlot<Seat> = ThreadSlot::new(&LOCAL_SEAT);

// All but the exports reach `SEAT` through the next four functions. If code that another crate could inline named it,
// its address would have to be loaded from a table at the start of every command.

#[inline(never)]
fn take_seat() -> Option<Seat> {
    SEAT.take()
}

#[inline(never)]
fn put_seat(seat: Option<Seat>) {
    if let Some(seat) = seat {
        SEAT.put(seat);
    }
}

/// Asks for the quick way to the thread's seat, which it must not have yet.
#[inline(never)]
fn step_forward() {
    extern "C" fn in_child() {
        SEAT.forget_other_threads();
    }
    static WATCHES_FORKS: Lazy<bool> = Lazy::new(|| thread_exit::call_in_forked_child(in_child));
    if *WATCHES_FORKS {
        SEAT.step_forward();
    }
}

#[inline(never)]
fn step_back() {
    SEAT.step_back();
}

/// The context is current in another thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Busy;

struct Home {
    config: Config,
    group: Arc<ShareGroup>,
    session: Arc<Group<Session>>,
    seats: Mutex<Seats>,
}

struct Seats {
    spare: Option<Seat>,
    /// How many threads have the context current.
    taken: usize,
}

/// A handle on a context. The context lives while any handle does, and while it is current.
#[derive(Clone)]
pub struct SharedContext(Arc<Home>);

static CREATED: AtomicBool = AtomicBool::new(false);
static CREATED_EXPLICITLY: AtomicBool = AtomicBool::new(false);

/// Whether the process has had a context of strandgl.
pub fn any_created() -> bool {
    CREATED.load(Relaxed)
}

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
        CREATED.store(true, Relaxed);
        let mut member = share.map_or_else(|| Member::found(Box::default()), Self::join_share_group);
        let (group, context) = (member.group().clone(), Context::new(config, &member.lock().key));
        let seat = Seat::found(Session::new(member, context));
        let session = seat.group().clone();
        Self(Arc::new(Home { config, group, session, seats: Mutex::new(Seats { spare: Some(seat), taken: 0 }) }))
    }

    fn join_share_group(&self) -> Member<Box<Objects>> {
        self.with_session(Session::invite).unwrap_or_else(|Busy| Member::join(&self.0.group))
    }

    pub fn config(&self) -> Config {
        self.0.config
    }

    pub fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.group, &other.0.group)
    }

    pub fn is_current_here(&self) -> bool {
        current_handle().as_ref() == Some(self)
    }

    pub fn is_current_anywhere(&self) -> bool {
        self.0.seats.lock().taken > 0
    }

    /// Makes this the thread's context, with these surfaces. The previous one is flushed and released.
    pub fn make_current(&self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) -> Result<(), Busy> {
        if !self.is_current_here() {
            let mut seats = self.0.seats.lock();
            let seat = if seats.taken == 0 { seats.spare.take() } else { None }.ok_or(Busy)?;
            seats.taken += 1;
            drop(seats);
            self.sit_down(seat);
        }
        with_current(|gl| gl.attach_surfaces(draw, read));
        Ok(())
    }

    /// Makes this the thread's context as it is, even if other threads have it current. They keep it too.
    pub fn make_current_beside_others(&self) {
        if !self.is_current_here() {
            let mut seats = self.0.seats.lock();
            let seat = seats.spare.take().unwrap_or_else(|| Seat::join(&self.0.session));
            seats.taken += 1;
            drop(seats);
            self.sit_down(seat);
        }
    }

    fn sit_down(&self, seat: Seat) {
        /// Fills the thread's slot also when flushing the previous context panics, or the seat would be lost.
        struct Arrival {
            seat: Option<Seat>,
            handle: Option<SharedContext>,
        }
        impl Drop for Arrival {
            fn drop(&mut self) {
                if thread_exit::call_at_thread_exit(end_thread) {
                    step_forward();
                }
                put_seat(self.seat.take());
                HANDLE.with(|handle| handle.set(self.handle.take()));
            }
        }
        let _arrival = Arrival { seat: Some(seat), handle: Some(self.clone()) };
        release_current();
    }

    /// Runs `body` on the context if it is this thread's or nobody's.
    pub fn with<R>(&self, body: impl FnOnce(&mut Context) -> R) -> Result<R, Busy> {
        self.with_session(|session| session.with_objects(body))
    }

    fn with_session<R>(&self, body: impl FnOnce(&mut Session) -> R) -> Result<R, Busy> {
        if self.is_current_here() {
            return with_current_session(body).ok_or(Busy);
        }
        match &mut *self.0.seats.lock() {
            Seats { spare: Some(seat), taken: 0 } => Ok(body(&mut seat.lock())),
            _ => Err(Busy),
        }
    }
}

impl PartialEq for SharedContext {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

pub fn current_handle() -> Option<SharedContext> {
    HANDLE.with(|slot| {
        let handle = slot.take();
        slot.set(handle.clone());
        handle
    })
}

pub fn with_current<R>(body: impl FnOnce(&mut Context) -> R) -> Option<R> {
    with_current_session(|session| session.with_objects(body))
}

fn with_current_session<R>(body: impl FnOnce(&mut Session) -> R) -> Option<R> {
    /// Puts the seat back, also when `body` panics.
    struct Taken(Option<Seat>);
    impl Drop for Taken {
        fn drop(&mut self) {
            put_seat(self.0.take());
        }
    }
    let mut taken = Taken(take_seat());
    taken.0.as_mut().map(|seat| body(&mut seat.lock()))
}

/// Flushes the thread's context and leaves the thread with none.
pub fn release_current() {
    leave(|_| true);
}

/// The program has not asked for a flush, and may have freed the memory that it gave the context to draw in.
fn end_thread() {
    leave(|gl| !gl.draws_to_program_memory());
}

fn leave(may_flush: impl FnOnce(&mut Context) -> bool) {
    /// Hands the seat back, also when the flush panics.
    struct Departure {
        home: Arc<Home>,
        seat: Option<Seat>,
    }
    impl Drop for Departure {
        fn drop(&mut self) {
            let mut seats = self.home.seats.lock();
            seats.spare = self.seat.take();
            seats.taken -= 1;
        }
    }
    let Some(seat) = take_seat() else { return };
    step_back();
    let Some(handle) = HANDLE.with(|handle| handle.take()) else { return };
    let mut departure = Departure { home: handle.0, seat: None };
    let seat = departure.seat.insert(seat);
    // Holding the count keeps a newcomer from attaching its surfaces before these are detached.
    let seats = departure.home.seats.lock();
    seat.lock().with_objects(|gl| match (may_flush(gl), seats.taken) {
        (true, 1) => gl.attach_surfaces(None, None),
        (true, _) => gl.finish(),
        (false, _) => gl.finish_framebuffer_object(),
    });
}
