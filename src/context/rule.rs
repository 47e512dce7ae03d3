//! Which contexts have a command, and when it may be called.

use super::{Context, Result, require};
use crate::gl::{Command, Features};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An error between `glBegin` and `glEnd`. It sees the effect of all earlier vertices.
    Ordinary,
    /// The same, but a display list records it, and then the error waits until it runs.
    Listed,
    /// Allowed between `glBegin` and `glEnd`, or calls `settle_vertices` itself.
    Anywhere,
    /// Allowed there too, and touches no shared object, so it runs without the share group's lock.
    Vertex,
}

/// The command that is running, or that a display list holds.
#[derive(Clone, Copy)]
pub struct Call {
    pub command: Command,
    pub kind: Kind,
}

pub struct Rule {
    pub call: Call,
    /// A context needs any one of these.
    pub providers: Features,
    /// Whether the core profile lacks the command.
    pub legacy: bool,
}

impl Rule {
    /// The rule of a command that every context has.
    pub const fn always(command: Command) -> Self {
        Self { call: Call { command, kind: Kind::Anywhere }, providers: Features::V1_0, legacy: false }
    }
}

impl Context {
    #[inline(always)]
    pub fn offers(&self, rule: &Rule) -> bool {
        self.features.has_any(rule.providers) && (!rule.legacy || self.has(Features::LEGACY))
    }

    /// The checks that come before those of the command itself.
    #[inline(always)]
    pub fn admit(&mut self, rule: &Rule) -> Result {
        self.call = rule.call;
        if !self.offers(rule) {
            return self.refuse_foreign_command(rule);
        }
        if rule.call.kind == Kind::Listed && self.lists.is_recording() { Ok(()) } else { self.start(rule.call) }
    }

    #[inline(always)]
    pub fn start(&mut self, call: Call) -> Result {
        self.call = call;
        if matches!(call.kind, Kind::Ordinary | Kind::Listed) && self.immediate.unsettled {
            self.settle_vertices()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn refuse_foreign_command(&self, rule: &Rule) -> Result {
        self.need(if rule.legacy { Features::LEGACY } else { Features::NONE }, crate::gl::INVALID_OPERATION, "it")?;
        let (needed, version) = (rule.providers, self.config.version);
        require!(self.features.has_any(needed), INVALID_OPERATION, "it needs {needed}; this context is {version}");
        Ok(())
    }

    #[inline]
    pub fn has(&self, features: Features) -> bool {
        self.features.has(features)
    }

    /// Refuses with `code` unless the context has the `features` that `what` needs.
    #[inline]
    pub fn need(&self, features: Features, code: u32, what: impl std::fmt::Display) -> Result {
        if self.has(features) {
            return Ok(());
        }
        let (missing, config) = (features.without(self.features), &self.config);
        Err(super::Error::new(code, format_args!("{what} needs {missing}; this context is {config}")))
    }
}
