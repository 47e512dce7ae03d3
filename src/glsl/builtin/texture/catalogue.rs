//! The names of the texture functions, the samplers that each takes, and which shaders have them.

use super::lookup::{
    ALL_GATHERS, Lookup, Offset,
    Variant::{self, *},
};
use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, BEFORE_RASTERISING, Extension, FRAGMENT, since},
        types::{FLOAT, INT, UINT, basic_type, sampler_types},
    },
    shader::{Dimension, SamplerType, Stage, TexelType},
};

const ALL: &[Variant] = &[Plain, Bias, Level, Gradients];
const RECTANGLE: &[Variant] = &[Plain, Gradients];
const ARRAY: &[Variant] = &[Plain, Bias, Level];

/// The functions from before GLSL 1.30: the name of the plain one, its sampler, and its variants.
const FAMILIES: &[(&str, &str, &[Variant])] = &[
    ("texture1D", "sampler1D", ALL),
    ("texture2D", "sampler2D", ALL),
    ("texture3D", "sampler3D", ALL),
    ("textureCube", "samplerCube", ALL),
    ("shadow1D", "sampler1DShadow", ALL),
    ("shadow2D", "sampler2DShadow", ALL),
    ("texture2DRect", "sampler2DRect", RECTANGLE),
    ("shadow2DRect", "sampler2DRectShadow", RECTANGLE),
    ("texture1DArray", "sampler1DArray", ARRAY),
    ("texture2DArray", "sampler2DArray", ARRAY),
    ("shadow1DArray", "sampler1DArrayShadow", ARRAY),
    ("shadow2DArray", "sampler2DArrayShadow", &[Plain]),
];

/// One way to call a texture function.
pub struct TextureFunction<'a> {
    /// In parts.
    pub name: &'a [&'static str],
    pub availability: Availability,
    pub lookup: Lookup,
}

/// No projection, and then each that the sampler has.
fn projections(sampler: SamplerType) -> &'static [Option<u8>] {
    match sampler.dimension {
        Dimension::D1 if !sampler.is_shadow => &[None, Some(2), Some(4)],
        Dimension::D2 | Dimension::Rectangle if !sampler.is_shadow => &[None, Some(3), Some(4)],
        Dimension::D1 | Dimension::D2 | Dimension::D3 | Dimension::Rectangle => &[None, Some(4)],
        _ => &[None],
    }
}

type Visitor<'a> = &'a mut dyn FnMut(TextureFunction);

/// Shows `visit` every overload.
pub fn texture_functions(visit: Visitor) {
    for &(stem, sampler, variants) in FAMILIES {
        let sampler = basic_type(sampler).and_then(|(kind, _)| kind.sampler()).expect("the table names samplers");
        visit_old_family(visit, stem, sampler, variants);
    }
    for sampler in sampler_types() {
        let texel = match sampler.texel {
            TexelType::Float => FLOAT,
            TexelType::Int => INT,
            TexelType::Uint => UINT,
        };
        let plain = Lookup { sampler, result: texel.with_rows(4), variant: Plain, projection: None, offset: None };
        visit_lookups(visit, if sampler.is_shadow { Lookup { result: FLOAT, ..plain } } else { plain });
        visit_gathers(visit, plain);
        visit_queries(visit, plain);
    }
}

fn visit_old_family(visit: Visitor, stem: &'static str, sampler: SamplerType, variants: &[Variant]) {
    const LOD: &[Extension] = &[Extension::ShaderTextureLod];
    let plain = match sampler.dimension {
        Dimension::Rectangle => since(140).or_with(&[Extension::TextureRectangle]),
        Dimension::D1Array | Dimension::D2Array => ALWAYS.only_with(&[Extension::TextureArray]),
        _ => ALWAYS,
    };
    for &variant in variants {
        let (suffix, availabilities): (_, &[_]) = match variant {
            Bias => ("", &[plain.only_in(&[Stage::Fragment])]),
            Level => ("Lod", &[BEFORE_RASTERISING, FRAGMENT.since(130).or_with(LOD)]),
            Gradients => ("GradARB", &[ALWAYS.only_with(LOD)]),
            _ => ("", &[plain]),
        };
        for &projection in projections(sampler) {
            let lookup = Lookup { sampler, result: FLOAT.with_rows(4), variant, projection, offset: None };
            let name = &[stem, projection.map_or("", |_| "Proj"), suffix];
            availabilities.iter().for_each(|&availability| visit(TextureFunction { name, availability, lookup }));
        }
    }
}

