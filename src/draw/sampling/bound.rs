//! The textures that some draws sample, each kept once.

use super::binding::{BoundTexture, Usage};
use super::sampler::Sampler;
use crate::draw::{shaders::Binding, target::Inputs};
use crate::objects::{
    Buffer, Handle, Key, Storage, Texture,
    texture::{DepthMode, Target},
};

/// How far back a texture is looked for. One that is not found is merely kept twice.
const RECENT: usize = 32;

/// Copying a larger image takes longer than ending the scene would.
const MOST_KEPT_BYTES: usize = 16 << 10;

struct Entry {
    texture: BoundTexture,
    /// The version that has the present texels, if a draw has met those.
    version: Option<u32>,
}

/// A texture's texels between two updates.
struct Version {
    entry: u32,
    /// Where their copy starts in `BoundTextures::kept`, once they have been replaced.
    kept: Option<usize>,
}

#[derive(Default)]
pub struct BoundTextures {
    all: Vec<Entry>,
    versions: Vec<Version>,
    kept: Vec<u8>,
    /// Whether any is a buffer texture. Every change of a buffer asks.
    has_buffers: bool,
}

impl BoundTextures {
    /// The index of the present version of the texture at `binding`, unless it is incomplete.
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
        let is_seamless = target.is_cubic() && inputs.state.seamless_cube_maps;
        let usage = Usage { lod_bias, may_compare, wants_integers, is_seamless };
        let sampler = inputs.samplers.get(unit).and_then(Option::as_ref).map(|sampler| inputs.key.ro(sampler));
        let mut parameters = inputs.key.ro(handle).parameters.through(sampler);
        if ignores_depth_mode && parameters.depth_mode == DepthMode::Alpha {
            parameters.depth_mode = DepthMode::Intensity;
        }
        let mut recent = self.all.iter().enumerate().rev().take(RECENT);
        let entry = match recent.find(|(_, known)| known.texture.is_current(handle, usage, &parameters, inputs.key)) {
            Some((entry, _)) => entry,
            None => {
                self.all
                    .push(Entry { texture: BoundTexture::new(handle, usage, parameters, inputs.key)?, version: None });
                self.has_buffers |= target == Target::Buffer;
                self.all.len() - 1
            }
        };
        Some(*self.all[entry].version.get_or_insert_with(|| {
            self.versions.push(Version { entry: entry as u32, kept: None });
            self.versions.len() as u32 - 1
        }))
    }

    /// See `Renderer::keep_texels`.
    pub fn keep_texels(&mut self, texture: &Handle<Texture>, level: usize, key: &Key) -> bool {
        // Each update looks at them all.
        if self.all.len() > 4 * RECENT {
            return false;
        }
        let mut copy = None;
        for entry in self.all.iter_mut().filter(|entry| entry.texture.reads(texture, level)) {
            let Some(version) = entry.version else { continue };
            let Some(image) = entry.texture.only_image(key).filter(|image| image.bytes.len() <= MOST_KEPT_BYTES) else {
                return false;
            };
            self.versions[version as usize].kept = Some(*copy.get_or_insert_with(|| {
                let start = self.kept.len();
                self.kept.extend_from_slice(&image.bytes.padded()[..image.bytes.len() + Storage::ALIGNMENT]);
                start
            }));
            entry.version = None;
        }
        true
    }

    /// For fixed function: the texture of a unit's enabled target.
    #[inline]
    pub fn bind_enabled(&mut self, inputs: &Inputs, unit: usize) -> Option<u32> {
        let target = inputs.state.units[unit].enabled_target()?;
        self.bind(inputs, Binding { unit, target, may_compare: true, wants_integers: false, ignores_depth_mode: false })
    }

    #[inline]
    pub fn get(&self, index: u32) -> &BoundTexture {
        &self.all[self.versions[index as usize].entry as usize].texture
    }

    pub fn reads(&self, texture: &Handle<Texture>, level: usize) -> bool {
        self.all.iter().any(|entry| entry.texture.reads(texture, level))
    }

    pub fn reads_buffer(&self, buffer: &Handle<Buffer>) -> bool {
        self.has_buffers && self.all.iter().any(|entry| entry.texture.reads_buffer(buffer))
    }

    #[inline]
    pub fn samplers<'a>(&'a self, key: &'a Key) -> Samplers<'a> {
        // Most draws sample nothing before rasterising, and then this is all that they run.
        let present = if self.all.is_empty() { Vec::new() } else { self.make_samplers(key) };
        Samplers { present, versions: &self.versions, kept: &self.kept }
    }

    fn make_samplers<'a>(&'a self, key: &'a Key) -> Vec<Sampler<'a>> {
        self.all.iter().map(|entry| entry.texture.sampler(key)).collect()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.all.len() * (size_of::<Entry>() + size_of::<Sampler>()) + size_of_val(&self.versions[..]) + self.kept.len()
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.versions.clear();
        self.kept.clear();
        self.has_buffers = false;
    }
}

/// The textures, while their texels are being read.
pub struct Samplers<'a> {
    /// By entry.
    present: Vec<Sampler<'a>>,
    versions: &'a [Version],
    kept: &'a [u8],
}

impl<'a> Samplers<'a> {
    /// The sampler for an index from `bind`. One for texels that have been replaced is made in `spare`.
    #[inline(always)]
    pub fn get<'s>(&'s self, index: u32, spare: &'s mut Option<Sampler<'a>>) -> &'s Sampler<'a> {
        let Version { entry, kept } = self.versions[index as usize];
        let present = &self.present[entry as usize];
        let Some(start) = kept else { return present };
        let earlier = spare.insert(present.clone());
        earlier.base.bytes = &self.kept[start..];
        earlier
    }
}
