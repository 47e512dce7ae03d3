//! Chooses a storage for each variable of a stage, and collects the stage's outputs.

use super::{
    attributes::Attributes,
    joined::Joined,
    site::Result,
    storage::{Place, Storage},
    uniforms::Uniforms,
    varyings::{GlobalWord, Varyings, port},
};
use crate::{
    glsl::{
        builtin::Binding,
        code::{Constant, VariableId},
        unit::{Initialiser, Role, Variable},
    },
    shader::{Builder, Output, Slot, Stage, Value},
};
use std::{collections::HashMap, rc::Rc};

/// Up to this size, choosing among an array's words is quicker than keeping them in memory.
const MOST_CHOSEN_WORDS: usize = 8;

/// How a program meets the world.
pub struct Interface<'a> {
    pub uniforms: Uniforms<'a>,
    pub attributes: Attributes<'a>,
    pub varyings: Varyings,
}

pub struct Variables<'s, 'a> {
    joined: &'s Joined<'a>,
    interface: &'s mut Interface<'a>,
    /// By global, from its first mention on.
    globals: Vec<Option<Rc<Storage>>>,
    /// By member and variable. No function is in two calls at once, so the latest declaration is the one that counts.
    locals: Vec<Vec<Option<Rc<Storage>>>>,
    /// By address, so that each constant array makes one table.
    constants: HashMap<*const u32, Rc<Storage>>,
}

fn belongs_in_memory(variable: &Variable) -> bool {
    variable.usage.is_indexed && variable.kind.size() > MOST_CHOSEN_WORDS
}

fn memory(b: &Builder, length: usize) -> Storage {
    Storage::Memory { array: b.array(length), length }
}

/// Where a word of a built-in input or output is.
fn built_in_port(first: Slot, word: usize) -> (Slot, u8) {
    let slot = match first {
        Slot::TextureCoordinate(_) => Slot::TextureCoordinate((word / 4) as u8),
        Slot::FragmentData(_) => Slot::FragmentData((word / 4) as u8),
        slot => slot,
    };
    (slot, (word % 4) as u8)
}

impl<'s, 'a> Variables<'s, 'a> {
    pub fn new(joined: &'s Joined<'a>, interface: &'s mut Interface<'a>) -> Self {
        let locals = joined.members.iter().map(|member| vec![None; member.unit.variables.len()]).collect();
        Self { joined, interface, globals: vec![None; joined.globals.all.len()], locals, constants: HashMap::new() }
    }

    pub fn constant(&mut self, words: &Constant) -> Place {
        let storage =
            self.constants.entry(words.as_ptr()).or_insert_with(|| Rc::new(Storage::constants(words.clone())));
        Place::whole(storage.clone())
    }

    /// The words that mentioning the variable has yet to make.
    pub fn cost_of_mention(&self, member: usize, id: VariableId) -> usize {
        let global = self.joined.members[member].globals[id].filter(|&index| self.globals[index].is_none());
        global.map_or(0, |index| self.joined.globals.all[index].variable.kind.size())
    }

    pub fn place(&mut self, b: &Builder, member: usize, id: VariableId) -> Result<Place> {
        let storage = match self.joined.members[member].globals[id] {
            None => self.locals[member][id].clone().expect("a declaration comes before its uses"),
            Some(index) => match self.globals[index].clone() {
                Some(storage) => storage,
                None => {
                    let storage = Rc::new(self.global(b, index)?);
                    self.globals[index].insert(storage).clone()
                }
            },
        };
        Ok(Place::whole(storage))
    }