/// The names that do not say which sampler they take came with GLSL 1.30. Cube map arrays have no others.
fn with_any_sampler(dimension: Dimension, stages: Availability) -> Availability {
    stages.since(130).or_with(if dimension == Dimension::CubeArray { &[Extension::TextureCubeMapArray] } else { &[] })
}

fn visit_lookups(visit: Visitor, plain: Lookup) {
    let SamplerType { dimension, is_shadow, .. } = plain.sampler;
    let variants = match dimension {
        Dimension::Rectangle => RECTANGLE,
        Dimension::CubeArray if is_shadow => ARRAY,
        _ if dimension.has_levels() => ALL,
        _ => &[],
    };
    let may_have_offset = !variants.is_empty() && !dimension.is_cubic();
    let mut add = |stem, suffix, lookup: Lookup| {
        let stages = if lookup.variant == Bias { FRAGMENT } else { ALWAYS };
        let availability = match (dimension, lookup.variant) {
            (Dimension::D2Array | Dimension::CubeArray, Bias | Level) | (Dimension::Cube, Level) if is_shadow => {
                stages.only_with(&[Extension::TextureShadowLod])
            }
            _ => with_any_sampler(dimension, stages),
        };
        let projected = lookup.projection.map_or("", |_| "Proj");
        visit(TextureFunction { name: &[stem, projected, suffix], availability, lookup });
        if may_have_offset {
            let lookup = Lookup { offset: Some(Offset::One), ..lookup };
            visit(TextureFunction { name: &[stem, projected, suffix, "Offset"], availability, lookup });
        }
    };
    for &variant in variants {
        let suffix = match variant {
            Level => "Lod",
            Gradients => "Grad",
            _ => "",
        };
        for &projection in projections(plain.sampler) {
            add("texture", suffix, Lookup { variant, projection, ..plain });
        }
    }
    if !is_shadow && !dimension.is_cubic() {
        add("texelFetch", "", Lookup { variant: Fetch, ..plain });
    }
}

fn visit_gathers(visit: Visitor, plain: Lookup) {
    const FIRST_GATHERS: Availability = since(400).or_with(&[Extension::TextureGather, Extension::GpuShader5]);
    let SamplerType { dimension, is_shadow, .. } = plain.sampler;
    let offsets: &[_] = match dimension {
        Dimension::D2 | Dimension::D2Array | Dimension::Rectangle => {
            &[("", None), ("Offset", Some(Offset::One)), ("Offsets", Some(Offset::Four))]
        }
        Dimension::Cube | Dimension::CubeArray => &[("", None)],
        _ => &[],
    };
    for &(suffix, offset) in offsets {
        for &variant in if is_shadow { &[Gather][..] } else { &[Gather, GatherChannel] } {
            let is_first =
                variant == Gather && !is_shadow && dimension != Dimension::Rectangle && offset != Some(Offset::Four);
            let availability = if is_first { FIRST_GATHERS } else { ALL_GATHERS };
            let lookup = Lookup { variant, offset, ..plain };
            visit(TextureFunction { name: &["textureGather", suffix], availability, lookup });
        }
    }
}

fn visit_queries(visit: Visitor, plain: Lookup) {
    const QUERY_LOD: &[Extension] = &[Extension::TextureQueryLod];
    let dimension = plain.sampler.dimension;
    let mut add = |name, availability, variant, result| {
        visit(TextureFunction { name: &[name], availability, lookup: Lookup { variant, result, ..plain } });
    };
    let sizes = dimension.axes() - u8::from(dimension.is_cubic()) + u8::from(dimension.is_array());
    add("textureSize", with_any_sampler(dimension, ALWAYS), Size, INT.with_rows(sizes));
    if dimension.has_levels() {
        add("textureQueryLod", FRAGMENT.since(400).or_with(QUERY_LOD), QueryLevel, FLOAT.with_rows(2));
        add("textureQueryLOD", FRAGMENT.only_with(QUERY_LOD), QueryLevel, FLOAT.with_rows(2));
        add("textureQueryLevels", since(430).or_with(&[Extension::TextureQueryLevels]), Count, INT);
    }
    if dimension.is_multisampled() {
        add("textureSamples", since(450).or_with(&[Extension::ShaderTextureImageSamples]), Count, INT);
    }
}
