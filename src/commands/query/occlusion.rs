//! Occlusion queries. A query's result is ready as soon as it ends.

use crate::{
    commands::{
        self, Which, buffer,
        c_types::{CType, Values},
        non_negative,
        setting::unknown_name,
        unaccepted,
    },
    context::{
        Context, Result,
        bindings::{ActiveQuery, Query},
        error, require,
    },
    gl::{self, Features, Name},
};
use bytemuck::Pod;

fn check_target(gl: &Context, target: u32) -> Result {
    let needs = match target {
        gl::SAMPLES_PASSED => Features::NONE,
        gl::ANY_SAMPLES_PASSED => Features::V3_3,
        gl::ANY_SAMPLES_PASSED_CONSERVATIVE => Features::V4_3,
        _ => return Err(unaccepted(target, "target")),
    };
    gl.need(needs, gl::INVALID_ENUM, Name(target))
}

fn new(target: u32) -> Query {
    Query { target, samples: 0, label: Vec::new() }
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.queries.named, count)
}

pub fn create(gl: &mut Context, target: u32, count: i32) -> Result<Vec<u32>> {
    check_target(gl, target)?;
    Ok(gl.queries.named.create(non_negative(count, "n")?, |_| new(target))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.queries.named.get(name).is_some())
}

/// Deleting the active query ends it: see `docs/differences.md`.
pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    gl.queries.active.take_if(|active| names.contains(&active.name));
    names.iter().for_each(|&name| drop(gl.queries.named.remove(name)));
    Ok(())
}

pub fn begin(gl: &mut Context, target: u32, name: u32) -> Result {
    check_target(gl, target)?;
    require!(name != 0, INVALID_OPERATION, "0 is not the name of a query");
    require!(gl.queries.active.is_none(), INVALID_OPERATION, "another occlusion query is active");
    match gl.queries.named.get(name) {
        Some(query) => {
            require!(query.target == target, INVALID_OPERATION, "query {name} is for {}", Name(query.target))
        }
        None => {
            commands::check_bindable(gl, &gl.queries.named, name)?;
            gl.queries.named.insert(name, new(target));
        }
    }
    gl.finish_drawing();
    gl.queries.active = Some(ActiveQuery { name, target, start: gl.renderer.samples_passed() });
    Ok(())
}

pub fn end(gl: &mut Context, target: u32) -> Result {
    check_target(gl, target)?;
    let active = gl.queries.active.take_if(|active| active.target == target);
    let active = active.ok_or_else(|| error!(INVALID_OPERATION, "no query is active for {}", Name(target)))?;
    gl.finish_drawing();
    if let Some(query) = gl.queries.named.get_mut(active.name) {
        let samples = gl.renderer.samples_passed() - active.start;
        query.samples = if target == gl::SAMPLES_PASSED { samples } else { samples.min(1) };
    }
    Ok(())
}

pub fn target_parameter(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    check_target(gl, target)?;
    match name {
        gl::CURRENT_QUERY => {
            Ok(gl.queries.active.filter(|active| active.target == target).map_or(0, |a| a.name).into())
        }
        gl::QUERY_COUNTER_BITS => Ok(if target == gl::SAMPLES_PASSED { u64::BITS } else { 1 }.into()),
        _ => Err(unknown_name(name)),
    }
}

/// While a query buffer is bound, `place` is an offset into that, and there are no values for the program's memory.
pub fn parameter<T: CType + Pod>(gl: &mut Context, query: u32, name: u32, place: *mut T) -> Result<Values> {
    if !buffer::is_bound(gl, gl::QUERY_BUFFER) {
        return value(gl, query, name);
    }
    store::<T>(gl, query, name, Which::Bound(gl::QUERY_BUFFER), place.addr() as isize).map(|()| Values::of([0; 0]))
}

/// Puts the value in a buffer, as a `T`.
pub fn store<T: CType + Pod>(gl: &mut Context, query: u32, name: u32, which: Which, offset: isize) -> Result {
    let (value, handle) = (value(gl, query, name)?, buffer::find(gl, which)?);
    let (start, buffer) = (non_negative(offset, "offset")?, gl.objects.key.rw(&handle));
    require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "query buffer {} is mapped", buffer.name);
    let place = buffer.bytes.get_mut(start..start + size_of::<T>());
    let place = place.ok_or_else(|| error!(INVALID_OPERATION, "offset {offset} leaves no room in the query buffer"))?;
    place.copy_from_slice(bytemuck::bytes_of(&T::from_query(value.items[0], value.scale)));
    Ok(())
}

fn value(gl: &Context, query: u32, name: u32) -> Result<Values> {
    let found = gl.queries.named.get(query).filter(|_| gl.queries.active.is_none_or(|active| active.name != query));
    let found = found.ok_or_else(|| error!(INVALID_OPERATION, "query {query} does not exist or is still active"))?;
    match name {
        gl::QUERY_RESULT => Ok(found.samples.into()),
        gl::QUERY_RESULT_NO_WAIT if gl.has(Features::V4_4) => Ok(found.samples.into()),
        gl::QUERY_RESULT_AVAILABLE => Ok(true.into()),
        gl::QUERY_TARGET if gl.has(Features::ARB_DIRECT_STATE_ACCESS) => Ok(found.target.into()),
        _ => Err(unknown_name(name)),
    }
}
