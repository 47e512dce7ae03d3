//! The textures that some draws sample, each kept once.

use super::binding::{BoundTexture, Usage};
use super::sampler::Sampler;
use crate::draw::target::{Binding, Inputs};
use crate::objects::{
    Buffer, Handle, Key, Texture,
    texture::{DepthMode, Target},
};

/// How far back a texture is looked for. One that is not found is merely kept twice.
const RECENT: usize = 32;

#[derive(Default)]
pub struct BoundTextures {
    all: Vec<BoundTexture>,
    /// Whether any is a buffer texture. Every change of a buffer asks.
    has_buffers: bool,
}

impl BoundTextures {
    /// The index of the texture at `binding`, unless it is incomplete.
    #[inline]
    pub fn bind(
        &mut self,
        inputs: &Inputs,
        Binding { unit, target, may_compare, wants_integers, ignores_depth_mode }: Binding,
    ) -> Option<u32> {
        let handle = inputs.bound(unit, target)?;
        let lod_bias = inputs
            .state
            .units
            .iter()
            .chain(inputs.further_units)
            .nth(unit)
            .map_or(0.0, |unit| unit.environment.lod_bias);
        let is_seamless = target == Target::Cube && inputs.state.seamless_cube_maps;
        let usage = Usage { lod_bias, may_compare, wants_integers, is_seamless };
        let sampler = inputs.samplers.get(unit).and_then(Option::as_ref).map(|sampler| inputs.key.ro(sampler));
        let mut parameters = inputs.key.ro(handle).parameters.through(sampler);
        if ignores_depth_mode && parameters.depth_mode == DepthMode::Alpha {
            parameters.depth_mode = DepthMode::Intensity;
        }
        let mut recent = self.all.iter().enumerate().rev().take(RECENT);
        if let Some((index, _)) = recent.find(|(_, known)| known.is_current(handle, usage, &parameters, inputs.key)) {
            return Some(index as u32);
        }
        self.all.push(BoundTexture::new(handle, usage, parameters, inputs.key)?);
        self.has_buffers |= target == Target::Buffer;
        Some(self.all.len() as u32 - 1)
    }

    /// For fixed function: the texture of a unit's enabled target.
    #[inline]
    pub fn bind_enabled(&mut self, inputs: &Inputs, unit: usize) -> Option<u32> {
        let target = inputs.state.units[unit].enabled_target()?;
        self.bind(inputs, Binding { unit, target, may_compare: true, wants_integers: false, ignores_depth_mode: false })
    }

    #[inline]
    pub fn get(&self, index: u32) -> &BoundTexture {
        &self.all[index as usize]
    }

    pub fn reads(&self, texture: &Handle<Texture>, level: usize) -> bool {
        self.all.iter().any(|bound| bound.reads(texture, level))
    }

    pub fn reads_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        self.has_buffers && self.all.iter().any(|bound| bound.reads_buffer(buffer))
    }

    /// By index.
    #[inline]
    pub fn samplers<'a>(&'a self, key: &'a Key) -> Vec<Sampler<'a>> {
        if self.all.is_empty() { Vec::new() } else { self.all.iter().map(|texture| texture.sampler(key)).collect() }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..])
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.has_buffers = false;
    }
}
