//! Windows, pixmaps and pbuffers (sections 3.3.4 to 3.3.6, 3.3.8 and 3.3.10).

use super::record::{self, DRAWABLES, Drawable, Kind, known};
use super::{Display, Error, Result, config::Config, names::*, plain_window};
use crate::window::x11::{self, Xid};
use crate::window::{Attributes, binding, pbuffer};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The drawable of this name, at its present size, for a context of this config to be bound to.
pub(super) fn for_context(display: &Display, id: Xid, config: Option<Config>) -> Result<Arc<Drawable>> {
    let Some(drawable) = known(display, id).filter(|drawable| drawable.kind != Kind::PlainWindow) else {
        return plain_window::for_config(display, id, config);
    };
    if !drawable.follow_window() {
        return Err(Error::GlxWindow(id));
    }
    let is_compatible = config.is_none_or(|config| drawable.config.is_compatible_with(&config));
    if is_compatible { Ok(drawable) } else { Err(Error::Match) }
}

/// The drawable of this name, which may be an X window that no context has used.
pub fn find(display: &Display, id: Xid) -> Result<Arc<Drawable>> {
    known(display, id).map_or_else(|| plain_window::for_config(display, id, None), Ok)
}

pub fn create_window(display: &Display, config: Config, window: Xid) -> Result<Xid> {
    let native = x11::Drawable::window(&display.x, window).ok_or(Error::Window(window))?;
    record::forget_destroyed_windows(display);
    if known(display, window).is_some_and(|drawable| drawable.kind == Kind::Window) {
        return Err(Error::Alloc);
    }
    let drawable = Drawable::over(native, display, Kind::Window, config)?;
    DRAWABLES.remove_where(|plain| plain.answers_to(display, window));
    Ok(drawable.register().id)
}

pub fn create_pixmap(display: &Display, config: Config, pixmap: Xid) -> Result<Xid> {
    let native = x11::Drawable::pixmap(&display.x, pixmap).map_err(|is_pixmap| match is_pixmap {
        true => Error::Match,
        false => Error::Pixmap(pixmap),
    })?;
    Ok(Drawable::over(native, display, Kind::Pixmap, config)?.register().id)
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
    let mut drawable = Drawable::new(display, Kind::Pbuffer, config, surface);
    drawable.largest = largest;
    Ok(drawable.register().id)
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
    let drawable = find(display, id)?;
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
