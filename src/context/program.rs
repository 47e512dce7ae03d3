//! The program in use, as drawing sees it.

use super::Context;
use crate::{
    draw::{Shader, Shaders},
    objects::{Handle, Key, Program, ProgramCode},
    shader::{Executable, FeedbackBuffer},
};

/// What `glUseProgram` chose.
#[derive(Default)]
pub struct ProgramInUse(pub Option<Handle<Program>>);

impl ProgramInUse {
    pub fn name(&self, key: &Key) -> u32 {
        self.0.as_ref().map_or(0, |program| key.ro(program).name)
    }

    #[inline]
    pub fn code<'a>(&'a self, key: &'a Key) -> Option<&'a ProgramCode> {
        key.ro(self.0.as_ref()?).code.as_ref()
    }

    /// Whether any stage has a shader.
    #[inline]
    pub fn is_any(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub fn shaders<'a>(&'a self, key: &'a Key) -> Shaders<'a> {
        let Some(ProgramCode { linked, uniforms, .. }) = self.code(key) else { return Shaders::default() };
        Shaders::from_fn(|stage| linked.stages[stage].as_ref().map(|program| Shader { program, uniforms }))
    }

    /// The program whose outputs transform feedback would record.
    pub fn for_feedback(&self, _: &Key) -> Option<&Handle<Program>> {
        self.0.as_ref()
    }

    /// What it would record of them, by binding point.
    pub fn feedback_buffers<'a>(&'a self, key: &'a Key) -> &'a [FeedbackBuffer] {
        self.code(key).map_or(&[], |code| &code.linked.feedback_buffers)
    }
}

impl Context {
    #[inline]
    pub fn vertex_shader(&self) -> Option<&Executable> {
        self.program.code(&self.objects.key)?.linked.stages.vertex.as_deref()
    }

    #[inline]
    pub fn fragment_shader(&self) -> Option<&Executable> {
        self.program.code(&self.objects.key)?.linked.stages.fragment.as_deref()
    }
}
