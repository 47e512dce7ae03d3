//! What a GLX request can fail with, and how the X protocol says so.

use crate::objects::OutOfMemory;
use crate::window::x11::{self, XError, Xid};

/// The errors of the core protocol and of GLX, with the value at fault where the protocol gives one.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Value(i32),
    Window(Xid),
    Pixmap(Xid),
    Font(Xid),
    Match,
    Access,
    Alloc,
    GlxContext,
    GlxContextState,
    GlxDrawable(Xid),
    GlxPixmap(Xid),
    GlxFbConfig,
    GlxPbuffer(Xid),
    GlxWindow(Xid),
    GlxProfile,
}

pub type Result<T = ()> = std::result::Result<T, Error>;

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::Alloc
    }
}

/// The minor opcodes that the GLX protocol gives to its requests. An error names the one that failed.
#[derive(Clone, Copy)]
pub enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

impl Error {
    /// Hands it to the program's X error handler.
    pub(super) fn raise(self, display: &x11::Display, request: Request) {
        let glx = |offset| display.glx_first_error + offset;
        let (code, resource) = match self {
            Self::Value(value) => (2, Xid::from(value as u32)),
            Self::Window(id) => (3, id),
            Self::Pixmap(id) => (4, id),
            Self::Font(id) => (7, id),
            Self::Match => (8, 0),
            Self::Access => (10, 0),
            Self::Alloc => (11, 0),
            Self::GlxContext => (glx(0), 0),
            Self::GlxContextState => (glx(1), 0),
            Self::GlxDrawable(id) => (glx(2), id),
            Self::GlxPixmap(id) => (glx(3), id),
            Self::GlxFbConfig => (glx(9), 0),
            Self::GlxPbuffer(id) => (glx(10), id),
            Self::GlxWindow(id) => (glx(12), id),
            Self::GlxProfile => (glx(13), 0),
        };
        display.raise(XError { code, minor_opcode: request as u8, resource });
    }
}
