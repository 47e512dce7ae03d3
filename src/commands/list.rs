//! Display lists: recording, compiling runs of vertices into meshes, and calling.

use super::{
    geometry::{immediate, mode},
    non_negative, unaccepted,
};
use crate::{
    client::Address,
    context::{
        Call, Context, Geometry, Result, error,
        lists::{Draft, List, MAX_NESTING, Mesh, Step, VertexOp},
        require,
        vertices::{Batch, ValueSet},
    },
    draw::Mode,
    gl::{self, Enum},
    objects,
};
use std::sync::Arc;

/// The most commands in one list.
const MAX_STEPS: usize = 1 << 26;
/// The most lists that one outermost call may start. Lists that each call the next twice would otherwise never end.
const MAX_CALLS: usize = 1 << 22;
/// A mesh of up to this many vertices joins those that wait, which costs less than a draw of its own.
const SMALL_MESH_VERTICES: usize = 8;

/// An argument that may refer to the program's memory, and so must be copied when a list records it.
pub trait Keep: Sized {
    fn keep(self, gl: &mut Context) -> Result<Self>;
}

impl<T> Keep for Vec<T> {
    fn keep(self, _: &mut Context) -> Result<Self> {
        Ok(self)
    }
}

/// Adds the running command to the list being made.
#[inline]
pub fn record(gl: &mut Context, action: impl Fn(&mut Context) -> Result + Send + Sync + 'static) -> Result {
    append(gl, Step::Command(Box::new(action)))
}

/// For commands that read the program's memory themselves: records `action` or runs it, as the mode demands.
pub fn perform(gl: &mut Context, action: impl Fn(&mut Context) -> Result + Send + Sync + 'static) -> Result {
    if gl.lists.is_recording() { record(gl, action) } else { action(gl) }
}

#[inline(never)]
pub fn append(gl: &mut Context, step: Step) -> Result {
    let Some(mut draft) = gl.lists.draft.take() else { return Ok(()) };
    let (call, room) = (gl.call, make_room(&mut draft.steps));
    let outcome = if draft.execute && room.is_ok() {
        gl.lists.paused = Some(draft);
        let outcome = run_step(gl, call, &step);
        draft = gl.lists.paused.take().expect("a recorded command cannot end the list");
        outcome
    } else {
        Ok(())
    };
    if room.is_ok() {
        draft.steps.push((call, step));
    }
    gl.lists.draft = Some(draft);
    room.and(outcome)
}

fn make_room(steps: &mut Vec<(Call, Step)>) -> Result {
    /// A generous guess at the arguments that one step boxes.
    const STEP_BYTES: usize = 128;
    require!(steps.len() < MAX_STEPS, OUT_OF_MEMORY, "a list holds at most {MAX_STEPS} commands");
    if steps.len() % 1024 == 1023 {
        objects::probe(1024 * STEP_BYTES)?;
    }
    Ok(steps.try_reserve(1)?)
}

pub fn generate(gl: &mut Context, count: i32) -> Result<u32> {
    match non_negative(count, "range")? {
        0 => Ok(0),
        count => Ok(gl.objects.lists.generate_range(count)?),
    }
}

pub fn delete(gl: &mut Context, first: u32, count: i32) -> Result {
    if let Some(more) = non_negative(count, "range")?.checked_sub(1) {
        gl.objects.lists.remove_range(first..=first.saturating_add(more as u32));
    }
    Ok(())
}

pub fn is(gl: &mut Context, name: u32) -> Result<bool> {
    Ok(gl.objects.lists.is_used(name))
}

pub fn new(gl: &mut Context, name: u32, mode: u32) -> Result {
    require!(name != 0, INVALID_VALUE, "list 0 cannot be defined");
    if mode != gl::COMPILE && mode != gl::COMPILE_AND_EXECUTE {
        return Err(unaccepted(mode, "mode"));
    }
    if let Some(draft) = &gl.lists.draft {
        return Err(error!(INVALID_OPERATION, "list {} is still being defined", draft.name));
    }
    gl.lists.draft = Some(Draft { name, execute: mode == gl::COMPILE_AND_EXECUTE, steps: Vec::new() });
    Ok(())
}

