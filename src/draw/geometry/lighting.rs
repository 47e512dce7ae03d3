//! The lighting equation (OpenGL 1.5, section 2.14.1) for eight vertices at once.

use crate::draw::MaterialChange;
use crate::draw::lanes::*;
use crate::draw::state::{self, ColourControl, Lighting, Material, MaterialColour};
use glam::{Vec3, Vec4};

/// An enabled light, with all that does not depend on the vertex worked out.
pub struct Light {
    source: state::Light,
    /// The position of a local light, or the unit direction to a distant one.
    place: Vec3,
    is_local: bool,
    /// The unit vector halfway between a distant light and a distant viewer.
    halfway: Vec3,
    /// The unit direction and the cosine of the cutoff.
    spot: Option<(Vec3, f32)>,
}

impl Light {
    pub fn new(source: &state::Light) -> Self {
        let direction = source.position.truncate();
        // One too far away to measure is as good as distant.
        let is_local = (direction / source.position.w).length_squared().is_finite();
        let place = if is_local { direction / source.position.w } else { direction.normalize_or_zero() };
        let halfway = if is_local { Vec3::ZERO } else { (place + Vec3::Z).normalize_or_zero() };
        let spot = (source.spot_cutoff != 180.0)
            .then(|| (source.spot_direction.normalize_or_zero(), source.spot_cutoff.to_radians().cos().max(0.0)));
        Self { source: *source, place, is_local, halfway, spot }
    }

    pub fn is_local(&self) -> bool {
        self.is_local
    }
}

/// What lighting needs to know of the vertices.
pub struct Surface<'a, S: Simd> {
    pub numbers: &'a [u32; LANES],
    pub position: Triple<S>,
    pub normal: Triple<S>,
    pub colour: Vector<S>,
}

struct MaterialLanes<S: Simd> {
    ambient: Vector<S>,
    diffuse: Vector<S>,
    specular: Vector<S>,
    emission: Vector<S>,
    shininess: Floats<S>,
}

impl<S: Simd> MaterialLanes<S> {
    #[inline(always)]
    fn uniform(simd: S, material: &Material) -> Self {
        Self {
            ambient: splat_each(simd, material.ambient.to_array()),
            diffuse: splat_each(simd, material.diffuse.to_array()),
            specular: splat_each(simd, material.specular.to_array()),
            emission: splat_each(simd, material.emission.to_array()),
            shininess: splat(simd, material.shininess),
        }
    }

    #[inline(never)]
    fn varying(simd: S, materials: [&Material; LANES]) -> Self {
        let colour = |of: fn(&Material) -> Vec4| from_elements(simd, &materials.map(|each| of(each).to_array()));
        Self {
            ambient: colour(|material| material.ambient),
            diffuse: colour(|material| material.diffuse),
            specular: colour(|material| material.specular),
            emission: colour(|material| material.emission),
            shininess: materials.map(|material| material.shininess).simd_into(simd),
        }
    }

