//! The built-in constants (GLSL 4.50, section 7.3).

use super::{
    state::one,
    table::{Binding, Table},
};
use crate::{
    glsl::dialect::{ALWAYS, Availability, COMPUTE, Extension::*, rule, since},
    shader::limits::*,
};

const LEGACY: Availability = ALWAYS.legacy();
const DESKTOP: Availability = ALWAYS.not_in_es();
const ONLY_ES: Availability = ALWAYS.only_with(&[]).in_es_since(300);
const GEOMETRY: Availability = DESKTOP.since(150);
const VECTORS: Availability = since(410).in_es_since(100);
const CULLING: Availability = since(450).or_with(&[CullDistance]);

const CONSTANTS: &[(&str, usize, Availability)] = &[
    ("gl_MaxLights", MAX_LIGHTS, LEGACY),
    ("gl_MaxClipPlanes", MAX_CLIP_PLANES, LEGACY),
    ("gl_MaxTextureUnits", MAX_TEXTURE_UNITS, LEGACY),
    ("gl_MaxTextureCoords", MAX_TEXTURE_UNITS, LEGACY),
    ("gl_MaxVertexAttribs", MAX_VERTEX_ATTRIBUTES, ALWAYS),
    ("gl_MaxVertexUniformComponents", MAX_UNIFORM_COMPONENTS, DESKTOP),
    ("gl_MaxVaryingFloats", MAX_VARYING_COMPONENTS, DESKTOP),
    ("gl_MaxVertexTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxCombinedTextureImageUnits", MAX_COMBINED_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, ALWAYS),
    ("gl_MaxFragmentUniformComponents", MAX_UNIFORM_COMPONENTS, DESKTOP),
    ("gl_MaxDrawBuffers", MAX_DRAW_BUFFERS, ALWAYS),
    ("gl_MaxClipDistances", MAX_CLIP_PLANES, DESKTOP.since(130)),
    ("gl_MaxVaryingComponents", MAX_VARYING_COMPONENTS, DESKTOP.since(130)),
    ("gl_MaxVertexOutputComponents", MAX_VARYING_COMPONENTS, GEOMETRY),
    ("gl_MaxGeometryInputComponents", MAX_VARYING_COMPONENTS, GEOMETRY),
    ("gl_MaxGeometryOutputComponents", MAX_VARYING_COMPONENTS, GEOMETRY),
    ("gl_MaxFragmentInputComponents", MAX_VARYING_COMPONENTS, GEOMETRY),
    ("gl_MaxGeometryTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, GEOMETRY),
    ("gl_MaxGeometryOutputVertices", MAX_GEOMETRY_OUTPUT_VERTICES, GEOMETRY),
    ("gl_MaxGeometryTotalOutputComponents", MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, GEOMETRY),
    ("gl_MaxGeometryUniformComponents", MAX_UNIFORM_COMPONENTS, GEOMETRY),
    ("gl_MaxGeometryVaryingComponents", MAX_VARYING_COMPONENTS, GEOMETRY),
    ("gl_MaxCullDistances", MAX_CLIP_PLANES, CULLING),
    ("gl_MaxCombinedClipAndCullDistances", MAX_CLIP_PLANES, CULLING),
    ("gl_MaxViewports", MAX_VIEWPORTS, since(410).or_with(&[ViewportArray]).not_in_es()),
    ("gl_MaxSamples", MAX_SAMPLES, since(450).or_with(&[Es31Compatibility, SampleVariables])),
    ("gl_MaxVertexUniformVectors", MAX_UNIFORM_COMPONENTS / 4, VECTORS),
    ("gl_MaxFragmentUniformVectors", MAX_UNIFORM_COMPONENTS / 4, VECTORS),
    ("gl_MaxVaryingVectors", MAX_VARYING_COMPONENTS / 4, VECTORS.in_es_until(300)),
    ("gl_MaxVertexOutputVectors", MAX_VARYING_COMPONENTS / 4, ONLY_ES),
    ("gl_MaxFragmentInputVectors", MAX_VARYING_COMPONENTS / 4, ONLY_ES),
    ("gl_MaxTransformFeedbackBuffers", MAX_FEEDBACK_BUFFERS, rule::ENHANCED_LAYOUTS),
    ("gl_MaxTransformFeedbackInterleavedComponents", MAX_FEEDBACK_COMPONENTS, rule::ENHANCED_LAYOUTS),
    ("gl_MaxPatchVertices", MAX_PATCH_VERTICES, rule::PATCHES),
    ("gl_MaxTessGenLevel", MAX_TESSELLATION_LEVEL, rule::PATCHES),
    ("gl_MaxTessPatchComponents", MAX_PATCH_COMPONENTS, rule::PATCHES),
    ("gl_MaxTessControlTotalOutputComponents", MAX_CONTROL_OUTPUT_COMPONENTS, rule::PATCHES),
    ("gl_MaxComputeUniformComponents", MAX_UNIFORM_COMPONENTS, rule::COMPUTING),
    ("gl_MaxComputeTextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, rule::COMPUTING),
    ("gl_MaxImageUnits", MAX_IMAGE_UNITS, rule::IMAGES),
    ("gl_MaxImageSamples", MAX_SAMPLES, rule::IMAGES.not_in_es()),
    ("gl_MaxCombinedImageUniforms", MAX_COMBINED_IMAGE_UNIFORMS, rule::IMAGES),
    ("gl_MaxCombinedImageUnitsAndFragmentOutputs", MAX_OUTPUT_RESOURCES, rule::IMAGES.not_in_es()),
    ("gl_MaxCombinedShaderOutputResources", MAX_OUTPUT_RESOURCES, since(430).or_with(&[Es31Compatibility])),
    ("gl_MaxCombinedAtomicCounters", MAX_COMBINED_COUNTERS, rule::COUNTERS),
    ("gl_MaxCombinedAtomicCounterBuffers", MAX_COMBINED_COUNTER_BUFFERS, rule::COUNTERS),
    ("gl_MaxAtomicCounterBindings", MAX_COUNTER_BINDINGS, rule::COUNTERS),
    ("gl_MaxAtomicCounterBufferSize", MAX_COUNTER_BUFFER_BYTES, rule::COUNTERS),
];

impl Table {
    pub fn add_constants(&mut self) {
        let mut add = |name: &str, value: i32, availability| {
            _ = self.add(name, one("int"), Binding::Constant([value; 3]), availability)
        };
        CONSTANTS.iter().for_each(|&(name, value, availability)| add(name, value as i32, availability));
        add("gl_MinProgramTexelOffset", *TEXEL_OFFSETS.start(), since(130));
        add("gl_MaxProgramTexelOffset", *TEXEL_OFFSETS.end(), since(130));

        let mut add_of =
            |stage, what, value: usize, availability| add(&format!("gl_Max{stage}{what}"), value as i32, availability);
        for stage in ["TessControl", "TessEvaluation"] {
            add_of(stage, "InputComponents", MAX_VARYING_COMPONENTS, rule::PATCHES);
            add_of(stage, "OutputComponents", MAX_VARYING_COMPONENTS, rule::PATCHES);
            add_of(stage, "TextureImageUnits", MAX_TEXTURE_IMAGE_UNITS, rule::PATCHES);
            add_of(stage, "UniformComponents", MAX_UNIFORM_COMPONENTS, rule::PATCHES);
        }
        for stage in ["Vertex", "TessControl", "TessEvaluation", "Geometry", "Fragment", "Compute"] {
            let [images, counters] =
                if stage == "Compute" { [rule::COMPUTING; 2] } else { [rule::IMAGES, rule::COUNTERS] };
            add_of(stage, "ImageUniforms", MAX_IMAGE_UNIFORMS, images);
            add_of(stage, "AtomicCounters", MAX_COUNTERS, counters);
            add_of(stage, "AtomicCounterBuffers", MAX_COUNTER_BINDINGS, counters);
        }
        for (name, value) in
            [("gl_MaxComputeWorkGroupCount", MAX_GROUP_COUNT), ("gl_MaxComputeWorkGroupSize", MAX_GROUP_SIZE)]
        {
            self.add(name, one("ivec3"), Binding::Constant(value.map(|length| length as i32)), rule::COMPUTING);
        }
        self.add("gl_WorkGroupSize", one("uvec3"), Binding::GroupSize, COMPUTE);
    }
}
