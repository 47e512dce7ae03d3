//! What every GL export does around its command: find the context, guard the call, and report the outcome.

use super::route::{self, Route};
use crate::{
    check::bypass,
    context::{self, Call, Context, Kind, Objects, Result, Rule, SEAT, Seat, debug::Message, error},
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

/// What became of a call that has a short cut.
pub enum Quick {
    Done,
    /// The command has to run in full.
    Declined,
    /// The short cut has not been tried, because it would take a call to find or to lock the context.
    NotAlone,
}

/// Tries a command's short cut. With `ALONE` it does so only if nothing but a flag stands in the way. Such code calls
/// nothing before it copies, so it keeps the arguments in registers.
#[inline(always)]
pub fn try_quick<const ALONE: bool>(rule: &Rule, body: impl FnOnce(&mut Context, &mut Objects) -> Option<()>) -> Quick {
    let Some(mut seat) = (if ALONE { SEAT.take_in_front() } else { SEAT.take() }) else {
        return unlikely(if ALONE { Quick::NotAlone } else { Quick::Declined });
    };
    let outcome = catch_unwind(AssertUnwindSafe(
        #[inline(always)]
        || {
            let Some(mut session) = seat.lock_if::<ALONE>() else { return unlikely(Quick::NotAlone) };
            let Some((gl, mut objects)) = session.beside_objects::<ALONE>() else { return unlikely(Quick::NotAlone) };
            let done = gl.offers(rule) && !gl.immediate.unsettled && body(gl, &mut objects).is_some();
            if done { Quick::Done } else { unlikely(Quick::Declined) }
        },
    ));
    match outcome {
        Ok(quick) => {
            SEAT.put(seat);
            quick
        }
        Err(_) => {
            conclude_panic(seat, rule.call);
            Quick::Done
        }
    }
}

/// Tells the compiler that all ways here are rare. Without that it takes each check for an even bet, and so the copy
/// behind them all for the rare case.
#[inline(always)]
fn unlikely(quick: Quick) -> Quick {
    #[cold]
    #[inline(never)]
    extern "C" fn mark() {
        std::hint::black_box(());
    }
    mark();
    quick
}

#[cold]
#[inline(never)]
fn conclude_panic(mut seat: Seat, call: Call) {
    seat.lock().context.call = call;
    conclude(seat, None);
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
