//! A shader that has been checked: its variables and its functions, ready to be linked.

use super::{
    builtin::Binding,
    code::{Constant, FunctionId, Step, VariableId},
    compilation::Pragmas,
    source::{Position, Source},
    syntax::Direction,
    types::Type,
};
use crate::shader::Stage;
use std::sync::Arc;

pub struct Unit {
    pub stage: Stage,
    pub pragmas: Pragmas,
    /// Kept for the linker's messages.
    pub source: Source,
    /// Of all scopes. Built-in ones are here once they have been named.
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// Gives global variables those first values that are not constant.
    pub initialisation: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Also a parameter.
    Local,
    Global,
    Attribute,
    Uniform,
    Varying,
    BuiltIn(Binding),
}

#[derive(Clone)]
pub struct Variable {
    pub name: Arc<str>,
    pub kind: Type,
    pub role: Role,
    pub position: Position,
    pub is_const: bool,
    pub is_invariant: bool,
    pub is_centroid: bool,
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
    /// How many elements of an array, from the first on, may be used.
    pub length: usize,
}

impl Variable {
    pub fn new(name: Arc<str>, kind: Type, role: Role, position: Position) -> Self {
        let (is_const, is_invariant, is_centroid, usage) = Default::default();
        Self { name, kind, role, position, is_const, is_invariant, is_centroid, initialiser: Initialiser::None, usage }
    }

    /// Gives an array that has no length the one that its use implies.
    pub fn settle_length(&mut self) {
        if self.kind.lacks_length() {
            self.kind = Type::array(self.kind.without_array().clone(), Some(self.usage.length.max(1)));
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Parameter {
    pub kind: Type,
    pub direction: Direction,
    pub is_const: bool,
}

pub struct Function {
    pub name: Arc<str>,
    pub position: Position,
    pub parameters: Vec<Parameter>,
    pub result: Type,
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

pub const BOTH_COLOURS: &str = "`gl_FragColor` and `gl_FragData` cannot both be written";

pub fn writes_both_colours<'a>(variables: impl IntoIterator<Item = &'a Variable> + Clone) -> bool {
    let is_written =
        |name: &str| variables.clone().into_iter().any(|each| *each.name == *name && each.usage.is_written);
    is_written("gl_FragColor") && is_written("gl_FragData")
}
