//! The system's driver: passing calls on to it, and in check mode a second opinion on its 1D texture calls.
//!
//! `examine` is the heart. It reads what a call depends on from the driver (`scene`), has a private strandgl context
//! carry the call out (`model`, `prediction`), lets the driver do the same, and compares the two (`judge`), allowing
//! for what the specification leaves open (`latitude`, `precision`).

pub mod bypass;
mod call;
mod client;
pub mod driver;
mod examine;
pub mod findings;
pub mod foreign;
mod judge;
mod latitude;
mod level;
mod model;
mod precision;
mod prediction;
mod scene;
pub mod search;
mod strip;
pub mod watch;

pub use call::{Call, Destination, Region, Source};
pub use client::Client;
pub use examine::examine;

use once_cell::sync::Lazy;

/// Whether `STRANDGL_MODE` asks for check mode.
#[inline]
pub fn is_on() -> bool {
    static ON: Lazy<bool> = Lazy::new(|| match std::env::var_os("STRANDGL_MODE").unwrap_or_default() {
        mode if mode == "check" => true,
        mode if mode.is_empty() => false,
        mode => {
            crate::report!("STRANDGL_MODE={} is unknown, and ignored: the only mode is \"check\"", mode.display());
            false
        }
    });
    *ON
}
