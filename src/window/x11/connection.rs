//! Requests and replies on an XCB connection that the program may close at any time.

use super::library::{Functions, RequestKind};
use parking_lot::RwLock;
use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{null, null_mut, with_exposed_provenance_mut};
use std::{borrow::Cow, marker::PhantomData, os::fd::IntoRawFd};
use x11rb_protocol::{BufWithFds, x11_utils::TryParse};

/// `XCB_REQUEST_CHECKED`: the request's error waits for us rather than going to Xlib.
const CHECKED: c_int = 1;
/// `XCB_REQUEST_RAW`: the request holds its opcode and length already, so XCB writes nothing into it.
const RAW: c_int = 2;

/// A request as its `serialize` gives it: bytes in `N` parts, and files.
type Encoded<'a, const N: usize> = BufWithFds<[Cow<'a, [u8]>; N]>;

pub struct Connection {
    call: &'static Functions,
    /// The address of the `xcb_connection_t`, until it is closed.
    address: RwLock<Option<usize>>,
}

/// A request whose reply, an `R`, is still to be read.
#[must_use]
pub struct Pending<R> {
    sequence: c_uint,
    reply: PhantomData<R>,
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

    fn send<const N: usize>(&self, (parts, files): Encoded<N>, has_no_reply: bool) -> Option<c_uint> {
        let part = |bytes: &[u8]| libc::iovec { iov_base: bytes.as_ptr().cast_mut().cast(), iov_len: bytes.len() };
        // XCB wants two spare parts in front.
        let mut parts: Vec<_> = [&[][..]; 2].into_iter().chain(parts.iter().map(|bytes| &**bytes)).map(part).collect();
        let kind = RequestKind { parts: N, extension: null(), opcode: 0, has_no_reply };
        let sequence = self.with(|connection| {
            let mut files: Vec<_> = files.into_iter().map(IntoRawFd::into_raw_fd).collect();
            let (parts, count, files) = (parts.as_mut_ptr(), files.len() as c_uint, files.as_mut_ptr());
            // SAFETY: the connection is open, the parts outlive the call, and XCB takes over the descriptors.
            unsafe {
                (self.call.xcb_send_request_with_fds)(connection, CHECKED | RAW, parts.add(2), &kind, count, files)
            }
        });
        sequence.filter(|&sequence| sequence != 0)
    }

    /// Queues a request with no reply, and ignores its failure.
    pub fn post<const N: usize>(&self, request: Encoded<N>) {
        if let Some(sequence) = self.send(request, true) {
            // SAFETY: the connection is open and the request was sent on it.
            self.with(|connection| unsafe { (self.call.xcb_discard_reply)(connection, sequence) });
        }
    }

    /// Sends a request with no reply, and waits to learn whether it succeeds.
    pub fn succeeds<const N: usize>(&self, request: Encoded<N>) -> bool {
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
    pub fn ask<R, const N: usize>(&self, request: Encoded<N>) -> Option<Pending<R>> {
        self.send(request, false).map(|sequence| Pending { sequence, reply: PhantomData })
    }

    /// Waits for a reply. `None` if the request failed.
    pub fn reply<R: TryParse>(&self, Pending { sequence, .. }: Pending<R>) -> Option<R> {
        // SAFETY: as in `post`. A reply is 32 bytes and as many words as its second one says, and is ours to free.
        self.with(|connection| unsafe {
            let mut error = null_mut();
            let reply = (self.call.xcb_wait_for_reply)(connection, sequence, &mut error);
            libc::free(error);
            let [_, words] = *reply.cast::<[u32; 2]>().as_ref()?;
            let parsed = R::try_parse(std::slice::from_raw_parts(reply, 32 + 4 * words as usize));
            let value = parsed.ok().map(|(value, _rest)| value);
            libc::free(reply.cast());
            value
        })?
    }

    pub fn call<R: TryParse, const N: usize>(&self, request: Encoded<N>) -> Option<R> {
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
