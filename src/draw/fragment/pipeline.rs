//! A pipeline is the state that fragments meet, frozen at the time of a draw. Draws in the same state share one.

use super::colour::is_float;
use super::compiler;
use super::program::{Instruction, Program};
use crate::draw::Inputs;
use crate::draw::lanes::set_bits;
use crate::draw::sampling::BoundTexture;
use crate::draw::state::{Blend, Fog, LogicOp, MAX_TEXTURE_UNITS, PolygonStipple, StencilFace};
use crate::draw::varyings::Varyings;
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
    pub fog: Option<Fog>,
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
    fn new(&Inputs { state, target, .. }: &Inputs, origin: Origin) -> Self {
        let (colour, is_geometry) = (&state.colour, origin == Origin::Primitives);
        let mut layouts = target.colour.iter().flatten().map(|format| format.layout);
        let bits = layouts.clone().next().map_or(8, |layout| layout.fields()[0].number.bits.clamp(8, 16));
        let is_fixed_point = !layouts.any(is_float);
        Self {
            has_pixel_colours: origin == Origin::ColourPixels,
            has_patterns: origin == Origin::OtherPixels || state.line.stipple || state.polygon.stipple,
            is_smooth: is_geometry && (state.point.smooth || state.line.smooth || state.polygon.smooth),
            clamps_colour: is_fixed_point || colour.always_clamps,
            polygon_stipple: state.polygon.stipple.then_some(state.polygon_stipple),
            fog: state.fog.enabled.then_some(state.fog),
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
            colour_mask: colour.mask,
            srgb: colour.srgb,
        }
    }
}

pub struct Pipeline {
    pub settings: Settings,
    pub varyings: Varyings,
    pub program: Program,
    /// Its textures follow each other in `Pipelines::textures`, in the order of their units.
    first_texture: usize,
}

/// The pipelines of a scene.
#[derive(Default)]
pub struct Pipelines {
    all: Vec<Pipeline>,
    pub(super) instructions: Vec<Instruction>,
    pub textures: Vec<BoundTexture>,
}

impl Pipelines {
    /// The number of the pipeline for the present state, and what it wants of vertices.
    pub fn select(&mut self, inputs: &Inputs, origin: Origin) -> (u32, Varyings) {
        let settings = Settings::new(inputs, origin);
        if !self.all.last().is_some_and(|last| last.settings == settings && self.still_applies(last, inputs)) {
            self.add(inputs, settings);
        }
        let last = self.all.len() - 1;
        (last as u32, self.all[last].varyings)
    }

    /// Whether the latest pipeline has the right textures and varyings. The same revision of a texture, with the
    /// same parameters, is still complete.
    fn still_applies(&self, last: &Pipeline, inputs: &Inputs) -> bool {
        let mut textures = self.textures[last.first_texture..].iter().peekable();
        let mut units = 0;
        for unit in set_bits(enabled_units(inputs)) {
            match textures.next_if(|texture| texture.unit == unit) {
                Some(texture) if texture.is_current(inputs) => units |= 1 << unit,
                None if BoundTexture::of_unit(inputs, unit).is_none() => {}
                _ => return false,
            }
        }
        last.varyings == Varyings::for_drawing(inputs.state, units)
    }

    fn add(&mut self, inputs: &Inputs, settings: Settings) {
        let first_texture = self.textures.len();
        self.textures.extend(set_bits(enabled_units(inputs)).filter_map(|unit| BoundTexture::of_unit(inputs, unit)));
        let units = self.textures[first_texture..].iter().fold(0, |units, texture| units | 1 << texture.unit);
        let varyings = Varyings::for_drawing(inputs.state, units);
        let program = compiler::compile(&settings, varyings, &self.textures, first_texture, &mut self.instructions);
        self.all.push(Pipeline { settings, varyings, program, first_texture });
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &Pipeline {
        &self.all[number as usize]
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.instructions[..]) + size_of_val(&self.textures[..])
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.instructions.clear();
        self.textures.clear();
    }
}

fn enabled_units(inputs: &Inputs) -> u32 {
    let is_enabled = |unit: usize| inputs.state.units[unit].enabled != [false; _];
    (0..MAX_TEXTURE_UNITS).fold(0, |units, unit| units | u32::from(is_enabled(unit)) << unit)
}
