//! The properties of a program's resources (OpenGL 4.5, table 7.2).

use super::{
    interface::{Interface, Resource, Resources},
    stages::STAGES,
    type_names::type_name,
};
use crate::{
    commands::unaccepted,
    context::{Result, refuse},
    gl::{self, Name},
    glsl::{
        ActiveBlock, ActiveUniform, ActiveVariable, BlockMember, Home, Linked, RecordedVarying, Stages, WORD_BYTES,
    },
};

/// What does not apply to one resource, but does to others of its kind, is -1.
pub fn or_minus_one(value: Option<usize>) -> i32 {
    value.map_or(-1, |value| value as i32)
}

fn is_property(name: u32) -> bool {
    (gl::NAME_LENGTH..=gl::LOCATION_INDEX).contains(&name)
        || (gl::LOCATION_COMPONENT..=gl::TRANSFORM_FEEDBACK_BUFFER_STRIDE).contains(&name)
        || matches!(name, gl::IS_PER_PATCH | gl::NUM_COMPATIBLE_SUBROUTINES | gl::COMPATIBLE_SUBROUTINES)
}

impl Resources<'_> {
    pub fn property(self, index: u32, name: u32) -> Result<Vec<i32>> {
        let resource = self.get(index)?;
        let linked = &self.code.expect("it has a resource").linked;
        let list = members(resource, linked)
            .filter(|_| name == gl::ACTIVE_VARIABLES)
            .or_else(|| compatible(resource).filter(|_| name == gl::COMPATIBLE_SUBROUTINES));
        match list
            .map(|list| list.into_iter().map(|index| index as i32).collect())
            .or_else(|| Some(vec![self.single(resource, name, linked)?]))
        {
            Some(values) => Ok(values),
            None if is_property(name) => {
                refuse!(INVALID_OPERATION, "the resources of this interface have no {}", Name(name))
            }
            None => Err(unaccepted(name, "the property")),
        }
    }

    /// Nothing if its kind has no such property.
    fn single(self, resource: Resource, name: u32, linked: &Linked) -> Option<i32> {
        if let Some(row) = STAGES.iter().find(|row| row.references == name) {
            return Some(stages(resource)?.contains(row.stage).into());
        }
        let value = match (name, resource) {
            (gl::NAME_LENGTH, _) if self.interface.has_names() => Some(resource.name().len() + 1),
            (gl::NUM_ACTIVE_VARIABLES, _) => Some(members(resource, linked)?.len()),
            (gl::NUM_COMPATIBLE_SUBROUTINES, _) => Some(compatible(resource)?.len()),
            (_, Resource::FeedbackVarying(varying)) => of_recorded(varying, name, linked)?,
            (gl::TYPE, _) => Some(type_name(resource.leaf()?.kind) as usize),
            (gl::ARRAY_SIZE, Resource::SubroutineUniform(uniform)) => uniform.array_length.or(Some(1)),
            (gl::ARRAY_SIZE, _) => resource.leaf()?.array_length.or(Some(1)),
            (gl::LOCATION, Resource::SubroutineUniform(uniform)) => Some(uniform.location),
            (_, Resource::Uniform(uniform)) => of_uniform(uniform, name)?,
            (_, Resource::BufferVariable(ActiveUniform { home: Home::Block(member), .. })) => match name {
                gl::TOP_LEVEL_ARRAY_SIZE => Some(member.top_length),
                gl::TOP_LEVEL_ARRAY_STRIDE => Some(member.top_stride),
                _ => Some(of_member(member, name)?),
            },
            (gl::LOCATION_INDEX, Resource::Variable(variable, _)) if self.interface == Interface::Output => {
                variable.index
            }
            (_, Resource::Variable(variable, _)) => of_variable(variable, name)?,
            (gl::BUFFER_BINDING, Resource::Block(_, binding) | Resource::FeedbackBuffer(binding)) => Some(binding),
            (gl::BUFFER_DATA_SIZE, Resource::Block(block, _)) => Some(block.bytes),
            (gl::TRANSFORM_FEEDBACK_BUFFER_STRIDE, Resource::FeedbackBuffer(binding)) => {
                Some(linked.feedback_buffers[binding].words.len() * WORD_BYTES)
            }
            _ => return None,
        };
        Some(or_minus_one(value))
    }
}

