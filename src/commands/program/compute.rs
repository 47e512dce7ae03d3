//! Dispatching work groups (OpenGL 4.5, chapter 19).

use crate::{
    commands::buffer::indirect_bytes,
    context::{Context, Result, Work, require},
    gl,
    shader::{Stage, limits::MAX_GROUP_COUNT},
};

fn is_within_limits(groups: [u32; 3]) -> bool {
    groups.iter().zip(MAX_GROUP_COUNT).all(|(&count, limit)| count as usize <= limit)
}

fn prepare(gl: &mut Context) -> Result {
    require!(gl.shader(Stage::Compute).is_some(), INVALID_OPERATION, "no program with a compute shader is in use");
    gl.prepare_shaders(Work::Dispatch)
}

pub fn dispatch(gl: &mut Context, groups: [u32; 3]) -> Result {
    prepare(gl)?;
    require!(is_within_limits(groups), INVALID_VALUE, "the counts of groups {groups:?} exceed {MAX_GROUP_COUNT:?}");
    gl.dispatch(groups);
    Ok(())
}

pub fn dispatch_indirect(gl: &mut Context, indirect: isize) -> Result {
    require!(!gl.lists.is_recording(), INVALID_OPERATION, "a display list cannot hold an indirect dispatch");
    let bytes = indirect_bytes(gl, gl::DISPATCH_INDIRECT_BUFFER, indirect, size_of::<[u32; 3]>())?;
    let groups = bytemuck::pod_read_unaligned(bytes);
    prepare(gl)?;
    if is_within_limits(groups) {
        gl.dispatch(groups);
    } else {
        gl.advise(&format!("nothing is dispatched: the counts of groups {groups:?} exceed {MAX_GROUP_COUNT:?}"));
    }
    Ok(())
}
