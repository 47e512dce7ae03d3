//! The lighting equation (OpenGL 2.1, section 2.14.1).

use super::formulas::*;
use super::texgen::Spaces;
use crate::draw::input::attribute::COLOUR;
use crate::draw::state::{BACK, ColourControl, FRONT, Light, Lighting, MAX_LIGHTS, MaterialColour};
use crate::draw::uniforms::{LightSource, Material};
use crate::shader::{Builder, Float, MaterialPart, Slot, StateUniform};
use glam::{Vec3, Vec4};

#[derive(Clone, PartialEq)]
pub struct LightingKey {
    lights: [Option<LightKey>; MAX_LIGHTS],
    /// By side: the material colours that follow the vertex colour.
    tracked: [Option<MaterialColour>; 2],
    /// By side: whether it can have a highlight.
    is_shiny: [bool; 2],
    materials_vary: bool,
    local_viewer: bool,
    separates_specular: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct LightKey {
    is_local: bool,
    is_attenuated: bool,
    is_spot: bool,
    has_ambient: bool,
    has_specular: bool,
}

#[inline]
fn is_coloured(colour: Vec4) -> bool {
    colour.truncate() != Vec3::ZERO
}

impl LightKey {
    #[inline]
    fn new(light: &Light) -> Self {
        // One too far away to measure is as good as distant.
        let is_local = (light.position / light.position.w).length_squared().is_finite();
        Self {
            is_local,
            is_attenuated: is_local && light.attenuation != [1.0, 0.0, 0.0],
            is_spot: light.is_spot(),
            has_ambient: is_coloured(light.ambient),
            has_specular: is_coloured(light.specular),
        }
    }

    /// The unit direction to the light, and what is left of it after attenuation and the spotlight's cone.
    fn incidence<'a>(&self, index: usize, position: Triple<'a>) -> (Triple<'a>, Float<'a>) {
        let builder = position[0].builder;
        let [x, y, z, w] = source(builder, word!(LightSource[index].position));
        let offset = if self.is_local { subtract([x / w, y / w, z / w], position) } else { [x, y, z] };
        let (direction, mut strength) = (normalise(offset), w.constant(1.0));
        if self.is_attenuated {
            let attenuation: Triple = source(builder, word!(LightSource[index].attenuation));
            strength = 1.0 / dot(offset, direction).polynomial(&attenuation);
        }
        if self.is_spot {
            let axis = normalise(source(builder, word!(LightSource[index].spot_direction)));
            let [exponent] = source(builder, word!(LightSource[index].spot_exponent));
            let [cutoff] = source(builder, word!(LightSource[index].spot_cos_cutoff));
            let cosine = -dot(direction, axis);
            strength = builder.either(cosine.is_below(cutoff), 0.0, strength * power(cosine, exponent));
        }
        (direction, strength)
    }
}

fn source<const N: usize>(builder: &Builder, first: usize) -> [Float<'_>; N] {
    state(builder, StateUniform::LightSources, first)
}

/// A base below zero counts as zero, and zero to the power of zero is one.
fn power<'a>(base: Float<'a>, exponent: Float<'a>) -> Float<'a> {
    exp2(exponent * base.builder.either(base.is_above(0.0), base.map(Builder::log2_of_positive), -1e30))
}

/// The sum of some colours, each times its amount.
#[derive(Default)]
struct Sum<'a>(Option<Triple<'a>>);

impl<'a> Sum<'a> {
    fn add(&mut self, colour: Triple<'a>, amount: Float<'a>) {
        let term = scale(colour, amount);
        self.0 = Some(self.0.map_or(term, |sum| std::array::from_fn(|channel| sum[channel] + term[channel])));
    }

    /// Adds what a material reflects of this to `colour`.
    fn reflect(&self, material: Vector<'a>, colour: Triple<'a>) -> Triple<'a> {
        self.0.map_or(colour, |sum| std::array::from_fn(|channel| colour[channel] + material[channel] * sum[channel]))
    }
}

