//! The GLSL compiler: from source text to the programs of `shader`. Knows no context.
//!
//! Compiling is `preprocess`, `parse` and `check`, which give a `Unit`. `link` joins units and builds a program for
//! each stage. `docs/shaders.md` explains the whole.
#![forbid(unsafe_code)]

mod block_layout;
mod builtin;
mod check;
mod code;
mod compilation;
mod connection;
mod dialect;
mod interface;
pub mod limits;
mod link;
mod log;
mod messages;
mod names;
mod operation;
mod operator;
mod options;
mod parse;
mod placement;
mod preprocess;
mod qualifiers;
mod recipe;
mod reflection;
mod role;
mod source;
mod syntax;
mod token;
mod types;
mod unit;

use crate::{gl::Features, pixel::simd::FloatEnv, shader::Stage};
pub use block_layout::WORD_BYTES;
use compilation::Compilation;
pub use connection::{End, connect};
use dialect::Dialect;
pub use dialect::Language;
use limits::MAX_SOURCE_BYTES;
pub use log::{Log, Message};
use messages::mistake;
pub use options::{LinkOptions, OutputBinding};
pub use recipe::{Recipe, Strings};
pub use reflection::*;
use source::{Position, Source};
use std::fmt;
pub use types::{BasicType, Component};
use unit::Unit;

/// A shader that has compiled.
pub struct Shader(Unit);

impl fmt::Debug for Shader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Shader").field(&self.0.dialect.stage).finish_non_exhaustive()
    }
}

/// Compiles the concatenation of `strings`, with the extensions that `features` has.
pub fn compile(stage: Stage, strings: &[&[u8]], features: Features) -> (Option<Shader>, Log) {
    let _env = FloatEnv::enter();
    let fits = strings.iter().fold(0usize, |sum, string| sum.saturating_add(string.len())) <= MAX_SOURCE_BYTES;
    let source = Source::new(if fits { strings } else { &[] });
    let mut compilation = Compilation::new(source, Dialect::new(stage, features));
    let tokens = match fits {
        true => preprocess::preprocess(&mut compilation),
        false => Err(mistake!(Position(0), "the shader is too large: the limit is {MAX_SOURCE_BYTES} bytes")),
    };
    let unit = match tokens.and_then(|tokens| parse::parse(&mut compilation, &tokens)) {
        Ok(syntax) => check::check(&mut compilation, &syntax),
        Err(mistake) => {
            compilation.error(&mistake);
            None
        }
    };
    (unit.map(Shader), compilation.log)
}

/// Links shaders into a program.
pub fn link(shaders: &[&Shader], options: &LinkOptions) -> (Option<Linked>, Log) {
    let _env = FloatEnv::enter();
    let units: Vec<&Unit> = shaders.iter().map(|shader| &shader.0).collect();
    match link::link(&units, options) {
        Ok(linked) => (Some(linked), Log::default()),
        Err(message) => (None, Log { messages: vec![*message] }),
    }
}
