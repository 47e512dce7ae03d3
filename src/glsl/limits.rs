//! What bounds the compiler's time, memory and stack, whatever the text. `docs/shaders.md` lists these.

pub const MAX_SOURCE_BYTES: usize = 4 << 20;
/// After macro expansion.
pub const MAX_TOKENS: usize = 500_000;
/// Tokens that the preprocessor reads or copies. A long one counts once more for every eight bytes.
pub const MAX_PREPROCESSOR_WORK: usize = 2_000_000;
/// Of macro calls in the arguments of macro calls.
pub const MAX_MACRO_NESTING: usize = 64;
/// Of statements and expressions together, and of loops once calls are inlined.
/// Chains, such as sums and `else if`, do not nest.
pub const MAX_NESTING: usize = 200;
pub const MAX_STRUCTURE_NESTING: usize = 32;
/// The scalars of one array or structure that a variable or a value has.
pub const MAX_TYPE_WORDS: usize = 1 << 16;
/// Those of a structure that is only defined. Shaders share headers that describe whole buffers of later versions.
pub const MAX_DEFINED_WORDS: usize = 1 << 30;
/// The scalars that a shader's constant expressions read and make.
pub const MAX_CONSTANT_WORDS: usize = 1_000_000;
/// Functions of one name.
pub const MAX_OVERLOADS: usize = 256;
pub const MAX_CALL_DEPTH: usize = 64;
/// The steps of a stage and the scalars that they move, with every call inlined.
pub const MAX_LOWERING_WORK: usize = 2_000_000;
/// Of all the uniforms that a program mentions, active or not.
pub const MAX_UNIFORM_WORDS: usize = 1 << 18;
/// Those among these uniforms, with each element of an array.
pub const MAX_SAMPLERS: usize = 1024;
/// Of the names of all that is active in a program, with structures taken apart.
pub const MAX_NAME_BYTES: usize = 8 << 20;
/// Errors in one log, and likewise warnings.
pub const MAX_MESSAGES: usize = 50;
