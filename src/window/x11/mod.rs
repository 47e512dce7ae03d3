//! X11, loaded on first need. Requests go through the XCB connection under the program's `Display`, which keeps
//! them in order with the program's own, is safe from any thread, and keeps their errors from its handler.

mod connection;
mod display;
mod font;
mod library;
mod presenter;
mod protocol;
mod shared_memory;

pub use display::{Display, DisplayPointer, Screen, Visual, VisualInfo, XError};
pub use font::Glyph;
pub use presenter::Drawable;

/// The name of a resource on the server, as Xlib spells it.
pub type Xid = std::ffi::c_ulong;
