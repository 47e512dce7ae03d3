//! Which language a shader is written in. Every check of version, profile, stage and extension goes through here.

use crate::{gl::Features, shader::Stage};
use std::fmt;

/// As `#version` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u16);

/// Each version, with what a context needs to have it.
const VERSIONS: [(Version, Features); 13] = [
    (Version(110), Features::NONE),
    (Version(120), Features::V2_1),
    (Version(130), Features::V3_0),
    (Version(140), Features::V3_1),
    (Version(150), Features::V3_2),
    (Version(330), Features::V3_3),
    (Version(400), Features::V4_0),
    (Version(410), Features::V4_1),
    (Version(420), Features::V4_2),
    (Version(430), Features::V4_3),
    (Version(440), Features::V4_4),
    (Version(450), Features::V4_5),
    (Version(460), Features::V4_6),
];

const NO_VERSION: Version = Version(u16::MAX);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

macro_rules! extensions {
    ($($variant:ident $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($variant),+ }

        impl Extension {
            const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}

extensions! {
    ArraysOfArrays "GL_ARB_arrays_of_arrays",
    Compatibility "GL_ARB_compatibility",
    ComputeShader "GL_ARB_compute_shader",
    ConservativeDepth "GL_ARB_conservative_depth",
    CullDistance "GL_ARB_cull_distance",
    DerivativeControl "GL_ARB_derivative_control",
    DrawBuffers "GL_ARB_draw_buffers",
    DrawInstanced "GL_ARB_draw_instanced",
    EnhancedLayouts "GL_ARB_enhanced_layouts",
    Es31Compatibility "GL_ARB_ES3_1_compatibility",
    ExplicitAttribLocation "GL_ARB_explicit_attrib_location",
    ExplicitUniformLocation "GL_ARB_explicit_uniform_location",
    FragmentCoordConventions "GL_ARB_fragment_coord_conventions",
    FragmentLayerViewport "GL_ARB_fragment_layer_viewport",
    GpuShader5 "GL_ARB_gpu_shader5",
    GpuShaderFp64 "GL_ARB_gpu_shader_fp64",
    SampleShading "GL_ARB_sample_shading",
    SeparateShaderObjects "GL_ARB_separate_shader_objects",
    ShaderAtomicCounters "GL_ARB_shader_atomic_counters",
    ShaderBitEncoding "GL_ARB_shader_bit_encoding",
    ShaderImageLoadStore "GL_ARB_shader_image_load_store",
    ShaderImageSize "GL_ARB_shader_image_size",
    ShaderIntegerMix "GL_EXT_shader_integer_mix",
    ShaderPrecision "GL_ARB_shader_precision",
    ShaderStorageBufferObject "GL_ARB_shader_storage_buffer_object",
    ShaderSubroutine "GL_ARB_shader_subroutine",
    ShaderTextureImageSamples "GL_ARB_shader_texture_image_samples",
    ShaderTextureLod "GL_ARB_shader_texture_lod",
    ShadingLanguage420pack "GL_ARB_shading_language_420pack",
    ShadingLanguagePacking "GL_ARB_shading_language_packing",
    TessellationShader "GL_ARB_tessellation_shader",
    TextureArray "GL_EXT_texture_array",
    TextureCubeMapArray "GL_ARB_texture_cube_map_array",
    TextureGather "GL_ARB_texture_gather",
    TextureMultisample "GL_ARB_texture_multisample",
    TextureQueryLevels "GL_ARB_texture_query_levels",
    TextureQueryLod "GL_ARB_texture_query_lod",
    TextureRectangle "GL_ARB_texture_rectangle",
    TextureShadowLod "GL_EXT_texture_shadow_lod",
    UniformBufferObject "GL_ARB_uniform_buffer_object",
    VertexAttrib64bit "GL_ARB_vertex_attrib_64bit",
    ViewportArray "GL_ARB_viewport_array",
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
    stages: &'static [Stage],
    /// Any of these brings it to the versions before `since`.
    extensions: &'static [Extension],
    /// Whether GLSL 1.40 removed it, and the compatibility profile kept it.
    is_legacy: bool,
}

pub const ALWAYS: Availability = since(110);
pub const VERTEX: Availability = ALWAYS.only_in(&[Stage::Vertex]);
pub const GEOMETRY: Availability = ALWAYS.only_in(&[Stage::Geometry]);
pub const FRAGMENT: Availability = ALWAYS.only_in(&[Stage::Fragment]);
/// The stages that put vertices out.
pub const BEFORE_RASTERISING: Availability = ALWAYS.only_in(&[Stage::Vertex, Stage::Geometry]);

pub const fn since(version: u16) -> Availability {
    Availability { since: Version(version), until: NO_VERSION, stages: &Stage::ALL, extensions: &[], is_legacy: false }
}

const fn until(version: u16) -> Availability {
    Availability { until: Version(version), ..ALWAYS }
}

impl Availability {
    pub const fn since(self, version: u16) -> Self {
        Self { since: Version(version), ..self }
    }

    pub const fn only_in(self, stages: &'static [Stage]) -> Self {
        Self { stages, ..self }
    }

    pub const fn or_with(self, extensions: &'static [Extension]) -> Self {
        Self { extensions, ..self }
    }

    /// No version has it without one of these.
    pub const fn only_with(self, extensions: &'static [Extension]) -> Self {
        Self { since: NO_VERSION, extensions, ..self }
    }

    pub const fn legacy(self) -> Self {
        Self { is_legacy: true, ..self }
    }
}

/// The rules that differ between versions.
pub mod rule {
    use super::{Availability, Extension::*, since, until};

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

    /// Integers have 32 bits, with `%` and the bitwise operators, can be unsigned, and can enter and leave a stage.
    pub const TRUE_INTEGERS: Availability = since(130);
    /// Nothing may follow `#else` and its kin, spaces count when a macro is defined again, and `GL_` macros stay.
    pub const STRICT_DIRECTIVES: Availability = since(130);
    pub const PRECISIONS: Availability = since(130);
    pub const INVARIANT_FRAGMENT_OUTPUTS: Availability = since(130);
    /// `in` and `out` qualify global variables.
    pub const IN_AND_OUT: Availability = since(130).or_with(&[ExplicitAttribLocation, FragmentCoordConventions]);
    pub const SAMPLERS_CHOSEN_AT_RUN_TIME: Availability = until(130);
    /// The vertex stage must write the varyings that are read, and agree with the next on `centroid`.
    pub const STRICT_VARYINGS: Availability = until(130);

    pub const UNIFORM_BLOCKS: Availability = since(140).or_with(&[UniformBufferObject]);
    pub const LAYOUTS: Availability =
        since(140).or_with(&[ExplicitAttribLocation, FragmentCoordConventions, UniformBufferObject]);
    pub const POSITION_IS_REQUIRED: Availability = until(140);

    pub const PROFILES: Availability = since(150);
    /// Blocks of inputs and outputs, and the names of instances.
    pub const INTERFACE_BLOCKS: Availability = since(150);
    pub const ATTRIBUTE_ARRAYS: Availability = since(150);
    pub const VARYING_STRUCTURES: Availability = since(150);
    pub const COORDINATE_CONVENTIONS: Availability = since(150).or_with(&[FragmentCoordConventions]);

    pub const LOCATIONS: Availability = since(330).or_with(&[ExplicitAttribLocation]);
    /// `#line` gives the number of the next line, not its own.
    pub const LINE_NUMBERS_THE_NEXT: Availability = since(330);
}

#[derive(Clone, Debug)]
pub struct Dialect {
    pub stage: Stage,
    pub version: Version,
    /// Whether `#version` names the compatibility profile.
    pub asks_for_compatibility: bool,
    features: Features,
    behaviours: [Behaviour; Extension::ALL.len()],
}

impl Dialect {
    pub fn new(stage: Stage, features: Features) -> Self {
        let behaviours = [Behaviour::Disable; _];
        let mut dialect = Self { stage, version: Version(110), asks_for_compatibility: false, features, behaviours };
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
        Extension::ALL.iter().copied().filter(|&extension| self.supports(extension)).collect()
    }

    pub fn supports_compatibility(&self) -> bool {
        self.features.has(Features::LEGACY)
    }

    fn supports(&self, extension: Extension) -> bool {
        match extension {
            Extension::Compatibility => self.supports_compatibility() && self.features.has(Features::V3_1),
            _ => Features::of_extension(extension.name()).is_some_and(|feature| self.features.has(feature)),
        }
    }

    pub fn set_behaviour(&mut self, extension: Extension, behaviour: Behaviour) {
        self.behaviours[extension as usize] = behaviour;
    }

    fn is_enabled(&self, extension: Extension) -> bool {
        self.behaviours[extension as usize] != Behaviour::Disable
    }

    /// GLSL 1.40 has no profiles, and so follows the context.
    fn has_legacy(&self) -> bool {
        self.version < Version(140)
            || self.version == Version(140) && self.supports_compatibility()
            || self.asks_for_compatibility
            || self.is_enabled(Extension::Compatibility)
    }

    /// Whether it is for this shader's stage, whatever else it needs.
    pub fn is_for_stage(&self, what: Availability) -> bool {
        what.stages.contains(&self.stage)
    }

    pub fn has(&self, what: Availability) -> bool {
        (self.version >= what.since || what.extensions.iter().any(|&extension| self.is_enabled(extension)))
            && self.version < what.until
            && self.is_for_stage(what)
            && (!what.is_legacy || self.has_legacy())
    }

    /// Why the shader lacks `what`, as the end of a sentence about it.
    pub fn objection(&self, what: Availability) -> Option<String> {
        if self.has(what) {
            return None;
        }
        Some(if !self.is_for_stage(what) {
            let stages: Vec<_> = what.stages.iter().copied().map(Stage::name).collect();
            format!("is only available in {} shaders", stages.join(" and "))
        } else if self.version >= what.until {
            format!("is not allowed in GLSL {}", self.version)
        } else if what.is_legacy && !self.has_legacy() {
            format!("needs the compatibility profile in GLSL {}", self.version)
        } else {
            let version = (what.since != NO_VERSION).then(|| format!("`#version {}`", what.since.0));
            let extension = what.extensions.first().map(|first| format!("`#extension {} : enable`", first.name()));
            format!("needs {}", version.into_iter().chain(extension).collect::<Vec<_>>().join(" or "))
        })
    }

    /// The extension that `what` comes from, if the shader asked to be warned of its use.
    pub fn warns_of(&self, what: Availability) -> Option<Extension> {
        let with =
            |behaviour| what.extensions.iter().copied().find(|&each| self.behaviours[each as usize] == behaviour);
        with(Behaviour::Warn).filter(|_| self.version < what.since && with(Behaviour::Enable).is_none())
    }
}
