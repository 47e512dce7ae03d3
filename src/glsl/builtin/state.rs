//! The built-in uniforms and their structures (GLSL 3.30, section 7.5).

use super::table::{Binding, Table};
use crate::{
    glsl::{
        dialect::{ALWAYS, Availability},
        types::{Structure, Type, basic_type},
    },
    shader::{StateMatrix, StateUniform, limits::*},
};
use std::sync::{Arc, LazyLock};

/// The one structure that the core profile has.
const DEPTH_RANGE: &str = "gl_DepthRangeParameters";

/// Each group of fields is a type and then names.
const STRUCTURES: &[(&str, &[&str])] = &[
    (DEPTH_RANGE, &["float near far diff"]),
    (
        "gl_PointParameters",
        &[
            "float size sizeMin sizeMax fadeThresholdSize",
            "float distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation",
        ],
    ),
    ("gl_MaterialParameters", &["vec4 emission ambient diffuse specular", "float shininess"]),
    (
        "gl_LightSourceParameters",
        &[
            "vec4 ambient diffuse specular position halfVector",
            "vec3 spotDirection",
            "float spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation",
        ],
    ),
    ("gl_LightModelParameters", &["vec4 ambient"]),
    ("gl_LightModelProducts", &["vec4 sceneColor"]),
    ("gl_LightProducts", &["vec4 ambient diffuse specular"]),
    ("gl_FogParameters", &["vec4 color", "float density start end scale"]),
];

static STRUCTURE_TYPES: LazyLock<Vec<Arc<Structure>>> = LazyLock::new(|| {
    let define = |&(name, groups): &(&str, &[&str])| {
        let mut structure = Structure::new(name.into());
        for (kind, fields) in groups.iter().filter_map(|group| group.split_once(' ')) {
            fields.split(' ').for_each(|field| structure.add(field.into(), one(kind)));
        }
        Arc::new(structure)
    };
    STRUCTURES.iter().map(define).collect()
});

pub fn structure(name: &str) -> Option<(Type, Availability)> {
    let structure = STRUCTURE_TYPES.iter().find(|structure| *structure.name == *name)?;
    Some((Type::Structure(structure.clone()), if name == DEPTH_RANGE { ALWAYS } else { ALWAYS.legacy() }))
}

/// The basic type or built-in structure of this name.
pub fn one(name: &str) -> Type {
    let basic = basic_type(name).map(|(kind, _)| kind.into());
    basic.or_else(|| Some(structure(name)?.0)).expect("the tables name known types")
}

pub fn many(name: &str, length: usize) -> Type {
    Type::array(one(name), Some(length))
}

impl Table {
    fn add_state(&mut self, name: &str, kind: Type, state: StateUniform) {
        self.add(name, kind, Binding::State(state), ALWAYS.legacy());
    }

    pub fn add_matrices(&mut self) {
        for (name, kind, matrix) in [
            ("ModelView", one("mat4"), StateMatrix::Modelview),
            ("Projection", one("mat4"), StateMatrix::Projection),
            ("ModelViewProjection", one("mat4"), StateMatrix::ModelviewProjection),
            ("Texture", many("mat4", MAX_TEXTURE_UNITS), StateMatrix::Texture),
        ] {
            for form in ["", "Inverse", "Transpose", "InverseTranspose"] {
                let (inverse, transposed) = (form.contains("Inverse"), form.contains("Transpose"));
                let state = StateUniform::Matrix { matrix, inverse, transposed };
                self.add_state(&format!("gl_{name}Matrix{form}"), kind.clone(), state);
            }
        }
        self.add_state("gl_NormalMatrix", one("mat3"), StateUniform::NormalMatrix);
    }

    pub fn add_other_state(&mut self) {
        use StateUniform::*;
        self.add_state("gl_NormalScale", one("float"), NormalScale);
        self.add("gl_DepthRange", one(DEPTH_RANGE), Binding::State(DepthRange), ALWAYS);
        self.add_state("gl_ClipPlane", many("vec4", MAX_CLIP_PLANES), ClipPlanes);
        self.add_state("gl_Point", one("gl_PointParameters"), Point);
        self.add_state("gl_LightSource", many("gl_LightSourceParameters", MAX_LIGHTS), LightSources);
        self.add_state("gl_LightModel", one("gl_LightModelParameters"), LightModel);
        self.add_state("gl_TextureEnvColor", many("vec4", MAX_TEXTURE_UNITS), EnvironmentColours);
        self.add_state("gl_Fog", one("gl_FogParameters"), Fog);
        for (side, back) in [("Front", false), ("Back", true)] {
            let mut add = |name, kind, state| self.add_state(&format!("gl_{side}{name}"), kind, state);
            add("Material", one("gl_MaterialParameters"), Material { back });
            add("LightModelProduct", one("gl_LightModelProducts"), LightModelProduct { back });
            add("LightProduct", many("gl_LightProducts", MAX_LIGHTS), LightProducts { back });
        }
        for (coordinate, index) in "STRQ".chars().zip(0..) {
            self.add_state(&format!("gl_EyePlane{coordinate}"), many("vec4", MAX_TEXTURE_UNITS), EyePlanes(index));
            self.add_state(
                &format!("gl_ObjectPlane{coordinate}"),
                many("vec4", MAX_TEXTURE_UNITS),
                ObjectPlanes(index),
            );
        }
    }
}
