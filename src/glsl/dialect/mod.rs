//! Which language a shader is written in. Every check of version, profile, stage and extension goes through here.

mod availability;
mod extension;
pub mod rule;

use crate::{gl::Features, shader::Stage};
pub use availability::*;
pub use extension::{Behaviour, Extension};
use std::fmt;

/// What `#version` can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    pub version: Version,
    /// For a version of GLSL ES: the desktop version that is nearest to it.
    nearest: Option<Version>,
}

const fn desktop(version: u16, needs: Features) -> (Language, Features) {
    (Language { version: Version(version), nearest: None }, needs)
}

const fn es(version: u16, nearest: u16, needs: Features) -> (Language, Features) {
    (Language { version: Version(version), nearest: Some(Version(nearest)) }, needs)
}

/// Each with what a context needs to have it.
const LANGUAGES: [(Language, Features); 16] = [
    desktop(110, Features::NONE),
    desktop(120, Features::V2_1),
    desktop(130, Features::V3_0),
    desktop(140, Features::V3_1),
    desktop(150, Features::V3_2),
    desktop(330, Features::V3_3),
    desktop(400, Features::V4_0),
    desktop(410, Features::V4_1),
    desktop(420, Features::V4_2),
    desktop(430, Features::V4_3),
    desktop(440, Features::V4_4),
    desktop(450, Features::V4_5),
    desktop(460, Features::V4_6),
    es(100, 120, Features::ARB_ES2_COMPATIBILITY),
    es(300, 330, Features::ARB_ES3_COMPATIBILITY),
    es(310, 430, Features::ARB_ES3_1_COMPATIBILITY),
];

impl Language {
    /// The desktop versions come first, rising.
    pub fn all(features: Features) -> impl Iterator<Item = Self> {
        LANGUAGES.into_iter().filter(move |&(_, needs)| features.has(needs)).map(|(language, _)| language)
    }

    pub fn is_es(self) -> bool {
        self.nearest.is_some()
    }

    /// Whether `#version` has `es` after the number.
    pub fn is_marked_es(self) -> bool {
        self.is_es() && self.version > Version(100)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GLSL {}{}", if self.is_es() { "ES " } else { "" }, self.version)
    }
}

#[derive(Clone, Debug)]
pub struct Dialect {
    pub stage: Stage,
    pub language: Language,
    /// Whether `#version` names the compatibility profile.
    pub asks_for_compatibility: bool,
    pub features: Features,
    behaviours: [Behaviour; Extension::ALL.len()],
}

impl Dialect {
    pub fn new(stage: Stage, features: Features) -> Self {
        let (language, behaviours) = (LANGUAGES[0].0, [Behaviour::Disable; _]);
        let mut dialect = Self { stage, language, asks_for_compatibility: false, features, behaviours };
        // ARB_texture_rectangle is older than `#extension`, and so starts out enabled.
        if dialect.supports(Extension::TextureRectangle) {
            dialect.set_behaviour(Extension::TextureRectangle, Behaviour::Enable);
        }
        dialect
    }

    pub fn supported_extensions(&self) -> Vec<Extension> {
        Extension::ALL.iter().copied().filter(|&extension| self.supports(extension)).collect()
    }

    pub fn supports_compatibility(&self) -> bool {
        self.features.has(Features::LEGACY)
    }

    fn supports(&self, extension: Extension) -> bool {
        match extension {
            _ if !self.is_for_language(extension) => false,
            Extension::Compatibility => self.supports_compatibility() && self.features.has(Features::V3_1),
            // OpenGL 4.5 has all that these add to GLSL ES, and shaders for it ask for them.
            _ if extension.is_for_es_alone() => true,
            _ => extension.feature().is_some_and(|feature| self.features.has(feature)),
        }
    }

    fn is_for_language(&self, extension: Extension) -> bool {
        match extension {
            Extension::ShaderIntegerMix => true,
            _ if extension.is_for_es_alone() => self.language.is_es() && self.language.version >= Version(310),
            _ => !self.language.is_es(),
        }
    }

    pub fn set_behaviour(&mut self, extension: Extension, behaviour: Behaviour) {
        self.behaviours[extension as usize] = behaviour;
    }

    fn is_enabled(&self, extension: Extension) -> bool {
        self.behaviours[extension as usize] != Behaviour::Disable && self.is_for_language(extension)
    }

    /// The shader's version, and those that have `what`, on the same scale.
    fn compare(&self, what: Availability) -> (Version, Versions) {
        match (self.language.nearest, what.in_es) {
            (Some(_), Some(versions)) => (self.language.version, versions),
            (nearest, _) => (nearest.unwrap_or(self.language.version), what.versions),
        }
    }

    /// GLSL 1.40 has no profiles, and so follows the context.
    fn is_in_profile(&self, what: Availability) -> bool {
        let version = self.language.version;
        self.language.is_es()
            || version < what.legacy_from
            || version == Version(140) && self.supports_compatibility()
            || self.asks_for_compatibility
            || self.is_enabled(Extension::Compatibility)
    }

    /// Whether it is for this shader's stage, whatever else it needs.
    pub fn is_for_stage(&self, what: Availability) -> bool {
        what.stages.contains(&self.stage)
    }

    pub fn has(&self, what: Availability) -> bool {
        let (version, Versions { since, until }) = self.compare(what);
        (version >= since || what.extensions.iter().any(|&extension| self.is_enabled(extension)))
            && version < until
            && self.is_for_stage(what)
            && self.is_in_profile(what)
    }

    /// Why the shader lacks `what`, as the end of a sentence about it.
    pub fn objection(&self, what: Availability) -> Option<String> {
        if self.has(what) {
            return None;
        }
        let (version, Versions { since, until }) = self.compare(what);
        Some(if !self.is_for_stage(what) {
            let stages: Vec<_> = what.stages.iter().copied().map(Stage::name).collect();
            let (last, others) = stages.split_last()?;
            let and = if others.is_empty() { "" } else { " and " };
            format!("is only available in {}{and}{last} shaders", others.join(", "))
        } else if version >= until || self.language.is_es() {
            format!("is not allowed in {}", self.language)
        } else if !self.is_in_profile(what) {
            format!("needs the compatibility profile in {}", self.language)
        } else {
            let version = (since != NO_VERSION).then(|| format!("`#version {}`", since.0));
            let extension = what.extensions.first().map(|first| format!("`#extension {} : enable`", first.name()));
            format!("needs {}", version.into_iter().chain(extension).collect::<Vec<_>>().join(" or "))
        })
    }

    /// The extension that `what` comes from, if the shader asked to be warned of its use.
    pub fn warns_of(&self, what: Availability) -> Option<Extension> {
        let (version, versions) = self.compare(what);
        let with =
            |behaviour| what.extensions.iter().copied().find(|&each| self.behaviours[each as usize] == behaviour);
        with(Behaviour::Warn).filter(|_| version < versions.since && with(Behaviour::Enable).is_none())
    }
}
