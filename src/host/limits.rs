//! Resource limits whose breach kills the process.

/// Whether a file may grow to `length` bytes. Past `ulimit -f` the kernel sends `SIGXFSZ`, also for a file in memory.
pub fn allows_file_of(length: u64) -> bool {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: `limit` is writable.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) };
    length <= limit.rlim_cur
}
