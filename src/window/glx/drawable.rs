//! Windows, pixmaps and pbuffers (sections 3.3.4 to 3.3.6, 3.3.8 and 3.3.10).

use super::{Display, Error, Result, config::Config, names::*};
use crate::objects::Surface;
use crate::window::x11::{self, Xid};
use crate::window::{Attributes, Handle, binding, handle::Table, pbuffer};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static DRAWABLES: Table<Drawable> = Table::new();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An X window that was used as it is, as before GLX 1.3.
    PlainWindow,
    Window,
    Pixmap,
    Pbuffer,
}

pub struct Drawable {
    owner: Arc<x11::Display>,
    id: Xid,
    kind: Kind,
    config: Config,
    native: Option<x11::Drawable>,
    largest: bool,
    pub(super) surface: Arc<Surface>,
    /// Kept for those who ask. There is no vertical retrace to wait for.
    pub swap_interval: AtomicU32,
    pub event_mask: AtomicU32,
}

impl Drawable {
    fn new(display: &Display, kind: Kind, config: Config, surface: Arc<Surface>) -> Self {
        let (owner, id) = (display.x.clone(), display.x.new_id());
        let [swap_interval, event_mask] = Default::default();
        Self { owner, id, kind, config, native: None, largest: false, surface, swap_interval, event_mask }
    }

    fn over(native: x11::Drawable, display: &Display, kind: Kind, config: Config) -> Result<Self> {
        if !native.suits(&config.visual) {
            return Err(Error::Match);
        }
        let drawable = Self::new(display, kind, config, native.surface(config.format)?);
        let id = if kind == Kind::PlainWindow { native.id() } else { drawable.id };
        Ok(Self { id, native: Some(native), ..drawable })
    }

    fn register(self) -> Xid {
        let id = self.id;
        DRAWABLES.insert(self);
        id
    }

    /// A window also answers to the name of the X window under it.
    fn answers_to(&self, display: &Display, id: Xid) -> bool {
        let is_under = self.native.as_ref().is_some_and(|native| native.is_window && native.id() == id);
        (self.id == id || is_under) && self.owner.name == display.x.name
    }

    /// Whether a context of this config can be bound here. A plain window has no config but the one we lent it.
    pub(super) fn takes(&self, config: &Config) -> bool {
        match (self.kind, &self.native) {
            (Kind::PlainWindow, Some(native)) => native.suits(&config.visual),
            _ => self.config.is_compatible_with(config),
        }
    }

    /// A GLX window goes with the X window under it.
    fn has_lost_its_window(&self) -> bool {
        self.native.as_ref().is_some_and(|native| native.is_window && native.current_size().is_none())
    }

    /// Takes on the window's size. False if the window is gone.
    fn follow_window(&self) -> bool {
        let Some(window) = self.native.as_ref().filter(|native| native.is_window) else { return true };
        window.current_size().map(|size| binding::resize(&self.surface, size)).is_some()
    }

    /// Takes in what X requests have done to the drawable.
    pub(super) fn catch_up(&self) {
        self.follow_window();
        if self.kind == Kind::Pixmap {
            self.surface.touch_drawable();
        }
    }
}

pub(super) fn known(display: &Display, id: Xid) -> Option<Arc<Drawable>> {
    DRAWABLES.find(|drawable| drawable.answers_to(display, id))
}

pub(super) fn forget_display(display: Handle) {
    DRAWABLES.remove_where(|drawable| drawable.owner.address == display);
}

/// The drawable of this name, at its present size. An X window becomes one on first use, with the context's config.
pub(super) fn for_context(display: &Display, id: Xid, config: Option<Config>) -> Result<Arc<Drawable>> {
    if let Some(drawable) = known(display, id) {
        return match (drawable.follow_window(), drawable.kind) {
            (true, _) => Ok(drawable),
            (false, Kind::Window) => Err(Error::GlxWindow(id)),
            (false, _) => Err(Error::GlxDrawable(id)),
        };
    }
    let window = x11::Drawable::window(&display.x, id).ok_or(Error::GlxDrawable(id))?;
    let config = config.or_else(|| display.configs.of_visual_id(window.visual.info.id)).ok_or(Error::Match)?;
    forget_destroyed_windows(display);
    Drawable::over(window, display, Kind::PlainWindow, config)?.register();
    known(display, id).ok_or(Error::GlxDrawable(id))
}

/// Nothing tells us when an X window goes, so each new window looks for old ones that are gone.
fn forget_destroyed_windows(display: &Display) {
    for (handle, drawable) in DRAWABLES.filter(|drawable| drawable.owner.address == display.x.address) {
        if drawable.has_lost_its_window() {
            DRAWABLES.remove(handle);
        }
    }
}

