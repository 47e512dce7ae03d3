//! Where a link error points. Linking stops at the first one.

use crate::glsl::{
    log::Message,
    messages::Mistake,
    source::{Position, printable},
    unit::Unit,
};

pub type Result<T = ()> = std::result::Result<T, Box<Message>>;

/// A place in one of the shaders.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub unit: &'a Unit,
    pub position: Position,
}

impl Site<'_> {
    #[cold]
    pub fn error(self, text: String) -> Box<Message> {
        Box::new(Message::new(true, &self.unit.source, &Mistake { position: self.position, text }))
    }
}

/// For what the GL has asked of the program, which has no place in any shader.
#[cold]
pub fn error_of_program(text: &str) -> Box<Message> {
    let text = format!("error: {}", printable(text.as_bytes()));
    Box::new(Message { is_error: true, text, excerpt: Vec::new() })
}

/// Returns an error, from a `Site` and the arguments of `format!`, unless the condition holds.
macro_rules! require {
    ($condition:expr, $site:expr, $($text:tt)+) => {
        if !$condition {
            return Err($site.error(format!($($text)+)));
        }
    };
}

pub(super) use require;
