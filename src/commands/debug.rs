//! `glGetError` and the commands of `KHR_debug`.

use super::{non_negative, sync, unaccepted};
use crate::{
    context::{
        Context, Result,
        debug::{Callback, Filter, Group, MAX_GROUP_DEPTH, Message},
        error, require,
    },
    gl::{self, Name},
    objects::ShaderOrProgram,
};
use std::{mem, sync::Arc};

pub type LoggedMessages = Vec<Message>;

pub fn take_error(gl: &mut Context) -> Result<u32> {
    Ok(mem::take(&mut gl.debug.error))
}

/// Software is never reset.
pub fn reset_status(_: &mut Context) -> Result<u32> {
    Ok(gl::NO_ERROR)
}

pub fn set_callback(gl: &mut Context, callback: Option<Callback>, user_parameter: usize) -> Result {
    (gl.debug.callback, gl.debug.user_parameter) = (callback, user_parameter);
    Ok(())
}

fn known(value: u32, is_known: bool, what: &str) -> Result<u32> {
    if is_known { Ok(value) } else { Err(unaccepted(value, what)) }
}

fn any_source(source: u32) -> Result<u32> {
    known(source, matches!(source, gl::DEBUG_SOURCE_API..=gl::DEBUG_SOURCE_OTHER), "source")
}

fn program_source(source: u32) -> Result<u32> {
    known(source, matches!(source, gl::DEBUG_SOURCE_APPLICATION | gl::DEBUG_SOURCE_THIRD_PARTY), "source")
}

fn kind(ty: u32) -> Result<u32> {
    known(
        ty,
        matches!(ty, gl::DEBUG_TYPE_ERROR..=gl::DEBUG_TYPE_OTHER | gl::DEBUG_TYPE_MARKER..=gl::DEBUG_TYPE_POP_GROUP),
        "type",
    )
}

fn severity(level: u32) -> Result<u32> {
    known(
        level,
        matches!(level, gl::DEBUG_SEVERITY_HIGH..=gl::DEBUG_SEVERITY_LOW | gl::DEBUG_SEVERITY_NOTIFICATION),
        "severity",
    )
}

pub fn control(gl: &mut Context, [source, ty, level]: [u32; 3], mut ids: Vec<u32>, enabled: bool) -> Result {
    let unless_any =
        |value: u32, check: fn(u32) -> Result<u32>| (value != gl::DONT_CARE).then(|| check(value)).transpose();
    let (source, kind, severity) =
        (unless_any(source, any_source)?, unless_any(ty, kind)?, unless_any(level, severity)?);
    let ids_allowed = source.is_some() && kind.is_some() && severity.is_none();
    require!(
        ids.is_empty() || ids_allowed,
        INVALID_OPERATION,
        "ids need one source, one type and GL_DONT_CARE as severity"
    );
    ids.sort_unstable();
    let ids = (!ids.is_empty()).then(|| Arc::new(ids));
    gl.debug.add_filter(Filter { pattern: [source, kind, severity], ids, enabled });
    Ok(())
}

pub fn insert(gl: &mut Context, [source, ty, id, level]: [u32; 4], text: Vec<u8>) -> Result {
    gl.debug.post(Message { source: program_source(source)?, kind: kind(ty)?, id, severity: severity(level)?, text });
    Ok(())
}

/// Takes the oldest messages: at most `count`, and no more than `room` bytes of text if the program wants the text.
pub fn take_log(gl: &mut Context, count: u32, room: Option<i32>) -> Result<LoggedMessages> {
    let mut room = room.map_or(Ok(usize::MAX), |room| non_negative(room, "bufSize"))?;
    let fits = |message: &&Message| room.checked_sub(message.text.len() + 1).map(|rest| room = rest).is_some();
    let taken = gl.debug.log.iter().take(count as usize).take_while(fits).count();
    Ok(gl.debug.log.drain(..taken).collect())
}

