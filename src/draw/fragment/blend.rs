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
