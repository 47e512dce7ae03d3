//! The objects that a context has bound, and those that it does not share.

use crate::{
    draw::{Bindings, state::MAX_TEXTURE_UNITS},
    gl::Features,
    objects::{
        Framebuffer, Handle, ImageUnit, Key, Names, Renderbuffer, Sampler, Texture, new_handle,
        texture::{DepthMode, Target},
    },
    shader::limits::MAX_COMBINED_TEXTURE_IMAGE_UNITS,
};

pub struct Textures {
    /// Fixed-function drawing uses the first `MAX_TEXTURE_UNITS`.
    pub units: Vec<Bindings>,
    /// By unit, as far as they have been set.
    pub samplers: Vec<Option<Handle<Sampler>>>,
    /// The image units, likewise.
    pub images: Vec<ImageUnit>,
    pub active: usize,
    /// The textures named 0.
    pub defaults: Bindings,
    /// Their images have a size and a format, but no texels.
    pub proxies: [Texture; Target::ALL.len()],
    /// What a new texture starts with, which depends on the profile.
    pub depth_mode: DepthMode,
}

impl Textures {
    pub fn new(features: Features, key: &Key) -> Self {
        let depth_mode = if features.has(Features::LEGACY) { DepthMode::Luminance } else { DepthMode::Red };
        let unnamed = |target| Texture::new(0, target, depth_mode);
        let defaults = Target::ALL.map(|target| new_handle(key, unnamed(target)));
        let units = if features.has(Features::ARB_SHADER_OBJECTS) {
            MAX_COMBINED_TEXTURE_IMAGE_UNITS
        } else {
            MAX_TEXTURE_UNITS
        };
        Self {
            units: vec![defaults.clone(); units],
            samplers: Vec::new(),
            images: Vec::new(),
            active: 0,
            defaults,
            proxies: Target::ALL.map(unnamed),
            depth_mode,
        }
    }

    #[inline]
    pub fn bound(&self, target: Target) -> &Handle<Texture> {
        &self.units[self.active][target as usize]
    }

    /// How many units come before those that have only the default textures bound.
    pub fn units_in_use(&self) -> usize {
        let is_used = |unit: &Bindings| unit.iter().zip(&self.defaults).any(|(a, b)| !Handle::ptr_eq(a, b));
        self.units.iter().rposition(is_used).map_or(0, |last| last + 1)
    }
}

/// Whether the program has chosen the buffers of framebuffer 0. Until then they follow its surfaces.
#[derive(Clone, Copy, Default)]
pub struct ChosenBuffers {
    pub draw: bool,
    pub read: bool,
}

pub struct Framebuffers {
    pub named: Names<Box<Framebuffer>>,
    pub draw_name: u32,
    pub read_name: u32,
    /// Framebuffer 0 comes in two halves, because the window system may supply different surfaces for them.
    pub window_draw: Framebuffer,
    pub window_read: Framebuffer,
    /// Whether the context has had a surface, the first of which sets the viewport.
    pub seen_surface: bool,
    pub chosen: ChosenBuffers,
    pub renderbuffer: Option<Handle<Renderbuffer>>,
}

impl Default for Framebuffers {
    fn default() -> Self {
        Self {
            named: Names::default(),
            draw_name: 0,
            read_name: 0,
            window_draw: Framebuffer::new(0),
            window_read: Framebuffer::new(0),
            seen_surface: false,
            chosen: ChosenBuffers::default(),
            renderbuffer: None,
        }
    }
}

impl Framebuffers {
    #[inline]
    pub fn draw(&self) -> &Framebuffer {
        self.named.get(self.draw_name).map_or(&self.window_draw, |named| named)
    }

    #[inline]
    pub fn read(&self) -> &Framebuffer {
        self.named.get(self.read_name).map_or(&self.window_read, |named| named)
    }

    pub fn draw_mut(&mut self) -> &mut Framebuffer {
        self.named.get_mut(self.draw_name).map_or(&mut self.window_draw, |named| named)
    }

    pub fn read_mut(&mut self) -> &mut Framebuffer {
        self.named.get_mut(self.read_name).map_or(&mut self.window_read, |named| named)
    }
}
