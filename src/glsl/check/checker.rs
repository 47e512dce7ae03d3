//! The checker's state, and how it looks names up.

use super::symbols::{Symbol, Symbols};
use crate::{
    glsl::{
        builtin::{self, Binding},
        code::{Action, FunctionId, Step, Then, VariableId},
        compilation::Compilation,
        dialect::Availability,
        limits::MAX_CONSTANT_WORDS,
        messages::{Result, Short, mistake},
        names::Name,
        source::Position,
        syntax::{Syntax, TypeName},
        types::{Type, basic_type},
        unit::{Body, Function, Initialiser, Role, Variable},
    },
    shader::Builder,
};
use std::collections::{HashMap, HashSet};

/// The function whose body is being checked.
pub struct OpenFunction {
    /// Nothing if its head has a mistake.
    pub id: Option<FunctionId>,
    pub result: Type,
    pub has_return: bool,
    /// Until the function ends, its steps are the checker's, and those of the global scope wait here.
    pub body: Body,
}

pub struct OpenLoop {
    /// The index of its `BeginLoop`.
    pub begin: usize,
    /// An index into `Checker::writes`.
    pub first_write: usize,
    /// The steps of the condition in its head.
    pub condition: Vec<Step>,
    pub has_jump: bool,
}

pub struct Checker<'a> {
    pub compilation: &'a mut Compilation,
    pub syntax: &'a Syntax,
    pub symbols: Symbols,
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    pub overloads: HashMap<Name, Vec<FunctionId>>,
    /// By `TypeName::Definition`.
    pub structures: Vec<Type>,
    pub steps: Vec<Step>,
    pub function: Option<OpenFunction>,
    pub loops: Vec<OpenLoop>,
    /// How many steps there were after the last assignment or call.
    pub effects_end: usize,
    /// The variable of each assignment so far.
    pub writes: Vec<VariableId>,
    /// Evaluates constant expressions.
    pub scratch: Builder,
    pub constant_words: usize,
    built_ins: HashMap<&'static str, VariableId>,
    /// Names that have been reported as unknown, or whose declaration was refused.
    pub excused: HashSet<Name>,
}

impl<'a> Checker<'a> {
    pub fn new(compilation: &'a mut Compilation, syntax: &'a Syntax) -> Self {
        Self {
            compilation,
            syntax,
            symbols: Symbols::default(),
            variables: Vec::new(),
            functions: Vec::new(),
            overloads: HashMap::new(),
            structures: Vec::new(),
            steps: Vec::new(),
            function: None,
            loops: Vec::new(),
            effects_end: 0,
            writes: Vec::new(),
            scratch: Builder::new(true),
            constant_words: 0,
            built_ins: HashMap::new(),
            excused: HashSet::new(),
        }
    }

    pub fn has_too_many_constants(&self) -> bool {
        self.constant_words > MAX_CONSTANT_WORDS || self.scratch.is_too_large()
    }

    /// Whether a limit has been reported, after which nothing more is checked.
    pub fn is_hopeless(&self) -> bool {
        self.has_too_many_constants() || self.compilation.log.is_full(true)
    }

    pub fn has(&self, what: Availability) -> bool {
        self.compilation.dialect.has(what)
    }

    pub fn name(&self, name: Name) -> Short<'_> {
        self.compilation.names.short(name)
    }

    pub fn emit(&mut self, action: Action) {
        let has_effect = action.has_effect();
        self.steps.push(Step { action, then: Then::Keep });
        if has_effect {
            self.effects_end = self.steps.len();
        }
    }

    /// Logs the mistake, if there is one, so that checking can go on.
    pub fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|mistake| self.compilation.error(&mistake)).ok()
    }

    pub fn add_variable(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// Reports an unknown name the first time only.
    pub fn unknown(&mut self, name: Name, position: Position, what: &str) -> Result {
        if self.excused.insert(name) {
            return Err(mistake!(position, "the {what} `{}` is not declared", self.name(name)));
        }
        Ok(())
    }

    /// Nothing if it is unknown and that has been reported.
    pub fn find_variable(&mut self, name: Name, position: Position) -> Result<Option<VariableId>> {
        match self.symbols.find(name) {
            Some(&Symbol::Variable(id)) => Ok(Some(id)),
            Some(Symbol::Structure(_)) => Err(mistake!(position, "`{}` is a type, not a variable", self.name(name))),
            None if self.excused.contains(&name) => Ok(None),
            None => match self.built_in(&self.compilation.names.shared(name), position) {
                Ok(None) => self.unknown(name, position, "variable").map(|()| None),
                found => found.inspect_err(|_| _ = self.excused.insert(name)),
            },
        }
    }

    /// Adds the built-in variable to the shader's, the first time that it is named.
    pub fn built_in(&mut self, name: &str, position: Position) -> Result<Option<VariableId>> {
        if let Some(&id) = self.built_ins.get(name) {
            return Ok(Some(id));
        }
        let Some(row) = builtin::variable(name).max_by_key(|row| self.has(row.availability)) else { return Ok(None) };
        self.compilation.require(row.availability, position, format_args!("`{name}`"))?;
        let mut variable = Variable::new(name.into(), row.kind.clone(), Role::BuiltIn(row.binding), position);
        if let Binding::Constant(value) = row.binding {
            (variable.is_const, variable.initialiser) = (true, Initialiser::Constant([value as u32].into()));
        }
        let id = self.add_variable(variable);
        self.built_ins.insert(&row.name, id);
        Ok(Some(id))
    }

    pub fn find_structure(&self, name: Name) -> Option<Type> {
        match self.symbols.find(name) {
            Some(Symbol::Structure(kind)) => Some(kind.clone()),
            Some(Symbol::Variable(_)) => None,
            None => builtin::structure(&self.compilation.names[name]),
        }
    }

    pub fn find_type(&mut self, name: TypeName, position: Position) -> Result<Type> {
        let name = match name {
            TypeName::Void => return Ok(Type::Void),
            TypeName::Basic(basic) => return Ok(basic.into()),
            TypeName::Definition(index) => return Ok(self.structures[index as usize].clone()),
            TypeName::Named(name) => name,
        };
        if let Some(kind) = self.find_structure(name) {
            return Ok(kind);
        }
        if self.symbols.find(name).is_some() {
            return Err(mistake!(position, "`{}` is a variable, not a type", self.name(name)));
        }
        let spelling = self.compilation.names.shared(name);
        match basic_type(&spelling) {
            Some((_, availability)) if self.excused.insert(name) => {
                self.compilation.require(availability, position, format_args!("`{spelling}`"))?;
            }
            _ => self.unknown(name, position, "type")?,
        }
        Ok(Type::Invalid)
    }
}
