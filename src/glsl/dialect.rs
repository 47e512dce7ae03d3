//! Which language a shader is written in. Every check of version, stage and extension goes through here.

use crate::{gl::Features, shader::Stage};
use std::fmt;

/// As `#version` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u16);

/// Each version, with what a context needs to have it.
const VERSIONS: [(Version, Features); 2] = [(Version(110), Features::NONE), (Version(120), Features::V2_1)];

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    DrawBuffers,
    ShaderTextureLod,
    TextureArray,
    TextureRectangle,
}

impl Extension {
    const ALL: [Self; 4] = [Self::DrawBuffers, Self::ShaderTextureLod, Self::TextureArray, Self::TextureRectangle];

    pub fn name(self) -> &'static str {
        match self {
            Self::DrawBuffers => "GL_ARB_draw_buffers",
            Self::ShaderTextureLod => "GL_ARB_shader_texture_lod",
            Self::TextureArray => "GL_EXT_texture_array",
            Self::TextureRectangle => "GL_ARB_texture_rectangle",
        }
    }
}

/// What `#extension` asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    Disable,
    Warn,
    Enable,
}

/// Which shaders have a keyword, a built-in or a rule of the language.
#[derive(Clone, Copy, Debug)]
pub struct Availability {
    since: Version,
    /// The first version without it.
    until: Version,
    stage: Option<Stage>,
    extension: Option<Extension>,
}

pub const ALWAYS: Availability = since(110);
pub const VERTEX: Availability = ALWAYS.only_in(Stage::Vertex);
pub const FRAGMENT: Availability = ALWAYS.only_in(Stage::Fragment);

pub const fn since(version: u16) -> Availability {
    Availability { since: Version(version), until: Version(u16::MAX), stage: None, extension: None }
}

const fn until(version: u16) -> Availability {
    Availability { until: Version(version), ..ALWAYS }
}

impl Availability {
    pub const fn only_in(self, stage: Stage) -> Self {
        Self { stage: Some(stage), ..self }
    }

    pub const fn with(self, extension: Extension) -> Self {
        Self { extension: Some(extension), ..self }
    }
}

/// The rules that differ between versions.
pub mod rule {
    use super::{Availability, since, until};

    /// Arrays can be constructed, assigned, compared and returned, and know their length.
    pub const ARRAY_VALUES: Availability = since(120);
    pub const CONSTANT_BUILT_IN_CALLS: Availability = since(120);
    pub const FLOAT_SUFFIXES: Availability = since(120);
    /// The body of a function may declare the name of a parameter again.
    pub const HIDDEN_PARAMETERS: Availability = since(120);
    pub const IMPLICIT_CONVERSIONS: Availability = since(120);
    pub const MATRICES_FROM_MATRICES: Availability = since(120);
    pub const UNIFORM_INITIALISERS: Availability = since(120);
    pub const UNNAMED_PARAMETERS: Availability = since(120);
    pub const INVARIANCE: Availability = since(120);
    /// A variable hides the functions of its name.
    pub const ONE_NAME_SPACE: Availability = since(120);
    pub const EMBEDDED_STRUCTURES: Availability = until(120);
    pub const LOCAL_PROTOTYPES: Availability = until(120);
}

pub fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Vertex => "vertex",
        Stage::Geometry => "geometry",
        Stage::Fragment => "fragment",
    }
}

#[derive(Clone, Debug)]
pub struct Dialect {
    pub stage: Stage,
    pub version: Version,
    features: Features,
    behaviours: [Behaviour; Extension::ALL.len()],
}

impl Dialect {
    pub fn new(stage: Stage, features: Features) -> Self {
        let mut dialect = Self { stage, version: Version(110), features, behaviours: [Behaviour::Disable; _] };
        // ARB_texture_rectangle is older than `#extension`, and so starts out enabled.
        if dialect.supports(Extension::TextureRectangle) {
            dialect.set_behaviour(Extension::TextureRectangle, Behaviour::Enable);
        }
        dialect
    }

    pub fn supported_versions(&self) -> Vec<Version> {
        VERSIONS.iter().filter(|(_, needs)| self.features.has(*needs)).map(|(version, _)| *version).collect()
    }

    pub fn supported_extensions(&self) -> Vec<Extension> {
        Extension::ALL.into_iter().filter(|&extension| self.supports(extension)).collect()
    }

    fn supports(&self, extension: Extension) -> bool {
        Features::of_extension(extension.name()).is_some_and(|feature| self.features.has(feature))
    }

    pub fn set_behaviour(&mut self, extension: Extension, behaviour: Behaviour) {
        self.behaviours[extension as usize] = behaviour;
    }

    pub fn has(&self, what: Availability) -> bool {
        (what.since..what.until).contains(&self.version)
            && what.stage.is_none_or(|stage| stage == self.stage)
            && what.extension.is_none_or(|extension| self.behaviours[extension as usize] != Behaviour::Disable)
    }

    /// Why the shader lacks `what`, as the end of a sentence about it.
    pub fn objection(&self, what: Availability) -> Option<String> {
        if self.has(what) {
            return None;
        }
        Some(match (what.stage.filter(|&stage| stage != self.stage), what.extension) {
            (Some(stage), _) => format!("is only available in {} shaders", stage_name(stage)),
            _ if self.version < what.since => format!("needs `#version {}`", what.since.0),
            (_, Some(extension)) => format!("needs `#extension {} : enable`", extension.name()),
            _ => format!("is not allowed in GLSL {}", self.version),
        })
    }

    /// The extension that `what` comes from, if the shader asked to be warned of its use.
    pub fn warns_of(&self, what: Availability) -> Option<Extension> {
        what.extension.filter(|&extension| self.behaviours[extension as usize] == Behaviour::Warn)
    }
}
