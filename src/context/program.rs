//! The program in use, as drawing sees it.

use super::Context;
use crate::{
    draw::Shaders,
    objects::{Handle, Key, Program, ProgramCode},
    shader::Executable,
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

    #[inline]
    pub fn shaders<'a>(&'a self, key: &'a Key) -> Shaders<'a> {
        self.code(key).map_or_else(Shaders::default, |ProgramCode { linked, block_bindings, .. }| Shaders {
            vertex: linked.vertex.as_ref(),
            geometry: linked.geometry.as_ref(),
            fragment: linked.fragment.as_ref(),
            colour_interpolations: linked.colour_interpolations,
            uniform_words: &linked.uniform_words,
            block_bindings,
        })
    }
}

impl Context {
    #[inline]
    pub fn vertex_shader(&self) -> Option<&Executable> {
        self.program.code(&self.objects.key)?.linked.vertex.as_deref()
    }

    #[inline]
    pub fn fragment_shader(&self) -> Option<&Executable> {
        self.program.code(&self.objects.key)?.linked.fragment.as_deref()
    }
}

/// The `draw::Inputs` of a context. As a macro it borrows only those fields, and leaves the renderer free to change.
macro_rules! inputs {
    ($gl:ident, $target:expr) => {
        $crate::draw::Inputs {
            state: &$gl.state,
            further_units: &$gl.fixed.further_units,
            shaders: $gl.program.shaders(&$gl.objects.key),
            textures: &$gl.textures.units,
            samplers: &$gl.textures.samplers,
            uniform_buffers: &$gl.uniform_buffers,
            recorded: match $gl.transform_feedback.active.as_ref().and_then(|_| $gl.program.code(&$gl.objects.key)) {
                Some(code) => &code.linked.feedback_buffers,
                None => &[],
            },
            condition_fails: $gl.condition_fails,
            key: &$gl.objects.key,
            target: $target,
        }
    };
}

pub(crate) use inputs;
