//! Draws whose arguments lie in a buffer or, in the compatibility profile, in the program's memory.

use super::draw;
use crate::{
    client::Address,
    commands::{buffer, non_negative, typed},
    context::{Context, Elements, Instances, Result, error, require},
    draw::{IndexType, Run},
    gl::{self, Features},
};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ArraysCommand {
    count: u32,
    instances: u32,
    first: u32,
    base_instance: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ElementsCommand {
    count: u32,
    instances: u32,
    first_index: u32,
    base_vertex: i32,
    base_instance: u32,
}

pub fn arrays(gl: &mut Context, mode: u32, indirect: Address, draws: i32, stride: i32) -> Result {
    check_not_listed(gl)?;
    let mode = draw::check(gl, mode, &[], false)?;
    for_each_command(gl, indirect, draws, stride, |gl, index, command: ArraysCommand| {
        let run = Run { mode, first: command.first as usize, count: command.count as usize };
        draw::submit_arrays(gl, run, instances(gl, index, command.instances, command.base_instance))
    })
}

pub fn elements(gl: &mut Context, mode: u32, ty: u32, indirect: Address, draws: i32, stride: i32) -> Result {
    check_not_listed(gl)?;
    let (kind, mode) = (typed::<IndexType>(ty, "type")?, draw::check(gl, mode, &[], true)?);
    require!(gl.arrays.bound().elements.is_some(), INVALID_OPERATION, "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER");
    for_each_command(gl, indirect, draws, stride, |gl, index, command: ElementsCommand| {
        let elements = Elements {
            kind,
            address: Address::NULL.field(command.first_index as usize * kind.bytes()),
            count: command.count as usize,
            base_vertex: command.base_vertex,
            restart: gl.arrays.restart.in_force(kind),
        };
        draw::submit_elements(gl, mode, elements, instances(gl, index, command.instances, command.base_instance))
    })
}

fn check_not_listed(gl: &Context) -> Result {
    require!(!gl.lists.is_recording(), INVALID_OPERATION, "a display list cannot hold an indirect draw");
    Ok(())
}

/// Without `ARB_base_instance`, the last word of a command is reserved.
fn instances(gl: &Context, draw: usize, count: u32, base: u32) -> Instances {
    Instances { draw, count: count as usize, base: if gl.has(Features::ARB_BASE_INSTANCE) { base as usize } else { 0 } }
}

/// Reads each command only when its turn comes, since there may be too many to copy.
fn for_each_command<T: Pod>(
    gl: &mut Context,
    indirect: Address,
    draws: i32,
    stride: i32,
    draw: impl Fn(&mut Context, usize, T) -> Result,
) -> Result {
    let (draws, stride) = (non_negative(draws, "drawcount")?, non_negative(stride, "stride")?);
    require!(stride.is_multiple_of(4), INVALID_VALUE, "stride {stride} is no multiple of 4");
    let stride = if stride == 0 { size_of::<T>() } else { stride };
    let size = draws.checked_sub(1).map_or(0, |last| last * stride + size_of::<T>());
    command_bytes(gl, &indirect, size)?;
    (0..draws).try_for_each(|index| {
        let bytes = &command_bytes(gl, &indirect, size)?[index * stride..][..size_of::<T>()];
        let command = bytemuck::pod_read_unaligned(bytes);
        draw(gl, index, command)
    })
}

fn command_bytes<'a>(gl: &'a Context, indirect: &'a Address, size: usize) -> Result<&'a [u8]> {
    if buffer::is_bound(gl, gl::DRAW_INDIRECT_BUFFER) || !gl.has(Features::LEGACY) {
        return buffer::indirect_bytes(gl, gl::DRAW_INDIRECT_BUFFER, indirect.value() as isize, size);
    }
    indirect.bytes(0..size).ok_or_else(|| error!(INVALID_OPERATION, "indirect is NULL, and no buffer is bound for it"))
}
