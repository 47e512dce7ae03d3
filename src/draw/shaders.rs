//! The shaders that a draw runs, each with the uniforms of its own program object.

use crate::objects::{UniformValues, texture::Target};
use crate::shader::{Executable, PerStage, SamplerUniform, TexelType};
use std::sync::Arc;

/// Fixed function takes the place of a vertex or fragment stage that they lack.
pub type Shaders<'a> = PerStage<Option<Shader<'a>>>;

#[derive(Clone, Copy)]
pub struct Shader<'a> {
    pub program: &'a Arc<Executable>,
    pub uniforms: &'a UniformValues,
}

impl<'a> Shader<'a> {
    /// One that fixed function has built.
    #[inline]
    pub(super) fn fixed(program: &'a Arc<Executable>) -> Self {
        Self { program, uniforms: const { &UniformValues::NONE } }
    }

    /// Where each sampler of the program finds its texture.
    #[inline]
    pub(super) fn bindings(self) -> impl Iterator<Item = Binding> {
        self.program.samplers.iter().map(move |sampler| self.binding(sampler))
    }

    #[inline]
    fn binding(&self, sampler: &SamplerUniform) -> Binding {
        let unit = self.uniforms.words.get(sampler.unit_word as usize).map_or(0, |&unit| unit as usize);
        Binding {
            unit,
            target: sampler.kind.dimension.into(),
            may_compare: sampler.kind.is_shadow,
            wants_integers: sampler.kind.texel != TexelType::Float,
            ignores_depth_mode: sampler.ignores_depth_mode,
        }
    }
}

/// A place that a texture is sampled from.
#[derive(Clone, Copy)]
pub struct Binding {
    pub unit: usize,
    pub target: Target,
    /// Whether a depth texture's comparison applies, if it is on.
    pub may_compare: bool,
    pub wants_integers: bool,
    pub ignores_depth_mode: bool,
}
