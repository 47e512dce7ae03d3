//! The rules that differ between versions.

use super::availability::{ALWAYS, Availability, since, until};
use super::extension::Extension::*;

// Text

/// Nothing may follow `#else` and its kin, spaces count when a macro is defined again, and `GL_` macros stay.
pub const STRICT_DIRECTIVES: Availability = since(130).in_es_since(100);
pub const PROFILES: Availability = since(150).not_in_es();
/// `#line` gives the number of the next line, not its own.
pub const LINE_NUMBERS_THE_NEXT: Availability = since(330).in_es_since(100);
pub const FLOAT_SUFFIXES: Availability = since(120).in_es_since(300);

// Types and expressions

/// Arrays can be constructed, assigned, compared and returned, and know their length.
pub const ARRAY_VALUES: Availability = since(120).in_es_since(300);
pub const ARRAYS_OF_ARRAYS: Availability = since(430).or_with(&[ArraysOfArrays]);
pub const IMPLIED_LENGTHS: Availability = ALWAYS.not_in_es();
/// `length()` of an array whose length the linker settles.
pub const LATE_LENGTHS: Availability = since(430).or_with(&[ShaderStorageBufferObject]);
pub const CONSTANT_BUILT_IN_CALLS: Availability = since(120);
pub const CONSTANT_SEQUENCES: Availability = until(430).in_es_until(300);
pub const MATRICES_FROM_MATRICES: Availability = since(120);
pub const EMBEDDED_STRUCTURES: Availability = until(120);
/// Integers have 32 bits, with `%` and the bitwise operators, can be unsigned, and can enter and leave a stage.
pub const TRUE_INTEGERS: Availability = since(130);
pub const DOUBLES: Availability = since(400).or_with(&[GpuShaderFp64]).not_in_es();
pub const IMPLICIT_CONVERSIONS: Availability = since(120).not_in_es();
pub const INT_TO_UINT: Availability = since(400).or_with(&[GpuShader5]).not_in_es();
pub const SAMPLERS_CHOSEN_AT_RUN_TIME: Availability = until(130);
/// Indices that are not constant choose samplers and uniform blocks.
pub const OPAQUE_INDICES: Availability = since(400).or_with(&[GpuShader5]).not_in_es();
/// Likewise for images and storage blocks.
pub const MEMORY_INDICES: Availability = ALWAYS.not_in_es();
/// Lists as initialisers, swizzles of scalars, conversions in `return`, and local constants that are computed.
pub const PACK_420: Availability = since(420).or_with(&[ShadingLanguage420pack]).not_in_es();
pub const VECTOR_LENGTHS: Availability = PACK_420.in_es_since(310);

// Functions

/// The body of a function may declare the name of a parameter again.
pub const HIDDEN_PARAMETERS: Availability = since(120).until(430).in_es_until(300);
pub const UNNAMED_PARAMETERS: Availability = since(120);
/// A variable hides the functions of its name.
pub const ONE_NAME_SPACE: Availability = since(120);
pub const LOCAL_PROTOTYPES: Availability = until(120);
/// A function of the shader's hides all the built-in ones of its name.
pub const HIDDEN_BUILT_INS: Availability = ALWAYS.not_in_es();
/// Of several functions that fit a call, the one with the mildest conversions is meant.
pub const BEST_FIT: Availability = since(400).or_with(&[GpuShader5, GpuShaderFp64]);
pub const SUBROUTINES: Availability = since(400).or_with(&[ShaderSubroutine]).not_in_es();

// Qualifiers

pub const UNIFORM_INITIALISERS: Availability = since(120).not_in_es();
pub const INVARIANCE: Availability = since(120);
pub const INVARIANT_FRAGMENT_OUTPUTS: Availability = since(130).in_es_since(100);
pub const PRECISIONS: Availability = since(130).in_es_since(100);
/// A type that has no default precision needs one of its own.
pub const REQUIRED_PRECISIONS: Availability = ALWAYS.only_with(&[]).in_es_since(100);
/// `in` and `out` qualify global variables.
pub const IN_AND_OUT: Availability = since(130).or_with(&[
    ExplicitAttribLocation,
    FragmentCoordConventions,
    SeparateShaderObjects,
    TessellationShader,
    ComputeShader,
]);
pub const ANY_ORDER: Availability = since(420).or_with(&[ShadingLanguage420pack]);
pub const SHADER_5: Availability = since(400).or_with(&[GpuShader5]).not_in_es();
pub const PATCHES: Availability = since(400).or_with(&[TessellationShader]).not_in_es();
pub const COMPUTING: Availability = since(430).or_with(&[ComputeShader]);
pub const IMAGES: Availability = since(420).or_with(&[ShaderImageLoadStore]);
pub const COUNTERS: Availability = since(420).or_with(&[ShaderAtomicCounters]);
pub const MEMORY_QUALIFIERS: Availability = since(420).or_with(&[ShaderImageLoadStore, ShaderStorageBufferObject]);

// Interfaces

/// The vertex stage must write the varyings that are read, and agree with the next on `centroid`.
pub const STRICT_VARYINGS: Availability = until(130);
pub const MATCHING_INVARIANCE: Availability = until(420).in_es_until(300);
pub const MATCHING_INTERPOLATION: Availability = until(440);
pub const POSITION_IS_REQUIRED: Availability = until(140).not_in_es();
pub const UNIFORM_BLOCKS: Availability = since(140).or_with(&[UniformBufferObject]);
pub const STORAGE_BLOCKS: Availability = since(430).or_with(&[ShaderStorageBufferObject]);
pub const INSTANCE_NAMES: Availability = since(150).or_with(&[ShaderStorageBufferObject]);
/// Blocks of inputs and outputs.
pub const VARYING_BLOCKS: Availability = since(150).not_in_es();
pub const ATTRIBUTE_ARRAYS: Availability = since(150).not_in_es();
pub const DOUBLE_ATTRIBUTES: Availability = since(410).or_with(&[VertexAttrib64bit]);
pub const VARYING_STRUCTURES: Availability = since(150);

// Layouts

pub const LAYOUTS: Availability = since(140).or_with(&[
    ComputeShader,
    ConservativeDepth,
    ExplicitAttribLocation,
    FragmentCoordConventions,
    SeparateShaderObjects,
    ShaderAtomicCounters,
    ShaderImageLoadStore,
    ShaderStorageBufferObject,
    ShadingLanguage420pack,
    TessellationShader,
    UniformBufferObject,
]);
/// Of two settings of one thing, the later counts.
pub const REPEATED_SETTINGS: Availability = since(420).or_with(&[ShadingLanguage420pack, EnhancedLayouts]);
pub const COORDINATE_CONVENTIONS: Availability = since(150).or_with(&[FragmentCoordConventions]).not_in_es();
pub const DEPTH_LAYOUTS: Availability = since(420).or_with(&[ConservativeDepth]).not_in_es();
/// Of attributes and of the outputs of fragments.
pub const LOCATIONS: Availability = since(330).or_with(&[ExplicitAttribLocation]);
pub const VARYING_LOCATIONS: Availability = since(410).or_with(&[SeparateShaderObjects]);
pub const UNIFORM_LOCATIONS: Availability = since(430).or_with(&[ExplicitUniformLocation]);
pub const BINDINGS: Availability = since(420).or_with(&[ShadingLanguage420pack]);
/// Constant expressions as values; components, offsets, alignments, the locations of members, and transform feedback.
pub const ENHANCED_LAYOUTS: Availability = since(440).or_with(&[EnhancedLayouts]);
