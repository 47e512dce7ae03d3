//! What drawing is told about its surroundings: the state, the textures and the framebuffer.

use super::area::Area;
use super::encoding::is_float;
use super::shaders::Shaders;
use super::state::{Clamp, MAX_DRAW_BUFFERS, Scissor, State, TextureUnit};
use crate::objects::{BufferRange, Handle, Image, ImageUnit, Key, Sampler, Texture, texture::Target};
use crate::pixel::InternalFormat;
use crate::shader::{FeedbackBuffer, Slot};

/// The textures bound to one unit, by `Target`.
pub type Bindings = [Handle<Texture>; Target::ALL.len()];

/// All that a drawing command reads besides its arguments. The renderer notices changes by itself.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub state: &'a State,
    /// Those after the units of `state`, as far as they have been set. Only their bias has an effect.
    pub further_units: &'a [TextureUnit],
    pub shaders: Shaders<'a>,
    /// By unit.
    pub textures: &'a [Bindings],
    /// By unit, as far as they have been set.
    pub samplers: &'a [Option<Handle<Sampler>>],
    /// By binding point, likewise.
    pub uniform_buffers: &'a [BufferRange],
    pub storage_buffers: &'a [BufferRange],
    pub counter_buffers: &'a [BufferRange],
    /// By unit, likewise.
    pub image_units: &'a [ImageUnit],
    /// What transform feedback keeps of each vertex, while it is on.
    pub recorded: &'a [FeedbackBuffer],
    /// Whether conditional rendering holds everything back.
    pub condition_fails: bool,
    pub key: &'a Key,
    pub target: &'a TargetFormat,
}

impl Inputs<'_> {
    /// The pixels that may change, for all but the primitives that choose a viewport.
    pub(super) fn bounds(&self) -> Area {
        self.bounds_of(0)
    }

    #[inline]
    pub(super) fn bounds_of(&self, viewport: usize) -> Area {
        if self.condition_fails || self.state.rasteriser_discard {
            Area::default()
        } else {
            self.state.scissors[viewport].passed(self.target.size)
        }
    }

    /// Whether the depths that fragments may have depend on the viewport that their primitive chooses.
    #[inline]
    pub(super) fn clamps_depth_by_viewport(&self) -> bool {
        self.state.transform.depth_clamp
            && self.shaders.geometry.is_some_and(|shader| shader.program.output(Slot::ViewportIndex).is_some())
    }

    /// Whether primitives cover each sample by itself.
    #[inline]
    pub(super) fn is_multisampled(&self) -> bool {
        self.target.is_multisampled && self.state.multisample.enabled
    }

    #[inline]
    pub(super) fn clamps_vertex_colours(&self) -> bool {
        let clamp = self.state.lighting.clamp;
        clamp == Clamp::Always || clamp.applies(self.target.is_fixed_point())
    }

    /// Whether a draw might sample this texture.
    pub fn may_sample(&self, texture: &Handle<Texture>) -> bool {
        let target = self.key.ro(texture).target;
        let is_bound = |unit: usize| self.bound(unit, target).is_some_and(|bound| Handle::ptr_eq(bound, texture));
        let mut bindings = self.shaders.present().flat_map(|(_, shader)| shader.bindings());
        let mut units = self.state.units.iter().enumerate();
        bindings.any(|binding| binding.target == target && is_bound(binding.unit))
            || self.shaders.fragment.is_none()
                && units.any(|(index, unit)| unit.enabled[target as usize] && is_bound(index))
    }

    #[inline]
    pub(super) fn bound(&self, unit: usize, target: Target) -> Option<&Handle<Texture>> {
        Some(&self.textures.get(unit)?[target as usize])
    }
}

impl State {
    /// The pixels of a framebuffer of this size that pass the first scissor test.
    pub fn scissored(&self, size: [usize; 2]) -> Area {
        self.scissors[0].passed(size)
    }
}

impl Scissor {
    #[inline]
    fn passed(&self, size: [usize; 2]) -> Area {
        let all = Area::of_size(size);
        if self.enabled { all.within(self.rectangle) } else { all }
    }
}

/// The shape of the framebuffer. It must stay the same from one flush to the next.
#[derive(Clone, Copy, Default)]
pub struct TargetFormat {
    pub size: [usize; 2],
    /// 0 unless it is layered.
    pub last_layer: usize,
    pub is_multisampled: bool,
    /// By draw buffer.
    pub colour: [Option<&'static InternalFormat>; MAX_DRAW_BUFFERS],
    pub depth: Option<&'static InternalFormat>,
    pub stencil: Option<&'static InternalFormat>,
}

impl TargetFormat {
    /// For what stops short of the framebuffer.
    pub const NONE: Self =
        Self { size: [0; 2], last_layer: 0, is_multisampled: false, colour: [None; _], depth: None, stencil: None };

    /// Whether no colour buffer holds floats.
    #[inline]
    pub(super) fn is_fixed_point(&self) -> bool {
        !self.colour.iter().flatten().any(|format| is_float(format.layout))
    }
}

/// An image lent for one flush.
pub struct Attachment<'a> {
    pub image: &'a mut Image,
    /// The stored texel that is pixel (0, 0): past the border, and in the attached layer or slice.
    pub origin: [usize; 3],
}

/// The images behind a `TargetFormat`. One that has become too small or changed its format is left alone.
#[derive(Default)]
pub struct Attachments<'a> {
    pub colour: [Option<Attachment<'a>>; MAX_DRAW_BUFFERS],
    pub depth: Option<Attachment<'a>>,
    /// `None` when the target has no stencil, or has it in the same image as depth.
    pub stencil: Option<Attachment<'a>>,
}
