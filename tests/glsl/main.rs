//! The GLSL compiler by itself, with no context above it.

mod built_ins;
mod harness;
mod language;
mod limits;
mod linking;
mod messages;
mod text;
