//! What compiling and linking give to the GL: messages, and the facts about a program that it can be asked for.

use crate::shader::{Executable, FeedbackBuffer, GeometryLayout, SamplerType};
use std::sync::Arc;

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
    /// Where it starts in `Linked::uniform_words`. Elements and columns have no gaps. Built-in ones have none.
    pub first_word: Option<usize>,
}

/// A program that has linked. Fixed function takes the place of a stage that it lacks.
#[derive(Debug, Default)]
pub struct Linked {
    pub vertex: Option<Arc<Executable>>,
    pub geometry: Option<(Arc<Executable>, GeometryLayout)>,
    pub fragment: Option<Arc<Executable>>,
    pub feedback_buffers: Vec<FeedbackBuffer>,
    pub attributes: Vec<ActiveAttribute>,
    pub uniforms: Vec<ActiveUniform>,
    /// The first values of `Bank::Program`, which both stages share.
    pub uniform_words: Vec<u32>,
}
