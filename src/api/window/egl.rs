//! EGL 1.5 and its extensions.

use super::arguments::*;
use crate::window::egl::display::{self, Session};
use crate::window::egl::{self, Result, config::Config, context, names::*, require, surface, sync};

pub use eglClientWaitSync as eglClientWaitSyncKHR;
pub use eglDestroySync as eglDestroySyncKHR;
pub use eglWaitClient as eglWaitGL;
pub use eglWaitSync as eglWaitSyncKHR;

/// Ends a call: keeps its error, and gives zero if there is one.
fn value<T: Default>(outcome: Result<T>) -> T {
    egl::conclude(outcome).unwrap_or_default()
}

fn truth(outcome: Result) -> Bool {
    value(outcome.map(|()| TRUE))
}

/// Runs `body` on a display that is initialised.
fn on<T>(dpy: Handle, body: impl FnOnce(&Session) -> Result<T>) -> Result<T> {
    body(&*display::session(dpy)?)
}

fn store<T>(value: T, out: Out<T>) -> Result {
    require(!out.is_null(), BAD_PARAMETER).map(|()| out.set(value))
}

pub fn eglGetError() -> i32 {
    egl::take_error()
}

pub fn eglGetProcAddress(name: Text) -> Option<Symbol> {
    value(Ok(super::proc_address("egl", name)))
}

pub fn eglBindAPI(api: i32) -> Bool {
    truth(egl::bind_api(api))
}

pub fn eglQueryAPI() -> i32 {
    value(Ok(egl::bound_api()))
}

pub fn eglReleaseThread() -> Bool {
    egl::release_thread();
    truth(Ok(()))
}

pub fn eglGetDisplay(native: DisplayPointer) -> Handle {
    value(display::get(native))
}

pub fn eglGetPlatformDisplay(platform: i32, native: DisplayPointer, attributes: EglList<isize>) -> Handle {
    value(display::get_on_platform(platform, native, &attributes.pairs()))
}

pub fn eglGetPlatformDisplayEXT(platform: i32, native: DisplayPointer, attributes: EglList) -> Handle {
    value(display::get_on_platform(platform, native, &attributes.pairs()))
}

pub fn eglInitialize(dpy: Handle, major: Out<i32>, minor: Out<i32>) -> Bool {
    truth(display::initialize(dpy).map(|()| {
        major.set(1);
        minor.set(5);
    }))
}

pub fn eglTerminate(dpy: Handle) -> Bool {
    truth(display::terminate(dpy))
}

pub fn eglQueryString(dpy: Handle, name: i32) -> *const c_char {
    to_c_string(egl::conclude(display::string(dpy, name)))
}

pub unsafe fn eglQueryDevicesEXT(capacity: i32, devices: OutArray<Handle>, count: Out<i32>) -> Bool {
    let checked = require(!count.is_null() && (devices.is_null() || capacity > 0), BAD_PARAMETER);
    // SAFETY: the caller's array has this capacity.
    truth(checked.map(|()| count.set(unsafe { devices.fill(capacity, &[display::DEVICE]) })))
}

pub fn eglQueryDeviceStringEXT(device: Handle, name: i32) -> *const c_char {
    to_c_string(egl::conclude(display::device_string(device, name)))
}

pub fn eglQueryDeviceAttribEXT(device: Handle, _name: i32, _value: Out<isize>) -> Bool {
    truth(Err(if device == display::DEVICE { BAD_ATTRIBUTE } else { BAD_DEVICE_EXT }))
}

pub fn eglQueryDisplayAttribEXT(dpy: Handle, name: i32, device: Out<Handle>) -> Bool {
    truth(on(dpy, |_| require(name == DEVICE_EXT, BAD_ATTRIBUTE).and_then(|()| store(display::DEVICE, device))))
}

