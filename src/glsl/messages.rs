//! Mistakes in a shader, and how they reach a log.

use super::{
    limits::MAX_MESSAGES,
    log::{Log, Message},
    source::{Line, Position, Source, printable},
};
use std::fmt;

#[derive(Debug)]
pub struct Mistake {
    pub position: Position,
    pub text: String,
}

/// The box keeps the frames of recursive functions small.
pub type Result<T = ()> = std::result::Result<T, Box<Mistake>>;

/// A [`Mistake`] from a position and the arguments of `format!`.
macro_rules! mistake {
    ($position:expr, $($text:tt)+) => {
        Box::new($crate::glsl::messages::Mistake { position: $position, text: format!($($text)+) })
    };
}

/// Returns a [`Mistake`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($mistake:tt)+) => {
        if !$condition {
            return Err($crate::glsl::messages::mistake!($($mistake)+));
        }
    };
}

pub(super) use {ensure, mistake};

/// Shows a name from the source, cut short if it would drown the message.
pub struct Short<'a>(pub &'a str);

impl fmt::Display for Short<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(200) {
            Some((end, _)) => write!(f, "{}...", &self.0[..end]),
            None => f.write_str(self.0),
        }
    }
}

pub fn arguments_counted(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Log {
    pub(super) fn has_errors(&self) -> bool {
        self.messages.iter().any(|message| message.is_error)
    }

    pub(super) fn is_full(&self, of_errors: bool) -> bool {
        self.messages.iter().filter(|message| message.is_error == of_errors).count() >= MAX_MESSAGES
    }

    pub(super) fn error(&mut self, source: &Source, mistake: &Mistake) {
        self.add(true, source, mistake);
    }

    pub(super) fn warning(&mut self, source: &Source, mistake: &Mistake) {
        self.add(false, source, mistake);
    }

    fn add(&mut self, is_error: bool, source: &Source, mistake: &Mistake) {
        if !self.is_full(is_error) {
            self.messages.push(Message::new(is_error, source, mistake));
        }
    }
}

impl Message {
    pub(super) fn new(is_error: bool, source: &Source, Mistake { position, text }: &Mistake) -> Self {
        let (Line { string, line }, column) = (source.line(*position), source.column(*position));
        let severity = if is_error { "error" } else { "warning" };
        Self {
            is_error,
            text: format!("{string}:{line}({column}): {severity}: {}", printable(text.as_bytes())),
            excerpt: source.excerpt(*position),
        }
    }
}
