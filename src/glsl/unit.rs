//! A shader that has been checked: its variables and its functions, ready to be linked.

use super::{
    builtin::Binding,
    code::{Constant, FunctionId, InterfaceId, Step, VariableId},
    compilation::Pragmas,
    dialect::Dialect,
    interface::{InterfaceBlock, StageLayout},
    messages::Short,
    placement::Placement,
    qualifiers::{Passage, Promises},
    role::Role,
    source::{Position, Source},
    syntax::Direction,
    types::Type,
};
use crate::shader::{Slot, Stage};
use std::sync::Arc;

pub struct Unit {
    pub dialect: Dialect,
    pub pragmas: Pragmas,
    /// Kept for the linker's messages.
    pub source: Source,
    /// Of all scopes. Built-in ones are here once they have been named.
    pub variables: Vec<Variable>,
    pub interface_blocks: Vec<InterfaceBlock>,
    pub layout: StageLayout,
    pub functions: Vec<Function>,
    /// Gives global variables those first values that are not constant.
    pub initialisation: Vec<Step>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Arc<str>,
    pub kind: Type,
    pub role: Role,
    pub position: Position,
    pub is_const: bool,
    pub passage: Passage,
    pub promises: Promises,
    pub placement: Placement,
    /// The interface block that it is a member of. If that is an array, the variable is there once for each element.
    pub interface: Option<InterfaceId>,
    /// Whether it is an array that reaches to the end of its buffer, and so never has a length.
    pub is_open_ended: bool,
    pub initialiser: Initialiser,
    pub usage: Usage,
}

#[derive(Clone, PartialEq)]
pub enum Initialiser {
    None,
    Constant(Constant),
    Computed,
}

/// What the text does with a variable, whether or not that code runs.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub is_mentioned: bool,
    /// Not counting the initialiser of a local variable, or a constant one.
    pub is_written: bool,
    /// Whether it, or an array in it, has an index that is not constant.
    pub is_indexed: bool,
    /// Whether an `interpolateAt…` takes it.
    pub is_interpolated_at: bool,
    /// How many elements of an array, from the first on, may be used.
    pub length: usize,
}

impl Variable {
    pub fn new(name: Arc<str>, kind: Type, role: Role, position: Position) -> Self {
        Self {
            name,
            kind,
            role,
            position,
            is_const: false,
            passage: Passage::default(),
            promises: Promises::default(),
            placement: Placement::default(),
            interface: None,
            is_open_ended: false,
            initialiser: Initialiser::None,
            usage: Usage::default(),
        }
    }

    pub fn has_row_major_matrices(&self) -> bool {
        self.placement.is_row_major && self.kind.contents().has_matrices
    }

    /// An array also goes by the name of its first element.
    pub fn goes_by(&self, name: &str) -> bool {
        name.strip_prefix(&*self.name)
            .is_some_and(|rest| rest.is_empty() || self.kind.as_array().is_some() && rest == "[0]")
    }

    /// Whether its outermost array has an element for each vertex.
    pub fn is_per_vertex(&self, stage: Stage) -> bool {
        self.interface.is_none() && self.role.is_per_vertex(stage, self.passage.is_patch)
    }

    /// Its type without that array.
    pub fn kind_in_vertex(&self, stage: Stage) -> &Type {
        if self.is_per_vertex(stage) { self.kind.without_array() } else { &self.kind }
    }

    /// Its words, up to the last element that may be used.
    pub fn used_size(&self) -> usize {
        self.kind.without_array().size() * self.kind.as_array().map_or(1, |_| self.usage.length.max(1))
    }

    /// Gives an array that has no length the one that its use implies.
    pub fn settle_length(&mut self) {
        if self.kind.lacks_length() && !self.is_open_ended {
            self.kind = Type::array(self.kind.without_array().clone(), Some(self.usage.length.max(1)));
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Parameter {
    pub kind: Type,
    pub direction: Direction,
    pub is_const: bool,
    pub promises: Promises,
}

/// What makes a function one that subroutine uniforms can name.
#[derive(Clone, PartialEq)]
pub struct Subroutine {
    /// The names of their types.
    pub types: Vec<Arc<str>>,
    pub index: Option<usize>,
}

pub struct Function {
    pub name: Arc<str>,
    pub position: Position,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub subroutine: Option<Subroutine>,
    /// Nothing if another shader is to define it.
    pub body: Option<Body>,
}

#[derive(Default)]
pub struct Body {
    pub parameters: Vec<VariableId>,
    pub steps: Vec<Step>,
    pub callees: Vec<FunctionId>,
}

impl Function {
    pub fn signature(&self) -> String {
        super::types::signature(&self.name, self.parameters.iter().map(|parameter| &parameter.kind))
    }

    pub fn callees(&self) -> &[FunctionId] {
        self.body.as_ref().map_or(&[], |body| &body.callees)
    }
}

/// A function that calls itself, if there is one. `callees` has an entry for each function.
pub fn find_recursion(callees: &[impl AsRef<[usize]>]) -> Option<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        Open,
        Done,
    }
    let mut visits = vec![Visit::NotYet; callees.len()];
    let mut path = Vec::new();
    for root in 0..callees.len() {
        path.push((root, callees[root].as_ref().iter()));
        while let Some((function, rest)) = path.last_mut() {
            visits[*function] = Visit::Open;
            match rest.find(|&&callee| visits[callee] != Visit::Done) {
                Some(&callee) if visits[callee] == Visit::Open => return Some(callee),
                Some(&callee) => path.push((callee, callees[callee].as_ref().iter())),
                None => {
                    visits[*function] = Visit::Done;
                    path.pop();
                }
            }
        }
    }
    None
}

/// Says what is wrong, if a stage writes outputs that exclude each other.
pub fn find_rival_outputs<'a>(stage: Stage, variables: impl Iterator<Item = &'a Variable>) -> Option<String> {
    #[derive(PartialEq)]
    enum Way {
        OneColour,
        ColourArray,
        OwnColours,
        ClipVertex,
        Distances,
    }
    let way = |variable: &Variable| match variable.role {
        _ if !variable.usage.is_written => None,
        Role::BuiltIn(Binding::Output(Slot::FragmentColour)) => Some(Way::OneColour),
        Role::BuiltIn(Binding::Output(Slot::FragmentData(_))) => Some(Way::ColourArray),
        Role::Output if stage == Stage::Fragment => Some(Way::OwnColours),
        Role::BuiltIn(Binding::Output(Slot::ClipVertex)) => Some(Way::ClipVertex),
        Role::BuiltIn(binding) if binding.is_distances() => Some(Way::Distances),
        _ => None,
    };
    let mut written = variables.filter(|variable| way(variable).is_some());
    let first = written.next()?;
    let second = written.find(|other| way(other) != way(first))?;
    Some(format!("`{}` and `{}` cannot both be written", Short(&first.name), Short(&second.name)))
}