impl LightingKey {
    #[inline]
    pub fn new(state: &Lighting, materials_vary: bool) -> Self {
        let tracking = state.colour_material;
        let tracked = |side| (tracking.enabled && tracking.face.sides().contains(&side)).then_some(tracking.colour);
        let is_shiny = |side| {
            materials_vary
                || tracked(side) == Some(MaterialColour::Specular)
                || is_coloured(state.materials[side].specular)
        };
        Self {
            lights: state.lights.each_ref().map(|light| light.enabled.then(|| LightKey::new(light))),
            tracked: [tracked(FRONT), tracked(BACK)],
            is_shiny: [is_shiny(FRONT), is_shiny(BACK)],
            materials_vary,
            local_viewer: state.local_viewer,
            separates_specular: state.colour_control == ColourControl::SeparateSpecular,
        }
    }

    /// The primary and secondary colours of one side, not yet clamped.
    pub fn build<'a>(&self, spaces: &Spaces<'a>, side: usize) -> [Vector<'a>; 2] {
        let builder = spaces.eye[0].builder;
        let material = |part| self.material(builder, side, part);
        let position = scale(first_three(spaces.eye), 1.0 / spaces.eye[3]);
        let normal = if side == FRONT { spaces.normal } else { spaces.normal.map(|component| -component) };

        let mut ambient = Sum(Some(state(builder, StateUniform::LightModel, 0)));
        let (mut diffuse, mut specular) = (Sum::default(), Sum::default());
        for (index, light) in self.lights.iter().enumerate() {
            let Some(light) = light else { continue };
            let (direction, strength) = light.incidence(index, position);
            let facing = dot(normal, direction);
            if light.has_ambient {
                ambient.add(source(builder, word!(LightSource[index].ambient)), strength);
            }
            diffuse.add(source(builder, word!(LightSource[index].diffuse)), strength * facing.max(0.0));
            if light.has_specular && self.is_shiny[side] {
                let highlight = builder.variable(builder.float(0.0));
                builder.begin_if(facing.is_above(0.0));
                let cosine = dot(normal, self.halfway(index, direction, position));
                builder.store(highlight, (strength * power(cosine, material(MaterialPart::Shininess)[0])).value);
                builder.end_if();
                specular
                    .add(source(builder, word!(LightSource[index].specular)), builder.wrap(builder.load(highlight)));
            }
        }

        let mut primary =
            ambient.reflect(material(MaterialPart::Ambient), first_three(material(MaterialPart::Emission)));
        primary = diffuse.reflect(material(MaterialPart::Diffuse), primary);
        let mut secondary = constants(builder, [0.0; 3]);
        let highlighted = if self.separates_specular { &mut secondary } else { &mut primary };
        *highlighted = specular.reflect(material(MaterialPart::Specular), *highlighted);
        let with_alpha = |[red, green, blue]: Triple<'a>, alpha| [red, green, blue, alpha];
        let alpha = material(MaterialPart::Diffuse)[3];
        [with_alpha(primary, alpha), with_alpha(secondary, alpha.constant(1.0))]
    }

    /// The shininess is the first component of its part.
    fn material<'a>(&self, builder: &'a Builder, side: usize, part: MaterialPart) -> Vector<'a> {
        use MaterialColour::{Ambient, AmbientAndDiffuse, Diffuse, Emission, Specular};
        let (back, tracked) = (side == BACK, self.tracked[side]);
        let (is_tracked, first) = match part {
            MaterialPart::Emission => (tracked == Some(Emission), word!(Material.emission)),
            MaterialPart::Ambient => (matches!(tracked, Some(Ambient | AmbientAndDiffuse)), word!(Material.ambient)),
            MaterialPart::Diffuse => (matches!(tracked, Some(Diffuse | AmbientAndDiffuse)), word!(Material.diffuse)),
            MaterialPart::Specular => (tracked == Some(Specular), word!(Material.specular)),
            MaterialPart::Shininess => (false, word!(Material.shininess)),
        };
        if is_tracked {
            attribute(builder, COLOUR)
        } else if self.materials_vary {
            input(builder, Slot::Material { back, part })
        } else {
            state(builder, StateUniform::Material { back }, first)
        }
    }

    /// The unit vector halfway between the directions to a light and to the viewer.
    fn halfway<'a>(&self, index: usize, direction: Triple<'a>, position: Triple<'a>) -> Triple<'a> {
        if self.local_viewer {
            normalise(subtract(direction, normalise(position)))
        } else if self.lights[index].is_some_and(|light| light.is_local) {
            normalise([direction[0], direction[1], direction[2] + 1.0])
        } else {
            source(position[0].builder, word!(LightSource[index].half_vector))
        }
    }
}
