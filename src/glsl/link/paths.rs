//! Finds the part of an output that a name given to `glTransformFeedbackVaryings` stands for.

use super::joined::Joined;
use crate::{
    glsl::{
        builtin::{self, Binding},
        role::Role,
        types::Type,
    },
    shader::Slot,
};

#[derive(Clone, Copy)]
pub enum Whole {
    BuiltIn(Slot),
    Global(usize),
}

/// An output, or a part of one.
pub struct Part {
    pub whole: Whole,
    pub first_word: usize,
    pub kind: Type,
}

/// Such as `colour`, `gl_ClipDistance[1]` or `Vertex.lights[0].position`.
pub fn find(joined: &Joined, mut path: &str) -> Option<Part> {
    let name = take_name(&mut path);
    let mut part = find_variable(joined, name).or_else(|| find_member(joined, name, &mut path))?;
    while !path.is_empty() {
        let (offset, kind) = match &part.kind {
            Type::Array(array) => (take_index(&mut path, array.length?)? * array.element.size(), &array.element),
            Type::Structure(structure) => {
                structure.field(take_field(&mut path)?).map(|field| (field.offset, &field.kind))?
            }
            _ => return None,
        };
        part = Part { first_word: part.first_word + offset, kind: kind.clone(), ..part };
    }
    Some(part)
}

fn find_variable(joined: &Joined, name: &str) -> Option<Part> {
    let (whole, kind) = match joined.globals.index_of(name).map(|index| (index, &joined.globals.all[index].variable)) {
        Some((index, variable)) => match variable.role {
            Role::Output => (Whole::Global(index), &variable.kind),
            Role::BuiltIn(Binding::Output(slot)) => (Whole::BuiltIn(slot), &variable.kind),
            _ => return None,
        },
        None => builtin::variable(name).find_map(|row| match row.binding {
            Binding::Output(slot) if joined.has(row.availability) && !row.kind.lacks_length() => {
                Some((Whole::BuiltIn(slot), &row.kind))
            }
            _ => None,
        })?,
    };
    Some(Part { whole, first_word: 0, kind: kind.clone() })
}

/// Of the interface block of this name.
fn find_member(joined: &Joined, name: &str, path: &mut &str) -> Option<Part> {
    let outputs = &joined.interfaces.find(Role::Output, name)?.declared;
    if !outputs.instances.is_named {
        return None;
    }
    let instance = outputs
        .instances
        .lengths
        .iter()
        .try_fold(0, |outer, &length| Some(outer * length? + take_index(path, length?)?))?;
    let name = take_field(path)?;
    let &global = outputs.members.iter().find(|&&member| *joined.globals.all[member].variable.name == *name)?;
    let kind = joined.globals.all[global].variable.kind.clone();
    Some(Part { whole: Whole::Global(global), first_word: instance * kind.size(), kind })
}

fn take_name<'a>(path: &mut &'a str) -> &'a str {
    let name;
    (name, *path) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
    name
}

fn take_field<'a>(path: &mut &'a str) -> Option<&'a str> {
    *path = path.strip_prefix('.')?;
    Some(take_name(path))
}

/// It is decimal, with no sign, space or leading zero.
fn take_index(path: &mut &str, length: usize) -> Option<usize> {
    let digits;
    (digits, *path) = path.strip_prefix('[')?.split_once(']')?;
    digits.parse().ok().filter(|&index: &usize| index < length && index.to_string() == digits)
}
