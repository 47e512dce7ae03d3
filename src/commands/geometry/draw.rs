//! Drawing from vertex arrays.

use super::{array_object, mode, recorded};
use crate::{
    client::Address,
    commands::{list, non_negative, typed},
    context::{
        Context, Elements, Geometry, Instances, Result, arrays::Source, feedback::RenderMode, queries::Counter, refuse,
        require,
    },
    draw::{IndexType, Indices, Mode, Run, state::PolygonMode},
    gl::Features,
    shader::Slot,
};

/// Enough vertices to complete any primitive and to make one more.
const TWO_PRIMITIVES: usize = 12;

/// The arguments of an instanced draw.
#[derive(Clone, Copy)]
pub struct Instancing {
    count: i32,
    base: u32,
}

pub fn instanced(count: i32, base: u32) -> Option<Instancing> {
    Some(Instancing { count, base })
}

/// Each pair of a first vertex and a count is one draw. `instances` is `None` for the commands that have none.
pub fn arrays(gl: &mut Context, mode: u32, firsts: &[i32], counts: &[i32], instances: Option<Instancing>) -> Result {
    let instances = checked_instances(gl, instances)?;
    let checked = firsts.iter().try_for_each(|&first| non_negative(first, "first").map(drop));
    let checked = checked.and_then(|()| check(gl, mode, counts, false));
    let Some(mode) = now_or_when_called(gl, checked)? else { return Ok(()) };
    for (draw, (&first, &count)) in firsts.iter().zip(counts).enumerate() {
        let run = Run { mode, first: first as usize, count: count as usize };
        submit_arrays(gl, run, Instances { draw, ..instances })?;
    }
    Ok(())
}

/// One draw that has been checked.
#[inline]
pub(super) fn submit_arrays(gl: &mut Context, run: Run, instances: Instances) -> Result {
    let run = Run { count: drawn_count(gl, run), ..run };
    let end = run.first + run.count;
    if gl.lists.is_recording() {
        recorded::arrays(gl, run.mode, run.first..end)
    } else if run.count > 0 && instances.count > 0 {
        gl.submit(Geometry::Arrays { run, elements: None, vertex_count: end, instances })
    } else {
        Ok(())
    }
}

/// Each count and address is one draw. Those past the end of `base_vertices` have 0.
pub fn elements(
    gl: &mut Context,
    mode: u32,
    counts: &[i32],
    ty: u32,
    addresses: &[Address],
    base_vertices: &[i32],
    instances: Option<Instancing>,
) -> Result {
    let instances = checked_instances(gl, instances)?;
    let checked = typed::<IndexType>(ty, "type").and_then(|kind| Ok((check(gl, mode, counts, true)?, kind)));
    let Some((mode, kind)) = now_or_when_called(gl, checked)? else { return Ok(()) };
    for (draw, (&address, &count)) in addresses.iter().zip(counts).enumerate() {
        let (base_vertex, restart) = (base_vertices.get(draw).copied().unwrap_or(0), gl.arrays.restart.in_force(kind));
        let elements = Elements { kind, address, count: count as usize, base_vertex, restart };
        submit_elements(gl, mode, elements, Instances { draw, ..instances })?;
    }
    Ok(())
}

/// One draw that has been checked.
#[inline]
pub(super) fn submit_elements(gl: &mut Context, mode: Mode, elements: Elements, instances: Instances) -> Result {
    if gl.lists.is_recording() {
        return recorded::elements(gl, mode, elements);
    }
    let set = gl.arrays.bound();
    let indices = elements.indices(&set.elements, &gl.objects.key);
    let run = Run { mode, first: 0, count: indices.bytes.len() / elements.kind.bytes() };
    if run.count == 0 || instances.count == 0 || !has_positions(gl) {
        return Ok(());
    }
    // Only arrays in the program's memory need a bound; a buffer has its own.
    let needs_bound = set.read_by(gl.vertex_shader()).any(|(_, source)| source.binding.buffer.is_none());
    let end = needs_bound.then(|| largest(indices, elements.restart)).flatten().map(|largest| largest as usize + 1);
    let vertex_count = end.map_or(0, |end| end.saturating_add_signed(elements.base_vertex as isize));
    gl.submit(Geometry::Arrays { run, elements: Some(elements), vertex_count, instances })
}

/// The range is only a promise, so it is checked and not used.
pub fn range_elements(
    gl: &mut Context,
    mode: u32,
    [start, end]: [u32; 2],
    count: i32,
    ty: u32,
    address: Address,
    base_vertex: i32,
) -> Result {
    if end < start {
        return list::perform(gl, move |_| refuse!(INVALID_VALUE, "end {end} is before start {start}"));
    }
    elements(gl, mode, &[count], ty, &[address], &[base_vertex], None)
}

