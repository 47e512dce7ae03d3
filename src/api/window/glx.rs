//! GLX 1.4 and its extensions. With a null display, each call that needs one fails without an error.

use super::arguments::*;
use crate::window::glx::{
    self, Display, Request, config::Config, context, drawable, find_config, font, names::*, record::Kind,
};
use crate::window::x11::Glyph;
use crate::{api::exports, gl};
use std::sync::{Arc, atomic::Ordering::Relaxed};

pub use glXChooseFBConfig as glXChooseFBConfigSGIX;
pub use glXCreateNewContext as glXCreateContextWithConfigSGIX;
pub use glXDestroyPbuffer as glXDestroyGLXPbufferSGIX;
pub use glXGetCurrentDisplay as glXGetCurrentDisplayEXT;
pub use glXGetCurrentReadDrawable as glXGetCurrentReadDrawableSGI;
pub use glXGetFBConfigAttrib as glXGetFBConfigAttribSGIX;
pub use glXGetProcAddress as glXGetProcAddressARB;
pub use glXGetSelectedEvent as glXGetSelectedEventSGIX;
pub use glXGetVisualFromFBConfig as glXGetVisualFromFBConfigSGIX;
pub use glXMakeContextCurrent as glXMakeCurrentReadSGI;
pub use glXQueryDrawable as glXQueryGLXPbufferSGIX;
pub use glXSelectEvent as glXSelectEventSGIX;

const SUCCESS: i32 = 0;

/// Carries out a request. If it fails, the program's X error handler is called and the result is zero.
fn attempt<T: Default>(dpy: DisplayPointer, request: Request, body: impl FnOnce(&Arc<Display>) -> glx::Result<T>) -> T {
    glx::display_of(dpy).and_then(|display| display.attempt(request, body)).unwrap_or_default()
}

/// The same for a request that needs no display. Programs make those with a null one, or after closing it.
fn tidy_up(dpy: DisplayPointer, request: Request, outcome: glx::Result) -> Bool {
    if let Some(display) = Display::at(dpy.address()) {
        display.attempt(request, |_| outcome);
    }
    outcome.is_ok().into()
}

/// Stores an attribute's value, and gives the status of the query.
fn status(value: Option<i32>, out: Out<i32>) -> i32 {
    value.map(|value| out.set(value)).map_or(BAD_ATTRIBUTE, |()| SUCCESS)
}

pub fn glXQueryExtension(dpy: DisplayPointer, first_error: Out<i32>, first_event: Out<i32>) -> Bool {
    let Some(display) = dpy.display() else { return 0 };
    first_error.set(display.glx_first_error.into());
    first_event.set(display.glx_first_event.into());
    1
}

pub fn glXQueryVersion(dpy: DisplayPointer, major: Out<i32>, minor: Out<i32>) -> Bool {
    dpy.display().map(|_| (major.set(1), minor.set(4))).is_some().into()
}

pub fn glXGetClientString(_dpy: DisplayPointer, name: i32) -> *const c_char {
    to_c_string(glx::string(name))
}

pub fn glXQueryServerString(dpy: DisplayPointer, screen: i32, name: i32) -> *const c_char {
    let display = dpy.display().filter(|display| (0..display.screens.len() as i32).contains(&screen));
    to_c_string(display.and(glx::string(name)))
}

pub fn glXQueryExtensionsString(dpy: DisplayPointer, screen: i32) -> *const c_char {
    glXQueryServerString(dpy, screen, EXTENSIONS)
}

pub fn glXGetProcAddress(name: Text) -> Option<Symbol> {
    super::proc_address("glX", name)
}

fn config_array(dpy: DisplayPointer, count: Out<i32>, list: impl Fn(&Display) -> Vec<&Config>) -> *mut Handle {
    let handles = |display: Arc<Display>| list(&display).into_iter().map(|c| display.configs.handle(c)).collect();
    let handles: Vec<_> = glx::display_of(dpy).map(handles).unwrap_or_default();
    count.set(handles.len() as i32);
    to_c_array(&handles)
}

pub fn glXGetFBConfigs(dpy: DisplayPointer, screen: i32, count: Out<i32>) -> *mut Handle {
    config_array(dpy, count, |display| display.configs.on_screen(screen).collect())
}

pub fn glXChooseFBConfig(dpy: DisplayPointer, screen: i32, attributes: GlxList, count: Out<i32>) -> *mut Handle {
    config_array(dpy, count, |display| display.configs.choose(screen, &attributes.pairs()))
}

pub fn glXGetFBConfigAttrib(dpy: DisplayPointer, config: Handle, name: i32, value: Out<i32>) -> i32 {
    /// The protocol's number for `GLXBadFBConfig`, which is what other libraries return here.
    const BAD_FBCONFIG: i32 = 9;
    if dpy.address() == Handle::NULL {
        return NO_EXTENSION;
    }
    find_config(config).map_or(BAD_FBCONFIG, |config| status(config.attribute(name), value))
}