    #[inline(always)]
    fn track(&mut self, which: MaterialColour, colour: Vector<S>) {
        match which {
            MaterialColour::Emission => self.emission = colour,
            MaterialColour::Ambient => self.ambient = colour,
            MaterialColour::Diffuse => self.diffuse = colour,
            MaterialColour::Specular => self.specular = colour,
            MaterialColour::AmbientAndDiffuse => (self.ambient, self.diffuse) = (colour, colour),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Illumination<'a> {
    pub state: &'a Lighting,
    pub lights: &'a [Light],
    pub changes: &'a [MaterialChange],
}

vectorised!(
    /// The primary and secondary colours of one side, not yet clamped.
    pub fn shade<S: Simd>(simd: S, scene: Illumination, surface: &Surface<S>, side: usize) -> [Vector<S>; 2] {
        let material = scene.material(simd, surface, side);
        let zero = splat(simd, 0.0);
        let normal = if side == state::FRONT { surface.normal } else { scale(surface.normal, splat(simd, -1.0)) };
        let [red, green, blue, _] = material.specular;
        let is_shiny = (red.abs() + green.abs() + blue.abs()).simd_gt(zero).any_true();

        let mut ambient = splat_each(simd, scene.state.ambient.truncate().to_array());
        let (mut diffuse, mut specular) = ([zero; 3], [zero; 3]);
        for light in scene.lights {
            let (direction, strength) = incidence(simd, light, surface.position);
            let facing = dot(normal, direction);
            accumulate(&mut ambient, light.source.ambient, strength);
            accumulate(&mut diffuse, light.source.diffuse, strength * facing.max(zero));
            let is_lit = facing.simd_gt(zero);
            if is_shiny && light.source.specular.truncate() != Vec3::ZERO && is_lit.any_true() {
                let halfway = scene.halfway(simd, light, direction, surface.position);
                let highlight = strength * power(dot(normal, halfway), material.shininess);
                accumulate(&mut specular, light.source.specular, is_lit.select(highlight, zero));
            }
        }

        let (mut primary, mut secondary) = (material.diffuse, [zero, zero, zero, splat(simd, 1.0)]);
        for channel in 0..3 {
            primary[channel] = material.emission[channel]
                + material.ambient[channel] * ambient[channel]
                + material.diffuse[channel] * diffuse[channel];
            let highlight = material.specular[channel] * specular[channel];
            match scene.state.colour_control {
                ColourControl::Single => primary[channel] += highlight,
                ColourControl::SeparateSpecular => secondary[channel] = highlight,
            }
        }
        [primary, secondary]
    }
);

impl Illumination<'_> {
    #[inline(always)]
    fn material<S: Simd>(&self, simd: S, surface: &Surface<S>, side: usize) -> MaterialLanes<S> {
        let mut material = match self.changes {
            [] => MaterialLanes::uniform(simd, &self.state.materials[side]),
            _ => MaterialLanes::varying(simd, surface.numbers.map(|number| &self.materials_at(number)[side])),
        };
        let tracking = self.state.colour_material;
        if tracking.enabled && tracking.face.sides().contains(&side) {
            material.track(tracking.colour, surface.colour);
        }
        material
    }

    fn materials_at(&self, vertex: u32) -> &[Material; 2] {
        let earlier = &self.changes[..self.changes.partition_point(|change| change.vertex <= vertex as usize)];
        earlier.last().map_or(&self.state.materials, |change| &change.materials)
    }

    #[inline(always)]
    fn halfway<S: Simd>(&self, simd: S, light: &Light, direction: Triple<S>, position: Triple<S>) -> Triple<S> {
        if self.state.local_viewer {
            normalise(subtract(direction, normalise(position)))
        } else if light.is_local {
            normalise([direction[0], direction[1], direction[2] + 1.0])
        } else {
            splat_each(simd, light.halfway.to_array())
        }
    }
}

/// The unit direction to the light, and what is left of it after attenuation and the spotlight's cone.
#[inline(always)]
fn incidence<S: Simd>(simd: S, light: &Light, position: Triple<S>) -> (Triple<S>, Floats<S>) {
    let (mut direction, mut strength) = (splat_each(simd, light.place.to_array()), splat(simd, 1.0));
    if light.is_local {
        let offset = subtract(direction, position);
        direction = normalise(offset);
        if light.source.attenuation != [1.0, 0.0, 0.0] {
            strength /= polynomial(light.source.attenuation, dot(offset, direction));
        }
    }
    if let Some((axis, cutoff)) = light.spot {
        let cosine = -dot(direction, splat_each(simd, axis.to_array()));
        let inside = strength * power(cosine, splat(simd, light.source.spot_exponent));
        strength = cosine.simd_ge(cutoff).select(inside, splat(simd, 0.0));
    }
    (direction, strength)
}

#[inline(always)]
fn accumulate<S: Simd>(sum: &mut Triple<S>, colour: Vec4, amount: Floats<S>) {
    *sum = [sum[0] + amount * colour.x, sum[1] + amount * colour.y, sum[2] + amount * colour.z];
}