fn stages(resource: Resource) -> Option<Stages> {
    match resource {
        Resource::Uniform(&ActiveUniform { stages, .. })
        | Resource::BufferVariable(&ActiveUniform { stages, .. })
        | Resource::Block(&ActiveBlock { stages, .. }, _) => Some(stages),
        Resource::Variable(_, stage) => Some(Stages::default().with(stage)),
        _ => None,
    }
}

/// The indices of those in a block or a buffer.
pub fn members(resource: Resource, linked: &Linked) -> Option<Vec<usize>> {
    match resource {
        Resource::Block(block, _) => Some(block.members.clone()),
        Resource::FeedbackBuffer(binding) => {
            let varyings = linked.feedback_varyings.iter().enumerate();
            Some(
                varyings
                    .filter(|(_, varying)| varying.buffer == binding && varying.length > 0)
                    .map(|(index, _)| index)
                    .collect(),
            )
        }
        _ => None,
    }
}

pub fn compatible(resource: Resource) -> Option<Vec<usize>> {
    if let Resource::SubroutineUniform(uniform) = resource { Some(uniform.compatible.clone()) } else { None }
}

/// The outer nothing is for a name that is no such property, as in the next two.
fn of_uniform(ActiveUniform { leaf, home, .. }: &ActiveUniform, name: u32) -> Option<Option<usize>> {
    Some(match (name, *home) {
        (gl::LOCATION, Home::Words { location, .. }) => Some(location),
        (gl::ATOMIC_COUNTER_BUFFER_INDEX, Home::Counter { buffer, .. }) => Some(buffer),
        (gl::LOCATION | gl::ATOMIC_COUNTER_BUFFER_INDEX, _) => None,
        (_, Home::Block(member)) => Some(of_member(&member, name)?),
        (gl::OFFSET, Home::Counter { offset, .. }) => Some(offset),
        (gl::ARRAY_STRIDE, Home::Counter { .. }) => Some(leaf.array_length.map_or(0, |_| WORD_BYTES)),
        (gl::MATRIX_STRIDE, Home::Counter { .. }) | (gl::IS_ROW_MAJOR, _) => Some(0),
        (gl::BLOCK_INDEX | gl::OFFSET | gl::ARRAY_STRIDE | gl::MATRIX_STRIDE, _) => None,
        _ => return None,
    })
}

fn of_variable(variable: &ActiveVariable, name: u32) -> Option<Option<usize>> {
    Some(match name {
        gl::LOCATION => variable.location,
        gl::LOCATION_COMPONENT => Some(variable.component),
        gl::IS_PER_PATCH => Some(variable.is_patch.into()),
        _ => return None,
    })
}

fn of_recorded(varying: &RecordedVarying, name: u32, linked: &Linked) -> Option<Option<usize>> {
    let is_recorded = varying.length > 0;
    Some(match name {
        gl::TYPE => Some(varying.kind.map_or(gl::NONE, type_name) as usize),
        gl::ARRAY_SIZE => Some(varying.length),
        gl::OFFSET => is_recorded.then_some(varying.offset),
        gl::TRANSFORM_FEEDBACK_BUFFER_INDEX => {
            linked.feedback_bindings().position(|binding| is_recorded && binding == varying.buffer)
        }
        _ => return None,
    })
}

fn of_member(member: &BlockMember, name: u32) -> Option<usize> {
    Some(match name {
        gl::BLOCK_INDEX => member.block,
        gl::OFFSET => member.offset,
        gl::ARRAY_STRIDE => member.array_stride,
        gl::MATRIX_STRIDE => member.matrix_stride,
        gl::IS_ROW_MAJOR => member.is_row_major.into(),
        _ => return None,
    })
}