fn checked_instances(gl: &Context, instances: Option<Instancing>) -> Result<Instances> {
    let Some(Instancing { count, base }) = instances else { return Ok(Instances { count: 1, base: 0, draw: 0 }) };
    require!(!gl.lists.is_recording(), INVALID_OPERATION, "a display list cannot hold an instanced draw");
    Ok(Instances { count: non_negative(count, "instancecount")?, base: base as usize, draw: 0 })
}

pub(super) fn check(gl: &mut Context, mode: u32, counts: &[i32], indexed: bool) -> Result<Mode> {
    let mode = mode::known(gl, mode)?;
    counts.iter().try_for_each(|&count| non_negative(count, "count").map(drop))?;
    array_object::find(gl, None)?;
    let set = gl.arrays.bound();
    for buffer in
        set.enabled().flat_map(|(_, source)| &source.binding.buffer).chain(set.elements.iter().filter(|_| indexed))
    {
        let buffer = gl.objects.key.ro(buffer);
        require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "buffer {} is mapped", buffer.name);
    }
    if !gl.lists.is_recording() {
        gl.check_drawable()?;
        mode::check_allowed(gl, mode)?;
    }
    if !gl.has(Features::LEGACY) && gl.vertex_shader().is_none() {
        gl.warn(format_args!("nothing is drawn: the core profile draws only with a vertex shader"));
    }
    Ok(mode)
}

/// Passes on a checked value. An error is raised now or, while a list is being made, when the list is called.
pub(super) fn now_or_when_called<T>(gl: &mut Context, checked: Result<T>) -> Result<Option<T>> {
    match checked {
        Ok(value) => Ok(Some(value)),
        Err(error) => list::perform(gl, move |_| Err(error.clone())).map(|()| None),
    }
}

/// Whether a vertex shader or an array gives positions. A list cannot know the program that it will run with.
fn has_positions(gl: &Context) -> bool {
    let has_array = || gl.arrays.bound().positions().is_some_and(|source| source.element_count(&gl.objects.key) > 0);
    gl.vertex_shader().is_some() && !gl.lists.is_recording() || gl.has(Features::LEGACY) && has_array()
}

/// How many of a run's vertices are drawn. Those past the end of all arrays are the same, so where nobody can tell, a
/// few stand for all of them and a huge count costs no time.
fn drawn_count(gl: &Context, run: Run) -> usize {
    if !has_positions(gl) {
        return 0;
    }
    let (set, key) = (gl.arrays.bound(), &gl.objects.key);
    let length = |(_, source): (usize, Source)| if source.binding.divisor == 0 { source.element_count(key) } else { 0 };
    let longest = match gl.lists.is_recording() {
        true => set.enabled().map(length).max(),
        false => set.read_by(gl.vertex_shader()).map(length).max(),
    };
    let enough = longest.unwrap_or(0).saturating_sub(run.first).saturating_add(TWO_PRIMITIVES);
    let is_cut = run.count > enough && (gl.lists.is_recording() || !equal_vertices_show(gl, run.mode));
    if is_cut { enough } else { run.count }
}

/// Whether it makes a difference how many primitives are drawn whose vertices all have the same attributes.
fn equal_vertices_show(gl: &Context, mode: Mode) -> bool {
    let (state, counts) = (&gl.state, |counter| gl.queries.of_counter(counter).is_some());
    let shaders = gl.program.shaders(&gl.objects.key);
    let are_told_apart = gl.vertex_shader().is_some_and(|shader| shader.reads(Slot::VertexId))
        || mode == Mode::Patches
        || shaders.geometry.is_some();
    let are_recorded = gl.transform_feedback.running.is_some()
        || shaders.present().any(|(_, shader)| shader.program.memory.writes)
        || counts(Counter::PrimitivesGenerated { stream: 0 })
        || gl.feedback.mode == RenderMode::Feedback;
    let make_fragments = mode == Mode::Points || state.polygon.modes != [PolygonMode::Fill; 2];
    let fragments_add_up = counts(Counter::Samples)
        || state.colour.blend.enabled.contains(&true)
        || state.colour.logic_op_enabled
        || state.stencil.enabled
        || gl.fragment_shader().is_some_and(|shader| shader.reads(Slot::PrimitiveId));
    are_told_apart || are_recorded || make_fragments && fragments_add_up
}

/// The largest index that is a vertex.
fn largest(Indices { bytes, kind, .. }: Indices, restart: Option<u32>) -> Option<u32> {
    fn among(indices: impl Iterator<Item = u32>, restart: Option<u32>) -> Option<u32> {
        match restart {
            Some(restart) => indices.filter(|&index| index != restart).max(),
            None => indices.max(),
        }
    }
    match kind {
        IndexType::U8 => among(bytes.iter().map(|&index| index.into()), restart),
        IndexType::U16 => among(bytes.as_chunks().0.iter().map(|&index| u16::from_ne_bytes(index).into()), restart),
        IndexType::U32 => among(bytes.as_chunks().0.iter().map(|&index| u32::from_ne_bytes(index)), restart),
    }
}
