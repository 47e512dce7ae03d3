//! What strandgl knows of each `Display` that the program has shown it.

use super::library::{ErrorEvent, ExtensionCodes, X11};
use super::{Xid, connection::Connection};
use crate::host::dynamic;
use crate::window::{Handle, handle::Table};
use once_cell::sync::OnceCell;
use parking_lot::Mutex;
use std::ffi::{CStr, c_int, c_ulong, c_void};
use std::ptr::{null, with_exposed_provenance_mut};
use std::sync::Arc;

static DISPLAYS: Table<Display> = Table::new();

/// The first of GLX's error codes on a server without GLX: the last ones there are, which no server reaches.
const SPARE_FIRST_ERROR: u8 = 240;

/// A `Display *` that is null or open. Only C callers and `open` make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct DisplayPointer(*mut c_void);

/// `XVisualInfo`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct VisualInfo {
    visual: usize,
    pub id: Xid,
    pub screen: c_int,
    pub depth: c_int,
    pub class: c_int,
    pub masks: [c_ulong; 3],
    colormap_size: c_int,
    bits_per_channel: c_int,
}

/// A visual whose pixels hold their own colours, so that GL can draw in it.
#[derive(Clone, Copy)]
pub struct Visual {
    pub info: VisualInfo,
    pub pixel_bytes: usize,
}

impl Visual {
    pub const TRUE_COLOR: c_int = 4;
    pub const DIRECT_COLOR: c_int = 5;

    /// Visuals of one kind differ in nothing but their ID.
    pub fn kind(&self) -> (c_int, c_int, [c_ulong; 3]) {
        (self.info.class, self.info.depth, self.info.masks)
    }

    /// Whether a compositor sees its alpha.
    pub fn is_translucent(&self) -> bool {
        self.info.depth == 32
    }
}

pub struct Screen {
    pub root: u32,
    /// The default visual and its kind come first.
    pub visuals: Vec<Visual>,
}

#[derive(Clone, Copy)]
pub struct XError {
    pub code: u8,
    pub minor_opcode: u8,
    pub resource: Xid,
}

type CloseHook = fn(&Display);

pub struct Display {
    x11: &'static X11,
    pub address: Handle,
    /// The same for all connections to one server, which share its resources.
    pub server: String,
    /// The process in which strandgl opened it, if the program did not.
    opened_in: Option<u32>,
    pub(super) connection: Connection,
    pub default_screen: usize,
    pub screens: Vec<Screen>,
    pub(super) big_endian: bool,
    glx_opcode: u8,
    pub glx_first_event: u8,
    pub glx_first_error: u8,
    shm_opcode: OnceCell<Option<u8>>,
    close_hooks: Mutex<Vec<CloseHook>>,
}

impl DisplayPointer {
    pub fn address(self) -> Handle {
        Handle::from_address(self.0.expose_provenance())
    }

    /// Whether it is really a Wayland or GBM display, as `eglGetDisplay` may be handed. Each starts with the address
    /// of a known symbol.
    pub fn is_of_another_platform(self) -> bool {
        // SAFETY: a native display of any platform is at least a pointer long.
        let first_word = unsafe { self.0.cast::<*const c_void>().as_ref() };
        let symbol = first_word.and_then(|&word| dynamic::symbol_at(word));
        symbol.is_some_and(|name| [c"wl_display_interface", c"gbm_create_device"].contains(&name))
    }

    /// `None` for the null pointer, or without Xlib.
    pub fn display(self) -> Option<Arc<Display>> {
        let address = self.address().given()?;
        let known = || DISPLAYS.find(|display| display.address == address);
        known().or_else(|| {
            // SAFETY: the display is open. No lock is held, since Xlib may run the program's error handler.
            DISPLAYS.insert(unsafe { Display::describe(X11::get()?, self)? });
            // Where two threads raced to get here, both go on with the first entry.
            known()
        })
    }
}

impl Display {
    /// Connects to the server that `DISPLAY` names, until the result is dropped.
    pub fn open_default() -> Option<Arc<Self>> {
        std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
        let x11 = X11::get()?;
        // SAFETY: a null name asks for the default display.
        let open = || Some(unsafe { (x11.call.XOpenDisplay)(null()) }).filter(|raw| !raw.is_null());
        // A server whose last client has just left resets itself, and drops a connection that comes meanwhile.
        let pointer = DisplayPointer(open().or_else(open)?);
        // SAFETY: the display is open, and only `drop` closes it.
        let mut display = unsafe { Self::describe(x11, pointer)? };
        display.opened_in = Some(std::process::id());
        Some(Arc::new(display))
    }

    /// # Safety
    /// The display is open.
    unsafe fn describe(x11: &'static X11, pointer: DisplayPointer) -> Option<Self> {
        let (call, raw) = (&x11.call, pointer.0);
        // SAFETY: the display is open, and `on_close` closes our connection before Xlib closes its own.
        unsafe {
            // The server's GLX, if it has one, only lends its numbers, so that Xlib can name our errors.
            let codes = (call.XInitExtension)(raw, c"GLX".as_ptr()).as_ref();
            let codes = codes.or_else(|| (call.XAddExtension)(raw).as_ref())?;
            (call.XESetCloseDisplay)(raw, codes.number, on_close);
            let formats = take_list(|count| (call.XListPixmapFormats)(raw, count));
            let visuals = take_list(|count| (call.XGetVisualInfo)(raw, 0, &mut std::mem::zeroed(), count));
            let screens = (0..(call.XScreenCount)(raw)).map(|screen| Screen {
                root: (call.XRootWindow)(raw, screen) as u32,
                visuals: usable_visuals(&visuals, screen, (call.XDefaultVisual)(raw, screen).addr(), &formats),
            });
            Some(Self {
                x11,
                address: pointer.address(),
                server: server_of(&CStr::from_ptr((call.XDisplayString)(raw)).to_string_lossy()),
                opened_in: None,
                connection: Connection::new(call, (call.XGetXCBConnection)(raw)),
                default_screen: (call.XDefaultScreen)(raw) as usize,
                screens: screens.collect(),
                big_endian: (call.XImageByteOrder)(raw) != 0,
                glx_opcode: codes.major_opcode as u8,
                glx_first_event: codes.first_event as u8,
                glx_first_error: if codes.first_error == 0 { SPARE_FIRST_ERROR } else { codes.first_error as u8 },
                shm_opcode: OnceCell::new(),
                close_hooks: Mutex::default(),
            })
        }
    }

