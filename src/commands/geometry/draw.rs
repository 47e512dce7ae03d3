//! Drawing from vertex arrays.

use super::{array_object, immediate};
use crate::{
    client::Address,
    commands::{list, non_negative, typed},
    context::{Context, Elements, Geometry, Result, refuse, require},
    draw::{IndexType, Indices, Mode, Run, attribute},
    gl::{Enum, Features},
    objects::filled,
};

/// The most vertices of a draw whose vertex shader reads no array.
const MAX_EQUAL_VERTICES: usize = 1 << 16;

pub fn arrays(gl: &mut Context, mode: u32, firsts: &[i32], counts: &[i32]) -> Result {
    let checked = check(gl, mode, counts, false)
        .and_then(|mode| firsts.iter().try_for_each(|&first| non_negative(first, "first").map(drop)).and(Ok(mode)));
    let Some(mode) = now_or_when_called(gl, checked)? else { return Ok(()) };
    for (&first, &count) in firsts.iter().zip(counts) {
        let first = first as usize;
        let end = first + drawn_count(gl, first, count as usize);
        let run = Run { mode, first, count: end - first };
        match gl.lists.is_recording() {
            true => record(gl, mode, first..end)?,
            false if end > first => {
                gl.submit(Geometry::Arrays { run, elements: None, vertex_count: end, instances: 1 })?
            }
            false => {}
        }
    }
    Ok(())
}

pub fn elements(gl: &mut Context, mode: u32, counts: &[i32], ty: u32, addresses: &[Address]) -> Result {
    let checked = typed::<IndexType>(ty, "type").and_then(|kind| Ok((check(gl, mode, counts, true)?, kind)));
    let Some((mode, kind)) = now_or_when_called(gl, checked)? else { return Ok(()) };
    for (&address, &count) in addresses.iter().zip(counts) {
        let elements = Elements { kind, address, count: count as usize, base_vertex: 0, restart: None };
        let set = gl.arrays.bound();
        let indices = elements.indices(&set.elements, &gl.objects.key);
        let run = Run { mode, first: 0, count: indices.bytes.len() / kind.bytes() };
        if gl.lists.is_recording() {
            let mut numbers = filled(0, if position_count(gl) > 0 { run.count } else { 0 })?;
            numbers
                .iter_mut()
                .zip(indices.bytes.chunks(kind.bytes()))
                .for_each(|(n, bytes)| *n = largest(Indices { bytes, kind }));
            record(gl, mode, numbers)?;
        } else if run.count > 0 && (gl.vertex_shader().is_some() || position_count(gl) > 0) {
            // Only arrays in the program's memory need a bound; a buffer has its own.
            let needs_bound = set.read_by(gl.vertex_shader()).any(|(_, array)| array.buffer.is_none());
            let vertex_count = if needs_bound { largest(indices) + 1 } else { 0 };
            gl.submit(Geometry::Arrays { run, elements: Some(elements), vertex_count, instances: 1 })?;
        }
    }
    Ok(())
}

/// The range is only a promise, so it is checked and not used.
pub fn range_elements(gl: &mut Context, mode: u32, [start, end]: [u32; 2], count: i32, ty: u32, at: Address) -> Result {
    if end < start {
        return list::perform(gl, move |_| refuse!(INVALID_VALUE, "end {end} is before start {start}"));
    }
    elements(gl, mode, &[count], ty, &[at])
}

/// `glArrayElement`: one vertex, as if by the immediate-mode commands.
pub fn element(gl: &mut Context, index: i32) -> Result {
    let index = non_negative(index, "index")?;
    let mut values = [None; attribute::COUNT];
    for (slot, array) in gl.arrays.bound().enabled() {
        values[slot] = Some(array.stream(index + 1, &gl.objects.key).element(index));
    }
    let [position, attributes @ ..] = values;
    for (slot, value) in (1..).zip(attributes) {
        value.map_or(Ok(()), |value| immediate::set(gl, slot, value))?;
    }
    position.map_or(Ok(()), |position| immediate::vertex(gl, position))
}

