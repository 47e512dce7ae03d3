//! What the linker gives back: executables, and the facts about a program.

use super::connection::Connections;
use super::types::BasicType;
use crate::shader::{Executable, FeedbackBuffer, PerStage, Stage};
use std::{ops::Range, sync::Arc};

/// The stages that use something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stages(u8);

impl Stages {
    pub fn with(self, stage: Stage) -> Self {
        Self(self.0 | 1 << stage as u8)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, stage: Stage) -> bool {
        self.with(stage) == self
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// Something of a basic type, or an array of such. Structures and arrays of arrays are taken apart into these.
#[derive(Clone, Debug)]
pub struct Leaf {
    /// Such as `lights[1].colour`. That of an array has no final subscript.
    pub name: String,
    pub kind: BasicType,
    /// It is 0 for an array that reaches to the end of its buffer.
    pub array_length: Option<usize>,
}

/// An input of a program's first stage, or an output of its last.
#[derive(Clone, Debug)]
pub struct ActiveVariable {
    pub leaf: Leaf,
    /// That of its first element. Built-in variables have none, nor have varyings that were given none.
    pub location: Option<usize>,
    pub locations_per_element: usize,
    pub component: usize,
    /// Which of blending's two sources the output of a fragment is.
    pub index: Option<usize>,
    pub is_patch: bool,
}

/// A uniform, or a member of a storage block.
#[derive(Clone, Debug)]
pub struct ActiveUniform {
    pub leaf: Leaf,
    pub home: Home,
    pub stages: Stages,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// It is built in.
    State,
    /// From this word of `Linked::uniform_words` on. Elements and columns have no gaps.
    Words {
        first: usize,
        location: usize,
    },
    Block(BlockMember),
    /// So many bytes into one of `Linked::counter_buffers`.
    Counter {
        buffer: usize,
        offset: usize,
    },
}

/// Where a member lies in the buffer of its block, in bytes. A stride that it has no use for is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockMember {
    /// An index among the blocks of its kind: that of the first element, if they are an array.
    pub block: usize,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    /// Only a matrix can be.
    pub is_row_major: bool,
    /// Of the member of the block that it is a part of, unless it is a whole one.
    pub top_length: usize,
    pub top_stride: usize,
}

/// A uniform or storage block, one element of an array of them, or a buffer of atomic counters.
#[derive(Clone, Debug)]
pub struct ActiveBlock {
    /// Such as `Lights[1]`. Counters have none.
    pub name: String,
    /// The one that it starts with.
    pub binding: usize,
    pub bytes: usize,
    /// Indices among the uniforms, or for a storage block among the buffer variables.
    pub members: Vec<usize>,
    pub stages: Stages,
}

/// Something that transform feedback was told to record.
#[derive(Clone, Debug)]
pub struct RecordedVarying {
    pub name: String,
    /// Gaps and `gl_NextBuffer` have none.
    pub kind: Option<BasicType>,
    /// Its elements, or the components of a gap.
    pub length: usize,
    /// The binding point, and the bytes before it in each vertex.
    pub buffer: usize,
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub struct SubroutineUniform {
    pub name: String,
    pub array_length: Option<usize>,
    pub location: usize,
    /// The indices of the subroutines that it can name.
    pub compatible: Vec<usize>,
}

/// Those of one stage.
#[derive(Clone, Debug, Default)]
pub struct Subroutines {
    /// By index, of which a shader may leave some out.
    pub names: Vec<Option<String>>,
    pub uniforms: Vec<SubroutineUniform>,
    /// The part of `Linked::uniform_words` that holds an index for each location.
    pub words: Range<usize>,
}

/// A program that has linked. Fixed function takes the place of a stage that it lacks.
#[derive(Debug, Default)]
pub struct Linked {
    pub stages: PerStage<Option<Arc<Executable>>>,
    /// Set if the program is separable.
    pub connections: Option<Connections>,
    pub inputs: Vec<ActiveVariable>,
    pub outputs: Vec<ActiveVariable>,
    /// By binding point.
    pub feedback_buffers: Vec<FeedbackBuffer>,
    pub feedback_varyings: Vec<RecordedVarying>,
    pub uniforms: Vec<ActiveUniform>,
    /// The locations that shaders have given to uniforms, active or not.
    pub given_locations: Vec<Range<usize>>,
    /// In the order of `Bank::Block`.
    pub blocks: Vec<ActiveBlock>,
    pub buffer_variables: Vec<ActiveUniform>,
    /// In the order of `Region::Storage`.
    pub storage_blocks: Vec<ActiveBlock>,
    pub counter_buffers: Vec<ActiveBlock>,
    pub subroutines: PerStage<Subroutines>,
    /// The first values of `Bank::Program`, which the stages share.
    pub uniform_words: Vec<u32>,
}

impl Linked {
    /// The binding points that transform feedback writes to.
    pub fn feedback_bindings(&self) -> impl Iterator<Item = usize> {
        (0..self.feedback_buffers.len()).filter(|&binding| !self.feedback_buffers[binding].words.is_empty())
    }
}
/// The item that a name means, and which element of it. `find` gives the item with a name, and its length if it is an array.
///
/// A subscript is decimal, with no sign, space or leading zero (OpenGL 4.6, section 7.3.1).
pub fn find_element<T>(name: &str, find: impl Fn(&str) -> Option<(T, Option<usize>)>) -> Option<(T, usize)> {
    find(name).map(|(item, _)| (item, 0)).or_else(|| {
        let (array, subscript) = name.strip_suffix(']')?.rsplit_once('[')?;
        let (element, (item, length)) = (subscript.parse::<usize>().ok()?, find(array)?);
        (element < length? && element.to_string() == subscript).then_some((item, element))
    })
}
