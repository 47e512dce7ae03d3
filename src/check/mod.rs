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
mod mode;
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
pub use mode::is_on;