fn check(gl: &mut Context, mode: u32, counts: &[i32], indexed: bool) -> Result<Mode> {
    let mode = typed(mode, "mode")?;
    counts.iter().try_for_each(|&count| non_negative(count, "count").map(drop))?;
    if !gl.has(Features::LEGACY) {
        require!(gl.vertex_shader().is_some(), INVALID_OPERATION, "the core profile draws only with a vertex shader");
        array_object::find(gl, None)?;
    }
    let set = gl.arrays.bound();
    for buffer in set.enabled().flat_map(|(_, array)| &array.buffer).chain(set.elements.iter().filter(|_| indexed)) {
        let buffer = gl.objects.key.ro(buffer);
        require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "buffer {} is mapped", buffer.name);
    }
    if !gl.lists.is_recording() {
        gl.check_drawable()?;
    }
    Ok(mode)
}

/// Passes on a checked value. An error is raised now or, while a list is being made, when the list is called.
fn now_or_when_called<T>(gl: &mut Context, checked: Result<T>) -> Result<Option<T>> {
    match checked {
        Ok(value) => Ok(Some(value)),
        Err(error) => list::perform(gl, move |_| Err(error.clone())).map(|()| None),
    }
}

/// How many positions there are to draw.
fn position_count(gl: &Context) -> usize {
    gl.arrays.bound().positions().map_or(0, |array| array.element_count(&gl.objects.key))
}

/// How many of `count` vertices from `first` on are drawn. Those past the end of the arrays would all be the same, so
/// a huge count costs no time. A list cannot know the program that it will run with.
fn drawn_count(gl: &mut Context, first: usize, count: usize) -> usize {
    let end = match gl.vertex_shader().filter(|_| !gl.lists.is_recording()) {
        Some(shader) => {
            let arrays = gl.arrays.bound().read_by(Some(shader)).filter(|&(slot, _)| slot != attribute::EDGE_FLAG);
            let mut counts = arrays.map(|(slot, array)| (slot, array.element_count(&gl.objects.key)));
            match counts.next() {
                Some((attribute::POSITION, positions)) => Some(positions),
                other => other.into_iter().chain(counts).map(|(_, count)| count).max(),
            }
        }
        None => Some(position_count(gl)),
    };
    if end.is_none() && count > MAX_EQUAL_VERTICES {
        gl.warn(format_args!("the vertex shader reads no array, so only {MAX_EQUAL_VERTICES} vertices are drawn"));
    }
    count.min(end.map_or(MAX_EQUAL_VERTICES, |end| end.saturating_sub(first)))
}

fn largest(Indices { bytes, kind }: Indices) -> usize {
    let largest = match kind {
        IndexType::U8 => bytes.iter().copied().max().map(u32::from),
        IndexType::U16 => bytes.as_chunks().0.iter().map(|&index| u16::from_ne_bytes(index)).max().map(u32::from),
        IndexType::U32 => bytes.as_chunks().0.iter().map(|&index| u32::from_ne_bytes(index)).max(),
    };
    largest.unwrap_or(0) as usize
}

/// A list keeps the values that the arrays hold now. As with any array draw, the current values come out unchanged
/// (OpenGL 4.6 compatibility, section 10.4).
fn record(gl: &mut Context, mode: Mode, indices: impl IntoIterator<Item = usize>) -> Result {
    let mut indices = indices.into_iter().map(|index| index.min(i32::MAX as usize) as i32);
    let saved = list::perform(gl, |gl| {
        gl.lists.before_array_draw = gl.immediate.batch.current;
        Ok(())
    });
    let drawn = immediate::primitive(gl, mode.to_gl(), |gl| indices.try_for_each(|index| element(gl, index)));
    let restored = list::perform(gl, |gl| {
        gl.immediate.batch.current = gl.lists.before_array_draw;
        gl.immediate.unsettled = true;
        Ok(())
    });
    saved.and(drawn).and(restored)
}
