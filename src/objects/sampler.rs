//! Sampler objects, whose parameters take the place of a texture's own.

use super::texture::{DepthMode, Parameters, Target};

pub struct Sampler {
    pub name: u32,
    /// Only those count that `Parameters::through` takes.
    pub parameters: Parameters,
    pub label: Vec<u8>,
}

impl Sampler {
    pub fn new(name: u32) -> Self {
        Self { name, parameters: Parameters::initial(Target::D2, DepthMode::Red), label: Vec::new() }
    }
}

impl Parameters {
    /// A texture's parameters on a unit that has this sampler bound.
    #[inline]
    pub fn through(&self, sampler: Option<&Sampler>) -> Self {
        let Some(sampler) = sampler else { return *self };
        let Self { base_level, max_level, depth_mode, sample_stencil, swizzle, generate_mipmap, priority, .. } = *self;
        Self {
            base_level,
            max_level,
            depth_mode,
            sample_stencil,
            swizzle,
            generate_mipmap,
            priority,
            ..sampler.parameters
        }
    }
}