    fn global(&mut self, b: &Builder, index: usize) -> Result<Storage> {
        let (global, stage) = (&self.joined.globals.all[index], self.joined.stage);
        let (variable, size) = (&global.variable, global.variable.kind.size());
        let changing =
            |initial: &dyn Fn(usize) -> Value| Storage::variables((0..size).map(|word| b.global(initial(word))));
        Ok(match (variable.role, stage, &variable.initialiser) {
            (Role::Uniform | Role::BuiltIn(Binding::State(_)), ..) => {
                self.interface.uniforms.storage(&variable.name)?
            }
            (Role::Attribute | Role::BuiltIn(Binding::Input(_)), Stage::Vertex, _) => {
                Storage::Values(self.interface.attributes.add(b, global)?)
            }
            (Role::Varying, Stage::Fragment, _) => Storage::Values(self.interface.varyings.add(b, index, global)?),
            (Role::BuiltIn(Binding::Input(first)), ..) => {
                let ports = (0..size).map(|word| built_in_port(first, word));
                Storage::Values(ports.map(|(slot, component)| b.input(slot, component)).collect())
            }
            // Shaders set only some components of a texture coordinate, and expect no division by zero.
            (Role::BuiltIn(Binding::Output(_)), Stage::Vertex, _) => changing(&|word| b.float((word % 4 == 3).into())),
            (Role::BuiltIn(Binding::Output(Slot::FragmentDepth)), ..) => {
                changing(&|_| b.input(Slot::FragmentCoordinate, 2))
            }
            (.., Initialiser::Constant(words)) if variable.usage.is_written => {
                changing(&|word| b.constant(words[word]))
            }
            (.., Initialiser::Constant(words)) => Storage::constants(words.clone()),
            (Role::Global, ..) if belongs_in_memory(variable) => memory(b, size),
            _ => changing(&|_| Value::FALSE),
        })
    }

    /// Gives a local variable a new storage, or a global one its first value. Without a value, it is undefined.
    pub fn declare(&mut self, b: &Builder, member: usize, id: VariableId, value: Option<Vec<Value>>) -> Result {
        let variable = &self.joined.members[member].unit.variables[id];
        let (local, size) = (&mut self.locals[member][id], variable.kind.size());
        let constants: Option<Constant> = match &value {
            Some(values) if variable.usage.is_indexed && !variable.usage.is_written => {
                values.iter().map(|&value| b.constant_of(value)).collect()
            }
            _ => None,
        };
        if variable.role == Role::Local {
            if let Some(words) = constants {
                *local = Some(Rc::new(Storage::constants(words)));
                return Ok(());
            }
            if !belongs_in_memory(variable) {
                let values = value.unwrap_or_else(|| vec![Value::FALSE; size]);
                *local = Some(Rc::new(match variable.usage.is_written {
                    true => Storage::variables(values.into_iter().map(|value| b.variable(value))),
                    false => Storage::Values(values),
                }));
                return Ok(());
            }
            if !matches!(local.as_deref(), Some(Storage::Memory { .. })) {
                *local = Some(Rc::new(memory(b, size)));
            }
        }
        if let Some(values) = value {
            self.place(b, member, id)?.write(b, &values);
        }
        Ok(())
    }

    /// Gives a local variable another storage, and returns the one that it had.
    pub fn replace(&mut self, member: usize, id: VariableId, storage: Option<Rc<Storage>>) -> Option<Rc<Storage>> {
        std::mem::replace(&mut self.locals[member][id], storage)
    }

    /// The built-in outputs that have been written, and then `varyings`.
    pub fn outputs(&self, b: &Builder, varyings: &[GlobalWord]) -> Vec<Output> {
        let mut outputs = Vec::new();
        for (global, storage) in self.joined.globals.all.iter().zip(&self.globals) {
            if let (Role::BuiltIn(Binding::Output(first)), Some(Storage::Variables(words))) =
                (global.variable.role, storage.as_deref())
            {
                let written =
                    words.chunks(4).enumerate().filter(|(_, words)| words.iter().any(|word| word.is_written.get()));
                for (element, words) in written {
                    outputs.extend(words.iter().enumerate().map(|(component, word)| {
                        let (slot, component) = built_in_port(first, element * 4 + component);
                        Output { slot, component, value: b.load(word.variable) }
                    }));
                }
            }
        }
        for (index, &GlobalWord { global, word }) in varyings.iter().enumerate() {
            let read = |storage: Rc<Storage>| Place::whole(storage).part(word, 1).read(b)[0];
            let ((slot, component), value) = (port(index), self.globals[global].clone().map_or(Value::FALSE, read));
            outputs.push(Output { slot, component, value });
        }
        outputs
    }
}
