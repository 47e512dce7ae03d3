//! strandgl: a drop-in `libGL.so.1` that needs no GPU. `docs/architecture.md` is the map of this crate.

pub mod api;
pub mod check;
pub mod client;
pub mod commands;
pub mod context;
pub mod draw;
pub mod gl;
pub mod glsl;
pub mod host;
pub mod objects;
pub mod pixel;
pub mod report;
pub mod shader;
pub mod window;
