//! The extensions that `#extension` knows.

use crate::gl::Features;
use std::sync::LazyLock;

macro_rules! extensions {
    ($($variant:ident $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($variant),+ }

        impl Extension {
            pub(super) const ALL: &[Self] = &[$(Self::$variant),+];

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
    SampleVariables "GL_OES_sample_variables",
    SeparateShaderObjects "GL_ARB_separate_shader_objects",
    ShaderAtomicCounters "GL_ARB_shader_atomic_counters",
    ShaderBitEncoding "GL_ARB_shader_bit_encoding",
    ShaderImageAtomic "GL_OES_shader_image_atomic",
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

impl Extension {
    /// What a context needs to have it.
    pub(super) fn feature(self) -> Option<Features> {
        static FEATURES: LazyLock<[Option<Features>; Extension::ALL.len()]> =
            LazyLock::new(|| std::array::from_fn(|index| Features::of_extension(Extension::ALL[index].name())));
        FEATURES[self as usize]
    }

    pub(super) fn is_for_es_alone(self) -> bool {
        matches!(self, Self::SampleVariables | Self::ShaderImageAtomic)
    }
}

/// What `#extension` asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    Disable,
    Warn,
    Enable,
}
