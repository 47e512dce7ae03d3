//! The X displays that the program has used with GLX.

use super::config::{Config, Configs};
use super::error::{Error, Request, Result};
use crate::window::{Handle, handle::Table, x11};
use std::sync::Arc;

static DISPLAYS: Table<Display> = Table::new();

/// An X display with its configs.
pub struct Display {
    pub x: Arc<x11::Display>,
    pub configs: Configs,
}

impl Display {
    /// Only a display that GLX has seen and that is still open. The pointer is not followed.
    pub fn at(address: Handle) -> Option<Arc<Self>> {
        DISPLAYS.find(|display| display.x.address == address)
    }

    pub(super) fn remember(x: Arc<x11::Display>) {
        DISPLAYS.insert(Self { configs: Configs::of(&x), x });
    }

    pub(super) fn forget(address: Handle) {
        DISPLAYS.remove_where(|display| display.x.address == address);
    }

    /// Carries out a request. Its error goes to the program's X error handler.
    pub fn attempt<T>(self: &Arc<Self>, request: Request, body: impl FnOnce(&Arc<Self>) -> Result<T>) -> Option<T> {
        body(self).map_err(|error| error.raise(&self.x, request)).ok()
    }
}

/// Toolkits carry configs from one connection to another, so any display's will do.
pub fn find_config(handle: Handle) -> Result<Config> {
    let owner = DISPLAYS.find(|display| display.configs.get(handle).is_some());
    owner.and_then(|display| display.configs.get(handle)).ok_or(Error::GlxFbConfig)
}