pub fn end(gl: &mut Context) -> Result {
    let draft = gl.lists.draft.take().ok_or_else(|| error!(INVALID_OPERATION, "no list is being defined"))?;
    let steps = compile(draft.steps)?;
    gl.objects.lists.insert(draft.name, Arc::new(List { steps, ..List::default() }));
    Ok(())
}

/// Replaces each run of whole primitives with a mesh.
fn compile(steps: Vec<(Call, Step)>) -> Result<Vec<(Call, Step)>> {
    let (mut compiled, mut rest) = (Vec::new(), steps.into_iter());
    // Whether the steps so far leave a primitive open.
    let mut inside = false;
    while let Some(&(call, _)) = rest.as_slice().first() {
        let ops =
            rest.as_slice().iter().map_while(|(_, step)| if let Step::Vertex(op) = step { Some(*op) } else { None });
        let (whole, seen) = whole_primitives(ops.clone());
        compiled.try_reserve(seen.max(1))?;
        if whole > 0 && !inside {
            compiled.push((call, Step::Mesh(Box::new(mesh(ops.take(whole))?))));
            rest.nth(whole - 1);
            continue;
        }
        for (call, step) in rest.by_ref().take(if whole > 0 { whole } else { seen.max(1) }) {
            if let Step::Vertex(op @ (VertexOp::Begin(_) | VertexOp::End)) = step {
                inside = matches!(op, VertexOp::Begin(_));
            }
            compiled.push((call, step));
        }
    }
    compiled.shrink_to_fit();
    Ok(compiled)
}

/// How many of `ops` form whole, valid primitives, and how many were sound before a fault or the end.
fn whole_primitives(ops: impl Iterator<Item = VertexOp>) -> (usize, usize) {
    let (mut inside, mut whole, mut seen) = (false, 0, 0);
    for op in ops {
        match op {
            VertexOp::Begin(mode) if !inside && Mode::from_gl(mode).is_some() => inside = true,
            VertexOp::End if inside => (inside, whole) = (false, seen + 1),
            VertexOp::Vertex(_) if inside => {}
            VertexOp::Attribute(..) => {}
            _ => break,
        }
        seen += 1;
    }
    (whole, seen)
}

fn mesh(ops: impl Iterator<Item = VertexOp>) -> Result<Mesh> {
    let mut mesh = Mesh { batch: Batch::default(), modes: Vec::new(), sets: ValueSet::default(), inherits: [0; _] };
    let mut open = (Mode::Points, 0);
    for op in ops {
        let count = mesh.batch.vertex_count();
        match op {
            VertexOp::Begin(mode) => {
                open = (Mode::from_gl(mode).unwrap_or(open.0), count);
                if !mesh.modes.contains(&open.0) {
                    mesh.modes.push(open.0);
                }
            }
            VertexOp::Vertex(position) => mesh.batch.push(position.into())?,
            VertexOp::End => mesh.batch.close(open.0, open.1)?,
            VertexOp::Attribute(slot, value) => {
                if !mesh.sets.has(slot.into()) && count > 0 {
                    mesh.inherits[usize::from(slot)] = count;
                    mesh.batch.start_stream(slot.into())?;
                }
                mesh.sets = mesh.sets.with(slot.into());
                mesh.batch.set(slot.into(), value.into())?;
            }
        }
    }
    mesh.batch.streams.iter_mut().for_each(Vec::shrink_to_fit);
    Ok(mesh)
}

pub fn set_base(gl: &mut Context, base: u32) -> Result {
    gl.lists.base = base;
    Ok(())
}

