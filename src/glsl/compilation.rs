//! What the passes over one shader share.

use super::{
    dialect::{Availability, Dialect},
    log::Log,
    messages::{Mistake, Result, mistake},
    names::Names,
    source::{Position, Source},
};
use std::fmt::Display;

/// What `#pragma` asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pragmas {
    pub is_unoptimised: bool,
    pub is_all_invariant: bool,
}

pub struct Compilation {
    pub source: Source,
    pub names: Names,
    pub dialect: Dialect,
    pub pragmas: Pragmas,
    pub log: Log,
}

impl Compilation {
    pub fn new(source: Source, dialect: Dialect) -> Self {
        Self { source, names: Names::default(), dialect, pragmas: Pragmas::default(), log: Log::default() }
    }

    pub fn error(&mut self, mistake: &Mistake) {
        self.log.error(&self.source, mistake);
    }

    pub fn warning(&mut self, mistake: &Mistake) {
        self.log.warning(&self.source, mistake);
    }

    /// Refuses `subject` unless the shader's dialect has it.
    pub fn require(&mut self, what: Availability, position: Position, subject: impl Display) -> Result {
        if let Some(objection) = self.dialect.objection(what) {
            return Err(mistake!(position, "{subject} {objection}"));
        }
        if let Some(extension) = self.dialect.warns_of(what) {
            self.warning(&mistake!(position, "{subject} uses {}", extension.name()));
        }
        Ok(())
    }
}
