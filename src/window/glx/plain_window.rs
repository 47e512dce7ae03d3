//! X windows that are used as GLX drawables as they are.
//!
//! Such a window has the config of its visual, but a server without GLX has too few visuals to tell the configs apart.
//! So it gets a record for the config of each context that is bound to it, and its picture moves from one to the next.

use super::error::{Error, Result};
use super::record::{self, DRAWABLES, Drawable, Kind};
use super::{config::Config, display::Display};
use crate::objects::SurfaceBuffer;
use crate::window::binding;
use crate::window::x11::{self, Xid};
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The window's record for a context of this config, at its present size. With no config, the latest will do.
pub(super) fn for_config(display: &Display, id: Xid, config: Option<Config>) -> Result<Arc<Drawable>> {
    /// Two threads that bind one window must end up with one record.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

    let window = x11::Drawable::window(&display.x, id).ok_or(Error::GlxDrawable(id))?;
    if config.is_some_and(|config| !window.suits(&config.visual)) {
        return Err(Error::Match);
    }
    binding::flush();
    let _turn = ONE_AT_A_TIME.lock();
    // The server gives the names of a client that has gone to the next one.
    let visual = window.visual.info.id;
    let is_of_an_earlier_window = |old: &Arc<Drawable>| old.window().is_some_and(|old| old.visual.info.id != visual);
    if record::all_named(display, id).iter().any(is_of_an_earlier_window) {
        DRAWABLES.remove_where(|old| old.answers_to(display, id));
    }

    let records = record::all_named(display, id);
    let fits = |record: &&Arc<Drawable>| config.is_none_or(|config| config.format == record.config.format);
    let size = window.size;
    let chosen = match records.iter().rfind(fits) {
        Some(record) => record.clone(),
        None => {
            let config = config.or_else(|| display.configs.of_visual_id(visual)).ok_or(Error::Match)?;
            record::forget_destroyed_windows(display);
            Drawable::over(window, display, Kind::PlainWindow, config)?.register()
        }
    };
    chosen.show_through(&display.x);
    chosen.surface.adopt_size(size);
    if let Some(previous) = records.last().filter(|previous| !Arc::ptr_eq(previous, &chosen)) {
        chosen.surface.take_over(&previous.surface, &SurfaceBuffer::ALL);
        chosen.swap_interval.store(previous.swap_interval.load(Relaxed), Relaxed);
        chosen.event_mask.store(previous.event_mask.load(Relaxed), Relaxed);
    }
    chosen.mark_used();
    Ok(chosen)
}
