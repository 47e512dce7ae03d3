//! The threads that help with large work. They start when first needed, and again in a forked child.
//!
//! A frame's jobs are short and follow each other closely, and waking a thread takes as long as many of them. So a
//! helper stays awake for a moment after each, and the caller never waits for one that has yet to begin.

use super::processors::Processors;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::{any::Any, mem::MaybeUninit, thread};

/// Beyond this, a frame has too few bands to go round.
const MAX_THREADS: usize = 16;

/// How often a thread that has nothing to do yields before it sleeps. Each time takes one or two microseconds. No clock
/// measures it, since test harnesses replace the clock.
const PATIENCE: usize = 160;

/// Hands each of `items` to `work` on one of at most `threads` threads, of which the caller's is the first. Each thread
/// has one of `states` to itself, and those are added as needed.
pub fn share_out<T: Default + Send, I: Iterator + Send>(
    threads: usize,
    states: &mut Vec<T>,
    items: I,
    work: impl Fn(&mut T, I::Item) + Sync,
) {
    let pool = if threads > 1 { Pool::of_process() } else { None };
    let helpers = pool.map_or(0, |pool| pool.helpers.load(Ordering::Relaxed).min(threads - 1));
    states.resize_with(states.len().max(1 + helpers), T::default);
    let (own, others) = states.split_first_mut().expect("there is one");
    let Some(pool) = pool else { return items.for_each(|item| work(own, item)) };
    let (items, others) = (Mutex::new(items), Mutex::new(others.iter_mut()));
    let take_items = |state: &mut T| std::iter::from_fn(|| lock(&items).next()).for_each(|item| work(state, item));
    let help = || {
        let state = lock(&others).next();
        take_items(state.expect("each seat has one"));
    };
    pool.run(helpers, &help, || take_items(own));
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Help<'a> = &'a (dyn Fn() + Sync);

/// An invitation to call `help`, which is only valid until its caller has withdrawn it and seen the helpers leave.
struct Job {
    help: Help<'static>,
    seats: usize,
    attendance: Arc<Attendance>,
}

#[derive(Default)]
struct Attendance {
    busy: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

#[derive(Default)]
struct Board {
    /// Several contexts may draw at once.
    jobs: Vec<Job>,
    sleeping_helpers: usize,
    sleeping_callers: usize,
}

/// It is never dropped: a forked child has none of its threads to stop.
#[derive(Default)]
struct Pool {
    helpers: AtomicUsize,
    board: Mutex<Board>,
    /// Counts the jobs, so that a waiting helper need not take the lock.
    posted: AtomicUsize,
    job_posted: Condvar,
    helper_left: Condvar,
}

impl Pool {
    /// `None` when there is one processor, or no thread could be started.
    fn of_process() -> Option<&'static Self> {
        static BY_PROCESS_ID: Mutex<Option<(u32, Option<&'static Pool>)>> = Mutex::new(None);
        // Waiting could be for ever, if another thread held the lock at a fork.
        let (mut known, process) = (BY_PROCESS_ID.try_lock().ok()?, std::process::id());
        match *known {
            Some((owner, pool)) if owner == process => pool,
            // Nothing is remembered, since a thread with more processors may draw later.
            _ if Processors::of_process().count() == 1 => None,
            _ => known.insert((process, Self::start())).1,
        }
    }

    fn start() -> Option<&'static Self> {
        let cap = std::env::var("STRANDGL_THREADS").ok().and_then(|count| count.parse().ok()).unwrap_or(MAX_THREADS);
        if cap < 2 {
            return None;
        }
        // Threads inherit their processors, and the caller may be pinned to one. So another thread starts the pool.
        let (processors, pool) = (Processors::of_process(), &*Box::leak(Box::<Self>::default()));
        let start_all = move || {
            processors.adopt();
            let wanted = thread::available_parallelism().map_or(1, usize::from).min(cap) - 1;
            let start = |index| thread::Builder::new().name(format!("strandgl-{index}")).spawn(|| pool.serve());
            (0..wanted).map_while(|index| start(index).ok()).count()
        };
        let helpers = with_signals_blocked(|| thread::Builder::new().spawn(start_all)).ok()?.join().ok()?;
        pool.helpers.store(helpers, Ordering::Relaxed);
        (helpers > 0).then_some(pool)
    }

    /// Runs `own`, and meanwhile `help` on those of up to `seats` helpers that come in time.
    fn run(&self, seats: usize, help: Help, own: impl FnOnce()) {
        // SAFETY: a helper takes `help` from the board, and counts as busy until it is done with it. Nothing below
        // unwinds or returns before the job is off the board and no helper is busy.
        let help = unsafe { std::mem::transmute::<Help, Help<'static>>(help) };
        let (attendance, mut board) = (Arc::<Attendance>::default(), lock(&self.board));
        board.jobs.push(Job { help, seats, attendance: attendance.clone() });
        self.posted.fetch_add(1, Ordering::Relaxed);
        let sleeping = board.sleeping_helpers;
        drop(board);
        (0..seats.min(sleeping)).for_each(|_| self.job_posted.notify_one());

        let outcome = catch_unwind(AssertUnwindSafe(own));
        lock(&self.board).jobs.retain(|job| !Arc::ptr_eq(&job.attendance, &attendance));
        let is_busy = || attendance.busy.load(Ordering::Acquire) > 0;
        if !ends_soon(is_busy) {
            let mut board = lock(&self.board);
            board.sleeping_callers += 1;
            board = self.helper_left.wait_while(board, |_| is_busy()).unwrap_or_else(PoisonError::into_inner);
            board.sleeping_callers -= 1;
        }
        if let Some(panic) = outcome.err().or_else(|| lock(&attendance.panic).take()) {
            resume_unwind(panic);
        }
    }

    fn serve(&self) -> ! {
        let mut board = lock(&self.board);
        loop {
            let posted = self.posted.load(Ordering::Relaxed);
            let Some(job) = board.jobs.iter_mut().find(|job| job.seats > 0) else {
                let is_quiet = || self.posted.load(Ordering::Relaxed) == posted;
                drop(board);
                ends_soon(is_quiet);
                board = lock(&self.board);
                board.sleeping_helpers += 1;
                board = self.job_posted.wait_while(board, |_| is_quiet()).unwrap_or_else(PoisonError::into_inner);
                board.sleeping_helpers -= 1;
                continue;
            };
            job.seats -= 1;
            job.attendance.busy.fetch_add(1, Ordering::Relaxed);
            let (help, attendance) = (job.help, job.attendance.clone());
            drop(board);
            if let Err(panic) = catch_unwind(AssertUnwindSafe(help)) {
                *lock(&attendance.panic) = Some(panic);
            }
            attendance.busy.fetch_sub(1, Ordering::Release);
            board = lock(&self.board);
            if board.sleeping_callers > 0 {
                self.helper_left.notify_all();
            }
        }
    }
}

/// Whether `condition` ceases to hold within `PATIENCE`. Any other thread that wants the processor meanwhile gets it.
fn ends_soon(condition: impl Fn() -> bool) -> bool {
    for _ in 0..PATIENCE {
        for _ in 0..32 {
            if !condition() {
                return true;
            }
            std::hint::spin_loop();
        }
        thread::yield_now();
    }
    false
}

/// New threads inherit the mask, and so never take a signal that the host meant for its own.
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
