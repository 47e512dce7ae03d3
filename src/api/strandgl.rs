//! `strandglCreateContext` and its companions: contexts of any version, with strict rules and no window system.

use super::guard;
use crate::{
    context::{self, Config, SharedContext},
    gl::{Features, Version},
    objects::{ColourDepth, Surface, SurfaceFormat},
    report,
};
use parking_lot::Mutex;
use std::{
    collections::BTreeMap,
    ffi::{CStr, c_char, c_int, c_uint, c_void},
    ptr::{null_mut, without_provenance_mut},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

/// Follow the core profile's rules. Needs version 3.1 or later.
pub const STRANDGL_CORE_PROFILE: c_uint = 1;
/// Start with debug output enabled, and have `GL_KHR_debug` whatever the version.
pub const STRANDGL_DEBUG_CONTEXT: c_uint = 2;
/// Have no back buffer.
pub const STRANDGL_SINGLE_BUFFERED: c_uint = 4;
/// Have every extension that strandgl provides.
pub const STRANDGL_ALL_EXTENSIONS: c_uint = 8;

pub(super) const FULL_FRAMEBUFFER: SurfaceFormat = SurfaceFormat {
    colour: ColourDepth::Bytes,
    alpha: true,
    double_buffered: true,
    back_only: false,
    depth_bits: 24,
    stencil: true,
    accum: true,
    samples: 0,
    srgb: false,
};

/// A context and its framebuffer: RGBA8, depth 24, stencil 8 and accumulation.
#[derive(Clone)]
pub struct StrandglContext {
    context: SharedContext,
    surface: Arc<Surface>,
}

/// The program holds serial numbers in the guise of pointers, so a stale one is refused instead of followed.
static LIVE: Mutex<BTreeMap<usize, StrandglContext>> = Mutex::new(BTreeMap::new());
static NEXT_NUMBER: AtomicUsize = AtomicUsize::new(1);

fn find(context: *mut StrandglContext) -> Option<StrandglContext> {
    LIVE.lock().get(&context.addr()).cloned()
}

fn config(major: c_int, minor: c_int, flags: c_uint, names: &str) -> Result<Config, String> {
    let version = Version::new(major, minor).ok_or(format!("there is no OpenGL {major}.{minor}"))?;
    let (core, debug) = (flags & STRANDGL_CORE_PROFILE != 0, flags & STRANDGL_DEBUG_CONTEXT != 0);
    if flags >= STRANDGL_ALL_EXTENSIONS << 1 {
        return Err(format!("flags {flags:#x} has unknown bits"));
    }
    if core && version < Version(3, 1) {
        return Err(format!("OpenGL {version} has no core profile"));
    }
    let mut extensions = if debug { Features::KHR_DEBUG } else { Features::NONE };
    if flags & STRANDGL_ALL_EXTENSIONS != 0 {
        extensions = Features::all_extensions();
    }
    for name in names.split_whitespace() {
        extensions =
            extensions | Features::of_extension(name).ok_or(format!("the extension {name} is not provided"))?;
    }
    Ok(Config { version, core, debug, extensions, ..Config::default() })
}

fn create(config: Config, flags: c_uint, size: [c_int; 2], share: *mut StrandglContext) -> Result<usize, String> {
    let share = if share.is_null() { None } else { Some(find(share).ok_or("`share` is not a live context")?.context) };
    let format = SurfaceFormat { double_buffered: flags & STRANDGL_SINGLE_BUFFERED == 0, ..FULL_FRAMEBUFFER };
    let surface = Surface::new(format, size.map(|length| length as usize), None)
        .map_err(|_| format!("a framebuffer of {} x {} pixels cannot be had", size[0], size[1]))?;
    crate::check::bypass::close();
    let created = StrandglContext { context: SharedContext::new(config, share.as_ref()), surface: Arc::new(surface) };
    let number = NEXT_NUMBER.fetch_add(1, Relaxed);
    LIVE.lock().insert(number, created);
    Ok(number)
}

/// Creates a context of any version from 1.0 to 4.6, with no extension beyond the version unless asked for.
/// `flags` combines the `STRANDGL_*` flags. `extensions` is NULL or names separated by spaces. `share` is NULL or a
/// context to share objects with. On refusal it prints the reason and returns NULL.
///
/// # Safety
/// `extensions` is NULL or a terminated string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn strandglCreateContext(
    major: c_int,
    minor: c_int,
    flags: c_uint,
    width: c_int,
    height: c_int,
    extensions: *const c_char,
    share: *mut StrandglContext,
) -> *mut StrandglContext {
    guard(null_mut(), || {
        // SAFETY: the caller's promise.
        let names = if extensions.is_null() { c"" } else { unsafe { CStr::from_ptr(extensions) } };
        config(major, minor, flags, &names.to_string_lossy())
            .and_then(|config| create(config, flags, [width, height], share))
            .inspect_err(|reason| report!("strandglCreateContext: {reason}"))
            .map_or(null_mut(), without_provenance_mut)
    })
}

/// Makes a context current in this thread, or with NULL leaves the thread with none. Returns 1 on success, and 0 if
/// the context is destroyed or current in another thread.
#[unsafe(no_mangle)]
pub extern "C" fn strandglMakeCurrent(context: *mut StrandglContext) -> c_int {
    guard(0, || {
        if context.is_null() {
            context::release_current();
            return 1;
        }
        let Some(StrandglContext { context, surface }) = find(context) else { return 0 };
        context.make_current(Some(surface.clone()), Some(surface)).is_ok().into()
    })
}

/// This thread's context, if `strandglCreateContext` made it and it is not destroyed; otherwise NULL.
#[unsafe(no_mangle)]
pub extern "C" fn strandglGetCurrentContext() -> *mut StrandglContext {
    guard(null_mut(), || {
        let current = context::current_handle();
        let number = LIVE.lock().iter().find(|(_, live)| Some(&live.context) == current.as_ref()).map(|(&n, _)| n);
        number.map_or(null_mut(), without_provenance_mut)
    })
}

/// Destroys a context, releasing it first if it is this thread's. Another thread where it is current can go on using
/// it until that thread lets go.
#[unsafe(no_mangle)]
pub extern "C" fn strandglDestroyContext(context: *mut StrandglContext) {
    guard((), || {
        let removed = LIVE.lock().remove(&context.addr());
        if removed.is_some_and(|removed| Some(removed.context) == context::current_handle()) {
            context::release_current();
        }
    });
}

/// Copies the current context's back buffer to its front buffer.
#[unsafe(no_mangle)]
pub extern "C" fn strandglSwapBuffers() {
    guard(None, || {
        context::with_current(|gl| {
            gl.flush();
            gl.framebuffers.window_draw.surface.iter().for_each(|surface| _ = surface.swap());
        })
    });
}

/// The function that `dlsym` gives for a GL command's name, or NULL for any other name.
///
/// # Safety
/// `name` is NULL or a terminated string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn strandglGetProcAddress(name: *const c_char) -> Option<unsafe extern "C" fn()> {
    if name.is_null() {
        return None;
    }
    // SAFETY: the caller's promise.
    let address = super::proc_address(unsafe { CStr::from_ptr(name) }.to_bytes())?;
    // SAFETY: it is the address of a function.
    Some(unsafe { std::mem::transmute::<*const c_void, unsafe extern "C" fn()>(address) })
}
