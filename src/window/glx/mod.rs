//! GLX 1.4, wholly on the client's side: the X server needs no GLX extension. Section numbers are those of its
//! specification.
#![forbid(unsafe_code)]

pub mod config;
pub mod context;
mod display;
pub mod drawable;
mod error;
pub mod font;
mod plain_window;
pub mod record;

pub use display::{Display, find_config};
pub use error::{Error, Request, Result};

use super::x11::{self, DisplayPointer};
use std::{ffi::CStr, sync::Arc};

/// The `GLX_` constants, without that prefix.
pub mod names {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

const EXTENSIONS: &CStr = c"GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_profile \
    GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address GLX_ARB_multisample \
    GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating \
    GLX_MESA_swap_control GLX_OML_swap_method GLX_SGIX_fbconfig GLX_SGIX_pbuffer GLX_SGI_make_current_read \
    GLX_SGI_swap_control";

pub fn string(name: i32) -> Option<&'static CStr> {
    match name {
        names::VENDOR => Some(c"strandgl"),
        names::VERSION => Some(c"1.4"),
        names::EXTENSIONS => Some(EXTENSIONS),
        _ => None,
    }
}

/// The display behind the program's pointer. `None` for the null pointer, or without Xlib.
pub fn display_of(pointer: DisplayPointer) -> Option<Arc<Display>> {
    Display::at(pointer.address()).or_else(|| {
        let x = pointer.display()?;
        x.when_closed(forget_display);
        Display::remember(x);
        // Where two threads raced to get here, both go on with the first entry.
        Display::at(pointer.address())
    })
}

fn forget_display(closed: &x11::Display) {
    context::forget_display(closed.address);
    record::forget_display(closed);
    Display::forget(closed.address);
}
