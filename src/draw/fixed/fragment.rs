//! The fragment program of fixed function: texturing, colour sum and fog (OpenGL 2.1, sections 3.8 to 3.10).

use super::cache::{Cache, Key};
use super::environment::{EnvironmentKey, Texturing};
use super::formulas::*;
use crate::draw::sampling::BoundTexture;
use crate::draw::state::{ColourControl, Environment, FogMode, FogSource, MAX_TEXTURE_UNITS};
use crate::draw::target::Inputs;
use crate::draw::uniforms::Fog;
use crate::objects::texture::Target;
use crate::shader::{
    Builder, Detail, Dimension, Float, Interpolation, Program, Sample, SamplerType, SamplerUniform, Slot, StateUniform,
    TexelType, Value,
};
use parking_lot::Mutex;
use std::f32::consts::LOG2_E;

#[derive(Clone, PartialEq)]
pub struct FragmentKey {
    clamps: bool,
    /// Whether the colours that come in have yet to be clamped.
    clamps_inputs: bool,
    /// Of the primary and the secondary colour.
    interpolations: [Interpolation; 2],
    adds_secondary: bool,
    fog: Option<FogKey>,
    units: [Option<UnitKey>; MAX_TEXTURE_UNITS],
}

#[derive(Clone, Copy, PartialEq)]
struct UnitKey {
    kind: SamplerType,
    environment: EnvironmentKey,
}

#[derive(Clone, Copy, PartialEq)]
struct FogKey {
    mode: FogMode,
    /// Whether the fog coordinate is a distance that is negative behind the eye.
    is_signed: bool,
}

impl FragmentKey {
    /// Without textures. `clamps` keeps colours within [0, 1] after each stage.
    #[inline]
    pub fn new(inputs: &Inputs, clamps: bool) -> Self {
        let Inputs { state, shaders, .. } = inputs;
        let adds_secondary = match state.lighting.enabled && shaders.vertex.is_none() {
            true => state.lighting.colour_control == ColourControl::SeparateSpecular,
            false => state.fog.colour_sum,
        };
        let is_signed = shaders.vertex.is_none() && state.fog.source == FogSource::Depth;
        let fog = state.fog.enabled.then_some(FogKey { mode: state.fog.mode, is_signed });
        Self {
            clamps,
            clamps_inputs: clamps && !inputs.clamps_vertex_colours(),
            interpolations: shaders.before_clipping().map_or_else(Default::default, |last| last.program.layout.colours),
            adds_secondary,
            fog,
            units: [None; _],
        }
    }

    #[inline]
    pub fn add_texture(&mut self, unit: usize, environment: &Environment, texture: &BoundTexture) {
        let dimension = match texture.target {
            Target::D1 => Dimension::D1,
            Target::D3 => Dimension::D3,
            Target::Cube => Dimension::Cube,
            Target::Rectangle => Dimension::Rectangle,
            _ => Dimension::D2,
        };
        let kind = SamplerType { dimension, is_shadow: texture.comparison().is_some(), texel: TexelType::Float };
        self.units[unit] = Some(UnitKey { kind, environment: EnvironmentKey::new(environment, texture) });
    }
}

impl Key for FragmentKey {
    /// The `unit_word` of each of its samplers is the unit itself.
    fn build(&self) -> Program {
        let builder = Builder::new(true);
        let incoming =
            |slot| input::<4>(&builder, slot).map(|value| if self.clamps_inputs { value.saturate() } else { value });
        let texturing = Texturing {
            clamps: self.clamps,
            primary: incoming(Slot::Colour),
            texels: std::array::from_fn(|unit| self.units[unit].map(|key| sample(&builder, unit, key.kind))),
        };
        let mut colour = texturing.primary;
        for (unit, key) in self.units.iter().enumerate() {
            colour = key.map_or(colour, |key| texturing.apply(unit, &key.environment, colour));
        }
        if self.adds_secondary {
            for (channel, secondary) in colour[..3].iter_mut().zip(incoming(Slot::SecondaryColour)) {
                *channel = texturing.clamped(*channel + secondary);
            }
        }
        if let Some(fog) = self.fog {
            let clearness = fog.clearness(&builder);
            for (channel, haze) in colour.iter_mut().zip(state::<3>(&builder, StateUniform::Fog, word!(Fog.colour))) {
                *channel = mix(texturing.clamped(haze), *channel, clearness);
            }
        }
        let results = outputs(Slot::FragmentColour, &colour).collect();
        let mut program = builder.finish(results);
        program.set_interpolation(Slot::Colour, self.interpolations[0]);
        program.set_interpolation(Slot::SecondaryColour, self.interpolations[1]);
        program
    }

    fn process_cache() -> &'static Mutex<Cache<Self>> {
        static CACHE: Mutex<Cache<FragmentKey>> = Mutex::new(Cache::EMPTY);
        &CACHE
    }
}

fn sample(builder: &Builder, unit: usize, kind: SamplerType) -> Vector<'_> {
    let [s, t, r, q] = input(builder, Slot::TextureCoordinate(unit as u8));
    let projected = scale([s, t, r], 1.0 / q).map(|coordinate| coordinate.value);
    let (coordinates, reference) = match kind.dimension {
        Dimension::Cube => ([s.value, t.value, r.value], q.value),
        Dimension::D1 => ([projected[0], Value::FALSE, Value::FALSE], projected[2]),
        Dimension::D3 => (projected, projected[2]),
        _ => ([projected[0], projected[1], Value::FALSE], projected[2]),
    };
    let reference = if kind.is_shadow { reference } else { Value::FALSE };
    let sampler = SamplerUniform { kind, unit_word: unit as u32, ignores_depth_mode: false };
    builder
        .sample(sampler, Sample { reference, ..Sample::new(coordinates, Detail::Bias(Value::FALSE)) })
        .map(|channel| builder.wrap(channel))
}

impl FogKey {
    /// The specification's f.
    fn clearness(self, builder: &Builder) -> Float<'_> {
        let parameter = |word| state::<1>(builder, StateUniform::Fog, word)[0];
        let [coordinate] = input(builder, Slot::FogCoordinate);
        let distance = if self.is_signed { coordinate.abs() } else { coordinate };
        let (density, scale) = (parameter(word!(Fog.density)), parameter(word!(Fog.scale)));
        // Fog that ends where it starts has no defined effect, but should not give what is not a number.
        let scale = builder.either(scale.abs().is_below(f32::INFINITY), scale, 1.0);
        let clearness = match self.mode {
            FogMode::Linear => parameter(word!(Fog.end)) * scale - distance * scale,
            FogMode::Exp => exp2(distance * (density * -LOG2_E)),
            FogMode::Exp2 => exp2(distance * distance * (density * density * -LOG2_E)),
        };
        clearness.saturate()
    }
}
