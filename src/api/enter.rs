//! What every GL export does around its command: find the context, guard the call, and report the outcome.

use super::route::{self, Route};
use crate::{
    check::bypass,
    context::{
        self, Call, Context, Kind, Objects, Result, Rule, SEAT, Seat, debug::Message, error, prepared::Prepared,
    },
    pixel::simd::FloatEnv,
};
use std::{
    any::Any,
    cell::Cell,
    ffi::c_void,
    mem,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::NonNull,
    thread,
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
    let mut seat = match SEAT.take() {
        Some(seat) => seat,
        None => match route::without_context(rule.call.command) {
            Route::Own => SEAT.take()?,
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
        Ok(Ok(())) if !has_messages => SEAT.put(seat),
        outcome => conclude(seat, outcome.ok()),
    }
    None
}

/// Tries the second step of a short cut on what the last call prepared, and tells whether the call is over. It gives
/// up where it would take a call to find or to lock the context, so the export's arguments can stay where they are.
#[inline(always)]
pub fn try_again(call: Call, run: impl Fn(&mut Prepared) -> Option<()>) -> bool {
    let outcome = SEAT.with_front(
        #[inline(always)]
        |seat| {
            catch_unwind(AssertUnwindSafe(
                #[inline(always)]
                || seat.lock_if_alone()?.run_again(call.command, &run),
            ))
        },
    );
    is_over(outcome.unwrap_or(Ok(None)), call)
}

/// Tries a command's short cut, and tells whether the call is over.
#[inline(always)]
pub fn try_quick(
    rule: &Rule,
    prepare: impl for<'a> FnOnce(&'a mut Context, &'a mut Objects) -> Option<Prepared<'a>>,
    run: impl Fn(&mut Prepared) -> Option<()>,
) -> bool {
    let Some(mut seat) = SEAT.take() else { return false };
    let outcome = catch_unwind(AssertUnwindSafe(
        #[inline(always)]
        || {
            let (mut session, command) = (seat.lock(), rule.call.command);
            if !session.context.offers(rule) || session.context.immediate.unsettled {
                return unlikely(None);
            }
            // For the threads that `try_again` does not serve.
            if session.run_again(command, &run).is_some() {
                return Some(());
            }
            session.prepare_and_run(command, prepare, &run).or_else(|| unlikely(None))
        },
    ));
    SEAT.put(seat);
    is_over(outcome, rule.call)
}

/// Tells the compiler that all ways here are rare. Without that it takes each check for an even bet, and so the copy
/// behind them all for the rare case.
#[inline(always)]
fn unlikely<T>(value: T) -> T {
    #[cold]
    #[inline(never)]
    extern "C" fn mark() {
        std::hint::black_box(());
    }
    mark();
    value
}

#[inline(always)]
fn is_over(outcome: thread::Result<Option<()>>, call: Call) -> bool {
    #[cold]
    #[inline(never)]
    fn conclude_panic(call: Call, _payload: Box<dyn Any + Send>) {
        if let Some(mut seat) = SEAT.take() {
            seat.lock().context.call = call;
            conclude(seat, None);
        }
    }
    match outcome {
        Ok(done) => done.is_some(),
        Err(payload) => {
            conclude_panic(call, payload);
            true
        }
    }
}

/// The end of a command that failed, panicked (`None`) or has something to tell the debug callback.
#[cold]
#[inline(never)]
fn conclude(mut seat: Seat, outcome: Option<Result>) {
    let mut session = seat.lock();
    let gl = &mut session.context;
    // GL_OUT_OF_MEMORY is the one error after which the specification leaves the state undefined.
    if let Err(error) = outcome.unwrap_or_else(|| Err(error!(OUT_OF_MEMORY, "strandgl met an internal error"))) {
        gl.lists.abandon_calls();
        super::guard((), || gl.raise(error));
    }
    let (messages, callback, user) = (mem::take(&mut gl.debug.undelivered), gl.debug.callback, gl.debug.user_parameter);
    drop(session);
    SEAT.put(seat);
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
