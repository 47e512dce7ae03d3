//! The tests and operations that a fragment meets on its way into the framebuffer.

use super::limits::MAX_DRAW_BUFFERS;
use super::transform::Rectangle;
use crate::{gl_enum, objects::texture::Compare};
use glam::Vec4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scissor {
    pub enabled: bool,
    pub rectangle: Rectangle,
}

gl_enum! {
    pub enum StencilOp {
        Keep = KEEP,
        Zero = ZERO,
        Replace = REPLACE,
        Increment = INCR,
        Decrement = DECR,
        Invert = INVERT,
        IncrementWrap = INCR_WRAP,
        DecrementWrap = DECR_WRAP,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilFace {
    pub function: Compare,
    /// As given; drawing clamps it to the buffer's range.
    pub reference: i32,
    pub value_mask: u32,
    pub write_mask: u32,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub depth_pass: StencilOp,
}

impl Default for StencilFace {
    fn default() -> Self {
        Self {
            function: Compare::Always,
            reference: 0,
            value_mask: u32::MAX,
            write_mask: u32::MAX,
            fail: StencilOp::Keep,
            depth_fail: StencilOp::Keep,
            depth_pass: StencilOp::Keep,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stencil {
    pub enabled: bool,
    /// Front and back.
    pub faces: [StencilFace; 2],
    pub clear: i32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    pub enabled: bool,
    pub function: Compare,
    pub write: bool,
    pub clear: f64,
}

impl Default for Depth {
    fn default() -> Self {
        Self { enabled: false, function: Compare::Less, write: true, clear: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlphaTest {
    pub enabled: bool,
    pub function: Compare,
    pub reference: f32,
}

gl_enum! {
    pub enum BlendFactor {
        Zero = ZERO,
        One = ONE,
        SourceColour = SRC_COLOR,
        OneMinusSourceColour = ONE_MINUS_SRC_COLOR,
        SourceAlpha = SRC_ALPHA,
        OneMinusSourceAlpha = ONE_MINUS_SRC_ALPHA,
        DestinationColour = DST_COLOR,
        OneMinusDestinationColour = ONE_MINUS_DST_COLOR,
        DestinationAlpha = DST_ALPHA,
        OneMinusDestinationAlpha = ONE_MINUS_DST_ALPHA,
        ConstantColour = CONSTANT_COLOR,
        OneMinusConstantColour = ONE_MINUS_CONSTANT_COLOR,
        ConstantAlpha = CONSTANT_ALPHA,
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA,
        SourceAlphaSaturate = SRC_ALPHA_SATURATE,
        SecondColour = SRC1_COLOR,
        OneMinusSecondColour = ONE_MINUS_SRC1_COLOR,
        SecondAlpha = SRC1_ALPHA,
        OneMinusSecondAlpha = ONE_MINUS_SRC1_ALPHA,
    }
}

impl BlendFactor {
    pub fn reads_second_source(self) -> bool {
        matches!(self, Self::SecondColour | Self::OneMinusSecondColour | Self::SecondAlpha | Self::OneMinusSecondAlpha)
    }
}

gl_enum! {
    pub enum BlendEquation {
        Add = FUNC_ADD,
        Subtract = FUNC_SUBTRACT,
        ReverseSubtract = FUNC_REVERSE_SUBTRACT,
        Min = MIN,
        Max = MAX,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendFunction {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

impl BlendFunction {
    const REPLACE: Self =
        Self { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::Zero };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blend {
    /// By draw buffer.
    pub enabled: [bool; MAX_DRAW_BUFFERS],
    pub rgb: BlendFunction,
    pub alpha: BlendFunction,
    pub colour: Vec4,
}

impl Blend {
    pub(in crate::draw) fn has_effect(&self) -> bool {
        self.enabled != [false; _] && [self.rgb, self.alpha] != [BlendFunction::REPLACE; 2]
    }

    fn reads_second_source(&self) -> bool {
        [self.rgb, self.alpha]
            .iter()
            .any(|each| each.source.reads_second_source() || each.destination.reads_second_source())
    }
}

gl_enum! {
    pub enum LogicOp {
        Clear = CLEAR,
        And = AND,
        AndReverse = AND_REVERSE,
        Copy = COPY,
        AndInverted = AND_INVERTED,
        Noop = NOOP,
        Xor = XOR,
        Or = OR,
        Nor = NOR,
        Equivalent = EQUIV,
        Invert = INVERT,
        OrReverse = OR_REVERSE,
        CopyInverted = COPY_INVERTED,
        OrInverted = OR_INVERTED,
        Nand = NAND,
        Set = SET,
    }
}

gl_enum! {
    /// When colours are kept within [0, 1].
    pub enum Clamp { Never = FALSE, Always = TRUE, FixedOnly = FIXED_ONLY }
}

impl Clamp {
    #[inline]
    pub fn applies(self, is_fixed_point: bool) -> bool {
        self == Self::Always || self == Self::FixedOnly && is_fixed_point
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColourBuffer {
    pub alpha_test: AlphaTest,
    /// Its functions are those of the first draw buffer.
    pub blend: Blend,
    /// For the draw buffers after that, unless they all have the same: the functions for colour and for alpha.
    pub further_blends: Option<[[BlendFunction; 2]; MAX_DRAW_BUFFERS - 1]>,
    pub logic_op_enabled: bool,
    pub logic_op: LogicOp,
    /// Only queried: colours are always rounded to nearest, which is a valid way to dither.
    pub dither: bool,
    /// By draw buffer.
    pub masks: [[bool; 4]; MAX_DRAW_BUFFERS],
    /// `GL_FRAMEBUFFER_SRGB`.
    pub srgb: bool,
    /// `GL_CLAMP_FRAGMENT_COLOR`.
    pub clamp: Clamp,
    pub clear: Vec4,
}

impl Default for ColourBuffer {
    fn default() -> Self {
        let replace = BlendFunction::REPLACE;
        Self {
            alpha_test: AlphaTest { enabled: false, function: Compare::Always, reference: 0.0 },
            blend: Blend { enabled: [false; _], rgb: replace, alpha: replace, colour: Vec4::ZERO },
            further_blends: None,
            logic_op_enabled: false,
            logic_op: LogicOp::Copy,
            dither: true,
            masks: [[true; 4]; _],
            srgb: false,
            clamp: Clamp::FixedOnly,
            clear: Vec4::ZERO,
        }
    }
}

impl ColourBuffer {
    /// `blend`, with the functions of one draw buffer.
    pub fn blend_of(&self, buffer: usize) -> Blend {
        let own = self.further_blends.as_ref().and_then(|further| further.get(buffer.checked_sub(1)?));
        own.map_or(self.blend, |&[rgb, alpha]| Blend { rgb, alpha, ..self.blend })
    }

    /// Changes the functions for colour and for alpha of one draw buffer, or else of all.
    pub fn change_blending(&mut self, buffer: Option<usize>, change: impl Fn(&mut BlendFunction, &mut BlendFunction)) {
        if buffer.is_none() && self.further_blends.is_none() {
            return change(&mut self.blend.rgb, &mut self.blend.alpha);
        }
        let [first, further @ ..]: [_; MAX_DRAW_BUFFERS] = std::array::from_fn(|index| {
            let Blend { mut rgb, mut alpha, .. } = self.blend_of(index);
            if buffer.is_none_or(|buffer| buffer == index) {
                change(&mut rgb, &mut alpha);
            }
            [rgb, alpha]
        });
        [self.blend.rgb, self.blend.alpha] = first;
        self.further_blends = (further != [first; _]).then_some(further);
    }

    /// Whether a factor of any draw buffer does.
    #[inline]
    pub fn reads_second_source(&self) -> bool {
        let further = || (1..MAX_DRAW_BUFFERS).any(|buffer| self.blend_of(buffer).reads_second_source());
        self.blend.reads_second_source() || self.further_blends.is_some() && further()
    }
}
