//! Why a command was refused: a GL error code and one sentence with the offending values.

use crate::{gl, objects::OutOfMemory, pixel::LayoutError};
use std::{collections::TryReserveError, fmt};

pub type Result<T = ()> = std::result::Result<T, Error>;

/// Boxed, so that success costs one register.
#[derive(Clone, Debug)]
pub struct Error(Box<(u32, String)>);

impl Error {
    #[cold]
    #[inline(never)]
    pub fn new(code: u32, sentence: fmt::Arguments) -> Self {
        Self(Box::new((code, sentence.to_string())))
    }

    pub fn code(&self) -> u32 {
        self.0.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

/// An `Error` from the name of a GL error and a sentence.
macro_rules! error {
    ($code:ident, $($sentence:tt)+) => { $crate::context::Error::new($crate::gl::$code, format_args!($($sentence)+)) };
}

/// Leaves the command with an error.
macro_rules! refuse {
    ($($error:tt)+) => { return Err($crate::context::error!($($error)+)) };
}

/// Leaves the command with an error unless the condition holds.
macro_rules! require {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => $crate::context::refuse!($($error)+),
        }
    };
}

pub(crate) use {error, refuse, require};

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::new(gl::OUT_OF_MEMORY, format_args!("the request is past a size limit, or there is no memory for it"))
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        OutOfMemory.into()
    }
}

impl From<LayoutError> for Error {
    #[cold]
    fn from(error: LayoutError) -> Self {
        Self::new(error.code(), format_args!("{error}"))
    }
}
