//! The GLSL compiler: from source text to the programs of `shader`. Knows no context.
#![forbid(unsafe_code)]

mod reflection;

use crate::{gl::Features, shader::Stage};
pub use reflection::*;

/// A shader that has compiled.
#[derive(Debug)]
pub struct Shader {}

fn unfinished() -> Log {
    let text = "error: the compiler is not finished".to_owned();
    Log { messages: vec![Message { is_error: true, text, excerpt: Vec::new() }] }
}

/// Compiles the concatenation of `strings`, with the extensions that `features` has.
pub fn compile(_stage: Stage, _strings: &[&[u8]], _features: Features) -> (Option<Shader>, Log) {
    (None, unfinished())
}

/// Links shaders into a program. Each binding gives an attribute's name and its location.
pub fn link(_shaders: &[&Shader], _attribute_bindings: &[(String, usize)]) -> (Option<Linked>, Log) {
    (None, unfinished())
}
