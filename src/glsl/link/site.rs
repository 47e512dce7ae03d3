//! Where a link error points. Linking stops at the first one.

use crate::glsl::{messages::Mistake, reflection::Message, source::Position, unit::Unit};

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

/// Returns an error, from a `Site` and the arguments of `format!`, unless the condition holds.
macro_rules! require {
    ($condition:expr, $site:expr, $($text:tt)+) => {
        if !$condition {
            return Err($site.error(format!($($text)+)));
        }
    };
}

pub(super) use require;
