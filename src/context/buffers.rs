//! The buffers that a context has bound.

use crate::{
    gl::{self, Features},
    objects::{Buffer, BufferRange, Handle, Key},
};

pub type BufferBinding = Option<Handle<Buffer>>;

pub fn buffer_name(binding: &BufferBinding, key: &Key) -> u32 {
    binding.as_ref().map_or(0, |buffer| key.ro(buffer).name)
}

/// The element array buffer is bound in the vertex array object instead.
#[derive(Default)]
pub struct Buffers {
    pub array: BufferBinding,
    pub pack: BufferBinding,
    pub unpack: BufferBinding,
    /// In the order of `PLAIN_TARGETS`.
    pub plain: [BufferBinding; PLAIN_TARGETS.len()],
    /// Of shader storage and of atomic counters: by binding point, as far as they have been set.
    pub storage: Vec<BufferRange>,
    pub counters: Vec<BufferRange>,
}

impl Buffers {
    #[inline]
    pub fn for_unpacking<'a>(&'a self, key: &'a Key) -> Option<&'a Buffer> {
        self.unpack.as_ref().map(|buffer| key.ro(buffer))
    }

    pub fn for_packing<'a>(&'a self, key: &'a Key) -> Option<&'a Buffer> {
        self.pack.as_ref().map(|buffer| key.ro(buffer))
    }
}

/// The targets that serve only to reach a buffer, with the query for each binding and what a context needs for it.
pub const PLAIN_TARGETS: [(u32, u32, Features); 11] = [
    (gl::COPY_READ_BUFFER, gl::COPY_READ_BUFFER_BINDING, Features::ARB_COPY_BUFFER),
    (gl::COPY_WRITE_BUFFER, gl::COPY_WRITE_BUFFER_BINDING, Features::ARB_COPY_BUFFER),
    (gl::TRANSFORM_FEEDBACK_BUFFER, gl::TRANSFORM_FEEDBACK_BUFFER_BINDING, Features::EXT_TRANSFORM_FEEDBACK),
    (gl::TEXTURE_BUFFER, gl::TEXTURE_BUFFER_BINDING, Features::ARB_TEXTURE_BUFFER_OBJECT),
    (gl::UNIFORM_BUFFER, gl::UNIFORM_BUFFER_BINDING, Features::ARB_UNIFORM_BUFFER_OBJECT),
    (gl::DRAW_INDIRECT_BUFFER, gl::DRAW_INDIRECT_BUFFER_BINDING, Features::ARB_DRAW_INDIRECT),
    (gl::ATOMIC_COUNTER_BUFFER, gl::ATOMIC_COUNTER_BUFFER_BINDING, Features::ARB_SHADER_ATOMIC_COUNTERS),
    (gl::DISPATCH_INDIRECT_BUFFER, gl::DISPATCH_INDIRECT_BUFFER_BINDING, Features::ARB_COMPUTE_SHADER),
    (gl::SHADER_STORAGE_BUFFER, gl::SHADER_STORAGE_BUFFER_BINDING, Features::ARB_SHADER_STORAGE_BUFFER_OBJECT),
    (gl::QUERY_BUFFER, gl::QUERY_BUFFER_BINDING, Features::ARB_QUERY_BUFFER_OBJECT),
    (gl::PARAMETER_BUFFER, gl::PARAMETER_BUFFER_BINDING, Features::V4_6),
];
