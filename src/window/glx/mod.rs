//! GLX 1.4, wholly on the client's side: the X server needs no GLX extension. Section numbers are those of its
//! specification.
#![forbid(unsafe_code)]

pub mod config;
pub mod context;
pub mod drawable;
pub mod font;
mod plain_window;
pub mod record;

use super::x11::{self, DisplayPointer, XError, Xid};
use super::{Handle, handle::Table};
use crate::objects::OutOfMemory;
use config::Configs;
use std::{ffi::CStr, sync::Arc};

/// The `GLX_` constants, without that prefix.
pub mod names {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_create_context_robustness \
    GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info \
    GLX_EXT_visual_rating GLX_MESA_swap_control GLX_OML_swap_method GLX_SGIX_fbconfig GLX_SGIX_pbuffer \
    GLX_SGI_make_current_read GLX_SGI_swap_control";

pub fn string(name: i32) -> Option<&'static CStr> {
    match name {
        names::VENDOR => Some(c"strandgl"),
        names::VERSION => Some(c"1.4"),
        names::EXTENSIONS => Some(EXTENSIONS),
        _ => None,
    }
}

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

static DISPLAYS: Table<Display> = Table::new();

/// An X display with its configs.
pub struct Display {
    pub x: Arc<x11::Display>,
    pub configs: Configs,
}

impl Display {
    /// `None` for the null pointer, or without Xlib.
    pub fn of(pointer: DisplayPointer) -> Option<Arc<Self>> {
        Self::at(pointer.address()).or_else(|| {
            let x = pointer.display()?;
            x.when_closed(forget_display);
            DISPLAYS.insert(Self { configs: Configs::of(&x), x });
            // Where two threads raced to get here, both go on with the first entry.
            Self::at(pointer.address())
        })
    }

    /// Only a display that GLX has seen and that is still open. The pointer is not followed.
    pub fn at(address: Handle) -> Option<Arc<Self>> {
        DISPLAYS.find(|display| display.x.address == address)
    }

    /// Carries out a request. Its error goes to the program's X error handler.
    pub fn attempt<T>(self: &Arc<Self>, request: Request, body: impl FnOnce(&Arc<Self>) -> Result<T>) -> Option<T> {
        body(self).map_err(|error| self.raise(request, error)).ok()
    }

    fn raise(&self, request: Request, error: Error) {
        let glx = |offset| self.x.glx_first_error + offset;
        let (code, resource) = match error {
            Error::Value(value) => (2, Xid::from(value as u32)),
            Error::Window(id) => (3, id),
            Error::Pixmap(id) => (4, id),
            Error::Font(id) => (7, id),
            Error::Match => (8, 0),
            Error::Access => (10, 0),
            Error::Alloc => (11, 0),
            Error::GlxContext => (glx(0), 0),
            Error::GlxContextState => (glx(1), 0),
            Error::GlxDrawable(id) => (glx(2), id),
            Error::GlxPixmap(id) => (glx(3), id),
            Error::GlxFbConfig => (glx(9), 0),
            Error::GlxPbuffer(id) => (glx(10), id),
            Error::GlxWindow(id) => (glx(12), id),
            Error::GlxProfile => (glx(13), 0),
        };
        self.x.raise(XError { code, minor_opcode: request as u8, resource });
    }
}

fn forget_display(closed: &x11::Display) {
    context::forget_display(closed.address);
    record::forget_display(closed);
    DISPLAYS.remove_where(|display| display.x.address == closed.address);
}
