//! The process that strandgl lives in: its loader, and the limits that were set for it.

pub mod build;
pub mod cells;
pub mod code;
pub mod dynamic;
pub mod limits;
pub mod preload;
pub mod processors;
pub mod workers;