pub fn glXGetVisualFromFBConfig(dpy: DisplayPointer, config: Handle) -> *mut VisualInfo {
    let (Some(display), Ok(config)) = (glx::display_of(dpy), find_config(config)) else { return Default::default() };
    display.configs.hand_out_visual(config, |info| to_c_array(&[info]))
}

pub fn glXChooseVisual(dpy: DisplayPointer, screen: i32, attributes: GlxList) -> *mut VisualInfo {
    let wanted: Vec<_> = attributes.read(&[USE_GL, RGBA, DOUBLEBUFFER, STEREO]).collect();
    let config =
        glx::display_of(dpy).and_then(|d| d.configs.choose_visual(screen, &wanted).map(|c| d.configs.handle(&c)));
    glXGetVisualFromFBConfig(dpy, config.unwrap_or_default())
}

pub fn glXGetConfig(dpy: DisplayPointer, visual: Option<&VisualInfo>, name: i32, value: Out<i32>) -> i32 {
    let Some(display) = glx::display_of(dpy) else { return NO_EXTENSION };
    match (visual, display.configs.require_visual(visual)) {
        (Some(visual), _) if !(0..display.x.screens.len() as i32).contains(&visual.screen) => BAD_SCREEN,
        (_, Ok(config)) => status(config.attribute(name), value),
        (Some(_), Err(_)) if name == USE_GL => status(Some(0), value),
        (_, Err(_)) => BAD_VISUAL,
    }
}

pub fn glXGetFBConfigFromVisualSGIX(dpy: DisplayPointer, visual: Option<&VisualInfo>) -> Handle {
    glx::display_of(dpy).and_then(|d| Some(d.configs.handle(&d.configs.of_visual(visual?)?))).unwrap_or_default()
}

pub fn glXCreateContext(dpy: DisplayPointer, visual: Option<&VisualInfo>, share: Handle, _direct: Bool) -> Handle {
    attempt(dpy, Request::CreateContext, |d| context::create(d, Some(d.configs.require_visual(visual)?), share, &[]))
}

pub fn glXCreateNewContext(dpy: DisplayPointer, config: Handle, kind: i32, share: Handle, _direct: Bool) -> Handle {
    attempt(dpy, Request::CreateNewContext, |d| {
        context::create(d, Some(find_config(config)?), share, &[(RENDER_TYPE, kind)])
    })
}

pub fn glXCreateContextAttribsARB(
    dpy: DisplayPointer,
    config: Handle,
    share: Handle,
    _direct: Bool,
    attributes: GlxList,
) -> Handle {
    attempt(dpy, Request::CreateContextAttribs, |d| {
        context::create(d, config.given().map(find_config).transpose()?, share, &attributes.pairs())
    })
}

pub fn glXDestroyContext(dpy: DisplayPointer, context: Handle) {
    tidy_up(dpy, Request::DestroyContext, context::destroy(context));
}

pub fn glXIsDirect(dpy: DisplayPointer, context: Handle) -> Bool {
    attempt(dpy, Request::IsDirect, |_| context::is_direct(context)).into()
}

pub fn glXQueryContext(dpy: DisplayPointer, context: Handle, name: i32, value: Out<i32>) -> i32 {
    let found = attempt(dpy, Request::QueryContext, |_| context::query(context, name).map(Some));
    found.map_or(BAD_CONTEXT, |found| status(found, value))
}

pub fn glXCopyContext(dpy: DisplayPointer, source: Handle, destination: Handle, mask: c_ulong) {
    attempt(dpy, Request::CopyContext, |_| context::copy(source, destination, mask as u32));
}

fn make_current(dpy: DisplayPointer, request: Request, drawables: [Xid; 2], context: Handle) -> Bool {
    if context == Handle::NULL && drawables == [0; 2] {
        return tidy_up(dpy, request, context::release());
    }
    attempt(dpy, request, |d| context::make_current(d, drawables, context).map(|()| 1))
}

pub fn glXMakeCurrent(dpy: DisplayPointer, drawable: Xid, context: Handle) -> Bool {
    make_current(dpy, Request::MakeCurrent, [drawable; 2], context)
}

pub fn glXMakeContextCurrent(dpy: DisplayPointer, draw: Xid, read: Xid, context: Handle) -> Bool {
    make_current(dpy, Request::MakeContextCurrent, [draw, read], context)
}

pub fn glXGetCurrentContext() -> Handle {
    context::binding().context
}

pub fn glXGetCurrentDisplay() -> Handle {
    context::binding().display
}

pub fn glXGetCurrentDrawable() -> Handle {
    context::binding().draw
}

pub fn glXGetCurrentReadDrawable() -> Handle {
    context::binding().read
}

pub fn glXCreateWindow(dpy: DisplayPointer, config: Handle, window: Xid, _attributes: GlxList) -> Xid {
    attempt(dpy, Request::CreateWindow, |d| drawable::create_window(d, find_config(config)?, window))
}

pub fn glXDestroyWindow(dpy: DisplayPointer, window: Xid) {
    attempt(dpy, Request::DestroyWindow, |d| drawable::destroy(d, Kind::Window, window));
}

