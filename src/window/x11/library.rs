//! The functions of Xlib and XCB that strandgl calls.

use super::{VisualInfo, Xid};
use crate::host::dynamic::{Library, functions};
use crate::report;
use once_cell::sync::Lazy;
use std::ffi::{c_char, c_int, c_long, c_uint, c_ulong, c_void};

type Display = *mut c_void;
type Connection = *mut c_void;
type CloseHandler = extern "C" fn(Display, *mut ExtensionCodes) -> c_int;
pub type ErrorHandler = unsafe extern "C" fn(Display, *mut ErrorEvent) -> c_int;

/// `XExtCodes`.
#[repr(C)]
pub struct ExtensionCodes {
    pub number: c_int,
    pub major_opcode: c_int,
    pub first_event: c_int,
    pub first_error: c_int,
}

/// `XErrorEvent`.
#[repr(C)]
pub struct ErrorEvent {
    pub kind: c_int,
    pub display: Display,
    pub resource: Xid,
    pub serial: c_ulong,
    pub code: u8,
    pub major_opcode: u8,
    pub minor_opcode: u8,
}

/// `xcb_protocol_request_t`.
#[repr(C)]
pub struct RequestKind {
    pub parts: usize,
    pub extension: *const c_void,
    pub opcode: u8,
    pub has_no_reply: bool,
}

functions! {
    pub struct Functions {
        unsafe fn XOpenDisplay(*const c_char) -> Display;
        unsafe fn XCloseDisplay(Display) -> c_int;
        unsafe fn XDisplayString(Display) -> *const c_char;
        unsafe fn XDefaultScreen(Display) -> c_int;
        unsafe fn XScreenCount(Display) -> c_int;
        unsafe fn XRootWindow(Display, c_int) -> Xid;
        unsafe fn XDefaultVisual(Display, c_int) -> *mut c_void;
        unsafe fn XGetVisualInfo(Display, c_long, *mut VisualInfo, *mut c_int) -> *mut VisualInfo;
        unsafe fn XListPixmapFormats(Display, *mut c_int) -> *mut [c_int; 3];
        unsafe fn XImageByteOrder(Display) -> c_int;
        unsafe fn XInitExtension(Display, *const c_char) -> *mut ExtensionCodes;
        unsafe fn XAddExtension(Display) -> *mut ExtensionCodes;
        unsafe fn XESetCloseDisplay(Display, c_int, CloseHandler) -> *mut c_void;
        unsafe fn XNextRequest(Display) -> c_ulong;
        unsafe fn XNoOp(Display) -> c_int;
        unsafe fn XSync(Display, c_int) -> c_int;
        unsafe fn _XDefaultError(Display, *mut ErrorEvent) -> c_int;
        unsafe fn XGetXCBConnection(Display) -> Connection;
        unsafe fn xcb_send_request_with_fds(Connection, c_int, *mut libc::iovec, &RequestKind, c_uint, *mut c_int)
            -> c_uint;
        unsafe fn xcb_wait_for_reply(Connection, c_uint, *mut *mut c_void) -> *mut u8;
        unsafe fn xcb_request_check(Connection, c_uint) -> *mut c_void;
        unsafe fn xcb_discard_reply(Connection, c_uint);
        unsafe fn xcb_flush(Connection) -> c_int;
        unsafe fn xcb_generate_id(Connection) -> u32;
        unsafe fn xcb_get_file_descriptor(Connection) -> c_int;
    }
}

pub struct X11 {
    pub call: Functions,
    xlib: Library,
}

impl X11 {
    /// Loads the libraries, or says once why it cannot.
    pub fn get() -> Option<&'static Self> {
        static LOADED: Lazy<Option<X11>> =
            Lazy::new(|| X11::load().map_err(|cause| report!("cannot use X11: {cause}")).ok());
        LOADED.as_ref()
    }

    fn load() -> Result<Self, String> {
        let libraries = [Library::open(c"libX11.so.6")?, Library::open(c"libX11-xcb.so.1")?];
        let call = Functions::load(|name| libraries.iter().find_map(|library| library.symbol(name)))?;
        Ok(Self { call, xlib: libraries[0] })
    }

    /// The function that the program gave to `XSetErrorHandler`, or Xlib's own.
    pub fn error_handler(&self) -> ErrorHandler {
        let variable = self.xlib.symbol(c"_XErrorFunction");
        // SAFETY: Xlibint.h declares this variable as a nullable pointer to an error handler.
        let handler = variable.and_then(|variable| unsafe { variable.cast::<Option<ErrorHandler>>().read() });
        handler.unwrap_or(self.call._XDefaultError)
    }
}
