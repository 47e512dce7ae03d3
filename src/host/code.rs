//! Memory for generated code. It is written once and only then made executable, so it is never both.

use std::ptr::{self, NonNull};

#[derive(Debug)]
pub struct CodePages {
    start: NonNull<u8>,
    length: usize,
}

// SAFETY: the pages belong to this value alone, and never change once it exists.
unsafe impl Send for CodePages {}
// SAFETY: likewise.
unsafe impl Sync for CodePages {}

impl CodePages {
    /// `None` if the system has no memory for it, or lets no process make code.
    pub fn new(code: &[u8]) -> Option<Self> {
        let (length, kind) = (code.len(), libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_POPULATE);
        // SAFETY: a new mapping, at an address of the kernel's choice, touches nothing that exists.
        let start = unsafe { libc::mmap(ptr::null_mut(), length, libc::PROT_READ | libc::PROT_WRITE, kind, -1, 0) };
        let pages = Self { start: NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED)?, length };
        // SAFETY: the mapping is writable and `length` long, and nothing else knows of it.
        let result = unsafe {
            ptr::copy_nonoverlapping(code.as_ptr(), pages.start.as_ptr(), length);
            libc::mprotect(start, length, libc::PROT_READ | libc::PROT_EXEC)
        };
        (result == 0).then_some(pages)
    }

    #[inline(always)]
    pub fn start(&self) -> *const u8 {
        self.start.as_ptr()
    }
}

impl Drop for CodePages {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and whoever runs its code borrows `self`.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.length) };
    }
}
