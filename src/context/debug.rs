//! The error flag and debug output (`KHR_debug`).

use super::{Context, Error};
use crate::{gl, glsl, report};
use once_cell::sync::Lazy;
use std::{
    collections::{BTreeSet, VecDeque},
    ffi::{c_char, c_void},
    fmt,
    sync::Arc,
};

pub const MAX_MESSAGE_LENGTH: usize = 4096;
pub const MAX_LOGGED_MESSAGES: usize = 128;
pub const MAX_GROUP_DEPTH: usize = 64;
pub const MAX_LABEL_LENGTH: usize = 256;
/// One command can raise many errors, by calling lists. The callback hears of this many.
const MAX_UNDELIVERED: usize = 1024;
/// How many pieces of advice a context remembers having printed.
const MAX_REMEMBERED_ADVICE: usize = 1024;

static PRINT_ERRORS: Lazy<bool> =
    Lazy::new(|| std::env::var_os("STRANDGL_DEBUG").is_some_and(|v| !v.is_empty() && v != "0"));

pub type Callback = unsafe extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

#[derive(Clone)]
pub struct Message {
    pub source: u32,
    pub kind: u32,
    pub id: u32,
    pub severity: u32,
    /// Without a terminator.
    pub text: Vec<u8>,
}

/// One `glDebugMessageControl`.
#[derive(Clone)]
pub struct Filter {
    /// Source, type and severity, where `None` matches all.
    pub pattern: [Option<u32>; 3],
    /// Sorted. `None` matches all.
    pub ids: Option<Arc<Vec<u32>>>,
    pub enabled: bool,
}

impl Filter {
    /// Whether it matches every message that has this pattern and one of these ids.
    fn covers(&self, pattern: [Option<u32>; 3], ids: Option<&[u32]>) -> bool {
        let has_all = |own: &[u32]| ids.is_some_and(|ids| ids.iter().all(|id| own.binary_search(id).is_ok()));
        self.pattern.iter().zip(pattern).all(|(own, other)| own.is_none() || *own == other)
            && self.ids.as_deref().is_none_or(|own| has_all(own))
    }
}

/// A group that was pushed: its message, and the filters to go back to.
pub struct Group {
    pub message: Message,
    pub outer_filters: Vec<Filter>,
}

#[derive(Default)]
pub struct Debug {
    /// What `glGetError` will return.
    pub error: u32,
    pub output: bool,
    /// Only queried: messages always reach the callback before the command returns.
    pub synchronous: bool,
    pub callback: Option<Callback>,
    pub user_parameter: usize,
    pub log: VecDeque<Message>,
    pub groups: Vec<Group>,
    /// The last one that matches decides.
    pub filters: Vec<Filter>,
    /// Messages wait here until the command has let go of the context, because the callback may call GL.
    pub undelivered: Vec<Message>,
    /// Keeps `STRANDGL_DEBUG` from speaking of a context that is not the program's.
    pub quiet: bool,
    last_error: String,
    printed_advice: BTreeSet<String>,
}

impl Debug {
    pub fn new(output: bool) -> Self {
        Self { output, ..Self::default() }
    }

    /// Whether `STRANDGL_DEBUG` asks for messages on stderr.
    #[inline]
    fn prints(&self) -> bool {
        *PRINT_ERRORS && !self.quiet
    }

    /// Whether a message could reach anyone, and so is worth looking for.
    #[inline]
    pub fn is_heard(&self) -> bool {
        self.output || self.prints()
    }

    pub fn add_filter(&mut self, filter: Filter) {
        self.filters.retain(|old| !filter.covers(old.pattern, old.ids.as_deref().map(Vec::as_slice)));
        self.filters.push(filter);
    }

    pub fn post(&mut self, message: Message) {
        let pattern = [message.source, message.kind, message.severity].map(Some);
        let filter = self.filters.iter().rfind(|filter| filter.covers(pattern, Some(&[message.id])));
        if !self.output || !filter.map_or(message.severity != gl::DEBUG_SEVERITY_LOW, |filter| filter.enabled) {
            return;
        }
        match self.callback {
            Some(_) if self.undelivered.len() < MAX_UNDELIVERED => self.undelivered.push(message),
            None if self.log.len() < MAX_LOGGED_MESSAGES => self.log.push_back(message),
            _ => {}
        }
    }

    fn post_own(&mut self, source: u32, kind: u32, id: u32, severity: u32, text: &str) {
        let text = text.bytes().take(MAX_MESSAGE_LENGTH - 1).collect();
        self.post(Message { source, kind, id, severity, text });
    }
}

impl Context {
    /// Sets the error flag for the running command and explains why.
    #[cold]
    pub fn raise(&mut self, error: Error) {
        let text = format!("{}: {error}", self.call.command);
        if self.debug.prints() {
            report!("{} in {text}", gl::Name(error.code()));
        }
        if self.debug.error == gl::NO_ERROR {
            self.debug.error = error.code();
        }
        self.debug.post_own(gl::DEBUG_SOURCE_API, gl::DEBUG_TYPE_ERROR, error.code(), gl::DEBUG_SEVERITY_HIGH, &text);
        self.debug.last_error = text;
    }

    /// Tells of a call that is no error but cannot do what the program meant.
    #[cold]
    pub fn warn(&mut self, sentence: fmt::Arguments) {
        let text = format!("{}: {sentence}", self.call.command);
        if self.debug.prints() {
            report!("{text}");
        }
        self.debug.post_own(
            gl::DEBUG_SOURCE_API,
            gl::DEBUG_TYPE_UNDEFINED_BEHAVIOR,
            0,
            gl::DEBUG_SEVERITY_MEDIUM,
            &text,
        );
    }

    /// Tells of state that is legal but seldom meant. Each frame is likely to repeat it, so stderr gets it once.
    pub fn advise(&mut self, sentence: &str) {
        let (text, debug) = (format!("{}: {sentence}", self.call.command), &mut self.debug);
        if debug.prints() && debug.printed_advice.insert(sentence.to_owned()) {
            report!("{text}");
            if debug.printed_advice.len() > MAX_REMEMBERED_ADVICE {
                debug.printed_advice.clear();
            }
        }
        debug.post_own(gl::DEBUG_SOURCE_API, gl::DEBUG_TYPE_OTHER, 0, gl::DEBUG_SEVERITY_MEDIUM, &text);
    }

    /// Passes on what the compiler or the linker has to say of an object.
    pub fn relay_log(&mut self, object: fmt::Arguments, log: &glsl::Log) {
        for message in &log.messages {
            let text = format!("{}: {object}: {}", self.call.command, message.text);
            if self.debug.prints() {
                [&text].into_iter().chain(&message.excerpt).for_each(|line| report!("{line}"));
            }
            let (kind, severity) = match message.is_error {
                true => (gl::DEBUG_TYPE_ERROR, gl::DEBUG_SEVERITY_HIGH),
                false => (gl::DEBUG_TYPE_OTHER, gl::DEBUG_SEVERITY_MEDIUM),
            };
            self.debug.post_own(gl::DEBUG_SOURCE_SHADER_COMPILER, kind, 0, severity, &text);
        }
    }

    /// The explanation of the latest error, starting with the command's name.
    pub fn last_error_message(&self) -> &str {
        &self.debug.last_error
    }
}
