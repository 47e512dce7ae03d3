//! The state of the stages before and after the fragment program.

use crate::draw::encoding::is_float;
use crate::draw::state::{Blend, LogicOp, PolygonStipple, StencilFace};
use crate::draw::target::Inputs;
use crate::objects::texture::Compare;

#[derive(Clone, Copy, PartialEq)]
pub struct DepthTest {
    pub function: Compare,
    pub write: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct AlphaTest {
    pub function: Compare,
    pub reference: f32,
    /// The greatest value of the buffer's fixed point, to which both sides are rounded (OpenGL 1.5, section 4.1.4).
    pub steps: Option<f32>,
}

/// What is disabled, or lacks its buffer, is `None`.
#[derive(PartialEq)]
pub struct Settings {
    /// Whether primary colours come from a pixel rectangle.
    pub has_pixel_colours: bool,
    /// Whether there may be stipples, bitmaps or depths from a pixel rectangle.
    pub has_patterns: bool,
    pub is_smooth: bool,
    /// Colours are kept within [0, 1] unless they are bound for a floating-point buffer.
    pub clamps_colour: bool,
    pub polygon_stipple: Option<PolygonStipple>,
    pub alpha_test: Option<AlphaTest>,
    pub stencil: Option<[StencilFace; 2]>,
    pub depth: Option<DepthTest>,
    pub depth_limits: [f32; 2],
    pub blend: Option<Blend>,
    pub logic_op: Option<LogicOp>,
    pub colour_mask: [bool; 4],
    pub srgb: bool,
}

/// Where fragments come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Primitives,
    ColourPixels,
    /// Bitmaps, depths and stencil indices.
    OtherPixels,
}

impl Settings {
    pub fn new(&Inputs { state, target, .. }: &Inputs, origin: Origin) -> Self {
        let (colour, is_geometry) = (&state.colour, origin == Origin::Primitives);
        let mut layouts = target.colour.iter().flatten().map(|format| format.layout);
        let bits = layouts.clone().next().map_or(8, |layout| layout.fields()[0].number.bits.clamp(8, 16));
        let is_fixed_point = !layouts.any(is_float);
        Self {
            has_pixel_colours: origin == Origin::ColourPixels,
            has_patterns: origin == Origin::OtherPixels || state.line.stipple || state.polygon.stipple,
            is_smooth: is_geometry && (state.point.smooth || state.line.smooth || state.polygon.smooth),
            clamps_colour: colour.clamp.applies(is_fixed_point),
            polygon_stipple: state.polygon.stipple.then_some(state.polygon_stipple),
            alpha_test: colour.alpha_test.enabled.then(|| AlphaTest {
                function: colour.alpha_test.function,
                reference: colour.alpha_test.reference,
                steps: is_fixed_point.then(|| ((1 << bits) - 1) as f32),
            }),
            stencil: (state.stencil.enabled && target.stencil.is_some()).then_some(state.stencil.faces),
            depth: (state.depth.enabled && target.depth.is_some())
                .then_some(DepthTest { function: state.depth.function, write: state.depth.write }),
            depth_limits: state.depth_limits(),
            blend: (colour.blend.has_effect() && !colour.logic_op_enabled).then_some(colour.blend),
            logic_op: colour.logic_op_enabled.then_some(colour.logic_op),
            colour_mask: colour.masks[0],
            srgb: colour.srgb,
        }
    }
}
