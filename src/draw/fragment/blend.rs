//! Blending and logical operations (OpenGL 1.5, sections 4.1.8 and 4.1.10).

use crate::draw::lanes::*;
use crate::draw::state::{Blend, BlendEquation, BlendFactor, BlendFunction, LogicOp};
use std::ops::{BitAnd, BitOr, Not};

/// The colours that factors are made of.
pub struct Operands<S: Simd> {
    pub source: Vector<S>,
    pub second_source: Vector<S>,
    pub destination: Vector<S>,
    pub constant: Vector<S>,
}

impl<S: Simd> Operands<S> {
    #[inline(always)]
    pub fn blend(&self, blend: &Blend) -> Vector<S> {
        let mut result = self.combine(blend.rgb);
        if blend.alpha != blend.rgb {
            result[3] = self.combine(blend.alpha)[3];
        }
        result
    }

    #[inline(always)]
    fn combine(&self, function: BlendFunction) -> Vector<S> {
        let (source, destination) = (self.factor(function.source), self.factor(function.destination));
        let mut result = self.source;
        for (channel, result) in result.iter_mut().enumerate() {
            let (new, old) = (self.source[channel], self.destination[channel]);
            *result = match function.equation {
                BlendEquation::Add => new * source[channel] + old * destination[channel],
                BlendEquation::Subtract => new * source[channel] - old * destination[channel],
                BlendEquation::ReverseSubtract => old * destination[channel] - new * source[channel],
                BlendEquation::Min => new.min(old),
                BlendEquation::Max => new.max(old),
            };
        }
        result
    }

    #[inline(always)]
    fn factor(&self, factor: BlendFactor) -> Vector<S> {
        let Self { source, second_source, destination, constant } = *self;
        let one = splat(source[0].simd, 1.0);
        match factor {
            BlendFactor::Zero => [splat(one.simd, 0.0); 4],
            BlendFactor::One => [one; 4],
            BlendFactor::SourceColour => source,
            BlendFactor::OneMinusSourceColour => complement(source),
            BlendFactor::SourceAlpha => [source[3]; 4],
            BlendFactor::OneMinusSourceAlpha => [one - source[3]; 4],
            BlendFactor::DestinationColour => destination,
            BlendFactor::OneMinusDestinationColour => complement(destination),
            BlendFactor::DestinationAlpha => [destination[3]; 4],
            BlendFactor::OneMinusDestinationAlpha => [one - destination[3]; 4],
            BlendFactor::ConstantColour => constant,
            BlendFactor::OneMinusConstantColour => complement(constant),
            BlendFactor::ConstantAlpha => [constant[3]; 4],
            BlendFactor::OneMinusConstantAlpha => [one - constant[3]; 4],
            BlendFactor::SecondColour => second_source,
            BlendFactor::OneMinusSecondColour => complement(second_source),
            BlendFactor::SecondAlpha => [second_source[3]; 4],
            BlendFactor::OneMinusSecondAlpha => [one - second_source[3]; 4],
            BlendFactor::SourceAlphaSaturate => {
                let room = source[3].min(one - destination[3]);
                [room, room, room, one]
            }
        }
    }
}

#[inline(always)]
fn complement<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Vector<S> {
    let one = splat(red.simd, 1.0);
    [one - red, one - green, one - blue, one - alpha]
}

/// A factor that is `base + slope × source alpha`.
#[derive(Clone, Copy, PartialEq)]
struct Linear {
    base: f32,
    slope: f32,
}

impl Linear {
    /// Adding −0 changes nothing, so the compiler can leave it out.
    const ALPHA: Self = Self { base: -0.0, slope: 1.0 };
    const ONE_MINUS_ALPHA: Self = Self { base: 1.0, slope: -1.0 };

    #[inline(always)]
    fn new(factor: BlendFactor) -> Option<Self> {
        match factor {
            BlendFactor::Zero => Some(Self { base: 0.0, slope: 0.0 }),
            BlendFactor::One => Some(Self { base: 1.0, slope: 0.0 }),
            BlendFactor::SourceAlpha => Some(Self::ALPHA),
            BlendFactor::OneMinusSourceAlpha => Some(Self::ONE_MINUS_ALPHA),
            _ => None,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(self, alpha: Floats<S>) -> Floats<S> {
        alpha * self.slope + self.base
    }
}

/// The blending that most programs use: a sum, with factors that depend on nothing but the source's alpha.
#[derive(Clone, Copy, PartialEq)]
pub struct ByAlpha {
    /// Each is for red, green and blue, and then for alpha.
    source: [Linear; 2],
    destination: [Linear; 2],
}

impl ByAlpha {
    /// Ordinary transparency.
    pub const OVER: Self = Self { source: [Linear::ALPHA; 2], destination: [Linear::ONE_MINUS_ALPHA; 2] };

    #[inline(always)]
    pub fn new(&Blend { rgb, alpha, .. }: &Blend) -> Option<Self> {
        let source = [Linear::new(rgb.source)?, Linear::new(alpha.source)?];
        let destination = [Linear::new(rgb.destination)?, Linear::new(alpha.destination)?];
        (rgb.equation == BlendEquation::Add && alpha.equation == rgb.equation).then_some(Self { source, destination })
    }

    #[inline(always)]
    pub fn with_source_times(self, scale: f32) -> Self {
        let scaled = |Linear { base, slope }| Linear { base: base * scale, slope: slope * scale };
        Self { source: [scaled(self.source[0]), scaled(self.source[1])], ..self }
    }

    /// `weight` is the source's alpha, made finite so that it cannot spoil a factor that ignores it.
    #[inline(always)]
    pub fn blend<S: Simd>(&self, [red, green, blue, alpha]: Vector<S>, weight: Floats<S>, old: Vector<S>) -> Vector<S> {
        let (of_new, of_old) = (self.source[0].at(weight), self.destination[0].at(weight));
        [
            red * of_new + old[0] * of_old,
            green * of_new + old[1] * of_old,
            blue * of_new + old[2] * of_old,
            alpha * self.source[1].at(weight) + old[3] * self.destination[1].at(weight),
        ]
    }
}

/// The low four bits of an operation's enum value are its truth table.
#[inline(always)]
pub fn apply_logic<T>(operation: LogicOp, source: T, destination: T) -> T
where
    T: Copy + Not<Output = T> + BitAnd<Output = T> + BitOr<Output = T>,
{
    let cases = [source & destination, source & !destination, !source & destination, !source & !destination];
    let mut result = source & !source;
    for (bit, case) in cases.into_iter().enumerate() {
        if operation as u32 >> bit & 1 != 0 {
            result = result | case;
        }
    }
    result
}