/// The drawable of this name, which may be an X window that no context has used.
pub fn find(display: &Display, id: Xid) -> Result<Arc<Drawable>> {
    known(display, id).map_or_else(|| for_context(display, id, None), Ok)
}

pub fn create_window(display: &Display, config: Config, window: Xid) -> Result<Xid> {
    let native = x11::Drawable::window(&display.x, window).ok_or(Error::Window(window))?;
    forget_destroyed_windows(display);
    if known(display, window).is_some_and(|drawable| drawable.kind == Kind::Window) {
        return Err(Error::Alloc);
    }
    let drawable = Drawable::over(native, display, Kind::Window, config)?;
    DRAWABLES.remove_where(|plain| plain.answers_to(display, window));
    Ok(drawable.register())
}

pub fn create_pixmap(display: &Display, config: Config, pixmap: Xid) -> Result<Xid> {
    let native = x11::Drawable::pixmap(&display.x, pixmap).map_err(|is_pixmap| match is_pixmap {
        true => Error::Match,
        false => Error::Pixmap(pixmap),
    })?;
    Ok(Drawable::over(native, display, Kind::Pixmap, config)?.register())
}

pub fn create_pbuffer(display: &Display, config: Config, attributes: &Attributes) -> Result<Xid> {
    let (mut size, mut largest) = ([0, 0], false);
    for &(name, value) in attributes {
        match (name, value) {
            (PBUFFER_WIDTH, 0..) => size[0] = value as usize,
            (PBUFFER_HEIGHT, 0..) => size[1] = value as usize,
            (LARGEST_PBUFFER, _) => largest = value != 0,
            (PRESERVED_CONTENTS, _) => {}
            _ => return Err(Error::Value(value)),
        }
    }
    let surface = pbuffer(config.format, size, largest)?;
    Ok(Drawable { largest, ..Drawable::new(display, Kind::Pbuffer, config, surface) }.register())
}

pub fn destroy(display: &Display, kind: Kind, id: Xid) -> Result {
    let error = match kind {
        Kind::Pixmap => Error::GlxPixmap(id),
        Kind::Pbuffer => Error::GlxPbuffer(id),
        Kind::Window | Kind::PlainWindow => Error::GlxWindow(id),
    };
    let drawable = known(display, id).filter(|drawable| drawable.kind == kind && drawable.id == id).ok_or(error)?;
    DRAWABLES.remove_where(|other| std::ptr::eq(other, &*drawable));
    if drawable.has_lost_its_window() { Err(error) } else { Ok(()) }
}

/// `None` for an unknown attribute.
pub fn query(display: &Display, id: Xid, name: i32) -> Result<Option<u32>> {
    let Some(drawable) = known(display, id) else {
        // Asking about a window must not settle its config, which its first context does.
        let window = x11::Drawable::window(&display.x, id).ok_or(Error::GlxDrawable(id))?;
        let config = display.configs.of_visual_id(window.visual.info.id).ok_or(Error::GlxDrawable(id))?;
        return Ok(attribute(&Drawable::over(window, display, Kind::PlainWindow, config)?, name));
    };
    if matches!(name, WIDTH | HEIGHT) && !drawable.follow_window() {
        return Err(Error::GlxDrawable(id));
    }
    Ok(attribute(&drawable, name))
}

fn attribute(drawable: &Drawable, name: i32) -> Option<u32> {
    Some(match name {
        WIDTH => drawable.surface.size()[0] as u32,
        HEIGHT => drawable.surface.size()[1] as u32,
        FBCONFIG_ID => drawable.config.id as u32,
        SCREEN => drawable.config.visual.info.screen as u32,
        PRESERVED_CONTENTS => 1,
        LARGEST_PBUFFER => drawable.largest.into(),
        EVENT_MASK => drawable.event_mask.load(Relaxed),
        SWAP_INTERVAL_EXT => drawable.swap_interval.load(Relaxed),
        MAX_SWAP_INTERVAL_EXT => i32::MAX as u32,
        _ => return None,
    })
}

pub fn set_swap_interval(display: &Display, id: Xid, interval: i32) -> Result {
    let interval = interval.try_into().or(Err(Error::Value(interval)))?;
    find(display, id).or(Err(Error::Window(id)))?.swap_interval.store(interval, Relaxed);
    Ok(())
}

/// A swap on a window that has just been destroyed does nothing, so a program that another client closes lives on.
pub fn swap(display: &Display, id: Xid) -> Result {
    let drawable = find(display, id)?;
    binding::flush();
    if drawable.kind != Kind::Pixmap {
        drawable.surface.swap();
    }
    Ok(())
}