pub fn push_group(gl: &mut Context, source: u32, id: u32, text: Vec<u8>) -> Result {
    let (source, debug) = (program_source(source)?, &mut gl.debug);
    require!(
        debug.groups.len() + 1 < MAX_GROUP_DEPTH,
        STACK_OVERFLOW,
        "the stack holds {MAX_GROUP_DEPTH} groups already"
    );
    let message =
        Message { source, kind: gl::DEBUG_TYPE_PUSH_GROUP, id, severity: gl::DEBUG_SEVERITY_NOTIFICATION, text };
    debug.post(message.clone());
    debug.groups.push(Group { message, outer_filters: debug.filters.clone() });
    Ok(())
}

pub fn pop_group(gl: &mut Context) -> Result {
    let group = gl.debug.groups.pop().ok_or_else(|| error!(STACK_UNDERFLOW, "no debug group was pushed"))?;
    gl.debug.filters = group.outer_filters;
    gl.debug.post(Message { kind: gl::DEBUG_TYPE_POP_GROUP, ..group.message });
    Ok(())
}

/// Runs `with` on the label of an object.
fn label<R>(gl: &mut Context, kind: u32, name: u32, with: impl FnOnce(&mut Vec<u8>) -> R) -> Result<R> {
    let objects = &mut *gl.objects;
    let found = match kind {
        gl::TEXTURE => objects.textures.get(name).map(|handle| with(&mut objects.key.rw(handle).label)),
        gl::BUFFER => objects.buffers.get(name).map(|handle| with(&mut objects.key.rw(handle).label)),
        gl::RENDERBUFFER => objects.renderbuffers.get(name).map(|handle| with(&mut objects.key.rw(handle).label)),
        gl::SAMPLER => objects.samplers.get(name).map(|handle| with(&mut objects.key.rw(handle).label)),
        gl::FRAMEBUFFER => gl.framebuffers.named.get_mut(name).map(|framebuffer| with(&mut framebuffer.label)),
        gl::VERTEX_ARRAY => gl.arrays.named.get_mut(name).map(|set| with(&mut set.label)),
        gl::TRANSFORM_FEEDBACK => gl.transform_feedback.named.get_mut(name).map(|object| with(&mut object.label)),
        gl::QUERY => gl.queries.named.get_mut(name).map(|query| with(&mut query.label)),
        gl::DISPLAY_LIST if objects.lists.is_used(name) => {
            if objects.lists.get(name).is_none() {
                objects.lists.insert(name, Default::default());
            }
            objects.lists.get(name).map(|list| with(&mut list.label.lock()))
        }
        gl::SHADER | gl::PROGRAM => (objects.programs.find(name, &objects.key))
            .filter(|object| matches!(object, ShaderOrProgram::Shader(_)) == (kind == gl::SHADER))
            .map(|object| with(&mut object.common(&mut objects.key).label)),
        gl::PROGRAM_PIPELINE => gl.program.pipelines.get_mut(name).map(|pipeline| with(&mut pipeline.label)),
        gl::DISPLAY_LIST => None,
        _ => return Err(unaccepted(kind, "identifier")),
    };
    found.ok_or_else(|| error!(INVALID_VALUE, "{name} is not the name of an existing {}", Name(kind)))
}

pub fn set_label(gl: &mut Context, kind: u32, name: u32, text: Vec<u8>) -> Result {
    label(gl, kind, name, |label| *label = text)
}

pub fn get_label(gl: &mut Context, kind: u32, name: u32) -> Result<Vec<u8>> {
    label(gl, kind, name, |label| label.clone())
}

pub fn set_sync_label(gl: &mut Context, sync: usize, text: Vec<u8>) -> Result {
    sync::name(gl, sync).map(|name| gl.objects.syncs.insert(name, text))
}

pub fn get_sync_label(gl: &mut Context, sync: usize) -> Result<Vec<u8>> {
    Ok(gl.objects.syncs.get(sync::name(gl, sync)?).cloned().unwrap_or_default())
}
