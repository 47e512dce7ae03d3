//! Which shaders have a keyword, a built-in or a rule of the language.

use super::extension::Extension;
use crate::shader::Stage;
use std::fmt;

/// As `#version` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u16);

pub(super) const NO_VERSION: Version = Version(u16::MAX);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Versions {
    pub since: Version,
    /// The first one without it.
    pub until: Version,
}

#[derive(Clone, Copy, Debug)]
pub struct Availability {
    pub(super) versions: Versions,
    /// Unless this says otherwise, a version of GLSL ES has what the desktop version nearest to it has.
    pub(super) in_es: Option<Versions>,
    pub(super) stages: &'static [Stage],
    /// Any of these brings it to earlier versions.
    pub(super) extensions: &'static [Extension],
    /// From this version on, only the compatibility profile has it.
    pub(super) legacy_from: Version,
}

pub const ALWAYS: Availability = since(110);
pub const VERTEX: Availability = ALWAYS.only_in(&[Stage::Vertex]);
pub const CONTROL: Availability = ALWAYS.only_in(&[Stage::Control]);
pub const EVALUATION: Availability = ALWAYS.only_in(&[Stage::Evaluation]);
pub const TESSELLATION: Availability = ALWAYS.only_in(&[Stage::Control, Stage::Evaluation]);
pub const GEOMETRY: Availability = ALWAYS.only_in(&[Stage::Geometry]);
pub const FRAGMENT: Availability = ALWAYS.only_in(&[Stage::Fragment]);
pub const COMPUTE: Availability = ALWAYS.only_in(&[Stage::Compute]);
/// The stages that put vertices out.
pub const BEFORE_RASTERISING: Availability =
    ALWAYS.only_in(&[Stage::Vertex, Stage::Control, Stage::Evaluation, Stage::Geometry]);

pub const fn since(version: u16) -> Availability {
    let versions = Versions { since: Version(version), until: NO_VERSION };
    Availability { versions, in_es: None, stages: &Stage::ALL, extensions: &[], legacy_from: NO_VERSION }
}

pub const fn until(version: u16) -> Availability {
    ALWAYS.until(version)
}

impl Availability {
    pub const fn since(self, version: u16) -> Self {
        Self { versions: Versions { since: Version(version), ..self.versions }, ..self }
    }

    pub const fn until(self, version: u16) -> Self {
        Self { versions: Versions { until: Version(version), ..self.versions }, ..self }
    }

    pub const fn only_in(self, stages: &'static [Stage]) -> Self {
        Self { stages, ..self }
    }

    pub const fn or_with(self, extensions: &'static [Extension]) -> Self {
        Self { extensions, ..self }
    }

    /// No version has it without one of these.
    pub const fn only_with(self, extensions: &'static [Extension]) -> Self {
        self.since(NO_VERSION.0).or_with(extensions)
    }

    /// GLSL 1.40 removed it, and the compatibility profile kept it.
    pub const fn legacy(self) -> Self {
        self.legacy_from(140).not_in_es()
    }

    pub const fn legacy_from(self, version: u16) -> Self {
        Self { legacy_from: Version(version), ..self }
    }

    pub const fn in_es_since(self, version: u16) -> Self {
        Self { in_es: Some(Versions { since: Version(version), until: NO_VERSION }), ..self }
    }

    pub const fn in_es_until(self, version: u16) -> Self {
        Self { in_es: Some(Versions { since: Version(0), until: Version(version) }), ..self }
    }

    pub const fn not_in_es(self) -> Self {
        self.in_es_since(NO_VERSION.0)
    }
}