pub fn glXCreatePixmap(dpy: DisplayPointer, config: Handle, pixmap: Xid, _attributes: GlxList) -> Xid {
    glXCreateGLXPixmapWithConfigSGIX(dpy, config, pixmap)
}

pub fn glXCreateGLXPixmapWithConfigSGIX(dpy: DisplayPointer, config: Handle, pixmap: Xid) -> Xid {
    attempt(dpy, Request::CreatePixmap, |d| drawable::create_pixmap(d, find_config(config)?, pixmap))
}

pub fn glXCreateGLXPixmap(dpy: DisplayPointer, visual: Option<&VisualInfo>, pixmap: Xid) -> Xid {
    attempt(dpy, Request::CreateGlxPixmap, |d| drawable::create_pixmap(d, d.configs.require_visual(visual)?, pixmap))
}

pub fn glXDestroyPixmap(dpy: DisplayPointer, pixmap: Xid) {
    attempt(dpy, Request::DestroyPixmap, |d| drawable::destroy(d, Kind::Pixmap, pixmap));
}

pub fn glXDestroyGLXPixmap(dpy: DisplayPointer, pixmap: Xid) {
    attempt(dpy, Request::DestroyGlxPixmap, |d| drawable::destroy(d, Kind::Pixmap, pixmap));
}

pub fn glXCreatePbuffer(dpy: DisplayPointer, config: Handle, attributes: GlxList) -> Xid {
    attempt(dpy, Request::CreatePbuffer, |d| drawable::create_pbuffer(d, find_config(config)?, &attributes.pairs()))
}

pub fn glXCreateGLXPbufferSGIX(
    dpy: DisplayPointer,
    config: Handle,
    width: i32,
    height: i32,
    attributes: GlxList,
) -> Xid {
    let attributes = [attributes.pairs(), vec![(PBUFFER_WIDTH, width), (PBUFFER_HEIGHT, height)]].concat();
    attempt(dpy, Request::CreatePbuffer, |d| drawable::create_pbuffer(d, find_config(config)?, &attributes))
}

pub fn glXDestroyPbuffer(dpy: DisplayPointer, pbuffer: Xid) {
    attempt(dpy, Request::DestroyPbuffer, |d| drawable::destroy(d, Kind::Pbuffer, pbuffer));
}

pub fn glXQueryDrawable(dpy: DisplayPointer, drawable: Xid, name: i32, value: Out<u32>) {
    if let Some(found) = attempt(dpy, Request::GetDrawableAttributes, |d| drawable::query(d, drawable, name)) {
        value.set(found);
    }
}

pub fn glXSelectEvent(dpy: DisplayPointer, drawable: Xid, mask: c_ulong) {
    attempt(dpy, Request::ChangeDrawableAttributes, |d| {
        drawable::find(d, drawable).map(|drawable| drawable.event_mask.store(mask as u32, Relaxed))
    });
}

pub fn glXGetSelectedEvent(dpy: DisplayPointer, drawable: Xid, mask: Out<c_ulong>) {
    if let Some(found) = attempt(dpy, Request::GetDrawableAttributes, |d| drawable::query(d, drawable, EVENT_MASK)) {
        mask.set(found.into());
    }
}

pub fn glXSwapBuffers(dpy: DisplayPointer, drawable: Xid) {
    attempt(dpy, Request::SwapBuffers, |d| drawable::swap(d, drawable));
}

pub fn glXSwapIntervalEXT(dpy: DisplayPointer, drawable: Xid, interval: i32) {
    attempt(dpy, Request::VendorPrivate, |d| drawable::set_swap_interval(d, drawable, interval));
}

pub fn glXSwapIntervalMESA(interval: i32) -> i32 {
    let Ok(interval) = interval.try_into() else { return BAD_VALUE };
    context::current_drawable().map(|d| d.swap_interval.store(interval, Relaxed)).map_or(BAD_CONTEXT, |()| SUCCESS)
}

pub fn glXSwapIntervalSGI(interval: i32) -> i32 {
    if interval == 0 { BAD_VALUE } else { glXSwapIntervalMESA(interval) }
}

pub fn glXGetSwapIntervalMESA() -> u32 {
    context::current_drawable().map_or(0, |drawable| drawable.swap_interval.load(Relaxed))
}

pub fn glXWaitGL() {
    context::wait_for_gl();
}

pub fn glXWaitX() {
    context::wait_for_x();
}

pub fn glXUseXFont(font: Xid, first: i32, count: i32, list_base: u32) {
    let define = |offset, glyph| define_list(list_base.wrapping_add(offset), glyph);
    if let Some(display) = context::current_display() {
        display.attempt(Request::UseXFont, |d| font::for_each_glyph(d, font, first, count, define));
    }
}

fn define_list(list: u32, glyph: Option<Glyph>) {
    // SAFETY: a glyph holds all the rows that its size calls for.
    unsafe {
        exports::glNewList(list, gl::COMPILE);
        if let Some(Glyph { size: [width, height], origin: [x, y], advance, bits }) = glyph {
            exports::glBitmap(width as i32, height as i32, x, y, advance, 0.0, bits.as_ptr());
        }
        exports::glEndList();
    }
}