/// # Safety
/// `out` is null or has this capacity.
unsafe fn store_configs(configs: Vec<&Config>, out: OutArray<Handle>, capacity: i32, count: Out<i32>) -> Result {
    require(!count.is_null(), BAD_PARAMETER)?;
    let handles: Vec<_> = configs.iter().map(|config| config.handle).collect();
    // SAFETY: by the caller's promise.
    store(unsafe { out.fill(capacity, &handles) }, count)
}

pub unsafe fn eglGetConfigs(dpy: Handle, out: OutArray<Handle>, capacity: i32, count: Out<i32>) -> Bool {
    // SAFETY: the caller's array has this capacity.
    truth(on(dpy, |s| unsafe { store_configs(s.configs.iter().collect(), out, capacity, count) }))
}

pub unsafe fn eglChooseConfig(
    dpy: Handle,
    wanted: EglList,
    out: OutArray<Handle>,
    capacity: i32,
    count: Out<i32>,
) -> Bool {
    // SAFETY: the caller's array has this capacity.
    truth(on(dpy, |s| unsafe { store_configs(s.choose(&wanted.pairs())?, out, capacity, count) }))
}

pub fn eglGetConfigAttrib(dpy: Handle, config: Handle, name: i32, out: Out<i32>) -> Bool {
    truth(on(dpy, |s| store(s.config(config)?.attribute(name)?, out)))
}

pub fn eglCreateWindowSurface(dpy: Handle, config: Handle, window: Xid, attributes: EglList) -> Handle {
    value(on(dpy, |s| surface::create_window(s, config, window, &attributes.pairs())))
}

pub fn eglCreatePlatformWindowSurface(
    dpy: Handle,
    config: Handle,
    window: Option<&Xid>,
    attributes: EglList<isize>,
) -> Handle {
    value(on(dpy, |s| surface::create_window(s, config, native_id(s, window), &attributes.pairs())))
}

pub fn eglCreatePlatformWindowSurfaceEXT(
    dpy: Handle,
    config: Handle,
    window: Option<&Xid>,
    attributes: EglList,
) -> Handle {
    value(on(dpy, |s| surface::create_window(s, config, native_id(s, window), &attributes.pairs())))
}

pub fn eglCreatePixmapSurface(dpy: Handle, config: Handle, pixmap: Xid, attributes: EglList) -> Handle {
    value(on(dpy, |s| surface::create_pixmap(s, config, pixmap, &attributes.pairs())))
}

pub fn eglCreatePlatformPixmapSurface(
    dpy: Handle,
    config: Handle,
    pixmap: Option<&Xid>,
    attributes: EglList<isize>,
) -> Handle {
    value(on(dpy, |s| surface::create_pixmap(s, config, native_id(s, pixmap), &attributes.pairs())))
}

pub fn eglCreatePlatformPixmapSurfaceEXT(
    dpy: Handle,
    config: Handle,
    pixmap: Option<&Xid>,
    attributes: EglList,
) -> Handle {
    value(on(dpy, |s| surface::create_pixmap(s, config, native_id(s, pixmap), &attributes.pairs())))
}

/// Only on X11 does a native window or pixmap point to an ID.
fn native_id(session: &Session, native: Option<&Xid>) -> Xid {
    native.filter(|_| session.x.is_some()).map_or(0, |&id| id)
}

pub fn eglCreatePbufferSurface(dpy: Handle, config: Handle, attributes: EglList) -> Handle {
    value(on(dpy, |s| surface::create_pbuffer(s, config, &attributes.pairs())))
}

/// The only client buffers are OpenVG's.
pub fn eglCreatePbufferFromClientBuffer(
    dpy: Handle,
    _kind: i32,
    _buffer: Handle,
    config: Handle,
    _attributes: EglList,
) -> Handle {
    value(on(dpy, |s| s.config(config).and(Err(BAD_PARAMETER))))
}

pub fn eglDestroySurface(dpy: Handle, surface: Handle) -> Bool {
    truth(on(dpy, |s| surface::destroy(s, surface)))
}

pub fn eglQuerySurface(dpy: Handle, surface: Handle, name: i32, out: Out<i32>) -> Bool {
    truth(on(dpy, |s| surface::query(s, surface, name)?.map_or(Ok(()), |found| store(found, out))))
}

