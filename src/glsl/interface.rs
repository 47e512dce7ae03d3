//! What a shader declares of its interfaces beyond single variables: interface blocks, and the layout of its stage.

use super::{code::VariableId, qualifiers::Packing, role::Role, source::Position};
use crate::shader::Primitive;
use std::sync::Arc;

/// The name of the block of built-in variables that each vertex has.
pub const PER_VERTEX: &str = "gl_PerVertex";

/// How the members of an interface block are reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Instances {
    /// By their own names.
    Unnamed,
    One,
    /// The inputs of a geometry shader may wait for their length.
    Array(Option<usize>),
}

impl Instances {
    pub fn count(self) -> usize {
        if let Self::Array(Some(length)) = self { length } else { 1 }
    }
}

/// Each member is a variable of its own, so that an array among them may get its length as late as any other.
#[derive(Clone)]
pub struct InterfaceBlock {
    pub name: Arc<str>,
    /// `Input`, `Output` or `Uniform`.
    pub role: Role,
    pub position: Position,
    pub packing: Packing,
    pub instances: Instances,
    /// How many of them, from the first on, may be used.
    pub used_instances: usize,
    pub members: Vec<VariableId>,
}

impl InterfaceBlock {
    pub fn new(name: Arc<str>, role: Role, instances: Instances, position: Position) -> Self {
        Self { name, role, position, packing: Packing::default(), instances, used_instances: 0, members: Vec::new() }
    }
}

/// What `gl_FragCoord` counts from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Conventions {
    pub has_upper_origin: bool,
    pub has_whole_centres: bool,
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
    pub input: Option<Primitive>,
    pub output: Option<Primitive>,
    pub max_vertices: Option<usize>,
    pub conventions: Redeclaration<Conventions>,
    pub per_vertex_input: PerVertex,
    pub per_vertex_output: PerVertex,
}

/// Gives a setting its value, and returns whether it had no other.
pub fn agree<T: PartialEq>(setting: &mut Option<T>, value: T) -> bool {
    let agrees = setting.as_ref().is_none_or(|earlier| *earlier == value);
    setting.get_or_insert(value);
    agrees
}
