//! Memory that another process can map.

use crate::host::limits;
use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::ptr::NonNull;

pub struct SharedMemory(NonNull<[u8]>);

// SAFETY: this value alone reaches the mapping from this process.
unsafe impl Send for SharedMemory {}

impl SharedMemory {
    /// `length` zeros, and the file that holds them.
    pub fn new(length: usize) -> Option<(Self, OwnedFd)> {
        if !limits::allows_file_of(length as u64) {
            return None;
        }
        // SAFETY: the name is a C string, and the new descriptor has no other owner.
        let file = unsafe {
            // glibc has a function for this call only since 2.27.
            let descriptor = libc::syscall(libc::SYS_memfd_create, c"strandgl".as_ptr(), libc::MFD_CLOEXEC) as RawFd;
            (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?
        };
        file.set_len(length as u64).ok()?;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the kernel chooses the address, so nothing is replaced.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), length, access, libc::MAP_SHARED, file.as_raw_fd(), 0) };
        let start = NonNull::new(start).filter(|_| start != libc::MAP_FAILED)?;
        Some((Self(NonNull::slice_from_raw_parts(start.cast(), length)), file.into()))
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the mapping lives as long as `self`, and the X server only reads it.
        unsafe { self.0.as_mut() }
    }
}

impl Drop for SharedMemory {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and no borrow of it is left.
        unsafe { libc::munmap(self.0.as_ptr().cast(), self.0.len()) };
    }
}
