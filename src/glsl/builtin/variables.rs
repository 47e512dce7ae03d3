//! The built-in constants, inputs and outputs (GLSL 3.30, chapter 7).

use super::{
    state::{many, one},
    table::{
        Binding::{self, Input, Output},
        BuiltInVariable, Table,
    },
};
use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, BEFORE_RASTERISING, Extension, FRAGMENT, GEOMETRY, VERTEX, since},
        types::Type,
    },
    shader::{Slot, attribute, limits::*},
};
use std::sync::LazyLock;

const LEGACY: Availability = ALWAYS.legacy();
const CULLING: &[Extension] = &[Extension::CullDistance];
const INSTANCING: &[Extension] = &[Extension::DrawInstanced];

const CONSTANTS: &[(&str, usize, Availability)] = &[
    ("gl_MaxLights", MAX_LIGHTS, LEGACY),
    ("gl_MaxClipPlanes", MAX_CLIP_PLANES, LEGACY),
    ("gl_MaxTextureUnits", MAX_TEXTURE_UNITS, LEGACY),
    ("gl_MaxTextureCoords", MAX_TEXTURE_UNITS, LEGACY),
    ("gl_MaxVertexAttribs", MAX_VERTEX_ATTRIBUTES, ALWAYS),
    ("gl_MaxVertexUniformComponents", MAX_UNIFORM_COMPONENTS, ALWAYS),
    ("gl_MaxVaryingFloats", MAX_VARYING_COMPONENTS, ALWAYS),
    ("gl_MaxVertexTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxCombinedTextureImageUnits", MAX_COMBINED_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxFragmentUniformComponents", MAX_UNIFORM_COMPONENTS, ALWAYS),
    ("gl_MaxDrawBuffers", MAX_DRAW_BUFFERS, ALWAYS),
    ("gl_MaxClipDistances", MAX_CLIP_PLANES, since(130)),
    ("gl_MaxVaryingComponents", MAX_VARYING_COMPONENTS, since(130)),
    ("gl_MaxVertexOutputComponents", MAX_VARYING_COMPONENTS, since(150)),
    ("gl_MaxGeometryInputComponents", MAX_VARYING_COMPONENTS, since(150)),
    ("gl_MaxGeometryOutputComponents", MAX_VARYING_COMPONENTS, since(150)),
    ("gl_MaxFragmentInputComponents", MAX_VARYING_COMPONENTS, since(150)),
    ("gl_MaxGeometryTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, since(150)),
    ("gl_MaxGeometryOutputVertices", MAX_GEOMETRY_OUTPUT_VERTICES, since(150)),
    ("gl_MaxGeometryTotalOutputComponents", MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, since(150)),
    ("gl_MaxGeometryUniformComponents", MAX_UNIFORM_COMPONENTS, since(150)),
    ("gl_MaxGeometryVaryingComponents", MAX_VARYING_COMPONENTS, since(150)),
    ("gl_MaxCullDistances", MAX_CLIP_PLANES, ALWAYS.only_with(CULLING)),
    ("gl_MaxCombinedClipAndCullDistances", MAX_CLIP_PLANES, ALWAYS.only_with(CULLING)),
];

static VARIABLES: LazyLock<Vec<BuiltInVariable>> = LazyLock::new(|| {
    let mut table = Table::default();
    table.add_constants();
    table.add_attributes();
    table.add_per_vertex();
    table.add_geometry_variables();
    table.add_fragment_variables();
    table.add_matrices();
    table.add_other_state();
    table.0
});

/// The variables of this name, which differ by stage.
pub fn variable(name: &str) -> impl Iterator<Item = &'static BuiltInVariable> {
    let table = if name.starts_with("gl_") { &VARIABLES[..] } else { &[] };
    table.iter().filter(move |variable| variable.name == name)
}

/// The members of `gl_PerVertex`, as outputs.
pub fn per_vertex() -> impl Iterator<Item = &'static BuiltInVariable> {
    VARIABLES.iter().filter(|variable| variable.is_per_vertex)
}

/// An array that the shader gives its length.
fn some(name: &str) -> Type {
    Type::array(one(name), None)
}

