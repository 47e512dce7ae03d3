//! The built-in inputs and outputs (GLSL 4.50, section 7.1).

use super::{
    state::{many, one},
    table::{
        Binding::{self, Input, Output},
        BuiltInVariable, Derived, Table,
    },
};
use crate::{
    glsl::{
        dialect::{
            Availability, BEFORE_RASTERISING, COMPUTE, CONTROL, EVALUATION, Extension::*, FRAGMENT, GEOMETRY,
            TESSELLATION, VERTEX, since,
        },
        types::Type,
    },
    shader::{Slot, StateUniform, attribute, limits::*},
};
use std::sync::LazyLock;

const SAMPLES: Availability = FRAGMENT.since(400).or_with(&[SampleShading, SampleVariables]).not_in_es();

static VARIABLES: LazyLock<Vec<BuiltInVariable>> = LazyLock::new(|| {
    let mut table = Table::default();
    table.add_constants();
    table.add_attributes();
    table.add_per_vertex();
    table.add_geometry_variables();
    table.add_tessellation_variables();
    table.add_compute_variables();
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
    fn add_attributes(&mut self) {
        self.add("gl_VertexID", one("int"), Input(Slot::VertexId), VERTEX.since(130));
        self.add("gl_InstanceID", one("int"), Input(Slot::InstanceId), VERTEX.since(140).or_with(&[DrawInstanced]));
        self.add("gl_BaseVertex", one("int"), Input(Slot::BaseVertex), VERTEX.since(460));
        self.add("gl_BaseInstance", one("int"), Input(Slot::BaseInstance), VERTEX.since(460));
        self.add("gl_DrawID", one("int"), Input(Slot::DrawId), VERTEX.since(460));
        self.add("gl_InstanceIDARB", one("int"), Input(Slot::InstanceId), VERTEX.only_with(&[DrawInstanced]));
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
        add("gl_ClipDistance", some("float"), Slot::ClipDistance(0), core.since(130).not_in_es());
        add("gl_CullDistance", some("float"), Slot::CullDistance(0), core.since(450).or_with(&[CullDistance]));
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
        self.add(
            "gl_ViewportIndex",
            one("int"),
            Output(Slot::ViewportIndex),
            GEOMETRY.since(410).or_with(&[ViewportArray]),
        );
        self.add("gl_InvocationID", one("int"), Input(Slot::InvocationId), GEOMETRY.since(400).or_with(&[GpuShader5]));
    }

    fn add_tessellation_variables(&mut self) {
        self.add("gl_PatchVerticesIn", one("int"), Input(Slot::PatchVertices), TESSELLATION);
        self.add("gl_PrimitiveID", one("int"), Input(Slot::PrimitiveId), TESSELLATION);
        self.add("gl_InvocationID", one("int"), Input(Slot::InvocationId), CONTROL);
        self.add("gl_TessCoord", one("vec3"), Input(Slot::DomainCoordinate), EVALUATION);
        for (name, length, slot) in
            [("gl_TessLevelOuter", 4, Slot::OuterLevels), ("gl_TessLevelInner", 2, Slot::InnerLevels)]
        {
            self.add(name, many("float", length), Output(slot), CONTROL);
            self.add(name, many("float", length), Input(slot), EVALUATION);
        }
    }

    fn add_compute_variables(&mut self) {
        self.add("gl_NumWorkGroups", one("uvec3"), Input(Slot::GroupCount), COMPUTE);
        self.add("gl_WorkGroupID", one("uvec3"), Input(Slot::GroupId), COMPUTE);
        self.add("gl_LocalInvocationID", one("uvec3"), Input(Slot::LocalId), COMPUTE);
        self.add("gl_GlobalInvocationID", one("uvec3"), Binding::Derived(Derived::GlobalId), COMPUTE);
        self.add("gl_LocalInvocationIndex", one("uint"), Binding::Derived(Derived::LocalIndex), COMPUTE);
    }

    fn add_fragment_variables(&mut self) {
        self.add("gl_FragCoord", one("vec4"), Input(Slot::FragmentCoordinate), FRAGMENT);
        self.add("gl_FrontFacing", one("bool"), Input(Slot::FrontFacing), FRAGMENT);
        self.add("gl_PointCoord", one("vec2"), Input(Slot::PointCoordinate), FRAGMENT.since(120));
        self.add("gl_ClipDistance", some("float"), Input(Slot::ClipDistance(0)), FRAGMENT.since(130).not_in_es());
        self.add(
            "gl_CullDistance",
            some("float"),
            Input(Slot::CullDistance(0)),
            FRAGMENT.since(450).or_with(&[CullDistance]),
        );
        self.add("gl_PrimitiveID", one("int"), Input(Slot::PrimitiveId), FRAGMENT.since(150).not_in_es());
        self.add("gl_Color", one("vec4"), Input(Slot::Colour), FRAGMENT.legacy());
        self.add("gl_SecondaryColor", one("vec4"), Input(Slot::SecondaryColour), FRAGMENT.legacy());
        self.add("gl_TexCoord", some("vec4"), Input(Slot::TextureCoordinate(0)), FRAGMENT.legacy());
        self.add("gl_FogFragCoord", one("float"), Input(Slot::FogCoordinate), FRAGMENT.legacy());
        let (removed, from_geometry) = (
            FRAGMENT.legacy_from(420).in_es_until(300),
            FRAGMENT.since(430).or_with(&[FragmentLayerViewport]).not_in_es(),
        );
        self.add("gl_Layer", one("int"), Input(Slot::Layer), from_geometry);
        self.add("gl_ViewportIndex", one("int"), Input(Slot::ViewportIndex), from_geometry);
        self.add(
            "gl_HelperInvocation",
            one("bool"),
            Input(Slot::HelperInvocation),
            FRAGMENT.since(450).or_with(&[Es31Compatibility]).in_es_since(310),
        );
        self.add("gl_SampleID", one("int"), Input(Slot::SampleId), SAMPLES);
        self.add("gl_SamplePosition", one("vec2"), Binding::Derived(Derived::SamplePosition), SAMPLES);
        self.add(
            "gl_SampleMaskIn",
            many("int", 1),
            Input(Slot::SampleMask),
            SAMPLES.or_with(&[GpuShader5, SampleVariables]),
        );
        self.add(
            "gl_NumSamples",
            one("int"),
            Binding::State(StateUniform::SampleCount),
            since(400).or_with(&[SampleShading, SampleVariables]).not_in_es(),
        );
        self.add("gl_FragColor", one("vec4"), Output(Slot::FragmentColour), removed);
        self.add("gl_FragData", many("vec4", MAX_DRAW_BUFFERS), Output(Slot::FragmentData(0)), removed);
        self.add("gl_FragDepth", one("float"), Output(Slot::FragmentDepth), FRAGMENT.in_es_since(300));
        self.add("gl_SampleMask", many("int", 1), Output(Slot::SampleMask), SAMPLES);
    }
}
