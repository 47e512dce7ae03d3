//! What a shader declares of its interfaces beyond single variables: interface blocks, and the layout of its stage.

use super::{code::VariableId, qualifiers::Packing, role::Role, source::Position};
use crate::shader::{Domain, Primitive, Spacing, limits::MAX_FEEDBACK_BUFFERS};
use std::sync::Arc;

/// The name of the block of built-in variables that each vertex has.
pub const PER_VERTEX: &str = "gl_PerVertex";

/// How the members of an interface block are reached.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Instances {
    /// If not, by their own names.
    pub is_named: bool,
    /// Of an array of them, the outermost first. That may have to wait for the count of vertices.
    pub lengths: Vec<Option<usize>>,
}

impl Instances {
    pub fn vertices(count: Option<usize>) -> Self {
        Self { is_named: true, lengths: vec![count] }
    }

    pub fn count(&self) -> usize {
        self.lengths.iter().flatten().product()
    }

    /// Such as `[1][0]`.
    pub fn subscripts(&self, mut instance: usize) -> String {
        self.lengths.iter().flatten().rfold(String::new(), |inner, length| {
            let index = instance % length;
            instance /= length;
            format!("[{index}]{inner}")
        })
    }
}

/// Each member is a variable of its own, so that an array among them may get its length as late as any other.
#[derive(Clone)]
pub struct InterfaceBlock {
    pub name: Arc<str>,
    /// `Input`, `Output`, `Uniform` or `Buffer`.
    pub role: Role,
    pub position: Position,
    pub packing: Packing,
    pub binding: Option<usize>,
    pub is_patch: bool,
    pub instances: Instances,
    /// How many elements of the outermost array, from the first on, may be used.
    pub used_instances: usize,
    pub members: Vec<VariableId>,
}

impl InterfaceBlock {
    pub fn new(name: Arc<str>, role: Role, instances: Instances, position: Position) -> Self {
        let (packing, binding, is_patch) = Default::default();
        Self { name, role, position, packing, binding, is_patch, instances, used_instances: 0, members: Vec::new() }
    }
}

/// What `gl_FragCoord` counts from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Conventions {
    pub has_upper_origin: bool,
    pub has_whole_centres: bool,
}

/// How a shader says that it changes `gl_FragDepth`. Depth is tested after it whatever it says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DepthPromise {
    Any,
    Greater,
    Less,
    Unchanged,
}

/// What a shader has done with something built in that all shaders must declare alike, if one declares it again.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum Redeclaration<T> {
    #[default]
    Unused,
    UsedAsItIs,
    As(T),
}

impl<T: Clone + PartialEq> Redeclaration<T> {
    pub fn note_use(&mut self) {
        if *self == Self::Unused {
            *self = Self::UsedAsItIs;
        }
    }

    pub fn declared(&self) -> Option<&T> {
        if let Self::As(declared) = self { Some(declared) } else { None }
    }

    /// Returns whether the two agree.
    pub fn merge(&mut self, other: &Self) -> bool {
        if *self == Self::Unused {
            *self = other.clone();
        }
        *other == Self::Unused || self == other
    }
}

/// The names of the members of `gl_PerVertex`.
pub type PerVertex = Redeclaration<Vec<Arc<str>>>;

#[derive(Clone, Default)]
pub struct StageLayout {
    // Of a control stage.
    pub patch_vertices: Option<usize>,

    // Of an evaluation stage.
    pub domain: Option<Domain>,
    pub spacing: Option<Spacing>,
    pub is_clockwise: Option<bool>,
    pub makes_points: bool,

    // Of a geometry stage.
    pub input: Option<Primitive>,
    pub output: Option<Primitive>,
    pub max_vertices: Option<usize>,
    pub invocations: Option<usize>,
    pub emits_to_streams: bool,

    // Of a fragment stage.
    pub conventions: Redeclaration<Conventions>,
    pub depth: Redeclaration<DepthPromise>,
    pub tests_early: bool,

    // Of a compute stage.
    pub group_size: Option<[usize; 3]>,

    /// Whether the text says what transform feedback records.
    pub sets_feedback: bool,
    /// In bytes.
    pub feedback_strides: [Option<usize>; MAX_FEEDBACK_BUFFERS],
    pub per_vertex_input: PerVertex,
    pub per_vertex_output: PerVertex,
}

impl StageLayout {
    /// Of the inputs or of the outputs.
    pub fn per_vertex(&mut self, role: Role) -> &mut PerVertex {
        if role == Role::Input { &mut self.per_vertex_input } else { &mut self.per_vertex_output }
    }
}

/// Gives a setting a value if there is one, and returns whether it had no other.
pub fn agree<T: PartialEq>(setting: &mut Option<T>, value: Option<T>) -> bool {
    if setting.is_none() {
        *setting = value;
        return true;
    }
    value.is_none() || *setting == value
}
