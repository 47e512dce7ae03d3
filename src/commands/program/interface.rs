//! The lists of a program's active resources, which all the queries about them read (OpenGL 4.5, section 7.3.1).

use super::stages::{STAGES, StageNames};
use crate::{
    commands::unaccepted,
    context::{Context, Result, error},
    gl::{self, Features},
    glsl::{ActiveBlock, ActiveUniform, ActiveVariable, Leaf, RecordedVarying, SubroutineUniform, find_element},
    objects::{Program, ProgramCode},
    shader::Stage,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interface {
    Uniform,
    UniformBlock,
    CounterBuffer,
    Input,
    Output,
    FeedbackVarying,
    FeedbackBuffer,
    BufferVariable,
    StorageBlock,
    Subroutine(Stage),
    SubroutineUniform(Stage),
}

impl Interface {
    pub fn new(gl: &Context, name: u32) -> Result<Self> {
        let of_stage = |row: &StageNames| match name {
            _ if name == row.subroutine => Some(Self::Subroutine(row.stage)),
            _ => (name == row.subroutine_uniform).then_some(Self::SubroutineUniform(row.stage)),
        };
        Ok(match name {
            gl::UNIFORM => Self::Uniform,
            gl::UNIFORM_BLOCK => Self::UniformBlock,
            gl::ATOMIC_COUNTER_BUFFER => Self::CounterBuffer,
            gl::PROGRAM_INPUT => Self::Input,
            gl::PROGRAM_OUTPUT => Self::Output,
            gl::TRANSFORM_FEEDBACK_VARYING => Self::FeedbackVarying,
            gl::TRANSFORM_FEEDBACK_BUFFER if gl.has(Features::ARB_ENHANCED_LAYOUTS) => Self::FeedbackBuffer,
            gl::BUFFER_VARIABLE => Self::BufferVariable,
            gl::SHADER_STORAGE_BLOCK => Self::StorageBlock,
            _ => STAGES.iter().find_map(of_stage).ok_or_else(|| unaccepted(name, "programInterface"))?,
        })
    }

    pub fn has_names(self) -> bool {
        !matches!(self, Self::CounterBuffer | Self::FeedbackBuffer)
    }
}

#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Uniform(&'a ActiveUniform),
    BufferVariable(&'a ActiveUniform),
    /// With the binding that it has now.
    Block(&'a ActiveBlock, usize),
    /// With the stage that has it.
    Variable(&'a ActiveVariable, Stage),
    FeedbackVarying(&'a RecordedVarying),
    /// By binding point.
    FeedbackBuffer(usize),
    Subroutine(&'a str),
    SubroutineUniform(&'a SubroutineUniform),
}

impl<'a> Resource<'a> {
    pub fn leaf(self) -> Option<&'a Leaf> {
        match self {
            Self::Uniform(ActiveUniform { leaf, .. })
            | Self::BufferVariable(ActiveUniform { leaf, .. })
            | Self::Variable(ActiveVariable { leaf, .. }, _) => Some(leaf),
            _ => None,
        }
    }

    /// Its name with no final subscript, and its length if it is an array.
    pub fn stem(self) -> (&'a str, Option<usize>) {
        match self {
            Self::Block(ActiveBlock { name, .. }, _) | Self::FeedbackVarying(RecordedVarying { name, .. }) => {
                (name, None)
            }
            Self::Subroutine(name) => (name, None),
            Self::SubroutineUniform(uniform) => (&uniform.name, uniform.array_length),
            _ => self.leaf().map_or(("", None), |leaf| (&leaf.name, leaf.array_length)),
        }
    }

    /// An array has the name of its first element.
    pub fn name(self) -> String {
        let (stem, length) = self.stem();
        [stem, length.map_or("", |_| "[0]")].concat()
    }
}

/// Those of one interface. A program that is not linked has none.
#[derive(Clone, Copy)]
pub struct Resources<'a> {
    pub code: Option<&'a ProgramCode>,
    pub interface: Interface,
}

impl<'a> Resources<'a> {
    pub fn of(program: &'a Program, interface: Interface) -> Self {
        Self { code: program.linked_code(), interface }
    }

    /// The inputs, if they are those of a vertex shader.
    pub fn attributes(program: &'a Program) -> Self {
        Self {
            code: program.linked_code().filter(|code| code.linked.stages.vertex.is_some()),
            interface: Interface::Input,
        }
    }

    fn at(self, index: usize) -> Option<Resource<'a>> {
        let ProgramCode { linked, uniforms, .. } = self.code?;
        let mut stages = linked.stages.present().map(|(stage, _)| stage);
        Some(match self.interface {
            Interface::Uniform => Resource::Uniform(linked.uniforms.get(index)?),
            Interface::BufferVariable => Resource::BufferVariable(linked.buffer_variables.get(index)?),
            Interface::UniformBlock => Resource::Block(linked.blocks.get(index)?, uniforms.block_bindings[index]),
            Interface::StorageBlock => {
                Resource::Block(linked.storage_blocks.get(index)?, uniforms.storage_bindings[index])
            }
            Interface::CounterBuffer => {
                linked.counter_buffers.get(index).map(|buffer| Resource::Block(buffer, buffer.binding))?
            }
            Interface::Input => Resource::Variable(linked.inputs.get(index)?, stages.next()?),
            Interface::Output => Resource::Variable(linked.outputs.get(index)?, stages.next_back()?),
            Interface::FeedbackVarying => Resource::FeedbackVarying(linked.feedback_varyings.get(index)?),
            Interface::FeedbackBuffer => Resource::FeedbackBuffer(linked.feedback_bindings().nth(index)?),
            Interface::Subroutine(stage) => {
                Resource::Subroutine(linked.subroutines[stage].names.get(index)?.as_deref().unwrap_or(""))
            }
            Interface::SubroutineUniform(stage) => {
                Resource::SubroutineUniform(linked.subroutines[stage].uniforms.get(index)?)
            }
        })
    }

    pub fn iter(self) -> impl Iterator<Item = Resource<'a>> {
        (0..).map_while(move |index| self.at(index))
    }

    pub fn count(self) -> usize {
        self.iter().count()
    }

    pub fn get(self, index: u32) -> Result<Resource<'a>> {
        self.at(index as usize)
            .ok_or_else(|| error!(INVALID_VALUE, "index {index} is past the {} active ones", self.count()))
    }

    /// With its terminator, or 0 if there is none.
    pub fn longest_name(self) -> usize {
        self.iter().map(|resource| resource.name().len() + 1).max().unwrap_or(0)
    }

    /// That of the one with this name, which may leave out a final `[0]`, or else `GL_INVALID_INDEX`.
    pub fn index_of(self, wanted: &str) -> u32 {
        let has_name = |resource: Resource| match resource.stem() {
            (stem, _) if stem == wanted => !stem.is_empty(),
            (stem, Some(_)) => wanted.strip_suffix("[0]") == Some(stem),
            (stem, None) => stem.strip_suffix("[0]") == Some(wanted),
        };
        self.iter().position(has_name).map_or(gl::INVALID_INDEX, |index| index as u32)
    }

    /// The one that a name means, and which element of it.
    pub fn find(self, name: &str) -> Option<(Resource<'a>, usize)> {
        find_element(name, |name| {
            self.iter().find(|resource| resource.stem().0 == name).map(|resource| (resource, resource.stem().1))
        })
    }

    pub fn location_of(self, name: &str) -> Option<usize> {
        if self.interface == Interface::Uniform {
            return self.code?.find_uniform(name);
        }
        match self.find(name)? {
            (Resource::Variable(variable, _), element) => {
                Some(variable.location? + element * variable.locations_per_element)
            }
            (Resource::SubroutineUniform(uniform), element) => Some(uniform.location + element),
            _ => None,
        }
    }
}
