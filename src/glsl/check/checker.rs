//! The checker's state, and how it looks names up.

use super::symbols::{Symbol, Symbols};
use crate::{
    glsl::{
        builtin::{self, Binding},
        code::{Action, FunctionId, InterfaceId, Step, Switch, Then, VariableId},
        compilation::Compilation,
        dialect::Availability,
        interface::{InterfaceBlock, PER_VERTEX, StageLayout},
        limits::MAX_CONSTANT_WORDS,
        messages::{Result, Short, ensure, mistake},
        names::Name,
        qualifiers::Packing,
        role::Role,
        source::Position,
        syntax::{Syntax, TypeName},
        types::{Type, basic_type},
        unit::{Body, Function, Initialiser, Variable},
    },
    shader::{Builder, Slot, Stage, limits::MAX_COUNTER_BINDINGS},
};
use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

/// The function whose body is being checked.
pub struct OpenFunction {
    /// Nothing if its head has a mistake.
    pub id: Option<FunctionId>,
    pub result: Type,
    pub has_return: bool,
    pub open_branches: usize,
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

pub struct OpenSwitch {
    /// The index of its `BeginSwitch`.
    pub begin: usize,
    pub selector: Type,
    pub shape: Switch,
    pub has_default: bool,
    /// How many loops are around it.
    pub outer_loops: usize,
    /// That of its own scope.
    pub depth: usize,
}

/// How uniform or storage blocks are laid out unless they say otherwise.
#[derive(Clone, Copy, Default)]
pub struct BlockDefaults {
    pub packing: Packing,
    pub is_row_major: bool,
}

pub struct Checker<'a> {
    pub compilation: &'a mut Compilation,
    pub syntax: &'a Syntax,
    pub symbols: Symbols,
    pub variables: Vec<Variable>,
    pub interface_blocks: Vec<InterfaceBlock>,
    /// The members of those with an instance name.
    pub members: HashMap<(InterfaceId, Arc<str>), VariableId>,
    /// The roles in which each name has been given to an interface block.
    pub interface_roles: HashMap<Name, Vec<Role>>,
    /// `gl_in` and `gl_out`, by role, once they have been named.
    pub vertex_blocks: HashMap<Role, InterfaceId>,
    pub layout: StageLayout,
    pub uniform_defaults: BlockDefaults,
    pub buffer_defaults: BlockDefaults,
    pub default_stream: usize,
    pub default_feedback_buffer: usize,
    /// By binding: that of the next atomic counter.
    pub counter_offsets: [usize; MAX_COUNTER_BINDINGS],
    /// The length that the inputs of a geometry shader, or the outputs of a control shader, have shown so far.
    pub vertex_count: Option<usize>,
    /// The fragment outputs that have been written, one of each role.
    pub written_outputs: Vec<VariableId>,
    pub functions: Vec<Function>,
    pub overloads: HashMap<Name, Vec<FunctionId>>,
    /// Each is a function with no body.
    pub subroutine_types: HashMap<Arc<str>, FunctionId>,
    /// By `TypeName::Definition`.
    pub structures: Vec<Type>,
    pub steps: Vec<Step>,
    pub function: Option<OpenFunction>,
    pub loops: Vec<OpenLoop>,
    pub switches: Vec<OpenSwitch>,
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
            interface_blocks: Vec::new(),
            members: HashMap::new(),
            interface_roles: HashMap::new(),
            vertex_blocks: HashMap::new(),
            layout: StageLayout::default(),
            uniform_defaults: BlockDefaults::default(),
            buffer_defaults: BlockDefaults::default(),
            default_stream: 0,
            default_feedback_buffer: 0,
            counter_offsets: [0; _],
            vertex_count: None,
            written_outputs: Vec::new(),
            functions: Vec::new(),
            overloads: HashMap::new(),
            subroutine_types: HashMap::new(),
            structures: Vec::new(),
            steps: Vec::new(),
            function: None,
            loops: Vec::new(),
            switches: Vec::new(),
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

    pub fn stage(&self) -> Stage {
        self.compilation.dialect.stage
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
            Some(Symbol::InterfaceName | Symbol::Instance(_)) => {
                Err(mistake!(position, "`{}` is an interface block, not a variable", self.name(name)))
            }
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
        let row = builtin::variable(name).max_by_key(|row| self.compilation.dialect.is_for_stage(row.availability));
        let Some(row) = row else { return Ok(None) };
        self.compilation.require(row.availability, position, format_args!("`{name}`"))?;
        if row.is_per_vertex {
            ensure!(self.stage() != Stage::Control, position, "`{name}` is a member of `gl_out` here");
            let is_listed = |members: &Vec<Arc<str>>| members.iter().any(|member| **member == *name);
            let is_left = self.layout.per_vertex_output.declared().is_none_or(is_listed);
            ensure!(is_left, position, "`{name}` is not in the shader's own `{PER_VERTEX}`");
            self.layout.per_vertex_output.note_use();
        }
        let mut variable = Variable::new(name.into(), row.kind.clone(), Role::BuiltIn(row.binding), position);
        let value = match row.binding {
            Binding::Constant(value) => Some(value.map(|word| word as u32)),
            Binding::GroupSize => {
                let size =
                    self.layout.group_size.ok_or_else(|| mistake!(position, "`{name}` needs an earlier layout"))?;
                Some(size.map(|length| length as u32))
            }
            _ => None,
        };
        if let Some(words) = value {
            (variable.is_const, variable.initialiser) = (true, Initialiser::Constant(words[..row.kind.size()].into()));
        }
        variable.passage.is_patch = row.binding.slot().is_some_and(Slot::is_of_patch);
        let id = self.add_variable(variable);
        self.built_ins.insert(&row.name, id);
        Ok(Some(id))
    }

    pub fn find_structure(&self, name: Name) -> Option<Type> {
        match self.symbols.find(name) {
            Some(Symbol::Structure(kind)) => Some(kind.clone()),
            Some(_) => None,
            None => builtin::structure(&self.compilation.names[name])
                .filter(|(_, availability)| self.has(*availability))
                .map(|(kind, _)| kind),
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
        if let Some(symbol) = self.symbols.find(name) {
            let what = if let Symbol::Variable(_) = symbol { "a variable" } else { "an interface block" };
            return Err(mistake!(position, "`{}` is {what}, not a type", self.name(name)));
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
