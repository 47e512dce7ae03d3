//! What every GL export does around its command: find the context, guard the call, and report the outcome.

use super::route::{self, Route};
use crate::{
    check::bypass,
    context::{self, Context, Kind, Objects, Result, Rule, Seat, Thread, debug::Message, error},
    pixel::simd::FloatEnv,
};
use std::{
    cell::Cell,
    ffi::c_void,
    mem,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::NonNull,
};

/// Another library's function that must get the call instead.
pub type Forward = Option<NonNull<c_void>>;

/// Runs a command in the default floating-point mode. One copy of this serves most exports.
#[inline(never)]
pub fn run(rule: &Rule, body: &mut dyn FnMut(&mut Context) -> Result) -> Forward {
    route::give_way_to_driver();
    run_hot(rule, &mut |gl: &mut Context| {
        let _mode = FloatEnv::enter();
        body(gl)
    })
}

/// Runs a command inline and in the host's floating-point mode, for those where nanoseconds count. They either do no
/// arithmetic on floats or switch the mode where they do.
#[inline(always)]
pub fn run_hot(rule: &Rule, body: &mut impl FnMut(&mut Context) -> Result) -> Forward {
    if let Some(function) = bypass::function(rule.call.command) {
        return Some(function);
    }
    context::with_thread(|thread| {
        let mut seat = match thread.seat.take() {
            Some(seat) => seat,
            None => match route::without_context(rule.call.command) {
                Route::Own => thread.seat.take()?,
                Route::Forward(function) => return Some(function),
                Route::Ignore => return None,
            },
        };
        let mut session = seat.lock();
        let mut command = |gl: &mut Context| gl.admit(rule).and_then(|()| body(gl));
        let outcome = catch_unwind(AssertUnwindSafe(|| match rule.call.kind {
            Kind::Vertex => command(&mut session.context),
            _ => session.with_objects(command),
        }));
        let has_messages = !session.context.debug.undelivered.is_empty();
        drop(session);
        match outcome {
            Ok(Ok(())) if !has_messages => put_back(thread, seat),
            outcome => conclude(thread, seat, outcome.ok()),
        }
        None
    })
}

/// Tries a command's short cut, and tells whether it did the job. If not, or if it panicked, the command runs in full.
#[inline(always)]
pub fn try_quick(rule: &Rule, body: impl FnOnce(&mut Context, &mut Objects) -> Option<()>) -> bool {
    context::with_thread(
        #[inline(always)]
        |thread| {
            let Some(mut seat) = thread.seat.take() else { return false };
            let mut session = seat.lock();
            let ready = session.context.offers(rule) && !session.context.immediate.unsettled;
            let done = ready && matches!(catch_unwind(AssertUnwindSafe(|| session.beside_objects(body))), Ok(Some(())));
            drop(session);
            put_back(thread, seat);
            done
        },
    )
}

#[inline(always)]
fn put_back(thread: &Thread, seat: Seat) {
    // The slot is empty, so there is nothing to drop.
    mem::forget(thread.seat.replace(Some(seat)));
}

/// The end of a command that failed, panicked (`None`) or has something to tell the debug callback.
#[cold]
#[inline(never)]
fn conclude(thread: &Thread, mut seat: Seat, outcome: Option<Result>) {
    let mut session = seat.lock();
    let gl = &mut session.context;
    // GL_OUT_OF_MEMORY is the one error after which the specification leaves the state undefined.
    if let Err(error) = outcome.unwrap_or_else(|| Err(error!(OUT_OF_MEMORY, "strandgl met an internal error"))) {
        gl.lists.abandon_calls();
        super::guard((), || gl.raise(error));
    }
    let (messages, callback, user) = (mem::take(&mut gl.debug.undelivered), gl.debug.callback, gl.debug.user_parameter);
    drop(session);
    put_back(thread, seat);
    if let Some(callback) = callback {
        deliver(messages, callback, user);
    }
}

fn deliver(messages: Vec<Message>, callback: context::debug::Callback, user: usize) {
    /// A callback whose own GL calls fail would otherwise be called without end.
    const MAX_NESTING: u8 = 4;
    thread_local!(static NESTING: Cell<u8> = const { Cell::new(0) });

    let nesting = NESTING.get();
    if nesting == MAX_NESTING {
        return;
    }
    NESTING.set(nesting + 1);
    for Message { source, kind, id, severity, mut text } in messages {
        let length = text.len() as i32;
        text.push(0);
        // SAFETY: the program gave this function for this use, and `text` is terminated and outlives the call.
        unsafe { callback(source, kind, id, severity, length, text.as_ptr().cast(), user as *const c_void) };
    }
    NESTING.set(nesting);
}