    pub fn is_open(&self) -> bool {
        self.connection.is_open()
    }

    /// Has `hook` called when the program closes the display.
    pub fn when_closed(&self, hook: CloseHook) {
        self.close_hooks.lock().push(hook);
    }

    pub fn new_id(&self) -> Xid {
        self.connection.new_id().into()
    }

    pub(super) fn shm_opcode(&self) -> Option<u8> {
        *self.shm_opcode.get_or_init(|| self.connection.shm_opcode())
    }

    /// Returns once the server has carried out every request so far. False if it is out of reach.
    pub fn wait_for_server(&self) -> bool {
        self.connection.geometry(self.screens[0].root).is_some()
    }

    /// Hands a GLX request's error to the program's handler. No lock may be held, for the handler may call GLX.
    pub fn raise(&self, XError { code, minor_opcode, resource }: XError) {
        let (call, display) = (&self.x11.call, with_exposed_provenance_mut(self.address.address()));
        if !self.is_open() {
            return;
        }
        // SAFETY: the display is open, and the event outlives the handler's call.
        unsafe {
            // Toolkits match errors to requests by serial number, so the error gets a request of its own.
            let serial = (call.XNextRequest)(display);
            (call.XNoOp)(display);
            (call.XSync)(display, 0);
            let major_opcode = self.glx_opcode;
            let mut event = ErrorEvent { kind: 0, display, resource, serial, code, major_opcode, minor_opcode };
            self.x11.error_handler()(display, &mut event);
        }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // A forked child would shut the parent's socket, and Xlib ends the process over a server that is gone.
        if self.opened_in == Some(std::process::id()) && self.wait_for_server() {
            // SAFETY: the display is open, and nothing else knows it.
            unsafe { (self.x11.call.XCloseDisplay)(with_exposed_provenance_mut(self.address.address())) };
        }
    }
}

extern "C" fn on_close(raw: *mut c_void, _: *mut ExtensionCodes) -> c_int {
    let forget = || {
        for (handle, display) in DISPLAYS.filter(|display| display.address == DisplayPointer(raw).address()) {
            DISPLAYS.remove(handle);
            display.connection.close();
            let hooks = std::mem::take(&mut *display.close_hooks.lock());
            hooks.into_iter().for_each(|hook| hook(&display));
        }
    };
    std::panic::catch_unwind(forget).ok();
    0
}

/// A display's name, `[protocol/][host]:number[.screen]`, without the screen and with one spelling of this machine.
fn server_of(name: &str) -> String {
    let Some((host, rest)) = name.rsplit_once(':') else { return name.into() };
    let number = rest.split_once('.').map_or(rest, |(number, _screen)| number);
    let host = if host == "unix" || host.starts_with("unix/") { "" } else { host.trim_start_matches("tcp/") };
    format!("{host}:{number}")
}

/// Copies and frees an array that Xlib allocates.
///
/// # Safety
/// `list` gives null or an allocation with as many items as it stores in its argument.
unsafe fn take_list<T: Copy>(list: impl FnOnce(&mut c_int) -> *mut T) -> Vec<T> {
    let mut count = 0;
    let items = list(&mut count);
    if items.is_null() {
        return Vec::new();
    }
    // SAFETY: by the caller's promise; Xlib allocates with `malloc`.
    unsafe {
        let copy = std::slice::from_raw_parts(items, count as usize).to_vec();
        libc::free(items.cast());
        copy
    }
}

/// `formats` gives each depth's bits a pixel and row padding.
fn usable_visuals(all: &[VisualInfo], screen: c_int, default: usize, formats: &[[c_int; 3]]) -> Vec<Visual> {
    let usable =
        all.iter().filter(|info| info.screen == screen && info.class >= Visual::TRUE_COLOR).filter_map(|&info| {
            let [_, bits, padding] = *formats.iter().find(|format| format[0] == info.depth)?;
            (bits % 8 == 0 && padding == 32).then_some(Visual { info, pixel_bytes: bits as usize / 8 })
        });
    let mut visuals: Vec<_> = usable.collect();
    let default_kind = visuals.iter().find(|visual| visual.info.visual == default).map(Visual::kind);
    visuals.sort_by_key(|v| (Some(v.kind()) != default_kind, v.kind(), v.info.visual != default));
    visuals
}

#[cfg(test)]
mod tests {
    use super::server_of;

    #[test]
    fn the_spellings_of_one_server_are_equal() {
        assert_eq!([":99", ":99.0", "unix:99.1", "unix/:99"].map(server_of), [":99"; 4]);
        assert_eq!(["tcp/a.example:9.0", "a.example:9"].map(server_of), ["a.example:9"; 2]);
        assert_ne!(server_of(":9.9"), server_of(":99"));
    }
}
