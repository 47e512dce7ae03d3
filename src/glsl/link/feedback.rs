//! Finds the varyings that transform feedback is to record (OpenGL 3.3, section 2.11.6).

use super::{
    globals::GlobalWord,
    joined::Joined,
    site::{Result, error_of_program},
    varyings::{Export, too_many},
};
use crate::{
    glsl::{
        builtin::{self, Binding},
        interface::Instances,
        messages::Short,
        reflection::{LinkOptions, RecordedVarying},
        role::Role,
        types::Type,
    },
    shader::{
        FeedbackBuffer, Slot,
        limits::{MAX_FEEDBACK_BUFFERS, MAX_FEEDBACK_COMPONENTS, MAX_VARYING_COMPONENTS},
    },
};
use std::collections::HashSet;

#[derive(Clone, Copy)]
enum Whole {
    BuiltIn(Slot),
    Global(usize),
}

/// An output, or a part of one.
struct Part {
    whole: Whole,
    first_word: usize,
    kind: Type,
}

/// Adds to `exports` the words that no later stage reads.
pub fn record(
    joined: &Joined,
    options: &LinkOptions,
    exports: &mut Vec<Export>,
) -> Result<(Vec<RecordedVarying>, Vec<FeedbackBuffer>)> {
    let (mut varyings, mut buffers, mut recorded) = (Vec::new(), Vec::<FeedbackBuffer>::new(), HashSet::new());
    for name in &options.feedback_varyings {
        let refuse =
            |why: &str| error_of_program(&format!("transform feedback cannot record `{}`: {why}", Short(name)));
        let stage = joined.stage.name();
        let part = find(joined, name).ok_or_else(|| refuse(&format!("the {stage} shader has no such output")))?;
        let kind = part.kind.without_array().basic().ok_or_else(|| refuse("its fields must be named one by one"))?;
        if options.separate_feedback || buffers.is_empty() {
            buffers.push(FeedbackBuffer::default());
        }
        if buffers.len() > MAX_FEEDBACK_BUFFERS {
            return Err(refuse(&format!("the limit is {MAX_FEEDBACK_BUFFERS} buffers")));
        }
        let buffer = &mut buffers.last_mut().expect("there is one by now").words;
        if buffer.len() + part.kind.size() > MAX_FEEDBACK_COMPONENTS {
            return Err(refuse(&format!("the limit is {MAX_FEEDBACK_COMPONENTS} components")));
        }
        for word in part.first_word..part.first_word + part.kind.size() {
            let port = match part.whole {
                Whole::BuiltIn(first) => builtin::port(first, word),
                Whole::Global(global) => export(joined, GlobalWord { global, word }, exports)?,
            };
            if !recorded.insert(port) {
                return Err(refuse("it is named twice"));
            }
            buffer.push(Some(port));
        }
        varyings.push(RecordedVarying { name: name.clone(), kind, array_length: part.kind.array_length() });
    }
    Ok((varyings, buffers))
}

/// Where the stage puts this word out.
fn export(joined: &Joined, source: GlobalWord, exports: &mut Vec<Export>) -> Result<(Slot, u8)> {
    if let Some(known) = exports.iter().find(|export| export.source == source) {
        return Ok((known.slot, known.component));
    }
    if exports.len() == MAX_VARYING_COMPONENTS {
        return too_many(&joined.globals.all[source.global]);
    }
    let new = Export::varying(source, exports.last().and_then(Export::index).map_or(0, |last| last + 1));
    exports.push(new);
    Ok((new.slot, new.component))
}

/// Such as `colour`, `gl_ClipDistance[1]` or `Vertex.lights[0].position`.
fn find(joined: &Joined, mut path: &str) -> Option<Part> {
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
    let instance = match outputs.instances {
        Instances::Unnamed => return None,
        Instances::One => 0,
        Instances::Array(length) => take_index(path, length?)?,
    };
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
