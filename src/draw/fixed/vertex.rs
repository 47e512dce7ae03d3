//! The vertex program of fixed function (OpenGL 2.1, sections 2.11 to 2.14).

use super::cache::{Cache, Key};
use super::formulas::*;
use super::lighting::LightingKey;
use super::texgen::{CoordinatesKey, Spaces};
use crate::draw::input::{Vertices, attribute as attributes};
use crate::draw::lanes::set_bits;
use crate::draw::state::{BACK, FRONT, FogSource, MAX_TEXTURE_UNITS};
use crate::draw::target::Inputs;
use crate::draw::uniforms::Point;
use crate::draw::varyings::Varyings;
use crate::shader::{Builder, Float, Program, Slot, StateMatrix, StateUniform};
use parking_lot::Mutex;

#[derive(Clone, PartialEq)]
pub struct VertexKey {
    varyings: Varyings,
    has_clip_planes: bool,
    rescales_normal: bool,
    normalises: bool,
    fog: FogKey,
    lighting: Option<LightingKey>,
    coordinates: [Option<CoordinatesKey>; MAX_TEXTURE_UNITS],
}

#[derive(Clone, Copy, PartialEq)]
enum FogKey {
    Coordinate,
    Distance,
    /// Negative behind the eye, so that it can be interpolated along a primitive that passes it.
    SignedDistance,
}

impl VertexKey {
    /// `rasterises` says that the vertices are on their way to the fragment program.
    #[inline]
    pub fn new(
        &Inputs { state, shaders, .. }: &Inputs,
        vertices: &Vertices,
        varyings: Varyings,
        rasterises: bool,
    ) -> Self {
        let mut coordinates = [None; MAX_TEXTURE_UNITS];
        for unit in set_bits(varyings.units().into()) {
            coordinates[unit] = Some(CoordinatesKey::new(&state.units[unit]));
        }
        let materials_vary = !vertices.material_changes.is_empty();
        Self {
            varyings,
            has_clip_planes: state.transform.clip_plane_enabled != [false; _],
            rescales_normal: state.transform.rescale_normal && !state.transform.normalize,
            normalises: state.transform.normalize,
            fog: match state.fog.source {
                FogSource::Coordinate => FogKey::Coordinate,
                FogSource::Depth if rasterises && shaders.fragment.is_none() => FogKey::SignedDistance,
                FogSource::Depth => FogKey::Distance,
            },
            lighting: state.lighting.enabled.then(|| LightingKey::new(&state.lighting, materials_vary)),
            coordinates,
        }
    }

    fn normal<'a>(&self, builder: &'a Builder) -> Triple<'a> {
        let normal = transform(StateUniform::NormalMatrix, 0, attribute(builder, attributes::NORMAL));
        let [factor] = state(builder, StateUniform::NormalScale, 0);
        match self {
            Self { normalises: true, .. } => normalise(normal),
            Self { rescales_normal: true, .. } => scale(normal, factor),
            _ => normal,
        }
    }

    /// Primary and secondary.
    fn colours<'a>(&self, spaces: &Spaces<'a>, side: usize) -> [Vector<'a>; 2] {
        match &self.lighting {
            Some(lighting) => lighting.build(spaces, side),
            None => {
                [attributes::COLOUR, attributes::SECONDARY_COLOUR].map(|index| attribute(spaces.eye[0].builder, index))
            }
        }
    }

    fn fog_coordinate<'a>(&self, [_, _, depth, _]: Vector<'a>) -> Float<'a> {
        match self.fog {
            FogKey::Coordinate => attribute::<1>(depth.builder, attributes::FOG)[0],
            FogKey::Distance => depth.abs(),
            FogKey::SignedDistance => -depth,
        }
    }
}

impl Key for VertexKey {
    fn build(&self) -> Program {
        let builder = Builder::new(true);
        let object = attribute(&builder, attributes::POSITION);
        let eye = transform(matrix(StateMatrix::Modelview), 0, object);
        let spaces = Spaces { object, eye, normal: self.normal(&builder) };
        let position = transform(matrix(StateMatrix::ModelviewProjection), 0, object);
        let mut results: Vec<_> = outputs(Slot::Position, &position).collect();
        if self.has_clip_planes {
            results.extend(outputs(Slot::ClipVertex, &eye));
        }
        for (_, slot) in self.varyings.after_position() {
            let values: &[Float] = match slot {
                Slot::Colour => &self.colours(&spaces, FRONT)[0],
                Slot::SecondaryColour => &self.colours(&spaces, FRONT)[1],
                Slot::BackColour => &self.colours(&spaces, BACK)[0],
                Slot::BackSecondaryColour => &self.colours(&spaces, BACK)[1],
                Slot::FogCoordinate => &[self.fog_coordinate(eye)],
                Slot::PointSize => &[point_size(eye)],
                _ => &[],
            };
            results.extend(outputs(slot, values));
        }
        for (key, unit) in self.coordinates.iter().zip(0..) {
            if let Some(key) = key {
                results.extend(outputs(Slot::TextureCoordinate(unit), &key.build(unit.into(), &spaces)));
            }
        }
        builder.finish(results)
    }

    fn process_cache() -> &'static Mutex<Cache<Self>> {
        static CACHE: Mutex<Cache<VertexKey>> = Mutex::new(Cache::EMPTY);
        &CACHE
    }
}

/// By the distance from the eye's plane, as for fog: programs are tuned to drivers that do the same.
fn point_size([_, _, depth, _]: Vector) -> Float {
    let [size] = state(depth.builder, StateUniform::Point, word!(Point.size));
    let attenuation: Triple = state(depth.builder, StateUniform::Point, word!(Point.attenuation));
    size / depth.abs().polynomial(&attenuation).sqrt()
}
