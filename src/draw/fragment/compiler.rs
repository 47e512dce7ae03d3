//! Writes the program for texture environments, colour sum and fog (OpenGL 1.5, sections 3.8.13, 3.9 and 3.10).

use super::pipeline::Settings;
use super::program::{Instruction, Operation, Operation::*, Program, Value, WEIGHT_REGISTERS};
use crate::draw::sampling::{BoundTexture, TexelSource};
use crate::draw::state::{
    CombineFunction, CombineOperand, CombineSource, Combiner, Environment, EnvironmentMode, Fog, FogMode, FogSource,
    MAX_TEXTURE_UNITS,
};
use crate::draw::varyings::Varyings;
use crate::gl;
use std::array::from_fn;
use std::f32::consts::LOG2_E;

type Colour = [Value; 4];

const ALPHA: usize = 3;

/// The program uses the textures from `first_texture` on, and is appended to `instructions`.
pub fn compile(
    settings: &Settings,
    varyings: Varyings,
    textures: &[BoundTexture],
    first_texture: usize,
    instructions: &mut Vec<Instruction>,
) -> Program {
    let start = instructions.len();
    let mut compiler = Compiler {
        instructions,
        next: WEIGHT_REGISTERS,
        clamps: settings.clamps_colour,
        primary: [0; 4],
        texels: [None; MAX_TEXTURE_UNITS],
    };
    compiler.primary = match settings.has_pixel_colours {
        true => compiler.emit_four(PixelColour).map(|value| compiler.clamped(value)),
        false => compiler.emit_four(Operation::Colour(0)),
    };
    for (index, slot) in (first_texture..textures.len()).zip(varyings.first_texture()..) {
        compiler.sample(&textures[index], index, slot);
    }
    let mut colour = compiler.primary;
    for texture in &textures[first_texture..] {
        colour = compiler.apply(texture, colour);
        if !texture.is_unit_range() {
            colour = colour.map(|value| compiler.clamped(value));
        }
    }
    if varyings.secondary {
        colour = compiler.colour_sum(colour);
    }
    if let (Some(fog), Some(slot)) = (&settings.fog, varyings.extras) {
        colour = compiler.fog(fog, slot, colour);
    }
    Program { register_count: compiler.next, instructions: start..instructions.len(), colour }
}

struct Compiler<'a> {
    instructions: &'a mut Vec<Instruction>,
    next: Value,
    clamps: bool,
    primary: Colour,
    /// By unit.
    texels: [Option<Colour>; MAX_TEXTURE_UNITS],
}

