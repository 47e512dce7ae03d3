//! Fixed function as a source of programs, like the GLSL compiler.
//!
//! A *key* holds the state that decides which operations there are. All other state is read through the uniforms that
//! GLSL has too, so changing it builds nothing anew.

mod cache;
mod environment;
mod formulas;
mod fragment;
mod lighting;
mod texgen;
mod vertex;

pub use cache::Cache;
pub use fragment::FragmentKey;
pub use vertex::VertexKey;
