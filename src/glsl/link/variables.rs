//! Chooses a storage for each variable of a stage, and collects the stage's outputs.

use super::{
    attributes::Attributes, blocks::Blocks, globals::GlobalWord, inputs, joined::Joined, place::Place, ports::Tie,
    records::Records, site::Result, storage::Storage, subroutines::Choices, uniforms::Uniforms, varyings::Varyings,
};
use crate::{
    glsl::{
        builtin::{self, Binding},
        code::{Constant, VariableId},
        role::Role,
        unit::{Initialiser, Variable},
    },
    shader::{Builder, Output, Slot, Stage, Value},
};
use std::{collections::HashMap, rc::Rc};

/// Up to this size, choosing among an array's words is quicker than keeping them in memory.
const MOST_CHOSEN_WORDS: usize = 8;

/// How a program meets the world.
pub struct Interface<'a> {
    pub uniforms: Uniforms<'a>,
    pub uniform_blocks: Blocks<'a>,
    pub storage_blocks: Blocks<'a>,
    pub attributes: Attributes<'a>,

    // Of the stage that is being lowered.
    pub varyings: Varyings,
    pub records: Records,
    /// By the global of a subroutine uniform.
    pub choices: HashMap<usize, Choices>,
}

pub struct Variables<'s, 'a> {
    joined: &'s Joined<'a>,
    pub interface: &'s mut Interface<'a>,
    /// By global, for those that are interpolated anew: their words as they come in.
    as_they_come: HashMap<usize, Vec<Value>>,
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

impl<'s, 'a> Variables<'s, 'a> {
    pub fn new(joined: &'s Joined<'a>, interface: &'s mut Interface<'a>) -> Self {
        let locals = joined.members.iter().map(|member| vec![None; member.unit.variables.len()]).collect();
        Self {
            joined,
            interface,
            as_they_come: HashMap::new(),
            globals: vec![None; joined.globals.all.len()],
            locals,
            constants: HashMap::new(),
        }
    }

    pub fn constant(&mut self, words: &Constant) -> Place {
        let storage =
            self.constants.entry(words.as_ptr()).or_insert_with(|| Rc::new(Storage::constants(words.clone())));
        Place::whole(storage.clone())
    }

    /// The words that mentioning the global has yet to make.
    pub fn cost_of_mention(&self, global: usize) -> usize {
        let is_ready = self.globals[global].is_some() || self.joined.variable(global).role == Role::Buffer;
        if is_ready { 0 } else { self.joined.size_of(global) }
    }

    pub fn place(&mut self, b: &Builder, member: usize, id: VariableId) -> Result<Place> {
        match self.joined.members[member].globals[id] {
            None => Ok(Place::whole(self.locals[member][id].clone().expect("a declaration comes before its uses"))),
            Some(global) => self.place_of_global(b, global),
        }
    }

    pub fn place_of_global(&mut self, b: &Builder, global: usize) -> Result<Place> {
        let storage = match self.globals[global].clone() {
            Some(storage) => storage,
            None => {
                let storage = Rc::new(self.global(b, global)?);
                self.globals[global].insert(storage).clone()
            }
        };
        Ok(Place::whole(storage))
    }

    fn global(&mut self, b: &Builder, index: usize) -> Result<Storage> {
        let (global, stage) = (&self.joined.globals.all[index], self.joined.stage);
        let (variable, size) = (&global.variable, self.joined.size_of(index));
        let changing =
            |initial: &dyn Fn(usize) -> Value| Storage::variables((0..size).map(|word| b.global(initial(word))));
        if let Some(storage) = self.interface.records.storage(b, self.joined, index) {
            return Ok(storage);
        }
        Ok(match (variable.role, stage, &variable.initialiser) {
            (Role::Buffer, ..) => {
                self.interface.storage_blocks.storage(self.joined, variable.interface.expect("it is a member"), index)
            }
            (Role::Uniform | Role::BuiltIn(Binding::State(_)), ..) => match variable.interface {
                Some(interface) => self.interface.uniform_blocks.storage(self.joined, interface, index),
                None => self.interface.uniforms.storage(&variable.name)?,
            },
            (Role::Input | Role::BuiltIn(Binding::Input(_)), Stage::Vertex, _) => {
                Storage::Values(self.interface.attributes.add(b, index, global)?)
            }
            (Role::Input, ..) => Storage::Values(self.varying(b, index)?),
            (Role::BuiltIn(Binding::Derived(which)), ..) => {
                Storage::Values(inputs::derived(b, which, &self.joined.layout))
            }
            (Role::BuiltIn(Binding::Input(Slot::FragmentCoordinate)), ..) => {
                let conventions = self.joined.declared.conventions.declared().copied().unwrap_or_default();
                Storage::Values(inputs::fragment_coordinate(b, conventions))
            }
            (Role::BuiltIn(Binding::Input(first)), ..) => {
                let input = |word: usize| {
                    let (vertex, (slot, component)) =
                        (word / variable.kind.size(), builtin::port(first, word % variable.kind.size()));
                    b.input_of_vertex(vertex as u8, slot, component)
                };
                Storage::Values((0..size).map(input).collect())
            }
            // Shaders set only some components of a texture coordinate, and expect no division by zero.
            (Role::BuiltIn(binding @ Binding::Output(_)), Stage::Vertex | Stage::Evaluation | Stage::Geometry, _)
                if !binding.is_distances() =>
            {
                changing(&|word| b.float((word % 4 == 3).into()))
            }
            (Role::BuiltIn(Binding::Output(Slot::FragmentDepth)), ..) => {
                changing(&|_| b.input(Slot::FragmentCoordinate, 2))
            }
            (Role::BuiltIn(Binding::Output(Slot::SampleMask)), ..) => changing(&|_| Value::TRUE),
            (.., Initialiser::Constant(words)) if variable.usage.is_written => {
                changing(&|word| b.constant(words[word]))
            }
            (.., Initialiser::Constant(words)) => Storage::constants(words.clone()),
            (Role::Global, ..) if belongs_in_memory(variable) => memory(b, size),
            _ => changing(&|_| Value::FALSE),
        })
    }

