//! `glFlush`, `glFinish` and fences. Each finishes all drawing before it returns, so nothing is ever waited for.

use super::{c_types::Values, setting::unknown_name, unaccepted};
use crate::{
    context::{Context, Result, require},
    gl, report,
};

pub fn flush(gl: &mut Context) -> Result {
    gl.flush();
    Ok(())
}

pub fn finish(gl: &mut Context) -> Result {
    report::inject_panic("1");
    gl.finish();
    Ok(())
}

/// A `GLsync` is the fence's name in the guise of a pointer, so a stale one is refused instead of followed.
pub fn name(gl: &Context, sync: usize) -> Result<u32> {
    let name = u32::try_from(sync).unwrap_or(0);
    require!(gl.objects.syncs.get(name).is_some(), INVALID_VALUE, "{sync:#x} is not a sync object");
    Ok(name)
}

pub fn fence<T>(gl: &mut Context, condition: u32, flags: u32) -> Result<*mut T> {
    if condition != gl::SYNC_GPU_COMMANDS_COMPLETE {
        return Err(unaccepted(condition, "condition"));
    }
    require!(flags == 0, INVALID_VALUE, "flags {flags:#x} is not 0");
    let names = gl.objects.syncs.create(1, |_| Vec::new())?;
    gl.finish();
    Ok(std::ptr::without_provenance_mut(names[0] as usize))
}

pub fn is(gl: &mut Context, sync: usize) -> Result<bool> {
    Ok(name(gl, sync).is_ok())
}

pub fn delete(gl: &mut Context, sync: usize) -> Result {
    if sync != 0 {
        let name = name(gl, sync)?;
        gl.objects.syncs.remove(name);
    }
    Ok(())
}

pub fn client_wait(gl: &mut Context, sync: usize, flags: u32) -> Result<u32> {
    let checked = name(gl, sync).and_then(|_| {
        require!(flags & !gl::SYNC_FLUSH_COMMANDS_BIT == 0, INVALID_VALUE, "flags {flags:#x} has unknown bits");
        Ok(gl::ALREADY_SIGNALED)
    });
    // The one command that returns something other than zero when it is refused.
    Ok(checked.map_err(|error| gl.raise(error)).unwrap_or(gl::WAIT_FAILED))
}

pub fn server_wait(gl: &mut Context, sync: usize, flags: u32, timeout: u64) -> Result {
    name(gl, sync)?;
    require!(flags == 0, INVALID_VALUE, "flags {flags:#x} is not 0");
    require!(timeout == u64::MAX, INVALID_VALUE, "timeout {timeout} is not GL_TIMEOUT_IGNORED");
    Ok(())
}

pub fn parameter(gl: &mut Context, sync: usize, parameter: u32) -> Result<Values> {
    name(gl, sync)?;
    match parameter {
        gl::OBJECT_TYPE => Ok(gl::SYNC_FENCE.into()),
        gl::SYNC_STATUS => Ok(gl::SIGNALED.into()),
        gl::SYNC_CONDITION => Ok(gl::SYNC_GPU_COMMANDS_COMPLETE.into()),
        gl::SYNC_FLAGS => Ok(0.into()),
        _ => Err(unknown_name(parameter)),
    }
}

pub fn memory_barrier(gl: &mut Context, barriers: u32) -> Result {
    /// From `GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT` to `GL_QUERY_BUFFER_BARRIER_BIT`, where OpenGL leaves one unused.
    const KNOWN: u32 = (2 * gl::QUERY_BUFFER_BARRIER_BIT - 1) & !gl::SHADER_GLOBAL_ACCESS_BARRIER_BIT_NV;
    barrier(gl, barriers, KNOWN)
}

pub fn memory_barrier_by_region(gl: &mut Context, barriers: u32) -> Result {
    const KNOWN: u32 = gl::ATOMIC_COUNTER_BARRIER_BIT
        | gl::FRAMEBUFFER_BARRIER_BIT
        | gl::SHADER_IMAGE_ACCESS_BARRIER_BIT
        | gl::SHADER_STORAGE_BARRIER_BIT
        | gl::TEXTURE_FETCH_BARRIER_BIT
        | gl::UNIFORM_BARRIER_BIT;
    barrier(gl, barriers, KNOWN)
}

/// Memory has no caches, so only the writes of fragments that are yet to be drawn can be outstanding.
fn barrier(gl: &mut Context, barriers: u32, known: u32) -> Result {
    let is_valid = barriers == gl::ALL_BARRIER_BITS || barriers & !known == 0;
    require!(is_valid, INVALID_VALUE, "barriers {barriers:#x} has the unknown bits {:#x}", barriers & !known);
    gl.finish_drawing();
    Ok(())
}

pub fn texture_barrier(gl: &mut Context) -> Result {
    gl.finish_drawing();
    Ok(())
}