impl Compiler<'_> {
    fn emit(&mut self, operation: Operation) -> Value {
        self.instructions.push(Instruction { operation, result: self.next });
        self.next += 1;
        self.next - 1
    }

    fn emit_four(&mut self, operation: Operation) -> Colour {
        let first = self.emit(operation);
        self.next += 3;
        from_fn(|channel| first + channel as Value)
    }

    fn clamped(&mut self, value: Value) -> Value {
        if self.clamps { self.emit(Saturate(value)) } else { value }
    }

    fn clamped_sum(&mut self, a: Value, b: Value) -> Value {
        let sum = self.emit(Add(a, b));
        self.clamped(sum)
    }

    fn constant(&mut self, value: f32) -> Value {
        self.emit(Constant(if self.clamps { value.clamp(0.0, 1.0) } else { value }))
    }

    fn sample(&mut self, texture: &BoundTexture, index: usize, slot: usize) {
        let [coordinates, ..] = self.emit_four(Varying { slot: slot as u8, components: texture.coordinates() });
        let fetched = self.emit_four(Sample { texture: index as u32, coordinates });
        let texel = texture.swizzle().map(|source| match source {
            TexelSource::Fetched(channel) => fetched[channel],
            TexelSource::Constant(value) => self.emit(Constant(value)),
        });
        self.texels[texture.unit] = Some(texel);
    }

    /// Tables 3.22 and 3.23.
    fn apply(&mut self, texture: &BoundTexture, previous: Colour) -> Colour {
        let (environment, base) = (&texture.environment, texture.base_format());
        let Some(texel) = self.texels[texture.unit] else { return previous };
        if environment.mode == EnvironmentMode::Combine {
            return self.combine(environment, texel, previous).unwrap_or(previous);
        }
        let has_alpha = matches!(base, gl::ALPHA | gl::LUMINANCE_ALPHA | gl::INTENSITY | gl::RGBA);
        from_fn(|channel| {
            let (old, new) = (previous[channel], texel[channel]);
            let is_in_texture = if channel == ALPHA { has_alpha } else { base != gl::ALPHA };
            let acts_as_colour = channel != ALPHA || base == gl::INTENSITY;
            match environment.mode {
                _ if !is_in_texture => old,
                EnvironmentMode::Replace | EnvironmentMode::ReplaceExt => new,
                EnvironmentMode::Decal if channel == ALPHA => old,
                EnvironmentMode::Decal if has_alpha => self.emit(Mix(old, new, texel[ALPHA])),
                EnvironmentMode::Decal => new,
                EnvironmentMode::Blend if acts_as_colour => {
                    let constant = self.constant(environment.colour[channel]);
                    self.emit(Mix(old, constant, new))
                }
                EnvironmentMode::Add if acts_as_colour => self.clamped_sum(old, new),
                _ => self.emit(Multiply(old, new)),
            }
        })
    }

    /// Tables 3.24 to 3.26. `None` when a source is a unit without a texture, which disables this one.
    fn combine(&mut self, environment: &Environment, texel: Colour, previous: Colour) -> Option<Colour> {
        use CombineFunction::{Dot3Rgb, Dot3RgbExt, Dot3Rgba, Dot3RgbaExt};
        let sources = Sources { environment, texel, previous };
        let (rgb, mut result) = (&environment.rgb, previous);
        if matches!(rgb.function, Dot3Rgb | Dot3Rgba | Dot3RgbExt | Dot3RgbaExt) {
            let dot = self.dot3(&sources)?;
            result = [self.scaled(dot, if matches!(rgb.function, Dot3Rgb | Dot3Rgba) { rgb.scale } else { 1.0 }); 4];
        } else {
            for (channel, value) in result[..ALPHA].iter_mut().enumerate() {
                *value = self.combine_channel(&sources, rgb, channel)?;
            }
        }
        if !matches!(rgb.function, Dot3Rgba | Dot3RgbaExt) {
            result[ALPHA] = self.combine_channel(&sources, &environment.alpha, ALPHA)?;
        }
        Some(result)
    }

    fn combine_channel(&mut self, sources: &Sources, combiner: &Combiner, channel: usize) -> Option<Value> {
        let mut argument = |index| self.argument(sources, combiner, index, channel);
        let operation = match combiner.function {
            CombineFunction::Modulate => Multiply(argument(0)?, argument(1)?),
            CombineFunction::Add | CombineFunction::AddSigned => Add(argument(0)?, argument(1)?),
            CombineFunction::Subtract => Subtract(argument(0)?, argument(1)?),
            CombineFunction::Interpolate => Mix(argument(1)?, argument(0)?, argument(2)?),
            _ => Affine(argument(0)?, 1.0, 0.0),
        };
        let mut value = self.emit(operation);
        if combiner.function == CombineFunction::AddSigned {
            value = self.emit(Affine(value, 1.0, -0.5));
        }
        Some(self.scaled(value, combiner.scale))
    }

    fn dot3(&mut self, sources: &Sources) -> Option<Value> {
        let mut sum = self.emit(Constant(0.0));
        for channel in 0..ALPHA {
            let mut signed = |index| {
                let value = self.argument(sources, &sources.environment.rgb, index, channel)?;
                Some(self.emit(Affine(value, 2.0, -1.0)))
            };
            let product = Multiply(signed(0)?, signed(1)?);
            let product = self.emit(product);
            sum = self.emit(Add(sum, product));
        }
        Some(sum)
    }

    fn scaled(&mut self, value: Value, scale: f32) -> Value {
        let value = if scale == 1.0 { value } else { self.emit(Affine(value, scale, 0.0)) };
        self.clamped(value)
    }

    fn argument(&mut self, sources: &Sources, combiner: &Combiner, index: usize, channel: usize) -> Option<Value> {
        use CombineOperand::{Alpha, OneMinusAlpha, OneMinusColour};
        let operand = combiner.operands[index];
        let channel = if matches!(operand, Alpha | OneMinusAlpha) { ALPHA } else { channel };
        let value = match combiner.sources[index] {
            CombineSource::Texture => sources.texel[channel],
            CombineSource::Constant => self.constant(sources.environment.colour[channel]),
            CombineSource::Primary => self.primary[channel],
            CombineSource::Previous => sources.previous[channel],
            unit => self.texels[(unit as u32 - gl::TEXTURE0) as usize]?[channel],
        };
        Some(if matches!(operand, OneMinusColour | OneMinusAlpha) {
            self.emit(Affine(value, -1.0, 1.0))
        } else {
            value
        })
    }

    fn colour_sum(&mut self, colour: Colour) -> Colour {
        let secondary = self.emit_four(Operation::Colour(1));
        from_fn(
            |channel| {
                if channel == ALPHA { colour[ALPHA] } else { self.clamped_sum(colour[channel], secondary[channel]) }
            },
        )
    }

    fn fog(&mut self, fog: &Fog, slot: u8, colour: Colour) -> Colour {
        let [mut distance, ..] = self.emit_four(Varying { slot, components: 1 });
        if fog.source == FogSource::Depth {
            distance = self.emit(Absolute(distance));
        }
        let clearness = match fog.mode {
            FogMode::Linear => {
                let scale = if fog.end == fog.start { 1.0 } else { (fog.end - fog.start).recip() };
                Affine(distance, -scale, fog.end * scale)
            }
            FogMode::Exp => Exp2(self.emit(Affine(distance, -fog.density * LOG2_E, 0.0))),
            FogMode::Exp2 => {
                let square = self.emit(Multiply(distance, distance));
                Exp2(self.emit(Affine(square, -fog.density * fog.density * LOG2_E, 0.0)))
            }
        };
        let clearness = self.emit(clearness);
        let clearness = self.emit(Saturate(clearness));
        let mut result = colour;
        for (channel, value) in result[..ALPHA].iter_mut().enumerate() {
            let haze = self.constant(fog.colour[channel]);
            *value = self.emit(Mix(haze, *value, clearness));
        }
        result
    }
}

/// What the combiners of one unit can name, besides the primary colour and other units.
struct Sources<'a> {
    environment: &'a Environment,
    texel: Colour,
    previous: Colour,
}