impl Table {
    fn add_constants(&mut self) {
        for &(name, value, availability) in CONSTANTS {
            self.add(name, one("int"), Binding::Constant(value as i32), availability);
        }
        self.add("gl_MinProgramTexelOffset", one("int"), Binding::Constant(*TEXEL_OFFSETS.start()), since(130));
        self.add("gl_MaxProgramTexelOffset", one("int"), Binding::Constant(*TEXEL_OFFSETS.end()), since(130));
    }

    fn add_attributes(&mut self) {
        self.add("gl_VertexID", one("int"), Input(Slot::VertexId), VERTEX.since(130));
        self.add("gl_InstanceID", one("int"), Input(Slot::InstanceId), VERTEX.since(140).or_with(INSTANCING));
        self.add("gl_InstanceIDARB", one("int"), Input(Slot::InstanceId), VERTEX.only_with(INSTANCING));
        let mut add = |name: &str, kind, index: usize| {
            self.add(name, one(kind), Input(Slot::Attribute(index as u8)), VERTEX.legacy());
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

    fn add_per_vertex(&mut self) {
        let (core, legacy) = (BEFORE_RASTERISING, BEFORE_RASTERISING.legacy());
        let mut add =
            |name, kind, slot, availability| self.add(name, kind, Output(slot), availability).is_per_vertex = true;
        add("gl_Position", one("vec4"), Slot::Position, core);
        add("gl_PointSize", one("float"), Slot::PointSize, core);
        add("gl_ClipDistance", some("float"), Slot::ClipDistance(0), core.since(130));
        add("gl_CullDistance", some("float"), Slot::CullDistance(0), core.only_with(CULLING));
        add("gl_ClipVertex", one("vec4"), Slot::ClipVertex, legacy);
        add("gl_FrontColor", one("vec4"), Slot::Colour, legacy);
        add("gl_BackColor", one("vec4"), Slot::BackColour, legacy);
        add("gl_FrontSecondaryColor", one("vec4"), Slot::SecondaryColour, legacy);
        add("gl_BackSecondaryColor", one("vec4"), Slot::BackSecondaryColour, legacy);
        add("gl_TexCoord", some("vec4"), Slot::TextureCoordinate(0), legacy);
        add("gl_FogFragCoord", one("float"), Slot::FogCoordinate, legacy);
    }

    fn add_geometry_variables(&mut self) {
        self.add("gl_PrimitiveIDIn", one("int"), Input(Slot::PrimitiveId), GEOMETRY);
        self.add("gl_PrimitiveID", one("int"), Output(Slot::PrimitiveId), GEOMETRY);
        self.add("gl_Layer", one("int"), Output(Slot::Layer), GEOMETRY);
    }

    fn add_fragment_variables(&mut self) {
        self.add("gl_FragCoord", one("vec4"), Input(Slot::FragmentCoordinate), FRAGMENT);
        self.add("gl_FrontFacing", one("bool"), Input(Slot::FrontFacing), FRAGMENT);
        self.add("gl_PointCoord", one("vec2"), Input(Slot::PointCoordinate), FRAGMENT.since(120));
        self.add("gl_ClipDistance", some("float"), Input(Slot::ClipDistance(0)), FRAGMENT.since(130));
        self.add("gl_CullDistance", some("float"), Input(Slot::CullDistance(0)), FRAGMENT.only_with(CULLING));
        self.add("gl_PrimitiveID", one("int"), Input(Slot::PrimitiveId), FRAGMENT.since(150));
        self.add("gl_Color", one("vec4"), Input(Slot::Colour), FRAGMENT.legacy());
        self.add("gl_SecondaryColor", one("vec4"), Input(Slot::SecondaryColour), FRAGMENT.legacy());
        self.add("gl_TexCoord", some("vec4"), Input(Slot::TextureCoordinate(0)), FRAGMENT.legacy());
        self.add("gl_FogFragCoord", one("float"), Input(Slot::FogCoordinate), FRAGMENT.legacy());
        self.add("gl_FragColor", one("vec4"), Output(Slot::FragmentColour), FRAGMENT);
        self.add("gl_FragData", many("vec4", MAX_DRAW_BUFFERS), Output(Slot::FragmentData(0)), FRAGMENT);
        self.add("gl_FragDepth", one("float"), Output(Slot::FragmentDepth), FRAGMENT);
    }
}
