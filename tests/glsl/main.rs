//! The GLSL compiler by itself, with no context above it.

mod built_ins;
mod geometry;
mod harness;
mod integers;
mod interfaces;
mod language;
mod later_messages;
mod limits;
mod linking;
mod messages;
mod text;
mod uniform_blocks;
mod version_4;
