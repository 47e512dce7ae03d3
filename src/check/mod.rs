//! The system's driver: passing calls on to it, and in check mode a second opinion on its 1D texture calls.
//!
//! `examine` is the heart. It reads what a call depends on from the driver (`situation`), has a private strandgl context
//! carry the call out (`model`, `prediction`), lets the driver do the same, and compares the two (`judge`), allowing
//! for what the specification leaves open (`latitude`, `precision`).

pub mod bypass;
mod call;
mod caller;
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
pub mod search;
mod situation;
mod strip;
pub mod watch;

pub use call::{Call, Destination, Region, Source};
pub use caller::Caller;
pub use examine::examine;
pub use mode::is_on;