    fn varying(&mut self, b: &Builder, global: usize) -> Result<Vec<Value>> {
        let (variable, words) = (self.joined.variable(global), self.interface.varyings.add(b, self.joined, global)?);
        if !variable.usage.is_interpolated_at {
            return Ok(words);
        }
        self.as_they_come.insert(global, words.clone());
        Ok(if variable.passage.interpolation.is_centroid {
            self.interpolated(b, global, inputs::to_centroid(b))
        } else {
            words
        })
    }

    /// All the words of an input, at an offset from the pixel's centre.
    pub fn interpolated(&self, b: &Builder, global: usize, offset: [Value; 2]) -> Vec<Value> {
        inputs::interpolate(
            b,
            &self.as_they_come[&global],
            self.joined.variable(global).passage.interpolation.method,
            offset,
        )
    }

    /// Gives a local variable a new storage. Without a value, it is undefined.
    pub fn declare(&mut self, b: &Builder, member: usize, id: VariableId, value: Option<Vec<Value>>) {
        let variable = &self.joined.members[member].unit.variables[id];
        let (local, size) = (&mut self.locals[member][id], variable.kind.size());
        let constants: Option<Constant> = match &value {
            Some(values) if variable.usage.is_indexed && !variable.usage.is_written => {
                values.iter().map(|&value| b.constant_of(value)).collect()
            }
            _ => None,
        };
        if let Some(words) = constants {
            *local = Some(Rc::new(Storage::constants(words)));
        } else if belongs_in_memory(variable) {
            let storage = local.take().filter(|storage| matches!(**storage, Storage::Memory { .. }));
            let storage = local.insert(storage.unwrap_or_else(|| Rc::new(memory(b, size))));
            Place::whole(storage.clone()).write(b, &value.unwrap_or_default());
        } else {
            let values = value.unwrap_or_else(|| vec![Value::FALSE; size]);
            *local = Some(Rc::new(match variable.usage.is_written {
                true => Storage::variables(values.into_iter().map(|value| b.variable(value))),
                false => Storage::Values(values),
            }));
        }
    }

    /// Gives a local variable another storage, and returns the one that it had.
    pub fn replace(&mut self, member: usize, id: VariableId, storage: Option<Rc<Storage>>) -> Option<Rc<Storage>> {
        std::mem::replace(&mut self.locals[member][id], storage)
    }

    /// The elements of built-in outputs that have been written so far.
    pub fn written_built_ins(&self) -> Vec<Tie> {
        let mut exports = Vec::new();
        for (global, storage) in self.globals.iter().enumerate() {
            if let (Role::BuiltIn(Binding::Output(first)), Some(Storage::Variables(words))) =
                (self.joined.globals.all[global].variable.role, storage.as_deref())
            {
                let is_written = |word: &usize| words[word / 4 * 4..].iter().take(4).any(|word| word.is_written.get());
                let written = (0..words.len()).filter(is_written);
                exports.extend(written.map(|word| Tie::built_in(GlobalWord { global, word }, first)));
            }
        }
        exports
    }

    /// What it holds by now. A global that has not been mentioned is zero.
    pub fn output(&self, b: &Builder, Tie { word, slot, component }: Tie) -> Output {
        let read = |storage: Rc<Storage>| Place::whole(storage).part(word.word, 1).read(b)[0];
        Output { slot, component, value: self.globals[word.global].clone().map_or(Value::FALSE, read) }
    }
}
