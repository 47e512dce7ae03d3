//! What is kept for each GLX drawable, and the table of them.

use super::error::{Error, Result};
use super::{config::Config, display::Display};
use crate::context;
use crate::objects::Surface;
use crate::window::x11::{self, Xid};
use crate::window::{binding, handle::Table};
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

pub(super) static DRAWABLES: Table<Drawable> = Table::new();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An X window that was used as it is, as before GLX 1.3.
    PlainWindow,
    Window,
    Pixmap,
    Pbuffer,
}

pub struct Drawable {
    pub(super) id: Xid,
    pub(super) kind: Kind,
    pub(super) config: Config,
    server: String,
    /// It lasts while any of these is open, and is shown through the last. Only a plain window has several.
    connections: Mutex<Vec<Arc<x11::Display>>>,
    native: Option<x11::Drawable>,
    pub(super) largest: bool,
    pub(super) surface: Arc<Surface>,
    /// Orders the records of a plain window that has several.
    last_use: AtomicU64,
    /// Kept for those who ask. There is no vertical retrace to wait for.
    pub swap_interval: AtomicU32,
    pub event_mask: AtomicU32,
}

impl Drawable {
    pub(super) fn new(display: &Display, kind: Kind, config: Config, surface: Arc<Surface>) -> Self {
        Self {
            id: display.x.new_id(),
            kind,
            config,
            server: display.x.server.clone(),
            connections: Mutex::new(vec![display.x.clone()]),
            native: None,
            largest: false,
            surface,
            last_use: AtomicU64::new(0),
            swap_interval: AtomicU32::new(0),
            event_mask: AtomicU32::new(0),
        }
    }

    pub(super) fn over(native: x11::Drawable, display: &Display, kind: Kind, config: Config) -> Result<Self> {
        if !native.suits(&config.visual) {
            return Err(Error::Match);
        }
        let drawable = Self::new(display, kind, config, native.surface(config.format)?);
        let id = if kind == Kind::PlainWindow { native.id() } else { drawable.id };
        Ok(Self { id, native: Some(native), ..drawable })
    }

    /// Enters it in the table.
    pub(super) fn register(self) -> Arc<Self> {
        let drawable = Arc::new(self);
        DRAWABLES.share(drawable.clone());
        drawable
    }

    /// The X window under it, as its present connection reaches it.
    pub(super) fn window(&self) -> Option<x11::Drawable> {
        let window = self.native.as_ref().filter(|native| native.is_window)?;
        Some(window.through(self.connections.lock().last().unwrap_or(&window.display)))
    }

    /// A window also answers to the name of the X window under it.
    pub(super) fn answers_to(&self, display: &Display, id: Xid) -> bool {
        let is_under = self.native.as_ref().is_some_and(|native| native.is_window && native.id() == id);
        (self.id == id || is_under) && self.server == display.x.server
    }

    /// Makes it the record that its name stands for.
    pub(super) fn mark_used(&self) {
        static USES: AtomicU64 = AtomicU64::new(1);
        self.last_use.store(USES.fetch_add(1, Relaxed), Relaxed);
    }

    /// Shows its pictures through this connection from now on, which keeps them in order with the program's requests.
    pub(super) fn show_through(&self, display: &Arc<x11::Display>) {
        self.change_connections(|connections| {
            connections.retain(|other| !Arc::ptr_eq(other, display));
            connections.push(display.clone());
        });
    }

    fn change_connections(&self, change: impl FnOnce(&mut Vec<Arc<x11::Display>>)) {
        let mut connections = self.connections.lock();
        let before = connections.last().map(Arc::as_ptr);
        change(&mut connections);
        if let (Some(native), Some(display)) = (&self.native, connections.last())
            && before != Some(Arc::as_ptr(display))
        {
            self.surface.replace_presenter(Box::new(native.through(display).presenter()));
        }
    }

    /// A GLX window goes with the X window under it.
    pub(super) fn has_lost_its_window(&self) -> bool {
        self.window().is_some_and(|window| window.current_size().is_none())
    }

    /// Takes on the window's size. False if the window is gone.
    pub(super) fn follow_window(&self) -> bool {
        let Some(window) = self.window() else { return true };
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

/// The records that answer to this name, the most recently used last.
pub(super) fn all_named(display: &Display, id: Xid) -> Vec<Arc<Drawable>> {
    let named = DRAWABLES.filter(|drawable| drawable.answers_to(display, id));
    let mut named: Vec<_> = named.into_iter().map(|(_, drawable)| drawable).collect();
    named.sort_by_cached_key(|drawable| drawable.last_use.load(Relaxed));
    named
}

/// The record of this name. Of several, it is the one that this thread draws to, or else the latest.
pub(super) fn known(display: &Display, id: Xid) -> Option<Arc<Drawable>> {
    let named = all_named(display, id);
    let is_drawn_here =
        |drawable: &&Arc<Drawable>| context::with_current(|gl| gl.draws_to(&drawable.surface)) == Some(true);
    named.iter().find(is_drawn_here).or(named.last()).cloned()
}

pub(super) fn forget_display(closed: &x11::Display) {
    for (handle, drawable) in DRAWABLES.filter(|drawable| drawable.server == closed.server) {
        drawable.change_connections(|connections| connections.retain(|display| !std::ptr::eq(&**display, closed)));
        if drawable.connections.lock().is_empty() {
            DRAWABLES.remove(handle);
        }
    }
}

/// Nothing tells us when an X window goes, so each new window looks for old ones that are gone.
pub(super) fn forget_destroyed_windows(display: &Display) {
    for (handle, drawable) in DRAWABLES.filter(|drawable| drawable.server == display.x.server) {
        if drawable.window().is_some_and(|window| window.through(&display.x).current_size().is_none()) {
            DRAWABLES.remove(handle);
        }
    }
}
