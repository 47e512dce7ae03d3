//! The state of the stages before and after the fragment program.

use crate::draw::input::Draw;
use crate::draw::state::{
    Blend, ColourBuffer, LogicOp, MAX_DRAW_BUFFERS, Multisample, PolygonStipple, ShadeModel, StencilFace,
};
use crate::draw::target::Inputs;
use crate::objects::{SAMPLES, texture::Compare};

#[derive(Clone, Copy, PartialEq)]
pub struct DepthTest {
    pub function: Compare,
    pub write: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct AlphaTest {
    pub function: Compare,
    pub reference: f32,
    pub clamps: bool,
    /// The greatest value of the buffer's fixed point, to which both sides are rounded (OpenGL 1.5, section 4.1.4).
    pub steps: Option<f32>,
}

#[derive(Clone, PartialEq)]
pub enum Blending {
    Shared(Blend),
    ByBuffer(Box<[Blend; MAX_DRAW_BUFFERS]>),
}

impl Blending {
    #[inline]
    fn new(colour: &ColourBuffer) -> Option<Self> {
        match colour.further_blends {
            _ if colour.logic_op_enabled => None,
            None => colour.blend.has_effect().then_some(Self::Shared(colour.blend)),
            Some(_) => Some(Self::ByBuffer(Box::new(std::array::from_fn(|buffer| colour.blend_of(buffer))))),
        }
    }

    /// `None` if it is disabled there, or has no effect.
    #[inline(always)]
    pub fn of_buffer(&self, buffer: usize) -> Option<&Blend> {
        let blend = match self {
            Self::Shared(blend) => Some(blend),
            Self::ByBuffer(blends) => Some(&blends[buffer]).filter(|blend| blend.has_effect()),
        };
        blend.filter(|blend| blend.enabled[buffer])
    }
}

/// What is disabled, or lacks its buffer, is `None`.
#[derive(Clone, PartialEq)]
pub struct Settings {
    /// Whether primary colours come from a pixel rectangle.
    pub has_pixel_colours: bool,
    /// Whether there may be stipples, bitmaps or depths from a pixel rectangle.
    pub has_patterns: bool,
    /// Whether alpha may be thinned: by antialiasing, or because a multisampled point fades.
    pub is_smooth: bool,
    pub has_flat_colours: bool,
    /// Whether each sample is covered, and has a depth, by itself.
    pub rasterises_samples: bool,
    /// Whether the program runs for each of them too.
    pub shades_samples: bool,
    /// The samples that may be drawn, by bit.
    pub sample_mask: u8,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// Whether colours are kept within [0, 1].
    pub clamps_colour: bool,
    pub polygon_stipple: Option<PolygonStipple>,
    pub alpha_test: Option<AlphaTest>,
    pub stencil: Option<[StencilFace; 2]>,
    pub depth: Option<DepthTest>,
    pub depth_limits: [f32; 2],
    pub blending: Option<Blending>,
    pub logic_op: Option<LogicOp>,
    pub colour_masks: [[bool; 4]; MAX_DRAW_BUFFERS],
    pub srgb: bool,
}

/// Where fragments come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Nothing but filled polygons, which the state for points and lines leaves alone.
    Polygons,
    Primitives,
    ColourPixels,
    /// Bitmaps, depths and stencil indices.
    OtherPixels,
}

impl Origin {
    #[inline]
    pub fn of(inputs: &Inputs, draw: &Draw) -> Self {
        let is_filled = inputs.shaders.geometry.is_none() && inputs.state.polygon.is_filled();
        if is_filled && draw.runs.iter().all(|run| run.mode.makes_polygons()) {
            Self::Polygons
        } else {
            Self::Primitives
        }
    }
}

impl Settings {
    pub fn new(inputs @ &Inputs { state, target, shaders, .. }: &Inputs, origin: Origin) -> Self {
        let (colour, is_geometry) = (&state.colour, matches!(origin, Origin::Polygons | Origin::Primitives));
        let first_format = target.colour.iter().flatten().next();
        let bits = first_format.map_or(8, |format| format.layout.fields()[0].number.bits.clamp(8, 16));
        let is_fixed_point = target.is_fixed_point();
        let clamps_colour = colour.clamp.applies(is_fixed_point);
        let has_alpha = !target.colour[0].is_some_and(|format| format.layout.is_integer());
        let multisample = inputs.is_multisampled().then_some(&state.multisample);
        let is_smooth = match multisample {
            _ if origin == Origin::Polygons => multisample.is_none() && state.polygon.smooth,
            Some(_) => {
                let size_varies =
                    shaders.vertex.map_or(state.point.is_attenuated(), |_| state.vertex_shader.sets_point_size);
                size_varies || state.point.size < state.point.fade_threshold
            }
            None => state.point.smooth || state.line.smooth || state.polygon.smooth,
        };
        let shades_samples = |state: &Multisample| {
            state.shades_samples && state.shaded_share * SAMPLES as f32 > 1.0
                || shaders.fragment.is_some_and(|shader| shader.program.layout.fragment.is_per_sample)
        };
        Self {
            has_pixel_colours: origin == Origin::ColourPixels,
            has_patterns: origin == Origin::OtherPixels
                || origin == Origin::Primitives && state.line.stipple
                || state.polygon.stipple,
            is_smooth: is_geometry && is_smooth,
            has_flat_colours: state.lighting.shade_model == ShadeModel::Flat,
            rasterises_samples: is_geometry && multisample.is_some(),
            shades_samples: is_geometry && multisample.is_some_and(shades_samples),
            sample_mask: multisample.map_or(u8::MAX, sample_mask),
            alpha_to_coverage: has_alpha && multisample.is_some_and(|state| state.alpha_to_coverage),
            alpha_to_one: has_alpha && multisample.is_some_and(|state| state.alpha_to_one),
            clamps_colour,
            polygon_stipple: state.polygon.stipple.then_some(state.polygon_stipple),
            alpha_test: (colour.alpha_test.enabled && has_alpha).then(|| AlphaTest {
                function: colour.alpha_test.function,
                reference: colour.alpha_test.reference,
                clamps: clamps_colour,
                steps: (is_fixed_point && clamps_colour).then(|| ((1 << bits) - 1) as f32),
            }),
            stencil: (state.stencil.enabled && target.stencil.is_some()).then_some(state.stencil.faces),
            depth: (state.depth.enabled && target.depth.is_some())
                .then_some(DepthTest { function: state.depth.function, write: state.depth.write }),
            depth_limits: state.depth_limits(0),
            blending: Blending::new(colour),
            logic_op: colour.logic_op_enabled.then_some(colour.logic_op),
            colour_masks: colour.masks,
            srgb: colour.srgb,
        }
    }
}

fn sample_mask(state: &Multisample) -> u8 {
    let share = (1 << (state.coverage_value * SAMPLES as f32).round() as u32) - 1;
    let by_coverage = if state.coverage_invert { !share } else { share };
    (if state.coverage { by_coverage } else { u8::MAX }) & if state.mask_enabled { state.mask as u8 } else { u8::MAX }
}
