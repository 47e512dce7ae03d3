//! Query objects and conditional rendering. A query's result is ready as soon as it ends.

use crate::{
    commands::{
        self, Which, buffer,
        c_types::{CType, Values},
        geometry::transform_feedback::checked_stream,
        non_negative,
        setting::unknown_name,
        unaccepted,
    },
    context::{
        Context, Result, error,
        queries::{ActiveQuery, Counter, Query},
        require,
    },
    gl::{self, Features, Name},
};
use bytemuck::Pod;
use once_cell::sync::Lazy;
use std::time::Instant;

/// The counter behind any target, even `GL_TIMESTAMP`, which cannot begin or end.
fn counter_of(gl: &Context, target: u32, index: u32) -> Result<Counter> {
    let stream = index as usize;
    let (counter, needs) = match target {
        gl::SAMPLES_PASSED => (Counter::Samples, Features::NONE),
        gl::ANY_SAMPLES_PASSED => (Counter::Samples, Features::ARB_OCCLUSION_QUERY2),
        gl::ANY_SAMPLES_PASSED_CONSERVATIVE => (Counter::Samples, Features::ARB_ES3_COMPATIBILITY),
        gl::PRIMITIVES_GENERATED => (Counter::PrimitivesGenerated { stream }, Features::EXT_TRANSFORM_FEEDBACK),
        gl::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN => {
            (Counter::PrimitivesWritten { stream }, Features::EXT_TRANSFORM_FEEDBACK)
        }
        gl::TIME_ELAPSED | gl::TIMESTAMP => (Counter::Nanoseconds, Features::ARB_TIMER_QUERY),
        _ => return Err(unaccepted(target, "target")),
    };
    gl.need(needs, gl::INVALID_ENUM, Name(target))?;
    let has_streams = !matches!(counter, Counter::Samples | Counter::Nanoseconds);
    require!(has_streams || index == 0, INVALID_VALUE, "index is {index}, but {} has no streams", Name(target));
    checked_stream(index).and(Ok(counter))
}

/// Whether the result only says if the counter moved.
fn is_boolean(target: u32) -> bool {
    matches!(target, gl::ANY_SAMPLES_PASSED | gl::ANY_SAMPLES_PASSED_CONSERVATIVE)
}

/// Nanoseconds since the first reading, which keeps them small enough to stay exact on their way through a double.
pub fn timestamp() -> u64 {
    static START: Lazy<Instant> = Lazy::new(Instant::now);
    START.elapsed().as_nanos() as u64 + 1
}

/// The counter's value after all commands so far.
fn read(gl: &mut Context, counter: Counter) -> u64 {
    if matches!(counter, Counter::Samples | Counter::Nanoseconds) {
        gl.finish_drawing();
    }
    match counter {
        Counter::Samples => gl.renderer.samples_passed(),
        Counter::PrimitivesGenerated { stream } => gl.renderer.primitives_generated(stream),
        Counter::PrimitivesWritten { stream } => gl.transform_feedback.primitives_written[stream],
        Counter::Nanoseconds => timestamp(),
    }
}

fn new(target: u32) -> Query {
    Query { target, result: 0, label: Vec::new() }
}

pub fn generate(gl: &mut Context, count: i32) -> Result<Vec<u32>> {
    commands::generate(&mut gl.queries.named, count)
}

pub fn create(gl: &mut Context, target: u32, count: i32) -> Result<Vec<u32>> {
    counter_of(gl, target, 0)?;
    Ok(gl.queries.named.create(non_negative(count, "n")?, |_| new(target))?)
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.queries.named.get(name).is_some())
}

/// Deleting an active query ends it: see `docs/differences.md`.
pub fn delete(gl: &mut Context, names: &[u32]) -> Result {
    gl.queries.active.retain(|active| !names.contains(&active.name));
    gl.queries.condition = gl.queries.condition.map(|name| if names.contains(&name) { 0 } else { name });
    names.iter().for_each(|&name| drop(gl.queries.named.remove(name)));
    Ok(())
}

/// Checks that a query may take a new result for this target, and creates it if need be.
fn prepare(gl: &mut Context, target: u32, name: u32) -> Result {
    let queries = &gl.queries;
    require!(name != 0, INVALID_OPERATION, "0 is not the name of a query");
    require!(!queries.is_active(name), INVALID_OPERATION, "query {name} is active");
    require!(queries.condition != Some(name), INVALID_OPERATION, "query {name} is the condition of rendering");
    match queries.named.get(name) {
        Some(query) => {
            require!(query.target == target, INVALID_OPERATION, "query {name} is for {}", Name(query.target))
        }
        None => {
            commands::check_bindable(gl, &queries.named, name)?;
            gl.queries.named.insert(name, new(target));
        }
    }
    Ok(())
}

fn set_result(gl: &mut Context, name: u32, count: u64) {
    if let Some(query) = gl.queries.named.get_mut(name) {
        query.result = if is_boolean(query.target) { count.min(1) } else { count };
    }
}

