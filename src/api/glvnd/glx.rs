//! strandgl as a vendor of the system's `libGLX`.

use super::vendor::{self, Arguments, Callee, Fetch, Vendor, dispatcher};
use crate::api::{guard, window::arguments::*};
use crate::check::search;
use crate::host::dynamic::Library;
use parking_lot::Mutex;
use std::ffi::{CStr, c_int};

const MAJOR_VERSION: u32 = 1;

/// `__GLXapiExports`: what libGLX does for its vendors. Displays, configs and drawables are opaque here.
#[repr(C)]
struct Services {
    vendor_of_screen: unsafe extern "C" fn(usize, c_int) -> Vendor,
    current_vendor: unsafe extern "C" fn() -> Vendor,
    fetch: Fetch,
    for_contexts: [usize; 4],
    configs: Owners,
    drawables: Owners,
}

/// Which vendor made each object of one kind. The functions take a display and the object.
#[repr(C)]
struct Owners {
    add: unsafe extern "C" fn(usize, usize, Vendor) -> c_int,
    remove: usize,
    find: unsafe extern "C" fn(usize, usize) -> Vendor,
}

/// The part of `__GLXapiImports` that a vendor must fill in.
#[repr(C)]
struct Callbacks {
    is_screen_supported: extern "C" fn(DisplayPointer, c_int) -> Bool,
    get_proc_address: extern "C" fn(Text) -> Option<Symbol>,
    get_dispatch_address: extern "C" fn(Text) -> Option<Symbol>,
    set_dispatch_index: extern "C" fn(Text, c_int),
}

#[derive(Clone, Copy)]
struct Host {
    library: Library,
    services: &'static Services,
    own: Vendor,
}

static HOST: Mutex<Option<Host>> = Mutex::new(None);

#[unsafe(no_mangle)]
extern "C" fn __glx_Main(version: u32, services: &'static Services, own: Vendor, callbacks: Out<Callbacks>) -> Bool {
    let greet = || {
        vendor::agrees_to(version, MAJOR_VERSION).then_some(())?;
        let library = search::loaded(&["libGLX.so.0"])?;
        *HOST.lock() = Some(Host { library, services, own });
        callbacks.set(Callbacks {
            is_screen_supported,
            get_proc_address: vendor::get_proc_address,
            get_dispatch_address,
            set_dispatch_index: vendor::set_dispatch_index,
        });
        Some(())
    };
    guard(None, greet).is_some().into()
}

extern "C" fn is_screen_supported(dpy: DisplayPointer, screen: c_int) -> Bool {
    guard(None, || Some(!dpy.display()?.screens.get(screen as usize)?.visuals.is_empty())).unwrap_or(false).into()
}

/// What says whose call it is: the argument after the display, or the current context.
enum Owner {
    Visual,
    Config,
    Drawable,
    Current,
}

/// What a call returns that libGLX must know the owner of.
enum Makes {
    Config,
    Drawable,
    Nothing,
}

/// GLX 1.2 and 1.3 took these in unchanged, and libGLX's own functions keep its records right.
const SAME_AS_CORE: [(&CStr, &CStr); 11] = [
    (c"glXChooseFBConfigSGIX", c"glXChooseFBConfig"),
    (c"glXCreateContextWithConfigSGIX", c"glXCreateNewContext"),
    (c"glXDestroyGLXPbufferSGIX", c"glXDestroyPbuffer"),
    (c"glXGetCurrentDisplayEXT", c"glXGetCurrentDisplay"),
    (c"glXGetCurrentReadDrawableSGI", c"glXGetCurrentReadDrawable"),
    (c"glXGetFBConfigAttribSGIX", c"glXGetFBConfigAttrib"),
    (c"glXGetSelectedEventSGIX", c"glXGetSelectedEvent"),
    (c"glXGetVisualFromFBConfigSGIX", c"glXGetVisualFromFBConfig"),
    (c"glXMakeCurrentReadSGI", c"glXMakeContextCurrent"),
    (c"glXQueryGLXPbufferSGIX", c"glXQueryDrawable"),
    (c"glXSelectEventSGIX", c"glXSelectEvent"),
];

/// What programs call for the extensions that libGLX does not know. It must work for every vendor's objects.
extern "C" fn get_dispatch_address(name: Text) -> Option<Symbol> {
    macro_rules! by {
        ($name:literal, $owner:ident, $makes:ident) => {
            ($name, dispatcher!(dispatch($name, Owner::$owner, Makes::$makes)))
        };
    }
    let dispatchers = [
        by!(c"glXCreateGLXPbufferSGIX", Config, Drawable),
        by!(c"glXCreateGLXPixmapWithConfigSGIX", Config, Drawable),
        by!(c"glXGetFBConfigFromVisualSGIX", Visual, Config),
        by!(c"glXGetSwapIntervalMESA", Current, Nothing),
        by!(c"glXSwapIntervalEXT", Drawable, Nothing),
        by!(c"glXSwapIntervalMESA", Current, Nothing),
        by!(c"glXSwapIntervalSGI", Current, Nothing),
    ];
    guard(None, || {
        let name = name.get()?;
        if let Some((_, core)) = SAME_AS_CORE.iter().find(|(extension, _)| *extension == name) {
            let Host { library, .. } = (*HOST.lock())?;
            return library.symbol(core);
        }
        dispatchers.into_iter().find(|&(known, _)| known == name).and_then(|(_, function)| function)
    })
}

/// # Safety
/// The arguments are those of the function `name`, which `owner` and `makes` describe.
unsafe fn dispatch(name: &CStr, owner: Owner, makes: Makes, arguments: Arguments) -> Option<usize> {
    let Host { services, own, .. } = (*HOST.lock())?;
    let [display, object, ..] = arguments;
    // SAFETY: the caller's promise. libGLX only compares configs and drawables.
    unsafe {
        let owner = match owner {
            Owner::Current => (services.current_vendor)(),
            _ if display == 0 || object == 0 => Vendor::NULL,
            Owner::Visual => (services.vendor_of_screen)(display, (*(object as *const VisualInfo)).screen),
            Owner::Config => (services.configs.find)(display, object),
            Owner::Drawable => (services.drawables.find)(display, object),
        };
        let callee = Callee::find(name, services.fetch, owner, own)?;
        let result = callee.call(arguments);
        let owners = match makes {
            Makes::Config => &services.configs,
            Makes::Drawable => &services.drawables,
            Makes::Nothing => return Some(result),
        };
        (result != 0 && (owners.add)(display, result, callee.vendor) == 0).then_some(result)
    }
}
