//! Texture environments (OpenGL 2.1, section 3.8.13).

use super::formulas::*;
use crate::draw::sampling::BoundTexture;
use crate::draw::state::{
    CombineFunction, CombineOperand, CombineSource, Combiner, Environment, EnvironmentMode, MAX_TEXTURE_UNITS,
};
use crate::gl;
use crate::shader::{Float, StateUniform};

const ALPHA: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub struct EnvironmentKey {
    function: Function,
    /// Whether texels lie within [0, 1], so that their products need no clamping.
    is_unit_range: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Function {
    Plain { mode: EnvironmentMode, base_format: u32 },
    Combine { rgb: Combiner, alpha: Combiner },
}

impl EnvironmentKey {
    #[inline]
    pub fn new(environment: &Environment, texture: &BoundTexture) -> Self {
        let function = match environment.mode {
            EnvironmentMode::Combine => Function::Combine { rgb: environment.rgb, alpha: environment.alpha },
            mode => Function::Plain { mode, base_format: texture.base_format() },
        };
        Self { function, is_unit_range: texture.is_unit_range() }
    }
}

/// What the environments of all units can name.
pub struct Texturing<'a> {
    pub clamps: bool,
    pub primary: Vector<'a>,
    /// By unit.
    pub texels: [Option<Vector<'a>>; MAX_TEXTURE_UNITS],
}

/// What that of one unit can name besides.
struct Sources<'a> {
    texel: Vector<'a>,
    constant: Vector<'a>,
    previous: Vector<'a>,
}

impl<'a> Texturing<'a> {
    pub fn clamped(&self, value: Float<'a>) -> Float<'a> {
        if self.clamps { value.saturate() } else { value }
    }

    pub fn apply(&self, unit: usize, key: &EnvironmentKey, previous: Vector<'a>) -> Vector<'a> {
        let Some(texel) = self.texels[unit] else { return previous };
        let constant = state(texel[0].builder, StateUniform::EnvironmentColours, 4 * unit);
        let sources = Sources { texel, constant: constant.map(|value| self.clamped(value)), previous };
        let colour = match &key.function {
            &Function::Plain { mode, base_format } => self.apply_plain(&sources, mode, base_format),
            Function::Combine { rgb, alpha } => self.combine(&sources, rgb, alpha).unwrap_or(previous),
        };
        if key.is_unit_range { colour } else { colour.map(|value| self.clamped(value)) }
    }

    /// Tables 3.21 and 3.22.
    fn apply_plain(&self, sources: &Sources<'a>, mode: EnvironmentMode, base: u32) -> Vector<'a> {
        let has_alpha = matches!(base, gl::ALPHA | gl::LUMINANCE_ALPHA | gl::INTENSITY | gl::RGBA);
        std::array::from_fn(|channel| {
            let (old, new) = (sources.previous[channel], sources.texel[channel]);
            let is_in_texture = if channel == ALPHA { has_alpha } else { base != gl::ALPHA };
            let acts_as_colour = channel != ALPHA || base == gl::INTENSITY;
            match mode {
                _ if !is_in_texture => old,
                EnvironmentMode::Replace | EnvironmentMode::ReplaceExt => new,
                EnvironmentMode::Decal if channel == ALPHA => old,
                EnvironmentMode::Decal if has_alpha => mix(old, new, sources.texel[ALPHA]),
                EnvironmentMode::Decal => new,
                EnvironmentMode::Blend if acts_as_colour => mix(old, sources.constant[channel], new),
                EnvironmentMode::Add if acts_as_colour => self.clamped(old + new),
                _ => old * new,
            }
        })
    }

    /// Tables 3.23 to 3.25. `None` when a source is a unit without a texture, which disables this one.
    fn combine(&self, sources: &Sources<'a>, rgb: &Combiner, alpha: &Combiner) -> Option<Vector<'a>> {
        use CombineFunction::{Dot3Rgb, Dot3RgbExt, Dot3Rgba, Dot3RgbaExt};
        let mut result = sources.previous;
        if matches!(rgb.function, Dot3Rgb | Dot3Rgba | Dot3RgbExt | Dot3RgbaExt) {
            let signed = |index, channel| Some(self.argument(sources, rgb, index, channel)? * 2.0 - 1.0);
            let vector = |index| Some([signed(index, 0)?, signed(index, 1)?, signed(index, 2)?]);
            let scale = if matches!(rgb.function, Dot3Rgb | Dot3Rgba) { rgb.scale } else { 1.0 };
            result = [self.clamped(dot(vector(0)?, vector(1)?) * scale); 4];
        } else {
            for (channel, value) in result[..ALPHA].iter_mut().enumerate() {
                *value = self.combine_channel(sources, rgb, channel)?;
            }
        }
        if !matches!(rgb.function, Dot3Rgba | Dot3RgbaExt) {
            result[ALPHA] = self.combine_channel(sources, alpha, ALPHA)?;
        }
        Some(result)
    }

    fn combine_channel(&self, sources: &Sources<'a>, combiner: &Combiner, channel: usize) -> Option<Float<'a>> {
        let argument = |index| self.argument(sources, combiner, index, channel);
        let value = match combiner.function {
            CombineFunction::Modulate => argument(0)? * argument(1)?,
            CombineFunction::Add => argument(0)? + argument(1)?,
            CombineFunction::AddSigned => argument(0)? + argument(1)? - 0.5,
            CombineFunction::Subtract => argument(0)? - argument(1)?,
            CombineFunction::Interpolate => mix(argument(1)?, argument(0)?, argument(2)?),
            _ => argument(0)?,
        };
        Some(self.clamped(value * combiner.scale))
    }

    fn argument(&self, sources: &Sources<'a>, combiner: &Combiner, index: usize, channel: usize) -> Option<Float<'a>> {
        use CombineOperand::{Alpha, OneMinusAlpha, OneMinusColour};
        let operand = combiner.operands[index];
        let colour = match combiner.sources[index] {
            CombineSource::Texture => sources.texel,
            CombineSource::Constant => sources.constant,
            CombineSource::Primary => self.primary,
            CombineSource::Previous => sources.previous,
            unit => self.texels[(unit as u32 - gl::TEXTURE0) as usize]?,
        };
        let value = colour[if matches!(operand, Alpha | OneMinusAlpha) { ALPHA } else { channel }];
        Some(if matches!(operand, OneMinusColour | OneMinusAlpha) { 1.0 - value } else { value })
    }
}
