//! Lights, materials and fog.

use super::face::Face;
use super::fragment::Clamp;
use super::limits::MAX_LIGHTS;
use crate::gl_enum;
use glam::{Vec3, Vec4};

gl_enum! {
    pub enum ShadeModel { Flat = FLAT, Smooth = SMOOTH }
}

gl_enum! {
    pub enum ProvokingVertex { First = FIRST_VERTEX_CONVENTION, Last = LAST_VERTEX_CONVENTION }
}

gl_enum! {
    pub enum ColourControl { Single = SINGLE_COLOR, SeparateSpecular = SEPARATE_SPECULAR_COLOR }
}

gl_enum! {
    /// The colours of a material that follow the vertex colour.
    pub enum MaterialColour {
        Emission = EMISSION,
        Ambient = AMBIENT,
        Diffuse = DIFFUSE,
        Specular = SPECULAR,
        AmbientAndDiffuse = AMBIENT_AND_DIFFUSE,
    }
}

const DIM_GREY: Vec4 = Vec4::new(0.2, 0.2, 0.2, 1.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub enabled: bool,
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    /// In eye coordinates, like `spot_direction`.
    pub position: Vec4,
    pub spot_direction: Vec3,
    pub spot_exponent: f32,
    /// In degrees.
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

impl Light {
    fn new(colour: Vec4) -> Self {
        Self {
            enabled: false,
            ambient: Vec4::W,
            diffuse: colour,
            specular: colour,
            position: Vec4::Z,
            spot_direction: Vec3::NEG_Z,
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        }
    }

    pub(in crate::draw) fn is_spot(&self) -> bool {
        self.spot_cutoff != 180.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub emission: Vec4,
    pub shininess: f32,
    /// Only queried: there is no colour-index mode.
    pub colour_indexes: [f32; 3],
}

impl Default for Material {
    fn default() -> Self {
        Self {
            ambient: DIM_GREY,
            diffuse: Vec4::new(0.8, 0.8, 0.8, 1.0),
            specular: Vec4::W,
            emission: Vec4::W,
            shininess: 0.0,
            colour_indexes: [0.0, 1.0, 1.0],
        }
    }
}

impl Material {
    pub fn set_colour(&mut self, which: MaterialColour, colour: Vec4) {
        match which {
            MaterialColour::Emission => self.emission = colour,
            MaterialColour::Ambient => self.ambient = colour,
            MaterialColour::Diffuse => self.diffuse = colour,
            MaterialColour::Specular => self.specular = colour,
            MaterialColour::AmbientAndDiffuse => (self.ambient, self.diffuse) = (colour, colour),
        }
    }
}

/// While this is enabled, lighting takes the named colours from each vertex and ignores those in `materials`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColourMaterial {
    pub enabled: bool,
    pub face: Face,
    pub colour: MaterialColour,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lighting {
    pub enabled: bool,
    pub lights: [Light; MAX_LIGHTS],
    /// Front and back.
    pub materials: [Material; 2],
    pub colour_material: ColourMaterial,
    pub ambient: Vec4,
    pub local_viewer: bool,
    pub two_side: bool,
    pub colour_control: ColourControl,
    pub shade_model: ShadeModel,
    pub provoking_vertex: ProvokingVertex,
    /// `GL_CLAMP_VERTEX_COLOR`.
    pub clamp: Clamp,
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            enabled: false,
            lights: std::array::from_fn(|index| Light::new(if index == 0 { Vec4::ONE } else { Vec4::W })),
            materials: Default::default(),
            colour_material: ColourMaterial {
                enabled: false,
                face: Face::FrontAndBack,
                colour: MaterialColour::AmbientAndDiffuse,
            },
            ambient: DIM_GREY,
            local_viewer: false,
            two_side: false,
            colour_control: ColourControl::Single,
            shade_model: ShadeModel::Smooth,
            provoking_vertex: ProvokingVertex::Last,
            clamp: Clamp::Always,
        }
    }
}

gl_enum! {
    pub enum FogMode { Linear = LINEAR, Exp = EXP, Exp2 = EXP2 }
}

gl_enum! {
    pub enum FogSource { Coordinate = FOG_COORD, Depth = FRAGMENT_DEPTH }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub enabled: bool,
    pub mode: FogMode,
    pub source: FogSource,
    pub colour: Vec4,
    pub density: f32,
    pub start: f32,
    pub end: f32,
    /// Only queried.
    pub index: f32,
    /// `GL_COLOR_SUM`, which belongs to this attribute group.
    pub colour_sum: bool,
}

impl Default for Fog {
    fn default() -> Self {
        Self {
            enabled: false,
            mode: FogMode::Exp,
            source: FogSource::Depth,
            colour: Vec4::ZERO,
            density: 1.0,
            start: 0.0,
            end: 1.0,
            index: 0.0,
            colour_sum: false,
        }
    }
}