fn counter_of_interval(gl: &Context, target: u32, index: u32) -> Result<Counter> {
    require!(target != gl::TIMESTAMP, INVALID_ENUM, "GL_TIMESTAMP is a target for glQueryCounter");
    counter_of(gl, target, index)
}

pub fn begin(gl: &mut Context, target: u32, index: u32, name: u32) -> Result {
    let counter = counter_of_interval(gl, target, index)?;
    if let Some(other) = gl.queries.of_counter(counter) {
        return Err(error!(INVALID_OPERATION, "query {} is active for {}", other.name, Name(other.target)));
    }
    prepare(gl, target, name)?;
    let start = read(gl, counter);
    gl.queries.active.push(ActiveQuery { name, target, counter, start });
    Ok(())
}

pub fn end(gl: &mut Context, target: u32, index: u32) -> Result {
    let counter = counter_of_interval(gl, target, index)?;
    let place = gl.queries.active.iter().position(|active| active.target == target && active.counter == counter);
    let place = place.ok_or_else(|| error!(INVALID_OPERATION, "no query is active for {}", Name(target)))?;
    let active = gl.queries.active.swap_remove(place);
    let count = read(gl, counter) - active.start;
    set_result(gl, active.name, count);
    Ok(())
}

/// `glQueryCounter`.
pub fn record_time(gl: &mut Context, name: u32, target: u32) -> Result {
    if target != gl::TIMESTAMP {
        return Err(unaccepted(target, "target"));
    }
    prepare(gl, target, name)?;
    let now = read(gl, Counter::Nanoseconds);
    set_result(gl, name, now);
    Ok(())
}

/// Results are always ready, so it makes no difference whether the mode waits.
pub fn begin_condition(gl: &mut Context, name: u32, mode: u32) -> Result {
    require!(gl.queries.condition.is_none(), INVALID_OPERATION, "conditional rendering is on already");
    let query = gl.queries.named.get(name);
    let query = query.ok_or_else(|| error!(INVALID_VALUE, "{name} is not the name of an existing query"))?;
    let can_invert = gl.has(Features::ARB_CONDITIONAL_RENDER_INVERTED);
    let is_inverted = match mode {
        gl::QUERY_WAIT..=gl::QUERY_BY_REGION_NO_WAIT => false,
        gl::QUERY_WAIT_INVERTED..=gl::QUERY_BY_REGION_NO_WAIT_INVERTED if can_invert => true,
        _ => return Err(unaccepted(mode, "mode")),
    };
    let is_occlusion = counter_of(gl, query.target, 0)? == Counter::Samples;
    require!(is_occlusion, INVALID_OPERATION, "query {name} is for {}, not for samples", Name(query.target));
    require!(!gl.queries.is_active(name), INVALID_OPERATION, "query {name} is active");
    (gl.condition_fails, gl.queries.condition) = ((query.result == 0) != is_inverted, Some(name));
    Ok(())
}

pub fn end_condition(gl: &mut Context) -> Result {
    require!(gl.queries.condition.is_some(), INVALID_OPERATION, "conditional rendering is not on");
    (gl.condition_fails, gl.queries.condition) = (false, None);
    Ok(())
}

pub fn target_parameter(gl: &mut Context, target: u32, index: u32, name: u32) -> Result<Values> {
    let active = gl.queries.of_counter(counter_of(gl, target, index)?).filter(|active| active.target == target);
    match name {
        gl::CURRENT_QUERY => Ok(active.map_or(0, |active| active.name).into()),
        gl::QUERY_COUNTER_BITS => Ok(if is_boolean(target) { 1 } else { u64::BITS }.into()),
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
    gl.finish_sampling(&handle);
    let (start, buffer) = (non_negative(offset, "offset")?, gl.objects.key.rw(&handle));
    require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "query buffer {} is mapped", buffer.name);
    let place = buffer.bytes.get_mut(start..start + size_of::<T>());
    let place = place.ok_or_else(|| error!(INVALID_OPERATION, "offset {offset} leaves no room in the query buffer"))?;
    place.copy_from_slice(bytemuck::bytes_of(&T::from_query(value.items[0], value.scale)));
    Ok(())
}

fn value(gl: &Context, query: u32, name: u32) -> Result<Values> {
    let found = gl.queries.named.get(query).filter(|_| !gl.queries.is_active(query));
    let found = found.ok_or_else(|| error!(INVALID_OPERATION, "query {query} does not exist or is still active"))?;
    match name {
        gl::QUERY_RESULT => Ok(found.result.into()),
        gl::QUERY_RESULT_NO_WAIT if gl.has(Features::ARB_QUERY_BUFFER_OBJECT) => Ok(found.result.into()),
        gl::QUERY_RESULT_AVAILABLE => Ok(true.into()),
        gl::QUERY_TARGET if gl.has(Features::ARB_DIRECT_STATE_ACCESS) => Ok(found.target.into()),
        _ => Err(unknown_name(name)),
    }
}
