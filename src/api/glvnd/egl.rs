//! strandgl as a vendor of the system's `libEGL`.

use super::vendor::{self, Arguments, Callee, Fetch, Vendor, dispatcher};
use crate::api::{guard, window::arguments::*};
use crate::window::egl::{self, display, names::*};
use parking_lot::Mutex;
use std::ffi::{CStr, c_int};

const MAJOR_VERSION: u32 = 0;
/// `__EGL_VENDOR_STRING_PLATFORM_EXTENSIONS`.
const PLATFORM_EXTENSIONS: c_int = 0;

/// The start of `__EGLapiExports`: what libEGL does for its vendors.
#[repr(C)]
struct Services {
    start_call: unsafe extern "C" fn(),
    for_current_state: [usize; 5],
    fetch: Fetch,
    set_error: usize,
    /// Says whom `eglGetError` must ask.
    set_last_vendor: unsafe extern "C" fn(Vendor) -> Bool,
    vendor_of_display: unsafe extern "C" fn(usize) -> Vendor,
    vendor_of_device: unsafe extern "C" fn(usize) -> Vendor,
}

/// The start of `__EGLapiImports`. The rest is optional.
#[repr(C)]
struct Callbacks {
    get_platform_display: extern "C" fn(i32, DisplayPointer, EglList<isize>) -> Handle,
    supports_api: extern "C" fn(i32) -> Bool,
    get_vendor_string: extern "C" fn(c_int) -> *const c_char,
    get_proc_address: extern "C" fn(Text) -> Option<Symbol>,
    get_dispatch_address: extern "C" fn(Text) -> Option<Symbol>,
    set_dispatch_index: extern "C" fn(Text, c_int),
}

#[derive(Clone, Copy)]
struct Host {
    services: &'static Services,
    own: Vendor,
}

/// A program may unload libEGL and load it again, while strandgl stays.
static HOST: Mutex<Option<Host>> = Mutex::new(None);

#[unsafe(no_mangle)]
extern "C" fn __egl_Main(version: u32, services: &'static Services, own: Vendor, callbacks: Out<Callbacks>) -> Bool {
    if !guard(false, || vendor::agrees_to(version, MAJOR_VERSION)) {
        return FALSE;
    }
    *HOST.lock() = Some(Host { services, own });
    callbacks.set(Callbacks {
        get_platform_display,
        supports_api,
        get_vendor_string,
        get_proc_address,
        get_dispatch_address,
        set_dispatch_index: vendor::set_dispatch_index,
    });
    TRUE
}

/// With no platform, it stands for `eglGetDisplay`.
extern "C" fn get_platform_display(platform: i32, native: DisplayPointer, attributes: EglList<isize>) -> Handle {
    let find = || match platform {
        NONE => display::get(native),
        _ => display::get_on_platform(platform, native, &attributes.pairs()),
    };
    guard(None, || egl::conclude(find())).unwrap_or_default()
}

extern "C" fn supports_api(api: i32) -> Bool {
    (api == OPENGL_API).into()
}

/// Of a vendor's client extensions, libEGL passes on only those that it knows, and these.
extern "C" fn get_vendor_string(name: c_int) -> *const c_char {
    to_c_string((name == PLATFORM_EXTENSIONS).then_some(c"EGL_MESA_platform_surfaceless"))
}

extern "C" fn get_proc_address(name: Text) -> Option<Symbol> {
    if name.get() == Some(c"eglBindAPI") { Symbol::new(follow_api as *mut _) } else { vendor::get_proc_address(name) }
}

/// libEGL tells every vendor of an API that any of them has, and takes no refusal.
extern "C" fn follow_api(api: i32) -> Bool {
    if egl::bind_api(api).is_err() {
        egl::unbind_api();
    }
    TRUE
}

/// What the first argument is, which says whose call it is.
enum Owner {
    Display,
    Device,
}

/// What programs call for the extensions that libEGL does not know. It must work for every vendor's objects.
extern "C" fn get_dispatch_address(name: Text) -> Option<Symbol> {
    macro_rules! by {
        ($name:literal, $owner:ident) => {
            ($name, dispatcher!(dispatch($name, Owner::$owner)))
        };
    }
    let dispatchers = [
        by!(c"eglClientWaitSyncKHR", Display),
        by!(c"eglCreateSyncKHR", Display),
        by!(c"eglDestroySyncKHR", Display),
        by!(c"eglGetSyncAttribKHR", Display),
        by!(c"eglWaitSyncKHR", Display),
        by!(c"eglQueryDeviceAttribEXT", Device),
        by!(c"eglQueryDeviceStringEXT", Device),
    ];
    dispatchers.into_iter().find(|&(known, _)| Some(known) == name.get()).and_then(|(_, function)| function)
}

/// # Safety
/// The arguments are those of the function `name`.
unsafe fn dispatch(name: &CStr, owner: Owner, arguments: Arguments) -> Option<usize> {
    let Host { services, own } = (*HOST.lock())?;
    let vendor_of = match owner {
        Owner::Display => services.vendor_of_display,
        Owner::Device => services.vendor_of_device,
    };
    // SAFETY: the caller's promise. libEGL only compares displays and devices.
    unsafe {
        (services.start_call)();
        let callee = Callee::find(name, services.fetch, vendor_of(arguments[0]), own)?;
        (services.set_last_vendor)(callee.vendor);
        Some(callee.call(arguments))
    }
}