pub fn call(gl: &mut Context, name: u32) -> Result {
    let lists = &mut gl.lists;
    if lists.running.is_empty() {
        (lists.calls, lists.bottomed_out) = (0, false);
    }
    lists.bottomed_out |= lists.running.len() == MAX_NESTING;
    // A list that calls itself twice would go down to the limit 2^64 times. It gets there once.
    if lists.running.len() == MAX_NESTING || lists.bottomed_out && lists.running.contains(&name) {
        return Ok(());
    }
    lists.calls += 1;
    require!(lists.calls <= MAX_CALLS, OUT_OF_MEMORY, "one call may start at most {MAX_CALLS} lists");
    let Some(list) = gl.objects.lists.get(name).cloned() else { return Ok(()) };
    gl.lists.running.push(name);
    for (call, step) in &list.steps {
        if let Err(error) = run_step(gl, *call, step) {
            gl.raise(error);
        }
        if gl.lists.calls > MAX_CALLS {
            break;
        }
    }
    gl.lists.running.pop();
    Ok(())
}

pub fn call_many(gl: &mut Context, count: i32, ty: u32, lists: Address) -> Result {
    let offsets = read_offsets(count, ty, lists);
    perform(gl, move |gl| {
        let base = gl.lists.base;
        offsets.as_ref().map_err(Clone::clone)?.iter().try_for_each(|offset| call(gl, base.wrapping_add(*offset)))
    })
}

fn read_offsets(count: i32, ty: u32, lists: Address) -> Result<Vec<u32>> {
    use bytemuck::pod_read_unaligned as read;
    let big_endian = |bytes: &[u8]| bytes.iter().fold(0, |value, &byte| value << 8 | u32::from(byte));
    let (size, decode): (usize, fn(&[u8]) -> u32) = match ty {
        gl::BYTE => (1, |bytes| read::<i8>(bytes) as u32),
        gl::SHORT => (2, |bytes| read::<i16>(bytes) as u32),
        gl::UNSIGNED_SHORT => (2, |bytes| read::<u16>(bytes).into()),
        gl::INT | gl::UNSIGNED_INT => (4, read),
        gl::FLOAT => (4, |bytes| read::<f32>(bytes).floor() as i64 as u32),
        gl::UNSIGNED_BYTE => (1, big_endian),
        gl::_2_BYTES => (2, big_endian),
        gl::_3_BYTES => (3, big_endian),
        gl::_4_BYTES => (4, big_endian),
        _ => return Err(unaccepted(ty, "type")),
    };
    let bytes = lists.bytes(0..non_negative(count, "n")? * size).unwrap_or_default();
    let mut offsets = Vec::new();
    offsets.try_reserve_exact(bytes.len() / size)?;
    offsets.extend(bytes.chunks(size).map(decode));
    Ok(offsets)
}

fn run_step(gl: &mut Context, call: Call, step: &Step) -> Result {
    gl.call = call;
    match step {
        Step::Command(action) => gl.start(call).and_then(|()| action(gl)),
        Step::Vertex(op) => immediate::apply(gl, *op),
        Step::Mesh(mesh) => draw_mesh(gl, mesh),
    }
}

fn check_mode(gl: &Context, mode: Mode) -> Result {
    mode::check_allowed(gl, mode::known(gl, mode.to_gl())?)
}

fn draw_mesh(gl: &mut Context, mesh: &Mesh) -> Result {
    let modes_checked = mesh.modes.iter().try_for_each(|&mode| check_mode(gl, mode));
    let is_small = mesh.batch.vertex_count() <= SMALL_MESH_VERTICES;
    // Any error is left to the steps below, so that it is the same for every size.
    if is_small && modes_checked.is_ok() && gl.immediate.open.is_none() && immediate::prepare_primitive(gl).is_ok() {
        return mesh.add_to(&mut gl.immediate.batch);
    }
    gl.settle_vertices()?;
    let patched = mesh.with_inherited(&gl.immediate.batch.current)?;
    mesh.sets.iter().for_each(|slot| gl.immediate.batch.current[slot] = mesh.batch.current[slot]);
    gl.immediate.unsettled = true;
    gl.check_drawable()?;
    let batch = patched.as_ref().unwrap_or(&mesh.batch);
    if modes_checked.is_ok() {
        return gl.submit_batch(Some(batch));
    }
    for (index, run) in batch.runs.iter().enumerate() {
        if check_mode(gl, run.mode).is_ok() {
            gl.submit(Geometry::Batch { recorded: Some(batch), runs: index..index + 1 })?;
        }
    }
    modes_checked
}
