//! Requests and replies on an XCB connection that the program may close at any time.

use super::library::{Functions, RequestKind};
use parking_lot::RwLock;
use std::ffi::{c_int, c_uint, c_void};
use std::os::fd::{IntoRawFd, OwnedFd};
use std::ptr::{null, null_mut, with_exposed_provenance_mut};

/// `XCB_REQUEST_CHECKED`: the request's error waits for us rather than going to Xlib.
const CHECKED: c_int = 1;

pub struct Connection {
    call: &'static Functions,
    /// The address of the `xcb_connection_t`, until it is closed.
    address: RwLock<Option<usize>>,
}

/// A request, as the protocol lays it out after its length.
#[derive(Default)]
pub struct Request<'a> {
    pub opcode: u8,
    /// The second byte: a core request's first value, or an extension's minor opcode.
    pub detail: u8,
    pub words: &'a [u32],
    /// A multiple of four bytes.
    pub payload: &'a [u8],
    pub file: Option<OwnedFd>,
}

/// A request whose reply is still to be read.
#[must_use]
pub struct Pending(c_uint);

pub struct Reply(Vec<u8>);

impl Reply {
    /// The value at a byte offset, or zero if the reply is too short.
    pub fn at<T: bytemuck::Pod>(&self, offset: usize) -> T {
        self.0.get(offset..offset + size_of::<T>()).map_or(T::zeroed(), bytemuck::pod_read_unaligned)
    }

    /// What follows the 32 bytes that every reply has.
    pub fn data(&self) -> &[u8] {
        &self.0[32..]
    }
}

impl Connection {
    /// # Safety
    /// `connection` stays open until `close` is called.
    pub unsafe fn new(call: &'static Functions, connection: *mut c_void) -> Self {
        Self { call, address: RwLock::new(Some(connection.expose_provenance())) }
    }

    /// Waits for calls under way. Later ones do nothing.
    pub fn close(&self) {
        *self.address.write() = None;
    }

    pub fn is_open(&self) -> bool {
        self.address.read_recursive().is_some()
    }

    fn with<R>(&self, action: impl FnOnce(*mut c_void) -> R) -> Option<R> {
        let address = self.address.read_recursive();
        address.map(|address| action(with_exposed_provenance_mut(address)))
    }

    fn send(&self, request: Request, has_no_reply: bool) -> Option<c_uint> {
        let mut header = [0, request.detail, 0, 0];
        let part = |bytes: &[u8]| libc::iovec { iov_base: bytes.as_ptr().cast_mut().cast(), iov_len: bytes.len() };
        let head = libc::iovec { iov_base: header.as_mut_ptr().cast(), iov_len: header.len() };
        // XCB fills in the opcode and the length, and wants two spare parts in front.
        let mut parts = [part(&[]), part(&[]), head, part(bytemuck::cast_slice(request.words)), part(request.payload)];
        let kind = RequestKind { parts: 3, extension: null(), opcode: request.opcode, has_no_reply };
        let sequence = self.with(|connection| {
            let mut files: Vec<_> = request.file.map(IntoRawFd::into_raw_fd).into_iter().collect();
            let (count, files) = (files.len() as c_uint, files.as_mut_ptr());
            // SAFETY: the connection is open, the parts outlive the call, and XCB takes over the descriptor.
            unsafe {
                (self.call.xcb_send_request_with_fds)(
                    connection,
                    CHECKED,
                    parts.as_mut_ptr().add(2),
                    &kind,
                    count,
                    files,
                )
            }
        });
        sequence.filter(|&sequence| sequence != 0)
    }

    /// Queues a request with no reply, and ignores its failure.
    pub fn post(&self, request: Request) {
        if let Some(sequence) = self.send(request, true) {
            // SAFETY: the connection is open and the request was sent on it.
            self.with(|connection| unsafe { (self.call.xcb_discard_reply)(connection, sequence) });
        }
    }

    /// Sends a request with no reply, and waits to learn whether it succeeds.
    pub fn succeeds(&self, request: Request) -> bool {
        let Some(sequence) = self.send(request, true) else { return false };
        // SAFETY: as in `post`; the error, if any, is ours to free.
        let outcome = self.with(|connection| unsafe {
            let error = (self.call.xcb_request_check)(connection, sequence);
            libc::free(error);
            error.is_null()
        });
        outcome == Some(true)
    }

    /// Queues a request that has a reply.
    pub fn ask(&self, request: Request) -> Option<Pending> {
        self.send(request, false).map(Pending)
    }

    /// Waits for a reply. `None` if the request failed.
    pub fn reply(&self, Pending(sequence): Pending) -> Option<Reply> {
        // SAFETY: as in `post`. A reply is 32 bytes and as many words as its second one says, and is ours to free.
        self.with(|connection| unsafe {
            let mut error = null_mut();
            let reply = (self.call.xcb_wait_for_reply)(connection, sequence, &mut error);
            libc::free(error);
            let [_, words] = *reply.cast::<[u32; 2]>().as_ref()?;
            let bytes = std::slice::from_raw_parts(reply, 32 + 4 * words as usize).to_vec();
            libc::free(reply.cast());
            Some(Reply(bytes))
        })?
    }

    pub fn call(&self, request: Request) -> Option<Reply> {
        self.reply(self.ask(request)?)
    }

    pub fn flush(&self) {
        // SAFETY: the connection is open.
        self.with(|connection| unsafe { (self.call.xcb_flush)(connection) });
    }

    pub fn new_id(&self) -> u32 {
        // SAFETY: the connection is open.
        self.with(|connection| unsafe { (self.call.xcb_generate_id)(connection) }).unwrap_or(0)
    }

    /// Whether file descriptors can travel on it. Trying that on another kind of socket breaks the connection.
    pub fn is_local(&self) -> bool {
        // SAFETY: the connection is open, all zeros is a valid address, and the kernel writes at most `length` bytes.
        let family = self.with(|connection| unsafe {
            let mut address: libc::sockaddr = std::mem::zeroed();
            let mut length = size_of_val(&address) as libc::socklen_t;
            libc::getsockname((self.call.xcb_get_file_descriptor)(connection), &mut address, &mut length);
            c_int::from(address.sa_family)
        });
        family == Some(libc::AF_UNIX)
    }
}
