//! The resources that programs may use. GLSL's `gl_Max…` constants and the GL's queries both report these.

pub const MAX_VERTEX_ATTRIBUTES: usize = 16;
/// The units of fixed-function texturing, each with a set of texture coordinates.
pub const MAX_TEXTURE_UNITS: usize = 8;
/// The samplers of one stage.
pub const MAX_TEXTURE_IMAGE_UNITS: usize = 32;
/// The units that a sampler can name.
pub const MAX_COMBINED_TEXTURE_IMAGE_UNITS: usize = 3 * MAX_TEXTURE_IMAGE_UNITS;
pub const MAX_LIGHTS: usize = 8;
pub const MAX_CLIP_PLANES: usize = 8;
pub const MAX_DRAW_BUFFERS: usize = 8;
/// Of a program's own varyings. The built-in ones come on top.
pub const MAX_VARYING_COMPONENTS: usize = 128;
/// A slot holds varyings of one kind of interpolation, so some may stay partly empty.
pub const MAX_VARYING_SLOTS: usize = MAX_VARYING_COMPONENTS / 4 + 8;
/// For each stage.
pub const MAX_UNIFORM_COMPONENTS: usize = 16384;
/// For each stage.
pub const MAX_UNIFORM_BLOCKS: usize = 14;
/// Also the number of binding points.
pub const MAX_COMBINED_UNIFORM_BLOCKS: usize = 84;
pub const MAX_UNIFORM_BLOCK_BYTES: usize = 65536;
pub const MAX_GEOMETRY_OUTPUT_VERTICES: usize = 256;
pub const MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS: usize = 1024;
pub const MAX_GEOMETRY_INVOCATIONS: usize = 32;
pub const MAX_VERTEX_STREAMS: usize = 4;
pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_SAMPLES: usize = 4;
pub const MAX_PATCH_VERTICES: usize = 32;
pub const MAX_TESSELLATION_LEVEL: usize = 64;
pub const MAX_IMAGE_UNITS: usize = 32;
pub const MAX_STORAGE_BINDINGS: usize = 96;
pub const MAX_COUNTER_BINDINGS: usize = 16;
/// For each stage, as are the next two.
pub const MAX_IMAGE_UNIFORMS: usize = 32;
pub const MAX_STORAGE_BLOCKS: usize = 16;
pub const MAX_COUNTERS: usize = 4096;
pub const MAX_COUNTER_BUFFER_BYTES: usize = 4 * MAX_COUNTERS;
pub const MAX_STORAGE_BLOCK_BYTES: usize = 1 << 30;
pub const MAX_UNIFORM_LOCATIONS: usize = 1 << 16;
/// For each stage, as is the next.
pub const MAX_SUBROUTINES: usize = 256;
pub const MAX_SUBROUTINE_LOCATIONS: usize = 1024;
pub const MAX_PATCH_COMPONENTS: usize = 120;
pub const MAX_CONTROL_OUTPUT_COMPONENTS: usize = MAX_PATCH_VERTICES * MAX_VARYING_COMPONENTS + MAX_PATCH_COMPONENTS;
/// These are high enough for each stage of a draw to reach its own limit.
pub const MAX_COMBINED_IMAGE_UNIFORMS: usize = 5 * MAX_IMAGE_UNIFORMS;
pub const MAX_COMBINED_COUNTERS: usize = 5 * MAX_COUNTERS;
pub const MAX_COMBINED_COUNTER_BUFFERS: usize = 5 * MAX_COUNTER_BINDINGS;
pub const MAX_OUTPUT_RESOURCES: usize = MAX_COMBINED_IMAGE_UNIFORMS + MAX_STORAGE_BINDINGS + MAX_DRAW_BUFFERS;
pub const MAX_GROUP_COUNT: [usize; 3] = [65535; 3];
pub const MAX_GROUP_SIZE: [usize; 3] = [1024; 3];
pub const MAX_GROUP_INVOCATIONS: usize = 1024;
pub const MAX_SHARED_BYTES: usize = 1 << 16;
/// How far from a pixel's centre `interpolateAtOffset` is asked to reach. It works further out too.
pub const MAX_INTERPOLATION_OFFSET: f32 = 0.5;
pub const MAX_FEEDBACK_BUFFERS: usize = 4;
/// In one buffer, whether the varyings are interleaved or separate.
pub const MAX_FEEDBACK_COMPONENTS: usize = 128;
pub const MAX_DUAL_SOURCE_DRAW_BUFFERS: usize = 1;
pub const TEXEL_OFFSETS: std::ops::RangeInclusive<i32> = -8..=7;
pub const GATHER_OFFSETS: std::ops::RangeInclusive<i32> = -32..=31;

/// The operations of one stage, with every call inlined and before any is optimised away.
pub const MAX_OPERATIONS: usize = 1 << 19;
/// The values that one invocation holds at one time, with the elements of all the arrays that it indexes at run time.
pub const MAX_REGISTERS: usize = 1 << 15;
/// The iterations of all the loops of one invocation together. After that each loop ends at once.
pub const MAX_ITERATIONS: i32 = 1 << 18;
/// An iteration of a long loop counts once more for each this many operations in it.
pub const OPERATIONS_PER_ITERATION: usize = 512;
