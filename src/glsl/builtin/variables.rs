//! The built-in variables, constants and structures (GLSL 1.20, chapter 7).

use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, FRAGMENT, VERTEX, since},
        types::{Structure, Type, basic_type},
    },
    shader::{Slot, Stage, StateMatrix, StateUniform, attribute, limits::*},
};
use std::sync::{Arc, LazyLock};

/// What a built-in variable stands for. The elements of an array have consecutive slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Constant(usize),
    Input(Slot),
    Output(Slot),
    State(StateUniform),
}

pub struct BuiltInVariable {
    pub name: String,
    pub kind: Type,
    pub binding: Binding,
    pub availability: Availability,
}

const CONSTANTS: &[(&str, usize)] = &[
    ("gl_MaxLights", MAX_LIGHTS),
    ("gl_MaxClipPlanes", MAX_CLIP_PLANES),
    ("gl_MaxTextureUnits", MAX_TEXTURE_UNITS),
    ("gl_MaxTextureCoords", MAX_TEXTURE_UNITS),
    ("gl_MaxVertexAttribs", MAX_VERTEX_ATTRIBUTES),
    ("gl_MaxVertexUniformComponents", MAX_UNIFORM_COMPONENTS),
    ("gl_MaxVaryingFloats", MAX_VARYING_COMPONENTS),
    ("gl_MaxVertexTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS),
    ("gl_MaxCombinedTextureImageUnits", MAX_COMBINED_TEXTURE_IMAGE_UNITS),
    ("gl_MaxTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS),
    ("gl_MaxFragmentUniformComponents", MAX_UNIFORM_COMPONENTS),
    ("gl_MaxDrawBuffers", MAX_DRAW_BUFFERS),
];

/// Each group of fields is a type and then names.
const STRUCTURES: &[(&str, &[&str])] = &[
    ("gl_DepthRangeParameters", &["float near far diff"]),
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

static VARIABLES: LazyLock<Vec<BuiltInVariable>> = LazyLock::new(|| {
    let mut table = Table(Vec::new());
    for &(name, value) in CONSTANTS {
        table.add(name, one("int"), Binding::Constant(value), ALWAYS);
    }
    table.add_attributes();
    table.add_vertex_outputs();
    table.add_fragment_variables();
    table.add_matrices();
    table.add_other_state();
    table.0
});

pub fn structure(name: &str) -> Option<Type> {
    STRUCTURE_TYPES.iter().find(|structure| *structure.name == *name).cloned().map(Type::Structure)
}

/// The variables of this name, which differ by stage.
pub fn variable(name: &str) -> impl Iterator<Item = &'static BuiltInVariable> {
    let table = if name.starts_with("gl_") { &VARIABLES[..] } else { &[] };
    table.iter().filter(move |variable| variable.name == name)
}

fn one(name: &str) -> Type {
    basic_type(name).map(|(kind, _)| kind.into()).or_else(|| structure(name)).expect("the tables name known types")
}

fn many(name: &str, length: usize) -> Type {
    Type::array(one(name), Some(length))
}

struct Table(Vec<BuiltInVariable>);

impl Table {
    fn add(&mut self, name: &str, kind: Type, binding: Binding, availability: Availability) {
        self.0.push(BuiltInVariable { name: name.to_owned(), kind, binding, availability });
    }

    fn add_attributes(&mut self) {
        let mut add = |name: &str, kind, index: usize| {
            self.add(name, one(kind), Binding::Input(Slot::Attribute(index as u8)), VERTEX);
        };
        add("gl_Vertex", "vec4", attribute::POSITION);
        add("gl_Normal", "vec3", attribute::NORMAL);
        add("gl_Color", "vec4", attribute::COLOUR);
        add("gl_SecondaryColor", "vec4", attribute::SECONDARY_COLOUR);
        add("gl_FogCoord", "float", attribute::FOG);
        for unit in 0..MAX_TEXTURE_UNITS {
            add(&format!("gl_MultiTexCoord{unit}"), "vec4", attribute::TEXTURE + unit);
        }
    }

    fn add_vertex_outputs(&mut self) {
        let mut add = |name, kind, slot| self.add(name, kind, Binding::Output(slot), VERTEX);
        add("gl_Position", one("vec4"), Slot::Position);
        add("gl_PointSize", one("float"), Slot::PointSize);
        add("gl_ClipVertex", one("vec4"), Slot::ClipVertex);
        add("gl_FrontColor", one("vec4"), Slot::Colour);
        add("gl_BackColor", one("vec4"), Slot::BackColour);
        add("gl_FrontSecondaryColor", one("vec4"), Slot::SecondaryColour);
        add("gl_BackSecondaryColor", one("vec4"), Slot::BackSecondaryColour);
        add("gl_TexCoord", Type::array(one("vec4"), None), Slot::TextureCoordinate(0));
        add("gl_FogFragCoord", one("float"), Slot::FogCoordinate);
    }

    fn add_fragment_variables(&mut self) {
        use Binding::{Input, Output};
        self.add("gl_FragCoord", one("vec4"), Input(Slot::FragmentCoordinate), FRAGMENT);
        self.add("gl_FrontFacing", one("bool"), Input(Slot::FrontFacing), FRAGMENT);
        self.add("gl_PointCoord", one("vec2"), Input(Slot::PointCoordinate), since(120).only_in(Stage::Fragment));
        self.add("gl_Color", one("vec4"), Input(Slot::Colour), FRAGMENT);
        self.add("gl_SecondaryColor", one("vec4"), Input(Slot::SecondaryColour), FRAGMENT);
        self.add("gl_TexCoord", Type::array(one("vec4"), None), Input(Slot::TextureCoordinate(0)), FRAGMENT);
        self.add("gl_FogFragCoord", one("float"), Input(Slot::FogCoordinate), FRAGMENT);
        self.add("gl_FragColor", one("vec4"), Output(Slot::FragmentColour), FRAGMENT);
        self.add("gl_FragData", many("vec4", MAX_DRAW_BUFFERS), Output(Slot::FragmentData(0)), FRAGMENT);
        self.add("gl_FragDepth", one("float"), Output(Slot::FragmentDepth), FRAGMENT);
    }

    fn add_state(&mut self, name: &str, kind: Type, state: StateUniform) {
        self.add(name, kind, Binding::State(state), ALWAYS);
    }

    fn add_matrices(&mut self) {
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

    fn add_other_state(&mut self) {
        use StateUniform::*;
        self.add_state("gl_NormalScale", one("float"), NormalScale);
        self.add_state("gl_DepthRange", one("gl_DepthRangeParameters"), DepthRange);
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
