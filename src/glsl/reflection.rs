//! What the GL tells the linker, and what it gets back: messages, and the facts about a program.

use crate::shader::{Executable, FeedbackBuffer, PerStage, SamplerType, Stage};
use std::sync::Arc;

/// What the GL has been told about a program before it is linked. Of two bindings of one name the later counts.
#[derive(Clone, Debug, Default)]
pub struct LinkOptions {
    /// Each gives an attribute's name and its location.
    pub attribute_bindings: Vec<(String, usize)>,
    pub output_bindings: Vec<OutputBinding>,
    /// What transform feedback is to record.
    pub feedback_varyings: Vec<String>,
    /// Whether each of those has a buffer of its own.
    pub separate_feedback: bool,
}

#[derive(Clone, Debug)]
pub struct OutputBinding {
    pub name: String,
    pub location: usize,
    pub index: usize,
}

/// What a compile or a link has to say.
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub is_error: bool,
    /// One line with no line break, such as `0:12(7): error: ...`.
    pub text: String,
    /// The line of source that it is about and a line with a caret, or nothing.
    pub excerpt: Vec<String>,
}

/// What the components of a variable are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    Float,
    Int,
    Uint,
    /// A uniform holds 0 or 1.
    Bool,
    /// A uniform holds the index of a texture unit.
    Sampler(SamplerType),
}

/// A scalar, a vector of `rows` components, or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BasicType {
    pub component: Component,
    pub columns: u8,
    pub rows: u8,
}

#[derive(Clone, Debug)]
pub struct ActiveAttribute {
    pub name: String,
    pub kind: BasicType,
    pub array_length: Option<usize>,
    /// The generic attribute of its first column. Built-in attributes have none.
    pub location: Option<usize>,
}

/// A uniform of a basic type, or an array of such. Structures are taken apart into these.
#[derive(Clone, Debug)]
pub struct ActiveUniform {
    /// Such as `lights[1].colour`. That of an array has no final subscript.
    pub name: String,
    pub kind: BasicType,
    pub array_length: Option<usize>,
    /// Where it starts in `Linked::uniform_words`. Elements and columns have no gaps. Built-in ones have none,
    /// nor have those in uniform blocks.
    pub first_word: Option<usize>,
    pub in_block: Option<BlockMember>,
}

/// Where a uniform lies in the buffer of its uniform block, in bytes. A stride that it has no use for is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockMember {
    /// An index into `Linked::blocks`: that of the first element, if they are an array.
    pub block: usize,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    /// Only a matrix can be.
    pub is_row_major: bool,
}

/// A uniform block, or one element of an array of them.
#[derive(Clone, Debug)]
pub struct ActiveBlock {
    /// Such as `Lights[1]`.
    pub name: String,
    pub bytes: usize,
    /// Indices into `Linked::uniforms`.
    pub uniforms: Vec<usize>,
    /// Those that use it.
    pub stages: Vec<Stage>,
}

/// An output that a fragment shader declares.
#[derive(Clone, Debug)]
pub struct ActiveOutput {
    pub name: String,
    pub array_length: Option<usize>,
    /// That of its first element.
    pub location: usize,
    /// Which of blending's two sources it is.
    pub index: usize,
}

/// What one of `LinkOptions::feedback_varyings` has turned out to be.
#[derive(Clone, Debug)]
pub struct RecordedVarying {
    pub name: String,
    pub kind: BasicType,
    pub array_length: Option<usize>,
}

/// A program that has linked. Fixed function takes the place of a stage that it lacks.
#[derive(Debug, Default)]
pub struct Linked {
    pub stages: PerStage<Option<Arc<Executable>>>,
    pub feedback_buffers: Vec<FeedbackBuffer>,
    pub attributes: Vec<ActiveAttribute>,
    pub outputs: Vec<ActiveOutput>,
    pub feedback_varyings: Vec<RecordedVarying>,
    pub uniforms: Vec<ActiveUniform>,
    /// In the order of `Bank::Block`.
    pub blocks: Vec<ActiveBlock>,
    /// The first values of `Bank::Program`, which the stages share.
    pub uniform_words: Vec<u32>,
}
