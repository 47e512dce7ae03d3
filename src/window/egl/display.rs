//! Displays, platforms and the one device (section 3.2, `EGL_EXT_device_base`).

use super::{Result, config::Config, context, names::*, require, surface, sync};
use crate::window::x11::{self, DisplayPointer};
use crate::window::{Attributes, Handle, handle::Table};
use parking_lot::Mutex;
use std::{ffi::CStr, sync::Arc};

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 \
    EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
const DISPLAY_EXTENSIONS: &CStr = c"EGL_KHR_config_attribs EGL_KHR_context_flush_control EGL_KHR_create_context \
    EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_no_config_context \
    EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";
const VERSION_STRING: &CStr = c"1.5 strandgl";

/// The processor, as `eglQueryDevicesEXT` lists it.
pub const DEVICE: Handle = Handle::from_address(0x5354_0000 - 16);

static DISPLAYS: Table<Display> = Table::new();

/// What a display was asked for by. The same request gives the same display.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Origin {
    /// `NONE` leaves the choice to us.
    platform: i32,
    native: Handle,
    screen: Option<usize>,
}

pub struct Display {
    origin: Origin,
    /// The program's own X display, if it gave one.
    x: Mutex<Option<Arc<x11::Display>>>,
    session: Mutex<Option<Arc<Session>>>,
}

/// A display between `eglInitialize` and `eglTerminate`.
pub struct Session {
    pub handle: Handle,
    pub x: Option<Arc<x11::Display>>,
    pub configs: Vec<Config>,
}

/// `eglGetDisplay`. As elsewhere, `EGL_PLATFORM` may name the platform.
pub fn get(native: DisplayPointer) -> Result<Handle> {
    let platform = match std::env::var("EGL_PLATFORM").as_deref() {
        _ if native.is_of_another_platform() => return Ok(Handle::NULL),
        _ if native.address() != Handle::NULL => PLATFORM_X11_KHR,
        Ok("x11") => PLATFORM_X11_KHR,
        Ok("surfaceless" | "device") => PLATFORM_SURFACELESS_MESA,
        _ => NONE,
    };
    Ok(find_or_add(Origin { platform, native: native.address(), screen: None }, native.display()))
}

pub fn get_on_platform(platform: i32, native: DisplayPointer, attributes: &Attributes) -> Result<Handle> {
    let mut origin = Origin { platform, native: native.address(), screen: None };
    match platform {
        PLATFORM_X11_KHR => {}
        PLATFORM_SURFACELESS_MESA => require(origin.native == Handle::NULL, BAD_PARAMETER)?,
        PLATFORM_DEVICE_EXT => require(origin.native == DEVICE, BAD_PARAMETER)?,
        _ => return Err(BAD_PARAMETER),
    }
    let x = if platform == PLATFORM_X11_KHR { native.display() } else { None };
    for &(name, value) in attributes {
        let on_server = value >= 0 && x.as_ref().is_none_or(|x| (value as usize) < x.screens.len());
        require((platform, name) == (PLATFORM_X11_KHR, PLATFORM_X11_SCREEN_KHR) && on_server, BAD_ATTRIBUTE)?;
        origin.screen = Some(value as usize);
    }
    Ok(find_or_add(origin, x))
}

fn find_or_add(origin: Origin, x: Option<Arc<x11::Display>>) -> Handle {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let Some((handle, display)) = DISPLAYS.filter(|display| display.origin == origin).pop() else {
        return DISPLAYS.insert(Display { origin, x: Mutex::new(x), session: Mutex::default() });
    };
    // Xlib may give a new display the address of one that was closed.
    if display.x.lock().as_ref().is_some_and(|old| !old.is_open()) {
        terminate(handle).ok();
        *display.x.lock() = x;
    }
    handle
}

pub fn find(handle: Handle) -> Result<Arc<Display>> {
    DISPLAYS.get(handle).ok_or(BAD_DISPLAY)
}

pub fn session(handle: Handle) -> Result<Arc<Session>> {
    find(handle)?.session.lock().clone().ok_or(NOT_INITIALIZED)
}

pub fn initialize(handle: Handle) -> Result {
    let display = find(handle)?;
    let mut session = display.session.lock();
    if session.is_none() {
        let x = display.connect()?;
        let screen = x.as_ref().map(|x| x.screens.get(display.origin.screen.unwrap_or(x.default_screen)));
        let configs = Config::all(screen.map(|screen| screen.ok_or(NOT_INITIALIZED)).transpose()?);
        *session = Some(Arc::new(Session { handle, x, configs }));
    }
    Ok(())
}

impl Display {
    /// The X display, if there is to be one. The default display does without when no server answers.
    fn connect(&self) -> Result<Option<Arc<x11::Display>>> {
        let Origin { platform, native, .. } = self.origin;
        let is_default = native == Handle::NULL && matches!(platform, NONE | PLATFORM_X11_KHR);
        let x = if is_default { x11::Display::open_default() } else { self.x.lock().clone() };
        require(platform != PLATFORM_X11_KHR || x.as_ref().is_some_and(|x| x.is_open()), NOT_INITIALIZED)?;
        Ok(x)
    }
}

pub fn terminate(handle: Handle) -> Result {
    *find(handle)?.session.lock() = None;
    context::forget_display(handle);
    surface::forget_display(handle);
    sync::forget_display(handle);
    Ok(())
}

pub fn string(display: Handle, name: i32) -> Result<&'static CStr> {
    match (display.given(), name) {
        (None, EXTENSIONS) => return Ok(CLIENT_EXTENSIONS),
        (None, VERSION) => return Ok(VERSION_STRING),
        _ => session(display)?,
    };
    match name {
        VENDOR => Ok(c"strandgl"),
        VERSION => Ok(VERSION_STRING),
        CLIENT_APIS => Ok(c"OpenGL"),
        EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
        _ => Err(BAD_PARAMETER),
    }
}

pub fn device_string(device: Handle, name: i32) -> Result<&'static CStr> {
    require(device == DEVICE, BAD_DEVICE_EXT)?;
    require(name == EXTENSIONS, BAD_PARAMETER)?;
    Ok(c"EGL_MESA_device_software")
}