pub fn eglSurfaceAttrib(dpy: Handle, surface: Handle, name: i32, setting: i32) -> Bool {
    truth(on(dpy, |s| surface::set_attribute(s, surface, name, setting)))
}

pub fn eglBindTexImage(dpy: Handle, surface: Handle, buffer: i32) -> Bool {
    truth(on(dpy, |s| surface::refuse_texture(s, surface, buffer)))
}

pub use eglBindTexImage as eglReleaseTexImage;

pub fn eglSwapBuffers(dpy: Handle, surface: Handle) -> Bool {
    truth(on(dpy, |s| surface::swap(s, surface)))
}

pub fn eglCopyBuffers(dpy: Handle, surface: Handle, pixmap: Xid) -> Bool {
    truth(on(dpy, |s| surface::copy_to_pixmap(s, surface, pixmap)))
}

pub fn eglSwapInterval(dpy: Handle, _interval: i32) -> Bool {
    truth(on(dpy, surface::set_swap_interval))
}

pub fn eglCreateContext(dpy: Handle, config: Handle, share: Handle, attributes: EglList) -> Handle {
    value(on(dpy, |s| context::create(s, config, share, attributes.read(&[]))))
}

pub fn eglDestroyContext(dpy: Handle, context: Handle) -> Bool {
    truth(on(dpy, |s| context::destroy(s, context)))
}

pub fn eglMakeCurrent(dpy: Handle, draw: Handle, read: Handle, context: Handle) -> Bool {
    truth(context::make_current(dpy, [draw, read], context))
}

pub fn eglQueryContext(dpy: Handle, context: Handle, name: i32, out: Out<i32>) -> Bool {
    truth(on(dpy, |s| store(context::query(s, context, name)?, out)))
}

pub fn eglGetCurrentContext() -> Handle {
    value(Ok(context::binding().context))
}

pub fn eglGetCurrentDisplay() -> Handle {
    value(Ok(context::binding().display))
}

pub fn eglGetCurrentSurface(which: i32) -> Handle {
    value(match which {
        DRAW => Ok(context::binding().draw),
        READ => Ok(context::binding().read),
        _ => Err(BAD_PARAMETER),
    })
}

pub fn eglWaitClient() -> Bool {
    context::wait_for_gl();
    truth(Ok(()))
}

pub fn eglWaitNative(engine: i32) -> Bool {
    truth(context::wait_for_native(engine))
}

pub fn eglCreateSync(dpy: Handle, kind: i32, attributes: EglList<isize>) -> Handle {
    value(on(dpy, |s| sync::create(s, kind, &attributes.pairs(), BAD_PARAMETER)))
}

pub fn eglCreateSyncKHR(dpy: Handle, kind: i32, attributes: EglList) -> Handle {
    value(on(dpy, |s| sync::create(s, kind, &attributes.pairs(), BAD_ATTRIBUTE)))
}

pub fn eglDestroySync(dpy: Handle, sync: Handle) -> Bool {
    truth(on(dpy, |s| sync::destroy(s, sync)))
}

pub fn eglClientWaitSync(dpy: Handle, sync: Handle, _flags: i32, _timeout: u64) -> i32 {
    value(on(dpy, |s| sync::check(s, sync).map(|()| CONDITION_SATISFIED)))
}

pub fn eglWaitSync(dpy: Handle, sync: Handle, flags: i32) -> Bool {
    truth(on(dpy, |s| sync::wait_in_context(s, sync, flags)))
}

pub fn eglGetSyncAttrib(dpy: Handle, sync: Handle, name: i32, out: Out<isize>) -> Bool {
    truth(on(dpy, |s| store(sync::attribute(s, sync, name)? as isize, out)))
}

pub fn eglGetSyncAttribKHR(dpy: Handle, sync: Handle, name: i32, out: Out<i32>) -> Bool {
    truth(on(dpy, |s| store(sync::attribute(s, sync, name)?, out)))
}
